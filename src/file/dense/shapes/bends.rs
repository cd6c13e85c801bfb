//! An edge whose points are known, while its directions and tension are coded.

use super::edge::PolygonEdge;
use crate::curve::outline::Direction;
use crate::file::dense::entropy::hash;

/// One edge during the last two passes. Its ends are numbered 0 for the start and 1 for the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub edge: PolygonEdge,
    /// The direction of its chord.
    pub heading: Direction,
    pub length: i32,
    pub directions: [Option<Direction>; 2],
    pub tension: i32,
    /// What the most similar earlier edge had, and how similar it was, from 0 to 3.
    pub like_turns: [i32; 2],
    pub like_tension: i32,
    pub likeness: u32,
}

impl Bend {
    pub fn new(edge: PolygonEdge) -> Self {
        Self {
            edge,
            heading: Direction::of_chord(edge.chord),
            length: edge.chord.length(),
            directions: [None, edge.axis.direction(edge.chord)],
            tension: 0,
            like_turns: [0; 2],
            like_tension: 0,
            likeness: 0,
        }
    }

    /// The turn from the chord to the direction at one end.
    pub fn turn(&self, end: usize) -> Option<i32> {
        self.directions[end].map(|direction| self.heading.turn_to(direction))
    }

    /// The direction at `end` that would make the edge symmetric.
    pub fn mirrored(&self, end: usize) -> Option<Direction> {
        self.turn(1 - end).map(|turn| self.heading.turned(-turn))
    }

    /// The direction at `end` that the most similar earlier edge suggests.
    pub fn like_direction(&self, end: usize) -> Direction {
        self.heading.turned(self.like_turns[end])
    }

    /// The same for all edges whose chords are equal, up to mirroring.
    pub fn signature(&self) -> u32 {
        hash([self.edge.chord.x.unsigned_abs(), self.edge.chord.y.unsigned_abs()])
    }
}
