//! How a tension is stored: whole steps from the one that would draw a circle.

use kurbo::Point;

use crate::curve::scheme::{first_level_tension, next_tension, weight};

/// The tensions that one edge can hold.
///
/// They are spaced evenly in the first-level weight w, which puts the edge's new point at
/// M + w D. Here D is called the lever.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TensionScale {
    /// The weight that reproduces a circle.
    pub circular: f64,
    /// The change of weight for one step.
    pub step: f64,
}

impl TensionScale {
    pub const MAX_WEIGHT: f64 = 0.5;

    /// The scale of the edge between the inner two of four points, given in grid steps.
    #[inline]
    pub fn new([before, from, to, after]: [Point; 4]) -> Self {
        let chord = to - from;
        let bends = [chord - (from - before), (after - to) - chord];
        let lever = -(bends[0] + bends[1]);
        // On a regular polygon, v = cos(turn) gives the circle.
        let (leave, arrive) = (to - before, after - from);
        let lengths = (leave.hypot2() * arrive.hypot2()).sqrt();
        let cosine = if lengths > 0.0 { leave.dot(arrive) / lengths } else { 1.0 };
        // On an S the lever vanishes, yet the tension still moves the later points.
        let bend = (bends[0].hypot2() + bends[1].hypot2()) / 2.0;
        Self {
            circular: Self::circular(cosine),
            step: 1.0 / lever.hypot2().max(bend).max(16.0).sqrt(),
        }
    }

    /// The weight that draws a circle through an edge whose ends turn by this cosine.
    #[inline]
    pub fn circular(cosine: f64) -> f64 {
        weight(next_tension(cosine.clamp(-0.75, 1.0)))
    }

    #[inline]
    pub fn weight(&self, steps: i32) -> f64 {
        (self.circular + f64::from(steps) * self.step).clamp(0.0, Self::MAX_WEIGHT)
    }

    /// The tension that the first level uses.
    #[inline]
    pub fn first_level(&self, steps: i32) -> f64 {
        first_level_tension(self.weight(steps))
    }
}
