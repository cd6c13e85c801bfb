//! Explains each pixel as a blend of the paints around it.

use rayon::prelude::*;

use super::nearby::Nearby;
use super::palette::{Label, Palette};
use super::scene::Scene;
use crate::convert::bitmap::trace::colour::Colour;
use crate::convert::bitmap::trace::lattice::Lattice;

/// How much better a blend must fit if it leaves out a nearer colour, or takes in a third.
const FURTHER: f32 = 3.0;
const THIRD: f32 = 8.0;

/// Brightness is the surest guide to an edge, so hue has this weight in placing a noisy one.
const HUE_AT_EDGES: f32 = 0.25;

/// A smaller share of a pixel, out of 255, is never traced by itself.
const FAINT: u8 = 56;

/// Shares of up to three colours, and how far their blend is from the colour that it stands for.
#[derive(Clone, Copy)]
pub(super) struct Mix {
    shares: [f32; 3],
    pub miss: f32,
}

/// Paints and their shares out of 255, the largest first.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blend([(Label, u8); 3]);

/// A picture in the paints of a palette.
pub(super) struct Blends {
    pub lattice: Lattice,
    pub pixels: Vec<Blend>,
}

impl Mix {
    /// The nearest blend of two of the first three `colours`, or if `of_three` of them all.
    pub fn of(colour: Colour, colours: impl Iterator<Item = Colour>, of_three: bool) -> Self {
        let (mut ends, mut count) = ([Colour::CLEAR; 3], 0);
        for (end, colour) in ends.iter_mut().zip(colours) {
            (*end, count) = (colour, count + 1);
        }
        let pair = |from: usize, to: usize| {
            let (share, miss) = colour.as_blend(ends[from], ends[to]);
            let mut shares = [0.0; 3];
            shares[to] = share;
            shares[from] = 1.0 - share;
            Self { shares, miss }
        };
        match count {
            0 => Self { shares: [1.0, 0.0, 0.0], miss: f32::MAX },
            1 | 2 => pair(0, count - 1),
            _ => {
                let three = of_three.then(|| Self::within(colour, ends)).flatten();
                let others = [(pair(0, 2), FURTHER), (pair(1, 2), 2.0 * FURTHER)];
                let others = others.into_iter().chain(three.map(|mix| (mix, THIRD)));
                let cheaper = |best: (Self, f32), other: (Self, f32)| {
                    if other.0.miss + other.1 < best.0.miss + best.1 { other } else { best }
                };
                others.fold((pair(0, 1), 0.0), cheaper).0
            }
        }
    }

    /// The foot of `colour` on the plane of a triangle, if it lies within.
    fn within(colour: Colour, [a, b, c]: [Colour; 3]) -> Option<Self> {
        let (u, v, w) = (b - a, c - a, colour - a);
        let area = u.dot(u) * v.dot(v) - u.dot(v) * u.dot(v);
        let second = (v.dot(v) * w.dot(u) - u.dot(v) * w.dot(v)) / area;
        let third = (u.dot(u) * w.dot(v) - u.dot(v) * w.dot(u)) / area;
        let shares = [1.0 - second - third, second, third];
        let is_within = area > 1.0 && shares.iter().all(|&share| share >= 0.0);
        is_within.then(|| Self { shares, miss: w.distance(u * second + v * third) })
    }
}

impl Blend {
    fn pure(label: Label) -> Self {
        Self([(label, u8::MAX), (label, 0), (label, 0)])
    }

    fn new(labels: &[Label], [first, second, _]: [f32; 3]) -> Self {
        let [one, two] = [first, first + second].map(|share| (255.0 * share + 0.5) as u8);
        let shares = [one, two.saturating_sub(one), u8::MAX - two.max(one)];
        let mut parts: [_; 3] = std::array::from_fn(|at| (labels[at % labels.len()], shares[at]));
        parts.sort_by_key(|&(_, share)| u8::MAX - share);
        Self(parts)
    }

    #[inline]
    pub fn major(self) -> Label {
        self.0[0].0
    }

    /// How much of the pixel, out of 255, has a paint that `counts`.
    #[inline]
    pub fn coverage(self, counts: impl Fn(Label) -> bool) -> u8 {
        self.0.iter().map(|&(label, share)| u8::from(counts(label)) * share).sum()
    }

    /// The paints that have a share.
    pub fn labels(self) -> impl Iterator<Item = Label> {
        self.0.into_iter().filter(|&(_, share)| share > 0).map(|(label, _)| label)
    }
}

impl Blends {
    /// `is_shaded` marks the pixels that were cut into bands.
    pub fn new(scene: &Scene, palette: &Palette, nearby: &Nearby, is_shaded: &[bool]) -> Self {
        let explain = |index: usize| {
            let labels = nearby.of(index);
            if let &[label] = labels {
                return Blend::pure(label);
            }
            let pixels = if is_shaded[index] { scene.smooth() } else { scene.pixels };
            let (colour, place) = (Colour::from(pixels[index]), scene.lattice.centre(index));
            let paints = labels.iter().map(|&label| palette.colour(label, place));
            if labels.is_empty() {
                return Blend::pure(palette.nearest(|other| other.distance(colour)).0);
            }
            if is_shaded[index] {
                // Two bands meet halfway between their colours.
                let own = palette.colour(labels[0], place);
                let towards =
                    |&label: &Label| (colour.as_blend(own, palette.colour(label, place)).0, label);
                let next = labels[1..].iter().map(towards).max_by(|a, b| a.0.total_cmp(&b.0));
                let (share, next) = next.unwrap_or((0.0, labels[0]));
                return Blend::new(&[labels[0], next], [1.0 - share, share, 0.0]);
            }
            let hue = scene.by_noise([1.0, HUE_AT_EDGES]);
            let mix =
                Mix::of(colour.muted(hue), paints.map(|paint| paint.muted(hue)), !scene.is_noisy);
            Blend::new(labels, mix.shares)
        };
        let pixels = (0..scene.pixels.len()).into_par_iter().map(explain).collect();
        Self { lattice: scene.lattice, pixels }
    }

    /// Gives each patch of at most `speckle` pixels the paint that it borders on most. A patch in
    /// the midst of one paint stays if it `is_dot` at any of its pixels.
    pub fn despeckle(&mut self, speckle: u32, is_dot: impl Fn(usize) -> bool) {
        let (lattice, pixels) = (self.lattice, &mut self.pixels);
        let (mut open, mut patch) = (vec![speckle > 0; pixels.len()], Vec::new());
        for start in 0..pixels.len() {
            if !open[start] {
                continue;
            }
            let own = pixels[start].major();
            // A thin line is one patch, even where its pixels touch only at their corners.
            lattice.flood(start, Lattice::ring, &mut patch, |index| {
                pixels[index].major() == own && std::mem::take(&mut open[index])
            });
            if patch.len() > speckle as usize {
                continue;
            }
            let indexes = || patch.iter().map(|&index| index as usize);
            let around = indexes().flat_map(|index| lattice.sides(index));
            let mut around: Vec<Label> = around.map(|other| pixels[other].major()).collect();
            around.retain(|&label| label != own);
            around.sort_unstable();
            let is_kept = around.first() == around.last() && indexes().any(&is_dot);
            let commonest = around.chunk_by(u8::eq).max_by_key(|run| run.len());
            if let Some(&[label, ..]) = commonest.filter(|_| !is_kept) {
                indexes().for_each(|index| pixels[index] = Blend::pure(label));
            }
        }
    }

    /// Compression leaves lone pixels with a share of some paint nearby, which would be traced as
    /// the crests of hairlines. A share stays if it is part of a shape, a line or a dot.
    pub fn drop_lone_shares(&mut self, is_dot: impl Fn(usize) -> bool + Sync) {
        let is_lone = |&index: &usize| {
            let (label, share) = self.pixels[index].0[1];
            let is_held = || {
                let ring = self.lattice.ring(index);
                let shares = ring.map(|at| self.pixels[at].coverage(|other| other == label));
                ring.into_iter().chain([index]).any(&is_dot)
                    || shares.iter().any(|&share| share > u8::MAX / 2)
                    || shares.iter().filter(|&&share| share >= FAINT).count() >= 2
            };
            share >= FAINT && !is_held()
        };
        let lone: Vec<usize> = (0..self.pixels.len()).into_par_iter().filter(is_lone).collect();
        lone.into_iter().for_each(|at| self.pixels[at] = Blend::pure(self.pixels[at].major()));
    }

    /// The paint that holds most of the picture's border.
    pub fn ground(&self) -> Label {
        self.lattice.commonest_on_border(|index| self.pixels[index].major())
    }

    pub fn replace(&mut self, old: Label, new: Label) {
        let parts = self.pixels.iter_mut().flat_map(|blend| &mut blend.0);
        parts.filter(|(label, _)| *label == old).for_each(|(label, _)| *label = new);
    }
}
