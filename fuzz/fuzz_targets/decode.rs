//! Any bytes as a `.taut` file.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    tautline_fuzz::decode(file);
});
