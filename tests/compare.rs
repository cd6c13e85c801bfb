//! `compare` and `render --scheme`, through the library and the command.

#![cfg(feature = "cli")]

use std::collections::HashSet;
use std::fs;

use assert_cmd::Command;
use tautline::polygon::{Polygon, parameters_of};
use tautline::scheme::Scheme;
use tautline::{CompareOptions, Comparison, Measures, RenderOptions, Warning, compare};

const COLOUR: &str = r##"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="120">
  <linearGradient id="g"><stop stop-color="gold"/><stop offset="1" stop-color="crimson"/></linearGradient>
  <ellipse cx="60" cy="60" rx="50" ry="35" fill="url(#g)"/>
  <path d="M120 100C110 60 130 10 150 20S140 70 170 70 195 100 180 110Z" fill="teal" stroke="navy"/>
</svg>"##;

fn svg(body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256">{body}</svg>"#)
}

fn font() -> &'static [u8] {
    font_test_data::NOTO_SERIF_DISPLAY_TRIMMED
}

fn taut(source: &[u8]) -> Vec<u8> {
    tautline::encode(source, &Default::default()).unwrap().document.to_bytes()
}

fn measures(comparison: &Comparison, name: &str) -> Measures {
    comparison.schemes.iter().find(|row| row.scheme == name).unwrap().measures
}

fn with_text(text: &str) -> CompareOptions {
    let mut options = CompareOptions::default();
    options.text = Some(text.to_owned());
    options
}

fn tautline(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_tautline"));
    command.args(arguments.split(' '));
    command
}

#[test]
fn the_figures_for_a_circle_match_their_closed_forms() {
    let circle = svg(r#"<circle cx="128" cy="128" r="100"/>"#);
    let comparison = compare(circle.as_bytes(), &CompareOptions::default()).unwrap();
    assert_eq!((comparison.tolerance, comparison.outlines), (0.25, 1));
    // From a square, Chaikin's curve touches the middle of each side and encloses 5/6 of it.
    let chaikin = measures(&comparison, "chaikin");
    let gap = 100.0 * (1.0 - 0.5f64.sqrt()) / 0.25;
    assert!((chaikin.worst_error - gap).abs() < 0.5, "{chaikin:?}");
    assert!((100.0..gap).contains(&chaikin.mean_error), "{chaikin:?}");
    let lost = 4.0 * (31_416.0 - 16_667.0);
    assert!((chaikin.differing_pixels as f64 / lost - 1.0).abs() < 0.02, "{chaikin:?}");
    let incenter = measures(&comparison, "incenter");
    assert!(incenter.worst_error < 0.5 && incenter.curvature_jump < 0.01, "{incenter:?}");
    assert_eq!([chaikin.spurious_inflexions, incenter.spurious_inflexions], [0, 0]);
}

#[test]
fn a_large_font_is_sampled_and_the_page_says_so() {
    let comparison = compare(dejavu::serif::regular(), &CompareOptions::default()).unwrap();
    assert!(comparison.sampled && comparison.against_source);
    assert!(comparison.to_html("font").contains("A sample of 12 of the font's"));
    // Its bound is for the limit curve, and the chords of level 5 add a little.
    assert!(measures(&comparison, "tension").worst_error < 1.1);
    assert!(measures(&comparison, "four-point").spurious_inflexions > 0);
}

#[test]
fn text_chooses_each_of_its_glyphs_once() {
    let comparison = compare(dejavu::serif::regular(), &with_text("sé s\u{10FFFD}")).unwrap();
    assert_eq!((comparison.outlines, comparison.sampled), (3, false));
    assert!(comparison.warnings.contains(&Warning::MissingCharacters("\u{10FFFD}".to_owned())));
    assert!(measures(&comparison, "tension").worst_error < 1.1);
}

#[test]
fn a_taut_file_is_measured_against_its_stored_curve() {
    let blob = svg(r#"<path d="M20 200C10 60 130 10 150 20S140 170 240 200Z"/>"#);
    for source in [font(), blob.as_bytes()] {
        let comparison = compare(&taut(source), &CompareOptions::default()).unwrap();
        assert!(!comparison.against_source);
        assert!(measures(&comparison, "tension").mean_error < 0.1);
        assert!(measures(&comparison, "bspline").mean_error > 1.0);
    }
}

#[test]
fn a_picture_without_curves_gives_a_page_that_says_so() {
    for body in ["", r#"<path d="M1 1H9V9Z"/><path d="M5 5"/>"#] {
        let comparison = compare(svg(body).as_bytes(), &CompareOptions::default()).unwrap();
        assert!(comparison.schemes.iter().all(|row| row.measures == Measures::default()));
        assert!(comparison.to_html("plain").contains("There is no curve here"));
    }
}

#[test]
fn a_crowded_picture_gives_a_shallower_page() {
    let dot = |i| format!(r#"<circle cx="{}" cy="{}" r="5"/>"#, 8 + i % 20 * 12, 8 + i / 20 * 12);
    let dots = svg(&(0..300).map(dot).collect::<String>());
    let page = compare(dots.as_bytes(), &CompareOptions::default()).unwrap().to_html("dots");
    assert!(page.contains("the drawings stop at level 4"));
    assert!(page.len() < 2_000_000);
}

#[test]
fn every_scheme_draws_a_font_and_a_colour_picture_in_its_own_way() {
    for (file, text) in [(taut(font()), Some("ijk")), (taut(COLOUR.as_bytes()), None)] {
        let (mut pictures, mut sizes) = (HashSet::new(), HashSet::new());
        for scheme in Scheme::all() {
            let mut options = RenderOptions::default();
            (options.scheme, options.text) = (scheme, text.map(str::to_owned));
            let rendered = tautline::render(&file, &options).unwrap();
            sizes.insert((rendered.width, rendered.height));
            pictures.insert(rendered.png);
        }
        // `relaxed` is `convex` wherever it need not let go of a point.
        assert!(pictures.len() >= 12, "only {} pictures differ", pictures.len());
        assert_eq!(sizes.len(), 1);
    }
}

#[test]
fn the_command_draws_with_the_scheme_that_is_named() {
    let draw = |arguments| tautline(arguments).write_stdin(taut(COLOUR.as_bytes())).unwrap().stdout;
    assert_eq!(draw("render - -o -"), draw("render - -o - --scheme tension"));
    assert_ne!(draw("render - -o -"), draw("render - -o - --scheme chaikin"));
}

#[test]
fn an_unknown_scheme_is_misuse_and_lists_the_schemes() {
    let output = tautline("render a.taut -o a.png --scheme spline").output().unwrap();
    let message = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(2));
    assert!(Scheme::all().iter().all(|scheme| message.contains(scheme.name())), "{message}");
}

#[test]
fn the_command_writes_the_page_and_prints_only_the_table() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("logo.svg"), COLOUR).unwrap();
    let output = tautline("compare ./logo.svg -o out.html --json").current_dir(&folder).unwrap();
    let table: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(table["schemes"].as_array().unwrap().len(), 13);
    assert_eq!(table["schemes"][1]["scheme"], "ternary");
    assert!(table["schemes"][12]["worst_error"].as_f64().unwrap() > 10.0);
    assert!(
        fs::read_to_string(folder.path().join("out.html")).unwrap().contains("<title>logo.svg ")
    );
}

#[test]
fn misuse_and_bad_input_write_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let run =
        |arguments| tautline(arguments).current_dir(&folder).write_stdin("plain text").assert();
    run("compare -").code(2);
    run("compare - -o - --json").code(2);
    run("compare - -o out.png").code(2);
    run("compare - -o out.html").code(1);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 0);
}

const SQUARE: &str = r#"{"points": [[100, 0], [0, 100], [-100, 0], [0, -100]]}"#;

fn table(arguments: &str, input: impl Into<Vec<u8>>) -> serde_json::Value {
    serde_json::from_slice(&tautline(arguments).write_stdin(input).unwrap().stdout).unwrap()
}

fn worst(table: &serde_json::Value, scheme: &str) -> f64 {
    let row = table["schemes"].as_array().unwrap().iter().find(|row| row["scheme"] == scheme);
    row.unwrap()["worst_error"].as_f64().unwrap() * table["tolerance"].as_f64().unwrap()
}

#[test]
fn a_polygon_goes_through_every_scheme_with_the_parameters_that_are_set() {
    let to_circle = 100.0 * (1.0 - 0.5f64.sqrt());
    let plain = table("compare - --json", SQUARE);
    assert!((worst(&plain, "incenter") - to_circle).abs() < 0.1);
    // The four-point scheme bulges by a sixteenth of D, which is twice the side.
    assert!((worst(&plain, "four-point") - 100.0 * 2f64.sqrt() / 8.0).abs() < 0.1);

    let set = table("compare - --json --param v=0 --param Four-Point.omega=0", SQUARE);
    assert!((worst(&set, "tension") - to_circle).abs() < 0.1);
    assert!(worst(&set, "four-point") < 1e-9);
    assert_eq!(worst(&set, "five-point"), worst(&plain, "five-point"));

    let own = SQUARE.replace('}', r#", "scheme": "convex", "params": {"labels": "AAAA"}}"#);
    let own = table("compare - --json", own);
    assert!((worst(&own, "interproximate") - worst(&own, "bspline")).abs() < 1e-6);
}

#[test]
fn a_polygon_may_be_open_or_repeat_a_point() {
    for polygon in [
        r#"{"closed": false, "points": [[0, 0], [5, 0]]}"#,
        r#"{"points": [[0, 0], [4, 0], [4, 0], [0, 3], [0, 0]]}"#,
    ] {
        assert_eq!(table("compare - --json", polygon)["outlines"], 1);
    }
}

#[test]
fn a_parameter_replaces_the_fitted_one() {
    let circle = svg(r#"<circle cx="128" cy="128" r="100"/>"#);
    let set = table("compare - --json --param tension.v=1", circle);
    assert!((worst(&set, "tension") - 11.6117).abs() < 0.2, "{set}");
}

#[test]
fn a_bad_polygon_or_parameter_is_named() {
    for (flags, polygon, cause) in [
        ("", r#"{"points": [[1, 1], [1, 1]]}"#, "two different points"),
        ("", "// mine\n{}", "no comments, so remove the one at line 1 column 1"),
        ("", "{\n  /* mine */ }", "no comments, so remove the one at line 2 column 3"),
        ("", "{\"points\": [\n[0, null]]}", "this one is null at line 2 column"),
        (" --param omega=1", SQUARE, "four-point: `omega` is 1.0"),
        (" --param w=[1,2]", SQUARE, "interproximate: `w` has length 2"),
        (" --param chaikin.v=1", SQUARE, "chaikin takes no parameters"),
        (" --param tightness=1", SQUARE, "no scheme has a parameter"),
    ] {
        let mut command = tautline(&format!("compare - --json{flags}"));
        let run = command.write_stdin(polygon).assert().code(1);
        let message = String::from_utf8_lossy(&run.get_output().stderr);
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn the_help_of_refine_gives_ranges_that_hold() {
    let help = String::from_utf8(tautline("refine --help").unwrap().stdout).unwrap();
    for scheme in Scheme::all() {
        for (name, range) in parameters_of(&scheme) {
            assert!(help.contains(&format!("{name:<12}{range}")), "{scheme} {name}");
            let default = range.rsplit('[').next().unwrap().trim_end_matches(']');
            if default.parse::<f64>().is_ok() {
                let mut polygon = Polygon::from_json(SQUARE).unwrap();
                polygon.set_scheme(scheme.clone());
                let usual = polygon.refine().unwrap();
                polygon.set_parameter(name, default);
                assert_eq!(polygon.refine().unwrap().points(), usual.points(), "{scheme} {name}");
            }
        }
    }
}

#[test]
fn a_scheme_is_said_to_interpolate_if_it_does() {
    let polygon = include_str!("../samples/polygon.json");
    let comparison = compare(polygon.as_bytes(), &CompareOptions::default()).unwrap();
    let mut polygon = Polygon::from_json(polygon).unwrap();
    polygon.set_levels(0);
    let corners = polygon.refine().unwrap().points().to_vec();
    for (scheme, row) in Scheme::all().into_iter().zip(&comparison.schemes) {
        let curve = scheme.refine(&corners, true, 6).unwrap();
        assert_eq!(corners.iter().all(|point| curve.contains(point)), row.interpolates, "{scheme}");
    }
}

#[test]
fn render_takes_a_source_and_warns_of_a_compact_file() {
    let draw = |input: &[u8], scheme: &str| {
        tautline(&format!("render - -o - --scheme {scheme}")).write_stdin(input).unwrap()
    };
    let warns = |output: std::process::Output| {
        String::from_utf8_lossy(&output.stderr).contains("--fit junctions")
    };
    for source in [include_bytes!("../samples/sample.ttf"), COLOUR.as_bytes()] {
        let junctions = tautline("encode - -o - --fit junctions").write_stdin(source).unwrap();
        let (direct, stored) = (draw(source, "CHAIKIN"), draw(&junctions.stdout, "chaikin"));
        assert!(direct.stdout == stored.stdout);
        assert!(!warns(direct) && !warns(stored));
        assert!(warns(draw(&taut(source), "chaikin")) && !warns(draw(&taut(source), "tension")));
    }
}

#[test]
fn one_short_edge_gives_ternary_its_large_jump() {
    let jump = |eighth: f64| {
        let arc = std::f64::consts::TAU / (7.0 + eighth);
        let points = Vec::from_iter((0..8).map(|index| (arc * f64::from(index)).sin_cos()));
        let polygon = serde_json::json!({ "points": points }).to_string();
        let comparison = compare(polygon.as_bytes(), &CompareOptions::default()).unwrap();
        measures(&comparison, "ternary").curvature_jump
    };
    assert!((jump(1.0) - 0.23).abs() < 0.01 && (jump(1.0 / 6.0) - 1495.0).abs() < 1.0);
}
