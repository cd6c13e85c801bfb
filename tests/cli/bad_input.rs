//! Bad input gets an error that names the file and the cause, and no file changes.

use crate::common::*;

#[test]
fn a_bad_source_is_refused() {
    let folder = Folder::encoded();
    let taut = folder.read("boat.taut");
    for (bytes, cause) in [
        (&b""[..], "empty"),
        (b"milk, eggs", "not a font, an SVG"),
        (b"<html><body/></html>", "SVG"),
        (&FONT[..FONT.len() / 2], "cut off"),
        (&PICTURE[..PICTURE.len() / 2], "malformed XML at line"),
        (font_test_data::CBDT, "no outlines"),
        (b"{}", "not Tautline's JSON"),
        (&taut, "already"),
    ] {
        folder.write("input", bytes);
        folder.refuses("encode input", 1, &["error: input: ", cause]);
        folder.refuses("encode input -o font.taut", 1, &["error: input: ", cause]);
        folder.refuses("verify input font.taut", 1, &["error: input: "]);
    }
}

#[test]
fn a_bad_taut_file_is_refused_by_each_command() {
    let folder = Folder::encoded();
    folder.write("old.png", "an earlier picture");
    let file = folder.read("font.taut");
    let with_byte = |at: usize, byte: u8| [&file[..at], &[byte], &file[at + 1..]].concat();
    for (bytes, cause) in [
        (Vec::new(), "empty"),
        (b"milk, eggs".to_vec(), "not a .taut file"),
        (file[..3].to_vec(), "damaged or cut off"),
        (file[..file.len() - 1].to_vec(), "damaged or cut off"),
        (with_byte(99, !file[99]), "checksum"),
        (with_byte(2, file[2] | 0xE0), "made by a newer version"),
    ] {
        folder.write("bad.taut", bytes);
        for words in [
            "decode bad.taut",
            "decode bad.taut -o font.ttf",
            "render bad.taut -o old.png",
            "render bad.taut -o old.png --text a",
            "verify font.ttf bad.taut",
        ] {
            folder.refuses(words, 1, &["error: bad.taut: ", cause]);
        }
    }
}

#[test]
fn a_missing_file_is_named() {
    let folder = Folder::encoded();
    for words in [
        "encode absent",
        "decode absent",
        "render absent -o out.png",
        "verify absent font.taut",
        "verify font.ttf absent",
        "refine absent -o out.svg",
    ] {
        folder.refuses(words, 1, &["error: absent: ", "os error 2"]);
    }
}

#[test]
fn a_bad_polygon_is_refused() {
    let folder = Folder::new();
    for (json, cause) in
        [("", "expected a JSON object"), ("{}", "points"), (r#"{"points": [[1, "2"]]}"#, "line 1")]
    {
        folder.write("polygon.json", json);
        folder.refuses("refine polygon.json -o out.svg", 1, &["error: polygon.json: ", cause]);
    }
}

#[test]
fn a_tolerance_that_is_not_above_zero_is_misuse() {
    let folder = Folder::new();
    for tolerance in ["0", "0%", "-1", "-0.5%", "nan", "inf", "fine"] {
        let words = format!("encode boat.svg --tolerance {tolerance}");
        folder.refuses(&words, 2, &["--tolerance", tolerance, "a number above zero"]);
    }
}

#[test]
fn unknown_or_missing_arguments_are_misuse() {
    let folder = Folder::encoded();
    for words in
        ["", "squash", "encode", "encode boat.svg --fast", "render boat.taut", "verify boat.svg"]
    {
        folder.refuses(words, 2, &["Usage"]);
    }
    folder.refuses("encode boat.svg --fit loose", 2, &["compact, junctions"]);
    folder.refuses("refine polygon.json --param v -o out.svg", 2, &["such as v=0.5"]);
}

#[test]
fn encode_does_not_replace_a_file_that_is_named_like_a_source() {
    let folder = Folder::new();
    for name in ["old.woff", "old.JPG", "old.svgz", "old.html"] {
        folder.write(name, "someone's original");
        folder.refuses(&format!("encode boat.svg -o {name}"), 2, &[name, "only .taut files"]);
    }
}
