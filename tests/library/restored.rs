//! What a restored SVG holds exactly, and how large it and its file are.

use std::io::Read;

use font_awesome_as_a_crate::{Type, svg as icon};
use tautline::kurbo::{Point, Shape};
use tautline::{Document, EncodeOptions, Encoded, Fit, PhysicalUnit, VerbatimReason};

use crate::common::*;
use crate::distance::{assert_near, chains};

const WAVE: &str =
    "M0 900C500 100 900 1700 1400 1000S2300 200 2700 1100 3500 1800 4000 700V2000H0z";

fn sized(root: &str, body: &str) -> String {
    format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {root}>{body}</svg>"#)
}

fn encoded(source: &str) -> Encoded {
    tautline::encode(source.as_bytes(), &EncodeOptions::default()).unwrap()
}

fn restored(source: &str) -> String {
    round_trip(source, &EncodeOptions::default()).to_svg().unwrap()
}

/// The end points of the first path.
fn vertices(svg: &str) -> Vec<Point> {
    paths_in(svg)[0].iter().filter_map(|element| element.end_point()).collect()
}

#[track_caller]
fn assert_same_vertices(source: &str, within: f64) {
    let (before, after) = (vertices(source), vertices(&restored(source)));
    assert_eq!(before.len(), after.len());
    for (a, b) in before.into_iter().zip(after) {
        assert!(a.distance(b) <= within, "{a} became {b} in {source}");
    }
}

#[test]
fn long_curves_come_back_as_few_segments_within_the_bound() {
    let source = sized(r#"width="4000" height="2000""#, &format!(r#"<path d="{WAVE}"/>"#));
    let svg = restored(&source);
    assert_eq!(encoded(&source).summary.verbatim_paths, 0);
    assert!(svg.len() <= 3 * source.len(), "{svg}");
    let [before, after] = [&source, &svg].map(|text| chains(&paths_in(text)[0], 0.25));
    assert_near(&before, &after, 1.25, 0.25, "the wave");
}

#[test]
fn a_plan_survives_the_json_form_and_may_be_stale() {
    let planned =
        document(sized(r#"width="4000" height="2000""#, &format!(r#"<path d="{WAVE}"/>"#)));
    let json = planned.to_json();
    assert_eq!(Document::from_json(&json).unwrap().to_bytes(), planned.to_bytes());

    let (before, rest) = json.split_once(r#""plan": ""#).unwrap();
    let with_plan = |plan: &str| {
        Document::from_json(format!(
            r#"{before}"plan": "{plan}{}"#,
            &rest[rest.find('"').unwrap()..]
        ))
    };
    let svg = |plan| with_plan(plan).unwrap().to_svg().unwrap();
    assert_eq!(svg("zzzz"), svg(""));
    assert!(with_plan("3 Z").is_err());
}

#[test]
fn arcs_come_back_as_arcs() {
    let data = "M20 10h50a10 10 0 0 1 10 10v40a30 20 0 0 1-30 20H20z";
    assert!(restored(&picture(&format!(r#"<path d="{data}"/>"#))).contains("a10 10 0 0 1 10 10"));
    let slice = r#"<path d="M1000 1000 1860 1510.294A1000 1000 0 0 1 740 1965.609z"/>"#;
    let svg = restored(&sized(r#"width="2000" height="2000""#, slice));
    let data = svg.split(" d=").nth(1).unwrap().to_lowercase();
    assert!(data.contains('a') && !data.contains('c'), "{svg}");
}

#[test]
fn level_edges_stay_on_whole_and_half_pixels() {
    let steps: String = (1..20).map(|index| format!("H{}V{}.5", 7 * index, 3 * index)).collect();
    let body = format!(r#"<path d="M0 0{steps}" fill="none" stroke="red"/>"#);
    assert_same_vertices(&sized(r#"width="400" height="400""#, &body), 1e-9);
    assert_same_vertices(&sized(r#"width="400" height="400" viewBox="0 0 200 200""#, &body), 1e-9);
}

#[test]
fn a_few_crisp_edges_between_grid_lines_do_not_make_the_rest_dearer() {
    let rest = format!(r#"<path d="{WAVE}"/>"#);
    let cell = r#"<path transform="translate(.37 .11)" d="M9.63 9.89h17v13h-17z"/>"#;
    let root = r#"width="4000" height="2000""#;
    let (alone, both) = (sized(root, &rest), sized(root, &format!("{cell}{rest}")));
    assert_same_vertices(&both.replace(&rest, ""), 0.012);
    assert_eq!(vertices(&restored(&both)), vertices(&restored(&both.replace(&rest, ""))));
    assert_eq!(document(&both).outlines().last(), document(&alone).outlines().last());
}

#[test]
fn a_part_that_is_measured_in_millimetres_but_written_in_pixels_keeps_its_sizes() {
    let [a, b, c] = [1.1, 4.9, 31.7].map(|size| size * PhysicalUnit::Millimetre.pixels());
    let part = format!(r#"<path d="M{a:.4} {b:.4}H{c:.4}V{c:.4}H{b:.4}z"/>"#);
    assert_same_vertices(&sized(r#"width="120mm" height="40mm""#, &part), 0.0015);
}

#[test]
fn a_part_keeps_its_round_sizes_and_states_its_error_in_their_unit() {
    let slot =
        r#"<path fill="none" stroke="red" stroke-width=".01" d="M0 4V0H1.05v.3h.9v-.3H3.7V4z"/>"#;
    for (unit, expected) in [("mm", PhysicalUnit::Millimetre), ("in", PhysicalUnit::Inch)] {
        let root = format!(r#"width="120{unit}" height="40{unit}" viewBox="0 0 120 40""#);
        assert_same_vertices(&sized(&root, slot), 1e-9);
        let summary = encoded(&sized(&root, slot)).summary;
        assert_eq!(summary.physical_unit, Some(expected));
        assert!(summary.error_bound / expected.pixels() < 0.001, "{summary:?}");
    }
    assert_eq!(encoded(&picture(slot)).summary.physical_unit, None);
}

#[test]
fn equal_paths_come_back_equal_whatever_their_strokes() {
    let data = "M100 100h31a31 31 0 1 1-31-31z";
    let paths = ["", "", r#"stroke="red""#, r#"stroke="red" stroke-width="30""#]
        .map(|stroke| format!(r#"<path d="{data}" {stroke}/>"#));
    for paths in [&paths[..2], &paths[..]] {
        let document = round_trip(picture(&paths.concat()), &options(Fit::Compact, T));
        let outlines: Vec<_> = document.outlines().collect();
        assert!(outlines.len() == paths.len() && outlines.iter().all(|own| *own == outlines[0]));
    }
}

#[test]
fn thin_fills_keep_their_weight_alone_doubled_or_beside_a_neighbour() {
    for width in [0.2, 0.47, 0.9] {
        let side = "M20.1 50.3C120 10 220 90.7 380.2 70.1";
        let [a, b, c, d] = [70.1, 90.7, 10.0, 50.3].map(|y| y + width);
        let band = format!(r#"<path d="{side}V{a}C220 {b} 120 {c} 20.1 {d}z"/>"#);
        let neighbour = format!(r#"<path d="{side}V5H20.1z"/>"#);
        for rest in ["", &band, &neighbour] {
            let source = sized(r#"width="400" height="100""#, &format!("{band}{rest}"));
            let paths = paths_in(&restored(&source));
            // The band is a sheared rectangle.
            let share = paths[0].area().abs() / (360.1 * width);
            assert!((0.9..=1.1).contains(&share), "{share} of the ink in {source}");
            assert!(rest != band || paths[0] == paths[1]);
        }
    }
}

#[test]
fn a_chart_with_a_script_or_dashes_is_fitted_to_three_decimals() {
    let point =
        |x: f64| format!("{:.6} {:.6} ", 10.0 + x / 2.7, 100.0 + 80.0 * (x * x / 900.0).sin());
    let data: String = (0..400).map(f64::from).map(point).collect();
    let chart = |script: &str, more: &str| {
        picture(&format!(r#"{script}<path d="M{data}" fill="none" stroke="red" {more}/>"#))
    };
    let as_text = taut(chart("", r#"marker-mid="url(#m)""#)).len();
    for source in [chart("<script>go()</script>", ""), chart("", r#"stroke-dasharray="3""#)] {
        assert_same_vertices(&source, 0.0008);
        assert!(3 * taut(&source).len() < 2 * as_text);
    }
}

#[test]
fn the_reasons_for_verbatim_paths_are_counted() {
    let dashed = r#"<path d="M1 1Q9 0 9 9" stroke="red" stroke-dasharray="1"/>"#;
    let reasons = encoded(&picture(&format!(r#"{dashed}{dashed}<path d="M1 1h5.z"/>"#))).verbatim;
    assert_eq!(reasons, [(VerbatimReason::BadData, 1), (VerbatimReason::Dashes, 2)].into());
}

#[test]
fn unused_symbols_cost_about_what_used_ones_do() {
    let names = ["anchor", "bicycle", "dragon", "fingerprint", "gear", "earth-europe", "spider"];
    let symbol = |name| {
        let source = icon(Type::Solid, name).unwrap();
        let value = |key| source.split(key).nth(1).unwrap().split('"').next().unwrap();
        let (view, data) = (value(" viewBox=\""), value(" d=\""));
        format!(r#"<symbol id="{name}" viewBox="{view}"><path d="{data}"/></symbol>"#)
    };
    let symbols = names.map(symbol).concat();
    let uses = names.map(|name| format!(r##"<use href="#{name}"/>"##)).concat();
    let unused = taut(picture(&format!("{symbols}<!--{uses}-->"))).len();
    let used = taut(picture(&format!("{symbols}{uses}"))).len();
    assert!(10 * unused <= 11 * used, "{unused} against {used}");
}

#[test]
fn an_svgz_holds_the_svg() {
    let document = document(SMALL_PICTURE);
    let mut svg = String::new();
    flate2::read::GzDecoder::new(&document.to_svgz().unwrap()[..])
        .read_to_string(&mut svg)
        .unwrap();
    assert_eq!(svg, document.to_svg().unwrap());
}
