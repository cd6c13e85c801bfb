//! Cohen, Lyche and Riesenfeld (1980), "Discrete B-splines and subdivision techniques in
//! computer-aided geometric design and computer graphics".

use super::mask::Mask;

/// Inserts a knot midway between each two knots of a uniform cubic B-spline.
pub(super) const MASK: Mask = Mask::new([0, 1, 6, 1, 0], [0, 0, 4, 4, 0], 8);
