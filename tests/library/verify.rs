//! `verify` finds a known error, and knows a file that belongs to another source.

use tautline::{Error, Verification};

use crate::common::*;

fn against(source: &str, stored: &str) -> Result<Verification, Error> {
    tautline::verify(picture(source).as_bytes(), &document(picture(stored)))
}

#[test]
fn a_moved_corner_is_measured_and_located() {
    let paths = |tip: f64| {
        format!(
            r#"<path d="M1 1H9V9Z"/><path id="roof" transform="scale(2)" d="M10 90L50 {tip}L90 90Z"/>"#
        )
    };
    let found = against(&paths(19.5), &paths(20.0)).unwrap();
    assert!(!found.within_bound && (found.worst_error - 5.0).abs() < 0.01, "{found:?}");
    assert!(0.0 < found.mean_error && found.mean_error < 2.0);
    let place = found.worst_at.unwrap();
    assert_eq!((place.index, place.name.as_deref()), (1, Some("roof")));
    assert!((place.x - 100.0).hypot(place.y - 39.0) < 0.01, "{place:?}");
}

#[test]
fn a_picture_without_outlines_has_no_error() {
    let found = against(r#"<circle r="9"/>"#, r#"<circle r="9"/>"#).unwrap();
    assert_eq!((found.within_bound, found.worst_error, found.worst_at), (true, 0.0, None));
}

#[test]
fn other_markup_or_other_subpaths_are_a_mismatch() {
    let stored = r#"<path d="M10 10H90V90L10 10Z" fill="red"/>"#;
    for source in [
        stored.replace("red", "tan"),
        stored.replace('Z', "ZM5 5h1"),
        stored.replace('Z', ""),
        stored.repeat(2),
        String::new(),
    ] {
        assert!(matches!(against(&source, stored), Err(Error::Mismatch(_))), "{source}");
    }
}

#[test]
fn another_font_or_another_kind_is_a_mismatch() {
    let (font, picture) = (document(SMALL_FONT), document(SMALL_PICTURE));
    for (source, document) in [
        (font_test_data::GLYF_COMPONENTS, &font),
        (SMALL_PICTURE.as_bytes(), &font),
        (SMALL_FONT, &picture),
    ] {
        assert!(matches!(tautline::verify(source, document), Err(Error::Mismatch(_))));
    }
}

#[test]
fn an_edited_glyph_is_found_out() {
    let json = document(SMALL_FONT).to_json();
    let edited = |from: &str, to: &str| {
        assert!(json.contains(from));
        let document = tautline::Document::from_json(json.replacen(from, to, 1));
        tautline::verify(SMALL_FONT, &document.unwrap())
    };
    let overlapping = edited("\"advance\"", "\"overlaps\": true, \"advance\"");
    assert!(matches!(overlapping, Err(Error::Mismatch(_))));
    assert!(matches!(edited("\"advance\": ", "\"advance\": 1"), Err(Error::Mismatch(_))));
    assert!(!edited("{\"x\": ", "{\"x\": 1").unwrap().within_bound);
}
