//! Section 3.2 of Li and Zheng (2013), "Interproximate curve subdivision".

use kurbo::Point;

use super::{convex::Convex, error::SchemeError, parameter::Parameter, polyline::Polyline};

const THRESHOLD: Parameter = Parameter {
    name: "threshold",
    range: "from 0 to 0.5",
    accepts: |threshold| (0.0..=0.5).contains(&threshold),
};

/// The [`Convex`] scheme, but a point that could only be kept with a tight bend is approximated
/// from then on.
#[derive(Clone, Debug, PartialEq)]
pub struct Relaxed {
    convex: Convex,
    threshold: f64,
}

impl Default for Relaxed {
    fn default() -> Self {
        Self::new(Convex::default())
    }
}

impl Relaxed {
    /// Relaxes `convex`, keeping its labels, caps and safety.
    pub fn new(convex: Convex) -> Self {
        Self { convex, threshold: 0.25 }
    }

    /// Sets the `delta` below which a point is let go. The default is 1/4, and 0 keeps them all.
    ///
    /// # Errors
    ///
    /// Fails unless `threshold` is from 0 to 1/2.
    pub fn with_threshold(self, threshold: f64) -> Result<Self, SchemeError> {
        Ok(Self { threshold: THRESHOLD.check(threshold)?, ..self })
    }

    pub(super) fn refine(
        &self,
        polyline: Polyline,
        levels: u32,
    ) -> Result<Vec<Point>, SchemeError> {
        self.convex.refine_relaxing(polyline, levels, self.threshold)
    }
}
