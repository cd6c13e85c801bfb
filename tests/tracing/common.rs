//! Draws bitmaps from formulas, and reads a trace back as curves and as pixels.

use std::io::Cursor;

use image::{DynamicImage, ImageFormat, RgbaImage};
use resvg::tiny_skia::{Pixmap, Transform};
use tautline::kurbo::Point;
use tautline::{Document, EncodeOptions, TraceMode, TraceOptions, TraceReport, Warning};

/// Red, green, blue and alpha, not premultiplied.
pub type Paint = [u8; 4];

pub const CLEAR: Paint = [0; 4];
pub const BLACK: Paint = [0, 0, 0, 255];
pub const WHITE: Paint = [255; 4];
pub const RED: Paint = [220, 40, 30, 255];
pub const BLUE: Paint = [20, 60, 200, 255];
pub const YELLOW: Paint = [250, 200, 40, 255];

/// The width and height of most pictures.
pub const SIDE: u32 = 64;

/// Off the pixel grid, so that no edge is easy.
pub const CENTRE: Point = Point::new(31.3, 32.6);

/// Paints that differ by more levels than this, near to each other, have an edge between them.
const STEEPEST_SHADING: u8 = 8;

/// A trace is drawn this many times larger than its bitmap.
const ZOOM: u32 = 4;

/// A square picture in which each pixel is the mean of `paint` over it.
pub fn smooth(paint: impl Fn(Point) -> Paint) -> RgbaImage {
    sampled([SIDE; 2], 8, paint)
}

/// A square picture in which each pixel has the paint of its centre.
pub fn hard(paint: impl Fn(Point) -> Paint) -> RgbaImage {
    sampled([SIDE; 2], 1, paint)
}

/// Each pixel is the mean of `parts` by `parts` samples.
pub fn sampled([width, height]: [u32; 2], parts: u32, paint: impl Fn(Point) -> Paint) -> RgbaImage {
    RgbaImage::from_fn(width, height, |x, y| {
        let at =
            |pixel: u32, part: u32| f64::from(pixel) + (f64::from(part) + 0.5) / f64::from(parts);
        let (mut sums, mut alpha) = ([0; 3], 0);
        for part in 0..parts * parts {
            let sample = paint(Point::new(at(x, part % parts), at(y, part / parts))).map(u32::from);
            sums = std::array::from_fn(|channel| sums[channel] + sample[channel] * sample[3]);
            alpha += sample[3];
        }
        let [red, green, blue] = sums.map(|sum| ((sum + alpha / 2) / alpha.max(1)) as u8);
        [red, green, blue, (alpha / (parts * parts)) as u8].into()
    })
}

pub fn grey(level: u8) -> Paint {
    [level, level, level, 255]
}

/// `from`, with `share` of `to`.
pub fn blend(from: Paint, to: Paint, share: f64) -> Paint {
    let mix = |from: f64, to: f64| (from + (to - from) * share.clamp(0.0, 1.0)).round() as u8;
    std::array::from_fn(|channel| mix(from[channel].into(), to[channel].into()))
}

pub fn is_near(paint: Paint, other: Paint, levels: u8) -> bool {
    paint.iter().zip(other).all(|(a, b)| a.abs_diff(b) <= levels)
}

pub fn disc(radius: f64, ink: Paint, ground: Paint) -> impl Fn(Point) -> Paint {
    move |point| if point.distance(CENTRE) < radius { ink } else { ground }
}

pub fn file(picture: impl Into<DynamicImage>, format: ImageFormat) -> Vec<u8> {
    let mut bytes = Cursor::new(Vec::new());
    picture.into().write_to(&mut bytes, format).unwrap();
    bytes.into_inner()
}

pub fn png(picture: impl Into<DynamicImage>) -> Vec<u8> {
    file(picture, ImageFormat::Png)
}

pub fn jpeg(picture: RgbaImage, quality: u8) -> Vec<u8> {
    let mut bytes = Vec::new();
    let encoder = image::codecs::jpeg::JpegEncoder::new_with_quality(&mut bytes, quality);
    DynamicImage::from(picture).to_rgb8().write_with_encoder(encoder).unwrap();
    bytes
}

/// Gives the same numbers on every run, each below the one that it is given.
pub fn random() -> impl FnMut(u32) -> u32 {
    let mut state = 1u32;
    move |count| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 16) % count
    }
}

/// Adds the same grey noise on every run, of up to `reach` levels either way.
pub fn grainy(mut picture: RgbaImage, reach: i8) -> RgbaImage {
    let mut random = random();
    for pixel in picture.pixels_mut() {
        let noise = random(2 * reach as u32 + 1) as i8 - reach;
        pixel.0[..3].iter_mut().for_each(|level| *level = level.saturating_add_signed(noise));
    }
    picture
}

/// A `.taut` file that was read back, and has kept its bound.
pub struct Trace {
    pub document: Document,
    pub svg: String,
    pub mode: TraceMode,
    pub report: TraceReport,
    pub warnings: Vec<Warning>,
    pub size: [u32; 2],
    drawing: Pixmap,
}

impl Trace {
    #[track_caller]
    pub fn of(bitmap: &[u8]) -> Self {
        Self::with(bitmap, |_| ())
    }

    #[track_caller]
    pub fn with(bitmap: &[u8], choose: impl FnOnce(&mut TraceOptions)) -> Self {
        let mut options = EncodeOptions::default();
        choose(&mut options.trace);
        let encoded = tautline::encode(bitmap, &options).unwrap();
        let document = Document::from_bytes(&encoded.document.to_bytes()).unwrap();
        let verification = tautline::verify(bitmap, &document).unwrap();
        assert!(verification.within_bound);
        assert_eq!(verification.trace, encoded.summary.trace);

        let svg = document.to_svg().unwrap();
        let tree = usvg::Tree::from_data(svg.as_bytes(), &Default::default(), &Default::default());
        let tree = tree.unwrap();
        let size = [tree.size().width(), tree.size().height()].map(|side| side as u32);
        let mut drawing = Pixmap::new(ZOOM * size[0], ZOOM * size[1]).unwrap();
        resvg::render(
            &tree,
            Transform::from_scale(ZOOM as f32, ZOOM as f32),
            &mut drawing.as_mut(),
        );
        let (mode, report) = encoded.summary.traced.zip(encoded.summary.trace).unwrap();
        Self { document, svg, mode, report, warnings: encoded.warnings, size, drawing }
    }

    /// Points along each contour. A straight edge has none between its ends.
    pub fn contours(&self) -> Vec<Vec<Point>> {
        let polylines = self.document.outlines().flat_map(|outline| outline.to_polylines(0.005));
        polylines.map(|polyline| polyline.points).collect()
    }

    /// The number of colours that was reported, or `None` for two tones.
    pub fn colours(&self) -> Option<u8> {
        match self.mode {
            TraceMode::Colour(count) => Some(count.get()),
            _ => None,
        }
    }

    pub fn paint_at(&self, point: impl Into<Point>) -> Paint {
        let Point { x, y } = point.into();
        let [x, y] = [x, y].map(|part| (part * f64::from(ZOOM)) as u32);
        let colour = self.drawing.pixel(x, y).unwrap().demultiply();
        [colour.red(), colour.green(), colour.blue(), colour.alpha()]
    }

    /// The centre and the paint of each pixel of the enlarged drawing.
    pub fn paints(&self) -> impl Iterator<Item = (Point, Paint)> {
        let centre = |pixel: u32| (f64::from(pixel) + 0.5) / f64::from(ZOOM);
        let row = move |y| (0..self.drawing.width()).map(move |x| Point::new(centre(x), centre(y)));
        (0..self.drawing.height()).flat_map(row).map(|point| (point, self.paint_at(point)))
    }

    /// The area that is painted, in pixels.
    pub fn area(&self) -> f64 {
        let total: f64 = self.paints().map(|(_, paint)| f64::from(paint[3])).sum();
        total / f64::from(255 * ZOOM * ZOOM)
    }

    /// Asserts that the trace is `truth`, to within `levels` of each channel, wherever that is
    /// has no edge for `margin` pixels around.
    #[track_caller]
    pub fn assert_shows(&self, truth: impl Fn(Point) -> Paint, margin: f64, levels: u8) {
        for (point, paint) in self.paints() {
            let wanted = truth(point);
            let around = (0..16).map(|turn| f64::from(turn) * std::f64::consts::FRAC_PI_8);
            let mut around =
                around.map(|angle| point + (margin * angle.cos(), margin * angle.sin()));
            let is_excused = is_near(paint, wanted, levels)
                || around.any(|other| !is_near(truth(other), wanted, STEEPEST_SHADING));
            assert!(is_excused, "{paint:?} at {point:?} should be {wanted:?}");
        }
    }
}
