//! Chromium draws the pictures of a pack, from its sprite sheet and one by one, as their sources.

use serde_json::json;
use tautline::{Document, PackReader};

use crate::chromium::Chromium;

/// Each is drawn with its colour in place of `COLOUR`, so that ids, classes and animations that
/// met would show.
const PICTURES: [&str; 7] = [
    r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24" fill="none" stroke="COLOUR" stroke-width="3">
    <path d="M3 20C3 2 21 2 21 20z"/></svg>"##,
    r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:x="http://www.w3.org/1999/xlink" width="30" height="20">
    <linearGradient id="a"><stop stop-color="COLOUR"/><stop offset="1"/></linearGradient>
    <clipPath id="b"><circle cx="15" cy="10" r="12"/></clipPath><defs><path id="c" d="M0 0H30V20H0z"/></defs>
    <use x:href="#c" fill="url(#a)" style="clip-path: URL( '#b' )"/></svg>"##,
    r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="-5 -5 20 20"><style><![CDATA[
    .st0, #a { fill: COLOUR } svg > path { stroke: COLOUR } * { stroke-width: 2 } ]]></style>
    <rect class="st0" x="-5" y="-5" width="50%" height="9"/><path d="M6 6h8v8H6z" fill="none"/>
    <circle id="a" cx="10" r="4"/></svg>"##,
    r##"<svg xmlns="http://www.w3.org/2000/svg" id="a" viewBox="0 0 20 20"><style>:root { --ink: COLOUR }
    @media all { #a g :is(#b, [id="c"]):first-child { fill: var(--ink) } }</style>
    <g><path id="b" d="M0 0h9v20H0z"/></g><g><path id="c" d="M11 0h9v20h-9z"/></g></svg>"##,
    r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20"><style>
    @keyframes a { from, to { fill: COLOUR } } circle { animation: a 9s infinite }</style>
    <circle cx="10" cy="10" r="9"/></svg>"##,
    r##"<!DOCTYPE s:svg [<!ENTITY ink "COLOUR">]><s:svg xmlns:s="http://www.w3.org/2000/svg"
    xmlns:e="urn:editor" e:zoom="2" width="120" height="120" viewBox="0 0 10 20" preserveAspectRatio="xMinYMin"><e:page e:id="1"/>
    <s:path d="M0 0Q20 10 0 20z" fill="&ink;"/></s:svg>"##,
    r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 20 20" color="COLOUR">
    <path class="st0" id="a" d="M1 1h18v18z" fill="currentColor"/></svg>"##,
];

/// Gives, for each case, its source's inked pixels and how many differ in each of the other two.
const COMPARE: &str = "
    const draw = async (svg) => {
        const image = new Image();
        image.src = 'data:image/svg+xml,' + encodeURIComponent(svg);
        await image.decode();
        const pen = new OffscreenCanvas(120, 120).getContext('2d');
        pen.drawImage(image, 0, 0, 120, 120);
        return new Uint32Array(pen.getImageData(0, 0, 120, 120).data.buffer);
    };
    const differ = (a, b) => [0, 8, 16, 24].some((bit) => Math.abs((a >>> bit & 255) - (b >>> bit & 255)) > 100);
    const results = [];
    for (const texts of CASES) {
        const [source, ...others] = await Promise.all(texts.map(draw));
        const count = (test) => source.filter(test).length;
        const opaque = (pixel) => pixel >>> 24 > 200;
        const strays = (other) => count((pixel, at) => (opaque(pixel) || opaque(other[at])) && differ(pixel, other[at]));
        results.push([count(opaque), ...others.map(strays)]);
    }
    return results;";

#[test]
fn icons_draw_as_their_sources_from_the_sheet_and_by_name() {
    let Some(mut browser) = Chromium::start() else { return };
    let mut inputs = Vec::new();
    for colour in ["red", "blue"] {
        let coloured = PICTURES.iter().map(|picture| picture.replace("COLOUR", colour));
        inputs.extend(coloured.enumerate().map(|(index, svg)| (format!("{colour}/{index}"), svg)));
    }
    let file = tautline::pack(&inputs, &Default::default()).unwrap().document.to_bytes();
    let sheet = Document::from_bytes(&file).unwrap().to_svg().unwrap();
    let mut reader = PackReader::new(&file).unwrap();
    let case = |(name, source): &(String, String)| {
        let size = if source.contains(r#"width="30""#) { [30, 20] } else { [120, 120] };
        let frame = format!(r#" width="{}" height="{}">"#, size[0], size[1]);
        let used = sheet.replacen('>', &format!(r##"{frame}<use href="#{name}"/>"##), 1);
        [source.clone(), used, reader.picture(name).unwrap().to_svg().unwrap()]
    };
    let cases = json!(inputs.iter().map(case).collect::<Vec<_>>());
    browser.open("<!doctype html>", 800);
    let results = browser.run(&format!("const CASES = {cases}; {COMPARE}"));
    let results: Vec<[u32; 3]> = serde_json::from_value(results).unwrap();
    assert_eq!(results.len(), inputs.len());
    for ((name, _), [ink, in_sheet, by_name]) in inputs.iter().zip(results) {
        assert!(
            ink > 2000 && in_sheet < 10 && by_name < 10,
            "{name}: {ink}, {in_sheet}, {by_name}\n{sheet}"
        );
    }
}
