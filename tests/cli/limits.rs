//! Input past a limit is refused by name, under a cap on memory and on processor time.

use std::io::Write;

use crate::common::*;

#[track_caller]
fn assert_over(folder: &Folder, words: &str, message: &[&str]) {
    let before = folder.list("");
    let script = format!(r#"ulimit -v 1000000 -t 20; "$0" --threads 2 {words}"#);
    assert_holds(&folder.shell(&script).fails(1, message).stderr, &["limit of"]);
    assert_eq!(folder.list(""), before);
}

#[track_caller]
fn assert_svg_over(prologue: &str, body: &str, limit: &str) {
    let folder = Folder::new();
    let root = r#"<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9">"#;
    folder.write("bomb.svg", format!("{prologue}{root}{body}</svg>"));
    assert_over(&folder, "encode bomb.svg", &["bomb.svg", limit]);
}

#[test]
fn a_huge_or_endless_input_is_refused() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("huge")).unwrap().set_len(4 << 30).unwrap();
    for words in ["encode huge", "decode huge", "render huge -o a.png", "refine huge -o a.svg"] {
        assert_over(&folder, words, &["huge", "268435456 bytes"]);
    }
    assert_over(&folder, "encode - -o a.taut < /dev/zero", &["standard input", "268435456 bytes"]);
}

#[test]
fn a_gzip_bomb_is_refused() {
    let member = |bytes: &[u8]| {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(bytes).unwrap();
        encoder.finish().unwrap()
    };
    let folder = Folder::new();
    folder.write("bomb.svgz", [member(b"<svg>"), member(&[b' '; 1 << 20]).repeat(4096)].concat());
    assert_over(&folder, "encode bomb.svgz", &["bomb.svgz", "once inflated"]);
}

#[test]
fn deep_nesting_is_refused() {
    assert_svg_over("", &("<g>".repeat(100_000) + &"</g>".repeat(100_000)), "256 levels");
}

#[test]
fn multiplying_entities_are_refused() {
    let level = |n: usize| format!(r#"<!ENTITY e{} "{}">"#, n + 1, format!("&e{n};").repeat(30));
    let entities: String = (0..8).map(level).collect();
    assert_svg_over(&format!(r#"<!DOCTYPE svg [<!ENTITY e0 "ha">{entities}]>"#), "&e8;", "entity");
}

#[test]
fn multiplying_uses_are_refused() {
    let uses = |levels: usize, data: &str| {
        let copies = |n| format!(r##"<use href="#n{n}"/>"##).repeat(10);
        let groups = (0..levels).map(|n| format!(r#"<g id="n{}">{}</g>"#, n + 1, copies(n)));
        format!(r#"<path id="n0" d="M0 0{data}"/>{}"#, groups.collect::<String>())
    };
    assert_svg_over("", &uses(12, "h1v1"), "elements");
    assert_svg_over("", &uses(4, &"h1v1".repeat(10_000)), "20000000 points");
}

#[test]
fn too_many_glyphs_are_refused() {
    let folder = Folder::new();
    let glyphs = [r#"{"advance": 0}"#].repeat(65_536).join(",");
    let font =
        format!(r#"{{"units_per_em": 1000, "grid": 1, "tables": {{}}, "glyphs": [{glyphs}]}}"#);
    folder.write("font.json", format!(r#"{{"tautline": 1, "font": {font}}}"#));
    assert_over(&folder, "encode font.json", &["font.json", "65535 glyphs"]);
}

#[test]
fn too_many_pixels_or_refined_points_are_refused() {
    let folder = Folder::encoded();
    folder.write("polygon.json", POLYGON);
    for input in
        ["render boat.taut", "render font.taut", "render font.taut --text a", "refine polygon.json"]
    {
        for width in [100_000, u32::MAX] {
            assert_over(&folder, &format!("{input} --width {width} -o a.png"), &["pixels"]);
        }
    }
    assert_over(&folder, "refine polygon.json --levels 60 -o a.json", &["20000000 points"]);
}
