//! A restored font draws, measures and shapes as its source does.

use font_test_data as data;
use skrifa::instance::{Location, Size};
use skrifa::outline::{DrawSettings, OutlinePen, pen::PathStyle};
use skrifa::{FontRef, GlyphId, MetadataProvider, Tag};
use tautline::kurbo::BezPath;
use tautline::{Document, EncodeOptions, FontFormat, FontWarning, Warning};

use crate::common::*;
use crate::distance::{Chain, assert_near, chains};

/// What a font's integer grid may add to the error, in font units.
const GRID: f64 = 0.75;

struct Pen(BezPath);

impl OutlinePen for Pen {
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

/// Passes `ttf-parser`'s calls on.
struct Relay<'a>(&'a mut Pen);

impl ttf_parser::OutlineBuilder for Relay<'_> {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }
    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }
    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }
    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to(x1, y1, x2, y2, x, y);
    }
    fn close(&mut self) {
        self.0.close();
    }
}

/// A CFF glyph with fractions in its coordinates, which `skrifa` would cut off.
fn fractional(font: &FontRef, id: u32) -> Option<BezPath> {
    let table = ttf_parser::cff::Table::parse(font.table_data(Tag::new(b"CFF "))?.as_bytes())?;
    let mut pen = Pen(BezPath::new());
    table.outline(ttf_parser::GlyphId(id as u16), &mut Relay(&mut pen)).ok()?;
    let has_fractions = pen.0.iter().filter_map(|step| step.end_point()).any(|p| p != p.round());
    has_fractions.then_some(pen.0)
}

fn units_per_em(font: &FontRef) -> f32 {
    font.metrics(Size::unscaled(), &Location::default()).units_per_em.into()
}

/// The contours of a glyph that have two distinct points, as a rasteriser places them.
fn ink(font: &FontRef, at: &Location, id: u32, tolerance: f64) -> Vec<Chain> {
    let (mut pen, size) = (Pen(BezPath::new()), Size::new(units_per_em(font)));
    let settings = DrawSettings::unhinted(size, at).with_path_style(PathStyle::HarfBuzz);
    font.outline_glyphs().get(GlyphId::new(id)).unwrap().draw(settings, &mut pen).unwrap();
    let path = fractional(font, id).unwrap_or(pen.0);
    chains(&path, tolerance).into_iter().filter(|chain| chain.length() > 0.0).collect()
}

/// Asserts that about 150 glyphs of `restored` have the ink and the advances of the source's.
pub fn assert_draws_alike(source: &[u8], options: &EncodeOptions, restored: &[u8], what: &str) {
    let source = FontRef::from_index(source, options.font.face.unwrap_or(0)).unwrap();
    let restored = FontRef::new(restored).unwrap();
    let axes = options.font.axes.iter().map(|(tag, value)| (tag.as_str(), *value));
    let (at, still) = (source.axes().location(axes), Location::default());
    let tolerance = f64::from(units_per_em(&source)) / 1000.0;
    let count = source.glyph_metrics(Size::unscaled(), &at).glyph_count();
    for id in (0..count).step_by(count as usize / 150 + 1) {
        let what = format!("{what}, glyph {id}");
        let (before, after) =
            (ink(&source, &at, id, tolerance), ink(&restored, &still, id, tolerance));
        assert_near(&before, &after, 1.25 + GRID / tolerance, tolerance, &what);
        // A glyph may be turned round as a whole, to suit its format.
        let turn =
            before.iter().zip(&after).map(|(a, b)| a.area() * b.area()).sum::<f64>().signum();
        for (a, b) in before.iter().zip(&after) {
            let slack = (1.25 * tolerance + GRID) * a.length();
            assert!((a.area() - turn * b.area()).abs() <= slack, "{what}: the winding differs");
        }
        let [a, b] = [(&source, &at), (&restored, &still)].map(|(font, at)| {
            font.glyph_metrics(Size::unscaled(), at).advance_width(GlyphId::new(id))
        });
        assert_eq!(a.map(|advance| advance.round().max(0.0)), b, "{what}: the advance");
    }
}

/// The document and its TTF, once both kinds of outline have been compared with the source's.
fn restored(source: &[u8], options: &EncodeOptions) -> (Document, Vec<u8>) {
    let document = round_trip(source, options);
    let [ttf, otf] =
        [FontFormat::Ttf, FontFormat::Otf].map(|format| document.to_font(format).unwrap());
    assert_draws_alike(source, options, &ttf, "TTF");
    assert_draws_alike(source, options, &otf, "OTF");
    (document, ttf)
}

fn table<'a>(font: &'a [u8], tag: &[u8; 4]) -> Option<&'a [u8]> {
    FontRef::new(font).unwrap().table_data(Tag::new(tag)).map(|data| data.as_bytes())
}

fn warnings(source: &[u8]) -> Vec<Warning> {
    tautline::encode(source, &EncodeOptions::default()).unwrap().warnings
}

fn shaped(font: &[u8], text: &str) -> Vec<(u32, [i32; 3])> {
    let font = harfrust::Font::new(font.to_vec(), 0).unwrap();
    let mut buffer = harfrust::Buffer::new();
    buffer.push_str(text);
    buffer.guess_segment_properties();
    let shaper = harfrust::ShaperFont::new(&font);
    harfrust::shape(&shaper, &mut buffer, harfrust::ShapeOptions::new()).unwrap();
    let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
    glyphs.map(|(info, at)| (info.glyph_id, [at.x_advance, at.x_offset, at.y_offset])).collect()
}

fn words(values: &[i16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// A `glyf` record from contours of x, y and flags, of which 1 means on the curve. Its xMin is 0.
fn simple(contours: &[&[[i16; 3]]]) -> Vec<u8> {
    let points = contours.concat();
    let mut record = words(&[contours.len() as i16, 0, 0, 0, 0]);
    for count in 1..=contours.len() {
        record.extend(words(&[contours[..count].concat().len() as i16 - 1]));
    }
    record.extend(words(&[0])); // instructions
    record.extend(points.iter().map(|point| point[2] as u8));
    for axis in [0, 1] {
        let steps =
            points.iter().scan(0, |last, p| Some(p[axis] - std::mem::replace(last, p[axis])));
        record.extend(words(&steps.collect::<Vec<_>>()));
    }
    record
}

/// A `glyf` record from components of flags, a glyph, two arguments and any matrix.
fn composite(components: &[&[i16]]) -> Vec<u8> {
    words(&[&[-1, 0, 0, 0, 0], &components.concat()[..]].concat())
}

/// A font of 1,000 units to the em from `glyf` records, each with its left side bearing.
fn font_of(glyphs: &[(Vec<u8>, i16)]) -> Vec<u8> {
    let (mut glyf, mut loca, mut hmtx) = (Vec::new(), vec![0; 4], Vec::new());
    for (record, bearing) in glyphs {
        glyf.extend(record);
        loca.extend((glyf.len() as u32).to_be_bytes());
        hmtx.extend(words(&[600, *bearing]));
    }
    let count = glyphs.len() as i16;
    let [mut head, mut hhea] =
        [b"head", b"hhea"].map(|tag| table(SMALL_FONT, tag).unwrap().to_vec());
    head[18..20].copy_from_slice(&words(&[1000])); // units per em
    head[50..52].copy_from_slice(&words(&[1])); // long offsets
    hhea[34..36].copy_from_slice(&words(&[count])); // number of metrics
    let maxp = words(&[1, 0, count, 99, 9, 99, 9, 1, 0, 0, 0, 0, 0, 0, 9, 2]);
    let mut builder = write_fonts::FontBuilder::new();
    let tags = [b"glyf", b"loca", b"hmtx", b"head", b"hhea", b"maxp"];
    for (tag, bytes) in tags.into_iter().zip([glyf, loca, hmtx, head, hhea, maxp]) {
        builder.add_raw(Tag::new(tag), bytes);
    }
    builder.build()
}

const PETAL: &[[i16; 3]] =
    &[[0, 0, 1], [-90, 310, 0], [130, 470, 0], [333, 401, 1], [420, 90, 0], [201, 17, 1]];

#[test]
fn components_keep_their_place_and_stay_components() {
    const MATCHED: i16 = 0x1;
    const OFFSET: i16 = 0x3;
    const MORE: i16 = 0x20;
    let source = font_of(&[
        (simple(&[PETAL]), 0),
        (composite(&[&[OFFSET | 0x8, 0, 40, -30, 31_000]]), 0), // enlarged
        (composite(&[&[OFFSET | 0x40, 0, 500, 0, -16_384, 8_192]]), 0), // flipped and squashed
        (composite(&[&[OFFSET | 0x80, 0, 7, 9, 14_000, 6_000, -2_000, 12_000]]), 0), // skewed
        (composite(&[&[OFFSET | MORE, 0, 0, 0], &[MATCHED, 0, 3, 5]]), 0), // point 5 on point 3
    ]);
    let (document, ttf) = restored(&source, &EncodeOptions::default());
    for document in [document, self::document(ttf)] {
        assert_eq!(document.to_json().matches("\"components\"").count(), 4);
    }
}

#[test]
fn odd_contours_and_bearings_leave_the_ink_where_it_was() {
    let only_controls = &[[0, 0, 0], [0, 400, 0], [300, 400, 0], [300, 0, 0]];
    let source = font_of(&[
        (Vec::new(), 0),
        (simple(&[only_controls]), 0),
        (simple(&[&[[50, 50, 1]], PETAL, &[[9, 9, 1], [10, 9, 1]], &[[70, 0, 1], [90, 40, 0]]]), 0),
        (simple(&[PETAL]), 73),
    ]);
    restored(&source, &EncodeOptions::default());
}

#[test]
fn overlapping_contours_keep_their_flag() {
    const OVERLAPS: i16 = 0x40;
    let bar = &[[0, 100, 1 | OVERLAPS], [0, 200, 1], [500, 200, 1], [500, 100, 1]];
    let (_, ttf) = restored(&font_of(&[(simple(&[bar, PETAL]), 0)]), &EncodeOptions::default());
    // The first flag follows the header, two contour ends and the length of the instructions.
    assert_ne!(i16::from(table(&ttf, b"glyf").unwrap()[16]) & OVERLAPS, 0);
}

#[test]
fn a_text_font_keeps_its_names_and_shapes_text_alike() {
    let source = notosans::REGULAR_TTF;
    let (document, ttf) = restored(source, &EncodeOptions::default());
    let text = "AVATAR office q\u{308}\u{301} Tÿ Ωμέγα Щука";
    assert_eq!(shaped(&ttf, text), shaped(source, text));
    assert_eq!(shaped(&document.to_font(FontFormat::Otf).unwrap(), text), shaped(source, text));
    let [before, after] = [source, &ttf].map(|font| {
        let font = FontRef::new(font).unwrap();
        let names: Vec<_> = font.glyph_names().iter().map(|(_, name)| name.to_string()).collect();
        (names, font.charmap().mappings().collect::<Vec<_>>())
    });
    assert!(before == after, "the glyph names or the characters differ");
    for tag in [b"name", b"GSUB", b"GPOS", b"GDEF"] {
        assert!(table(source, tag).is_some() && table(&ttf, tag) == table(source, tag));
    }
}

#[test]
fn hinting_is_dropped_and_named() {
    assert!(warnings(SMALL_FONT).contains(&Warning::Font(FontWarning::HintingDropped)));
    let (_, ttf) = restored(SMALL_FONT, &EncodeOptions::default());
    for tag in [b"fpgm", b"prep", b"cvt "] {
        assert!(table(SMALL_FONT, tag).is_some() && table(&ttf, tag).is_none());
    }
}

#[test]
fn a_variable_font_comes_back_as_the_chosen_instance() {
    for source in [data::VAZIRMATN_VAR, data::CANTARELL_VF_TRIMMED] {
        let mut options = EncodeOptions::default();
        options.font.axes = vec![("wght".to_owned(), 700.0)];
        let (_, ttf) = restored(source, &options);
        assert!([b"fvar", b"gvar", b"HVAR", b"CFF2"].iter().all(|tag| table(&ttf, tag).is_none()));
    }
}

#[test]
fn a_colour_font_keeps_its_colours() {
    for (source, tag) in [
        (data::COLRV0V1, b"COLR"),
        (data::COLRV0V1, b"CPAL"),
        (data::NOTO_HANDWRITING_SBIX, b"sbix"),
    ] {
        let (_, ttf) = restored(source, &EncodeOptions::default());
        assert!(table(source, tag).is_some() && table(&ttf, tag) == table(source, tag));
    }
}

#[test]
fn a_collection_gives_the_chosen_face() {
    let mut options = EncodeOptions::default();
    options.font.face = Some(1);
    restored(data::ttc::TTC, &options);
    let names_the_face = |warning: &Warning| warning.to_string().contains("first of 2 faces");
    assert!(warnings(data::ttc::TTC).iter().any(names_the_face));
}

#[test]
fn the_line_ends_of_a_type1_font_change_nothing() {
    let source = std::str::from_utf8(data::type1::NOTO_SERIF_REGULAR_SUBSET_PFA).unwrap();
    for end in ["\r", "\r\n"] {
        assert!(taut(source.lines().collect::<Vec<_>>().join(end)) == taut(source), "{end:?}");
    }
}

#[test]
fn a_woff2_holds_the_same_glyphs_as_the_ttf() {
    let (document, ttf) = restored(SMALL_FONT, &EncodeOptions::default());
    let unpacked = wuff::decompress_woff2(&document.to_font(FontFormat::Woff2).unwrap()).unwrap();
    assert_draws_alike(SMALL_FONT, &EncodeOptions::default(), &unpacked, "WOFF2");
    assert_eq!(table(&unpacked, b"cmap"), table(&ttf, b"cmap"));
}

#[test]
fn a_sheet_has_a_path_for_each_glyph_with_ink() {
    let sheet = document(SMALL_FONT).to_svg().unwrap();
    let font = FontRef::new(SMALL_FONT).unwrap();
    let has_ink = |id: &GlyphId| !ink(&font, &Location::default(), id.to_u32(), 1.0).is_empty();
    let expected = font.outline_glyphs().iter().map(|(id, _)| id).filter(has_ink).count();
    assert_eq!(paths_in(&sheet).len(), expected);
    assert!(draw(sheet.as_bytes()).data().iter().any(|&value| value > 0));
}

#[test]
fn a_picture_is_no_font() {
    let error = document(SMALL_PICTURE).to_font(FontFormat::Ttf).unwrap_err();
    assert_eq!(error.to_string(), "the file holds a picture, not a font");
}

/// A rasteriser slides a glyph to its bearing, here past the end of the 16-bit grid.
#[test]
fn a_font_that_could_not_be_restored_is_refused() {
    let face = ttf_parser::Face::parse(SAMPLE_FONT, 0).unwrap();
    let glyph = face.glyph_index('o').unwrap().0;
    let mut records = face.raw_face().table_records.into_iter();
    let hmtx = records.find(|record| record.tag.to_bytes() == *b"hmtx").unwrap().offset as usize;
    let mut font = SAMPLE_FONT.to_vec();
    font[hmtx + 4 * usize::from(glyph) + 2..][..2].copy_from_slice(&i16::MAX.to_be_bytes());
    let error = tautline::encode(&font, &EncodeOptions::default()).unwrap_err().to_string();
    assert_eq!(error, format!("glyph {glyph} has coordinates that do not fit in 16 bits"));
}
