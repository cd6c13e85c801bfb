use std::f64::consts::TAU;

use kurbo::{Line, ParamCurve, ParamCurveNearest, PathSeg};
use proptest::prelude::*;

use super::*;
use crate::curve::scheme::{Directions, Ends, Scheme, Tension};

const RADIUS: i32 = 500;

/// Four quarter turns about the origin: one cyclic run, or four runs that end along the axes.
fn ring(radii: [i32; 2], is_one_run: bool) -> Outline {
    let [x, y] = radii;
    let nodes = [Node::new(0, y), Node::new(-x, 0), Node::new(0, -y), Node::new(x, 0)];
    let edge = |(to, quarter): (Node, i32)| {
        let end =
            |quarter: i32| (!is_one_run).then(|| Direction::new(quarter * Direction::QUARTER));
        Edge {
            to,
            curve: Some(Curve { leave: end(quarter), arrive: end(quarter + 1), tension: 0 }),
        }
    };
    let edges = nodes.into_iter().zip(1..).map(edge).collect();
    let contour = Contour { halvings: 0, start: nodes[3], edges, closed: true };
    assert!(contour.is_well_formed());
    Outline { grid: Grid::default(), contours: vec![contour] }
}

/// One curved edge from the origin, whose ends lean up to 70 degrees off its chord.
fn lone_edge() -> impl Strategy<Value = Outline> {
    (-900..900, 20..900, -800..800, -800..800, -6..6).prop_map(|(x, y, leave, arrive, tension)| {
        let to = Node::new(x, y);
        let [leave, arrive] =
            [leave, arrive].map(|turn| Some(Direction::of_chord(to).turned(turn)));
        let edges = vec![Edge { to, curve: Some(Curve { leave, arrive, tension }) }];
        Outline { grid: Grid::default(), contours: vec![Contour { edges, ..Contour::default() }] }
    })
}

fn points(outline: &Outline, accuracy: f64) -> Vec<Point> {
    outline.to_polylines(accuracy).remove(0).points
}

/// How far the farthest of `points` is from `segments`.
fn farthest(points: &[Point], segments: &[PathSeg]) -> f64 {
    let distance = |point: &Point| {
        let squares = segments.iter().map(|segment| segment.nearest(*point, 1e-6).distance_sq);
        squares.fold(f64::INFINITY, f64::min).sqrt()
    };
    points.iter().map(distance).fold(0.0, f64::max)
}

fn chords(points: &[Point]) -> Vec<PathSeg> {
    points.windows(2).map(|pair| Line::new(pair[0], pair[1]).into()).collect()
}

#[test]
fn the_predicted_tension_draws_an_exact_circle() {
    for is_one_run in [false, true] {
        let points = points(&ring([RADIUS; 2], is_one_run), 0.01);
        assert!(points.len() > 256);
        for (index, point) in points.iter().enumerate() {
            let angle = TAU * index as f64 / (points.len() - 1) as f64;
            let expected = kurbo::Vec2::from_angle(angle) * f64::from(RADIUS);
            assert!((point.to_vec2() - expected).hypot() < 1e-9);
        }
    }
}

#[test]
fn one_edge_is_an_exact_quarter_of_an_upright_ellipse() {
    for point in points(&ring([RADIUS, 130], false), 0.01) {
        assert!(((point.x / f64::from(RADIUS)).hypot(point.y / 130.0) - 1.0).abs() < 1e-12);
    }
}

#[test]
fn a_circle_is_exported_as_four_cubics() {
    assert_eq!(ring([RADIUS; 2], false).to_path().segments().count(), 4);
}

proptest! {
    #![proptest_config(crate::testing::seeded(100))]

    #[test]
    fn a_stored_edge_is_the_tension_scheme_with_mirrored_ends(outline in lone_edge()) {
        let contour = &outline.contours[0];
        let Edge { to, curve: Some(curve) } = contour.edges[0] else { unreachable!() };
        let first = TensionScale::new(contour.stencil(0, curve)).first_level(curve.tension);
        let [leave, arrive] = [curve.leave, curve.arrive].map(|end| end.unwrap().unit());
        let scheme = Tension::default()
            .with_v(2.0 * first * first - 1.0)?
            .with_ends(Ends::Mirror(Directions::new(leave, arrive)?));
        let own = points(&outline, 0.05);
        let levels = (own.len() - 1).ilog2();
        let expected = Scheme::Tension(scheme).refine(&[Point::ZERO, to.point()], false, levels)?;
        prop_assert_eq!(own.len(), expected.len());
        for (own, expected) in own.iter().zip(expected) {
            prop_assert!(own.distance(expected) < 1e-7);
        }
    }

    #[test]
    fn a_polyline_is_as_accurate_as_was_asked(outline in lone_edge(), octave in -3..8) {
        let accuracy = 2f64.powi(octave);
        let limit = points(&outline, accuracy / 100.0);
        prop_assert!(farthest(&limit, &chords(&points(&outline, accuracy))) <= accuracy);
    }

    #[test]
    fn cubics_are_as_accurate_as_was_asked(outline in lone_edge()) {
        prop_assert!(distance(&outline, &outline.to_cubics(0.25)) <= 0.25);
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(300))]

    #[test]
    fn rounded_arcs_keep_the_bound_on_any_grid(
        mut outline in lone_edge(),
        shrink in 0..7,
        step in prop::sample::select(&[0.2, 0.8, 1.0, 3.0, 24.0][..]),
    ) {
        outline.grid = Grid::with_step(step).unwrap();
        let (step, contour) = (outline.grid.step(), &mut outline.contours[0]);
        let Node { x, y } = contour.edges[0].to;
        contour.edges[0].to = Node::new(x >> shrink, (y >> shrink) + 1);
        *contour = contour.shifted(Node::new(2, 7));
        let mut spline = vec![SplinePoint::nearest(contour.start.point(), step)];
        contour.span(0).unwrap().append_spline(step, &mut Refiner::default(), &mut spline);
        prop_assert!(distance(&outline, &drawn(&spline)) <= 0.75 + step / 6.0);
    }
}

#[test]
fn a_quarter_circle_is_two_arcs_with_level_handles() {
    let mut spline = Vec::new();
    let span = ring([200; 2], false).contours[0].span(0).unwrap();
    span.append_spline(1.0, &mut Refiner::default(), &mut spline);
    // The tangents at 0, 45 and 90 degrees cross 200 tan(22.5°) from each axis.
    let points: Vec<_> = spline.iter().map(|p| (p.at.x, p.at.y, p.on_curve)).collect();
    assert_eq!(points, [(200.0, 83.0, false), (83.0, 200.0, false), (0.0, 200.0, true)]);
}

/// What TrueType draws for an open row of points.
fn drawn(spline: &[SplinePoint]) -> BezPath {
    let mut path = BezPath::new();
    path.move_to(spline[0].at);
    for pair in spline.windows(2) {
        match (pair[0].on_curve, pair[1].on_curve) {
            (true, true) => path.line_to(pair[1].at),
            (true, false) => {}
            (false, true) => path.quad_to(pair[0].at, pair[1].at),
            (false, false) => path.quad_to(pair[0].at, pair[0].at.midpoint(pair[1].at)),
        }
    }
    path
}

/// The Hausdorff distance between an outline of one contour and a path, less that of sampling.
fn distance(outline: &Outline, path: &BezPath) -> f64 {
    let sampling = 0.005 * outline.grid.step();
    let (limit, segments) = (points(outline, sampling), Vec::from_iter(path.segments()));
    let along = |segment: &PathSeg| [0.1, 0.3, 0.5, 0.7, 0.9].map(|t| segment.eval(t));
    let samples: Vec<Point> = segments.iter().flat_map(along).collect();
    let sparse: Vec<Point> = limit.iter().step_by(limit.len() / 64 + 1).copied().collect();
    farthest(&sparse, &segments).max(farthest(&samples, &chords(&limit)) - sampling)
}
