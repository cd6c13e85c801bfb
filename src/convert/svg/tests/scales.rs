//! Scales and strokes, against values worked out from the specification.

use kurbo::Point;

use super::{CURVE, cut_text, document, drawn};
use crate::convert::fit::Stroke;
use crate::convert::svg::displayed_size;

#[track_caller]
fn assert_scale(text: &str, expected: f64) {
    let scale = drawn(text).scale;
    assert!((scale / expected - 1.0).abs() < 1e-5, "{scale} is not {expected} in {text}");
}

#[test]
fn the_root_sets_the_size_and_the_scale() {
    for (root, side, scale) in [
        (r#"viewBox="0 0 24 24""#, 24.0, 1.0),
        (r#"width="200" height="100" viewBox="0 0 .002 .001""#, 200.0, 1e5),
        (r#"width="2in" viewBox="50000 -30000 12 6""#, 192.0, 16.0),
        (r#"width="90" height="30" viewBox="0 0 10 10""#, 90.0, 3.0),
        (r#"width="90" height="30" viewBox="0 0 10 10" preserveAspectRatio="none""#, 90.0, 9.0),
        ("", 10.0, 1.0),
    ] {
        let text = format!("<svg {root}><path {CURVE}/></svg>");
        assert_eq!(cut_text(&text).size.max_side(), side, "{root}");
        assert_eq!(displayed_size(&text).unwrap().max_side(), side, "{root}");
        assert_scale(&text, scale);
    }
}

#[test]
fn the_largest_use_counts_wherever_it_is() {
    let golden_ratio = (1.0 + 5_f64.sqrt()) / 2.0;
    for (content, scale) in [
        (r#"<path D transform="rotate(30) scale(2 5)"/>"#, 5.0),
        (r#"<path D transform="skewX(45)"/>"#, golden_ratio),
        (r#"<style>.a{transform:scale(3)}</style><path D class="a"/>"#, 3.0),
        (r#"<path D style="--a:1; TRANSFORM: translate(1px, 0) Scale(9)"/>"#, 9.0),
        (r#"<style>a{font:1px/2 "}"} g>path{transform:scale(3)}</style><g><path D/></g>"#, 3.0),
        (r##"<path id="p" D/><use href="#p" transform="scale(7)"/><use href="#p"/>"##, 7.0),
        (
            r##"<symbol id="s" viewBox="0 0 10 10"><path D/></symbol><use href="#s" width="40" height="40"/>"##,
            4.0,
        ),
        (r#"<svg width="60" height="60" viewBox="0 0 10 10"><path D/></svg>"#, 6.0),
        (
            r#"<pattern id="p" width="1" height="1" patternTransform="scale(2)"><path D/></pattern><rect width="9" height="9" fill="url(#p)" transform="scale(3)"/>"#,
            6.0,
        ),
        (
            r#"<pattern id="p" width="1" height="1" patternContentUnits="objectBoundingBox"><path D/></pattern><rect width="9" height="30" fill="url(#p)"/>"#,
            30.0,
        ),
        (
            r#"<clipPath id="c" transform="scale(2)"><path D/></clipPath><circle r="9" clip-path="url(#c)" transform="scale(4)"/>"#,
            8.0,
        ),
        (
            r#"<clipPath id="c" clipPathUnits="objectBoundingBox"><path D/></clipPath><path d="M0 0Q80 20 0 40" clip-path="url(#c)"/>"#,
            40.0,
        ),
        (
            r#"<mask id="m" maskContentUnits="objectBoundingBox"><path D/></mask><circle r="25" mask="url(#m)"/>"#,
            50.0,
        ),
        (
            r#"<marker id="m"><path D/></marker><line x2="50" stroke-width="6" marker-end="url(#m)"/>"#,
            6.0,
        ),
        (
            r##"<defs><path id="p" D/></defs><filter id="f"><feImage href="#p"/></filter><circle r="9" filter="url(#f)" transform="scale(3)"/>"##,
            3.0,
        ),
        (r#"<path D/><view id="v" viewBox="0 0 20 20"/>"#, 5.0),
        (r#"<polygon points="0 0 9 0 9 9" transform="scale(2)"/>"#, 2.0),
        (r#"<path d="M5 5z" transform="scale(2)"/>"#, 2.0),
        (r#"<path d="M0 0z" transform="scale(2)"/>"#, 2.0),
    ] {
        assert_scale(&document(content), scale);
    }
}

#[test]
fn what_does_not_show_still_gets_a_scale() {
    for (content, scale) in [
        (r#"<g style="display:none" transform="scale(3)"><path D/></g>"#, 3.0),
        (r#"<path D visibility="hidden" transform="scale(3)"/>"#, 3.0),
        (r##"<path id="p" D/><use href="#p" transform="scale(4)" display="none"/>"##, 4.0),
        (
            r#"<symbol id="a&amp;b" viewBox="0 0 20 10"><path D transform="scale(.5)"/></symbol>"#,
            2.5,
        ),
        ("<defs><path D/></defs>", 10.0),
    ] {
        assert_scale(&document(content), scale);
    }
}

#[test]
fn a_sprite_sheet_is_fitted_however_it_hides() {
    for root in ["", r#"style="display:none""#, r#"width="0" height="0""#] {
        let text = format!(
            r#"<svg {root}><symbol id="a" viewBox="0 0 25 25"><path {CURVE}/></symbol></svg>"#
        );
        assert_scale(&text, cut_text(&text).size.max_side() / 25.0);
        assert!(drawn(&text).stroke.is_none());
    }
}

#[test]
fn a_turning_path_gets_the_scale_of_its_worst_angle() {
    let spin = r#"<animateTransform attributeName="transform" type="rotate" to="360" dur="1s"/>"#;
    let content =
        format!(r#"<g transform="scale(3 1)"><g>{spin}<path D transform="scale(1 2)"/></g></g>"#);
    assert_scale(&document(&content), 6.0);
}

#[test]
fn each_of_many_paths_gets_its_own_placement() {
    let path = |i| format!(r#"<path D transform="translate(1 2) scale({i})"/>"#);
    let cut = cut_text(&document(&(1..300).map(path).collect::<String>()));
    assert_eq!(cut.slots.len(), 299);
    for (slot, i) in cut.slots.iter().zip(1..) {
        let expected = Point::new(f64::from(1 + i), f64::from(2 + i));
        assert_eq!(slot.placement().unwrap().to_display * Point::new(1.0, 1.0), expected);
    }
}

#[test]
fn strokes_add_up_over_every_use() {
    let stroke = |content| drawn(&document(content)).stroke;
    let round = r##"<g stroke="red" stroke-linejoin="round" stroke-linecap="round"><path id="p" D stroke-miterlimit="9"/></g>"##;
    let expected =
        Stroke { half_width: 0.5, miter_limit: None, round_joins: true, round_caps: true };
    assert_eq!(stroke(round), Some(expected));

    let also_mitered =
        format!(r##"{round}<style>use{{stroke:red;stroke-width:6}}</style><use href="#p"/>"##);
    let expected =
        Stroke { half_width: 3.0, miter_limit: Some(9.0), round_joins: false, round_caps: false };
    assert_eq!(stroke(&also_mitered), Some(expected));

    let in_pixels =
        r#"<path D stroke="red" transform="scale(.25)" vector-effect="non-scaling-stroke"/>"#;
    assert_eq!(stroke(in_pixels).unwrap().half_width, 2.0);
}

#[test]
fn a_stroke_is_assumed_only_where_one_may_come() {
    let has_stroke = |content| drawn(&document(content)).stroke.is_some();
    assert!(!has_stroke("<path D/>"));
    assert!(has_stroke(r#"<path D fill="none"/>"#));
    assert!(has_stroke(r#"<symbol id="a" viewBox="0 0 9 9"><path d="M1 1h5v5"/></symbol>"#));
    assert!(has_stroke("<style>path:hover{stroke:red}</style><path D/>"));
}
