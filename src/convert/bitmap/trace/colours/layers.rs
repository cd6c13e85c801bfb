//! Stacks the paints so that no seam shows: each reaches a little under those painted after it.

use kurbo::{Affine, BezPath};

use super::blend::{Blend, Blends};
use super::palette::{CLEAR, Label};
use crate::convert::bitmap::TraceError;
use crate::convert::bitmap::trace::edge::{self, Style};
use crate::convert::bitmap::trace::field::Field;
use crate::convert::bitmap::trace::lattice::Lattice;
use crate::convert::bitmap::trace::markup::Layer;
use crate::convert::bitmap::trace::paint::Paint;

/// How far a paint reaches under its later neighbours, in pixels: in a clean picture, and in a
/// noisy one. Any further, and it would show beyond a thin outline.
const OVERLAP: [usize; 2] = [1, 2];

/// A layer is worked out in the box around its pixels, and this much more.
const ROOM: usize = 4;

/// The paint that lies under the whole picture, unless some of it is clear, and the layers.
/// They are painted in the order of the palette, whose first paint is the clear one.
pub(super) fn stack(
    blends: &Blends,
    paints: &[Paint],
    style: Style,
) -> Result<(Option<Paint>, Vec<Layer>), TraceError> {
    let is_opaque = blends.pixels.iter().all(|blend| blend.major() != CLEAR);
    let mut paints = (0..).zip(paints.iter().cloned()).skip(1);
    let ground = is_opaque.then(|| paints.next()).flatten().map(|(_, paint)| paint);
    let (boxes, mut layers) = (boxes(blends), Vec::new());
    for (label, paint) in paints {
        if let Some(corners) = boxes[usize::from(label)] {
            layers.push(Layer { paint, path: outline(blends, label, corners, style)? });
        }
    }
    Ok((ground, layers))
}

/// For each label, the least and the greatest column and row in which it has a share.
fn boxes(blends: &Blends) -> [Option<[[usize; 2]; 2]>; 256] {
    let mut boxes = [None; 256];
    for (y, row) in blends.pixels.chunks(blends.lattice.width).enumerate() {
        for (x, blend) in row.iter().enumerate() {
            for label in blend.labels() {
                let [least, most] = boxes[usize::from(label)].get_or_insert([[x, y]; 2]);
                (least[0], *most) = (x.min(least[0]), [x.max(most[0]), y]);
            }
        }
    }
    boxes
}

fn outline(
    blends: &Blends,
    own: Label,
    [least, most]: [[usize; 2]; 2],
    style: Style,
) -> Result<BezPath, TraceError> {
    let Lattice { width, height } = blends.lattice;
    let [left, top] = least.map(|part| part.saturating_sub(ROOM));
    let [right, bottom] = [width.min(most[0] + 1 + ROOM), height.min(most[1] + 1 + ROOM)];
    let lattice = Lattice { width: right - left, height: bottom - top };
    let shares = |share: &dyn Fn(&[Blend], &mut Vec<u8>)| {
        let mut cells = Vec::with_capacity(lattice.count());
        (top..bottom).for_each(|y| share(&blends.pixels[y * width..][left..right], &mut cells));
        cells
    };
    // A patch of a few pixels fills none of them, and must still close its joints.
    let held =
        |at: &Blend| if at.major() == own { u8::MAX } else { at.coverage(|label| label == own) };
    let mut reach = shares(&|row, cells| cells.extend(row.iter().map(held)));
    let room =
        shares(&|row, cells| cells.extend(row.iter().map(|at| at.coverage(|label| label >= own))));
    let majors = shares(&|row, cells| cells.extend(row.iter().map(|at| at.major())));
    (0..OVERLAP[usize::from(style.is_noisy)]).for_each(|_| spread(&mut reach, lattice.width));
    fill_hidden_holes(lattice, &majors, own, &mut reach);
    let field = Field::new(lattice, |index| reach[index].min(room[index]));
    let path = edge::outline(&field.covered_where(|index| majors[index] > own), style)?;
    Ok(Affine::translate((left as f64, top as f64)) * path)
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

/// A hole that later paints cover entirely needs no outline.
fn fill_hidden_holes(lattice: Lattice, majors: &[Label], own: Label, reach: &mut [u8]) {
    let mut open = Vec::from_iter(majors.iter().map(|&major| major > own));
    let mut hole = Vec::new();
    // What touches the border may go on beyond the box.
    for start in lattice.border() {
        lattice.flood(start, Lattice::sides, &mut hole, |at| std::mem::take(&mut open[at]));
    }
    for start in 0..majors.len() {
        if open[start] && reach[start] > 0 {
            lattice.flood(start, Lattice::sides, &mut hole, |at| std::mem::take(&mut open[at]));
            let mut rim = hole.iter().flat_map(|&index| lattice.sides(index as usize));
            if rim.all(|index| majors[index] >= own) {
                hole.iter().for_each(|&index| reach[index as usize] = u8::MAX);
            }
        }
    }
}
