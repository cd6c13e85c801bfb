//! Invalid parameters and polygons are refused with a message that names the cause.

use std::fmt::Debug;

use kurbo::{Point, Vec2};
use tautline::scheme::*;

use crate::common::{named, points, regular, tension, uneven};

fn message<T: Debug>(result: Result<T, SchemeError>) -> String {
    result.unwrap_err().to_string()
}

#[test]
fn an_unknown_scheme_lists_the_valid_ones() {
    let message = message("spline".parse::<Scheme>());
    assert!(message.starts_with("unknown scheme \"spline\""));
    assert!(Scheme::all().iter().all(|scheme| message.contains(scheme.name())));
}

#[test]
fn each_parameter_takes_its_range_and_nothing_else() {
    type Setter = fn(f64) -> Option<SchemeError>;
    const INF: f64 = f64::INFINITY;
    let rows: [(&str, Setter, &[f64], &[f64]); 14] = [
        ("v", |x| Tension::default().with_v(vec![1.0, x]).err(), &[-0.999, INF], &[-1.0]),
        ("beta", |x| Ternary::default().with_beta(x).err(), &[-2.0, -1.001, -0.999], &[-2.1, -1.0]),
        ("w", |x| Interproximate::default().with_w(x).err(), &[-5.0, 5.0], &[INF]),
        ("delta", |x| Interproximate::default().with_delta(x).err(), &[0.01, 0.99], &[0.0, 1.0]),
        ("w", |x| Convex::default().with_w(x).err(), &[5.0], &[0.0]),
        ("safety", |x| Convex::default().with_safety(x).err(), &[0.5], &[0.0, 1.0]),
        ("threshold", |x| Relaxed::default().with_threshold(x).err(), &[0.0, 0.5], &[-0.1, 0.6]),
        ("rho", |x| Incenter::default().with_rho(x).err(), &[0.99], &[0.0, 1.0]),
        ("rho_later", |x| Incenter::default().with_rho_later(x).err(), &[0.01], &[0.0, 1.0]),
        ("m", |x| Tangents::weighted(x).err(), &[1e-9], &[0.0, INF]),
        ("u", |x| FivePoint::default().with_u(x).err(), &[0.0, 1.0], &[-0.1, 1.1]),
        ("v", |x| FivePoint::default().with_v(x).err(), &[0.0, 1.0], &[-0.1, 1.1]),
        ("omega", |x| FourPoint::default().with_omega(x).err(), &[0.0, 0.125], &[-0.1, 0.13]),
        ("mu", |x| TernaryStationary::default().with_mu(x).err(), &[-9.0, 9.0], &[INF]),
    ];
    for (name, set, good, bad) in rows {
        assert!(good.iter().all(|&value| set(value).is_none()), "{name}");
        for &value in bad.iter().chain(&[f64::NAN]) {
            let message = set(value).expect(name).to_string();
            assert!(
                message.starts_with(&format!("`{name}` is {value:?}, but must be ")),
                "{message}"
            );
        }
    }
}

#[test]
fn a_list_of_the_wrong_length_states_both_lengths() {
    let error = |scheme: Scheme, closed| message(scheme.refine(&uneven(), closed, 0));
    assert_eq!(
        error(Scheme::Tension(tension(vec![1.0; 7])), false),
        "`v` has length 7, but needs length 6: one entry per edge"
    );
    assert_eq!(
        error(Scheme::Convex(Convex::default().with_labels("IA".parse().unwrap())), true),
        "`labels` has length 2, but needs length 7: one entry per point"
    );
    assert_eq!(
        error(
            Scheme::Incenter(Incenter::default().with_tangents(Tangents::given(vec![]).unwrap())),
            true
        ),
        "`tangents` has length 0, but needs length 7: one entry per point"
    );
}

#[test]
fn too_many_points_are_refused() {
    for scheme in Scheme::all() {
        for levels in [23, 64, u32::MAX] {
            assert_eq!(
                message(scheme.refine(&regular(3), true, levels)),
                "the curve would be over the limit of 20000000 points; ask for fewer levels"
            );
        }
    }
}

#[test]
fn split_inflexions_count_towards_the_limit() {
    let tangents = Tangents::given(vec![Vec2::new(1.0, 1.0); 2]).unwrap();
    let scheme = Scheme::Incenter(Incenter::default().with_tangents(tangents));
    let result = scheme.refine(&points(&[(0.0, 0.0), (1.0, 0.0)]), false, 24);
    assert!(matches!(result, Err(SchemeError::Limit(_))));
}

#[test]
fn numbers_that_are_not_finite_are_refused() {
    for scheme in Scheme::all() {
        let input = [Point::ORIGIN, Point::new(f64::NAN, 0.0)];
        let result = scheme.refine(&input, true, 1);
        assert!(matches!(result, Err(SchemeError::NotFinite { index: 1, .. })));
    }
    let wild = Scheme::TernaryStationary(TernaryStationary::default().with_mu(1e200).unwrap());
    assert_eq!(wild.refine(&uneven(), true, 3), Err(SchemeError::Overflow));
    assert!(Tangents::given(vec![Vec2::new(0.0, f64::INFINITY)]).is_err());
}

#[test]
fn given_ends_need_six_points_unless_closed() {
    let scheme = Scheme::Tension(Tension::default().with_ends(Ends::Given));
    assert_eq!(
        message(scheme.refine(&regular(5), false, 1)),
        "`given` ends need at least 6 points, but there are 5"
    );
    assert_eq!(scheme.refine(&regular(5), true, 1), named("tension").refine(&regular(5), true, 1));
}

#[test]
fn directions_and_labels_are_checked() {
    assert_eq!(Directions::new(Vec2::ZERO, Vec2::new(1.0, 0.0)), Err(SchemeError::NoDirection));
    assert_eq!("IAx".parse::<Labels>(), Err(SchemeError::UnknownLabel('x')));
}

#[test]
fn incenter_names_the_edge_that_it_cannot_refine() {
    let input = points(&[(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 0.0)]);
    assert!(matches!(
        named("incenter").refine(&input, true, 1),
        Err(SchemeError::RepeatedPoint { index: 3, .. })
    ));

    let tangents =
        Tangents::given([0.1, 1.5 + 2.5, 1.5 - 2.5].map(Vec2::from_angle).to_vec()).unwrap();
    let scheme = Incenter::default().with_tangents(tangents).with_rho(vec![0.3, 0.9]).unwrap();
    let result = Scheme::Incenter(scheme).refine(&input[..3], false, 1);
    assert!(matches!(result, Err(SchemeError::TurnTooWide { edge: 1, .. })));
}
