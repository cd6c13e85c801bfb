//! Letters, lines and dots that are too thin to show their full colour.

use tautline::kurbo::Point;

use crate::common::*;

const GREEN: Paint = [46, 125, 50, 255];
const SLATE: Paint = [55, 71, 79, 255];
const SIZE: [u32; 2] = [200, 64];

/// A disc, then eight rings like small letters, with a full stop after every second one.
fn logo(ink: Paint, ground: Paint) -> impl Fn(Point) -> Paint {
    move |point| {
        let is_letter = letters().any(|centre| (point.distance(centre) - 4.0).abs() < 0.85);
        let is_stop = stops().any(|centre| point.distance(centre) < 1.3);
        if is_letter || is_stop { ink } else { disc(26.0, GREEN, ground)(point) }
    }
}

fn letters() -> impl Iterator<Item = Point> {
    (0..8).map(|index| Point::new(72.0 + 15.3 * f64::from(index), 32.4))
}

fn stops() -> impl Iterator<Item = Point> {
    letters().step_by(2).map(|letter| letter + (7.6, 5.0))
}

#[track_caller]
fn assert_is_lettered(trace: &Trace, ink: Paint, levels: u8) {
    for point in letters().map(|centre| centre + (4.0, 0.0)).chain(stops()) {
        let paint = trace.paint_at(point);
        assert!(is_near(paint, ink, levels), "{paint:?} at {point:?} should be {ink:?}");
    }
}

#[test]
fn small_letters_keep_their_own_colour() {
    for (ink, ground) in [(SLATE, WHITE), (grey(102), WHITE), (SLATE, CLEAR), (YELLOW, BLACK)] {
        let trace = Trace::of(&png(sampled(SIZE, 4, logo(ink, ground))));
        assert_is_lettered(&trace, ink, 8);
        assert_eq!((trace.paint_at(CENTRE), &trace.warnings[..]), (GREEN, &[][..]));
    }
}

#[test]
fn a_jpeg_keeps_its_letters_colour_and_its_full_stops() {
    for ink in [SLATE, grey(102)] {
        assert_is_lettered(&Trace::of(&jpeg(sampled(SIZE, 4, logo(ink, WHITE)), 85)), ink, 20);
    }
}

#[test]
fn letters_in_the_colour_of_a_shape_add_no_colour() {
    let with_bar = |point: Point| if point.y > 60.0 { RED } else { logo(GREEN, WHITE)(point) };
    let trace = Trace::of(&png(sampled(SIZE, 4, with_bar)));
    assert_eq!(trace.colours(), Some(3));
    assert_is_lettered(&trace, GREEN, 0);
}
