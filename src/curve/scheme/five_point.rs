//! The first scheme of Tan, Wang and Shi (2017), "A Five-Point Subdivision Scheme with Two
//! Parameters and a Four-Point Shape-Preserving Scheme".

use super::{error::SchemeError, mask::Mask, parameter::Parameter, shape_preserving};

const FOUR_POINT: Mask = Mask::new([0, 0, 16, 0, 0], [0, -1, 9, 9, -1], 16);
const DEGREE_8_BSPLINE: Mask = Mask::new([9, 84, 126, 36, 1], [1, 36, 126, 84, 9], 256);

const U: Parameter = share("u");
const V: Parameter = share("v");

const fn share(name: &'static str) -> Parameter {
    Parameter { name, range: "from 0 to 1", accepts: |share| (0.0..=1.0).contains(&share) }
}

/// A blend of three rules: `u` parts shape-preserving, `v` parts degree 8 B-spline, and
/// `1 - u - v` parts four-point. Most blends depend on the direction of travel.
#[derive(Clone, Debug, PartialEq)]
pub struct FivePoint {
    u: f64,
    v: f64,
}

impl Default for FivePoint {
    fn default() -> Self {
        Self { u: 0.5, v: 0.5 }
    }
}

impl FivePoint {
    /// Sets the share of the shape-preserving rule. The default is 1/2.
    ///
    /// # Errors
    ///
    /// Fails unless `u` is from 0 to 1.
    pub fn with_u(self, u: f64) -> Result<Self, SchemeError> {
        Ok(Self { u: U.check(u)?, ..self })
    }

    /// Sets the share of the B-spline rule. The default is 1/2.
    ///
    /// # Errors
    ///
    /// Fails unless `v` is from 0 to 1.
    pub fn with_v(self, v: f64) -> Result<Self, SchemeError> {
        Ok(Self { v: V.check(v)?, ..self })
    }

    /// Equation (4) of the paper.
    pub(super) fn mask(&self) -> Mask {
        Mask::blend(&[
            (1.0 - self.u - self.v, FOUR_POINT),
            (self.u, shape_preserving::MASK),
            (self.v, DEGREE_8_BSPLINE),
        ])
    }
}
