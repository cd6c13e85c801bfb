//! The report on how true a trace is to its pixels.

use tautline::kurbo::Point;
use tautline::{TraceMode, Warning};

use crate::common::*;

/// A black disc, and a red square of 144 pixels about (104, 48).
fn disc_and_square(point: Point) -> Paint {
    let is_square = (point.x - 104.0).abs() < 6.0 && (point.y - 48.0).abs() < 6.0;
    if is_square { RED } else { disc(25.0, BLACK, WHITE)(point) }
}

#[test]
fn the_mean_difference_is_what_another_renderer_finds() {
    let picture = sampled([128, 64], 8, disc_and_square);
    let trace = Trace::with(&png(picture.clone()), |options| {
        options.mode = Some(TraceMode::Colour("2".parse().unwrap()));
    });
    let drawn = sampled([128, 64], 4, |point| trace.paint_at(point));
    let gaps = picture.pixels().zip(drawn.pixels()).map(|(seen, drawn)| {
        (0..4).map(|channel| f64::from(seen[channel].abs_diff(drawn[channel]))).fold(0.0, f64::max)
    });
    let mean = gaps.sum::<f64>() / (128.0 * 64.0);
    assert!(mean > 2.0 && (trace.report.mean_difference / mean - 1.0).abs() < 0.03, "{mean}");
}

#[test]
fn a_part_that_is_lost_is_counted_and_pointed_at() {
    let bitmap = png(sampled([128, 64], 8, disc_and_square));
    let whole = Trace::of(&bitmap);
    assert_eq!((whole.report.wrong_share, &whole.warnings[..]), (0.0, &[][..]));

    let trace = Trace::with(&bitmap, |options| options.speckle = Some(200));
    assert_eq!(trace.report.wrong_share, 144.0 / (128.0 * 64.0));
    assert_eq!(trace.warnings, [Warning::UnlikeBitmap { x: 112, y: 48 }]);
}

#[test]
fn a_ground_that_is_left_out_is_no_fault() {
    let bitmap = png(smooth(disc(20.0, BLACK, YELLOW)));
    let [with, without] = [false, true]
        .map(|is_left_out| Trace::with(&bitmap, |options| options.no_background = is_left_out));
    assert_eq!((with.report, with.report.wrong_share), (without.report, 0.0));
}
