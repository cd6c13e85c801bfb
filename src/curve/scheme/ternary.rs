//! Beccari, Casciola and Romani (2007), "An interpolating 4-point C² ternary non-stationary
//! subdivision scheme with tension control".

use kurbo::Point;

use super::{
    ends::Ends,
    error::SchemeError,
    parameter::{Parameter, Values},
    polyline::{Polyline, Stencil},
};

/// The weight has a pole at -1.
const BETA: Parameter = Parameter {
    name: "beta",
    range: "at least -2, and not within 1e-9 of -1",
    accepts: |beta| beta >= -2.0 && (beta + 1.0).abs() >= 1e-9,
};

/// An interpolating C² scheme that splits each edge in three, with a tension per edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Ternary {
    pub(crate) beta: Values,
    pub(crate) ends: Ends,
}

impl Default for Ternary {
    fn default() -> Self {
        Self { beta: Values::All(2.0), ends: Ends::default() }
    }
}

impl Ternary {
    /// Sets the tension of each edge. The default is 2, and more is flatter.
    ///
    /// # Errors
    ///
    /// Fails if a value is below -2 or within 1e-9 of -1.
    pub fn with_beta(self, beta: impl Into<Values>) -> Result<Self, SchemeError> {
        Ok(Self { beta: BETA.check_all(beta.into())?, ..self })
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
        let tensions = BETA.per_edge(&self.beta, polyline)?;
        let advance = |beta: &mut f64| {
            *beta = (2.0 + *beta).sqrt();
            1.0 / (2.0 * (*beta - 1.0) * (*beta + 1.0) * (*beta + 1.0))
        };
        let insert = |edge: Stencil, g: f64| bases(edge).map(|base| base + g * edge.bulge());
        self.ends.interpolate(polyline, levels, tensions, advance, insert)
    }
}

/// Where the two new points of an edge lie at infinite tension.
pub(crate) fn bases(edge: Stencil) -> [Point; 2] {
    [edge, edge.reversed()].map(|edge| edge.mean(-1.0 / 60.0, 17.0 / 60.0, 1.0 / 60.0))
}
