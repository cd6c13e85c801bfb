//! `compare` and `render --scheme`, through the library and the command.

#![cfg(feature = "cli")]

use std::collections::HashSet;
use std::fs;

use assert_cmd::Command;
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
