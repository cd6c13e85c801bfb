//! The tension and ternary schemes, their stationary cases, and the end rules.

use std::f64::consts::{FRAC_PI_2, TAU};

use kurbo::{Point, Vec2};
use tautline::scheme::{Directions, Ends, FourPoint, Scheme, Ternary, TernaryStationary, Values};

use crate::common::*;

fn ternary(beta: impl Into<Values>) -> Ternary {
    Ternary::default().with_beta(beta).unwrap()
}

/// The first and last index at which two curves differ.
fn changed(a: &[Point], b: &[Point]) -> (usize, usize) {
    let moved: Vec<usize> = (0..a.len()).filter(|&i| a[i] != b[i]).collect();
    (moved[0], moved[moved.len() - 1])
}

#[test]
fn unit_tension_is_the_four_point_scheme() {
    for closed in [true, false] {
        let [a, b] =
            ["tension", "four-point"].map(|s| named(s).refine(&uneven(), closed, 5).unwrap());
        assert_same(&a, &b, EXACT, "tension 1");
    }
}

#[test]
fn unit_tension_reproduces_cubics() {
    let scheme = Scheme::Tension(tension(1.0).with_ends(Ends::Given));
    assert!(graph_error(&scheme.refine(&samples(9, cubic), false, 5).unwrap(), cubic) < EXACT);
}

#[test]
fn cosine_tension_reproduces_circles() {
    for sides in 3..=12 {
        let scheme = Scheme::Tension(tension((TAU / f64::from(sides)).cos()));
        assert!(circle_error(&scheme.refine(&regular(sides), true, 6).unwrap()) < EXACT);
    }
}

#[test]
fn unit_tension_misses_circles() {
    for (sides, miss) in [(4, 0.116117), (7, 0.014225)] {
        let curve = named("tension").refine(&regular(sides), true, 8).unwrap();
        assert_near(circle_error(&curve), miss, 1e-6);
    }
}

#[test]
fn cosh_tension_reproduces_hyperbolas() {
    let step = 0.4_f64;
    let at = |k: f64| Point::new((k * step).cosh(), (k * step).sinh());
    let input: Vec<Point> = (-4..=4).map(|k| at(k.into())).collect();
    let expected: Vec<Point> = (-64..=64).map(|k| at(f64::from(k) / 32.0)).collect();
    let scheme = Scheme::Tension(tension(step.cosh()).with_ends(Ends::Given));
    assert_same(&scheme.refine(&input, false, 5).unwrap(), &expected, EXACT, "hyperbola");
}

#[test]
fn one_tension_moves_its_edge_and_the_two_beside_it() {
    let refine = |v: f64| {
        let scheme = Scheme::Tension(tension(vec![1.0, 1.0, 1.0, v, 1.0, 1.0, 1.0]));
        scheme.refine(&uneven(), true, 5).unwrap()
    };
    let (first, last) = changed(&refine(1.0), &refine(0.0));
    assert_eq!((first / 32, last / 32), (2, 4));
}

#[test]
fn infinite_tension_and_zero_omega_give_the_polygon() {
    let input = uneven();
    let expected: Vec<Point> =
        (0..56).map(|i| input[i / 8].lerp(input[(i / 8 + 1) % 7], (i % 8) as f64 / 8.0)).collect();
    let flat = FourPoint::default().with_omega(0.0).unwrap();
    for scheme in [Scheme::Tension(tension(f64::INFINITY)), Scheme::FourPoint(flat)] {
        assert_same(&scheme.refine(&input, true, 3).unwrap(), &expected, EXACT, scheme.name());
    }
}

#[test]
fn one_mirrored_edge_is_an_exact_quarter_circle() {
    let directions = Directions::new(Vec2::new(0.0, 3.0), Vec2::new(-0.5, 0.0)).unwrap();
    let scheme = Scheme::Tension(tension(0.0).with_ends(Ends::Mirror(directions)));
    let curve = scheme.refine(&points(&[(1.0, 0.0), (0.0, 1.0)]), false, 6).unwrap();
    let expected: Vec<Point> =
        (0..=64).map(|i| on_circle(FRAC_PI_2 * f64::from(i) / 64.0)).collect();
    assert_same(&curve, &expected, EXACT, "quarter circle");
}

#[test]
fn parabola_ends_reproduce_parabolas() {
    let parabola = |x: f64| (3.0 * x - 1.0) * x;
    let ends = Ends::Parabola;
    for scheme in [
        Scheme::Tension(tension(1.0).with_ends(ends)),
        Scheme::Ternary(ternary(2.0).with_ends(ends)),
    ] {
        let curve = scheme.refine(&samples(4, parabola), false, 4).unwrap();
        assert!(graph_error(&curve, parabola) < EXACT, "{scheme}");
    }
}

#[test]
fn default_ternary_is_stationary_with_mu_one_tenth() {
    let stationary = Scheme::TernaryStationary(TernaryStationary::default().with_mu(0.1).unwrap());
    let [a, b] = [named("ternary"), stationary].map(|s| s.refine(&uneven(), true, 4).unwrap());
    assert_same(&a, &b, EXACT, "beta 2");
}

#[test]
fn ternary_reproduces_quadratics_but_not_cubics() {
    let scheme = Scheme::Ternary(ternary(2.0).with_ends(Ends::Given));
    let error =
        |f: fn(f64) -> f64| graph_error(&scheme.refine(&samples(8, f), false, 4).unwrap(), f);
    assert!(error(|x| x * x) < EXACT);
    assert!(error(cubic) > 1e-4);
}

#[test]
fn ternary_does_not_reproduce_circles() {
    let error = |beta: f64| {
        circle_error(&Scheme::Ternary(ternary(beta)).refine(&regular(6), true, 5).unwrap())
    };
    assert_near(error(2.0), 0.0257, 1e-4);
    let betas = (100..200).map(|i| f64::from(i) / 100.0);
    let best = betas.min_by(|&a, &b| error(a).total_cmp(&error(b))).unwrap();
    assert_near(best, 1.56, 0.015);
    assert_near(error(best), 0.0015, 1e-4);
}

#[test]
fn one_beta_also_moves_half_of_each_edge_beside_it() {
    let refine = |beta: f64| {
        let scheme = Scheme::Ternary(ternary(vec![2.0, 2.0, 2.0, beta, 2.0, 2.0, 2.0]));
        scheme.refine(&uneven(), true, 5).unwrap()
    };
    let (first, last) = changed(&refine(2.0), &refine(0.0));
    assert_near(first as f64 / 243.0, 2.5, 0.02);
    assert_near(last as f64 / 243.0, 4.5, 0.02);
}
