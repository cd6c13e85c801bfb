//! The error bound on random paths: the stored curve within T, exported Béziers within 1.25 T.

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;
use tautline::kurbo::{Affine, BezPath, Point, Vec2};

use crate::common::*;
use crate::distance::{assert_near, chains, stored_chains};

/// Steps of every size, from none through a fraction of a tolerance to half the picture.
fn step() -> impl Strategy<Value = Vec2> + Clone {
    let part = prop_oneof![1 => Just(0.0), 6 => -1.0..1.0];
    (part.clone(), part, select(&[0.0, 0.1, 1.0, 5.0, 30.0, 30.0, 100.0, 100.0][..]))
        .prop_map(|(x, y, size)| Vec2::new(x, y) * size)
}

/// Lines, quadratics and cubics, with cusps, loops and repeated points as they fall.
fn subpath() -> impl Strategy<Value = BezPath> {
    let segments = vec((vec(step(), 1..=3), any::<bool>()), 1..7);
    (step(), segments, any::<bool>()).prop_map(|(offset, segments, closed)| {
        let (mut path, mut pen) = (BezPath::new(), Point::new(100.0, 100.0) + offset);
        let mut heading = Vec2::ZERO;
        path.move_to(pen);
        for (mut steps, is_smooth) in segments {
            if is_smooth && heading != Vec2::ZERO {
                steps[0] = heading.normalize() * steps[0].hypot();
            }
            let advance = |&step: &Vec2| {
                (pen, heading) = (pen + step, step);
                pen
            };
            match steps.iter().map(advance).collect::<Vec<_>>()[..] {
                [a, b, to] => path.curve_to(a, b, to),
                [a, to] => path.quad_to(a, to),
                _ => path.line_to(pen),
            }
        }
        if closed {
            path.close_path();
        }
        path
    })
}

fn path() -> impl Strategy<Value = BezPath> {
    vec(subpath(), 1..4).prop_map(|subpaths| subpaths.into_iter().flatten().collect())
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn filled_paths_keep_the_bound(
        path in path(),
        fit in select(&FITS[..]),
        tolerance in select(&[0.03, T, 0.77, 5.0][..]),
    ) {
        Trip::with(&path.to_svg(), "", fit, tolerance);
    }

    #[test]
    fn stroked_paths_keep_the_bound_and_their_starts(path in path(), fit in select(&FITS[..])) {
        let pen = r#"stroke="red" stroke-width="3" stroke-linejoin="round" stroke-linecap="round""#;
        let trip = Trip::with(&path.to_svg(), pen, fit, T);
        for (source, stored) in trip.source.iter().zip(&trip.stored) {
            prop_assert!(source.points[0].distance(stored.points[0]) <= T);
        }
    }

    /// No grid can keep the look of every sharp join, so a path may stay verbatim.
    #[test]
    fn mitered_paths_keep_the_bound(path in path(), fit in select(&FITS[..])) {
        let svg = picture(&format!(r#"<path d="{}" stroke="red" stroke-width="9"/>"#, path.to_svg()));
        let exported = paths_in(&round_trip(&svg, &options(fit, T)).to_svg().unwrap()).remove(0);
        assert_near(&chains(&path, T), &chains(&exported, T), 1.25, T, &svg);
    }

    #[test]
    fn the_bound_holds_in_displayed_pixels_under_any_transform(
        path in path(),
        fit in select(&FITS[..]),
        (angle, exponent, squash) in (0.0..6.3, -4.0..4.0, 0.2..1.0),
    ) {
        let scale = 10f64.powf(exponent);
        let display = Affine::rotate(angle) * Affine::scale_non_uniform(scale, scale * squash);
        let own = Affine::scale(1.0 / scale) * path;
        let matrix = display.as_coeffs().map(|entry| entry.to_string()).join(" ");
        let svg = picture(&format!(r#"<path d="{}" transform="matrix({matrix})"/>"#, own.to_svg()));
        let document = round_trip(&svg, &options(fit, T));
        let exported = paths_in(&document.to_svg().unwrap()).remove(0);
        assert_near(&chains(&(display * &own), T), &chains(&(display * exported), T), 1.25, T, &svg);
        let stored = stored_chains(document.outlines().next().unwrap(), T / scale);
        assert_near(&chains(&own, T / scale), &stored, 1.0, T / scale, &svg);
    }
}
