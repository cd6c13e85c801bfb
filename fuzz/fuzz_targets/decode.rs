//! Any bytes as a `.taut` file: as they are, and with the checksum repaired, so that the models see
//! the damage.

#![no_main]

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    let sealed = tautline_fuzz::sealed(file);
    if sealed != file {
        tautline_fuzz::decode(file);
    }
    tautline_fuzz::decode(&sealed);
});
