//! The Bézier control: cubics in place of subdivision, found by the same search.
//!
//! A cubic has the directions and the tension of a stored edge, which set its middle, and one
//! more whole number, the skew, which lengthens one handle at the cost of the other.

use kurbo::{Affine, BezPath, CubicBez, ParamCurve, Point, Vec2};

use super::chain::Link;
use super::check::Arc;
use super::settings::Settings;
use crate::curve::outline::{Contour, Curve, Direction, Grid, TensionScale};
use crate::curve::scheme::mirror_ghost;

/// One step of skew, in steps of the tension's weight. It moves the curve by about a grid step.
const SKEW_STEP: f64 = 40.0;

pub(super) fn cubic(from: Point, to: Point, [leave, arrive]: [Vec2; 2], link: Link) -> CubicBez {
    let chord = to - from;
    let scale = TensionScale::new([
        mirror_ghost(from, to, leave),
        from,
        to,
        mirror_ghost(to, from, arrive),
    ]);
    // With these handles the cubic's middle is the edge's first-level point.
    let length = 16.0 / 3.0 * scale.weight(link.tension);
    let skew = (f64::from(link.skew) * SKEW_STEP * scale.step).clamp(-0.95, 0.95);
    let first = leave * (chord.dot(leave) * length * (1.0 + skew));
    let second = arrive * (chord.dot(arrive) * length * (1.0 - skew));
    CubicBez::new(from, from + first, to - second, to)
}

/// What a contour of the control draws. It takes one of `skews` for each curved edge.
pub(super) fn path(
    contour: &Contour,
    grid: Grid,
    skews: &mut impl Iterator<Item = i32>,
) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(contour.start.point());
    for (index, edge) in contour.edges.iter().enumerate() {
        let (from, to) = (contour.from(index).point(), edge.to.point());
        if let Some(Curve { leave: Some(leave), arrive: Some(arrive), tension }) = edge.curve {
            let link =
                Link { directions: [leave, arrive], tension, skew: skews.next().unwrap_or(0) };
            let CubicBez { p1, p2, .. } =
                cubic(from, to, link.directions.map(Direction::unit), link);
            path.curve_to(p1, p2, to);
        } else {
            path.line_to(to);
        }
    }
    Affine::scale(contour.step(grid)) * path
}

pub(super) fn samples(cubic: CubicBez) -> [Point; 7] {
    std::array::from_fn(|index| cubic.eval((index + 1) as f64 / 8.0))
}

/// The counterpart of [`Arc::check`].
pub(super) fn check(
    cubic: CubicBez,
    units: [Vec2; 2],
    arc: &Arc,
    settings: &Settings,
) -> Option<f64> {
    let unsampled = settings.tolerance / 80.0;
    let [a, b, c] = [cubic.p1 - cubic.p0, cubic.p2 - cubic.p1, cubic.p3 - cubic.p2];
    let bend = (b - a).hypot().max((c - b).hypot());
    let count = ((0.75 * bend / unsampled).sqrt() as usize + 1).next_multiple_of(16);
    let points: Vec<Point> =
        (0..=count).map(|index| cubic.eval(index as f64 / count as f64)).collect();
    let error = arc.distance(&points, settings.tolerance) + unsampled;
    (error <= settings.tolerance && arc.turns_alike(&points, units, settings)).then_some(error)
}
