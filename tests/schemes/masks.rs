//! The approximating schemes: what they make of polynomials and of monotone or convex samples.

use kurbo::Point;
use proptest::{collection::vec, prelude::*};
use tautline::scheme::{FivePoint, Scheme};

use crate::common::*;

/// The middle third of a refined open polyline, which its ends do not reach.
fn interior(scheme: &Scheme, input: &[Point], levels: u32) -> Vec<Point> {
    let curve = scheme.refine(input, false, levels).unwrap();
    curve[curve.len() / 3..2 * curve.len() / 3].to_vec()
}

fn graph(values: impl Iterator<Item = f64>) -> Vec<Point> {
    values.enumerate().map(|(i, y)| Point::new(i as f64, y)).collect()
}

fn running(
    values: impl IntoIterator<Item = f64>,
    first: f64,
    step: fn(f64, f64) -> f64,
) -> impl Iterator<Item = f64> {
    values.into_iter().scan(first, move |total, value| {
        *total = step(*total, value);
        Some(*total)
    })
}

/// Whether the differences of this order are positive, with neighbours within a factor `bound`.
fn keeps_shape(ratios: Vec<f64>, order: usize, bound: f64) -> bool {
    let mut values: Vec<f64> = running(ratios, 1.0, |total, ratio| total * ratio).collect();
    for _ in 0..order {
        values = running(values, 0.0, |total, value| total + value).collect();
    }
    let curve = interior(&Scheme::ShapePreserving, &graph(values.into_iter()), 4);
    values = curve.iter().map(|point| point.y).collect();
    for _ in 0..order {
        values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    }
    values.windows(2).all(|d| d[0] > 0.0 && (1.0 / bound..=bound).contains(&(d[1] / d[0])))
}

fn ratios(bound: f64) -> impl Strategy<Value = Vec<f64>> {
    vec(prop_oneof![Just(bound), Just(1.0 / bound), 1.0 / bound..bound], 12)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn shape_preserving_keeps_samples_monotone(ratios in ratios(8.66)) {
        prop_assert!(keeps_shape(ratios, 1, 8.66));
    }

    #[test]
    fn shape_preserving_keeps_samples_convex(ratios in ratios(6.92)) {
        prop_assert!(keeps_shape(ratios, 2, 6.92));
    }
}

#[test]
fn a_parabola_is_lifted_by_a_known_constant() {
    let input = graph((0..13).map(|i| f64::from(i * i)));
    let lifts = [
        ("shape-preserving", 0.1535),
        ("chaikin", 0.25),
        ("bspline", 1.0 / 3.0),
        ("dual-four-point", 0.0),
    ];
    for (name, lift) in lifts {
        assert!(graph_error(&interior(&named(name), &input, 9), |x| x * x + lift) < 2e-5, "{name}");
    }
}

#[test]
fn dual_four_point_reproduces_cubics() {
    assert!(graph_error(&interior(&Scheme::DualFourPoint, &samples(13, cubic), 6), cubic) < EXACT);
}

#[test]
fn five_point_holds_two_other_schemes() {
    for (u, name) in [(0.0, "four-point"), (1.0, "shape-preserving")] {
        let blend = Scheme::FivePoint(FivePoint::default().with_u(u).unwrap().with_v(0.0).unwrap());
        for closed in [true, false] {
            let [a, b] = [&blend, &named(name)].map(|s| s.refine(&uneven(), closed, 4).unwrap());
            assert_same(&a, &b, EXACT, name);
        }
    }
}

#[test]
fn a_lone_edge_is_sampled_evenly_at_any_depth() {
    let edge = points(&[(0.0, 0.0), (1.0, 0.0)]);
    for levels in 1..=12 {
        let parts = 1_u32 << levels;
        let inner = (0..parts).map(|i| Point::new((f64::from(i) + 0.5) / f64::from(parts), 0.0));
        let expected: Vec<Point> = [edge[0]].into_iter().chain(inner).chain([edge[1]]).collect();
        assert_same(
            &Scheme::Chaikin.refine(&edge, false, levels).unwrap(),
            &expected,
            EXACT,
            "chaikin",
        );
    }
}
