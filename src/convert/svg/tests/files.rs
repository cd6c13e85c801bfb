//! Encodings, compression, the habits of editors, and stripping.

use std::io::Write;

use flate2::{Compression, write::GzEncoder};

use super::{CURVE, cut_text, document, drawn};
use crate::convert::svg::{SvgError, cut, is_svg};

pub(super) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn declared(encoding: &str) -> String {
    format!(
        "<?xml version='1.0' encoding='{encoding}'?>\n{}",
        document("<title>§°</title><path D/>")
    )
}

#[test]
fn every_encoding_gives_the_same_text() {
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [
        format!("\u{FEFF}{}", declared("UTF-8")).replace('\n', "\r\n").into_bytes(),
        declared("UTF-8").replace('\n', "\r").into_bytes(),
        declared("utf-16").into_bytes(),
        utf16(declared("UTF-16BE")),
        gzip(&utf16(format!("\u{FEFF}{}", declared("UTF-16")))),
        declared("UTF-32").chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        declared("ISO-8859-1").chars().map(|c| c as u8).collect(),
        encoding_rs::SHIFT_JIS.encode(&declared("Shift_JIS")).0.into_owned(),
    ] {
        assert!(is_svg(&bytes));
        let cut = cut(&bytes, false).unwrap();
        assert_eq!(cut.text, declared("UTF-8"));
        assert_eq!(&cut.text[cut.slots[0].range.clone()], "M0 0Q10 0 10 10H0z");
    }
}

#[test]
fn other_files_are_not_taken_for_svg() {
    for bytes in [&b""[..], b" {}", b"\0\x01\0\0\0\x0A", b"OTTO", b"\x89PNG", b"%!PS-AdobeFont"] {
        assert!(!is_svg(bytes));
    }
}

#[test]
fn bad_files_are_refused_with_the_cause() {
    let message = |bytes: &[u8]| cut(bytes, false).unwrap_err().to_string();
    assert_eq!(message(b"<html/>"), r#"not an SVG: the root element is "html""#);
    assert_eq!(
        message(b"<svg>\n<g>"),
        "malformed XML at line 2, column 4: the document is cut off"
    );
    assert_eq!(
        message(b"<svg>\n <g></a>"),
        "malformed XML at line 2, column 5: expected 'g' tag, not 'a'"
    );
    assert_eq!(
        message(b"<svg>\x01</svg>"),
        "malformed XML at line 1, column 6: a control character"
    );
    assert_eq!(message(b"<svg>\xE9</svg>"), "not valid UTF-8 text at line 1, column 6");
    assert_eq!(message(declared("Klingon").as_bytes()), r#"unsupported text encoding "Klingon""#);
    assert!(matches!(cut(&gzip(b"<svg/>")[..14], false), Err(SvgError::Gzip(_))));
}

#[test]
fn external_entities_are_not_fetched() {
    let folder = tempfile::tempdir().unwrap();
    let part = folder.path().join("part.xml");
    std::fs::write(&part, "<g/>").unwrap();
    let text =
        format!("<!DOCTYPE svg [<!ENTITY part SYSTEM '{}'>]><svg>&part;</svg>", part.display());
    assert!(matches!(cut(text.as_bytes(), false), Err(SvgError::Xml { .. })));
}

#[test]
fn prefixes_are_resolved() {
    let text = format!(
        r#"<s:svg xmlns:s="http://www.w3.org/2000/svg" xmlns:x="urn:x" viewBox="0 0 9 9">
        <s:path x:d="M0 0h1" {CURVE}/><x:path d="M0 0h2"/></s:svg>"#
    );
    assert_eq!(drawn(&text).scale, 1.0);
    let data: Vec<_> = cut_text(&text).slots.into_iter().map(|slot| &text[slot.range]).collect();
    assert_eq!(data, ["M0 0Q10 0 10 10H0z"]);
}

const ILLUSTRATOR_STYLE: &str = r#"<?xml version="1.0" encoding="utf-8"?>
<!-- Generator: an editor -->
<!DOCTYPE svg PUBLIC "-//W3C//DTD SVG 1.1//EN" "svg11.dtd" [
<!ENTITY ns_svg "http://www.w3.org/2000/svg">
<!ENTITY ns_ai "http://ns.adobe.com/AdobeIllustrator/10.0/">
<!ENTITY st0 "fill:none;stroke:red;stroke-width:3;">
]>
<svg xmlns="&ns_svg;" xmlns:i="&ns_ai;" viewBox="0 0 9 9">
<switch>
<foreignObject requiredExtensions="&ns_ai;"><i:pgfRef/></foreignObject>
<g i:extraneous="self"><path style="&st0;" d="M0 0h5v5"/></g>
</switch>
<i:pgf>private</i:pgf>
</svg>"#;

#[test]
fn entities_may_hold_namespaces_and_styles() {
    assert_eq!(cut_text(ILLUSTRATOR_STYLE).text, ILLUSTRATOR_STYLE);
    assert_eq!(drawn(ILLUSTRATOR_STYLE).stroke.unwrap().half_width, 1.5);

    let stripped = cut(ILLUSTRATOR_STYLE.as_bytes(), true).unwrap().text;
    let root = "<svg xmlns=\"&ns_svg;\" viewBox=\"0 0 9 9\">\n<switch>\n\
        <g><path style=\"&st0;\" d=\"M0 0h5v5\"/></g>\n</switch>\n</svg>";
    assert!(stripped.ends_with(root) && !stripped.contains("Generator"), "{stripped}");
}

#[test]
fn stripping_keeps_all_that_bears_on_the_picture() {
    let source = r##"<svg xmlns:inkscape="http://www.inkscape.org/namespaces/inkscape" id='a>"b'
  xmlns:dc = 'http://purl.org/dc/elements/1.1/' xmlns:app="urn:app" inkscape:version="1">
  <title>Kept</title>
  <metadata><dc:title>Dropped</dc:title></metadata>
  <metadata><circle id="used" r="1"/></metadata>
  <inkscape:grid/>
  <!-- dropped -->
  <text app:key="kept">a <!-- dropped -->b</text><use href="#used"/>
</svg><!-- dropped -->"##;
    let expected = r##"<svg id='a>"b' xmlns:app="urn:app">
  <title>Kept</title>
  <metadata><circle id="used" r="1"/></metadata>
  <text app:key="kept">a b</text><use href="#used"/>
</svg>"##;
    assert_eq!(cut(source.as_bytes(), true).unwrap().text, expected);
}

#[test]
fn stripping_does_not_change_what_a_selector_matches() {
    let kept = "<metadata/><path D/><style>path:first-child{fill:red}</style>";
    let source = document(&format!("<!-- dropped -->{kept}"));
    assert_eq!(cut(source.as_bytes(), true).unwrap().text, document(kept));
}

#[test]
fn no_cut_off_or_altered_file_panics_or_gives_a_bad_range() {
    let source = ILLUSTRATOR_STYLE.as_bytes();
    let mut accepted = 0;
    for at in 0..source.len() {
        assert!(cut(&source[..at], false).is_err());
        for byte in *b"\"<&9 \xC3" {
            let mut altered = source.to_vec();
            altered[at] = byte;
            if let Ok(cut) = cut(&altered, at % 2 == 0) {
                assert!(cut.slots.iter().all(|slot| cut.text[slot.range.end..].starts_with('"')));
                accepted += 1;
            }
        }
    }
    // A digit or a space does no harm in most of a file.
    assert!(accepted > source.len() / 2, "only {accepted} were accepted");
}
