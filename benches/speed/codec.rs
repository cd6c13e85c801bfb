//! Whole files, to `.taut` and back. Rates are in bytes of the source.

use std::sync::LazyLock;

use divan::{Bencher, black_box, counter::BytesCount};
use tautline::{Document, FontFormat, Model};

use crate::{FONT, MODELS, Sample, encode};

static SVG: LazyLock<Sample> =
    LazyLock::new(|| Sample::new(include_bytes!("../../samples/map.svg")));

fn time<T>(bencher: Bencher, sample: &Sample, work: impl Fn(&Sample) -> T) {
    bencher.counter(BytesCount::of_slice(&sample.source)).bench_local(|| work(black_box(sample)));
}

fn read(sample: &Sample, model: Model) -> Document {
    Document::from_bytes(sample.file(model)).unwrap()
}

#[divan::bench(args = MODELS, sample_count = 5)]
fn encode_font(bencher: Bencher, model: Model) {
    time(bencher, &FONT, |font| encode(&font.source, model));
}

#[divan::bench(args = MODELS, sample_count = 10)]
fn decode_font_to_ttf(bencher: Bencher, model: Model) {
    time(bencher, &FONT, |font| read(font, model).to_font(FontFormat::Ttf).unwrap());
}

#[divan::bench(args = MODELS)]
fn encode_svg(bencher: Bencher, model: Model) {
    time(bencher, &SVG, |svg| encode(&svg.source, model));
}

#[divan::bench(args = MODELS)]
fn decode_to_svg(bencher: Bencher, model: Model) {
    time(bencher, &SVG, |svg| read(svg, model).to_svg().unwrap());
}
