//! What the tests share.

use std::num::NonZeroU32;

use proptest::test_runner::{Config, RngSeed};
use resvg::tiny_skia::{Pixmap, Transform};
use tautline::kurbo::{BezPath, PathSeg, Point, Vec2};
use tautline::{Document, EncodeOptions, Fit, RenderOptions, Tolerance};

use crate::distance::{Chain, assert_near, chains, stored_chains};

pub const FITS: [Fit; 2] = [Fit::Compact, Fit::Junctions];

/// The default tolerance of a [`picture`].
pub const T: f64 = 0.2;

/// A small TrueType font with hinting.
pub const SMALL_FONT: &[u8] = font_test_data::TINOS_SUBSET;

/// A whole alphabet.
pub const SAMPLE_FONT: &[u8] = include_bytes!("../../samples/sample.ttf");

/// Fills, a stroke, a polygon, a second scale and a path that stays verbatim.
pub const SMALL_PICTURE: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200">
<title>Pond &amp; "reed" – étang</title>
<path id="pond" d="M20 120C20 60 90 50 130 80S190 170 120 180Q20 190 20 120Z" fill="#38c"/>
<path d="M60 150L64 60A30 40 0 0 1 100 20" fill="none" stroke="#171" stroke-width="5"/>
<polygon points="150,10 171.3,22.7 190,14.2 183.1,40 192,61.5 166,55 148.4,70 146,43 128,28.6"/>
<path d="M1 1C4 0 6 2 5 5H1Z" transform="scale(6)" fill="#c30"/>
<path d="M10 195Q100 170 190 195" fill="none" stroke="#000" stroke-dasharray="4 2"/>
</svg>
"##;

/// Property tests run the same `cases` every time.
pub fn seeded(cases: u32) -> Config {
    let rng_seed = RngSeed::Fixed(0x7A07);
    Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 200,
        ..Config::default()
    }
}

/// An SVG of 200 by 200 pixels.
pub fn picture(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="200">{body}</svg>"#)
}

pub fn options(fit: Fit, tolerance: f64) -> EncodeOptions {
    let mut options = EncodeOptions::default();
    (options.fit, options.tolerance) = (fit, Some(Tolerance::units(tolerance).unwrap()));
    options
}

/// The `.taut` file, with default options.
pub fn taut(source: impl AsRef<[u8]>) -> Vec<u8> {
    tautline::encode(source.as_ref(), &EncodeOptions::default()).unwrap().document.to_bytes()
}

/// The document as a decoder gets it, checked against the encoder's and against the source.
#[track_caller]
pub fn round_trip(source: impl AsRef<[u8]>, options: &EncodeOptions) -> Document {
    let encoded = tautline::encode(source.as_ref(), options).unwrap();
    assert!(encoded.summary.worst_error <= 1.0, "{:?}", encoded.summary);
    let decoded = Document::from_bytes(&encoded.document.to_bytes()).unwrap();
    assert!(decoded == encoded.document, "the file decodes to another document");
    let verification = tautline::verify(source.as_ref(), &decoded).unwrap();
    assert!(verification.within_bound, "{verification:?}");
    decoded
}

pub fn document(source: impl AsRef<[u8]>) -> Document {
    Document::from_bytes(&taut(source)).unwrap()
}

/// The `d` attributes of an SVG, as `kurbo` parses them.
pub fn paths_in(svg: &str) -> Vec<BezPath> {
    let data = svg.split(" d=\"").skip(1).map(|rest| rest.split('"').next().unwrap());
    data.map(|data| BezPath::from_svg(data).unwrap()).collect()
}

/// One path, there and back.
pub struct Trip {
    pub source: Vec<Chain>,
    pub stored: Vec<Chain>,
    /// As the restored SVG has it, rounded to decimals.
    pub exported: BezPath,
    /// As the library gives it.
    pub path: BezPath,
    pub document: Document,
}

impl Trip {
    /// Asserts the bound on the stored curve and on the exported Béziers.
    #[track_caller]
    pub fn with(data: &str, attributes: &str, fit: Fit, tolerance: f64) -> Self {
        let element = format!(r#"<path d="{data}" {attributes}/>"#);
        let document = round_trip(picture(&element), &options(fit, tolerance));
        let what = format!("{fit:?} at {tolerance} of {element}");
        let outline = document.outlines().next().unwrap_or_else(|| panic!("{what} is verbatim"));
        let source = chains(&BezPath::from_svg(data).unwrap(), tolerance);
        let stored = stored_chains(outline, tolerance);
        let exported = paths_in(&document.to_svg().unwrap()).remove(0);
        assert_near(&source, &stored, 1.0, tolerance, &format!("stored, {what}"));
        let path = outline.to_path();
        for (path, name) in [(&exported, "exported"), (&path, "to_path")] {
            let what = format!("{name}, {what}");
            assert_near(&source, &chains(path, tolerance), 1.25, tolerance, &what);
        }
        Self { source, stored, exported, path, document }
    }

    /// A filled path at the default tolerance, by each fit.
    #[track_caller]
    pub fn both(data: &str) -> [Self; 2] {
        FITS.map(|fit| Self::with(data, "", fit, T))
    }
}

/// Each join of a path with one closed subpath, and its signed turn in degrees.
pub fn joins(path: &BezPath) -> Vec<(Point, f64)> {
    let controls = |segment: PathSeg| match segment {
        PathSeg::Line(line) => [line.p0, line.p0, line.p1, line.p1],
        PathSeg::Quad(quad) => [quad.p0, quad.p1, quad.p1, quad.p2],
        PathSeg::Cubic(cubic) => [cubic.p0, cubic.p1, cubic.p2, cubic.p3],
    };
    let away = |from: Point, others: [Point; 3]| -> Option<Vec2> {
        others.into_iter().map(|other| other - from).find(|handle| handle.hypot() > 1e-7)
    };
    let ends = |[a, b, c, d]: [Point; 4]| Some((a, away(a, [b, c, d])?, -away(d, [c, b, a])?));
    let segments: Vec<_> = path.segments().map(controls).filter_map(ends).collect();
    let join = |(index, &(start, leaving, _)): (usize, &(Point, Vec2, Vec2))| {
        let arriving = segments[(index + segments.len() - 1) % segments.len()].2;
        (start, arriving.cross(leaving).atan2(arriving.dot(leaving)).to_degrees())
    };
    segments.iter().enumerate().map(join).collect()
}

/// An SVG as `resvg` draws it at its own size.
pub fn draw(svg: &[u8]) -> Pixmap {
    let tree = usvg::Tree::from_data(svg, &Default::default(), &Default::default()).unwrap();
    let size = tree.size().to_int_size();
    let mut pixmap = Pixmap::new(size.width(), size.height()).unwrap();
    resvg::render(&tree, Transform::identity(), &mut pixmap.as_mut());
    pixmap
}

/// Asserts that no pixel differs by more than a moved edge explains: 1.25 T is 0.31 of a pixel
/// at most, and the rasteriser samples each pixel in quarters.
#[track_caller]
pub fn assert_looks_alike(source: &Pixmap, result: &Pixmap, what: &str) {
    const MOST: u8 = 144;
    assert_eq!((source.width(), source.height()), (result.width(), result.height()), "{what}");
    assert!(source.data().iter().any(|&value| value > 0), "{what}: the source draws nothing");
    let gaps = source.data().iter().zip(result.data()).map(|(a, b)| a.abs_diff(*b));
    let (gap, index) = gaps.zip(0u32..).max().unwrap();
    let (x, y) = (index / 4 % source.width(), index / 4 / source.width());
    assert!(gap <= MOST, "{what}: pixel ({x}, {y}) differs by {gap}");
}

pub fn at_width(width: u32, text: Option<&str>) -> RenderOptions {
    let mut options = RenderOptions::default();
    (options.width, options.text) = (NonZeroU32::new(width), text.map(str::to_owned));
    options
}

/// A `.taut` file without its checksum.
pub fn unsealed(file: &[u8]) -> Vec<u8> {
    file[..file.len() - if file.len() <= 1024 { 2 } else { 4 }].to_vec()
}

/// Appends the checksum that the format asks for.
pub fn sealed(mut file: Vec<u8>) -> Vec<u8> {
    if file.len() <= 1022 {
        file.extend(crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740).checksum(&file).to_be_bytes());
    } else {
        file.extend(crc::Crc::<u32>::new(&crc::CRC_32_ISO_HDLC).checksum(&file).to_be_bytes());
    }
    file
}
