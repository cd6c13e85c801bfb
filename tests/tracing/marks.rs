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
fn a_narrow_part_keeps_its_colour_though_that_lies_between_its_neighbours() {
    let beside_a_block = |width: f64, own: Paint| {
        move |point: Point| match point.x {
            _ if !(12.0..52.0).contains(&point.y) => WHITE,
            10.0..40.0 => RED,
            x if (40.0..40.0 + width).contains(&x) => own,
            _ => WHITE,
        }
    };
    let orange = [239, 108, 0, 255];
    let trace = Trace::of(&png(hard(beside_a_block(2.0, orange))));
    assert_eq!(trace.paint_at((41.0, 30.0)), orange);
    let skin = [243, 200, 180, 255];
    let paint = Trace::of(&jpeg(hard(beside_a_block(5.0, skin)), 88)).paint_at((42.5, 30.0));
    assert!(is_near(paint, skin, 16), "{paint:?}");
}

#[test]
fn letters_in_the_colour_of_a_shape_add_no_colour() {
    let with_bar = |point: Point| if point.y > 60.0 { RED } else { logo(GREEN, WHITE)(point) };
    let trace = Trace::of(&png(sampled(SIZE, 4, with_bar)));
    assert_eq!(trace.colours(), Some(3));
    assert_is_lettered(&trace, GREEN, 0);
}
