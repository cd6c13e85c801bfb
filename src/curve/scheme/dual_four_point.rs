//! Dyn, Floater and Hormann (2005), "A C² four-point subdivision scheme with fourth order
//! accuracy and its extensions".

use super::mask::Mask;

/// Samples the cubic through four points at one quarter and three quarters of the middle edge.
pub(super) const MASK: Mask = Mask::new([0, -7, 105, 35, -5], [0, -5, 35, 105, -7], 128);
