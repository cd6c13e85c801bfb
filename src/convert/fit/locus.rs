//! Where an edge's tension puts the point that the first level adds.

use kurbo::{Point, Vec2};

/// The line M + w D of the tension scheme, for weights w.
#[derive(Clone, Copy, Debug)]
pub(super) struct Locus {
    /// M, the middle of the edge.
    pub middle: Point,
    /// D.
    pub lever: Vec2,
}

impl Locus {
    /// Of the edge between the inner two of four points.
    #[inline]
    pub fn new([before, from, to, after]: [Point; 4]) -> Self {
        let chord = to - from;
        let lever = -((chord - (from - before)) + ((after - to) - chord));
        Self { middle: from.midpoint(to), lever }
    }

    #[inline]
    pub fn at(&self, weight: f64) -> Point {
        self.middle + self.lever * weight
    }
}
