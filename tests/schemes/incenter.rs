//! The incenter scheme against its paper's tables, and on circles.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_PI_4, PI};

use kurbo::{Point, Vec2};
use tautline::scheme::{Incenter, Inflexion, Scheme, Tangents};

use crate::common::*;

/// Half a unit in the last digit of the paper's tables.
const PRINTED: f64 = 5e-5;

/// Refines the unit edge whose tangents make the angles `a` and `b` with it.
fn unit_edge(scheme: Incenter, a: f64, b: f64, levels: u32) -> Vec<Point> {
    let tangents = Tangents::given(vec![Vec2::from_angle(a), Vec2::from_angle(-b)]).unwrap();
    let scheme = Scheme::Incenter(scheme.with_tangents(tangents));
    scheme.refine(&points(&[(0.0, 0.0), (1.0, 0.0)]), false, levels).unwrap()
}

/// The radius, and the ratio of the two chords, at the first point to be inserted.
fn radius_and_ratio(a: f64, b: f64, levels: u32) -> (f64, f64) {
    let curve = unit_edge(Incenter::default(), a, b, levels);
    let middle = curve.len() / 2;
    let chord = |i: usize| curve[i].distance(curve[middle]);
    (1.0 / curvature(&curve, middle).abs(), chord(middle - 1) / chord(middle + 1))
}

/// The paper's columns start at level 2; the first entry of each row here is level 1.
#[test]
fn table_1_unequal_angles() {
    let radii = [
        0.8507, 0.6748, 0.6439, 0.6371, 0.6357, 0.6354, 0.6354, 0.6354, 0.6354, 0.6355, 0.6355,
        0.6355, 0.6355, 0.6355, 0.6355,
    ];
    let ratios = [
        2.9021, 1.5989, 1.2322, 1.0860, 1.0200, 0.9886, 0.9733, 0.9657, 0.9620, 0.9601, 0.9592,
        0.9587, 0.9585, 0.9583, 0.9583,
    ];
    for (levels, (radius, ratio)) in (1..).zip(radii.into_iter().zip(ratios)) {
        let measured = radius_and_ratio(0.1 * PI, 0.3 * PI, levels);
        assert_near(measured.0, radius, PRINTED);
        assert_near(measured.1, ratio, PRINTED);
    }
}

#[test]
fn table_2_equal_angles() {
    for levels in 1..=15 {
        let (radius, ratio) = radius_and_ratio(FRAC_PI_4, FRAC_PI_4, levels);
        assert_near(radius, FRAC_1_SQRT_2, PRINTED);
        assert_near(ratio, 1.0, PRINTED);
    }
}

#[test]
fn curvature_jumps_at_the_middle_point_of_table_1() {
    let curve = unit_edge(Incenter::default(), 0.1 * PI, 0.3 * PI, 13);
    let middle = curve.len() / 2;
    let radii = [middle - 1, middle + 1].map(|i| 1.0 / curvature(&curve, i).abs());
    assert_near(radii[0].min(radii[1]), 0.6221, PRINTED);
    assert_near(radii[0].max(radii[1]), 0.6488, PRINTED);
}

#[test]
fn any_sampling_of_a_circle_is_reproduced_unless_tangents_are_updated() {
    let input = [0.0, 0.2, 1.5, 1.9, 4.4, 5.0].map(on_circle);
    let exact = Tangents::given(input.iter().map(|p| p.to_vec2().turn_90()).collect()).unwrap();
    for tangents in [exact, Tangents::BESSEL] {
        for closed in [true, false] {
            let error = |update: bool| {
                let scheme =
                    Incenter::default().with_tangents(tangents.clone()).with_update(update);
                circle_error(&Scheme::Incenter(scheme).refine(&input, closed, 6).unwrap())
            };
            assert!(error(false) < EXACT);
            assert!(error(true) > 1e-3);
        }
    }
}

#[test]
fn rho_decides_the_curvature_at_the_points() {
    let at_point = |rho: f64, levels: u32| {
        let scheme = Scheme::Incenter(Incenter::default().with_rho(rho).unwrap());
        curvature(&scheme.refine(&regular(4), true, levels).unwrap(), 0)
    };
    for levels in 4..12 {
        assert!(at_point(0.35, levels + 1) > 1.2 * at_point(0.35, levels));
        assert!(at_point(0.65, levels + 1) < 0.8 * at_point(0.65, levels));
    }
}

#[test]
fn update_shrinks_the_curvature_jump_on_a_rectangle() {
    let rectangle = points(&[(0.0, 0.0), (2.0, 0.0), (2.0, 1.0), (0.0, 1.0)]);
    for (update, low, high) in [(false, 0.533, 1.692), (true, 1.031, 1.040)] {
        let scheme = Incenter::default().with_tangents(Tangents::weighted(3.0).unwrap());
        let curve =
            Scheme::Incenter(scheme.with_update(update)).refine(&rectangle, true, 12).unwrap();
        let [before, after] = [curve.len() - 1, 1].map(|i| curvature(&curve, i));
        assert_near(before.min(after), low, 1e-3);
        assert_near(before.max(after), high, 1e-3);
    }
}

#[test]
fn only_the_mirror_rule_keeps_a_shallow_s_shallow() {
    let degree = 1.0_f64.to_radians();
    for (rule, degrees) in [(Inflexion::Mirror, 1.0), (Inflexion::Perpendicular, 89.0)] {
        let curve = unit_edge(Incenter::default().with_inflexion(rule), degree, -degree, 12);
        let middle = curve.len() / 2;
        let crossing = (curve[middle + 1] - curve[middle - 1]).atan2().to_degrees();
        assert_near(crossing, -degrees, 0.05);
    }
}

#[test]
fn catmull_tangents_run_from_neighbour_to_neighbour() {
    let input = uneven();
    let given = (0..7).map(|i| input[(i + 1) % 7] - input[(i + 6) % 7]).collect();
    let [a, b] = [Tangents::CATMULL, Tangents::given(given).unwrap()].map(|tangents| {
        Scheme::Incenter(Incenter::default().with_tangents(tangents))
            .refine(&input, true, 4)
            .unwrap()
    });
    assert_same(&a, &b, EXACT, "catmull");
}
