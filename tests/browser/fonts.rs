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
        document.fonts.add(await new FontFace(family, bytes, {weight: '100 900'}).load());
        const pen = new OffscreenCanvas(3000, 450).getContext('2d');
        // At this size a browser draws the outlines, without the hints that only the source has.
        pen.font = `${WEIGHT} 300px ${family}`;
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

/// Returns how many pixels are inked.
fn assert_draws_alike(browser: &mut Chromium, source: &[u8], decoded: &[u8], weight: u16) -> f64 {
    browser.open("<!doctype html>", 800);
    let [source, decoded] = [source, decoded].map(|font| BASE64_STANDARD.encode(font));
    let fonts = format!("const SOURCE = '{source}', DECODED = '{decoded}', WEIGHT = {weight};");
    let [width, decoded_width, ink, differing]: [f64; 4] =
        serde_json::from_value(browser.run(&(fonts + SET_TEXT))).unwrap();
    assert!((width - decoded_width).abs() < 0.01, "{width} px became {decoded_width}");
    assert!(ink > 20_000.0 && differing < ink / 100.0, "{differing} of {ink} pixels differ");
    assert!(browser.complaints().is_empty(), "{:#?}", browser.complaints());
    ink
}

#[test]
fn a_decoded_woff2_draws_text_as_its_source_does() {
    let Some(mut browser) = Chromium::start() else { return };
    for (source, document) in &*TEXT_FONTS {
        let decoded = document.to_font(FontFormat::Woff2).unwrap();
        assert_draws_alike(&mut browser, source, &decoded, 400);
    }
}

#[test]
fn a_variable_font_draws_as_its_source_does_at_three_weights() {
    let Some(mut browser) = Chromium::start() else { return };
    let (source, mut options) =
        (damascene_fonts_inter::INTER_VARIABLE, tautline::EncodeOptions::default());
    (options.font.keep_axes, options.model) = (true, tautline::Model::Fast);
    let file = tautline::encode(source, &options).unwrap().document.to_bytes();
    let decoded = Document::from_bytes(&file).unwrap().to_font(FontFormat::Ttf).unwrap();
    let [light, medium, black] =
        [200, 550, 900].map(|weight| assert_draws_alike(&mut browser, source, &decoded, weight));
    assert!(1.2 * light < medium && 1.2 * medium < black, "{light}, {medium} and {black} pixels");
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
