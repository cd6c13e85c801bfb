//! What holds for every scheme on any polygon.

use kurbo::{Affine, Point};
use proptest::{collection::vec, prelude::*};
use tautline::scheme::Scheme;

use crate::common::*;

const LEVELS: u32 = 3;
const TOLERANCE: f64 = 1e-9;

fn polygon() -> impl Strategy<Value = Vec<Point>> {
    vec((-1.0..1.0, -1.0..1.0).prop_map(Point::from), 2..10)
}

fn all_but(names: &[&str]) -> impl Iterator<Item = Scheme> {
    Scheme::all().into_iter().filter(|scheme| !names.contains(&scheme.name()))
}

fn assert_commutes(scheme: &Scheme, map: Affine, input: &[Point], closed: bool) {
    let mapped = |points: &[Point]| points.iter().map(|&point| map * point).collect::<Vec<_>>();
    let before = scheme.refine(&mapped(input), closed, LEVELS).unwrap();
    let after = mapped(&scheme.refine(input, closed, LEVELS).unwrap());
    assert_same(&before, &after, TOLERANCE, scheme.name());
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn schemes_commute_with_similarities(
        input in polygon(), closed: bool, angle in 0.0..6.3, scale in 0.1..10.0, flip: bool,
    ) {
        let mirror = if flip { Affine::FLIP_Y } else { Affine::IDENTITY };
        let map = mirror.then_rotate(angle).then_scale(scale).then_translate((3.0, -2.0).into());
        for scheme in Scheme::all() {
            assert_commutes(&scheme, map, &input, closed);
        }
    }

    #[test]
    fn all_but_incenter_commute_with_affine_maps(
        input in polygon(), closed: bool, shear in -2.0..2.0, stretch in 0.2..5.0, angle in 0.0..6.3,
    ) {
        let map = Affine::new([stretch, 0.0, shear, 1.0, 0.5, 4.0]).pre_rotate(angle);
        for scheme in all_but(&["incenter"]) {
            assert_commutes(&scheme, map, &input, closed);
        }
    }

    #[test]
    fn all_but_five_point_commute_with_reversal(input in polygon(), closed: bool) {
        let backwards: Vec<Point> = input.iter().rev().copied().collect();
        for scheme in all_but(&["five-point"]) {
            let curve = scheme.refine(&input, closed, LEVELS).unwrap();
            let mut other = scheme.refine(&backwards, closed, LEVELS).unwrap();
            other.reverse();
            // A closed curve may start anywhere.
            let matches = |shift: usize| {
                let shifted = other.iter().cycle().skip(shift);
                curve.iter().zip(shifted).all(|(a, b)| a.distance(*b) < TOLERANCE)
            };
            prop_assert_eq!(curve.len(), other.len());
            prop_assert!((0..if closed { curve.len() } else { 1 }).any(matches), "{}", scheme);
        }
    }

    #[test]
    fn kept_points_stay_exactly_in_place(input in polygon(), closed: bool) {
        for name in ["tension", "ternary", "interproximate", "convex", "four-point", "ternary-stationary"] {
            let scheme = named(name);
            let curve = scheme.refine(&input, closed, LEVELS).unwrap();
            let (parts, open) = (scheme.arity().pow(LEVELS), usize::from(!closed));
            prop_assert_eq!(curve.len(), (input.len() - open) * parts + open);
            prop_assert!(curve.iter().step_by(parts).eq(&input), "{}", name);
        }
        let curve = named("incenter").refine(&input, closed, LEVELS).unwrap();
        prop_assert!(input.iter().all(|point| curve.contains(point)));
    }

    #[test]
    fn open_curves_keep_their_ends(input in polygon(), levels in 0..4_u32) {
        for scheme in Scheme::all() {
            let curve = scheme.refine(&input, false, levels).unwrap();
            prop_assert_eq!((curve.first(), curve.last()), (input.first(), input.last()));
        }
    }

    #[test]
    fn collinear_points_stay_on_their_line(xs in vec(-1.0..1.0_f64, 2..8), closed: bool) {
        let line = |x: f64| 0.75 * x + 0.1;
        let input: Vec<Point> = xs.into_iter().map(|x| Point::new(x, line(x))).collect();
        for scheme in Scheme::all() {
            let curve = scheme.refine(&input, closed, LEVELS).unwrap();
            prop_assert!(graph_error(&curve, line) < EXACT, "{}", scheme);
        }
    }

    #[test]
    fn repeated_points_stay_near_the_polygon(grid in vec((0..2_u8, 0..2_u8), 2..9), closed: bool) {
        let input: Vec<Point> = grid.into_iter().map(|(x, y)| Point::new(x.into(), y.into())).collect();
        for scheme in all_but(&["incenter"]) {
            let curve = scheme.refine(&input, closed, LEVELS).unwrap();
            prop_assert!(curve.iter().all(|p| p.distance(Point::new(0.5, 0.5)) < 2.0), "{}", scheme);
        }
    }
}

#[test]
fn fewer_than_two_points_come_back_unchanged() {
    for scheme in Scheme::all() {
        for input in [vec![], points(&[(1.0, 2.0)])] {
            assert_eq!(scheme.refine(&input, true, u32::MAX).unwrap(), input);
        }
    }
}

#[test]
fn names_parse_back() {
    assert_eq!(Scheme::all().len(), 13);
    for scheme in Scheme::all() {
        assert_eq!(named(&scheme.to_string()), scheme);
    }
}
