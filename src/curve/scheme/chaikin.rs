//! Chaikin (1974), "An algorithm for high-speed curve generation".

use super::mask::Mask;

/// Cuts each edge at one quarter and three quarters of its length.
pub(super) const MASK: Mask = Mask::new([0, 0, 3, 1, 0], [0, 0, 1, 3, 0], 4);
