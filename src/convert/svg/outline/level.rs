//! Level and upright edges, which are crisp on a whole or half pixel and blurred anywhere else.

use kurbo::{Axis, ParamCurve, PathSeg};

/// An edge that is shorter than this many tolerances is too short to look crisp.
const SHORTEST: f64 = 4.0;

/// Coordinates that differ by this many tolerances were meant to be equal.
const EQUAL: f64 = 1.0 / 128.0;

/// The axis of the coordinate that does not change along a level or upright edge.
pub(crate) fn level_axis(segment: PathSeg, tolerance: f64) -> Option<Axis> {
    let cubic = segment.to_cubic();
    let is_constant = |&axis: &Axis| {
        let offsets =
            [cubic.p1, cubic.p2, cubic.p3].map(|point| (point - cubic.p0).get_coord(axis));
        offsets.iter().all(|offset| offset.abs() <= EQUAL * tolerance)
    };
    let is_long = (cubic.p3 - cubic.p0).hypot2().sqrt() >= SHORTEST * tolerance;
    [Axis::Horizontal, Axis::Vertical].into_iter().find(is_constant).filter(|_| is_long)
}

/// Whether a segment in displayed pixels is level or upright, and on a whole or half pixel.
pub(crate) fn is_on_half_pixel(segment: PathSeg, tolerance: f64) -> bool {
    level_axis(segment, tolerance).is_some_and(|axis| {
        let halves = 2.0 * segment.start().get_coord(axis);
        (halves - halves.round()).abs() <= 2.0 * EQUAL * tolerance
    })
}
