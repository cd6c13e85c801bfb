//! What the fuzz targets share.

use std::panic;
use std::sync::Once;

use crc::{CRC_16_IBM_3740, CRC_32_ISO_HDLC, Crc};
use tautline::{Document, EncodeOptions, FontFormat, FontReader, Outline};

/// Exporting more points than this only slows the search.
const MOST_POINTS: usize = 5_000;

/// libFuzzer's hook aborts at any panic, even one in a dependency that the library catches and
/// turns into an error. Without the hook, a panic that escapes the target still aborts.
pub fn allow_caught_panics() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| drop(panic::take_hook()));
}

/// The file with its checksum repaired, so that the models see the damage.
pub fn sealed(file: &[u8]) -> Vec<u8> {
    /// A file up to this size ends in a CRC-16, and a longer one in a CRC-32.
    const SHORT_FILE: usize = 1024;
    static CRC_16: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);
    static CRC_32: Crc<u32> = Crc::<u32>::new(&CRC_32_ISO_HDLC);
    let is_short = file.len() <= SHORT_FILE;
    let body = &file[..file.len().saturating_sub(if is_short { 2 } else { 4 })];
    let checksum: &[u8] = if is_short {
        &CRC_16.checksum(body).to_be_bytes()
    } else {
        &CRC_32.checksum(body).to_be_bytes()
    };
    [body, checksum].concat()
}

/// Reads a `.taut` file glyph by glyph, and whole.
pub fn decode(file: &[u8]) {
    if let Ok(mut reader) = FontReader::new(file) {
        _ = reader.glyph_id('A');
        for id in (0..reader.glyph_count().min(16)).rev() {
            _ = reader.glyph(id);
        }
    }
    if let Ok(document) = Document::from_bytes(file) {
        store_and_export(&document);
    }
}

/// Asserts that a document survives its file. Each export may fail, but not panic.
pub fn store_and_export(document: &Document) {
    if document.outlines().map(Outline::point_count).sum::<usize>() > MOST_POINTS {
        return;
    }
    assert!(Document::from_bytes(&document.to_bytes()).as_ref() == Ok(document));
    _ = Document::from_json(document.to_json());
    _ = document.to_svg();
    _ = document.to_font(FontFormat::Ttf);
    _ = document.to_font(FontFormat::Otf);
}

/// Asserts that a source is either refused or stored within the bound.
pub fn encode(source: &[u8], options: &EncodeOptions) -> Option<Document> {
    let document = tautline::encode(source, options).ok()?.document;
    let verification = tautline::verify(source, &document).expect("a source fits its own document");
    assert!(verification.within_bound, "{verification:?}");
    store_and_export(&document);
    Some(document)
}
