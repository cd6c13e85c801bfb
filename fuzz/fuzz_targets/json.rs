//! Any bytes as the JSON form.

#![no_main]

libfuzzer_sys::fuzz_target!(|json: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    if let Ok(document) = tautline::Document::from_json(json) {
        tautline_fuzz::store_and_export(&document);
    }
});
