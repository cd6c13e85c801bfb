//! The writers on typefaces made by hand.

use kurbo::{BezPath, PathSeg, Point};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use ttf_parser::{Face, GlyphId};

use super::support::*;
use crate::file::document::{Body, Typeface};
use crate::restore::font::FontFormat;
use crate::restore::font::composite::flattened;

fn failure(font: &Typeface<BezPath>, format: FontFormat) -> String {
    write(font, format).map(drop).unwrap_err().to_string()
}

#[test]
fn a_simple_glyph_takes_its_shortest_form() {
    let font =
        typeface_of([outline("M10.4 0 L10.4 299.5 Q20 310 30 320 Q40 330 50 340 L10.4 0 Z")]);
    let expected = [
        &[0, 1, 0, 10, 0, 0, 0, 50, 1, 84][..], // one contour, and its box
        &[0, 4, 0, 0],                          // five points, no instructions
        &[0x33, 0x11, 0x3E, 1, 0x37],           // flags; the controls share theirs
        &[10, 10, 20, 10],                      // steps in x
        &[1, 44, 10, 20, 10],                   // steps in y
    ];
    assert_eq!(tables_of(&file(&font, FontFormat::Ttf))[b"glyf"], expected.concat());
}

#[test]
fn bearings_and_boxes_follow_the_new_outlines() {
    let mut turned = component(0, [500, 0]);
    turned.matrix = [0, 1 << 14, -1 << 14, 0];
    let font = typeface_of([outline("M40 0 Q-60 50 40 100 H700 Z"), Body::Composite(vec![turned])]);
    let written = file(&font, FontFormat::Ttf);
    let face = Face::parse(&written, 0).unwrap();
    assert_eq!([0, 1].map(|id| face.glyph_hor_side_bearing(GlyphId(id))), [Some(-60), Some(400)]);
    assert_eq!(
        face.global_bounding_box(),
        ttf_parser::Rect { x_min: -60, y_min: -60, x_max: 700, y_max: 700 }
    );
    // The largest advance, the smallest left and right bearings, and the furthest ink.
    assert_eq!(
        tables_of(&written)[b"hhea"][10..18],
        [600i16, -60, -100, 700].map(i16::to_be_bytes).concat()
    );
}

#[test]
fn the_largest_font_can_be_written() {
    let mut font = typeface_of((0..65_535).map(|_| outline("")));
    font.glyph_names = (0..65_535).map(|id| format!("g{id}")).collect();
    font.glyphs[1].advance = u16::MAX;
    for format in [FontFormat::Ttf, FontFormat::Otf] {
        let turned =
            outline(if format == FontFormat::Ttf { "M0 0 V9 H9 Z" } else { "M0 0 H9 V9 Z" });
        font.glyphs.iter_mut().for_each(|glyph| glyph.body = turned.clone());
        assert!(typeface(&file(&font, format)).glyphs == font.glyphs);
    }
}

#[test]
fn cff_names_are_made_distinct() {
    let mut font = typeface_of([""; 4].map(outline));
    font.glyph_names = [".notdef", "a", "a", ""].map(String::from).into();
    assert_eq!(typeface(&file(&font, FontFormat::Ttf)).glyph_names, font.glyph_names);
    assert_eq!(typeface(&file(&font, FontFormat::Otf)).glyph_names, [".notdef", "a", "a_2", "_3"]);
}

#[test]
fn a_lone_glyph_gets_a_blank_companion_in_cff() {
    let font = typeface(&file(&typeface_of([outline("M0 0 H9 V9 Z")]), FontFormat::Otf));
    assert_eq!([ink(&font, 0), ink(&font, 1)], [path("M0 0 H9 V9 Z"), path("")]);
}

#[test]
fn wild_coordinates_are_errors() {
    let far = [f64::NAN, f64::INFINITY, 40_000.0, 20_000.0];
    for (x, format) in far.into_iter().flat_map(|x| FORMATS.map(|format| (x, format))) {
        let mut wild = path("M-20000 0 V9");
        wild.line_to((x, 0.0));
        let font = typeface_of([Body::Outline(wild)]);
        assert_eq!(failure(&font, format), "glyph 0 has coordinates that do not fit in 16 bits");
    }
}

#[test]
fn bad_components_are_errors() {
    let with_part = |glyph| {
        typeface_of([
            outline("M0 0 H9 V9 Z"),
            Body::Composite(vec![component(glyph, [0, i16::MAX])]),
        ])
    };
    for format in FORMATS {
        assert_eq!(
            failure(&with_part(0), format),
            "glyph 1 has coordinates that do not fit in 16 bits"
        );
        assert_eq!(failure(&with_part(1), format), "glyph 1 is a component of itself");
        assert_eq!(
            failure(&with_part(2), format),
            "glyph 1 has a component that is not in the font"
        );
    }
    assert!(flattened(&with_part(1), 1).is_err() && flattened(&with_part(2), 1).is_err());
    assert_eq!(flattened(&with_part(0), 2).unwrap_err().to_string(), "glyph 2 is not in the font");
}

#[test]
fn missing_and_short_tables_are_errors() {
    let whole = typeface(font_test_data::MPLUS1CODE_VERTICAL_SUBSET);
    for tag in [b"OS/2", b"cmap", b"head", b"hhea", b"name", b"post", b"vhea", b"vmtx"] {
        let (mut font, name) = (whole.clone(), tag.escape_ascii());
        font.tables.insert(*tag, vec![0; 3]);
        assert_eq!(failure(&font, FontFormat::Ttf), format!("the '{name}' table is damaged"));
        font.tables.remove(tag);
        assert_eq!(failure(&font, FontFormat::Otf), format!("the font has no '{name}' table"));
    }
}

#[test]
fn impossible_typefaces_are_errors() {
    let edited = |edit: fn(&mut Typeface<BezPath>)| {
        let mut font = typeface_of([outline("")]);
        edit(&mut font);
        failure(&font, FontFormat::Ttf)
    };
    assert!(edited(|font| font.glyphs.clear()).contains("no outlines"));
    assert!(edited(|font| font.units_per_em = 0).contains("0 units per em"));
    assert!(edited(|font| font.glyph_names = vec!["永".into()]).contains("not Latin-1"));
    assert!(edited(|font| font.glyph_names = vec![String::new(); 2]).contains("'post' table"));
}

fn anticlockwise(path: BezPath) -> BezPath {
    if kurbo::Shape::area(&path) < 0.0 { path.reverse_subpaths() } else { path }
}

/// Closed contours of lines and cubics. Many steps are level or upright, as the short operators need.
fn contours() -> impl Strategy<Value = BezPath> {
    let distance = || prop_oneof![2 => Just(0), 2 => -120..120, 1 => -1200..1200];
    let segment =
        (any::<bool>(), [distance(), distance(), distance(), distance(), distance(), distance()]);
    prop::collection::vec(prop::collection::vec(segment, 3..20), 1..3).prop_map(|contours| {
        let mut path = BezPath::new();
        for segments in contours {
            let mut at = Point::new(segments[0].1[2].into(), segments[0].1[3].into());
            path.move_to(at);
            for (curved, steps) in segments {
                let [a, b, c] = [0, 2, 4].map(|index| {
                    at += (f64::from(steps[index]), f64::from(steps[index + 1]));
                    at
                });
                if curved { path.curve_to(a, b, c) } else { path.line_to(c) }
            }
            path.close_path();
        }
        path
    })
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn charstrings_draw_their_path(path in contours()) {
        let written = file(&typeface_of([Body::Outline(path.clone())]), FontFormat::Otf);
        let drawn = second_opinion(&Face::parse(&written, 0).unwrap(), 0);
        let segments = |path: &BezPath| -> Vec<_> {
            path.segments().filter(|segment| !matches!(segment, PathSeg::Line(line) if line.p0 == line.p1)).collect()
        };
        prop_assert_eq!(segments(&drawn), segments(&anticlockwise(path)));
    }
}

#[test]
fn long_runs_respect_the_charstring_stack() {
    for step in ["h5 v5 ", "l5 7 ", "c5 0 9 4 9 9 c0 5 4 9 9 9 ", "c1 2 3 5 8 9 "] {
        let data = format!("M0 0 {} Z", step.repeat(60));
        let written = file(&typeface_of([outline(&data)]), FontFormat::Otf);
        assert_eq!(
            second_opinion(&Face::parse(&written, 0).unwrap(), 0),
            anticlockwise(path(&data))
        );
    }
}
