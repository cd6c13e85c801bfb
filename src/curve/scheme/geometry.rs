//! Vector helpers that give the same result on every platform.

use kurbo::Vec2;

/// Angles up to this many radians count as no turn at all.
pub(crate) const STRAIGHT: f64 = 1e-9;

/// The cross product, but exactly 0 for vectors that are parallel up to rounding.
pub(crate) fn cross(a: Vec2, b: Vec2) -> f64 {
    let product = a.cross(b);
    if product.abs() <= STRAIGHT * length(a) * length(b) { 0.0 } else { product }
}

/// The length of `v`, free of overflow and underflow.
pub(crate) fn length(v: Vec2) -> f64 {
    libm::hypot(v.x, v.y)
}

/// The direction of `v`, unless it is zero or not finite.
pub(crate) fn unit(v: Vec2) -> Option<Vec2> {
    let length = length(v);
    (length > 0.0 && length.is_finite()).then(|| Vec2::new(v.x / length, v.y / length))
}

/// The anticlockwise angle between two directions, in (-π, π]; 0 if either is missing.
pub(crate) fn angle(from: Vec2, to: Vec2) -> f64 {
    match (unit(from), unit(to)) {
        (Some(from), Some(to)) => libm::atan2(cross(from, to), from.dot(to)),
        _ => 0.0,
    }
}

/// Turns `v` anticlockwise.
pub(crate) fn rotate(v: Vec2, angle: f64) -> Vec2 {
    let (sin, cos) = libm::sincos(angle);
    Vec2::new(cos * v.x - sin * v.y, sin * v.x + cos * v.y)
}

/// Whether one number is positive and the other negative. Their product could underflow.
pub(crate) fn opposite(a: f64, b: f64) -> bool {
    (a < 0.0 && b > 0.0) || (a > 0.0 && b < 0.0)
}
