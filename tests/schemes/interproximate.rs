//! The theorems of Li and Zheng (2013).

use kurbo::{Point, Vec2};
use tautline::scheme::{Interproximate, Scheme};

use crate::common::*;

fn scheme(labels: &str, w: f64, delta: f64) -> Scheme {
    let labelled = Interproximate::default().with_labels(labels.parse().unwrap());
    Scheme::Interproximate(labelled.with_w(w).unwrap().with_delta(delta).unwrap())
}

#[test]
fn theorem_1_new_neighbours_of_a_kept_point_lie_on_one_parabola() {
    let (input, delta) = (uneven(), 0.3_f64);
    let lagrange = |s: f64| {
        let weights = [s * (s - 1.0) / 2.0, 1.0 - s * s, s * (s + 1.0) / 2.0];
        (0..3).map(|i| weights[i] * input[2 + i].to_vec2()).sum::<Vec2>().to_point()
    };
    for level in 1..=6 {
        let curve = scheme("AAAIAAA", 0.125, delta).refine(&input, true, level).unwrap();
        let (at, s) = (3 << level, delta.powf(level.into()));
        assert_same(&curve[at - 1..=at + 1], &[-s, 0.0, s].map(lagrange), EXACT, "parabola");
    }
}

#[test]
fn theorem_3_the_curve_is_a_cubic_b_spline() {
    let labels = "IIAIAAI";
    let kept = |i: usize, spacing: usize| {
        i.is_multiple_of(spacing) && labels.as_bytes()[i / spacing] == b'I'
    };
    let scheme = scheme(labels, 0.1, 0.5);
    let first = scheme.refine(&uneven(), true, 1).unwrap();
    let control = |i: usize| {
        let pull = (first[i] - first[(i + 13) % 14]) + (first[i] - first[(i + 1) % 14]);
        if kept(i, 2) { first[i] + pull / 4.0 } else { first[i] }
    };
    let control: Vec<Point> = (0..14).map(control).collect();
    let spline = Scheme::BSpline.refine(&control, true, 4).unwrap();
    let curve = scheme.refine(&uneven(), true, 5).unwrap();
    assert!(
        largest((0..curve.len()).filter(|&i| !kept(i, 32)).map(|i| curve[i].distance(spline[i])))
            < EXACT
    );
}

#[test]
fn with_no_kept_point_it_is_the_b_spline_scheme() {
    let [a, b] = [scheme("AAAAAAA", 0.125, 0.3), Scheme::BSpline]
        .map(|s| s.refine(&uneven(), true, 5).unwrap());
    assert_same(&a, &b, EXACT, "all A");
}

/// The power sums of a 5 x 5 matrix's eigenvalues, up to the fifth, determine them.
#[test]
fn eigenvalues_at_a_kept_point() {
    for delta in [0.2_f64, 0.5, 0.7] {
        let quarter_gamma = delta.min(0.5).powi(2) / 2.0;
        let eigenvalues = [1.0, delta, delta * delta, quarter_gamma, quarter_gamma];
        for power in 1..=5 {
            let diagonal = |i: usize| {
                let mut impulse = [Point::ORIGIN; 7];
                impulse[i].x = 1.0;
                let curve = scheme("AAAIAAA", 0.125, delta).refine(&impulse, true, power).unwrap();
                curve[(3 << power) + i - 3].x
            };
            let expected = eigenvalues.iter().map(|value| value.powf(power.into())).sum();
            assert_near((1..=5).map(diagonal).sum(), expected, EXACT);
        }
    }
}

#[test]
fn curvature_beside_a_kept_point_stays_bounded() {
    let peak = |level: u32| {
        let curve = scheme("IIII", 0.125, 0.3).refine(&regular(4), true, level).unwrap();
        largest((0..8).map(|i| curvature(&curve, i)))
    };
    assert_near(peak(12) / peak(8), 1.0, 0.05);
}

#[test]
fn one_eighth_suits_a_square_and_one_twelfth_a_dense_polygon() {
    let cases = [
        (4, 8.0, 0.028, 5e-4),
        (4, 12.0, 0.096, 5e-4),
        (16, 8.0, 0.0059, 5e-5),
        (16, 12.0, 0.0004, 5e-5),
    ];
    for (sides, inverse_w, error, rounding) in cases {
        let scheme = scheme(&"I".repeat(sides as usize), 1.0 / inverse_w, 0.5);
        assert_near(
            circle_error(&scheme.refine(&regular(sides), true, 8).unwrap()),
            error,
            rounding,
        );
    }
}
