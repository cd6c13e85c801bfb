//! Evens out the light on a photographed page, as a document scanner does.
//!
//! The brightest pixels of each block show the paper there. Blocks that are all ink are filled in
//! from those around, and each pixel is then divided by its paper.

use rayon::prelude::*;

use super::bitmap::Bitmap;
use super::colour::{Colour, Mean};
use super::lattice::{Lattice, Place, quantile, spaced};

/// The blocks along the longer side, and the least side of one in pixels.
const BLOCKS: usize = 128;
const SMALLEST_BLOCK: usize = 6;

/// The most that light changes from one block to the next, as a share. More is an edge.
const SOFT_STEP: f32 = 0.07;

/// It may change this many times as fast if it does so steadily, as at the rim of a shadow.
const STEEP: f32 = 3.0;

/// Light is even if the paper's brightness varies by less than this share.
const EVEN: f32 = 0.12;

/// A shadow leaves at least this share of the light around it. Anything darker is ink.
const DEEPEST_SHADOW: f32 = 0.45;

/// How far light may tint the paper, and how strong a hue paper may have, for its brightness.
const TINT: f32 = 0.2;
const STRONGEST_HUE: f32 = 0.45;

/// At least this share of a picture is bare paper: if that is all, and if there is writing on it.
/// The rest may be the desk that it lies on.
const BARE_SHARE: [f32; 2] = [0.6, 0.35];

/// Writing covers from this to that share of its sheet.
const WRITTEN: std::ops::Range<f32> = 0.02..0.3;

/// What is left of grain and shade lies this near to the paper, for its brightness, and is taken out.
const GRAIN: f32 = 0.14;

/// What each channel must be multiplied by, from place to place.
pub(super) struct Light {
    blocks: Lattice,
    side: usize,
    gains: Vec<Colour>,
    /// The paper where it is well lit.
    white: Colour,
}

impl Light {
    /// `None` if the light is even. Unless the picture `is_page`, it must also look like one.
    pub fn estimate(bitmap: &Bitmap, is_page: bool) -> Option<Self> {
        let Lattice { width, height } = bitmap.lattice;
        let side = (width.max(height) / BLOCKS).max(SMALLEST_BLOCK);
        let blocks = Lattice { width: width.div_ceil(side), height: height.div_ceil(side) };
        let some = || spaced(bitmap.pixels(), 997);
        if blocks.count() < 16 || some().any(|pixel| pixel[3] < u8::MAX) {
            return None;
        }
        let seen = closed(
            blocks,
            (0..blocks.count()).map(|at| brightest(bitmap, blocks.cell(at), side)).collect(),
        );
        let (sheet, others) = sheets(blocks, &seen);
        let level = |share: f32| quantile(sheet.iter().map(|&at| seen[at as usize].grey()), share);
        let (dim, bright) = (level(0.02), level(0.9));
        if dim > (1.0 - EVEN) * bright {
            return None;
        }
        let lit = sheet.iter().map(|&at| seen[at as usize]).filter(|paper| paper.grey() >= bright);
        let white = lit.min_by(|a, b| a.grey().total_cmp(&b.grey()))?;
        let has_its_hue = |at: &u32| hue(seen[*at as usize]).distance(hue(white)) < TINT;

        // A shadow with a sharp edge parts the paper into several sheets.
        let around = filled(blocks, &seen, &sheet);
        let is_paper = |other: &&Vec<u32>| {
            let ratios =
                other.iter().map(|&at| seen[at as usize].grey() / around[at as usize].grey());
            50 * other.len() > blocks.count()
                && quantile(ratios, 0.5) > DEEPEST_SHADOW
                && 2 * other.iter().filter(|at| has_its_hue(at)).count() > other.len()
        };
        let known: Vec<u32> =
            others.iter().filter(is_paper).flatten().chain(&sheet).copied().collect();
        let gain =
            |paper: Colour| Colour(std::array::from_fn(|at| white.0[at] / paper.0[at].max(8.0)));
        let light = Self {
            blocks,
            side,
            white,
            gains: filled(blocks, &seen, &known).into_iter().map(gain).collect(),
        };

        let is_bare = |index: &usize| {
            let even = light.evened(bitmap.pixels()[*index].into(), bitmap.lattice.centre(*index));
            even.distance(white) < 0.15 * white.grey()
        };
        let samples = (0..bitmap.lattice.count()).step_by((bitmap.lattice.count() / 4096) | 1);
        let mut is_sheet = vec![false; blocks.count()];
        sheet.iter().for_each(|&at| is_sheet[at as usize] = true);
        let on_sheet = samples.clone().filter(|&index| {
            let [column, row] = bitmap.lattice.cell(index).map(|part| part / side);
            is_sheet[row * blocks.width + column]
        });
        let bare = |some: Vec<usize>| {
            some.iter().filter(|at| is_bare(at)).count() as f32 / some.len() as f32
        };
        let is_written = WRITTEN.contains(&(1.0 - bare(on_sheet.collect())));
        let looks_like_page = is_like_paper(white)
            && 10 * sheet.iter().filter(|at| has_its_hue(at)).count() > 9 * sheet.len()
            && bare(samples.collect()) > BARE_SHARE[usize::from(is_written)];
        (is_page || looks_like_page).then_some(light)
    }

    pub fn even_out(&self, bitmap: &mut Bitmap) {
        let (lattice, grain) = (bitmap.lattice, GRAIN * self.white.grey());
        bitmap.pixels_mut().par_iter_mut().enumerate().for_each(|(index, pixel)| {
            let ink = self.evened((*pixel).into(), lattice.centre(index)) - self.white;
            let kept = (ink.length() / grain - 1.0).clamp(0.0, 1.0);
            *pixel = (self.white + ink * kept).rounded();
        });
    }

    #[inline]
    fn evened(&self, colour: Colour, place: Place) -> Colour {
        let between = |at: f32, count: usize| {
            // Beyond the centres of the outer blocks, their slope carries on.
            let at = at / self.side as f32 - 0.5;
            let before = (at as usize).min(count.saturating_sub(2));
            (before, (before + 1).min(count - 1), at - before as f32)
        };
        let (left, right, across) = between(place[0], self.blocks.width);
        let (top, bottom, down) = between(place[1], self.blocks.height);
        let row = |y: usize| {
            let row = &self.gains[y * self.blocks.width..];
            row[left] * (1.0 - across) + row[right] * across
        };
        let gain = row(top) * (1.0 - down) + row(bottom) * down;
        Colour(std::array::from_fn(|channel| colour.0[channel] * gain.0[channel]))
    }
}

pub(super) fn is_like_paper(colour: Colour) -> bool {
    hue(colour).length() < STRONGEST_HUE && colour.grey() > 96.0
}

/// How a colour differs from grey, for its brightness.
fn hue(colour: Colour) -> Colour {
    (colour - colour.muted(0.0)) * (1.0 / colour.grey().max(8.0))
}

/// The mean of the brightest third of a block.
fn brightest(bitmap: &Bitmap, block: [usize; 2], side: usize) -> Colour {
    let Lattice { width, height } = bitmap.lattice;
    let span = |at: usize, size: usize| {
        (at * side..size.min(at * side + side)).step_by(side / SMALLEST_BLOCK)
    };
    let row =
        |y: usize| span(block[0], width).map(move |x| Colour::from(bitmap.pixels()[y * width + x]));
    let colours = span(block[1], height).flat_map(row);
    let least = quantile(colours.clone().map(Colour::grey), 0.67);
    let mut mean = Mean::default();
    colours.filter(|colour| colour.grey() >= least).for_each(|colour| mean.add(colour));
    mean.colour()
}

/// Morphological closing, which takes out what is dark and narrower than three blocks.
fn closed(blocks: Lattice, seen: Vec<Colour>) -> Vec<Colour> {
    let mut closed = [1.0, -1.0].into_iter().fold(seen.clone(), |seen, sign: f32| {
        let further = |best: Colour, at: usize| {
            if sign * seen[at].grey() > sign * best.grey() { seen[at] } else { best }
        };
        (0..seen.len()).map(|at| blocks.ring(at).into_iter().fold(seen[at], further)).collect()
    });
    // Closing also flattens the last step of a slope that runs out of the picture.
    for at in blocks.border() {
        if closed[at].distance(seen[at]) < STEEP * soft_reach(closed[at]) {
            closed[at] = seen[at];
        }
    }
    closed
}

/// The sets of blocks that no edge divides: the one that gives the most light, and the others.
fn sheets(blocks: Lattice, seen: &[Colour]) -> (Vec<u32>, Vec<Vec<u32>>) {
    let is_soft = |at: usize| {
        let [left, right, up, down] = blocks.sides(at);
        [[left, right], [up, down]].into_iter().all(|pair| {
            let [a, b] = pair.map(|other| seen[other] - seen[at]);
            let bend = if pair.contains(&at) { 0.0 } else { (a + b).length() };
            let (step, reach) = (a.length().max(b.length()), soft_reach(seen[at]));
            step < reach || (step < STEEP * reach && bend < reach)
        })
    };
    let mut open: Vec<bool> = (0..seen.len()).map(is_soft).collect();
    let sheet = |start: usize| {
        let mut sheet = Vec::new();
        blocks.flood(start, Lattice::sides, &mut sheet, |at| std::mem::take(&mut open[at]));
        sheet
    };
    let mut sheets: Vec<Vec<u32>> =
        (0..seen.len()).map(sheet).filter(|sheet| !sheet.is_empty()).collect();
    sheets.sort_by_cached_key(|sheet| {
        sheet.iter().map(|&at| seen[at as usize].grey() as u32).sum::<u32>()
    });
    (sheets.pop().unwrap_or_default(), sheets)
}

/// How far light may move the colour of `paper` from one block to the next.
fn soft_reach(paper: Colour) -> f32 {
    SOFT_STEP * paper.grey().max(40.0) * 3f32.sqrt()
}

/// The colours of the `known` blocks, carried on over the others ring by ring.
fn filled(blocks: Lattice, seen: &[Colour], known: &[u32]) -> Vec<Colour> {
    let mut colours = vec![None; seen.len()];
    known.iter().for_each(|&at| colours[at as usize] = Some(seen[at as usize]));
    loop {
        let guess = |at: usize| {
            let mut mean = Mean::default();
            blocks
                .ring(at)
                .into_iter()
                .filter_map(|other| colours[other])
                .for_each(|known| mean.add(known));
            (mean.count > 0.0).then(|| (at, mean.colour()))
        };
        let rim: Vec<_> =
            (0..seen.len()).filter(|&at| colours[at].is_none()).filter_map(guess).collect();
        if rim.is_empty() {
            return colours
                .into_iter()
                .zip(seen)
                .map(|(colour, seen)| colour.unwrap_or(*seen))
                .collect();
        }
        rim.into_iter().for_each(|(at, colour)| colours[at] = Some(colour));
    }
}
