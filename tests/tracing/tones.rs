//! Which tone is the ink, and what is left empty.

use std::num::NonZeroU8;

use tautline::kurbo::Point;
use tautline::{TraceWarning, Warning};

use crate::common::*;

const BLANK: [Warning; 1] = [Warning::Trace(TraceWarning::Blank)];

#[test]
fn transparent_areas_and_holes_stay_empty() {
    for ink in [BLACK, WHITE, RED] {
        let ring =
            |point: Point| if (9.0..22.0).contains(&point.distance(CENTRE)) { ink } else { CLEAR };
        let mut picture = smooth(ring);
        // Editors leave any colour under what is clear.
        picture
            .pixels_mut()
            .filter(|pixel| pixel[3] == 0)
            .for_each(|pixel| pixel.0 = [9, 200, 90, 0]);
        let trace = Trace::of(&png(picture));
        assert_eq!(trace.colours(), None);
        trace.assert_shows(ring, 0.6, 1);
    }
}

#[test]
fn a_light_drawing_on_a_dark_ground_is_the_ink() {
    let paint = disc(15.0, WHITE, [10, 20, 60, 255]);
    let trace = Trace::of(&png(smooth(&paint)));
    assert_eq!(trace.contours().len(), 1);
    trace.assert_shows(paint, 0.6, 1);
}

#[test]
fn invert_takes_the_light_tone_for_the_ink() {
    let paint = disc(15.0, BLACK, WHITE);
    let trace = Trace::with(&png(smooth(&paint)), |options| options.invert = true);
    // The sheet, and the hole in it.
    assert_eq!(trace.contours().len(), 2);
    trace.assert_shows(paint, 0.6, 0);
}

#[test]
fn any_ground_can_be_left_out() {
    for (ink, ground) in [(BLUE, YELLOW), (WHITE, BLACK)] {
        let bitmap = png(smooth(disc(15.0, ink, ground)));
        let trace = Trace::with(&bitmap, |options| options.no_background = true);
        trace.assert_shows(disc(15.0, ink, CLEAR), 0.6, 1);
    }
}

#[test]
fn low_contrast_is_traced() {
    let paint = disc(15.0, grey(188), grey(200));
    Trace::of(&png(smooth(&paint))).assert_shows(paint, 0.6, 1);
}

#[test]
fn the_threshold_says_where_a_slope_is_cut() {
    let cone = png(smooth(|point| grey((8.0 * point.distance(CENTRE)) as u8)));
    for level in [64, 128, 200] {
        let trace = Trace::with(&cone, |options| options.threshold = NonZeroU8::new(level));
        let points = trace.contours().concat();
        let total: f64 = points.iter().map(|point| point.distance(CENTRE)).sum();
        let radius = total / points.len() as f64;
        assert_eq!(trace.contours().len(), 1);
        assert!((radius - f64::from(level) / 8.0).abs() < 0.3, "{level}: {radius}");
    }
}

#[test]
fn an_empty_result_gives_a_warning() {
    let paper = || hard(|_| grey(230));
    for picture in [hard(|_| WHITE), hard(|_| BLACK), hard(|_| CLEAR), paper(), grainy(paper(), 6)]
    {
        let trace = Trace::of(&png(picture));
        assert_eq!((trace.contours().len(), &trace.warnings[..]), (0, &BLANK[..]));
    }
    let faint = png(smooth(disc(15.0, grey(188), WHITE)));
    assert_eq!(Trace::of(&faint).warnings, []);
    assert_eq!(
        Trace::with(&faint, |options| options.threshold = NonZeroU8::new(100)).warnings,
        BLANK
    );
}

#[test]
fn shade_on_the_paper_is_not_a_tone_but_a_pale_patch_is() {
    let with_ink = |paper: fn(Point) -> u8| {
        Trace::of(&png(smooth(|point| disc(12.0, grey(30), grey(paper(point)))(point))))
    };
    let shaded = with_ink(|point| (200.0 + 0.7 * point.x) as u8);
    assert_eq!((shaded.colours(), shaded.contours().len()), (None, 1));
    assert_eq!(with_ink(|point| if point.x < 14.0 { 200 } else { 245 }).colours(), Some(3));
}
