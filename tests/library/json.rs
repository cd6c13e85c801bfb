//! The readable form holds the whole document, and bad JSON gets a clear error.

use serde_json::{Value, json};
use tautline::kurbo::Point;
use tautline::{Document, EncodeOptions, Fit};

use crate::common::*;

fn read(form: &Value) -> Result<Document, String> {
    Document::from_json(form.to_string()).map_err(|error| error.to_string())
}

/// The example in the manual.
fn example() -> Value {
    let page = include_str!("../../docs/json.md");
    serde_json::from_str(page.split("```json").nth(1).unwrap().split("```").next().unwrap())
        .unwrap()
}

#[test]
fn the_form_gives_back_the_same_file_and_the_same_pixels() {
    use font_test_data::{COLRV0V1, GLYF_COMPONENTS, NOTO_SANS_JP_CFF};
    let picture = SMALL_PICTURE.as_bytes();
    for source in [picture, SAMPLE_FONT, GLYF_COMPONENTS, COLRV0V1, NOTO_SANS_JP_CFF] {
        for options in [EncodeOptions::default(), options(Fit::Junctions, 0.37)] {
            let document = tautline::encode(source, &options).unwrap().document;
            let json = document.to_json();
            let again = tautline::encode(json.as_bytes(), &EncodeOptions::default()).unwrap();
            assert!(again.document == document && again.warnings.is_empty());
            let files = [&document, &again.document].map(Document::to_bytes);
            let [a, b] =
                files.map(|file| tautline::render(&file, &at_width(200, None)).unwrap().png);
            assert!(a == b, "the pixels differ");
        }
    }
}

#[test]
fn whole_numbers_may_be_written_with_a_point() {
    fn add_points(value: &mut Value) {
        match value {
            Value::Number(number) => *value = json!(number.as_f64()),
            Value::Array(items) => items.iter_mut().for_each(add_points),
            Value::Object(fields) => fields.values_mut().for_each(add_points),
            _ => {}
        }
    }
    let document = document(SAMPLE_FONT);
    let mut form: Value = serde_json::from_str(&document.to_json()).unwrap();
    add_points(&mut form);
    assert!(form.to_string().contains(r#""units_per_em":1000.0"#));
    assert!(read(&form).unwrap() == document);
}

#[test]
fn a_mark_utf16_and_crlf_change_nothing() {
    let document = document(SMALL_PICTURE);
    for mark in ["", "\u{FEFF}"] {
        let text = format!("{mark}\r\n {}", document.to_json().replace('\n', "\r\n"));
        let little = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        for bytes in [little, big, text.into_bytes()] {
            assert_eq!(
                tautline::encode(&bytes, &EncodeOptions::default()).unwrap().document,
                document
            );
        }
    }
}

#[test]
fn the_manuals_example_is_a_quarter_of_a_disc() {
    let document = read(&example()).unwrap();
    let points = document.outlines().next().unwrap().to_polylines(0.01).remove(0).points;
    let on_arc = points.iter().filter(|point| **point != Point::new(10.0, 10.0));
    let radii: Vec<_> = on_arc.map(|point| point.distance(Point::new(10.0, 10.0))).collect();
    assert!(
        radii.len() > 16 && radii.iter().all(|radius| (radius - 80.0).abs() < 1e-6),
        "{radii:?}"
    );
    assert_eq!(serde_json::from_str::<Value>(&document.to_json()).unwrap(), example());
}

#[test]
fn an_edited_point_moves_to_the_nearest_on_the_grid() {
    let mut form = example();
    form["picture"]["outlines"][0]["contours"][0]["edges"][0]["x"] = json!(70.26);
    let document = read(&form).unwrap();
    let points = document.outlines().next().unwrap().to_polylines(0.01).remove(0).points;
    assert!(points[1].distance(Point::new(70.3, 10.0)) < 1e-9);
}

#[test]
fn a_tolerance_for_the_form_is_reported_as_unused() {
    let json = example().to_string();
    let warnings = tautline::encode(json.as_bytes(), &options(Fit::Compact, 1.0)).unwrap().warnings;
    assert_eq!(warnings[0].to_string(), "a tolerance has no effect on this kind of file");
}

#[track_caller]
fn assert_refused(form: &Value, place: &str, value: Value, cause: &str) {
    let (parent, key) = place.rsplit_once('/').unwrap();
    let mut form = form.clone();
    match (form.pointer_mut(parent).unwrap(), key.parse::<usize>()) {
        (parent, Ok(index)) => parent[index] = value,
        (parent, Err(_)) => parent[key] = value,
    }
    let error = read(&form).map(drop).unwrap_err();
    assert!(error.contains(cause), "{place}: {error}");
}

#[test]
fn a_bad_picture_is_refused_with_the_place_and_the_cause() {
    let form = example();
    assert_refused(&form, "/tautline", json!(2), "made by a newer version");
    assert_refused(&form, "/tautline", json!(0), "version");
    assert_refused(&form, "/colour", json!(1), "unknown field `colour`");
    assert_refused(&form, "/picture", json!(null), "either `font` or `picture`");
    assert_refused(&form, "/picture/markup", json!(["<svg/>"]), "need 2 pieces of markup, not 1");
    assert_refused(&form, "/picture/markup/0", json!("\u{1}"), "control character");
    for (place, value, cause) in [
        ("grid", json!(0), "not a grid step"),
        ("grid", json!(0.17), "not a grid step"),
        ("attribute", json!("points"), "outline 0: `points` holds one contour of straight edges"),
        ("contours/0/halvings", json!(16), "outline 0: contour 0 has more than 15 halvings"),
        ("contours/0/x", json!(1e300), "out of range"),
        ("contours/0/x", json!(11), "does not end at its start"),
        ("contours/0/x", json!("10"), "line 1 column"),
        ("contours/0/edges/0/leave", json!(0), "direction on an edge without a tension"),
        ("contours/0/edges/1/leave", json!(null), "without a direction"),
        ("contours/0/edges/1/tension", json!(-1), "not above -1"),
    ] {
        assert_refused(&form, &format!("/picture/outlines/0/{place}"), value, cause);
    }
}

#[test]
fn a_bad_font_is_refused_with_the_place_and_the_cause() {
    let form = json!({"tautline": 1, "font": {"units_per_em": 1000, "grid": 1, "tables": {}, "glyphs": [
        {"advance": 500},
        {"advance": 500, "components": [{"glyph": 0, "x": 0, "y": 0}]},
    ]}});
    read(&form).unwrap();
    for (place, value, cause) in [
        ("units_per_em", json!(0), "nonzero"),
        ("glyphs", json!([]), "at least one glyph"),
        ("tables/toolong", json!(""), "not four bytes"),
        ("tables/name", json!("?"), "table \"name\""),
        ("glyphs/0/name", json!("alone"), "every glyph has a name or none"),
        ("glyphs/0/advance", json!(-1), "expected u16"),
        ("glyphs/1/components/0/glyph", json!(1), "components"),
        ("glyphs/1/components/0/glyph", json!(2), "glyph"),
        ("glyphs/1/components/0/matrix", json!([2, 0, 0, 1]), "glyph 1: a component's matrix"),
    ] {
        assert_refused(&form, &format!("/font/{place}"), value, cause);
    }
}

#[test]
fn odd_names_tags_and_tables_survive_the_file() {
    let names = ["", "a b\n", "葉", "\0", "\u{FF}", &"é".repeat(255), &"葉".repeat(255)];
    let glyphs = names.map(|name| json!({"name": name, "advance": 0}));
    let tables = json!({"caf\u{E9}": "", "\0\0\0\0": "AA==", "cmap": "AAAAAA==", "glyf": "AAE="});
    let font = json!({"units_per_em": 65_535, "grid": 1, "tables": tables, "glyphs": glyphs});
    let document =
        read(&json!({"tautline": 1, "options": ["x", "tolerance=2"], "font": font})).unwrap();
    assert_eq!(Document::from_bytes(&document.to_bytes()).unwrap(), document);
    assert_eq!(Document::from_json(document.to_json()).unwrap(), document);
}

#[test]
fn other_json_is_refused() {
    let deep = format!(r#"{{"tautline": 1, "picture": {}"#, "[".repeat(100_000));
    for (json, cause) in
        [("{", "EOF"), (r#"{"points": []}"#, "missing field `tautline`"), (&deep, "")]
    {
        let error =
            tautline::encode(json.as_bytes(), &EncodeOptions::default()).unwrap_err().to_string();
        assert!(error.starts_with("not Tautline's JSON form") && error.contains(cause), "{error}");
    }
}
