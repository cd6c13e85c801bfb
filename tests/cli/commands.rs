//! What each command makes and prints when all goes well.

use resvg::tiny_skia::Pixmap;
use serde_json::Value;

use crate::common::*;

#[test]
fn encode_prints_one_line_with_the_real_sizes() {
    let folder = Folder::new();
    for (input, output, size) in
        [("font.ttf", "font.taut", FONT.len()), ("boat.svg", "boat.taut", PICTURE.len())]
    {
        let line = folder.run(&format!("encode {input}")).succeeds().stdout.replace(',', "");
        let stored = folder.read(output).len();
        let saved = 100.0 * (1.0 - stored as f64 / size as f64);
        let start = format!("{input} -> {output}: {size} -> {stored} bytes ({saved:.1}% saved)");
        assert!(line.starts_with(&start) && line.lines().count() == 1, "{line}");
        let unit =
            if input == "font.ttf" { ["font unit", "(tolerance 1)"] } else { ["px", "0.096"] };
        assert_holds(&line, &["proven error bound", unit[0], unit[1]]);
    }
}

#[test]
fn the_kind_of_an_input_comes_from_its_bytes() {
    let folder = Folder::encoded();
    folder.write("disguised.svg", FONT);
    folder.run("encode disguised.svg").succeeds();
    assert_eq!(folder.read("disguised.taut"), folder.read("font.taut"));
}

#[test]
fn the_tolerance_and_the_fit_reach_the_encoder() {
    let folder = Folder::new();
    let file = |flags| folder.run(&format!("encode font.ttf -o - {flags}")).succeeds().data;
    assert_eq!(file("--fit compact"), file(""));
    assert!(file("--fit junctions").len() > file("").len());
    assert!(file("--tolerance 0.2").len() > file("").len());
    assert!(file("--tolerance 1%").len() < file("").len());
}

#[test]
fn strip_drops_comments() {
    let folder = Folder::new();
    folder.write("noted.svg", [b"<!-- a note -->", PICTURE].concat());
    for (flag, is_kept) in [("", true), ("--strip", false)] {
        let file = folder.run(&format!("encode noted.svg -o - {flag}")).succeeds().data;
        assert_eq!(
            folder.pipe("decode - -o -", file).succeeds().stdout.contains("a note"),
            is_kept
        );
    }
}

#[test]
fn faces_and_instances_are_chosen_by_flags_and_remembered_for_verify() {
    let folder = Folder::new();
    folder.write("pair.ttc", font_test_data::ttc::TTC);
    folder.write("variable.ttf", font_test_data::VAZIRMATN_VAR);
    for (input, flag, warning) in [
        ("pair.ttc", "", "the first of 2 faces"),
        ("pair.ttc", "--face 1", ""),
        ("variable.ttf", "", "axes are not kept; the font is fixed at wght=400"),
        ("variable.ttf", "--axis wght=650", "wght=650"),
        ("variable.ttf", "--instance bold", "wght=700"),
    ] {
        let run = folder.run(&format!("encode {input} {flag} -o out.taut")).succeeds();
        assert_holds(&run.stderr, &[warning]);
        assert_eq!(run.stderr.contains("faces"), warning.contains("faces"));
        folder.run(&format!("verify {input} out.taut")).succeeds();
    }
    folder.refuses("encode pair.ttc --face 2", 1, &["pair.ttc", "no face 2"]);
    folder.refuses("encode variable.ttf --axis slnt=1", 1, &["variable.ttf", "wght"]);
    folder.refuses("encode variable.ttf --axis wght", 2, &["wght=700"]);
}

#[test]
fn the_extension_or_the_flag_picks_the_decoded_format() {
    let folder = Folder::encoded();
    for (format, start) in
        [("ttf", "\0\x01\0\0"), ("otf", "OTTO"), ("woff2", "wOF2"), ("svg", "<svg"), ("json", "{")]
    {
        let name = format!("out.{}", format.to_uppercase());
        folder.run(&format!("decode font.taut -o {name}")).succeeds();
        assert!(folder.read(&name).starts_with(start.as_bytes()), "{format}");
        folder.run(&format!("decode font.taut -o out.bin --format {format}")).succeeds();
        assert_eq!(folder.read("out.bin"), folder.read(&name));
    }
    folder.refuses("decode font.taut -o out.pdf", 2, &["out.pdf", "ttf, otf, woff2"]);
    folder.refuses("decode boat.taut -o out.ttf", 1, &["boat.taut", "not a font"]);
}

#[test]
fn the_json_form_encodes_to_the_same_file() {
    let folder = Folder::encoded();
    for name in ["font.taut", "boat.taut"] {
        folder.run(&format!("decode {name} -o form.json")).succeeds();
        folder.run("encode form.json -o again.taut").succeeds();
        assert_eq!(folder.read("again.taut"), folder.read(name));
    }
}

#[test]
fn render_draws_at_the_width_asked_for() {
    let folder = Folder::encoded();
    let draw = |words| {
        let run = folder.run(&format!("render {words} --width 320 -o out.png")).succeeds();
        let image = Pixmap::decode_png(&folder.read("out.png")).unwrap();
        assert_holds(&run.stdout, &[&format!("320 x {} px", image.height())]);
        let shades: std::collections::HashSet<_> = image.data().iter().collect();
        assert!(image.width() == 320 && shades.len() > 8, "{words} is blank or not anti-aliased");
        image
    };
    draw("boat.taut");
    assert!(draw("font.taut --text Tautline").height() < draw("font.taut").height());
    let run = folder.run("render font.taut --text a永 -o out.png").succeeds();
    assert_holds(&run.stderr, &["warning: font.taut", "永"]);
    folder.refuses("render font.taut -o out.jpg", 2, &["out.jpg", "png"]);
    folder.refuses("render font.taut --width 0 -o out.png", 2, &["--width"]);
}

#[test]
fn verify_reports_the_worst_error_and_its_place() {
    let folder = Folder::encoded();
    let line = folder.run("verify font.ttf font.taut").succeeds().stdout;
    let json = folder.run("verify font.ttf font.taut --json").succeeds().stdout;
    let report: Value = serde_json::from_str(&json).unwrap();
    let [worst, mean] = ["worst_error", "mean_error"].map(|name| report[name].as_f64().unwrap());
    assert!(report["within_bound"] == true && 0.0 < mean && mean < worst && worst <= 1.0);
    let place = format!("worst in glyph {}", report["worst_at"]["index"]);
    assert_holds(&line, &["the bound holds", "(tolerance 1)", &place]);
    assert!((number_after(&line, "mean ") - mean).abs() <= 0.005, "{line}");
    assert!((number_after(&line, "measured error ") - worst).abs() <= 0.0005, "{line}");
    let encoded = folder.run("encode font.ttf --force").succeeds().stdout;
    // The measurement is good to 0.008 tolerances.
    assert!((worst - 0.008..=1.0).contains(&number_after(&encoded, "proven error bound ")));
}

#[test]
fn verify_gives_no_digit_finer_than_it_measures() {
    let folder = Folder::new();
    folder.write(
        "a.svg",
        r#"<svg width="24" height="24"><path d="M4 4h16a16 16 0 0 1-16 16z"/></svg>"#,
    );
    folder.run("encode a.svg").succeeds();
    let line = folder.run("verify a.svg a.taut").succeeds().stdout;
    for words in ["measured error ", "mean "] {
        assert!(number_after(&line, words).to_string().len() <= "0.0001".len(), "{line}");
    }
}

fn number_after(line: &str, words: &str) -> f64 {
    line.split_once(words).unwrap().1.split([' ', ',']).next().unwrap().parse().unwrap()
}

#[test]
fn verify_fails_on_a_broken_bound_or_the_wrong_source() {
    let folder = Folder::encoded();
    let wedge = |x| format!(r#"<svg width="99" height="99"><path d="M1 1H{x}V90Z"/></svg>"#);
    folder.write("moved.svg", wedge(91));
    folder.pipe("encode - -o wedge.taut", wedge(90)).succeeds();
    let run = folder.run("verify moved.svg wedge.taut --json").fails(1, &["breaks the bound"]);
    assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap()["within_bound"], false);
    for file in ["font.taut", "wedge.taut"] {
        folder.refuses(&format!("verify boat.svg {file}"), 1, &["boat.svg", file, "not belong"]);
    }
    folder.refuses("verify font.taut font.ttf", 1, &["font.ttf", "not a .taut file", "first"]);
}

#[test]
fn verify_measures_a_repeated_path_again_if_its_stored_outline_differs() {
    let folder = Folder::new();
    let wedges = |sides: [u8; 3]| {
        let paths = sides.map(|x| format!(r#"<path d="M1 1H{x}V90Z"/>"#)).concat();
        format!(r#"<svg width="99" height="99">{paths}</svg>"#)
    };
    folder.write("alike.svg", wedges([90; 3]));
    folder.pipe("encode - -o odd.taut", wedges([90, 90, 92])).succeeds();
    let run = folder.run("verify alike.svg odd.taut").fails(1, &["2 px"]);
    assert_holds(&run.stdout, &["worst in path 2"]);
}

#[test]
fn refine_writes_points_or_a_drawing() {
    let folder = Folder::new();
    folder.write("square.json", r#"{"points": [[0, 0], [4, 0], [4, 4], [0, 4]], "closed": true}"#);
    folder.run("refine square.json --scheme chaikin --levels 1 -o out.json").succeeds();
    let curve: Value = serde_json::from_str(&folder.text("out.json")).unwrap();
    let points: Vec<[f64; 2]> = serde_json::from_value(curve["points"].clone()).unwrap();
    assert!(points.len() == 8 && points.contains(&[1.0, 0.0]) && points.contains(&[3.0, 0.0]));
    folder.pipe("refine - --comb -o out.svg", POLYGON).succeeds();
    assert_holds(&folder.text("out.svg"), &["<svg", "<path"]);
    folder.pipe("refine - --width 300 -o out.png", POLYGON).succeeds();
    assert_eq!(Pixmap::decode_png(&folder.read("out.png")).unwrap().width(), 300);
    folder.refuses("refine square.json --scheme bezier -o out.json", 2, &["bezier", "chaikin"]);
    folder.refuses("refine square.json --param q=1 -o out.json", 1, &["square.json", "q"]);
}

#[test]
fn the_number_of_threads_changes_no_byte() {
    let folder = Folder::encoded();
    for threads in [1, 2, 7] {
        let run = folder.run(&format!("encode font.ttf -o - --threads {threads}")).succeeds();
        assert_eq!(run.data, folder.read("font.taut"));
    }
    folder.refuses("encode font.ttf -o - --threads 0", 2, &["--threads"]);
}

#[test]
fn warnings_go_to_standard_error_and_quiet_leaves_only_errors_and_reports() {
    let folder = Folder::new();
    folder.write("hinted.ttf", HINTED_FONT);
    let loud = folder.run("encode hinted.ttf").succeeds();
    assert_holds(&loud.stderr, &["warning: hinted.ttf: hinting is dropped"]);
    assert!(!loud.stdout.contains("warning"));
    for words in ["encode hinted.ttf boat.svg -f --quiet", "-q render boat.taut -o out.png"] {
        let quiet = folder.run(words).succeeds();
        assert_eq!(quiet.stdout + &quiet.stderr, "");
    }
    assert_holds(&folder.run("-q verify boat.svg boat.taut").succeeds().stdout, &["holds"]);
    folder.refuses("-q encode absent.svg", 1, &["absent.svg"]);
}
