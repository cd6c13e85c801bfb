//! The bound on the distance between a stored curve and its source.

use std::fmt;
use std::str::FromStr;

/// How far a stored curve may lie from its source, both ways (the Hausdorff distance).
///
/// The bound is guaranteed, and holds for the curve that a decoder computes.
///
/// ```
/// # use tautline::Tolerance;
/// assert_eq!("0.5".parse(), Tolerance::units(0.5));
/// assert_eq!("0.05%".parse(), Tolerance::percent(0.05));
/// assert!("0".parse::<Tolerance>().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    pub(crate) amount: f64,
    pub(crate) is_percent: bool,
}

/// A tolerance is not a number above zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "a tolerance is a number above zero: 0.5 for font units or pixels, 0.05% for a share of the size"
)]
#[non_exhaustive]
pub struct ToleranceError;

impl Tolerance {
    /// A distance in font units, or in displayed pixels.
    pub fn units(amount: f64) -> Result<Self, ToleranceError> {
        let is_valid = amount.is_finite() && amount > 0.0;
        is_valid.then_some(Self { amount, is_percent: false }).ok_or(ToleranceError)
    }

    /// A percentage of the em, or of the picture's longer side.
    pub fn percent(amount: f64) -> Result<Self, ToleranceError> {
        Self::units(amount).map(|_| Self { amount, is_percent: true })
    }
}

impl FromStr for Tolerance {
    type Err = ToleranceError;

    fn from_str(text: &str) -> Result<Self, ToleranceError> {
        let number = |text: &str| text.trim().parse().map_err(|_| ToleranceError);
        match text.trim().strip_suffix('%') {
            Some(amount) => Self::percent(number(amount)?),
            None => Self::units(number(text)?),
        }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.amount, if self.is_percent { "%" } else { "" })
    }
}
