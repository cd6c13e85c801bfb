//! Beccari, Casciola and Romani (2006), "Interpolatory Subdivision Curves with Local Shape
//! Control".
//!
//! Stored outlines are decoded with the functions here, so they use only `+ - * /` and `sqrt`,
//! which round alike on every platform.

use kurbo::Point;

use super::{
    ends::Ends,
    error::SchemeError,
    parameter::{Parameter, Values},
    polyline::Polyline,
};

const V: Parameter = Parameter { name: "v", range: "greater than -1", accepts: |v| v > -1.0 };

/// An interpolating C¹ scheme with a tension per edge, which reproduces conics.
#[derive(Clone, Debug, PartialEq)]
pub struct Tension {
    pub(crate) v: Values,
    pub(crate) ends: Ends,
}

impl Default for Tension {
    fn default() -> Self {
        Self { v: Values::All(1.0), ends: Ends::default() }
    }
}

impl Tension {
    /// Sets the tension of each edge. The default, 1, is the four-point scheme; less bulges
    /// more, and infinity is straight.
    ///
    /// # Errors
    ///
    /// Fails unless every value is greater than -1.
    pub fn with_v(self, v: impl Into<Values>) -> Result<Self, SchemeError> {
        Ok(Self { v: V.check_all(v.into())?, ..self })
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
        let tensions = V.per_edge(&self.v, polyline)?;
        let advance = |v: &mut f64| {
            *v = next_tension(*v);
            weight(*v)
        };
        self.ends.interpolate(polyline, levels, tensions, advance, |edge, w| [edge.insert(w)])
    }
}

/// The tension one level down: the half-angle formula for cos and cosh. Infinity stays infinite.
#[inline]
pub(crate) fn next_tension(v: f64) -> f64 {
    ((1.0 + v) / 2.0).sqrt()
}

/// The weight w in M + w D for a tension that [`next_tension`] has updated; 0 for infinity.
#[inline]
pub(crate) fn weight(v: f64) -> f64 {
    1.0 / (8.0 * v * (1.0 + v))
}

/// The inverse of [`weight`]: the updated tension whose weight is `w`; infinity for 0.
#[inline]
pub(crate) fn first_level_tension(w: f64) -> f64 {
    if w == 0.0 {
        return f64::INFINITY;
    }
    ((1.0 + 1.0 / (2.0 * w)).sqrt() - 1.0) / 2.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn first_level_tension_inverts_weight() {
        for w in [1e-4, 1.0 / 16.0, 0.125, 0.25, 0.5] {
            assert!((weight(first_level_tension(w)) - w).abs() < 1e-15);
        }
    }

    #[test]
    fn zero_weight_stays_zero_at_every_level() {
        for zero in [0.0, -0.0] {
            let v = first_level_tension(zero);
            assert_eq!([weight(v), weight(next_tension(v))], [0.0; 2]);
        }
    }
}
