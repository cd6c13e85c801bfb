//! Fitted schemes against circles and cubics.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{CubicBez, ParamCurve, ParamCurveNearest, Point, Vec2};
use proptest::{
    collection::vec,
    prelude::*,
    test_runner::{Config, RngSeed},
};

use super::bulges::{beta_for_weight, tension_for_weight};
use crate::curve::scheme::{Ends, Scheme, Values, polyline::Polyline};

const SEGMENTS: u32 = 2048;

/// A curve on the parameters 0 to 1, cut into equal edges.
struct Target {
    points: Vec<Point>,
    arcs: Vec<Vec<Point>>,
    closed: bool,
}

impl Target {
    fn new(edges: u32, closed: bool, curve: impl Fn(f64) -> Point) -> Self {
        let at = |step: u32| curve(f64::from(step) / f64::from(edges * SEGMENTS));
        let arc = |edge: u32| (0..=SEGMENTS).map(|step| at(edge * SEGMENTS + step)).collect();
        Self {
            points: (0..edges + u32::from(!closed)).map(|i| at(i * SEGMENTS)).collect(),
            arcs: (0..edges).map(arc).collect(),
            closed,
        }
    }

    fn circle(edges: u32) -> Self {
        Self::new(edges, true, |t| Vec2::from_angle(TAU * t).to_point())
    }

    fn quarter_circle(edges: u32) -> Self {
        Self::new(edges, false, |t| Vec2::from_angle(FRAC_PI_2 * t).to_point())
    }

    fn fit(&self, name: &str, directions: Option<[Vec2; 2]>) -> Scheme {
        let scheme: Scheme = name.parse().unwrap();
        scheme.fitted(&self.points, self.closed, &self.arcs, directions)
    }

    fn error(&self, scheme: &Scheme, distance: impl Fn(Point) -> f64) -> f64 {
        let curve = scheme.refine(&self.points, self.closed, 7).unwrap();
        curve.into_iter().map(distance).fold(0.0, f64::max)
    }
}

fn off_circle(point: Point) -> f64 {
    (point.distance(Point::ORIGIN) - 1.0).abs()
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected}");
}

#[test]
fn weights_give_the_known_tensions() {
    for (w, v) in [(1.0 / 16.0, 1.0), (0.125, -0.236068), (0.25, -0.732051), (9.0, -0.732051)] {
        assert_near(tension_for_weight(w), v, 1e-6);
    }
    for (g, beta) in [(1.0 / 18.0, 2.0), (0.25, -0.152292), (9.0, -0.152292)] {
        assert_near(beta_for_weight(g), beta, 1e-6);
    }
}

#[test]
fn tension_and_incenter_find_the_circle() {
    for edges in [3, 4, 7] {
        let target = Target::circle(edges);
        for name in ["tension", "incenter"] {
            assert!(target.error(&target.fit(name, None), off_circle) < 1e-6, "{name}");
        }
    }
}

#[test]
fn ternary_comes_far_closer_to_a_circle_than_its_default() {
    let target = Target::circle(6);
    assert!(target.error(&target.fit("ternary", None), off_circle) < 0.0257 / 5.0);
}

#[test]
fn interproximate_aims_the_limit_curve() {
    for (edges, w) in [(8, 0.094378), (4, 0.141806)] {
        let Scheme::Interproximate(scheme) = Target::circle(edges).fit("interproximate", None)
        else {
            panic!("the scheme changed");
        };
        let Values::Each(weights) = scheme.w else { panic!("nothing was fitted") };
        weights.into_iter().for_each(|fitted| assert_near(fitted, w, 1e-6));
    }
    let target = Target::circle(8);
    assert_near(target.error(&target.fit("interproximate", None), off_circle), 6e-5, 1e-5);
}

#[test]
fn interproximate_hits_every_arc_of_an_open_curve() {
    let target = Target::quarter_circle(3);
    let curve = target.fit("interproximate", None).refine(&target.points, false, 10).unwrap();
    assert!(curve.into_iter().step_by(512).all(|point| off_circle(point) < 1e-6));
}

#[test]
fn parabola_ends_fit_a_quarter_circle_better_than_reflected_ones() {
    let rows = [
        (2, Ends::Parabola, 0.0049),
        (3, Ends::Parabola, 0.0009),
        (2, Ends::Reflect, 0.0125),
        (3, Ends::Reflect, 0.0045),
    ];
    for (edges, ends, error) in rows {
        let target = Target::quarter_circle(edges);
        let arcs: Vec<_> = target.arcs.iter().map(|arc| super::TargetArc::new(arc)).collect();
        let polyline = Polyline { points: &target.points, closed: false };
        let scheme = Scheme::Tension(super::bulges::tension(polyline, &arcs, ends));
        assert_near(target.error(&scheme, off_circle), error, 1e-4);
    }
}

#[test]
fn end_directions_are_honoured() {
    let target = Target::quarter_circle(1);
    let directions = [Vec2::new(0.0, 1.0), Vec2::new(-1.0, 0.0)];
    for name in ["tension", "ternary", "incenter", "four-point", "ternary-stationary"] {
        let curve = target.fit(name, Some(directions)).refine(&target.points, false, 9).unwrap();
        for (i, direction) in [0, curve.len() - 2].into_iter().zip(directions) {
            assert!((curve[i + 1] - curve[i]).normalize().dot(direction) > 0.9999, "{name}");
        }
    }
}

#[test]
fn a_fitted_rho_follows_convex_cubics_far_better_than_one_half() {
    let (mut fitted, mut unfitted) = (0.0_f64, 0.0_f64);
    for (a, b) in [(0.3, 0.3), (0.4, 0.6), (0.8, 0.8), (0.9, 0.6)] {
        for handle in [0.25, 0.35, 0.45] {
            let (start, end) = (Point::ORIGIN, Point::new(1.0, 0.0));
            let handles = [a, -b].map(|angle| handle * Vec2::from_angle(angle));
            let cubic = CubicBez::new(start, start + handles[0], end - handles[1], end);
            let target = Target::new(1, false, |t| cubic.eval(t));
            let distance = |point| cubic.nearest(point, 1e-9).distance_sq.sqrt();
            let Scheme::Incenter(scheme) = target.fit("incenter", None) else {
                panic!("the scheme changed");
            };
            let plain = Scheme::Incenter(scheme.clone().with_rho(0.5).unwrap());
            fitted = fitted.max(target.error(&Scheme::Incenter(scheme), distance));
            unfitted = unfitted.max(target.error(&plain, distance));
        }
    }
    // From a separate implementation of the fit and the scheme.
    assert_near(fitted, 0.0088, 1e-4);
    assert_near(unfitted, 0.0769, 1e-4);
}

/// Few distinct coordinates, so that points repeat, line up and double back.
fn grid_point() -> impl Strategy<Value = Point> {
    (-2..=2_i8, -2..=2_i8).prop_map(|(x, y)| Point::new(x.into(), y.into()))
}

proptest! {
    #![proptest_config(Config {
        cases: 1000,
        rng_seed: RngSeed::Fixed(2006),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn a_fitted_scheme_always_refines(
        mut points in vec(grid_point(), 0..7),
        detours in vec(vec(grid_point(), 0..4), 0..8),
        directions in proptest::option::of([grid_point(), grid_point()]),
        scale in prop_oneof![Just(1.0), Just(0.1), Just(1e-200), Just(1e200)],
        closed: bool,
    ) {
        points.dedup();
        if closed && points.first() == points.last() {
            points.pop();
        }
        let scaled = |point: &Point| (scale * point.to_vec2()).to_point();
        let edges = points.iter().zip(points.iter().cycle().skip(1));
        let arcs: Vec<Vec<Point>> = edges
            .zip(&detours)
            .map(|((start, end), via)| [start].into_iter().chain(via).chain([end]).map(scaled).collect())
            .collect();
        let points: Vec<Point> = points.iter().map(scaled).collect();
        let directions = directions.map(|pair| pair.map(Point::to_vec2));
        for scheme in Scheme::all() {
            let curve = scheme.fitted(&points, closed, &arcs, directions).refine(&points, closed, 3);
            prop_assert!(curve.is_ok(), "{}: {:?}", scheme, curve);
        }
    }
}
