//! Hassan, Ivrissimtzis, Dodgson and Sabin (2002), "An interpolating 4-point C² ternary
//! stationary subdivision scheme".

use kurbo::Point;

use super::{
    ends::Ends,
    error::SchemeError,
    parameter::Parameter,
    polyline::{Polyline, Stencil},
};

const MU: Parameter = Parameter::finite("mu");

/// An interpolating scheme that splits each edge in three, by the same rule at every level.
#[derive(Clone, Debug, PartialEq)]
pub struct TernaryStationary {
    mu: f64,
    ends: Ends,
}

impl Default for TernaryStationary {
    fn default() -> Self {
        Self { mu: 1.0 / 11.0, ends: Ends::default() }
    }
}

impl TernaryStationary {
    /// Sets the weight. The curve is C² between 1/15 and 1/9, and the default is 1/11.
    ///
    /// # Errors
    ///
    /// Fails unless `mu` is finite.
    pub fn with_mu(self, mu: f64) -> Result<Self, SchemeError> {
        Ok(Self { mu: MU.check(mu)?, ..self })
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
        let weights = vec![self.mu; polyline.edge_count()];
        self.ends.interpolate(polyline, levels, weights, |mu| *mu, insert)
    }
}

fn insert(edge: Stencil, mu: f64) -> [Point; 2] {
    let [before, end, after] = [-1.0 - 3.0 * mu, 7.0 - 9.0 * mu, -1.0 + 3.0 * mu].map(|w| w / 18.0);
    [edge, edge.reversed()].map(|edge| edge.mean(before, end, after))
}
