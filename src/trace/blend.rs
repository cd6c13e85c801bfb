//! Explains each pixel as a blend of two colours of the palette.

use rayon::prelude::*;

use super::bitmap::{Bitmap, eroded, neighbours};
use super::colour::Colour;

/// How far, in pixels, an edge looks for the colours that it lies between: in a clean picture,
/// and in a noisy one.
const REACH: [usize; 2] = [2, 4];

/// How far a pixel may be from a blend of its neighbours and still be one: clean, and noisy.
const SLACK: [f32; 2] = [32.0, 72.0];

/// Two places in the palette.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blend {
    pub major: u8,
    minor: u8,
    /// The minor colour's share, from 0 to 127 out of 255.
    share: u8,
}

/// A picture in the colours of a palette.
pub(super) struct Blends {
    pub width: usize,
    pub pixels: Vec<Blend>,
}

impl Blend {
    fn pure(colour: u8) -> Self {
        Self { major: colour, minor: colour, share: 0 }
    }

    fn of(from: u8, to: u8, share: f32) -> Self {
        match (255.0 * share + 0.5) as u8 {
            share @ ..128 => Self { major: from, minor: to, share },
            share => Self { major: to, minor: from, share: 255 - share },
        }
    }

    /// How much of the pixel, out of 255, has a colour that `counts`.
    #[inline]
    pub fn coverage(self, counts: impl Fn(u8) -> bool) -> u8 {
        u8::from(counts(self.major)) * (255 - self.share) + u8::from(counts(self.minor)) * self.share
    }
}

impl Blends {
    pub fn new(bitmap: &Bitmap, palette: &[Colour], is_noisy: bool) -> Self {
        let (reach, slack) = (REACH[usize::from(is_noisy)], SLACK[usize::from(is_noisy)]);
        let (width, colours) = (bitmap.width, bitmap.pixels());
        let nearest: Vec<u8> = colours.par_iter().map(|&pixel| nearest(pixel.into(), palette)).collect();
        let is_solid =
            |index: usize| bitmap.neighbours(index).iter().all(|&other| nearest[other] == nearest[index]);
        let mut solid: Vec<bool> = (0..colours.len()).into_par_iter().map(is_solid).collect();
        if is_noisy {
            solid = eroded(&solid, width);
        }
        let explain = |index: usize| {
            let (x, y) = (index % width, index / width);
            let span = |at: usize, size: usize| at.saturating_sub(reach)..size.min(at + reach + 1);
            let window = span(y, bitmap.height).flat_map(|y| span(x, width).map(move |x| y * width + x));
            let around = window.filter(|&other| solid[other]).fold(0, |set, other| set | 1 << nearest[other]);
            explain(colours[index].into(), nearest[index], around, palette, slack)
        };
        Self { width, pixels: (0..colours.len()).into_par_iter().map(explain).collect() }
    }

    /// Gives each patch of at most `speckle` pixels the colour that it borders on most.
    pub fn despeckle(&mut self, speckle: u32) {
        let mut seen = vec![false; self.pixels.len()];
        let mut patch = Vec::new();
        for start in 0..self.pixels.len() {
            let own = self.pixels[start].major;
            // A thin line is one patch, even where its pixels touch only at their corners.
            self.flood(start, true, |colour| colour == own, &mut seen, &mut patch);
            if patch.len() > speckle as usize {
                continue;
            }
            let around = patch.iter().flat_map(|&index| self.neighbours(index as usize));
            let mut around: Vec<u8> = around.map(|other| self.pixels[other].major).collect();
            around.retain(|&colour| colour != own);
            around.sort_unstable();
            if let Some(&[colour, ..]) = around.chunk_by(u8::eq).max_by_key(|run| run.len()) {
                patch.iter().for_each(|&index| self.pixels[index as usize] = Blend::pure(colour));
            }
        }
    }

    pub fn neighbours(&self, index: usize) -> [usize; 4] {
        neighbours(index, self.width, self.pixels.len())
    }

    /// Makes `patch` the pixels not yet `seen` that hang together with `start` and whose major
    /// colour `belongs`.
    pub fn flood(
        &self,
        start: usize,
        by_corners: bool,
        belongs: impl Fn(u8) -> bool,
        seen: &mut [bool],
        patch: &mut Vec<u32>,
    ) {
        patch.clear();
        let mut visit = |index: usize, patch: &mut Vec<u32>| {
            if !seen[index] && belongs(self.pixels[index].major) {
                seen[index] = true;
                patch.push(index as u32);
            }
        };
        visit(start, patch);
        let mut done = 0;
        while let Some(index) = patch.get(done).map(|&index| index as usize) {
            let sides @ [left, right, up, down] = self.neighbours(index);
            let corners = [up + left, up + right, down + left, down + right].map(|sum| sum - index);
            sides.into_iter().for_each(|other| visit(other, patch));
            corners.into_iter().filter(|_| by_corners).for_each(|other| visit(other, patch));
            done += 1;
        }
    }
}

fn nearest(colour: Colour, palette: &[Colour]) -> u8 {
    let distances = (0..).zip(palette).map(|(place, other)| (other.distance_squared(colour), place));
    match colour.alpha() < 128.0 {
        true => 0,
        false => distances.skip(1).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1),
    }
}

/// `around` has a bit for each colour that fills some area near the pixel.
fn explain(colour: Colour, nearest: u8, around: u128, palette: &[Colour], slack: f32) -> Blend {
    let own_miss = colour.distance_squared(palette[usize::from(nearest)]).sqrt();
    if around == 1 << nearest && own_miss < slack {
        return Blend::pure(nearest);
    }
    let members = |set: u128| (0..palette.len() as u8).filter(move |place| set >> place & 1 == 1);
    let best = |firsts: u128, seconds: u128| {
        let pairs = members(firsts).flat_map(|from| members(seconds).map(move |to| (from, to)));
        let blends = pairs.map(|(from, to)| {
            let ends = [from, to].map(|place| palette[usize::from(place)]);
            let (share, miss) = colour.as_blend(ends[0], ends[1]);
            // Of two blends that fit, the wider is taken, so that a faint line keeps one colour.
            (miss - 0.02 * ends[0].distance_squared(ends[1]).sqrt(), Blend::of(from, to, share))
        });
        blends.min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let between = best(around, around).filter(|(miss, _)| *miss < slack + own_miss / 2.0);
    // Otherwise the pixel is part of something too thin to fill any area.
    let thin = || best(if around == 0 { 1 << nearest } else { around }, u128::MAX);
    between.or_else(thin).map_or(Blend::pure(nearest), |(_, blend)| blend)
}
