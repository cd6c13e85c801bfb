//! An SVG keeps its markup and its look, as `resvg` draws the source and the result.

use resvg::tiny_skia::Pixmap;
use tautline::{EncodeOptions, RenderOptions};

use crate::common::*;
use crate::distance::{assert_near, chains};

const LEAF: &str = "M10 50C10 20 40 5 90 10C95 60 70 92 30 88Q12 80 10 50Z";

/// The restored SVG, once it and a rendering have been compared with the source's picture.
#[track_caller]
fn restored(source: &[u8], drawn_from: &[u8], what: &str) -> String {
    let expected = draw(drawn_from);
    let document = round_trip(source, &EncodeOptions::default());
    let svg = document.to_svg().unwrap();
    assert_looks_alike(&expected, &draw(svg.as_bytes()), what);
    let png = tautline::render(&document.to_bytes(), &RenderOptions::default()).unwrap().png;
    assert_looks_alike(&expected, &Pixmap::decode_png(&png).unwrap(), what);
    svg
}

/// An SVG with the values of its `d` and `points` attributes left out.
fn markup(svg: &str) -> String {
    let pieces: Vec<_> = svg.split('"').collect();
    let is_outline =
        |before: &str| matches!(before.rsplit(char::is_whitespace).next(), Some("d=" | "points="));
    let kept = pieces.windows(2).filter(|pair| !is_outline(pair[0])).map(|pair| pair[1]);
    [pieces[0]].into_iter().chain(kept).collect::<Vec<_>>().join("\"")
}

/// Asserts that the outlines were fitted, and that nothing else changed.
#[track_caller]
fn assert_survives(source: &str) -> String {
    let svg = restored(source.as_bytes(), source.as_bytes(), source);
    assert_eq!(markup(&svg), markup(source));
    assert_ne!(svg, source, "nothing was fitted");
    svg
}

#[test]
fn each_sample_document_keeps_its_markup_and_its_look() {
    let mut count = 0;
    for entry in std::fs::read_dir("tests/data/svg").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "svg") {
            let source = std::fs::read_to_string(&path).unwrap();
            let plain = source.trim_start_matches('\u{FEFF}').replace("\r\n", "\n");
            let svg = restored(source.as_bytes(), plain.as_bytes(), &path.display().to_string());
            assert_eq!(markup(&svg), markup(&plain));
            count += 1;
        }
    }
    assert!(count >= 14);
}

#[test]
fn real_icons_keep_their_markup_and_their_look() {
    use font_awesome_as_a_crate::{Type, svg};
    for name in ["anchor", "bicycle", "dragon", "fingerprint", "gear", "earth-europe", "spider"] {
        assert_survives(svg(Type::Solid, name).unwrap());
    }
}

#[test]
fn dots_of_no_length_keep_their_caps() {
    for cap in ["round", "square", "butt"] {
        assert_survives(&picture(&format!(
            r#"<path d="M30.01 30h0M90 30.01zM150 30c0 0 0 0 0 0M30 90l.001 0M90 90M20 150H180"
            stroke="black" stroke-width="20" stroke-linecap="{cap}"/>"#
        )));
    }
}

#[test]
fn an_open_loop_keeps_its_caps_and_a_closed_one_its_join() {
    for end in ["", "Z"] {
        assert_survives(&picture(&format!(
            r#"<path d="M100 40C190 170 10 170 100 40{end}" fill="none" stroke="red" stroke-width="16"/>"#
        )));
    }
}

#[test]
fn paint_in_bounding_box_units_stays_put() {
    assert_survives(&picture(
        r#"<linearGradient id="g"><stop offset=".5" stop-color="red"/><stop offset=".52" stop-color="blue"/></linearGradient>
        <mask id="m" maskContentUnits="objectBoundingBox"><rect width="1" height=".6" fill="white"/></mask>
        <path d="M40 170C-90 -60 400 -20 120 180Z" fill="url(#g)" mask="url(#m)"/>"#,
    ));
}

#[test]
fn the_view_box_sets_the_precision_and_is_kept() {
    let leaf = tautline::kurbo::BezPath::from_svg(LEAF).unwrap();
    for scale in [1e-5, 1.0, 1e6] {
        let own = tautline::kurbo::Affine::scale(scale) * &leaf;
        let side = 100.0 * scale;
        let source = format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="200" height="240" viewBox="0 0 {side} {side}"
            preserveAspectRatio="xMinYMax"><path d="{}"/></svg>"#,
            own.to_svg()
        );
        let svg = round_trip(&source, &EncodeOptions::default()).to_svg().unwrap();
        assert_eq!(markup(&svg), markup(&source));
        let tolerance = 0.24 * scale / 2.0;
        let exported = chains(&paths_in(&svg)[0], tolerance);
        assert_near(&chains(&own, tolerance), &exported, 1.25, tolerance, &source);
    }
}

#[test]
fn a_path_meets_the_bound_at_the_largest_scale_it_shows() {
    let leaf = format!(r#"<path id="p" d="{LEAF}"/>"#);
    let cover = r#"<rect width="200" height="200""#;
    let enlarged = r##"<use href="#p" transform="scale(8)"/>"##;
    for user in [
        enlarged.to_owned(),
        format!(r#"<clipPath id="u">{enlarged}</clipPath>{cover} clip-path="url(#u)"/>"#),
        format!(r#"<mask id="u" fill="white">{enlarged}</mask>{cover} mask="url(#u)"/>"#),
        format!(
            r#"<pattern id="u" width="1" height="1">{enlarged}</pattern>{cover} fill="url(#u)"/>"#
        ),
        r##"<marker id="u" overflow="visible"><use href="#p"/></marker>
        <line x2="9" stroke="red" stroke-width="8" marker-start="url(#u)"/>"##
            .to_owned(),
    ] {
        let source = picture(&format!("{leaf}{user}"));
        let [before, after] =
            [&source, &assert_survives(&source)].map(|svg| chains(&paths_in(svg)[0], T / 8.0));
        assert_near(&before, &after, 1.25, T / 8.0, &source);
    }
}

#[test]
fn entities_styles_prefixes_and_comments_are_kept_as_written() {
    assert_survives(&format!(
        r#"<?xml version="1.0"?>
<!DOCTYPE svg [<!ENTITY ns "http://www.w3.org/2000/svg"><!ENTITY paint "fill:#c30">]>
<!-- a leaf -->
<s:svg xmlns:s="&ns;" width="200" height="200" color="teal">
<s:style><![CDATA[ g > path {{ fill: currentColor }} ]]></s:style>
<s:path style="&paint;" d="{LEAF}"/><s:g transform="translate(90 90)"><s:path d="{LEAF}"/></s:g>
</s:svg>"#
    ));
}

#[test]
fn filters_and_patterns_are_carried_through() {
    assert_survives(&picture(&format!(
        r#"<filter id="f"><feGaussianBlur stdDeviation="2"/></filter>
        <pattern id="p" width="20" height="20" patternUnits="userSpaceOnUse"><circle r="9"/></pattern>
        <path d="{LEAF}" filter="url(#f)"/><path d="{LEAF}" transform="translate(95 95)" fill="url(#p)"/>"#
    )));
}

#[test]
fn text_and_a_sprite_sheet_are_kept_though_they_draw_no_path() {
    let source = picture(&format!(
        r#"<symbol id="leaf" viewBox="0 0 100 100"><path d="{LEAF}"/></symbol>
        <text y="20" font-family="No Such Family">1 &lt; 2 — 葉</text>"#
    ));
    let svg = round_trip(&source, &EncodeOptions::default()).to_svg().unwrap();
    assert_eq!(markup(&svg), markup(&source));
    let [before, after] = [&source, &svg].map(|svg| chains(&paths_in(svg)[0], T / 2.0));
    assert_near(&before, &after, 1.25, T / 2.0, &source);
}

#[test]
fn other_encodings_come_back_as_utf8() {
    for name in ["latin1-encoded.svg", "utf16-encoded-with-bom.svg"] {
        let source = std::fs::read(format!("tests/data/encodings/{name}")).unwrap();
        let svg = round_trip(&source, &EncodeOptions::default()).to_svg().unwrap();
        assert!(svg.lines().next().unwrap().to_lowercase().contains("utf-8"), "{svg}");
        assert!(!svg.is_ascii() && !svg.contains('\u{FFFD}'), "{svg}");
        assert!(draw(svg.as_bytes()).data().iter().any(|&value| value > 0));
    }
}

#[test]
fn a_stripped_picture_still_belongs_to_its_source() {
    let source = picture(&format!(r#"<!-- note --><metadata>m</metadata><path d="{LEAF}"/>"#));
    let mut options = EncodeOptions::default();
    options.strip = true;
    let svg = round_trip(&source, &options).to_svg().unwrap();
    assert_eq!(markup(&svg), markup(&picture(r#"<path d=""/>"#)));
}

#[test]
fn the_summary_counts_what_was_stored() {
    let source = picture(
        r#"<path d="M10 10H90V90Z"/><path d="M0 9Q9 0 20 9" stroke="red" stroke-dasharray="1"/>"#,
    );
    let summary = tautline::encode(source.as_bytes(), &EncodeOptions::default()).unwrap().summary;
    assert_eq!((summary.points, summary.tensions, summary.verbatim_paths), (3, 0, 1));
}

#[test]
fn a_hook_under_a_wide_sharp_stroke_stays_verbatim() {
    let verbatim = |pen: &str| {
        let path = format!(r#"<path d="M20 160C20.1 160 160 20 170 40" stroke="red" {pen}/>"#);
        let encoded = tautline::encode(picture(&path).as_bytes(), &EncodeOptions::default());
        encoded.unwrap().summary.verbatim_paths
    };
    assert_eq!(verbatim(r#"stroke-width="20""#), 1);
    assert_eq!(verbatim(r#"stroke-width="1""#), 0);
    assert_eq!(verbatim(r#"stroke-width="20" stroke-linecap="round" stroke-linejoin="round""#), 0);
}
