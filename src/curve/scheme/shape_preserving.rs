//! The second scheme of Tan, Wang and Shi (2017), "A Five-Point Subdivision Scheme with Two
//! Parameters and a Four-Point Shape-Preserving Scheme".

use super::mask::Mask;

/// Equation (5) of the paper.
pub(super) const MASK: Mask = Mask::new([0, -7, 455, 175, -15], [0, -15, 175, 455, -7], 608);
