//! What the commands say of an SVG, and the forms in which they give it back.

use serde_json::{Value, json};

use crate::common::*;

#[test]
fn encode_and_stats_say_why_paths_were_left_unchanged() {
    let folder = Folder::new();
    let paths = r#"<path d="M1 1h9v9" marker-end="url(#m)"/><path d="M1 1h5.v5"/>"#;
    folder.write("a.svg", format!(r#"<svg width="20" height="20">{paths}</svg>"#));
    let reasons = "(1 for data that renderers read differently; 1 for markers)";
    let line = folder.run("encode a.svg").succeeds().stdout;
    assert_holds(&line, &["2 paths left unchanged", reasons]);
    assert_holds(&folder.run("stats a.svg").succeeds().stdout, &[reasons]);
    let report: Value =
        serde_json::from_str(&folder.run("stats a.svg --json").succeeds().stdout).unwrap();
    assert_eq!(report["total"]["verbatim"], json!({ "bad_data": 1, "markers": 1 }));
}

#[test]
fn the_error_of_a_part_is_given_in_its_unit() {
    let folder = Folder::new();
    let part = r#"<svg width="12cm" height="4cm" viewBox="0 0 12 4"><path d="M0 0h4.9v3z"/></svg>"#;
    folder.write("part.svg", part);
    assert_holds(&folder.run("encode part.svg").succeeds().stdout, &["), or 0.0", " cm"]);
}

#[test]
fn an_svgz_is_written_alone_or_in_a_batch() {
    let folder = Folder::encoded();
    folder.run("decode boat.taut -o one.svgz").succeeds();
    assert!(folder.read("one.svgz").starts_with(b"\x1f\x8b"));
    folder.run("decode boat.taut font.taut -o all/ --format svgz").succeeds();
    assert_eq!(folder.read("all/boat.svgz"), folder.read("one.svgz"));
}

#[test]
fn verify_says_when_format_1_misread_the_source() {
    let folder = Folder::new();
    folder.write("a.svg", include_bytes!("../data/browser/css-spelling-missed.svg"));
    folder.write("old.taut", include_bytes!("../golden/misread.taut"));
    folder.run("verify a.svg old.taut").fails(1, &["breaks the bound", "format version 1"]);
    folder.run("encode a.svg").succeeds();
    folder.run("verify a.svg a.taut").succeeds();
}
