//! What the font tests share.

use kurbo::{
    BezPath, CubicBez, ParamCurve, ParamCurveArclen, ParamCurveNearest, PathEl, Point, Shape,
};

use crate::convert::font::write::{to_otf, to_woff2};
use crate::convert::font::{FontSelection, FontWarning, container, read};
use crate::file::document::{Body, Component, Contours, Glyph, Tag, Typeface};
use crate::restore::font::composite::flattened;
use crate::restore::font::fields::Tables;
use crate::restore::font::{FontError, FontFormat, assemble, to_ttf};

pub const FORMATS: [FontFormat; 3] = [FontFormat::Ttf, FontFormat::Otf, FontFormat::Woff2];

/// The default face and instance of a valid font.
pub fn typeface(bytes: &[u8]) -> Typeface<BezPath> {
    read(bytes, &FontSelection::default()).unwrap().0
}

/// A font file with the typeface's own curves, or close quadratic copies of them.
pub fn file(font: &Typeface<BezPath>, format: FontFormat) -> Vec<u8> {
    write(font, format).unwrap()
}

pub fn write(font: &Typeface<BezPath>, format: FontFormat) -> Result<Vec<u8>, FontError> {
    match format {
        FontFormat::Ttf => to_ttf(font, |path: &BezPath| Contours::of(&quadratic(path))),
        FontFormat::Otf => to_otf(font, BezPath::clone),
        FontFormat::Woff2 => to_woff2(font, |path: &BezPath| Contours::of(&quadratic(path))),
    }
}

fn quadratic(path: &BezPath) -> BezPath {
    let mut converted = Vec::new();
    let mut current = Point::ZERO;
    for element in path.iter() {
        match element {
            PathEl::CurveTo(a, b, c) => {
                let cubic = CubicBez::new(current, a, b, c);
                let quads = cubic.to_quads(0.1);
                converted.extend(quads.map(|(_, _, quad)| PathEl::QuadTo(quad.p1, quad.p2)));
            }
            _ => converted.push(element),
        }
        current = element.end_point().unwrap_or(current);
    }
    BezPath::from_vec(converted)
}

pub fn warnings(bytes: &[u8]) -> Vec<FontWarning> {
    read(bytes, &FontSelection::default()).unwrap().1
}

/// Why an invalid font is refused.
pub fn refusal(bytes: &[u8]) -> FontError {
    read(bytes, &FontSelection::default()).map(drop).unwrap_err()
}

pub fn at_axes(axes: &[(&str, f32)]) -> FontSelection {
    let axes = axes.iter().map(|&(tag, value)| (tag.to_owned(), value)).collect();
    FontSelection { axes, ..FontSelection::default() }
}

/// The tables of a font file, as they are.
pub fn tables_of(bytes: &[u8]) -> Tables {
    container::open(bytes, None).unwrap().tables
}

/// A font file with some tables replaced.
pub fn with_tables(
    bytes: &[u8],
    replacements: impl IntoIterator<Item = (Tag, Vec<u8>)>,
) -> Vec<u8> {
    let mut tables = tables_of(bytes);
    tables.extend(replacements);
    assemble(&tables)
}

pub fn path(data: &str) -> BezPath {
    BezPath::from_svg(data).unwrap()
}

pub fn outline(data: &str) -> Body<BezPath> {
    Body::Outline(path(data))
}

pub fn component(glyph: u16, offset: [i16; 2]) -> Component {
    Component {
        glyph,
        offset,
        matrix: Component::IDENTITY,
        gives_metrics: false,
        rounds_offset: false,
    }
}

/// A typeface of these glyphs, each 600 units wide, with no names and no characters.
pub fn typeface_of(bodies: impl IntoIterator<Item = Body<BezPath>>) -> Typeface<BezPath> {
    let unmapped = with_tables(font_test_data::STARTING_OFF_CURVE, [(*b"cmap", Vec::new())]);
    let glyph = |body| Glyph { advance: 600, overlaps: false, body, variations: Vec::new() };
    Typeface {
        units_per_em: 1000,
        glyphs: bodies.into_iter().map(glyph).collect(),
        glyph_names: Vec::new(),
        tables: typeface(&unmapped).tables,
    }
}

/// All that a glyph draws.
pub fn ink(font: &Typeface<BezPath>, glyph: usize) -> BezPath {
    let parts = flattened(font, glyph).unwrap();
    parts.into_iter().flat_map(|(transform, path)| transform * path).collect()
}

/// A glyph as the second parser draws it.
pub fn second_opinion(face: &ttf_parser::Face, glyph: usize) -> BezPath {
    struct Builder(BezPath);
    impl ttf_parser::OutlineBuilder for Builder {
        fn move_to(&mut self, x: f32, y: f32) {
            self.0.move_to((x, y));
        }
        fn line_to(&mut self, x: f32, y: f32) {
            self.0.line_to((x, y));
        }
        fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
            self.0.quad_to((x1, y1), (x, y));
        }
        fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
            self.0.curve_to((x1, y1), (x2, y2), (x, y));
        }
        fn close(&mut self) {
            self.0.close_path();
        }
    }
    let mut builder = Builder(BezPath::new());
    face.outline_glyph(ttf_parser::GlyphId(glyph as u16), &mut builder);
    builder.0
}

/// Asserts that two paths run within `bound` of each other, and wind alike but for the sign.
#[track_caller]
pub fn assert_close(a: &BezPath, b: &BezPath, bound: f64, what: impl std::fmt::Debug) {
    let segments = |path: &BezPath| -> Vec<_> {
        path.segments().filter(|segment| segment.bounding_box().size().max_side() > 0.0).collect()
    };
    let (first, second) = (segments(a), segments(b));
    for (from, to) in [(&first, &second), (&second, &first)] {
        for point in from.iter().flat_map(|segment| [0.0, 0.3, 0.7].map(|t| segment.eval(t))) {
            let near = to
                .iter()
                .filter(|segment| segment.bounding_box().inflate(bound, bound).contains(point));
            let mut distances = near.map(|segment| segment.nearest(point, 1e-3).distance_sq.sqrt());
            assert!(distances.any(|distance| distance <= bound), "{what:?}: {point} is off");
        }
    }
    let length: f64 = first.iter().map(|segment| segment.to_cubic().arclen(0.1)).sum();
    assert!(
        (a.area().abs() - b.area().abs()).abs() <= bound * length,
        "{what:?}: the winding differs"
    );
}
