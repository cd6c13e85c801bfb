//! Discrete curvature, and the comb that pictures it.

use kurbo::{Line, Point, Vec2};

use crate::curve::scheme::{
    geometry::{cross, length, unit},
    polyline::Polyline,
};

/// A curvature is a spike if it is more than `SPIKE` times the one at the `TYPICAL` quantile.
const SPIKE: f64 = 4.0;
const TYPICAL: f64 = 0.9;

/// The curvature of the circle through three points, positive for an anticlockwise turn.
/// It is 0 if they are in line, up to rounding, or if two are the same.
pub(crate) fn through(a: Point, b: Point, c: Point) -> f64 {
    let sine = unit(b - a).zip(unit(c - b)).map_or(0.0, |(from, to)| cross(from, to));
    if sine == 0.0 { 0.0 } else { 2.0 * sine / length(c - a) }
}

/// The curvature at each point that has two neighbours, which leaves out the ends of an open curve.
pub(crate) fn along(points: &[Point], closed: bool) -> impl Iterator<Item = f64> {
    corners(points, closed).map(|[a, b, c]| through(a, b, c))
}

/// A tooth for each value of [`along`], from the curve outwards, `scale` times the curvature long
/// but no longer than `longest`.
pub(crate) fn comb(
    points: &[Point],
    closed: bool,
    scale: f64,
    longest: f64,
) -> impl Iterator<Item = Line> {
    corners(points, closed).map(move |[a, b, c]| {
        let tangent = unit(c - a).unwrap_or(Vec2::ZERO);
        let reach = (scale * through(a, b, c)).min(longest).max(-longest);
        Line::new(b, b - reach * tangent.turn_90())
    })
}

/// The scale at which the teeth of a [`comb`] reach up to `longest`. Spikes are left to be cut
/// short, as they would flatten the rest.
pub(crate) fn comb_scale(curvatures: impl Iterator<Item = f64>, longest: f64) -> f64 {
    let mut sizes: Vec<f64> = curvatures.map(f64::abs).filter(|&size| size > 0.0).collect();
    let Some(largest) = sizes.iter().copied().reduce(f64::max) else {
        return 0.0;
    };
    let rank = (sizes.len() as f64 * TYPICAL) as usize;
    let typical = *sizes.select_nth_unstable_by(rank, f64::total_cmp).1;
    longest / largest.min(SPIKE * typical)
}

fn corners(points: &[Point], closed: bool) -> impl Iterator<Item = [Point; 3]> {
    let polyline = Polyline { points, closed };
    (0..points.len())
        .filter(move |&i| !polyline.is_end(i))
        .map(move |i| [polyline.previous(i), i, polyline.next(i)].map(|j| points[j]))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn circle(radius: f64) -> [Point; 5] {
        [0.0, 0.3, 1.7, 2.0, 4.5].map(|angle| (radius * Vec2::from_angle(angle)).to_point())
    }

    #[test]
    fn uneven_points_on_a_circle_have_its_curvature() {
        let mut points = circle(4.0);
        assert_eq!(along(&points, true).filter(|k| (k - 0.25).abs() < 1e-12).count(), 5);
        points.reverse();
        assert_eq!(along(&points, false).filter(|k| (k + 0.25).abs() < 1e-12).count(), 3);
    }

    #[test]
    fn repeated_and_collinear_points_have_no_curvature() {
        let points = [(0.0, 0.0), (0.0, 0.0), (0.1, 0.3), (0.3, 0.9), (0.1, 0.3)].map(Point::from);
        assert_eq!(along(&points, false).collect::<Vec<_>>(), [0.0; 3]);
        assert_eq!(comb_scale(along(&points, false), 1.0), 0.0);
    }

    #[test]
    fn a_spike_does_not_set_the_scale() {
        let scale = |peak: f64| comb_scale([1.0; 99].into_iter().chain([peak]), 8.0);
        assert_eq!([scale(-2.0), scale(1e6)], [4.0, 2.0]);
    }

    #[test]
    fn teeth_point_outwards_and_are_cut_short() {
        let square = [(2.0, 0.0), (0.0, 2.0), (-2.0, 0.0), (0.0, -2.0)].map(Point::from);
        for (longest, tip) in [(9.0, 5.0), (1.0, 3.0)] {
            let tooth = comb(&square, true, 6.0, longest).next().unwrap();
            assert!(tooth.p1.distance(Point::new(tip, 0.0)) < 1e-12);
        }
    }
}
