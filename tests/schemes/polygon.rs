//! Polygon files: overrides, error messages and the drawing.

use std::{fs, num::NonZeroU32, path::Path};

use kurbo::{BezPath, ParamCurve, Point, Rect, Shape};
use tautline::{
    polygon::{Curve, DrawOptions, Polygon, PolygonError},
    scheme::Scheme,
};
use usvg::roxmltree::Document;

use crate::common::*;

const SQUARE: &str = r#""points": [[1, 0], [0, 1], [-1, 0], [0, -1]]"#;

fn square(fields: &str) -> Polygon {
    Polygon::from_json(format!("{{{fields}, {SQUARE}}}")).unwrap()
}

fn refined(mut polygon: Polygon, scheme: &str, overrides: &[&str]) -> Result<Curve, PolygonError> {
    polygon.set_scheme(scheme.parse()?);
    for assignment in overrides {
        let (name, value) = assignment.split_once('=').unwrap();
        polygon.set_parameter(name, value);
    }
    polygon.refine()
}

fn with_comb() -> DrawOptions {
    let mut options = DrawOptions::default();
    options.comb = true;
    options
}

fn drawn_path(svg: &str, id: &str) -> Option<BezPath> {
    let document = Document::parse(svg).unwrap();
    let element = document.descendants().find(|node| node.attribute("id") == Some(id))?;
    Some(BezPath::from_svg(element.attribute("d")?).unwrap())
}

#[test]
fn only_the_points_are_required() {
    let curve = Polygon::from_json(format!("{{{SQUARE}}}")).unwrap().refine().unwrap();
    let expected = named("tension").refine(&regular(4), true, 5).unwrap();
    assert_same(curve.points(), &expected, EXACT, "defaults");
}

#[test]
fn overrides_replace_what_the_file_says() {
    let mut polygon = square(r#""params": {"v": -7}, "levels": 99"#);
    polygon.set_levels(2);
    for value in ["v=0", "v = [0, 0, 0, 0]", "v=.0"] {
        let curve = refined(polygon.clone(), "tension", &[value]).unwrap();
        assert_same(curve.points(), &regular(16), EXACT, value);
    }
    let straight = refined(polygon, "tension", &["v=infinity"]).unwrap();
    assert_eq!(straight.points()[1], Point::new(0.75, 0.25));
}

#[test]
fn another_scheme_keeps_only_the_parameters_that_it_shares() {
    let file = square(r#""closed": false, "params": {"v": 0.2, "ends": "parabola"}"#);
    let rows: [(&str, &[&str]); 5] = [
        ("tension", &["v=0.2", "ends=parabola"]),
        ("ternary", &["ends=\"parabola\""]),
        ("five-point", &[]),
        ("interproximate", &[]),
        ("chaikin", &[]),
    ];
    for (scheme, kept) in rows {
        let expected = refined(square(r#""closed": false"#), scheme, kept).unwrap();
        assert_eq!(refined(file.clone(), scheme, &[]).unwrap().points(), expected.points());
    }
}

#[test]
fn a_bad_parameter_says_what_would_do() {
    let rows = [
        ("tension", "w=1", "unknown parameter \"w\"; tension takes v, ends, directions"),
        ("chaikin", "w=1", "unknown parameter \"w\"; chaikin takes no parameters"),
        ("tension", "v=-2", "`v` is -2.0, but must be greater than -1"),
        ("tension", "v=[1,2]", "`v` has length 2, but needs length 3: one entry per edge"),
        ("tension", "v=NaN", "`v` must be a number or a list of numbers"),
        ("tension", "ends=open", "`ends` must be one of reflect, parabola, mirror, given"),
        ("tension", "ends=mirror", "`mirror` ends need `directions`, such as [[0, 1], [-1, 0]]"),
        (
            "ternary",
            "directions=[[0,0],[1,0]]",
            "`directions` must be two finite, non-zero vectors",
        ),
        ("interproximate", "ends=mirror", "`ends` must be one of reflect, repeat"),
        ("four-point", "omega=[0.1]", "`omega` must be a number"),
        ("incenter", "update=1", "`update` must be true or false"),
    ];
    for (scheme, assignment, message) in rows {
        let error = refined(square(r#""closed": false"#), scheme, &[assignment]).unwrap_err();
        assert_eq!(error.to_string(), message);
    }
}

#[test]
fn other_spellings_of_a_name_and_a_whole_number_change_nothing() {
    let [plain, other] =
        [r#""scheme": "chaikin", "levels": 2"#, r#""scheme": " Chaikin", "levels": 2.0"#]
            .map(|fields| square(fields).refine().unwrap().to_json());
    assert_eq!(plain, other);
}

#[test]
fn a_bad_file_names_the_cause() {
    let rows = [
        ("", "expected a JSON object"),
        ("[[0, 0], [1, 1]]", "expected a JSON object"),
        ("{}", "missing field `points`"),
        (r#"{"points": [[1]]}"#, "line 1 column"),
        (r#"{"points": [[1e999, 0]]}"#, "out of range"),
        (r#"{"points": [], "level": 2}"#, "`levels`"),
        (r#"{"points": [], "levels": 2.5}"#, "`2.5`"),
        (r#"{"points": [], "levels": -1.0}"#, "`-1`"),
        (r#"{"points": [], "scheme": "x"}"#, "dual-four-point"),
    ];
    for (text, cause) in rows {
        let message = Polygon::from_json(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_circle_is_drawn_round_with_an_even_comb_outside_it() {
    let curve = square(r#""params": {"v": 0}, "levels": 14"#).refine().unwrap();
    assert!(drawn_path(&curve.to_svg(&DrawOptions::default()), "tips").is_none());
    let svg = curve.to_svg(&with_comb());
    assert!(svg.len() < 40_000, "65,536 points should be thinned");
    for (id, radius) in [("curve", 286.0), ("tips", 376.0)] {
        for segment in drawn_path(&svg, id).unwrap().segments() {
            assert_near(segment.eval(0.5).distance(Point::new(400.0, 400.0)), radius, 0.1);
        }
    }
}

#[test]
fn the_drawing_has_y_upwards_and_the_width_asked_for() {
    let polygon = Polygon::from_json(r#"{"closed": false, "points": [[0, 0], [2, 1]]}"#).unwrap();
    let mut options = DrawOptions::default();
    options.width = NonZeroU32::new(200);
    let svg = polygon.refine().unwrap().to_svg(&options);
    assert_eq!(drawn_path(&svg, "curve").unwrap().to_svg(), "M24,400 L776,24");
    assert!(svg.contains(r#"width="200""#) && svg.contains(r#"height="106""#));
}

#[test]
fn degenerate_polygons_are_drawn_inside_the_picture() {
    let lists = [
        "[]",
        "[[3, 3]]",
        "[[3, 3], [3, 3]]",
        "[[0, 0], [0, 1e-320]]",
        "[[-1e308, 0], [1e308, 1], [0, 1e308]]",
    ];
    for list in lists {
        let polygon = Polygon::from_json(format!(r#"{{"points": {list}, "levels": 0}}"#)).unwrap();
        let svg = polygon.refine().unwrap().to_svg(&with_comb());
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{list}");
        let bounds = drawn_path(&svg, "tips").unwrap().bounding_box();
        assert!(Rect::new(0.0, 0.0, 800.0, 800.0).contains_rect(bounds), "{list}");
    }
}

#[test]
fn the_pictures_in_the_manual_are_current() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let read = |path: &str| fs::read_to_string(root.join(path)).unwrap().replace('\r', "");
    let polygon = Polygon::from_json(read("samples/polygon.json")).unwrap();
    for scheme in Scheme::all() {
        let svg = refined(polygon.clone(), scheme.name(), &[]).unwrap().to_svg(&with_comb());
        let path = format!("docs/images/schemes/{scheme}.svg");
        assert!(svg == read(&path), "remake {path} as docs/schemes.md describes");
    }
}
