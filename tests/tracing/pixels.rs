//! Pixel art and codes, in which every pixel must come back as it was.

use image::RgbaImage;
use image::imageops::{FilterType, resize};
use tautline::TraceMode;
use tautline::kurbo::Point;

use crate::common::*;

/// The same jumble of `paints` on every run.
fn jumble(side: u32, paints: &[Paint]) -> RgbaImage {
    let mut random = random();
    RgbaImage::from_fn(side, side, |_, _| paints[random(paints.len() as u32) as usize].into())
}

/// Each of the samples that a pixel is drawn with has that pixel's colour, so no seam shows.
#[track_caller]
fn assert_is_exact(trace: &Trace, picture: &RgbaImage) {
    assert_eq!((trace.mode, trace.report.wrong_share), (TraceMode::Pixels, 0.0));
    trace.assert_shows(|point| picture.get_pixel(point.x as u32, point.y as u32).0, 0.0, 1);
}

#[test]
fn every_pixel_is_traced_in_its_own_colour() {
    let half_clear = [0, 0, 255, 128];
    for paints in [&[RED, BLUE, YELLOW, [222, 40, 30, 255]][..], &[CLEAR, BLACK, RED, half_clear]] {
        let sprite = jumble(12, paints);
        let as_pixels = Some(TraceMode::Pixels);
        let trace = Trace::with(&png(sprite.clone()), |options| options.mode = as_pixels);
        assert_is_exact(&trace, &sprite);
    }
}

#[test]
fn enlarged_pixel_art_is_recognised_at_any_factor() {
    for side in [24, 50, 96] {
        let sprite = jumble(12, &[CLEAR, BLACK, RED, YELLOW]);
        let enlarged = resize(&sprite, side, side, FilterType::Nearest);
        assert_is_exact(&Trace::of(&png(enlarged.clone())), &enlarged);
    }
}

#[test]
fn a_code_of_one_pixel_a_module_is_recognised() {
    let mut code = RgbaImage::from_pixel(33, 33, WHITE.into());
    image::imageops::replace(&mut code, &jumble(25, &[BLACK, WHITE]), 4, 4);
    assert_is_exact(&Trace::of(&png(code.clone())), &code);
    assert_is_exact(&Trace::of(&jpeg(code.clone(), 90)), &code);
}

#[test]
fn a_staircase_is_not_taken_for_pixel_art() {
    assert_eq!(Trace::of(&png(hard(disc(20.0, BLACK, WHITE)))).mode, TraceMode::TwoTone);
}

#[test]
fn the_ground_of_pixel_art_can_be_left_out() {
    let block = |ground| move |point: Point| if point.x + point.y < 9.0 { RED } else { ground };
    let trace = Trace::with(&png(sampled([16; 2], 1, block(BLUE))), |options| {
        (options.mode, options.no_background) = (Some(TraceMode::Pixels), true);
    });
    assert_is_exact(&trace, &sampled([16; 2], 1, block(CLEAR)));
}

#[test]
fn a_picture_of_too_many_colours_is_refused() {
    let mut options = tautline::EncodeOptions::default();
    options.trace.mode = Some(TraceMode::Pixels);
    let ramps = RgbaImage::from_fn(256, 257, |x, y| [x as u8, y as u8, (y >> 8) as u8, 255].into());
    let error = tautline::encode(&png(ramps), &options).unwrap_err().to_string();
    assert!(error.contains("colours, pixel by pixel"), "{error}");
}
