//! The schemes that promise to keep a convex polygon convex.

use std::f64::consts::TAU;

use kurbo::{Affine, Point};
use proptest::{collection::vec, prelude::*};
use tautline::scheme::{Convex, Incenter, Labels, Relaxed, Scheme, Tangents};

use crate::common::*;

/// Anticlockwise polygons on an ellipse, whose edges differ up to about fifty times in length.
fn convex_polygon() -> impl Strategy<Value = Vec<Point>> {
    (vec(0.0..4.0_f64, 4..=12), 0.2..1.0, 0.0..TAU).prop_map(|(logs, squash, tilt)| {
        let total: f64 = logs.iter().map(|log| log.exp()).sum();
        let map = Affine::scale_non_uniform(1.0, squash).then_rotate(tilt);
        let mut angle = 0.0;
        let next = |log: &f64| {
            angle += TAU * log.exp() / total;
            map * on_circle(angle)
        };
        logs.iter().map(next).collect()
    })
}

/// Whether a point lies on the wrong side of its neighbours' chord by more than rounding.
fn has_reversed_turn(scheme: &Scheme, input: &[Point], closed: bool) -> bool {
    let mut curve = scheme.refine(input, closed, 5).unwrap();
    curve.dedup_by(|a, b| a.distance(*b) < EXACT);
    if closed {
        curve.extend_from_within(..2);
    }
    curve.windows(3).any(|p| (p[1] - p[0]).cross(p[2] - p[1]) < -EXACT * p[0].distance(p[2]))
}

fn with_straight_run(mut polygon: Vec<Point>, share: Option<f64>) -> Vec<Point> {
    if let Some(share) = share {
        polygon.insert(2, polygon[1].lerp(polygon[2], share));
    }
    polygon
}

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn convex_and_relaxed_reverse_no_turn(
        polygon in convex_polygon(),
        run in proptest::option::of(0.1..0.9),
        kept in prop_oneof![vec(Just(true), 13), vec(any::<bool>(), 13)],
        w in 0.01..0.3,
        closed: bool,
    ) {
        let input = with_straight_run(polygon, run);
        let labels: Labels = kept.into_iter().take(input.len()).collect();
        let convex = Convex::default().with_labels(labels).with_w(w).unwrap();
        for scheme in [Scheme::Convex(convex.clone()), Scheme::Relaxed(Relaxed::new(convex))] {
            prop_assert!(!has_reversed_turn(&scheme, &input, closed), "{}", scheme);
        }
    }

    #[test]
    fn incenter_reverses_no_turn(
        polygon in convex_polygon(), run in proptest::option::of(0.1..0.9), update: bool, closed: bool,
    ) {
        let input = with_straight_run(polygon, run);
        for tangents in [Tangents::BISECTOR, Tangents::CATMULL, Tangents::BESSEL] {
            let scheme = Incenter::default().with_tangents(tangents).with_update(update);
            prop_assert!(!has_reversed_turn(&Scheme::Incenter(scheme), &input, closed));
        }
    }

    #[test]
    fn relaxed_frees_no_point_at_the_first_level(input in convex_polygon()) {
        let curve = named("relaxed").refine(&input, true, 1).unwrap();
        prop_assert!(curve.iter().step_by(2).eq(&input));
    }
}

/// The Hölder estimate from third differences, which for these schemes depends on the polygon.
#[test]
fn convex_and_relaxed_have_a_hoelder_estimate_near_two() {
    for scheme in [named("convex"), named("relaxed")] {
        let [coarse, fine] = [8, 9].map(|levels| {
            let curve = scheme.refine(&regular(5), true, levels).unwrap();
            largest(curve.windows(4).map(|p| ((p[3] - p[0]) - 3.0 * (p[2] - p[1])).hypot()))
        });
        assert_near((coarse / fine).log2(), 1.99, 0.02);
    }
}

fn sliver() -> Vec<Point> {
    points(&[(0.0, 0.0), (4.0, 0.0), (4.2, 0.02), (4.3, 1.0), (0.0, 1.0)])
}

#[test]
fn the_unlimited_schemes_do_reverse_turns() {
    for name in ["four-point", "ternary", "interproximate"] {
        assert!(has_reversed_turn(&named(name), &sliver(), true), "{name}");
    }
}

#[test]
fn relaxed_lets_go_of_points_only_above_threshold_zero() {
    let refine = |scheme: Scheme| scheme.refine(&sliver(), true, 5).unwrap();
    let strict = Relaxed::default().with_threshold(0.0).unwrap();
    assert_eq!(refine(Scheme::Relaxed(strict)), refine(named("convex")));
    assert!(refine(named("relaxed")).iter().step_by(32).ne(&sliver()));
}
