//! Whole files, to `.taut` and back. Rates are in bytes of the source.

use std::sync::LazyLock;

use divan::{Bencher, black_box, counter::BytesCount};
use tautline::{Document, FontFormat};

use crate::{FONT, Sample, encode};

static SVG: LazyLock<Sample> =
    LazyLock::new(|| Sample::new(include_bytes!("../../samples/map.svg")));

fn time<T>(bencher: Bencher, sample: &Sample, work: impl Fn(&Sample) -> T) {
    bencher.counter(BytesCount::of_slice(&sample.source)).bench_local(|| work(black_box(sample)));
}

fn read(sample: &Sample) -> Document {
    Document::from_bytes(&sample.file).unwrap()
}

#[divan::bench(sample_count = 5)]
fn encode_font(bencher: Bencher) {
    time(bencher, &FONT, |font| encode(&font.source));
}

#[divan::bench(sample_count = 10)]
fn decode_font_to_ttf(bencher: Bencher) {
    time(bencher, &FONT, |font| read(font).to_font(FontFormat::Ttf).unwrap());
}

#[divan::bench]
fn encode_svg(bencher: Bencher) {
    time(bencher, &SVG, |svg| encode(&svg.source));
}

#[divan::bench]
fn decode_to_svg(bencher: Bencher) {
    time(bencher, &SVG, |svg| read(svg).to_svg().unwrap());
}
