//! Dyn, Levin and Gregory (1987), "A 4-point interpolatory subdivision scheme for curve design".

use kurbo::Point;

use super::{ends::Ends, error::SchemeError, parameter::Parameter, polyline::Polyline};

const OMEGA: Parameter = Parameter {
    name: "omega",
    range: "from 0 to 0.125",
    accepts: |omega| (0.0..=0.125).contains(&omega),
};

/// The classic interpolating C¹ scheme.
#[derive(Clone, Debug, PartialEq)]
pub struct FourPoint {
    omega: f64,
    ends: Ends,
}

impl Default for FourPoint {
    fn default() -> Self {
        Self { omega: 1.0 / 16.0, ends: Ends::default() }
    }
}

impl FourPoint {
    /// Sets the weight. The default, 1/16, reproduces cubics, and 0 gives the polygon.
    ///
    /// # Errors
    ///
    /// Fails unless `omega` is from 0 to 1/8.
    pub fn with_omega(self, omega: f64) -> Result<Self, SchemeError> {
        Ok(Self { omega: OMEGA.check(omega)?, ..self })
    }

    /// Sets the rule for the ends of an open polyline.
    #[must_use]
    pub fn with_ends(self, ends: Ends) -> Self {
        Self { ends, ..self }
    }

    pub(super) fn refine(
        &self,
        polyline: Polyline,
        levels: u32,
    ) -> Result<Vec<Point>, SchemeError> {
        let weights = vec![self.omega; polyline.edge_count()];
        self.ends.interpolate(polyline, levels, weights, |w| *w, |edge, w| [edge.insert(w)])
    }
}
