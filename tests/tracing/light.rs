//! Photographs of paper, under uneven light.

use image::RgbaImage;
use tautline::TraceMode;
use tautline::kurbo::{Point, Size};

use crate::common::*;

const PAPER: Paint = [235, 228, 215, 255];
const SIZE: [u32; 2] = [240, 120];

/// Ten rings in two rows.
fn rings() -> impl Iterator<Item = Point> {
    (0..10).map(|at| Point::new(24.3 + 48.0 * f64::from(at % 5), 32.6 + 55.0 * f64::from(at / 5)))
}

fn page(ink: impl Fn(Point) -> Paint, paper: Paint) -> impl Fn(Point) -> Paint {
    move |point| {
        let is_ink = rings().any(|centre| (point.distance(centre) - 11.0).abs() < 1.6);
        if is_ink { ink(point) } else { paper }
    }
}

fn photograph(page: impl Fn(Point) -> Paint, light: fn(Point) -> f64) -> RgbaImage {
    grainy(sampled(SIZE, 3, |point| blend(BLACK, page(point), light(point))), 4)
}

fn from_the_left(point: Point) -> f64 {
    1.0 - point.x / 400.0
}

fn with_a_shadow(point: Point) -> f64 {
    1.0 - 0.45 / (1.0 + ((140.0 - point.x - 0.2 * point.y) / 8.0).exp())
}

fn dim_in_the_corners(point: Point) -> f64 {
    1.0 - (point.x / 240.0 - 0.5).powi(2) - (point.y / 120.0 - 0.5).powi(2)
}

#[test]
fn a_page_may_lie_on_a_desk() {
    const DESK: Paint = [107, 68, 35, 255];
    let on_desk = |point: Point| match point - (30.0, 25.0) {
        at if Size::new(240.0, 120.0).to_rect().contains(at) => page(|_| grey(40), PAPER)(at),
        _ => DESK,
    };
    let lit = |point: Point| blend(BLACK, on_desk(point), 1.0 - point.x / 800.0);
    let trace = Trace::of(&jpeg(grainy(sampled([300, 170], 3, lit), 4), 88));
    assert_eq!((trace.report.is_light_evened, trace.colours()), (true, Some(3)));
    trace.assert_shows(on_desk, 1.0, 28);
}

#[test]
fn shade_is_neither_a_colour_nor_ink() {
    for light in [from_the_left, with_a_shadow, dim_in_the_corners] {
        let bitmap = jpeg(photograph(page(|_| grey(40), PAPER), light), 88);
        for mode in [None, Some(TraceMode::TwoTone)] {
            let trace = Trace::with(&bitmap, |options| {
                (options.mode, options.no_background) = (mode, true);
            });
            assert_eq!((trace.colours(), trace.contours().len()), (None, 20));
            assert!(trace.report.is_light_evened && trace.warnings.is_empty());
            trace.assert_shows(page(|_| grey(40), CLEAR), 0.75, 20);
        }
    }
}

#[test]
fn two_pens_keep_their_colours() {
    let pens = |point: Point| if point.y < 60.0 { RED } else { BLUE };
    let trace = Trace::of(&jpeg(photograph(page(pens, PAPER), from_the_left), 90));
    assert_eq!(trace.colours(), Some(3));
    trace.assert_shows(page(pens, PAPER), 1.0, 36);
}

#[test]
fn a_drawn_gradient_behind_a_logo_is_not_taken_for_shade() {
    let poster = |point: Point| page(|_| WHITE, blend(BLUE, RED, point.x / 240.0))(point);
    let trace = Trace::of(&jpeg(sampled(SIZE, 3, poster), 90));
    assert_eq!((trace.report.is_light_evened, trace.report.gradients), (false, 1));
}
