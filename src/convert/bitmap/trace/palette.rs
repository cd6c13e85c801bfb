//! Chooses a picture's colours from the patches that `vtracer` finds in it.

use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::panic::{AssertUnwindSafe, catch_unwind};

use vtracer::frontend::{ColorClusterFrontend, Frontend};
use vtracer::{ColorImage, Segmentation};

use super::bitmap::{Bitmap, eroded, neighbours};
use super::colour::{Colour, Mean, Pixel};
use crate::convert::bitmap::{ColourCount, TraceError};

/// A larger picture is thinned to about this many pixels, which bounds the time and the memory.
const MOST_PIXELS: usize = 1 << 18;

/// The most patches that have a say in the palette.
const MOST_PATCHES: usize = 256;

/// Colours nearer than this are one colour.
const ALIKE: f32 = 14.0;

/// A patch without an inside counts only if it is this far from any blend of the other colours,
/// in a clean picture and in a noisy one.
const DISTINCT: [f32; 2] = [40.0, 72.0];

/// A noisy picture that is flat over less than this share is a photograph: all its pixels count.
const TEXTURED: f64 = 0.1;

/// The fewest pixels that are evidence of a line with a colour of its own.
const LINE_PIXELS: usize = 16;

/// The pixels of one patch: all of them, and those that lie among others like them.
#[derive(Clone, Copy, Default)]
struct Patch {
    all: Mean,
    inland: Mean,
}

/// Clear, and then at most `most` opaque colours, the commonest first.
pub(super) fn find(
    bitmap: &Bitmap,
    most: ColourCount,
    is_noisy: bool,
) -> Result<Vec<Colour>, TraceError> {
    let (width, pixels) = thinned(bitmap);
    let mut patches = patches(&pixels, width, is_noisy)?;
    patches.sort_by(|a, b| b.all.count.total_cmp(&a.all.count));
    let total = |of: fn(&Patch) -> Mean| patches.iter().map(|patch| of(patch).count).sum::<f64>();
    if is_noisy && total(|patch| patch.inland) < TEXTURED * total(|patch| patch.all) {
        patches.iter_mut().for_each(|patch| patch.inland = patch.all);
    }
    let is_solid = |patch: &&Patch| patch.inland.count >= 4.0_f64.max(patch.all.count / 16.0);
    let solid = patches.iter().filter(is_solid).take(MOST_PATCHES);
    let mut means: Vec<Mean> = solid.map(|patch| patch.inland).collect();
    merge(&mut means, usize::from(most.get()));

    if !is_noisy {
        add_line_colours(bitmap, &mut means, usize::from(most.get()));
    }

    // Thin patches are mostly the blends along edges. Of the rest, the strongest is the purest.
    let thin = patches.iter().filter(|patch| !is_solid(patch) && patch.all.count > 0.0);
    let mut thin: Vec<Mean> = thin.take(MOST_PATCHES).map(|patch| patch.all).collect();
    while means.len() < usize::from(most.get()) {
        let colours: Vec<Colour> = means.iter().map(Mean::colour).collect();
        let novelty = |mean: &Mean| distance_from_blends(mean.colour(), &colours);
        thin.retain(|mean| {
            novelty(mean) > DISTINCT[usize::from(is_noisy)]
                && (mean.count >= 6.0 || colours.is_empty())
        });
        let Some(next) = thin.iter().max_by(|a, b| novelty(a).total_cmp(&novelty(b))) else {
            break;
        };
        means.push(*next);
    }
    means.sort_by(|a, b| b.count.total_cmp(&a.count));
    Ok([Colour::CLEAR]
        .into_iter()
        .chain(means.iter().map(|mean| mean.colour().tidied(4.0)))
        .collect())
}

/// Adds the colours of outlines, which have no inside. Unlike the blends along an edge, such a
/// colour recurs exactly, and is either two pixels thick or stands out from both sides.
fn add_line_colours(bitmap: &Bitmap, means: &mut Vec<Mean>, most: usize) {
    let pixels = bitmap.pixels();
    let around = |index: usize| bitmap.neighbours(index).map(|other| pixels[other]);
    let is_on_edge = |&at: &usize| pixels[at][3] == u8::MAX && around(at) != [pixels[at]; 4];
    let mut counts: BTreeMap<Pixel, [usize; 3]> = BTreeMap::new();
    for index in (0..pixels.len()).filter(is_on_edge).take(MOST_PIXELS) {
        let (own, [left, right, up, down]) = (pixels[index], around(index));
        let stands_out = |a: Pixel, b: Pixel| {
            let is_beyond = |at: usize| own[at] < a[at].min(b[at]) || own[at] > a[at].max(b[at]);
            a[3].min(b[3]) < u8::MAX || (0..3).any(is_beyond)
        };
        let is_thick = [left, right].contains(&own) && [up, down].contains(&own);
        let [all, thick, proud] = counts.entry(own).or_default();
        *all += 1;
        *thick += usize::from(is_thick);
        *proud += usize::from(is_thick || stands_out(left, right) || stands_out(up, down));
    }
    let mut counts = Vec::from_iter(counts.into_iter().filter(|(_, of)| of[2] >= LINE_PIXELS));
    counts.sort_by_key(|&(_, [.., proud])| Reverse(proud));
    for (pixel, [all, thick, _]) in counts.into_iter().take(MOST_PATCHES) {
        let (colour, known) = (Colour::from(pixel), Vec::from_iter(means.iter().map(Mean::colour)));
        // A faint line of a known colour stands out too, but it is a blend.
        let is_new = match thick >= LINE_PIXELS.max(all / 2) {
            true => known.iter().all(|other| other.distance_squared(colour) >= ALIKE * ALIKE),
            false => distance_from_blends(colour, &known) >= ALIKE,
        };
        if is_new && means.len() < most {
            // It counts as one pixel, so that it is painted last, over what it borders on.
            means.push(Mean::of(colour));
        }
    }
}

/// The width and the pixels of a sample of the picture, each made opaque or clear.
fn thinned(bitmap: &Bitmap) -> (usize, Vec<Colour>) {
    let size = |step: usize| bitmap.width.div_ceil(step) * bitmap.height.div_ceil(step);
    let step = (1..).find(|&step| size(step) <= MOST_PIXELS).unwrap_or(1);
    let rows = bitmap.pixels().chunks(bitmap.width).step_by(step);
    let pixels = rows.flat_map(|row| row.iter().step_by(step)).map(|&pixel| match pixel[3] {
        128.. => Colour::from(pixel).opaque(),
        _ => Colour::CLEAR,
    });
    (bitmap.width.div_ceil(step), pixels.collect())
}

fn patches(pixels: &[Colour], width: usize, is_noisy: bool) -> Result<Vec<Patch>, TraceError> {
    let layers = guarded(|| segment(pixels, width))?.layers;
    let mut owners = vec![0; pixels.len()];
    for (owner, layer) in layers.iter().enumerate() {
        let mask = &layer.mask;
        let corner = mask.offset.y as usize * width + mask.offset.x as usize;
        for y in 0..mask.height() {
            let covered = (0..mask.width()).filter(|&x| mask.image.get_pixel(x, y));
            covered.for_each(|x| owners[corner + y * width + x] = owner);
        }
    }
    let is_inland = |index: usize| {
        let is_alike = |&other: &usize| {
            owners[other] == owners[index]
                && pixels[other].distance_squared(pixels[index]) < ALIKE * ALIKE
        };
        neighbours(index, width, pixels.len()).iter().all(is_alike)
    };
    let mut inland: Vec<bool> = (0..pixels.len()).map(is_inland).collect();
    if is_noisy {
        // Compression leaves fringes that are several pixels wide.
        inland = eroded(&inland, width);
    }
    let mut patches = vec![Patch::default(); layers.len().max(1)];
    for (index, &colour) in pixels.iter().enumerate().filter(|(_, colour)| !colour.is_clear()) {
        patches[owners[index]].all.add(colour);
        if inland[index] {
            patches[owners[index]].inland.add(colour);
        }
    }
    Ok(patches)
}

fn segment(pixels: &[Colour], width: usize) -> Result<Segmentation, vtracer::Error> {
    /// Stands for what is clear. Those pixels have no say in the palette, so any rare colour does.
    const KEY: [u8; 4] = [255, 0, 251, 255];
    let bytes = |colour: &Colour| match colour.is_clear() {
        true => KEY,
        false => colour.0.map(|channel| (channel + 0.5) as u8),
    };
    let height = pixels.len() / width;
    let image = ColorImage { pixels: pixels.iter().flat_map(bytes).collect(), width, height };
    ColorClusterFrontend { color_precision_loss: 2, layer_difference: 16, good_min_area: 0 }
        .segment(&image)
}

/// Runs a step of `vtracer`, which panics on some pictures.
fn guarded<T>(step: impl FnOnce() -> Result<T, vtracer::Error>) -> Result<T, TraceError> {
    catch_unwind(AssertUnwindSafe(step)).ok().and_then(Result::ok).ok_or(TraceError::Colours)
}

/// Joins colours that are alike, and then those that add the least error (Ward, 1963).
fn merge(means: &mut Vec<Mean>, most: usize) {
    loop {
        let colours: Vec<Colour> = means.iter().map(Mean::colour).collect();
        let cost = |(a, b): (usize, usize)| {
            let distance = colours[a].distance_squared(colours[b]);
            let weight = means[a].count * means[b].count / (means[a].count + means[b].count);
            (distance >= ALIKE * ALIKE, weight * f64::from(distance), a, b)
        };
        let pairs = (0..means.len()).flat_map(|b| (0..b).map(move |a| (a, b))).map(cost);
        match pairs.min_by(|p, q| p.0.cmp(&q.0).then(p.1.total_cmp(&q.1))) {
            Some((differ, _, a, b)) if !differ || means.len() > most => {
                let other = means.swap_remove(b);
                means[a].merge(other);
            }
            _ => return,
        }
    }
}

fn distance_from_blends(colour: Colour, colours: &[Colour]) -> f32 {
    let pairs = (0..colours.len()).flat_map(|b| (0..=b).map(move |a| (colours[a], colours[b])));
    pairs.map(|(from, to)| colour.as_blend(from, to).1).fold(f32::MAX, f32::min)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_in_vtracer_becomes_an_error() {
        // Its pixels are too few for its size.
        let image = ColorImage { pixels: vec![255; 4], width: 8, height: 8 };
        let outcome = guarded(|| ColorClusterFrontend::default().segment(&image));
        assert_eq!(outcome.err(), Some(TraceError::Colours));
    }
}
