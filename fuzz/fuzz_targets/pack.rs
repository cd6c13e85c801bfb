//! Any bytes as the body of a pack, in each model, with a checksum that matches.

#![no_main]

use tautline::{Document, PackReader};

/// Format version 2 and kind 2, with no recipe.
const HEADER: u8 = 2 << 5 | 2 << 1;

libfuzzer_sys::fuzz_target!(|file: &[u8]| {
    tautline_fuzz::allow_caught_panics();
    let [_, _, header, body @ ..] = file else { return };
    let model = header & 1 << 3;
    let file = tautline_fuzz::sealed(&[&[0xF7, b'T', HEADER | model], body].concat());
    let Ok(mut reader) = PackReader::new(&file) else { return };
    let names = reader.names().unwrap_or_default();
    for name in &names {
        let mut parts = std::path::Path::new(name).components();
        assert!(parts.all(|part| matches!(part, std::path::Component::Normal(_))), "{name:?}");
    }
    let last = names.last().map(|name| reader.picture(name));
    if let Ok(pack) = Document::from_bytes(&file) {
        assert!(pack.pictures().map(|(name, _)| name).eq(&names));
        assert!(pack.pictures().last().map(|(_, picture)| Ok(picture)) == last);
        tautline_fuzz::store_and_export(&pack);
    }
});
