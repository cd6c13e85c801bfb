//! Stacks the colours so that no seam shows: each reaches a little under those painted after it.

use super::blend::Blends;
use super::colour::Colour;
use super::edge::{self, Style};
use super::field::Field;
use super::markup::Layer;
use crate::convert::bitmap::TraceError;

/// How far a colour reaches under its later neighbours, in pixels: in a clean picture, and in a
/// noisy one. Any further, and it would show beyond a thin outline.
const OVERLAP: [usize; 2] = [1, 2];

/// The colour that lies under the whole picture, unless some of it is clear, and the layers.
/// They are painted in the order of the palette, whose first colour is the clear one.
pub(super) fn stack(
    blends: &Blends,
    palette: &[Colour],
    is_noisy: bool,
) -> Result<(Option<Colour>, Vec<Layer>), TraceError> {
    let is_opaque = blends.pixels.iter().all(|blend| blend.major > 0);
    let mut colours = (0..).zip(palette.iter().copied()).skip(1);
    let ground = is_opaque.then(|| colours.next()).flatten().map(|(_, colour)| colour);
    let mut layers = Vec::new();
    for (place, colour) in colours {
        let style = Style { speckle: 0, keeps_hairlines: !is_noisy, is_noisy };
        let path = edge::outline(&coverage(blends, place, OVERLAP[usize::from(is_noisy)]), style)?;
        layers.extend((!path.is_empty()).then_some(Layer { colour, path }));
    }
    Ok((ground, layers))
}

fn coverage(blends: &Blends, own: u8, overlap: usize) -> Field {
    let (width, pixels) = (blends.width, &blends.pixels);
    let mut reach: Vec<u8> = pixels.iter().map(|blend| blend.coverage(|c| c == own)).collect();
    (0..overlap).for_each(|_| spread(&mut reach, width));
    fill_hidden_holes(blends, own, &mut reach);
    Field::new(width, pixels.len() / width, |index| {
        reach[index].min(pixels[index].coverage(|colour| colour >= own))
    })
}

/// Gives each cell the largest value among it and the eight around it.
fn spread(cells: &mut [u8], width: usize) {
    let raise = |cells: &mut [u8], others: &[u8]| {
        cells.iter_mut().zip(others).for_each(|(cell, other)| *cell = (*cell).max(*other));
    };
    let before = cells.to_vec();
    for (row, before) in cells.chunks_mut(width).zip(before.chunks(width)) {
        raise(row, &before[1..]);
        raise(&mut row[1..], before);
    }
    let before = cells.to_vec();
    raise(cells, &before[width..]);
    raise(&mut cells[width..], &before);
}

/// A hole that later colours cover entirely needs no outline.
fn fill_hidden_holes(blends: &Blends, own: u8, reach: &mut [u8]) {
    let major = |index: usize| blends.pixels[index].major;
    let (mut seen, mut hole) = (vec![false; reach.len()], Vec::new());
    for start in 0..reach.len() {
        if major(start) <= own || seen[start] {
            continue;
        }
        blends.flood(start, false, |colour| colour > own, &mut seen, &mut hole);
        let mut rim = hole.iter().flat_map(|&index| blends.neighbours(index as usize));
        if rim.all(|index| major(index) >= own) {
            hole.iter().for_each(|&index| reach[index as usize] = u8::MAX);
        }
    }
}
