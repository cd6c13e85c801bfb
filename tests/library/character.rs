//! A shape keeps its character: corners, smooth joins, lines, direction and every subpath.

use std::f64::consts::TAU;

use proptest::collection::vec;
use proptest::prelude::*;
use tautline::kurbo::{Affine, BezPath, PathSeg, Point, RoundedRect, Shape, Vec2};

use crate::common::*;

/// Points round the middle of the picture, at random distances, either way round.
fn ring() -> impl Strategy<Value = Vec<Point>> {
    (vec(45.0..90.0, 4..10), 0.0..TAU, any::<bool>()).prop_map(|(radii, phase, clockwise)| {
        let turn = if clockwise { -TAU } else { TAU } / radii.len() as f64;
        let at = |(index, radius): (usize, f64)| {
            Point::new(100.0, 100.0) + Vec2::from_angle(phase + turn * index as f64) * radius
        };
        radii.into_iter().enumerate().map(at).collect()
    })
}

/// The closed Catmull-Rom spline through the points.
fn blob(points: &[Point]) -> BezPath {
    let at = |index: usize| points[index % points.len()];
    let handle = |index: usize| (at(index + 1) - at(index + points.len() - 1)) / 6.0;
    let mut path = BezPath::new();
    path.move_to(at(0));
    for index in 0..points.len() {
        path.curve_to(at(index) + handle(index), at(index + 1) - handle(index + 1), at(index + 1));
    }
    path.close_path();
    path
}

/// A polygon whose sides bulge by these shares of their length, or are lines where that is 0.
fn bulging(points: &[Point], bulges: &[f64]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(points[0]);
    for (index, (&from, &bulge)) in points.iter().zip(bulges).enumerate() {
        let to = points[(index + 1) % points.len()];
        match bulge {
            0.0 => path.line_to(to),
            _ => path.quad_to(from.midpoint(to) + (to - from).turn_90() * bulge, to),
        }
    }
    path.close_path();
    path
}

fn sharpest(path: &BezPath) -> f64 {
    joins(path).iter().map(|(_, turn)| turn.abs()).fold(0.0, f64::max)
}

fn lines(path: &BezPath) -> Vec<[Point; 2]> {
    let ends = |segment| match segment {
        PathSeg::Line(line) if line.p0.distance(line.p1) > 1e-7 => Some([line.p0, line.p1]),
        _ => None,
    };
    path.segments().filter_map(ends).collect()
}

/// Stored directions come in steps, so a smooth join may turn by this many degrees.
const SMOOTH: f64 = 0.25;

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn corners_stay_sharp_and_none_is_added(
        points in ring(),
        bulges in vec(prop_oneof![Just(0.0), -0.25..0.25], 10),
    ) {
        let source = bulging(&points, &bulges);
        for trip in Trip::both(&source.to_svg()) {
            let (before, after) = (joins(&source), joins(&trip.path));
            for (corner, turn) in before.iter().filter(|(_, turn)| turn.abs() > 20.0) {
                let kept = after.iter().find(|(place, _)| place.distance(*corner) <= 1.25 * T);
                prop_assert!(kept.is_some_and(|(_, own)| own / turn > 0.25), "{corner}: {kept:?}");
            }
            for (place, turn) in after.iter().filter(|(_, turn)| turn.abs() > SMOOTH) {
                let is_old = before.iter().any(|(corner, _)| corner.distance(*place) <= 1.25 * T);
                prop_assert!(is_old, "a new corner of {turn} degrees at {place}");
            }
        }
    }

    #[test]
    fn a_smooth_contour_stays_smooth_all_round(points in ring()) {
        for trip in Trip::both(&blob(&points).to_svg()) {
            prop_assert!(sharpest(&trip.path) < SMOOTH, "{:?}", joins(&trip.path));
        }
    }

    #[test]
    fn no_loop_or_back_tracking_appears(points in ring()) {
        for trip in Trip::both(&blob(&points).to_svg()) {
            let (before, after) = (trip.source[0].turns(), trip.stored[0].turns());
            prop_assert!((before.iter().sum::<f64>() - after.iter().sum::<f64>()).abs() < 1.0);
            prop_assert!(after.iter().all(|turn| turn.abs() < 30.0));
            let total = |turns: &[f64]| turns.iter().map(|turn| turn.abs()).sum::<f64>();
            prop_assert!(total(&after) < total(&before) + 180.0);
        }
    }

    #[test]
    fn lines_meet_their_curves_smoothly_at_any_angle(
        (width, height, radius, angle) in (60.0..130.0, 60.0..130.0, 4.0..25.0, 0.0..TAU),
    ) {
        let upright = RoundedRect::new(0.0, 0.0, width, height, radius).to_path(1e-3);
        let source = Affine::rotate(angle).then_translate(Vec2::new(90.0, 90.0)) * upright;
        for trip in Trip::both(&source.to_svg()) {
            prop_assert_eq!(lines(&trip.exported).len(), 4);
            prop_assert!(sharpest(&trip.path) < SMOOTH, "{:?}", joins(&trip.path));
        }
    }

    #[test]
    fn a_polygon_stays_a_polygon(points in ring()) {
        for trip in Trip::both(&bulging(&points, &[0.0; 10]).to_svg()) {
            let outline = trip.document.outlines().next().unwrap();
            prop_assert_eq!(outline.tension_count(), 0);
            prop_assert!(outline.point_count() <= points.len());
        }
    }

    #[test]
    fn level_lines_stay_level_and_equal_coordinates_equal(
        (left, top, right, bottom) in (5.0..40.0, 5.0..40.0, 160.0..195.0, 160.0..195.0),
    ) {
        let data = format!(
            "M{left} {top}H70C80 90 120 70 130 {top}H{right}V{bottom}H140Q100 99 60 {bottom}H{left}Z"
        );
        for trip in Trip::both(&data) {
            let lines = lines(&trip.exported);
            let count = |is_on: &dyn Fn(Point) -> bool| {
                lines.iter().filter(|ends| ends.iter().all(|&end| is_on(end))).count()
            };
            let bounds = trip.exported.bounding_box();
            let sides = [
                count(&|point| (point.y - bounds.y0).abs() < 1e-9),
                count(&|point| (point.y - bounds.y1).abs() < 1e-9),
                count(&|point| (point.x - bounds.x0).abs() < 1e-9),
                count(&|point| (point.x - bounds.x1).abs() < 1e-9),
            ];
            prop_assert_eq!(sides, [2, 2, 1, 1], "{}", trip.exported.to_svg());
        }
    }

    #[test]
    fn each_subpath_keeps_its_direction(outer in ring(), inner in ring()) {
        let hole = Affine::scale_about(0.3, (100.0, 100.0)) * blob(&inner);
        for trip in Trip::both(&(blob(&outer).to_svg() + &hole.to_svg())) {
            for (source, stored) in trip.source.iter().zip(&trip.stored) {
                prop_assert!((stored.area() / source.area() - 1.0).abs() < 0.05);
            }
        }
    }

    #[test]
    fn an_open_path_keeps_its_first_and_last_points(points in ring()) {
        let mut source = blob(&points);
        source.truncate(points.len());
        for trip in Trip::both(&source.to_svg()) {
            let stored = &trip.stored[0].points;
            prop_assert!(stored[0].distance(points[0]) <= T);
            prop_assert!(stored[stored.len() - 1].distance(points[points.len() - 1]) <= T);
        }
    }
}

#[test]
fn a_path_that_ends_on_its_start_stays_open() {
    let loop_ = "M100 20C190 20 190 180 100 180C10 180 10 20 100 20";
    for (data, closed) in [(loop_.to_owned(), false), (format!("{loop_}Z"), true)] {
        for trip in Trip::both(&data) {
            assert_eq!(trip.stored[0].closed, closed);
        }
    }
}

#[test]
fn no_subpath_is_too_small_to_keep() {
    let data =
        "M10 10h.001v.001zM20 20h0M30 30zM40 40c.01 0 .01 .01 0 .01M50 50C90 50 90 90 50 90Z";
    for trip in Trip::both(data) {
        assert_eq!(trip.stored.len(), 5);
    }
}

#[test]
fn a_short_arc_under_a_wide_stroke_stays_round() {
    let svg = r#"<svg viewBox="0 0 24 24" fill="none" stroke="red" stroke-width="2"
        stroke-linecap="round" stroke-linejoin="round"><path d="M10.268 21a2 2 0 0 0 3.464 0"/></svg>"#;
    let path = document(svg).outlines().next().unwrap().to_path();
    let start = path.segments().next().unwrap().to_cubic();
    let degrees = (start.p1 - start.p0).angle().to_degrees();
    assert!((degrees - 60.0).abs() < 1.5, "{degrees}");
}
