//! Explains each pixel as a blend of two colours of the palette.

use rayon::prelude::*;

use super::bitmap::{Bitmap, eroded, neighbours};
use super::colour::Colour;

/// How far, in pixels, an edge looks for the colours that it lies between: in a clean picture,
/// and in a noisy one.
const REACH: [usize; 2] = [2, 4];

/// How far a pixel may be from a blend of its neighbours and still be one: clean, and noisy.
const SLACK: [f32; 2] = [32.0, 72.0];

/// A pixel this near to a colour is that colour: clean, and noisy.
const EXACT: [f32; 2] = [4.0, 32.0];

/// Compression blurs hue more than brightness, so hue has this weight in placing a noisy edge.
const TRUST_IN_HUE: f32 = 0.25;

/// How much better a colour must fit a noisy pixel if no area nearby has it.
const STRANGER: f32 = 40.0;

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

/// Finds the blend of each pixel.
struct Mixer<'a> {
    bitmap: &'a Bitmap,
    palette: &'a [Colour],
    is_noisy: bool,
    /// Each pixel's nearest place in the palette.
    nearest: Vec<u8>,
    /// Whether a pixel surely has that colour, and is not a blend that resembles it.
    solid: Vec<bool>,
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
        u8::from(counts(self.major)) * (255 - self.share)
            + u8::from(counts(self.minor)) * self.share
    }
}

impl Blends {
    pub fn new(bitmap: &Bitmap, palette: &[Colour], is_noisy: bool) -> Self {
        let mixer = Mixer::new(bitmap, palette, is_noisy);
        let indexes = (0..bitmap.pixels().len()).into_par_iter();
        Self { width: bitmap.width, pixels: indexes.map(|index| mixer.explain(index)).collect() }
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

impl<'a> Mixer<'a> {
    fn new(bitmap: &'a Bitmap, palette: &'a [Colour], is_noisy: bool) -> Self {
        let pixels = bitmap.pixels();
        let nearest: Vec<u8> =
            pixels.par_iter().map(|&pixel| nearest(pixel.into(), palette)).collect();
        let likes = |index: usize| bitmap.neighbours(index).map(|at| nearest[at] == nearest[index]);
        let is_inland = |index: usize| likes(index) == [true; 4];
        let mut solid: Vec<bool> = (0..pixels.len()).into_par_iter().map(is_inland).collect();
        if is_noisy {
            solid = eroded(&solid, bitmap.width);
        }
        // A stroke too thin to have an inside still shows its colour along its middle.
        let exact = EXACT[usize::from(is_noisy)];
        solid.par_iter_mut().enumerate().for_each(|(index, solid)| {
            let miss = palette[usize::from(nearest[index])].distance_squared(pixels[index].into());
            // The middle of a blurred edge has an inside too, but is far from any colour.
            *solid &= !is_noisy || miss < SLACK[1] * SLACK[1];
            *solid |= miss < exact * exact && likes(index).contains(&true);
        });
        Self { bitmap, palette, is_noisy, nearest, solid }
    }

    /// A bit for each colour that is solid near a pixel, looking at every `step`th one.
    fn around(&self, index: usize, step: usize) -> u128 {
        let (width, reach) = (self.bitmap.width, step * REACH[usize::from(self.is_noisy)]);
        let span = |at: usize, size: usize| {
            (at.saturating_sub(reach)..size.min(at + reach + 1)).step_by(step)
        };
        let row = |y: usize| span(index % width, width).map(move |x| y * width + x);
        let window = span(index / width, self.bitmap.height).flat_map(row);
        window.filter(|&at| self.solid[at]).fold(0, |set, at| set | 1 << self.nearest[at])
    }

    fn explain(&self, index: usize) -> Blend {
        let (colour, nearest) = (Colour::from(self.bitmap.pixels()[index]), self.nearest[index]);
        let (around, slack) = (self.around(index, 1), SLACK[usize::from(self.is_noisy)]);
        let own_miss = colour.distance_squared(self.palette[usize::from(nearest)]).sqrt();
        if around == 1 << nearest && own_miss < slack {
            return Blend::pure(nearest);
        }
        let between = self.best_pair(colour, [around; 2], around);
        let between = between.filter(|(miss, _)| *miss < slack + own_miss / 2.0);
        // Otherwise the pixel is part of something too thin to fill any area.
        let thin = || {
            let likely = if self.is_noisy { self.around(index, 3) } else { u128::MAX };
            let firsts = match around {
                0 if self.is_noisy => likely | 1 << nearest,
                0 => 1 << nearest,
                _ => around,
            };
            self.best_pair(colour, [firsts, u128::MAX], likely | around)
        };
        let Some((_, pair @ [from, to])) = between.or_else(thin) else {
            return Blend::pure(nearest);
        };
        let hue = if self.is_noisy { TRUST_IN_HUE } else { 1.0 };
        let ends = pair.map(|place| self.palette[usize::from(place)].muted(hue));
        Blend::of(from, to, colour.muted(hue).as_blend(ends[0], ends[1]).0)
    }

    /// One colour of each set, such that `colour` is nearest to a blend of them, and how near.
    /// Colours outside `likely` are taken only if they fit much better.
    fn best_pair(&self, colour: Colour, sets: [u128; 2], likely: u128) -> Option<(f32, [u8; 2])> {
        let holds = |set: u128, place: u8| set >> place & 1 == 1;
        let members = |set| (0..self.palette.len() as u8).filter(move |&place| holds(set, place));
        let pairs = members(sets[0]).flat_map(|from| members(sets[1]).map(move |to| [from, to]));
        let misses = pairs.map(|pair| {
            let [from, to] = pair.map(|place| self.palette[usize::from(place)]);
            let doubt = if pair.iter().all(|&place| holds(likely, place)) { 0.0 } else { STRANGER };
            // Of two blends that fit, the wider is taken, so that a faint line keeps one colour.
            (colour.as_blend(from, to).1 + doubt - 0.02 * from.distance_squared(to).sqrt(), pair)
        });
        misses.min_by(|a, b| a.0.total_cmp(&b.0))
    }
}

fn nearest(colour: Colour, palette: &[Colour]) -> u8 {
    let distances =
        (0..).zip(palette).map(|(place, other)| (other.distance_squared(colour), place));
    match colour.alpha() < 128.0 {
        true => 0,
        false => distances.skip(1).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1),
    }
}
