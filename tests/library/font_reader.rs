//! Single glyphs from a `FontReader`, against a full decode and a second parser.

use serde_json::{Value, json};
use tautline::kurbo::{Affine, Shape};
use tautline::{DecodeError, Document, FontReader};

use crate::common::*;

/// Asserts that the glyphs, read in this order, are those of the whole document.
fn assert_reads(document: &Document, glyphs: &[Value], order: impl Iterator<Item = usize>) {
    let mut stored = document.outlines();
    let is_simple = |glyph: &Value| glyph.get("components").is_none();
    let outlines: Vec<_> =
        glyphs.iter().map(|glyph| is_simple(glyph).then(|| stored.next().unwrap())).collect();
    let file = document.to_bytes();
    assert!(Document::from_bytes(&file).unwrap() == *document);
    let mut reader = FontReader::new(&file).unwrap();
    assert_eq!(usize::from(reader.glyph_count()), glyphs.len());
    for id in order {
        let part = |part: &Value| {
            let offset = (part["x"].as_f64().unwrap(), part["y"].as_f64().unwrap());
            let outline = outlines[part["glyph"].as_u64().unwrap() as usize];
            (Affine::translate(offset), outline.unwrap().clone())
        };
        let expected = match outlines[id] {
            Some(outline) => vec![(Affine::IDENTITY, outline.clone())],
            None => glyphs[id]["components"].as_array().unwrap().iter().map(part).collect(),
        };
        let glyph = reader.glyph(id as u16).unwrap();
        assert_eq!(json!(glyph.advance), glyphs[id]["advance"]);
        assert!(glyph.parts == expected, "glyph {id} differs");
    }
}

fn form_of(source: &[u8]) -> Value {
    serde_json::from_str(&document(source).to_json()).unwrap()
}

#[test]
fn glyphs_read_in_any_order_are_those_of_a_full_decode() {
    let (document, form) = (document(SAMPLE_FONT), form_of(SAMPLE_FONT));
    let glyphs = form["font"]["glyphs"].as_array().unwrap();
    assert_reads(&document, glyphs, 0..glyphs.len());
    assert_reads(&document, glyphs, (0..glyphs.len()).rev());
}

/// The font has over 200,000 points, which the format cuts into several blocks.
#[test]
fn glyphs_and_their_components_are_found_across_blocks() {
    const COUNT: usize = 7001;
    let mut form = form_of(typst_assets::pdf::SERIF);
    let letters = form["font"]["glyphs"].as_array().unwrap();
    let glyph = |id: usize| {
        if id % 50 == 7 {
            let part = |glyph: usize| json!({"glyph": glyph, "x": id % 90, "y": -20});
            return json!({"advance": id, "components": [part(COUNT - 1 - id), part(id - 7)]});
        }
        let own = [id % letters.len(), id / letters.len()].map(|index| &letters[index]["contours"]);
        let contours: Vec<_> = own.iter().filter_map(|own| own.as_array()).flatten().collect();
        json!({"advance": id, "contours": contours})
    };
    let glyphs: Vec<Value> = (0..COUNT).map(glyph).collect();
    form["font"]["glyphs"] = json!(glyphs);
    let document = Document::from_json(form.to_string()).unwrap();
    let points: usize = document.outlines().map(tautline::Outline::point_count).sum();
    assert!(points > 200_000, "{points}");
    assert_reads(&document, &glyphs, (0..COUNT).map(|step| step * 2654 % COUNT));
}

#[test]
fn characters_advances_and_boxes_agree_with_a_second_parser() {
    let source = font_test_data::NOTO_SERIF_DISPLAY_TRIMMED;
    for source in [SMALL_FONT, source, font_test_data::GLYF_COMPONENTS] {
        let (file, face) = (taut(source), ttf_parser::Face::parse(source, 0).unwrap());
        let mut reader = FontReader::new(&file).unwrap();
        assert_eq!(reader.units_per_em(), face.units_per_em());
        for letter in ('\0'..'\u{300}').chain(['\u{10FFFF}']) {
            let expected = face.glyph_index(letter).map(|id| id.0).filter(|&id| id > 0);
            assert_eq!(reader.glyph_id(letter).unwrap().filter(|&id| id > 0), expected);
        }
        for id in (0..face.number_of_glyphs()).map(ttf_parser::GlyphId) {
            let glyph = reader.glyph(id.0).unwrap();
            assert_eq!(Some(glyph.advance), face.glyph_hor_advance(id));
            let height = face.glyph_bounding_box(id).map_or(0.0, |bounds| bounds.height().into());
            // The second parser's box holds the control points too.
            let own = glyph.to_path().bounding_box().height();
            assert!((0.9 * height - 6.0..height + 6.0).contains(&own), "{id:?}: {own} of {height}");
        }
    }
}

#[test]
fn a_missing_glyph_and_a_picture_are_errors() {
    let file = taut(SMALL_FONT);
    let mut reader = FontReader::new(&file).unwrap();
    for id in [reader.glyph_count(), u16::MAX] {
        assert_eq!(reader.glyph(id), Err(DecodeError::NoSuchGlyph(id)));
    }
    assert_eq!(FontReader::new(&taut(SMALL_PICTURE)).unwrap_err(), DecodeError::NotAFont);
}
