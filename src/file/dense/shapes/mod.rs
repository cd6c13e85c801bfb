//! The model of outlines.
//!
//! A contour is either a copy of an earlier one (`references`), or is coded in three passes: its
//! `points` (by way of `kind` and `sides`), its `directions` and its `tensions`. All lean on
//! `matcher`. `docs/format/dense/outlines.md` specifies every context.
//!
//! A context is a hash of its field, a number that tells it from the field's others, and what it
//! depends on. The weights and thresholds here were tuned on the training corpus, and are frozen.

mod bends;
mod directions;
mod edge;
mod forecast;
mod history;
mod kind;
mod marks;
mod matcher;
mod places;
mod points;
mod references;
mod sides;
mod tensions;
mod walk;

use std::collections::HashMap;
use std::sync::Arc;

use crate::file::coding::Reference;
pub(super) use references::References;

use super::entropy::{BitCoder, Part, hash};
use super::scalars::{Channel, Field};
use crate::curve::outline::{Contour, Curve, Edge, Grid, Node};
use crate::file::error::{Damage, Result};
use bends::Bend;
use edge::{PolygonEdge, bits};
use matcher::Matcher;
use places::Places;
use walk::Walk;

/// A contour with fewer edges is not worth a reference.
const SHORTEST_COPY: usize = 3;

/// How a contour was coded. Its number is part of a context.
#[derive(Clone, Copy, Debug)]
enum Sort {
    Open = 0,
    Closed = 1,
    Copy = 2,
}

/// All that the model remembers, apart from its predictor.
#[derive(Clone, Debug)]
pub(super) struct ShapeModel {
    matcher: Matcher,
    places: Places,
    copies: References,
    /// The contours that may be copied, where they first stood.
    originals: Vec<Arc<Contour>>,
    /// Their numbers, by a digest of their shape. Only an encoder fills this.
    numbers: HashMap<u32, usize>,
    /// The first start of the last outline, and the last two starts.
    starts: [Node; 3],
    /// The number of contours in the last outline, and the sort of the last contour.
    last_count: usize,
    last_sort: Sort,
    /// How many more points the file may hold.
    pub budget: usize,
}

impl ShapeModel {
    pub fn new() -> Self {
        Self {
            matcher: Matcher::new(),
            places: Places::default(),
            copies: References::default(),
            originals: Vec::new(),
            numbers: HashMap::new(),
            starts: Default::default(),
            last_count: 0,
            last_sort: Sort::Open,
            budget: crate::limits::POINTS,
        }
    }

    /// The number of the first contour that the last outline copied, and of the next original.
    pub fn provenance(&self) -> (Option<usize>, usize) {
        (self.copies.current().first().map(|copy| copy.id as usize), self.originals.len())
    }

    /// Codes the contours of one outline. A decoder passes none. Unless `stands_alone`, the
    /// outline is drawn in the same space as the one before.
    pub fn code_outline(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        known: &[Contour],
        grid: Grid,
        stands_alone: bool,
    ) -> Result<Vec<Contour>> {
        if stands_alone {
            self.places.forget_nearby();
        }
        self.copies.begin_outline();
        let (mut contours, blank) = (Vec::<Contour>::new(), Contour::default());
        loop {
            channel.coder.charge(Part::Structure);
            let count = contours.len();
            let last_size = contours.last().map_or(0, |last| 1 + bits(last.edges.len() as i32));
            let situation = [
                hash([
                    count.min(6) as u32,
                    self.last_sort as u32,
                    (count >= self.last_count).into(),
                ]),
                hash([
                    last_size,
                    self.copies.expects_more(),
                    count.min(2) as u32,
                    self.last_sort as u32,
                ]),
            ];
            let after = contours.last().map_or(self.last_count as u32, digest);
            if !channel.flag(Field::MoreContours, count < known.len(), situation, after) {
                self.last_count = count;
                return Ok(contours);
            }
            let own = known.get(count).unwrap_or(&blank);
            let original = self
                .numbers
                .get(&digest(own))
                .copied()
                .filter(|&number| is_copy(own, &self.originals[number]));
            let contour = if !self.originals.is_empty()
                && channel.flag(Field::IsCopy, original.is_some(), situation, after)
            {
                self.code_copy(channel, own, original)?
            } else {
                let contour = self.code_contour(channel, own, grid, count == 0)?;
                self.remember(&contour, count < known.len());
                contour
            };
            if channel.coder.is_overrun() {
                return Err(Damage::EndsEarly);
            }
            self.starts = [
                if count == 0 { contour.start } else { self.starts[0] },
                contour.start,
                self.starts[1],
            ];
            contours.push(contour);
        }
    }

    pub fn spend(&mut self, points: usize) -> Result<()> {
        self.budget = self.budget.checked_sub(points).ok_or(Damage::TooManyPoints)?;
        Ok(())
    }

    fn remember(&mut self, contour: &Contour, encoding: bool) {
        if contour.edges.len() >= SHORTEST_COPY {
            if encoding {
                self.numbers.insert(digest(contour), self.originals.len());
            }
            self.originals.push(Arc::new(contour.clone()));
        }
    }

    fn code_copy(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        known: &Contour,
        original: Option<usize>,
    ) -> Result<Contour> {
        let known = original.map_or(Reference::default(), |number| Reference {
            id: number as i32,
            offset: known.start - self.originals[number].start,
        });
        let copy = self
            .copies
            .code(channel, known, self.originals.len() as i32 - 1)
            .ok_or(Damage::OutOfRange)?;
        let original = self.originals.get(copy.id as usize).ok_or(Damage::MissingContour)?;
        let contour = original.shifted(copy.offset);
        self.spend(contour.edges.len() + 1)?;
        self.last_sort = Sort::Copy;
        contour.is_well_formed().then_some(contour).ok_or(Damage::OutOfRange)
    }

    fn code_contour(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        known: &Contour,
        grid: Grid,
        is_first: bool,
    ) -> Result<Contour> {
        let halvings = channel.small(Field::Halvings, known.halvings.into(), 0);
        let halvings = u8::try_from(halvings)
            .ok()
            .filter(|&count| count <= Contour::MAX_HALVINGS)
            .ok_or(Damage::OutOfRange)?;
        let closed = channel.flag(
            Field::IsClosed,
            known.closed,
            [self.last_sort as u32, is_first.into()],
            0,
        );
        let has_edges =
            channel.flag(Field::HasEdges, !known.edges.is_empty(), [closed.into(), 0], 0);
        self.last_sort = if closed { Sort::Closed } else { Sort::Open };
        self.places.unit = grid
            .steps_per_unit()
            .filter(|unit| (2..1024).contains(unit))
            .map_or(0, |unit| unit << halvings);
        let start = self.code_start(channel, known.start, is_first)?;
        self.spend(1)?;
        let mut contour = Contour { halvings, start, edges: Vec::new(), closed };
        if has_edges {
            contour.edges = self.code_edges(channel, known, Walk::new(start, closed))?;
        }
        Ok(contour)
    }

    fn code_start(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        known: Node,
        is_first: bool,
    ) -> Result<Node> {
        channel.coder.charge(Part::Coordinates);
        let likely = self.matcher.likely_start().filter(|start| !is_first && start.is_in_range());
        let [first, last, before_last] = self.starts;
        let guesses = [
            likely.unwrap_or(first),
            last,
            if is_first { before_last } else { last + (last - before_last) },
        ];
        let start = self.places.code_start(
            channel,
            known,
            guesses,
            u32::from(is_first) + 2 * u32::from(likely.is_some()),
        );
        start.is_in_range().then_some(start).ok_or(Damage::OutOfRange)
    }

    fn code_edges(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        known: &Contour,
        mut walk: Walk,
    ) -> Result<Vec<Edge>> {
        self.places.begin_contour(walk.start);
        self.matcher.begin_contour(walk.start);
        let (mut bends, mut pointers) = (Vec::<Bend>::new(), Vec::new());
        while bends.last().is_none_or(|bend| !bend.edge.last) {
            let edge = if known.edges.is_empty() {
                PolygonEdge::default()
            } else {
                PolygonEdge::of(known, bends.len())
            };
            let edge = points::code_edge(
                &mut walk,
                channel,
                &mut self.places,
                &self.matcher.guesses,
                edge,
            );
            if !walk.pen.is_in_range() {
                return Err(Damage::OutOfRange);
            } else if channel.coder.is_overrun() {
                return Err(Damage::EndsEarly);
            }
            self.spend(1)?;
            pointers.push(self.matcher.push(edge, walk.pen));
            bends.push(Bend::new(edge));
        }
        for (bend, &(pointer, likeness)) in bends.iter_mut().zip(&pointers) {
            if let Some(like) =
                self.matcher.read(pointer).filter(|like| like.is_complete && likeness > 0)
            {
                (bend.like_turns, bend.like_tension, bend.likeness) =
                    (like.turns.map(i32::from), like.tension.into(), likeness);
            }
        }
        directions::code_directions(channel, &mut bends, walk.closed, known)
            .ok_or(Damage::ImpossibleJoint)?;
        tensions::code_tensions(channel, &mut bends, known);
        let finish = |(entry, bend): (&mut history::HistoryEntry, &Bend)| {
            entry.turns = [0, 1].map(|end| bend.turn(end).unwrap_or(0) as i16);
            (entry.tension, entry.is_complete) = (bend.tension as i16, true);
            let ([leave, arrive], tension) = (bend.directions, bend.tension);
            Edge {
                to: entry.to,
                curve: bend.edge.curved.then_some(Curve { leave, arrive, tension }),
            }
        };
        Ok(self.matcher.recent(bends.len()).iter_mut().zip(&bends).map(finish).collect())
    }
}

/// The same for a contour wherever it stands.
pub(super) fn digest(contour: &Contour) -> u32 {
    let fold = |digest: u32, edge: &Edge| {
        let to = edge.to - contour.start;
        hash([digest, to.x as u32, to.y as u32])
    };
    contour.edges.iter().fold(0, fold)
}

fn is_copy(contour: &Contour, original: &Contour) -> bool {
    *contour == original.shifted(contour.start - original.start)
}
