//! `--keep-axes`, and the instances of such a file.

use crate::common::*;

fn with_varied_font() -> Folder {
    let folder = Folder::new();
    folder.write("varied.ttf", include_bytes!("../data/variable/varied.ttf"));
    folder
}

/// The tags of a font's axes, and its weight class.
fn axes_and_weight(folder: &Folder, name: &str) -> (Vec<String>, u16) {
    let font = folder.read(name);
    let face = ttf_parser::Face::parse(&font, 0).unwrap();
    let axes = face.variation_axes().into_iter().map(|axis| axis.tag.to_string());
    (axes.collect(), face.weight().to_number())
}

#[test]
fn the_warning_names_the_flag_that_keeps_the_axes() {
    let folder = with_varied_font();
    assert_holds(&folder.run("encode varied.ttf").succeeds().stderr, &["--keep-axes"]);
    let run = folder.run("encode varied.ttf -f --keep-axes --axis wdth=100").succeeds();
    assert_eq!(run.stderr, "");
    assert_holds(&run.stdout, &["error bound", "5 glyphs"]);
    folder.run("verify varied.ttf varied.taut").succeeds();
    assert_holds(&folder.run("info varied.taut").succeeds().stdout, &["wght from 100 to 900"]);
    folder.run("decode varied.taut -o back.ttf").succeeds();
    assert_eq!(axes_and_weight(&folder, "back.ttf"), (vec!["wght".to_owned()], 400));
    folder.refuses("encode varied.ttf --keep-axes --instance Bold", 2, &["--instance"]);
}

#[test]
fn decode_and_render_take_an_instance() {
    let folder = with_varied_font();
    folder.run("encode varied.ttf --keep-axes --model fast").succeeds();
    folder.refuses("decode varied.taut -o back.otf", 1, &["varied.taut", "WOFF2", "--instance"]);
    folder.refuses(
        "decode varied.taut --axis opsz=9 -o back.ttf",
        1,
        &["opsz", "wght (100 to 900)"],
    );
    folder.run("decode varied.taut --instance bold -o back.otf").succeeds();
    assert_eq!(axes_and_weight(&folder, "back.otf"), (Vec::new(), 700));

    let drawn = |flags: &str| {
        folder.run(&format!("render varied.taut --text lo -o drawn.png {flags}")).succeeds();
        folder.read("drawn.png")
    };
    assert!(drawn("--instance Bold") == drawn("--axis wght=700"));
    assert!(drawn("--instance Bold") != drawn(""));
}

#[test]
fn stats_compares_no_fits_where_nothing_is_fitted() {
    let text = with_varied_font().run("stats varied.ttf --keep-axes").succeeds().stdout;
    assert_holds(&text, &["unhinted WOFF2", "--model fast"]);
    assert!(!text.contains("control") && !text.contains("junctions"), "{text}");
}

#[test]
fn an_axis_of_a_static_file_names_the_cure() {
    let arguments = "decode font.taut --axis wght=700 -o bold.ttf";
    Folder::encoded().refuses(arguments, 1, &["wght", "--keep-axes"]);
}
