//! Decoded fonts are fonts that a browser takes.

use std::fs;
use std::process::Command;
use std::sync::LazyLock;

use base64::prelude::{BASE64_STANDARD, Engine};
use tautline::{Document, FontFormat};

use crate::chromium::Chromium;
use crate::tools;

const FORMATS: [FontFormat; 3] = [FontFormat::Ttf, FontFormat::Otf, FontFormat::Woff2];

/// A TrueType font and a CFF one, each with what it became in a `.taut` file.
static TEXT_FONTS: LazyLock<[(&[u8], Document); 2]> = LazyLock::new(|| {
    let cff = typst_assets::fonts()
        .filter(|font| font.starts_with(b"OTTO"))
        .min_by_key(|font| font.len());
    [dejavu::serif::italic(), cff.unwrap()].map(|source| (source, through_taut(source)))
});

/// Sets one line in two fonts. Gives their widths, the first one's inked pixels, and how many
/// pixels differ by more than half.
const SET_TEXT: &str = "
    const set = async (base64, family) => {
        const bytes = Uint8Array.from(atob(base64), (byte) => byte.charCodeAt(0));
        document.fonts.add(await new FontFace(family, bytes).load());
        const pen = new OffscreenCanvas(3000, 450).getContext('2d');
        // At this size a browser draws the outlines, without the hints that only the source has.
        pen.font = `300px ${family}`;
        pen.fillText('AVWafé fig&', 50, 320);
        const alpha = pen.getImageData(0, 0, 3000, 450).data.filter((_, index) => index % 4 == 3);
        return [pen.measureText('AVWafé fig&').width, alpha];
    };
    const [[wide, a], [alsoWide, b]] = [await set(SOURCE, 'source'), await set(DECODED, 'decoded')];
    const count = (test) => a.reduce((sum, value, index) => sum + test(value, b[index]), 0);
    return [wide, alsoWide, count((a) => a > 127), count((a, b) => Math.abs(a - b) > 127)];";

fn through_taut(source: &[u8]) -> Document {
    let encoded = tautline::encode(source, &Default::default()).unwrap();
    Document::from_bytes(&encoded.document.to_bytes()).unwrap()
}

#[test]
fn a_decoded_woff2_draws_text_as_its_source_does() {
    let Some(mut browser) = Chromium::start() else { return };
    for (source, document) in &*TEXT_FONTS {
        browser.open("<!doctype html>", 800);
        let decoded = document.to_font(FontFormat::Woff2).unwrap();
        let [source, decoded] = [source, &decoded[..]].map(|font| BASE64_STANDARD.encode(font));
        let result =
            browser.run(&format!("const SOURCE = '{source}', DECODED = '{decoded}'; {SET_TEXT}"));
        let [width, decoded_width, ink, differing]: [f64; 4] =
            serde_json::from_value(result).unwrap();
        assert!((width - decoded_width).abs() < 0.01, "{width} px became {decoded_width}");
        assert!(ink > 20_000.0 && differing < ink / 100.0, "{differing} of {ink} pixels differ");
        assert!(browser.complaints().is_empty(), "{:#?}", browser.complaints());
    }
}

#[test]
fn decoded_fonts_pass_the_sanitiser_in_every_format() {
    let Some(sanitiser) = tools::find(&["ots-sanitize"]) else { return };
    let folder = tempfile::tempdir().unwrap();
    let sanitise = |font: &[u8]| {
        let file = folder.path().join("font");
        fs::write(&file, font).unwrap();
        Command::new(&sanitiser).arg(file).output().unwrap()
    };
    let variable = through_taut(font_test_data::VAZIRMATN_VAR);
    let documents = TEXT_FONTS.iter().map(|(_, document)| document).chain([&variable]);
    for (index, document) in documents.enumerate() {
        for format in FORMATS {
            let font = document.to_font(format).unwrap();
            let verdict = sanitise(&font);
            let complaint = String::from_utf8_lossy(&verdict.stderr);
            assert!(verdict.status.success(), "font {index} as {format:?}: {complaint}");
            assert!(!sanitise(&font[..font.len() / 2]).status.success(), "half a font passes");
        }
    }
}
