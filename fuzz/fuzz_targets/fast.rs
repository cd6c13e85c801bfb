//! Any bytes as the body of a picture or a font in the fast model, with a checksum that matches.

#![no_main]

use tautline::{Document, Model};

/// Format version 2 and model 1. The input gives the kind, and whether there is a recipe.
const HEADER: u8 = 2 << 5 | 1 << 3;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    let [_, _, header, body @ ..] = file else { return };
    let file = tautline_fuzz::sealed(&[&[0xF7, b'T', HEADER | header & 3], body].concat());
    tautline_fuzz::decode(&file);
    if let Ok(document) = Document::from_fast_bytes(&file) {
        tautline_fuzz::store_and_export(&document.with_model(Model::Dense));
    }
});
