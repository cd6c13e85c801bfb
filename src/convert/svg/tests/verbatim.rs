//! What stays verbatim, and what need not.

use super::{CURVE, cut_text, document, reasons};
use crate::convert::svg::SvgWarning;
use crate::convert::svg::outline::reason::Reason;

/// Each content has one outline, which has `expected` as its reason.
#[track_caller]
fn assert_reason(expected: Option<Reason>, contents: &[&str]) {
    for content in contents {
        assert_eq!(reasons(&document(content)), [expected], "{content}");
    }
}

#[test]
fn flawed_data() {
    assert_reason(
        Some(Reason::Empty),
        &[r#"<path d=""/>"#, r#"<path d="M1 1"/>"#, r#"<polygon points="1 1"/>"#],
    );
    assert_reason(
        Some(Reason::BadData),
        &[
            r#"<path d="M0 0h5v5 oops"/>"#,
            r#"<polyline points="0 0 5 5 9"/>"#,
            r#"<path d="M0 0h5.v5"/>"#,
            r#"<path d="M0 0h5,v5"/>"#,
            r#"<polygon points="0 0 5 5 9,,0"/>"#,
            r#"<path transform="translate(-5e6)" d="M5e6 0l.2 9 .2-9 .2 9"/>"#,
        ],
    );
    assert_reason(
        Some(Reason::ExtremeNumbers),
        &[
            r#"<path d="M0 0l1e308 0 1e308 1"/>"#,
            r#"<path d="M0 0h5v5M1e12 0"/>"#,
            r#"<path d="M0 0L1e12 5V0z"/>"#,
            r#"<path d="M0 0A1e20 1e20 0 1 1 5 5"/>"#,
        ],
    );
}

#[test]
fn entities() {
    let doctype =
        format!(r#"<!DOCTYPE svg [<!ENTITY data "M0 0h5v5"><!ENTITY shape '<path {CURVE}/>'>]>"#);
    let text = doctype + &document(r#"<path d="&data;"/>&shape;&shape;<path d="M0 0&#10;h5v5"/>"#);
    assert_eq!(reasons(&text), [Some(Reason::Entity), Some(Reason::Entity), None]);
}

#[test]
fn vertices_and_lengths_that_mean_something() {
    assert_reason(
        Some(Reason::Markers),
        &[
            r#"<marker id="m"/><g marker-mid="url(#m)"><path D/></g>"#,
            r#"<marker id="m"/><style>g > .a { marker: url(#m) }</style><g><path D class="b a"/></g>"#,
            r##"<marker id="m"/><path id="p" D/><use href="#p" style="marker-end:url('#m')"/>"##,
        ],
    );
    assert_reason(
        Some(Reason::Dashes),
        &[
            r#"<g stroke-dasharray="2 1"><path D stroke="red"/></g>"#,
            r##"<path id="p" D/><use href="#p" stroke="red" stroke-dasharray="2"/>"##,
            r#"<defs><path D stroke-dasharray="2"/></defs>"#,
            r#"<path D style="--ink: red; stroke: var(--ink); STROKE-DASHARRAY: 2"/>"#,
            r#"<style>path{stroke:red!important}</style><path D style="stroke:none;stroke-dasharray:2"/>"#,
            r#"<path D stroke="oklch(.3 .1 200)" stroke-dasharray="2"/>"#,
        ],
    );
    assert_reason(Some(Reason::PathLength), &[r#"<path D pathLength="1"/>"#]);
    assert_reason(
        Some(Reason::Guide),
        &[
            r##"<path id="p" D/><text><textPath href="#p">a</textPath></text>"##,
            r##"<path id="p" D/><circle r="1"><animateMotion><mpath href="#p"/></animateMotion></circle>"##,
            r#"<path id="p" D/><circle r="1" style="offset-path:url(#p)"/>"#,
        ],
    );
}

#[test]
fn animation_and_conditional_style() {
    assert_reason(
        Some(Reason::AnimatedData),
        &[
            r#"<path D ><animate attributeName="d" to="M0 0Q5 0 5 5H0z"/></path>"#,
            r##"<path id="p" D/><set href="#p" attributeName="d" to="M0 0"/>"##,
            r#"<style>path:hover { d: path("M0 0h5") }</style><path D/>"#,
        ],
    );
    assert_reason(
        Some(Reason::ChangingScale),
        &[
            r#"<g><animateTransform attributeName="transform" type="scale" to="9"/><path D/></g>"#,
            r#"<path D transform="scale(.1)"><animateTransform attributeName="transform" type="rotate" to="9"/></path>"#,
            r#"<animate attributeName="viewBox" to="0 0 1 1"/><path D/>"#,
            r#"<style>@keyframes k { to { transform: scale(9) } } g { animation: k 1s }</style><g><path D/></g>"#,
            r#"<style>@media print { #p { scale: 9 } }</style><path id="p" D/>"#,
            r#"<path D style="transform: translate(10%) scale(9)"/>"#,
            r#"<path D style="transform: scale(.1 .1)"/>"#,
            r#"<path D style="a-property-to-come: 9"/>"#,
            r#"<style>[id^=p] { transform: scale(9) }</style><path id="p" D/>"#,
            r#"<style media="print">path { transform: scale(9) }</style><path D/>"#,
            r#"<style>path { &amp;:hover { zoom: 9 } }</style><path D/>"#,
            r#"<svg width="9rem" viewBox="0 0 10 10"><path D/></svg>"#,
            r##"<symbol id="s" transform="scale(9)"><path D/></symbol><use href="#s"/>"##,
            r##"<style>g path { transform: scale(.1) }</style><g><path id="p" D/></g><use href="#p"/>"##,
            r#"<pattern id="p" width="1" height="1"><path D/></pattern><g fill="url(#p)"><text>a</text></g>"#,
            r#"<style>rect:hover{clip-path:url(#c)}</style><clipPath id="c"><path D/></clipPath><rect/>"#,
        ],
    );
    assert_reason(
        Some(Reason::ChangingStroke),
        &[
            r#"<path D stroke="red"><animate attributeName="stroke-dasharray" values="0 9;9 0"/></path>"#,
            r#"<path D stroke="red" stroke-width="2em"/>"#,
            r#"<path D stroke="red" style="stroke-width: var(--width)"/>"#,
        ],
    );
}

#[test]
fn reasons_that_hold_for_the_whole_document() {
    assert_reason(
        Some(Reason::Script),
        &["<script>go()</script><path D/>", r#"<g onclick="go()"/><path D/>"#],
    );
    assert_reason(
        Some(Reason::SelectedByData),
        &[r#"<style>[d^="M0"]{fill:red}</style><path D/>"#],
    );
    assert_reason(
        Some(Reason::ExternalStyle),
        &[
            "<style>@import 'theme.css';</style><path D/>",
            "<style>@IMPORT url(a.css)</style><path D/>",
        ],
    );
    let linked = r#"<?xml-stylesheet href="theme.css"?>"#.to_owned() + &document("<path D/>");
    assert_eq!(reasons(&linked), [Some(Reason::ExternalStyle)]);
}

#[test]
fn effects_that_magnify_a_change() {
    let stops = r#"<stop/><stop offset="1" stop-color="red"/>"#;
    assert_reason(
        Some(Reason::ThinBox),
        &[
            &format!(
                r#"<linearGradient id="g">{stops}</linearGradient><path d="M0 0L90 .01" stroke="url(#g)"/>"#
            ),
            r#"<filter id="f"><feOffset/></filter><g filter="url(#f)"><path d="M0 0L90 .2" stroke="red"/></g>"#,
        ],
    );
    assert_reason(
        Some(Reason::MagnifyingFilter),
        &[r#"<filter id="f"><feTile/></filter><path D filter="url(#f)"/>"#],
    );
    assert_reason(
        None,
        &[
            &format!(r#"<linearGradient id="g">{stops}</linearGradient><path D fill="url(#g)"/>"#),
            &format!(
                r#"<linearGradient id="g" gradientUnits="userSpaceOnUse">{stops}</linearGradient><path d="M0 0L90 .01" stroke="url(#g)"/>"#
            ),
        ],
    );
}

#[test]
fn hairlines() {
    assert_reason(
        Some(Reason::Hairline),
        &[
            r#"<path d="M1 7.13H90v.2H1z"/>"#,
            r#"<polygon points="0 0 9 0 9 .1 0 .1" transform="rotate(90)"/>"#,
            r#"<path d="M1 1H90V90H1zM1.2 1.2V89.8H89.8V1.2z"/>"#,
        ],
    );
    assert_reason(
        None,
        &[
            r#"<path d="M1 7.13H90v2H1z"/>"#,
            r#"<path d="M1 7.13H2v.2H1z"/>"#,
            r#"<path d="M1 7.13H90v.2H1z" stroke="red"/>"#,
            r#"<path d="M1 7.13H40v.2H90V50H1z"/>"#,
        ],
    );
}

#[test]
fn places_that_layout_does_not_reach() {
    assert_reason(
        Some(Reason::UnknownScale),
        &["<switch><g/><path D/></switch>", "<foreignObject><svg><path D/></svg></foreignObject>"],
    );
}

#[test]
fn harmless_markup_does_not_prevent_fitting() {
    assert_reason(
        None,
        &[
            r#"<path D style="marker:none;stroke-dasharray:none;stroke:red"/>"#,
            r#"<path D stroke-dasharray="2"/>"#,
            r#"<path D stroke="red" stroke-linecap="null" style="-inkscape-stroke:none;font:9px/1 a"/>"#,
            r#"<style>:root{--a:red} [data-x]{scale:2} path{fill:var(--a)}</style><path D/>"#,
            r#"<g stroke="red" stroke-dasharray="2"><path D stroke-dasharray="none"/></g>"#,
            r#"<style>@media (prefers-color-scheme: dark) { path { fill: white } }</style><path D/>"#,
            r#"<style>.b:hover { transform: scale(2) } [data-x] { fill: red }</style><path D class="a"/>"#,
            r#"<style>@keyframes k{to{transform:rotate(1turn)}}path{animation:k 1s}</style><path D/>"#,
            r#"<path D ><animate attributeName="opacity" to="0"/></path><script/>"#,
        ],
    );
}

#[test]
fn a_verbatim_outline_keeps_its_path_and_scale() {
    let cut = cut_text(&document(r#"<path id="a" D pathLength="1" transform="scale(3)"/>"#));
    let slot = &cut.slots[0];
    assert_eq!((slot.id.as_deref(), slot.placement().unwrap().scale), (Some("a"), 3.0));
    assert_eq!(slot.path.to_svg(), "M0,0 Q10,0 10,10 L0,10 Z");
}

#[test]
fn a_document_without_a_layout_stays_verbatim_with_a_warning() {
    let text = format!(r#"<svg width="-1" height="5"><path {CURVE}/></svg>"#);
    assert_eq!(reasons(&text), [Some(Reason::UnknownScale)]);
    assert!(matches!(cut_text(&text).warnings[..], [SvgWarning::NotLaidOut(_)]));
}

#[test]
fn a_polygon_that_lines_up_with_a_basic_shape() {
    let turned = r#"<rect width="50" height="20" transform="matrix(.8 .6 -.6 .8 10.3 0)"/>"#;
    let beside = |element: &str| format!("{turned}{element}");
    assert_reason(Some(Reason::Flush), &[&beside(r#"<path d="M50.3 30L10.3 0H60Z"/>"#)]);
    assert_reason(Some(Reason::Flush), &[&beside(r#"<path d="M50.3 30L10.3 0Q60 0 60 10Z"/>"#)]);
    assert_reason(
        None,
        &[
            &beside(r#"<path d="M51.3 30L10.3 0H60Z"/>"#),
            // The grid holds a side that lies on a whole pixel.
            r#"<rect width="10" height="10"/><path d="M10 0V10L30 5z"/>"#,
        ],
    );
}

#[test]
fn a_side_that_must_stay_holds_its_neighbours_in_turn() {
    let strip = |x: i32, more: &str| format!(r#"<path d="M{x} 0l1 20h10l-1-20z" {more}/>"#);
    let strips = [strip(0, r#"pathLength="1""#), strip(10, ""), strip(20, ""), strip(40, "")];
    let expected = [Some(Reason::PathLength), Some(Reason::Flush), Some(Reason::Flush), None];
    assert_eq!(reasons(&document(&strips.concat())), expected);
    let mirrored = r##"<path id="h" d="M9.3 0Q0 5 9.3 9z"/><use href="#h" transform="matrix(-1 0 0 1 18.6 0)"/>"##;
    assert_reason(Some(Reason::Flush), &[mirrored]);
    let enlarged = r##"<path id="p" D/><path D/><use href="#p" x="20" transform="scale(3)"/>"##;
    assert_eq!(reasons(&document(enlarged)), [Some(Reason::Flush); 2]);
}
