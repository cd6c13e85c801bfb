//! Hölder exponents and support, measured from each scheme's response to a single point.

use kurbo::Point;
use tautline::scheme::{FivePoint, Scheme, TernaryStationary};

use crate::common::*;

/// The curve's height over a closed row of points, of which only the middle one is raised.
fn response(scheme: &Scheme, levels: u32) -> Vec<f64> {
    let mut impulse = [Point::ORIGIN; 16];
    impulse[8].y = 1.0;
    scheme.refine(&impulse, true, levels).unwrap().iter().map(|point| point.y).collect()
}

/// The rate at which the largest difference of this order shrinks from `level` to the next.
fn hoelder(scheme: &Scheme, order: usize, level: u32) -> f64 {
    let [coarse, fine] = [level, level + 1].map(|levels| {
        let mut values = response(scheme, levels);
        for _ in 0..order {
            values = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
        }
        largest(values)
    });
    (coarse / fine).log(scheme.arity() as f64)
}

#[test]
fn hoelder_exponents() {
    let rows = [
        ("tension", 4, 8, 2.0),
        ("four-point", 4, 8, 2.0),
        ("ternary", 4, 7, 2.096),
        ("ternary-stationary", 4, 7, 2.183),
        // The limit is a cubic spline, but the kept points sit off its control polygon.
        ("interproximate", 4, 8, 2.0),
        ("five-point", 5, 6, 4.002),
        ("shape-preserving", 4, 8, 3.160),
        ("dual-four-point", 4, 8, 2.830),
        ("chaikin", 4, 8, 2.0),
        ("bspline", 4, 8, 3.0),
    ];
    for (name, order, level, expected) in rows {
        let measured = hoelder(&named(name), order, level);
        assert!((measured - expected).abs() < 0.01, "{name}: {measured}");
    }
    let tenth = TernaryStationary::default().with_mu(0.1).unwrap();
    assert_near(hoelder(&Scheme::TernaryStationary(tenth), 4, 7), 2.096, 0.01);
}

#[test]
fn five_point_grows_smoother_towards_the_b_spline() {
    for (u, v, order, level, expected) in
        [(0.25, 0.25, 4, 8, 2.67), (0.75, 0.25, 5, 8, 3.52), (0.0, 1.0, 9, 3, 8.0)]
    {
        let scheme = FivePoint::default().with_u(u).unwrap().with_v(v).unwrap();
        assert_near(hoelder(&Scheme::FivePoint(scheme), order, level), expected, 0.01);
    }
}

#[test]
fn support_in_edges() {
    let rows = [
        ("tension", 6.0),
        ("four-point", 6.0),
        ("ternary", 5.0),
        ("ternary-stationary", 5.0),
        ("interproximate", 6.0),
        ("five-point", 9.0),
        ("shape-preserving", 7.0),
        ("dual-four-point", 7.0),
        ("chaikin", 3.0),
        ("bspline", 4.0),
    ];
    for (name, expected) in rows {
        let heights = response(&named(name), 7);
        let moved: Vec<usize> = (0..heights.len()).filter(|&i| heights[i] != 0.0).collect();
        let edges = 16.0 * (moved[moved.len() - 1] - moved[0]) as f64 / heights.len() as f64;
        assert!((edges - expected).abs() < 0.1, "{name}: {edges}");
    }
}
