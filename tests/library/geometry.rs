//! Shapes that are known to break curve fitters. Each [`Trip`] checks the bound both ways.

use std::fmt::Write;

use tautline::kurbo::{BezPath, Circle, PathSeg, Point, Shape};
use tautline::{Fit, Tolerance};

use crate::common::*;

#[test]
fn repeated_points_and_empty_segments_add_no_corner() {
    let plain = Trip::both("M20 100C20 20 180 20 180 100L100 180Z");
    let stuttering = Trip::both(
        "M20 100L20 100C20 100 20 100 20 100C20 20 180 20 180 100h0Q180 100 180 100L100 180v0L20 100Z",
    );
    for (plain, stuttering) in plain.iter().zip(&stuttering) {
        let [plain, stuttering] = [plain, stuttering].map(|trip| {
            let corners = joins(&trip.path).into_iter().filter(|(_, turn)| turn.abs() > 0.25);
            corners.map(|(place, _)| place).collect::<Vec<_>>()
        });
        assert_eq!((plain.len(), plain), (3, stuttering));
    }
}

#[test]
fn a_handle_on_its_end_point_takes_the_next_direction() {
    // Both curves are level where they meet at (100, 40), by their far handles.
    for trip in Trip::both("M20 160C40 40 100 40 100 40C100 40 160 40 180 160Z") {
        let corners = joins(&trip.exported).into_iter().filter(|(_, turn)| turn.abs() > 2.0);
        assert_eq!(corners.map(|(place, _)| place.y.round()).collect::<Vec<_>>(), [160.0; 2]);
    }
    Trip::both("M20 20C20 20 180 90 180 90C180 90 180 90 30 170Q30 170 20 20");
}

#[test]
fn a_cusp_keeps_its_tip() {
    for trip in Trip::both("M20 180C180 20 20 20 180 180") {
        assert!((trip.exported.bounding_box().y0 - 60.0).abs() <= 1.25 * T);
        assert!(trip.stored[0].turns().iter().any(|turn| turn.abs() > 150.0));
    }
}

#[test]
fn a_loop_is_gone_round() {
    for data in ["M20 180C260 10 -60 10 180 180", "M100 180C260 10 -60 10 100 180"] {
        for trip in Trip::both(data) {
            assert!((trip.stored[0].length() / trip.source[0].length() - 1.0).abs() < 0.01);
        }
    }
}

#[test]
fn a_straight_cubic_that_doubles_back_keeps_its_full_reach() {
    for data in
        ["M50 100C300 100 -100 100 150 100", "M20 20C220 220 220 220 60 60", "M20 50Q300 50 20 50"]
    {
        for trip in Trip::both(data) {
            assert!((trip.stored[0].length() - trip.source[0].length()).abs() <= 6.0 * T, "{data}");
        }
    }
}

#[test]
fn a_sliver_keeps_its_ink() {
    for data in [
        "M10 100C70 100.1 130 100.1 190 100C130 99.95 70 99.95 10 100Z",
        "M10 20L190 170L190 170.15Z",
        "M10 100.02L190 100.4V100.45L10 100.07Z",
        "M10 150Q100 20 190 150Q100 20.3 10 150Z",
    ] {
        for trip in Trip::both(data) {
            let share = trip.stored[0].area() / trip.source[0].area();
            assert!((0.4..2.5).contains(&share), "{data} keeps {share} of its ink");
        }
    }
    let hairline = picture(r#"<path d="M10 100.02H190V100.07H10Z"/>"#);
    assert_eq!(document(&hairline).to_svg().unwrap(), hairline);
}

#[test]
fn stems_beside_curves_stay_straight_and_extremes_level() {
    let letter = "M30.13 10.07H90.3C140 10.07 170.4 50 170.4 100S140 190.2 90.3 190.2H30.13Z";
    for trip in Trip::both(letter) {
        let lines = trip.exported.segments().filter_map(|segment| match segment {
            PathSeg::Line(line) => Some(line.p1 - line.p0),
            _ => None,
        });
        let long: Vec<_> = lines.filter(|chord| chord.hypot() > 50.0).collect();
        assert_eq!(long.len(), 3);
        assert!(long.iter().all(|chord| chord.x.abs().min(chord.y.abs()) < 1e-9), "{long:?}");
        let turns = joins(&trip.exported).into_iter().map(|(_, turn)| turn.round());
        assert_eq!(turns.filter(|&turn| turn != 0.0).collect::<Vec<_>>(), [90.0; 2]);
    }
}

#[test]
fn the_seam_of_a_smooth_contour_has_no_kink() {
    let turned = tautline::kurbo::Affine::rotate_about(0.4, (100.0, 100.0));
    let circle = (turned * Circle::new((100.0, 100.0), 77.7).to_path(1e-3)).to_svg();
    for fit in FITS {
        for pen in ["", r#"stroke="red" stroke-width="20""#] {
            let trip = Trip::with(&circle, pen, fit, T);
            assert!(joins(&trip.exported).iter().all(|(_, turn)| turn.abs() < 0.5));
        }
    }
}

#[test]
fn a_short_curve_between_long_ones_does_not_shoot_away() {
    Trip::both("M5 190C5 60 40 20 100 20c.2 0 .4 .1 .5 .3C150 120 180 190 195 10");
    Trip::both("M5 100c.1-.1 .2-.1 .3 0S190 290 195 100c0-.2-.1-.3-.3-.3S60 0 5 100Z");
}

#[test]
fn a_thick_stroke_grows_no_spike() {
    for data in [
        "M30 150C30 80 60 50 100 50C100.05 50 170 50 170 150",
        "M30 100C50 60 80 60 100 100l.05 .1C120 140 150 140 170 100",
        "M30 40H100c.3 0 .5 .2 .5 .5V160",
        "M30 160L100 40L112 160Q140 100 170 160",
    ] {
        for fit in FITS {
            let pen = r#"fill="none" stroke="black" stroke-width="24" stroke-miterlimit="10""#;
            let restored = Trip::with(data, pen, fit, T).document.to_svg().unwrap();
            let source = picture(&format!(r#"<path d="{data}" {pen}/>"#));
            assert_looks_alike(&draw(source.as_bytes()), &draw(restored.as_bytes()), &restored);
        }
    }
}

#[test]
fn a_long_run_of_relative_steps_does_not_drift() {
    let mut data = "M3.03 100.01".to_owned();
    for index in 0..1500 {
        let rise = if index % 2 == 0 { 3.3371 } else { -3.3297 };
        write!(data, "l.1283 {rise}").unwrap();
    }
    Trip::with(&data, "", Fit::Compact, T);
    Trip::both(&format!("M1 100{}", "c.31-2.07 .93 2.11 1.27 .013".repeat(150)));
}

#[test]
fn a_tolerance_must_be_a_number_above_zero() {
    for text in ["0", "-0", "0%", "-1", "-1%", "NaN", "inf", "1e999", "", "%", "0,5", "1px"] {
        assert!(text.parse::<Tolerance>().is_err(), "{text:?}");
    }
}

#[test]
fn a_tolerance_is_a_plain_distance_in_the_stated_unit() {
    let wide = r#"<svg xmlns="http://www.w3.org/2000/svg" width="800" height="100" viewBox="0 0 8 1">
        <path d="M0 1C1 0 5 0 8 1Z"/></svg>"#;
    for (source, given, expected) in [
        (SMALL_PICTURE.as_bytes(), None, 0.2),
        (wide.as_bytes(), None, 0.25),
        (wide.as_bytes(), Some("3"), 3.0),
        (wide.as_bytes(), Some("0.5%"), 4.0),
        (SMALL_FONT, None, 2.048),
        (SMALL_FONT, Some("3"), 3.0),
        (SMALL_FONT, Some("0.5%"), 10.24),
    ] {
        let mut options = tautline::EncodeOptions::default();
        options.tolerance = given.map(|text| text.parse().unwrap());
        let found = tautline::verify(source, &round_trip(source, &options)).unwrap().tolerance;
        assert!((found - expected).abs() < 1e-9, "{given:?} gives {found}");
    }
}

#[test]
fn an_absurd_tolerance_is_honoured_or_refused() {
    for tolerance in [5e-324, 1e-30, 1e-9, 1e4, 1e30, f64::MAX] {
        let options = options(Fit::Compact, tolerance);
        round_trip(picture(r#"<path d="M1 1C9 0 9 9 1 9Z"/>"#), &options).to_svg().unwrap();
        match tautline::encode(font_test_data::STARTING_OFF_CURVE, &options) {
            Ok(_) => drop(round_trip(font_test_data::STARTING_OFF_CURVE, &options)),
            Err(error) => assert!(error.to_string().contains("tolerance"), "{error}"),
        }
    }
}

#[test]
fn hard_places_do_not_spoil_a_long_smooth_path() {
    const SEGMENTS: u32 = 400;
    // The handles of a quadratic spline that climbs steadily.
    let handle = |index: u32| {
        let along = 8.0 * f64::from(index);
        let aside = 3.9 * (f64::from(index * index) * 0.7).sin();
        Point::new(along + aside, along - aside)
    };
    let mut path = BezPath::new();
    path.move_to(handle(0).midpoint(handle(1)));
    (1..=SEGMENTS).for_each(|i| path.quad_to(handle(i), handle(i).midpoint(handle(i + 1))));
    let trip = Trip::with(&path.to_svg(), "", Fit::Compact, 0.25);
    assert!(joins(&trip.path)[1..].iter().all(|(_, turn)| turn.abs() < 0.01));
    let points = trip.document.outlines().next().unwrap().point_count();
    assert!(points < SEGMENTS as usize, "{points}");
}
