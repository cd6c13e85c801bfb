//! The first pass over a contour: the kind and the end point of each edge.

use super::kind::{Axis, Joint, PolygonEdge, bits, pair};
use super::matcher::Guess;
use super::places::Places;
use super::sides::Side;
use crate::curve::outline::Node;
use crate::file::dense::entropy::{BitCoder, Part, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

/// A guess is asked about whole if it is this good, or has been right this often in a row.
const GOOD_QUALITY: u32 = 4;
const GOOD_RUN: u32 = 2;

/// How far the coding of a contour has come.
pub(super) struct Walk {
    pub start: Node,
    pub pen: Node,
    pub closed: bool,
    pub edges: u32,
    /// The last two edges, the latest first.
    pub previous: [PolygonEdge; 2],
    /// The tokens of the last edges, a byte each, the latest lowest.
    pub tokens: u32,
    /// The last corner, line end or extreme. Sliding points lie on coarse lattices through it.
    pub anchor: Node,
    /// The last slanted straight edge, to which later ones are often parallel.
    pub slant: Node,
    /// The corners of the box round the contour so far.
    pub bounds: [Node; 2],
    /// A bit for each recent edge that the matcher foretold, the latest lowest.
    foretold: u32,
}

/// Whether an edge has the chord and the kind of the best guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    NotAsked = 0,
    Differs = 1,
    Same = 2,
}

impl Walk {
    pub fn new(start: Node, closed: bool) -> Self {
        Self {
            start,
            pen: start,
            closed,
            edges: 0,
            previous: Default::default(),
            tokens: 0,
            anchor: start,
            slant: Node::default(),
            bounds: [start; 2],
            foretold: 0,
        }
    }

    /// Codes the next edge and moves to its end.
    pub fn code_edge(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        places: &mut Places,
        guesses: &[Guess; 2],
        known: PolygonEdge,
    ) -> PolygonEdge {
        channel.coder.charge(Part::Structure);
        let verdict = self.code_verdict(channel, places, guesses, known);
        let mut edge = self.code_kind(channel, guesses, verdict, known);
        let previous = self.previous[0];
        if edge.joint == Joint::Corner || !previous.curved || previous.axis != Axis::Neither {
            self.anchor = self.pen;
        }
        if verdict != Verdict::Same && !(edge.last && self.closed) {
            channel.coder.charge(Part::Coordinates);
            // The level coordinate of an extreme is the surer one, so it goes first.
            let first = usize::from(edge.axis != Axis::Y);
            let mut sides = pair(edge.chord);
            for (axis, is_second) in [(first, false), (1 - first, true)] {
                if sides[axis] != 0 {
                    let other =
                        (is_second || sides[1 - axis] == 0).then_some(sides[1 - axis].abs());
                    let side = Side { walk: self, places, guesses, verdict, edge, axis, other };
                    sides[axis] *= side.code(channel, pair(known.chord)[axis].abs());
                }
            }
            edge.chord = Node::new(sides[0], sides[1]);
        }
        self.foretold = self.foretold << 1 | u32::from(edge.chord == guesses[0].edge.chord);
        self.advance(edge);
        places.note(self.pen, edge.chord);
        edge
    }

    fn advance(&mut self, edge: PolygonEdge) {
        let (chord, [low, high]) = (edge.chord, self.bounds);
        self.pen = self.pen + chord;
        self.edges += 1;
        self.previous = [edge, self.previous[0]];
        self.tokens = self.tokens << 8 | (edge.token() + 1);
        if !edge.curved && chord.x != 0 && chord.y != 0 {
            self.slant = chord;
        }
        let Node { x, y } = self.pen;
        self.bounds =
            [Node::new(low.x.min(x), low.y.min(y)), Node::new(high.x.max(x), high.y.max(y))];
    }

    /// Where the guess is good, one decision stands for the twenty that would spell it out.
    fn code_verdict(
        &self,
        channel: &mut Channel<impl BitCoder>,
        places: &Places,
        [best, second]: &[Guess; 2],
        known: PolygonEdge,
    ) -> Verdict {
        if best.quality < GOOD_QUALITY && (best.run < GOOD_RUN || best.quality == 0) {
            return Verdict::NotAsked;
        }
        let (field, PolygonEdge { chord, curved, .. }) = (Field::Foretold as u32, best.edge);
        let (to, previous) = (self.pen + chord, self.previous[0].chord);
        let in_place = u32::from(to.x == best.to.x) + 2 * u32::from(to.y == best.to.y);
        let run = bits(best.run as i32).min(5);
        let straight = u32::from(chord.x == 0) + 2 * u32::from(chord.y == 0);
        let broad = [
            hash([field, 0, best.quality, run, second.quality]),
            hash([field, 1, self.foretold & 31, best.pointer.manner()]),
            hash([
                field,
                2,
                places.alignment(to),
                straight,
                in_place,
                (to == self.start).into(),
                best.edge.last.into(),
            ]),
            hash([field, 3, bits(chord.length()), best.edge.class(), run.min(2)]),
        ];
        let size = |chord: Node| hash([chord.x.unsigned_abs(), chord.y.unsigned_abs()]);
        let narrow = [
            hash([field, 4, size(chord)]),
            hash([field, 5, size(chord), size(previous), size(self.previous[1].chord)]),
        ];
        let is_same = known.chord == chord && known.curved == curved;
        if channel.bit(is_same, broad, narrow, Set::Foretold.plus(0)) {
            Verdict::Same
        } else {
            Verdict::Differs
        }
    }
}
