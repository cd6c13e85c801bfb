//! Shapes, measures and assertions shared by the scheme tests.

use std::f64::consts::TAU;

use kurbo::{Point, Vec2};
use proptest::test_runner::{Config, RngSeed};
use tautline::scheme::{Scheme, Tension};

/// The error allowed where a result is exact but for rounding.
pub const EXACT: f64 = 1e-12;

pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2006), failure_persistence: None, ..Config::default() }
}

pub fn named(name: &str) -> Scheme {
    name.parse().unwrap()
}

pub fn tension(v: impl Into<tautline::scheme::Values>) -> Tension {
    Tension::default().with_v(v).unwrap()
}

pub fn points(pairs: &[(f64, f64)]) -> Vec<Point> {
    pairs.iter().copied().map(Point::from).collect()
}

/// Seven points with no symmetry and one dent.
pub fn uneven() -> Vec<Point> {
    points(&[(0.0, 0.2), (0.3, 0.0), (0.9, 0.1), (1.1, 0.4), (0.8, 0.7), (0.55, 0.4), (0.15, 0.6)])
}

pub fn on_circle(angle: f64) -> Point {
    Vec2::from_angle(angle).to_point()
}

pub fn regular(sides: u32) -> Vec<Point> {
    (0..sides).map(|i| on_circle(TAU * f64::from(i) / f64::from(sides))).collect()
}

/// The graph of `f` at the integers from 0 to `count - 1`, shrunk to about unit size.
pub fn samples(count: u32, f: impl Fn(f64) -> f64) -> Vec<Point> {
    (0..count).map(|i| f64::from(i) / f64::from(count)).map(|x| Point::new(x, f(x))).collect()
}

pub fn cubic(x: f64) -> f64 {
    ((2.0 * x - 3.0) * x + 0.5) * x + 1.0
}

pub fn largest(values: impl IntoIterator<Item = f64>) -> f64 {
    values.into_iter().map(f64::abs).max_by(f64::total_cmp).expect("nothing was measured")
}

pub fn graph_error(curve: &[Point], f: impl Fn(f64) -> f64) -> f64 {
    largest(curve.iter().map(|point| point.y - f(point.x)))
}

pub fn circle_error(curve: &[Point]) -> f64 {
    largest(curve.iter().map(|point| point.distance(Point::ORIGIN) - 1.0))
}

/// The signed curvature of the circle through `curve[i]` and its neighbours, wrapping round.
pub fn curvature(curve: &[Point], i: usize) -> f64 {
    let [a, b, c] = [curve.len() - 1, 0, 1].map(|step| curve[(i + step) % curve.len()]);
    2.0 * (b - a).cross(c - b) / (a.distance(b) * b.distance(c) * a.distance(c))
}

#[track_caller]
pub fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

#[track_caller]
pub fn assert_same(actual: &[Point], expected: &[Point], tolerance: f64, what: &str) {
    assert_eq!(actual.len(), expected.len(), "{what}: number of points");
    for (i, (a, b)) in actual.iter().zip(expected).enumerate() {
        assert!(a.distance(*b) <= tolerance, "{what}: point {i} is {a:?}, not {b:?}");
    }
}
