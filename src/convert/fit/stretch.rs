//! A smooth stretch of the source between two cuts.

use kurbo::{Point, TranslateScale};

use super::joins::{Aim, End};
use super::source::Segment;
use crate::curve::outline::{Direction, Node};

/// About so many segments are split from a long stretch at a time.
const PART: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch<'a> {
    /// At least one.
    pub segments: &'a [Segment],
    pub ends: [End; 2],
}

impl Stretch<'_> {
    pub fn origin(&self) -> Node {
        Node::nearest(self.segments[0].cubic.p0)
    }

    /// Where it starts and ends, unrounded.
    pub fn tips(&self) -> [Point; 2] {
        [self.segments[0].cubic.p0, self.segments[self.segments.len() - 1].cubic.p3]
    }

    /// From the first stored point to the last.
    pub fn chord(&self) -> Node {
        Node::nearest(self.tips()[1]) - self.origin()
    }

    /// Whether it is `other`, moved by whole steps.
    pub fn is_copy_of(&self, other: &Self) -> bool {
        let shift = TranslateScale::translate((self.origin() - other.origin()).point().to_vec2());
        let is_same = |(a, b): (&Segment, &Segment)| a.cubic == shift * b.cubic;
        self.segments.len() == other.segments.len()
            && self.ends.map(|end| end.aim) == other.ends.map(|end| end.aim)
            && self.segments.iter().zip(other.segments).all(is_same)
    }

    /// Parts a long stretch from its first segments, at a junction that lies near the grid.
    pub fn split(&self) -> Option<(Self, Self)> {
        let miss = |index: &usize| {
            let point = self.segments[*index].cubic.p0;
            Node::nearest(point).point().distance(point)
        };
        let places = (self.segments.len() > 2 * PART).then_some(PART..PART + PART / 4)?;
        let (before, after) =
            self.segments.split_at(places.min_by(|a, b| miss(a).total_cmp(&miss(b)))?);
        let middle = Aim::fixed(Direction::of(after[0].leaving())).into();
        Some((
            Self { segments: before, ends: [self.ends[0], middle] },
            Self { segments: after, ends: [middle, self.ends[1]] },
        ))
    }

    /// Whether it sorts after its own reverse.
    pub fn runs_backwards(&self) -> bool {
        let key = |s: Segment| [s.cubic.p0, s.cubic.p3, s.cubic.p1].map(|p| (p.x, p.y));
        key(self.segments[self.segments.len() - 1].reversed()) < key(self.segments[0])
    }
}
