//! A font that keeps its axes draws and sets text as its source does, anywhere in its design space.
//!
//! `ttf-parser` draws both fonts, for it does not round deltas, and `harfrust` sets the text.

mod stored;

use font_test_data as data;
use harfrust::{Buffer, Font, ShapeOptions, ShaperFont};
use tautline::kurbo::{Affine, BezPath, Point, Shape};
use tautline::{
    Document, EncodeOptions, Error, FontError, FontFormat, FontReader, FontSelection, FontWarning,
    Model, StatsOptions, Subset, Tolerance, Warning,
};
use ttf_parser::{Face, GlyphId, RawFace, Tag};

use crate::common::*;
use crate::distance::{chains, stray};

const TRUETYPE: &[u8] = include_bytes!("../data/variable/varied.ttf");
const CFF2: &[u8] = include_bytes!("../data/variable/varied.otf");

/// Kerning by glyph and by class, a mark, a composite, and a letter that changes when it is bold.
const TEXT: &str = "lo cl c\u{301} \u{F3}\u{B0}";

/// What the font's grid may add where the masters do not lie on it.
const GRID: f64 = 0.75;

type Place = Vec<(String, f32)>;

fn place(values: &[(&str, f32)]) -> Place {
    values.iter().map(|&(tag, value)| (tag.to_owned(), value)).collect()
}

fn keeping(pins: &[(&str, f32)]) -> EncodeOptions {
    let mut options = EncodeOptions::default();
    (options.font.keep_axes, options.font.axes) = (true, place(pins));
    options
}

fn ttf(document: &Document) -> Vec<u8> {
    document.to_font(FontFormat::Ttf).unwrap()
}

fn table<'a>(font: &'a [u8], tag: &[u8; 4]) -> Option<&'a [u8]> {
    RawFace::parse(font, 0).unwrap().table(Tag::from_bytes(tag))
}

/// The default place, two corners, and places spread between them.
fn places(font: &[u8]) -> Vec<Place> {
    let axes = Face::parse(font, 0).unwrap().variation_axes();
    let at = |number: usize| {
        let value = |(index, axis): (usize, ttf_parser::VariationAxis)| {
            let share =
                if number < 2 { 8 * number } else { (number * (2 * index + 5) + index) % 9 };
            let value = axis.min_value + (axis.max_value - axis.min_value) * share as f32 / 8.0;
            (axis.tag.to_string(), value)
        };
        axes.into_iter().enumerate().map(value).collect()
    };
    (0..9).map(at).chain([Vec::new()]).collect()
}

fn face_at<'a>(font: &'a [u8], place: &Place) -> Face<'a> {
    let mut face = Face::parse(font, 0).unwrap();
    for (tag, value) in place {
        face.set_variation(Tag::from_bytes_lossy(tag.as_bytes()), *value).unwrap();
    }
    face
}

fn outline(face: &Face, glyph: u16) -> BezPath {
    struct Pen(BezPath);
    impl ttf_parser::OutlineBuilder for Pen {
        fn move_to(&mut self, x: f32, y: f32) {
            self.close();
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
            if self.0.elements().last().is_some_and(|last| last.end_point().is_some()) {
                self.0.close_path();
            }
        }
    }
    let mut pen = Pen(BezPath::new());
    face.outline_glyph(GlyphId(glyph), &mut pen);
    ttf_parser::OutlineBuilder::close(&mut pen);
    // The parser does not slide a glyph to its side bearing, as rasterisers do.
    let left = face.tables().glyf.and_then(|glyf| glyf.bbox(GlyphId(glyph)));
    let slide = left.zip(face.tables().hmtx.and_then(|hmtx| hmtx.side_bearing(GlyphId(glyph))));
    Affine::translate((slide.map_or(0.0, |(ink, bearing)| f64::from(bearing - ink.x_min)), 0.0))
        * pen.0
}

/// A point of either path that is further than `bound` from the other.
fn gap(a: &BezPath, b: &BezPath, bound: f64) -> Option<(Point, f64)> {
    const FLATTENING: f64 = 0.05;
    let (a, b) = (chains(a, 1.0), chains(b, 1.0));
    assert_eq!(a.len(), b.len(), "the number of contours");
    let mut both_ways = a.iter().zip(&b).chain(b.iter().zip(&a));
    both_ways.find_map(|(from, to)| stray(&from.points, &to.points, bound + FLATTENING))
}

/// A glyph with its advance and offsets.
type Placed = (u32, [i32; 3]);

fn shaped(font: &[u8], place: &Place, text: &str) -> Vec<Placed> {
    let place = Vec::from_iter(place.iter().map(|(tag, value)| (tag.as_str(), *value)));
    let font =
        Font::new(font.to_vec(), 0).unwrap().instance_builder().variations(&place[..]).build();
    let mut buffer = Buffer::new();
    buffer.push_str(text);
    buffer.guess_segment_properties();
    harfrust::shape(&ShaperFont::new(&font), &mut buffer, ShapeOptions::new()).unwrap();
    let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
    glyphs.map(|(info, at)| (info.glyph_id, [at.x_advance, at.x_offset, at.y_offset])).collect()
}

/// Outlines may be `bound` apart, and positions `slack`. `pins` apply to the source alone.
#[track_caller]
fn assert_alike(source: &[u8], pins: &[(&str, f32)], restored: &[u8], bound: f64, slack: i32) {
    for own in places(restored) {
        let whole = [own.clone(), place(pins)].concat();
        let (before, after) = (face_at(source, &whole), face_at(restored, &own));
        for glyph in 0..before.number_of_glyphs() {
            let found = gap(&outline(&before, glyph), &outline(&after, glyph), bound);
            assert_eq!(found, None, "glyph {glyph} at {whole:?}");
            let [a, b] =
                [&before, &after].map(|face| face.glyph_hor_advance(GlyphId(glyph)).unwrap());
            assert!(i32::from(a.abs_diff(b)) <= slack, "glyph {glyph} at {whole:?}: {a} and {b}");
        }
        let (a, b) = (shaped(source, &whole, TEXT), shaped(restored, &own, TEXT));
        let is_near = |(a, b): (&Placed, &Placed)| {
            a.0 == b.0 && a.1.iter().zip(b.1).all(|(a, b)| (a - b).abs() <= 2 * slack)
        };
        assert!(a.len() == b.len() && a.iter().zip(&b).all(is_near), "{whole:?}: {a:?} and {b:?}");
        let [a, b] = [&before, &after].map(|face| i32::from(face.x_height().unwrap_or(0)));
        assert!((a - b).abs() <= slack, "the x-height at {whole:?}: {a} and {b}");
    }
}

fn em_share(font: &[u8]) -> f64 {
    f64::from(Face::parse(font, 0).unwrap().units_per_em()) / 1000.0
}

#[test]
fn truetype_fonts_stay_within_the_tolerance_and_keep_their_tables() {
    let sources = [
        TRUETYPE,
        data::VAZIRMATN_VAR,
        data::AMSTELVAR_AVAR2_A,
        data::MATERIAL_SYMBOLS_SUBSET,
        data::MPLUS1CODE_VERTICAL_SUBSET,
        data::HVAR_WITH_TRUNCATED_ADVANCE_INDEX_MAP,
        data::COLRV0V1_VARIABLE,
    ];
    for source in sources {
        let document = round_trip(source, &keeping(&[]));
        let fast = document.clone().with_model(Model::Fast);
        assert!(Document::from_bytes(&fast.to_bytes()).unwrap() == fast);
        let restored = ttf(&document);
        assert_alike(source, &[], &restored, em_share(source), 0);
        for tag in [b"fvar", b"avar", b"STAT", b"MVAR", b"VVAR", b"GDEF", b"GPOS", b"GSUB", b"COLR"]
        {
            assert!(table(source, tag) == table(&restored, tag), "{}", tag.escape_ascii());
        }
        assert_eq!(table(source, b"HVAR").is_some(), table(&restored, b"HVAR").is_some());
    }
}

#[test]
fn a_larger_tolerance_moves_points_and_still_holds() {
    let mut options = keeping(&[]);
    options.tolerance = Some(Tolerance::units(4.0).unwrap());
    let restored = ttf(&round_trip(TRUETYPE, &options));
    assert_alike(TRUETYPE, &[], &restored, 4.0, 0);
    let at = place(&[("wght", 900.0), ("wdth", 75.0)]);
    let [before, after] = [TRUETYPE, &restored].map(|font| outline(&face_at(font, &at), 2));
    assert!(gap(&before, &after, 0.2).is_some());

    options.tolerance = Some(Tolerance::units(0.001).unwrap());
    assert_alike(TRUETYPE, &[], &ttf(&round_trip(TRUETYPE, &options)), 0.001, 0);
}

#[test]
fn cubic_masters_become_quadratics_together() {
    for source in [CFF2, data::CANTARELL_VF_TRIMMED] {
        let warnings = tautline::encode(source, &keeping(&[])).unwrap().warnings;
        assert!(warnings.contains(&Warning::Font(FontWarning::MastersRounded)));
        let restored = ttf(&round_trip(source, &keeping(&[])));
        assert_alike(source, &[], &restored, em_share(source) + GRID, 0);
        let [before, after] = [source, &restored].map(|font| outline(&face_at(font, &vec![]), 2));
        assert!(before.area() > 0.0 && after.area() < 0.0, "TrueType turns clockwise");
    }
}

#[test]
fn a_pinned_axis_goes_and_the_other_stays() {
    for source in [TRUETYPE, CFF2] {
        for pin in
            [("wdth", 100.0), ("wdth", 75.0), ("wdth", 85.0), ("wght", 760.0), ("wght", 200.0)]
        {
            let restored = ttf(&round_trip(source, &keeping(&[pin])));
            let axes = Face::parse(&restored, 0).unwrap().variation_axes();
            assert!(axes.len() == 1 && axes.get(0).unwrap().tag.to_string() != pin.0);
            assert_alike(source, &[pin], &restored, 1.0 + GRID, i32::from(pin.1 != 100.0));
        }
    }
}

/// Each level of a composite would add its own rounding.
#[test]
fn a_nested_composite_holds_the_bound_at_any_pin() {
    for width in 76..100 {
        let mut options = keeping(&[("wdth", width as f32)]);
        options.tolerance = Some(Tolerance::units(0.7).unwrap());
        let restored = ttf(&round_trip(TRUETYPE, &options));
        let at = |pins: &[(&str, f32)]| place(&[pins, &[("wght", 900.0)]].concat());
        let before = outline(&face_at(TRUETYPE, &at(&[("wdth", width as f32)])), 8);
        assert_eq!(gap(&before, &outline(&face_at(&restored, &at(&[])), 8), 0.7 + GRID), None);
    }
}

#[test]
fn colour_paints_follow_a_pinned_axis_and_go_on_varying() {
    let source = data::COLRV0V1_VARIABLE;
    // The paints lie between the header and the variations.
    let paints = |document: &Document, values: &[(&str, f32)]| {
        let mut selection = FontSelection::default();
        selection.axes = place(values);
        let font = ttf(&document.to_instance(&selection).unwrap());
        let colr = table(source, b"COLR").unwrap();
        let offset = |at: usize| u32::from_be_bytes(*colr[at..].first_chunk().unwrap()) as usize;
        table(&font, b"COLR").unwrap()[34..offset(26).min(offset(30))].to_vec()
    };
    let (pin, other) = (("GRX0", 500.0), ("ROTA", 90.0));
    let (whole, pinned) = (round_trip(source, &keeping(&[])), round_trip(source, &keeping(&[pin])));
    let expected = paints(&whole, &[pin, other]);
    assert!(paints(&pinned, &[other]) == expected);
    assert!(paints(&whole, &[other]) != expected && paints(&pinned, &[]) != expected);
}

#[test]
fn pinning_agrees_with_the_instancer_of_fonttools() {
    let theirs = include_bytes!("../data/variable/varied-wdth85.ttf");
    let ours = ttf(&round_trip(TRUETYPE, &keeping(&[("wdth", 85.0)])));
    // Both have been rounded.
    assert_alike(theirs, &[], &ours, 1.0 + 2.0 * GRID, 1);
    let styles =
        |font: &[u8]| Face::parse(font, 0).unwrap().tables().stat.unwrap().subtables().count();
    assert_eq!((styles(&ours), styles(theirs), styles(TRUETYPE)), (2, 2, 4));
    assert_eq!(table(&ours, b"avar"), table(theirs, b"avar"));
}

#[test]
fn only_the_named_instances_stay_that_a_pin_reaches() {
    let instance = |name: &str| {
        let mut selection = FontSelection::default();
        selection.instance = Some(name.to_owned());
        round_trip(TRUETYPE, &keeping(&[("wdth", 75.0)])).to_instance(&selection)
    };
    assert!(instance("Narrow Bold").is_ok());
    assert!(matches!(instance("Bold"), Err(Error::Font(FontError::UnknownInstance { .. }))));
}

#[test]
fn a_font_with_no_axis_left_is_fitted() {
    let pinned = round_trip(TRUETYPE, &keeping(&[("wght", 700.0), ("wdth", 80.0)]));
    assert!(table(&ttf(&pinned), b"fvar").is_none());
    assert!(pinned.outlines().any(|outline| outline.tension_count() > 0));
    assert!(round_trip(SMALL_FONT, &keeping(&[])) == document(SMALL_FONT));
}

#[test]
fn avar_version_2_lets_an_axis_be_pinned_unless_it_is_tied() {
    let source = data::AMSTELVAR_AVAR2_A;
    let coordinates = |font: &[u8], place: &Place| {
        let place = Vec::from_iter(place.iter().map(|(tag, value)| (tag.as_str(), *value)));
        let font = skrifa::Font::new(font.to_vec(), 0).unwrap();
        let font = font.instance_builder().variations(&place[..]).build();
        let all = font.normalized_coords().iter().map(|own| own.to_bits());
        Vec::from_iter(all.chain(std::iter::repeat(0)).take(font.axes().len() as usize))
    };
    let (mut tied, mut free) = (0, 0);
    for (index, axis) in Face::parse(source, 0).unwrap().variation_axes().into_iter().enumerate() {
        match tautline::encode(source, &keeping(&[(&axis.tag.to_string(), axis.def_value)])) {
            Err(Error::Font(FontError::AxisIsTied(_))) => tied += 1,
            encoded => {
                let restored = ttf(&encoded.unwrap().document);
                for place in places(&restored) {
                    let mut expected = coordinates(source, &place);
                    assert_eq!(expected.remove(index), 0);
                    assert_eq!(coordinates(&restored, &place), expected);
                }
                free += 1;
            }
        }
    }
    assert!(tied > 0 && free > 0, "{tied} tied and {free} free");
}

#[test]
fn a_subset_keeps_its_axes() {
    let text = "Kvæðið AVTo fi é";
    for pins in [&[][..], &[("opsz", 20.0)]] {
        let (source, mut options) = (damascene_fonts_inter::INTER_VARIABLE, keeping(pins));
        options.subset.insert(Subset::default()).add_text(text);
        let restored = ttf(&round_trip(source, &options));
        assert!(restored.len() < source.len() / 10);
        for own in places(&restored) {
            let whole = [own.clone(), place(pins)].concat();
            let (before, after) = (face_at(source, &whole), face_at(&restored, &own));
            let (a, b) = (shaped(source, &whole, text), shaped(&restored, &own, text));
            assert_eq!(a.len(), b.len());
            for (a, b) in a.into_iter().zip(b) {
                assert!(
                    (a.1[0] - b.1[0]).abs() <= 2 * pins.len() as i32,
                    "{a:?} {b:?} at {whole:?}"
                );
                let (a, b) = (outline(&before, a.0 as u16), outline(&after, b.0 as u16));
                assert_eq!(gap(&a, &b, em_share(source) + GRID * pins.len() as f64), None);
            }
        }
    }
}

#[test]
fn the_reader_gives_a_glyph_anywhere() {
    for source in [TRUETYPE, data::VAZIRMATN_VAR] {
        let document = round_trip(source, &keeping(&[]));
        let (file, restored) = (document.to_bytes(), ttf(&document));
        let mut reader = FontReader::new(&file).unwrap();
        assert_eq!(reader.axes().unwrap()[0].tag, "wght");
        for place in places(source) {
            let values = Vec::from_iter(place.iter().map(|(tag, value)| (tag.as_str(), *value)));
            let (instance, face) = (reader.instance(&values).unwrap(), face_at(&restored, &place));
            for id in 0..reader.glyph_count() {
                let glyph = reader.glyph_at(id, &instance).unwrap();
                assert_eq!(gap(&glyph.to_path(), &outline(&face, id), 0.05), None);
                assert_eq!(Some(glyph.advance), face.glyph_hor_advance(GlyphId(id)));
            }
        }
        assert!(reader.instance(&[("wght", 5000.0)]).is_err());
        assert!(reader.instance(&[("none", 0.0)]).is_err());
    }
}

#[test]
fn a_stored_font_gives_an_instance_in_every_format() {
    let (document, at) = (round_trip(TRUETYPE, &keeping(&[])), [("wght", 700.0), ("wdth", 90.0)]);
    let mut selection = FontSelection::default();
    selection.axes = place(&at);
    let instance = document.to_instance(&selection).unwrap();
    assert!(table(&ttf(&instance), b"fvar").is_none());
    // A composite has its offset rounded as well as its points.
    assert_alike(TRUETYPE, &at, &ttf(&instance), 1.0 + 2.0 * GRID, 1);
    assert!(instance.to_font(FontFormat::Otf).is_ok());
    assert_eq!(document.to_font(FontFormat::Otf), Err(FontError::VariableOtf.into()));
    let woff2 = wuff::decompress_woff2(&document.to_font(FontFormat::Woff2).unwrap()).unwrap();
    assert_alike(TRUETYPE, &[], &woff2, 1.0, 0);

    let ink = |weight: f32| {
        let mut options = at_width(200, Some("o"));
        options.font.axes = place(&[("wght", weight)]);
        let png = tautline::render(&document.to_bytes(), &options).unwrap().png;
        let pixmap = resvg::tiny_skia::Pixmap::decode_png(&png).unwrap();
        pixmap.pixels().iter().filter(|pixel| pixel.red() < 128).count()
    };
    assert!(ink(900.0) > 3 * ink(100.0));
}
