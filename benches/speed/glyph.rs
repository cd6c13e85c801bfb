//! One glyph from a file that has not been opened, against the whole font.

use divan::{Bencher, black_box};
use tautline::{Document, FontReader};

use crate::FONT;

/// A prime, so that the samples fall all over the blocks: a glyph's cost depends on its place.
const STRIDE: usize = 7919;

#[divan::bench(sample_count = 100, sample_size = 1)]
fn one_glyph_to_polylines(bencher: Bencher) {
    let font = FontReader::new(&FONT.file).unwrap();
    let (count, accuracy) = (font.glyph_count(), f64::from(font.units_per_em()) / 1000.0);
    let mut ids = (0..count).cycle().step_by(STRIDE);
    bencher.with_inputs(|| ids.next().unwrap()).bench_local_values(|id| {
        let glyph = FontReader::new(black_box(&FONT.file)).unwrap().glyph(id).unwrap();
        glyph.parts.iter().map(|(_, outline)| outline.to_polylines(accuracy)).collect::<Vec<_>>()
    });
}

#[divan::bench(sample_count = 10)]
fn whole_font_to_outlines(bencher: Bencher) {
    let file = &FONT.file;
    bencher.bench_local(|| Document::from_bytes(black_box(file)).unwrap());
}
