//! Formats, depths and orientation; files that are cut off, too large or tiny.

use image::codecs::{gif::GifEncoder, jpeg::JpegEncoder};
use image::{DynamicImage, Frame, ImageEncoder, ImageFormat, RgbaImage};
use tautline::kurbo::Point;
use tautline::{ColourCount, Error, TraceError, TraceMode, TraceWarning, Warning};

use crate::common::*;

/// A black disc on white, in each format and several depths.
fn discs() -> Vec<(String, Vec<u8>)> {
    let picture = DynamicImage::from(smooth(disc(20.0, BLACK, WHITE)));
    let variants: [(ImageFormat, DynamicImage); 13] = [
        (ImageFormat::Png, picture.to_luma8().into()),
        (ImageFormat::Png, picture.to_luma_alpha8().into()),
        (ImageFormat::Png, picture.to_luma16().into()),
        (ImageFormat::Png, picture.to_rgba16().into()),
        (ImageFormat::Jpeg, picture.to_luma8().into()),
        (ImageFormat::Jpeg, picture.to_rgb8().into()),
        (ImageFormat::Gif, picture.to_rgba8().into()),
        (ImageFormat::Bmp, picture.to_luma8().into()),
        (ImageFormat::Bmp, picture.to_rgb8().into()),
        (ImageFormat::Tiff, picture.to_rgb16().into()),
        (ImageFormat::WebP, picture.to_rgba8().into()),
        (ImageFormat::Pnm, picture.to_luma8().into()),
        (ImageFormat::Pnm, picture.to_rgb8().into()),
    ];
    let write = |(format, picture): (ImageFormat, DynamicImage)| {
        (format!("{format:?} {:?}", picture.color()), file(picture, format))
    };
    variants.map(write).into()
}

fn failure(bitmap: &[u8]) -> TraceError {
    match tautline::encode(bitmap, &Default::default()) {
        Err(Error::Trace(error)) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn every_format_and_depth_gives_the_same_shape() {
    for (name, bitmap) in discs() {
        let trace = Trace::of(&bitmap);
        assert_eq!((trace.size, trace.colours()), ([SIDE; 2], None), "{name}");
        trace.assert_shows(disc(20.0, BLACK, CLEAR), 0.6, 0);
    }
}

/// An uncompressed TIFF of one strip, whose palette has white, red and blue first.
fn palette_tiff(picture: &RgbaImage, bits: usize) -> Vec<u8> {
    let paints = [WHITE, RED, BLUE];
    let place = |pixel: &[u8]| paints.iter().position(|paint| paint == pixel).unwrap() as u16;
    let pack = |pixels: &[u8]| pixels.chunks(4).fold(0, |byte, at| byte << bits | place(at)) as u8;
    let strip = Vec::from_iter(picture.as_raw().chunks(4 * 8 / bits).map(pack));
    let levels = |channel| (0..1 << bits).flat_map(move |at: usize| [paints[at % 3][channel]; 2]);
    let map = Vec::from_iter((0..3).flat_map(levels));
    let (side, end) = (SIDE as usize, 8 + strip.len() + map.len());
    // Tag, count and value: width, height, depth, interpretation, offset, length and palette.
    let entries = [
        (256u16, 1, side),
        (257, 1, side),
        (258, 1, bits),
        (262, 1, 3),
        (273, 1, 8),
        (279, 1, strip.len()),
        (320, 3 << bits, 8 + strip.len()),
    ];
    let long = |number: usize| (number as u32).to_le_bytes();
    let entry = |(tag, count, value): (u16, usize, usize)| {
        [&tag.to_le_bytes()[..], &[3, 0], &long(count), &long(value)].concat()
    };
    [&b"II*\0"[..], &long(end), &strip, &map, &[7, 0], &entries.map(entry).concat(), &[0; 4]]
        .concat()
}

#[test]
fn a_tiff_with_a_palette_is_read_as_its_colours() {
    let picture = hard(|point| disc(9.0, RED, disc(20.0, BLUE, WHITE)(point))(point));
    let wanted = Trace::of(&png(picture.clone())).svg;
    for bits in [2, 4, 8] {
        assert_eq!(Trace::of(&palette_tiff(&picture, bits)).svg, wanted, "{bits} bits");
    }
}

#[test]
fn a_photograph_is_turned_as_its_exif_data_says() {
    let corner = |point: Point| if point.x < 16.0 && point.y < 8.0 { BLACK } else { WHITE };
    let picture = DynamicImage::from(sampled([48, 32], 1, corner)).to_luma8();
    for (orientation, size, inked) in [
        (1, [48, 32], (12.0, 4.0)),
        (2, [48, 32], (36.0, 4.0)),
        (3, [48, 32], (36.0, 28.0)),
        (6, [32, 48], (28.0, 12.0)),
        (8, [32, 48], (4.0, 36.0)),
    ] {
        // A TIFF header, and a directory whose one entry is the 16-bit tag 0x0112.
        let entry = [0x01, 0x12, 0, 3, 0, 0, 0, 1, 0, orientation, 0, 0];
        let exif = [&b"MM\0*\0\0\0\x08\0\x01"[..], &entry, &[0; 4]].concat();
        let mut bitmap = Vec::new();
        let mut encoder = JpegEncoder::new(&mut bitmap);
        encoder.set_exif_metadata(exif).unwrap();
        picture.write_with_encoder(encoder).unwrap();
        let trace = Trace::of(&bitmap);
        assert_eq!((trace.size, trace.paint_at(inked)), (size, BLACK), "{orientation}");
    }
}

#[test]
fn an_animation_gives_its_first_frame_and_a_warning() {
    let mut bitmap = Vec::new();
    let frames = [10.0, 25.0].map(|radius| Frame::new(smooth(disc(radius, BLACK, WHITE))));
    GifEncoder::new(&mut bitmap).encode_frames(frames).unwrap();
    let trace = Trace::of(&bitmap);
    assert_eq!(trace.warnings, [Warning::Trace(TraceWarning::FirstFrame)]);
    trace.assert_shows(disc(10.0, BLACK, CLEAR), 0.6, 0);
}

#[test]
fn a_file_that_is_cut_off_is_said_to_be() {
    for (name, bitmap) in discs() {
        for tenths in [3, 6, 9] {
            let error = failure(&bitmap[..bitmap.len() * tenths / 10]);
            assert_eq!(error, TraceError::CutOff, "{name} at {tenths} tenths");
        }
    }
}

#[test]
fn a_header_is_enough_to_refuse_a_vast_picture() {
    let error = failure(b"P5 20000 20000 255\n");
    assert_eq!(error.to_string(), "over the limit of 150000000 pixels");
    assert_eq!(failure(b"P5 12000 12000 255\n"), TraceError::CutOff);
}

#[test]
fn every_pattern_of_a_few_pixels_is_traced_at_its_size() {
    for size @ [width, height] in [[1, 1], [1, 4], [4, 1], [2, 2], [3, 2]] {
        for bits in 0..1u32 << (width * height) {
            let is_set = |point: Point| bits >> (point.y as u32 * width + point.x as u32) & 1 == 1;
            let bitmap = png(sampled(size, 1, |point| if is_set(point) { RED } else { CLEAR }));
            let trace = Trace::of(&bitmap);
            assert_eq!((trace.size, trace.area() > 0.0), (size, bits > 0), "{bits:b}");
            let in_colour = Some(TraceMode::Colour(ColourCount::default()));
            assert_eq!(Trace::with(&bitmap, |options| options.mode = in_colour).size, size);
        }
    }
}
