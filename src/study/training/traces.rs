//! Traces to train on: clouds and rendered glyphs, traced by `potrace` and by `vtracer`.

use std::process::Command;

use image::{GrayImage, Luma};

use crate::{EncodeOptions, RenderOptions, encode, render};

/// SVG as tracers write it.
pub(super) fn sources(fonts: &[&[u8]]) -> Vec<Vec<u8>> {
    let mut sources = Vec::new();
    for seed in 0..36 {
        let (grain, roughness) = ([2.0, 3.0, 5.0, 9.0][seed % 4], [0.9, 0.7, 0.5][seed % 3]);
        let side = [300, 420, 560, 700][seed % 4];
        let grey = GrayImage::from_fn(side, side * 3 / 4, |x, y| {
            Luma([cloud(seed, grain, roughness, x, y)])
        });
        sources.push(potrace(&grey, [72, 96, 96, 150, 72][seed % 5]));
    }
    for seed in 36..46 {
        let (side, grain) = (260, [4.0, 12.0][seed % 2]);
        let pixel = |index: u32| {
            [0, 50, 100].map(|hue| cloud(seed + hue, grain, 0.6, index % side, index / side))
        };
        let pixels = (0..side * side).map(pixel).flat_map(|[r, g, b]| [r, g, b, 255]).collect();
        let picture = vtracer::ColorImage { pixels, width: side as usize, height: side as usize };
        sources.push(
            vtracer::Config::default().build().unwrap().to_svg(&picture).unwrap().into_bytes(),
        );
    }
    for (index, font) in fonts.iter().enumerate() {
        let file = encode(font, &EncodeOptions::default()).unwrap().document.to_bytes();
        let text = Some("Sphinx of black quartz,\nJUDGE MY VOW &\n(@ 2.75% or $1,368?)".to_owned());
        let width = std::num::NonZeroU32::new([500, 900, 1600][index % 3]);
        let png =
            render(&file, &RenderOptions { text, width, ..RenderOptions::default() }).unwrap().png;
        sources.push(potrace(&image::load_from_memory(&png).unwrap().to_luma8(), 96));
    }
    sources
}

fn potrace(picture: &GrayImage, dots_per_inch: u32) -> Vec<u8> {
    let file = tempfile::Builder::new().suffix(".pgm").tempfile().unwrap();
    let header = format!("P5 {} {} 255\n", picture.width(), picture.height());
    std::fs::write(&file, [header.as_bytes(), picture.as_raw()].concat()).unwrap();
    let mut command = Command::new("potrace");
    command
        .args(["--svg", "--output=-", &format!("--resolution={dots_per_inch}")])
        .arg(file.path());
    let output = command.output().expect("training needs potrace on the PATH");
    assert!(output.status.success());
    output.stdout
}

/// Six octaves of value noise, the finest `grain` pixels wide, each finer one `roughness` as strong.
fn cloud(seed: usize, grain: f64, roughness: f64, x: u32, y: u32) -> u8 {
    let (mut sum, mut total, mut strength) = (0.0, 0.0, 1.0);
    for octave in (0..6u8).rev() {
        let [x, y] = [x, y].map(|pixel| f64::from(pixel) / grain / f64::from(1 << octave) + 0.37);
        let corner = |dx: f64, dy: f64| {
            let key = [seed as u32, octave.into(), (x + dx) as u32, (y + dy) as u32];
            let digest = crc32fast::hash(key.map(u32::to_le_bytes).as_flattened());
            f64::from(digest.wrapping_mul(digest | 1) >> 24)
        };
        let blend = |a: f64, b: f64, t: f64| a + (b - a) * t * t * (3.0 - 2.0 * t);
        let row = |dy: f64| blend(corner(0.0, dy), corner(1.0, dy), x.fract());
        sum += strength * blend(row(0.0), row(1.0), y.fract());
        total += strength;
        strength *= roughness;
    }
    (sum / total) as u8
}
