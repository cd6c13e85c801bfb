//! What is known of a contour part of the way round it.

use super::edge::PolygonEdge;
use crate::curve::outline::Node;

/// How far the coding of a contour has come.
pub(super) struct Walk {
    pub start: Node,
    pub pen: Node,
    pub closed: bool,
    pub edges: u32,
    /// The last two edges, the latest first.
    pub previous: [PolygonEdge; 2],
    /// The tokens of the last edges, a byte each, the latest lowest.
    tokens: u32,
    /// The last corner, line end or extreme. Sliding points lie on coarse lattices through it.
    pub anchor: Node,
    /// The last slanted straight edge, to which later ones are often parallel.
    pub slant: Node,
    /// The corners of the box round the contour so far.
    pub bounds: [Node; 2],
    /// A bit for each recent edge that the matcher foretold, the latest lowest.
    pub foretold: u32,
}

/// Whether an edge has the chord and the kind of the best guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Prediction {
    /// The guess is too poor to be worth a decision.
    Untested = 0,
    Miss = 1,
    Hit = 2,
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

    /// The chord that would close the contour.
    pub fn home(&self) -> Node {
        self.start - self.pen
    }

    /// The tokens of the last one or two edges, as one number.
    pub fn last_tokens(&self, count: u32) -> u32 {
        self.tokens & ((1 << (8 * count)) - 1)
    }

    pub fn advance(&mut self, edge: PolygonEdge) {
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
}
