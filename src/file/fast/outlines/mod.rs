//! The model of outlines.
//!
//! A contour is a copy of an earlier one, or is coded in two passes: its `points`, then its `bends`.
//! Both lean on the `history` of segments, and the first on the popular `coordinates`.

mod bends;
mod coordinates;
mod history;
mod points;
mod segment;

use std::collections::HashMap;
use std::ops::Range;

use super::alphabets::{Alphabet, context};
use super::channel::{Channel, Field, bits};
use super::range::Coder;
use super::references::References;
use crate::curve::outline::{Contour, Curve, Edge, Node};
use crate::file::coding::Reference;
use crate::file::error::{Damage, Result};
use crate::file::ledger::Part;
use coordinates::Coordinates;
use history::History;
use points::{Expected, Known, Points};
use segment::{Kind, Segment};

/// The symbols of [`Alphabet::Contour`].
const END: usize = 0;
const CLOSED: usize = 1;
const OPEN: usize = 2;
const COPY: usize = 3;
/// A closed contour without edges.
const DOT: usize = 4;
/// A change in how often the grid is halved for new contours. Another symbol follows, not this one.
const HALVINGS: usize = 5;

/// A contour with fewer edges is not worth a reference.
const SHORTEST_COPY: usize = 3;

/// A contour where it first stood.
#[derive(Clone, Debug)]
struct Original {
    /// Its move and its edges in the history.
    segments: Range<usize>,
    halvings: u8,
    closed: bool,
}

/// All that the model remembers, apart from its counts.
#[derive(Clone, Debug)]
pub(super) struct Outlines {
    points: Points,
    pub copies: References,
    /// The contours that may be copied.
    originals: Vec<Original>,
    /// Their numbers, by a digest of their chords. Only an encoder fills this.
    numbers: HashMap<u32, usize, std::hash::BuildHasherDefault<std::hash::DefaultHasher>>,
    halvings: u8,
    /// The last four symbols of the last outline, two bits each.
    last_outline: u32,
    /// How many more points the stream may hold.
    pub budget: usize,
}

impl Outlines {
    pub fn new() -> Self {
        let (history, coordinates) = (History::new(), Coordinates::new());
        Self {
            points: Points { history, coordinates, pen: Node::default() },
            copies: References::new(Field::Original),
            originals: Vec::new(),
            numbers: HashMap::default(),
            halvings: 0,
            last_outline: 0,
            budget: crate::limits::POINTS,
        }
    }

    /// How many contours may be copied so far.
    pub fn originals(&self) -> usize {
        self.originals.len()
    }

    pub fn spend(&mut self, points: usize) -> Result<()> {
        self.budget = self.budget.checked_sub(points).ok_or(Damage::TooManyPoints)?;
        Ok(())
    }

    /// Says that the next outline is not drawn beside the last. Its points are likely to lie on
    /// multiples of `unit` steps, unless that is 0.
    pub fn begin_space(&mut self, unit: i32) {
        self.points.coordinates.forget_recent();
        (self.points.pen, self.points.coordinates.unit) = (Node::default(), unit);
        self.points.history.guesses = Default::default();
    }

    /// Codes the contours of one outline.
    pub fn code<C: Coder>(
        &mut self,
        channel: &mut Channel<C>,
        known: &[Contour],
    ) -> Result<Vec<Contour>> {
        self.copies.begin_outline();
        let (mut contours, blank) = (Vec::<Contour>::new(), Contour::default());
        let (mut symbols, mut has_halved) = (0, false);
        loop {
            channel.coder.check()?;
            channel.coder.charge(Part::Structure);
            let own = known.get(contours.len());
            let copy = own.filter(|_| C::WRITES).and_then(|own| self.find_original(own));
            let known_symbol = own.map_or(END, |own| match own {
                _ if copy.is_some() => COPY,
                _ if own.halvings != self.halvings => HALVINGS,
                Contour { closed: false, .. } => OPEN,
                _ if own.edges.is_empty() => DOT,
                _ => CLOSED,
            });
            let (row, narrow) = match contours.last() {
                None => (self.last_outline as usize % 4, context([self.last_outline, 99])),
                Some(last) => {
                    let expects_more = match symbols as usize % 4 {
                        COPY => self.copies.follower().is_some(),
                        _ => self.points.history.guesses[0].quality() > 2,
                    };
                    let row = 4 * contours.len().min(4) + symbols as usize % 4;
                    (row, context([symbols, expects_more.into(), bits(last.edges.len() as u32)]))
                }
            };
            let (symbol, own) = (
                channel.symbol(Alphabet::Contour, row, narrow, known_symbol),
                own.unwrap_or(&blank),
            );
            let contour = match symbol {
                END => break,
                HALVINGS if has_halved => return Err(Damage::OutOfRange),
                HALVINGS => {
                    has_halved = true;
                    let halvings = channel.number(Field::Count, 0, own.halvings.into());
                    self.halvings = u8::try_from(halvings)
                        .ok()
                        .filter(|&count| count <= Contour::MAX_HALVINGS)
                        .ok_or(Damage::OutOfRange)?;
                    continue;
                }
                COPY => {
                    let count = self.originals.len();
                    let copy = self.copies.code(
                        channel,
                        count,
                        count as i32 - 1,
                        copy.unwrap_or_default(),
                    )?;
                    self.spend(self.originals[copy.id as usize].segments.len())?;
                    let contour = self.contour(&self.originals[copy.id as usize], copy.offset);
                    contour.is_well_formed().then_some(contour).ok_or(Damage::OutOfRange)?
                }
                _ => self.code_contour(channel, symbol, own)?,
            };
            (symbols, has_halved) = ((symbols << 2 | symbol as u32 & 3) & 255, false);
            contours.push(contour);
        }
        self.last_outline = symbols;
        channel.coder.check().map(|()| contours)
    }

    fn code_contour<C: Coder>(
        &mut self,
        channel: &mut Channel<C>,
        symbol: usize,
        known: &Contour,
    ) -> Result<Contour> {
        let first = self.points.history.segments.len();
        let expected = Expected::Move { is_first: self.points.pen == Node::default() };
        self.spend(1)?;
        self.points.code(
            channel,
            expected,
            Known { chord: known.start - self.points.pen, ..Known::default() },
        )?;
        let (start, closed) = (self.points.pen, symbol != OPEN);
        for edges in (0..).take_while(|_| symbol != DOT) {
            let expected = if closed { Expected::Closed { start, edges } } else { Expected::Open };
            let segment = match known.edges.get(edges).filter(|_| C::WRITES) {
                Some(edge) => Known {
                    chord: edge.to - self.points.pen,
                    kind: Kind::of(known, edges),
                    is_last: closed && edges + 1 == known.edges.len(),
                },
                None => Known { is_last: true, ..Known::default() },
            };
            let has_ended = self.points.code(channel, expected, segment)?;
            channel.coder.check()?;
            self.spend(usize::from(closed || !has_ended))?;
            if has_ended {
                break;
            }
        }
        let segments = &mut self.points.history.segments;
        if !closed && segments.get(first + 1).is_some_and(|edge| edge.kind.smooth) {
            return Err(Damage::ImpossibleJoint);
        }
        bends::code(channel, segments, first + 1, known)?;
        let original =
            Original { segments: first..segments.len(), halvings: self.halvings, closed };
        let contour = self.contour(&original, Node::default());
        if contour.edges.len() >= SHORTEST_COPY {
            if C::WRITES {
                self.numbers.insert(digest(&contour), self.originals.len());
            }
            self.originals.push(original);
        }
        Ok(contour)
    }

    fn contour(&self, original: &Original, offset: Node) -> Contour {
        let segments = &self.points.history.segments[original.segments.clone()];
        let edge = |&Segment { to, kind, directions: [leave, arrive], tension, .. }| Edge {
            to: to + offset,
            curve: kind.shape.is_curve().then_some(Curve { leave, arrive, tension }),
        };
        let (start, edges) = (segments[0].to + offset, segments[1..].iter().map(edge).collect());
        Contour { halvings: original.halvings, start, edges, closed: original.closed }
    }

    fn find_original(&self, contour: &Contour) -> Option<Reference> {
        let &number = self.numbers.get(&digest(contour))?;
        let original = &self.originals[number];
        let offset = contour.start - self.points.history.segments[original.segments.start].to;
        (self.contour(original, offset) == *contour)
            .then_some(Reference { id: number as i32, offset })
    }
}

/// The same for a contour wherever it stands.
fn digest(contour: &Contour) -> u32 {
    let fold = |digest: u32, edge: &Edge| {
        let to = edge.to - contour.start;
        context([digest, to.x as u32, to.y as u32])
    };
    contour.edges.iter().fold(0, fold)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::outline::{Direction, Outline};
    use crate::file::coding::{Encoding, PictureDecoding};
    use crate::file::dense::Dense;
    use crate::file::document::{Picture, Slot};
    use crate::file::fast::channel::Counts;
    use crate::file::fast::range::Encoder;
    use crate::file::fast::statistics::FONTS;

    #[test]
    fn it_holds_just_the_tensions_that_the_dense_model_does() {
        for tension in [(1 << 29) - 1, 1 << 29, 1 - (1 << 29), -(1 << 29)] {
            let [leave, arrive] = [100, 900].map(|index| Some(Direction::new(index)));
            let edge =
                Edge { to: Node::new(50, 40), curve: Some(Curve { leave, arrive, tension }) };
            let contours = vec![Contour { edges: vec![edge], ..Contour::default() }];
            let channel =
                &mut Channel { coder: &mut Encoder::new(), counts: &mut Counts::new(FONTS) };
            let is_held = Outlines::new().code(channel, &contours).is_ok();

            let mut picture = Picture::default();
            picture.push(Outline { contours, ..Outline::default() }, Slot::PathData, "");
            let (bytes, _) = Encoding::picture(&Dense, &picture);
            assert_eq!(
                is_held,
                PictureDecoding::picture(&Dense, &bytes) == Ok(picture),
                "{tension}"
            );
        }
    }
}
