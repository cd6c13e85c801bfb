//! Times the library: `cargo bench`, or `cargo bench -- flatten` for one module.
//!
//! `TAUTLINE_BENCH_FONT` names a TrueType or OpenType font to use in place of the largest one in
//! the development dependencies. `TAUTLINE_BENCH_PACK` names a pack to use in place of that font's glyphs.

mod codec;
mod flatten;
mod glyph;
mod pack;

use std::sync::LazyLock;

use tautline::{Document, EncodeOptions, Model};

const MODELS: [Model; 2] = [Model::Dense, Model::Fast];

static FONT: LazyLock<Sample> = LazyLock::new(|| match std::env::var_os("TAUTLINE_BENCH_FONT") {
    Some(path) => Sample::new(&std::fs::read(path).expect("TAUTLINE_BENCH_FONT names a file")),
    None => Sample::new(typst_assets::fonts().max_by_key(|font| font.len()).unwrap()),
});

/// A source and its `.taut` file in each model, which are known to be sound.
struct Sample {
    source: Vec<u8>,
    files: [Vec<u8>; 2],
}

impl Sample {
    fn new(source: &[u8]) -> Self {
        let document = Document::from_bytes(&encode(source, Model::Fast)).unwrap();
        assert!(tautline::verify(source, &document).unwrap().within_bound);
        let files = MODELS.map(|model| document.clone().with_model(model).to_bytes());
        Self { source: source.to_vec(), files }
    }

    fn file(&self, model: Model) -> &[u8] {
        &self.files[usize::from(model == Model::Fast)]
    }
}

fn encode(source: &[u8], model: Model) -> Vec<u8> {
    let mut options = EncodeOptions::default();
    options.model = model;
    tautline::encode(source, &options).unwrap().document.to_bytes()
}

fn main() {
    divan::main();
    flatten::print_calibrations();
}
