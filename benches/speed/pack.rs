//! One picture from a pack that has not been opened, against all of them.

use std::sync::LazyLock;

use divan::{Bencher, black_box};
use tautline::{Document, EncodeOptions, Model, PackReader};

use crate::{FONT, MODELS};

/// A prime, so that the samples fall all over the blocks.
const STRIDE: usize = 7919;

static PACK: LazyLock<Document> = LazyLock::new(|| match std::env::var_os("TAUTLINE_BENCH_PACK") {
    Some(path) => {
        let file = std::fs::read(path).expect("TAUTLINE_BENCH_PACK names a file");
        Document::from_bytes(&file).unwrap()
    }
    None => glyphs_as_pictures(),
});

fn glyphs_as_pictures() -> Document {
    let font = Document::from_bytes(FONT.file(Model::Fast)).unwrap();
    let root = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 -250 1000 1000">"#;
    let pictures = font.outlines().take(2000).enumerate().map(|(index, outline)| {
        let path = outline.to_path().to_svg();
        (format!("glyph-{index}"), format!(r#"{root}<path d="{path}"/></svg>"#))
    });
    tautline::pack(&Vec::from_iter(pictures), &EncodeOptions::default()).unwrap().document
}

#[divan::bench(args = MODELS, sample_count = 100, sample_size = 1)]
fn one_picture(bencher: Bencher, model: Model) {
    let file = PACK.clone().with_model(model).to_bytes();
    let names = PackReader::new(&file).unwrap().names().unwrap();
    let mut names = names.iter().cycle().step_by(STRIDE);
    bencher.with_inputs(|| names.next().unwrap()).bench_local_values(|name| {
        PackReader::new(black_box(&file)).unwrap().picture(name).unwrap().to_svg().unwrap()
    });
}

#[divan::bench(args = MODELS, sample_count = 10)]
fn all_pictures(bencher: Bencher, model: Model) {
    let file = PACK.clone().with_model(model).to_bytes();
    bencher.bench_local(|| {
        let pack = Document::from_bytes(black_box(&file)).unwrap();
        pack.pictures().map(|(_, picture)| picture.to_svg().unwrap()).collect::<Vec<_>>()
    });
}
