//! Times the library: `cargo bench`, or `cargo bench -- flatten` for one module.
//!
//! `TAUTLINE_BENCH_FONT` names a TrueType or OpenType font to use in place of the largest one in
//! the development dependencies.

mod codec;
mod flatten;
mod glyph;

use std::sync::LazyLock;

use tautline::{Document, EncodeOptions};

static FONT: LazyLock<Sample> = LazyLock::new(|| match std::env::var_os("TAUTLINE_BENCH_FONT") {
    Some(path) => Sample::new(&std::fs::read(path).expect("TAUTLINE_BENCH_FONT names a file")),
    None => Sample::new(typst_assets::fonts().max_by_key(|font| font.len()).unwrap()),
});

/// A source and its `.taut` file, which is known to be sound.
struct Sample {
    source: Vec<u8>,
    file: Vec<u8>,
}

impl Sample {
    fn new(source: &[u8]) -> Self {
        let file = encode(source);
        let document = Document::from_bytes(&file).unwrap();
        assert!(tautline::verify(source, &document).unwrap().within_bound);
        Self { source: source.to_vec(), file }
    }
}

fn encode(source: &[u8]) -> Vec<u8> {
    tautline::encode(source, &EncodeOptions::default()).unwrap().document.to_bytes()
}

fn main() {
    divan::main();
    flatten::print_calibrations();
}
