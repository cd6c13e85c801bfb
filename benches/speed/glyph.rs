//! Opening a font, and then one glyph, against the whole font.

use divan::{Bencher, black_box};
use tautline::{Document, FontReader, Model};

use crate::{FONT, MODELS};

/// A prime, so that the samples fall all over the blocks: a glyph's cost depends on its place.
const STRIDE: usize = 7919;

#[divan::bench(args = MODELS, sample_count = 20)]
fn open_font(bencher: Bencher, model: Model) {
    let file = FONT.file(model);
    bencher.bench_local(|| FontReader::new(black_box(file)).unwrap());
}

#[divan::bench(args = MODELS, sample_count = 100, sample_size = 1)]
fn first_glyph_to_polylines(bencher: Bencher, model: Model) {
    let open = || FontReader::new(FONT.file(model)).unwrap();
    let (count, accuracy) = (open().glyph_count(), f64::from(open().units_per_em()) / 1000.0);
    let mut ids = (0..count).cycle().step_by(STRIDE);
    bencher.with_inputs(|| (open(), ids.next().unwrap())).bench_local_refs(|(font, id)| {
        let glyph = font.glyph(*id).unwrap();
        glyph.parts.iter().map(|(_, outline)| outline.to_polylines(accuracy)).collect::<Vec<_>>()
    });
}

#[divan::bench(args = MODELS, sample_count = 10)]
fn whole_font_to_outlines(bencher: Bencher, model: Model) {
    let file = FONT.file(model);
    bencher.bench_local(|| Document::from_bytes(black_box(file)).unwrap());
}
