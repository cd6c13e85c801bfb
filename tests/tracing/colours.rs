//! Colour art: its palette, its seams and its transparency.

use tautline::kurbo::{Point, Rect};
use tautline::{ColourCount, TraceMode, TraceWarning, Warning};

use crate::common::*;

/// A disc of three colours that meet along a wave and a slanted line.
fn badge(ground: Paint) -> impl Fn(Point) -> Paint {
    move |point| match point - CENTRE {
        offset if offset.hypot() > 27.0 => ground,
        offset if offset.y < 4.0 * (offset.x / 6.0).sin() - 5.0 => YELLOW,
        offset if offset.x < 0.3 * offset.y => RED,
        _ => BLUE,
    }
}

#[test]
fn colour_art_is_recognised_and_keeps_its_colours() {
    let trace = Trace::of(&png(smooth(badge(WHITE))));
    assert_eq!((trace.colours(), &trace.warnings[..]), (Some(4), &[][..]));
    trace.assert_shows(badge(WHITE), 1.0, 2);
}

#[test]
fn no_seam_opens_between_neighbouring_colours() {
    for picture in [smooth(badge(CLEAR)), hard(badge(CLEAR))] {
        let trace = Trace::of(&png(picture));
        assert_eq!(trace.colours(), Some(3));
        for (point, paint) in trace.paints() {
            let distance = point.distance(CENTRE);
            assert!(distance > 26.0 || paint[3] == 255, "a seam at {point:?}");
            assert!(distance < 28.0 || paint[3] == 0, "ink at {point:?}");
        }
    }
}

#[test]
fn white_artwork_does_not_merge_with_a_transparent_ground() {
    let target = |point: Point| match point.distance(CENTRE) {
        ..6.0 | 26.0.. => CLEAR,
        ..16.0 => RED,
        _ => WHITE,
    };
    Trace::of(&png(smooth(target))).assert_shows(target, 0.75, 2);
}

#[test]
fn compression_noise_invents_no_colours_and_no_specks() {
    let trace = Trace::of(&jpeg(smooth(badge(WHITE)), 40));
    assert_eq!((trace.colours(), trace.contours().len()), (Some(4), 3));
    trace.assert_shows(badge(WHITE), 1.5, 12);
}

#[test]
fn the_ground_can_be_left_out() {
    for (bitmap, levels) in [(png(smooth(badge(WHITE))), 2), (jpeg(smooth(badge(grey(90))), 85), 8)]
    {
        let trace = Trace::with(&bitmap, |options| options.no_background = true);
        assert_eq!((trace.colours(), &trace.warnings[..]), (Some(3), &[][..]));
        trace.assert_shows(badge(CLEAR), 1.0, levels);
    }
}

#[test]
fn a_palette_without_blends_makes_no_lumps() {
    // The only colour between blue and white is the yellow of another shape.
    let logo = |point: Point| if point.y > 58.0 { YELLOW } else { disc(22.0, BLUE, WHITE)(point) };
    let mut picture = smooth(logo);
    for pixel in picture.pixels_mut() {
        let brightness =
            |paint: &Paint| paint[..3].iter().map(|&part| u32::from(part)).sum::<u32>();
        let gap = |paint: &Paint| brightness(paint).abs_diff(brightness(&pixel.0));
        pixel.0 = [BLUE, YELLOW, WHITE].into_iter().min_by_key(gap).unwrap();
    }
    Trace::of(&png(picture)).assert_shows(logo, 0.9, 2);
}

#[test]
fn level_edges_stay_level_where_three_colours_meet() {
    for (ground, shift, parts) in
        [(CLEAR, 6.0, 1), (CLEAR, 11.0, 1), (WHITE, 9.0, 1), (WHITE, 7.5, 4)]
    {
        let blocks = |point: Point| match point {
            _ if Rect::new(16.0 + shift, 8.0, 40.0 + shift, 24.0).contains(point) => BLUE,
            _ if Rect::new(16.0, 24.0, 40.0, 40.0).contains(point) => RED,
            _ => ground,
        };
        let trace = Trace::of(&png(sampled([64, 48], parts, blocks)));
        trace.assert_shows(blocks, if parts == 1 { 0.0 } else { 0.3 }, 0);
    }
}

#[test]
fn the_mode_can_be_overridden() {
    let with = |bitmap: &[u8], mode| Trace::with(bitmap, |options| options.mode = Some(mode));
    let at_most = |count| TraceMode::Colour(ColourCount::new(count).unwrap());
    let badge = png(smooth(badge(WHITE)));
    assert_eq!(with(&badge, TraceMode::TwoTone).colours(), None);
    assert_eq!([2, 3, 64].map(|most| with(&badge, at_most(most)).colours()), [2, 3, 4].map(Some));
    assert_eq!(with(&png(smooth(disc(15.0, BLACK, WHITE))), at_most(16)).colours(), Some(2));
}

#[test]
fn losing_partial_transparency_gives_a_warning() {
    let trace = Trace::of(&png(smooth(badge([0, 160, 0, 100]))));
    assert_eq!(trace.warnings, [Warning::Trace(TraceWarning::Translucent)]);
    // The edge stays where it was, and the report counts all that is lost around it.
    trace.assert_shows(badge(CLEAR), 1.0, 2);
    let outside = 1.0 - std::f64::consts::PI * 27.0 * 27.0 / f64::from(SIDE * SIDE);
    assert!((trace.report.wrong_share - outside).abs() < 0.05, "{:?}", trace.report);
}

#[test]
fn an_outline_two_pixels_wide_keeps_its_own_colour() {
    // Its colour is close to a blend of the other two.
    let face = |point: Point| match point.distance(CENTRE) {
        ..8.0 => [100, 60, 0, 255],
        ..26.0 => YELLOW,
        ..28.0 => [200, 130, 10, 255],
        _ => CLEAR,
    };
    let trace = Trace::of(&png(smooth(face)));
    assert_eq!(trace.colours(), Some(3));
    trace.assert_shows(face, 0.6, 2);
}

#[test]
fn a_textured_picture_gets_a_full_palette() {
    let ramps = |point: Point| [(4.0 * point.x) as u8, (4.0 * point.y) as u8, 128, 255];
    let trace = Trace::of(&jpeg(grainy(hard(ramps), 12), 90));
    assert!(trace.colours() >= Some(12), "{:?}", trace.colours());
    trace.assert_shows(ramps, 0.0, 90);
}
