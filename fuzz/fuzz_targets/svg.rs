//! Markup through the SVG cutter, with and without stripping.

#![no_main]

libfuzzer_sys::fuzz_target!(|svg: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    // The JSON form has a target of its own, and is no source to verify against.
    if tautline::Document::from_json(svg).is_err() {
        let mut options = tautline::EncodeOptions::default();
        options.strip = svg.len() % 2 == 1;
        tautline_fuzz::encode(svg, &options);
    }
});
