//! Finds the pixels that are no blend of the areas around them: thin marks, and steep shading.

use rayon::prelude::*;

use super::blend::Mix;
use super::nearby::Nearby;
use super::palette::{Palette, UNKNOWN};
use super::scene::Scene;
use crate::convert::bitmap::trace::colour::Colour;
use crate::convert::bitmap::trace::lattice::{Lattice, spaced};

/// How far a pixel may be from a blend and still be one: clean, and noisy.
pub(super) const SLACK: [f32; 2] = [20.0, 34.0];

/// The same beside a band, whose own pixels are far from its colour.
const BAND_SLACK: f32 = 90.0;

/// How far the pixels of a level patch may differ: clean, and noisy.
const LEVEL: [f32; 2] = [1.0, 10.0];

/// In noise, a level patch is a stray if it is this far from each paint by itself.
const LEVEL_SLACK: f32 = 22.0;

/// A pixel this far from any area is in no thin stroke: clean, and noisy.
const DEEP: [u8; 2] = [3, 5];

/// Nor is one this far in any blurred stroke.
const DEEPER: u8 = 9;

pub(super) struct Strays<'a> {
    pub scene: &'a Scene<'a>,
    pub nearby: Nearby,
    /// How far each pixel is from any blend, halved to fit a byte. It is 0 within the slack.
    pub strengths: Vec<u8>,
}

impl<'a> Strays<'a> {
    pub fn find(scene: &'a Scene, palette: &Palette) -> Self {
        let nearby = Nearby::new(scene.lattice, palette, |index| palette.labels[index] == UNKNOWN);
        let mut strays = Self { scene, nearby, strengths: Vec::new() };
        let strength = |index: usize| match palette.labels[index] {
            UNKNOWN => strays.strength(index, palette),
            _ => 0,
        };
        strays.strengths = (0..scene.pixels.len()).into_par_iter().map(strength).collect();
        strays
    }

    fn strength(&self, index: usize, palette: &Palette) -> u8 {
        let (scene, labels) = (self.scene, self.nearby.of(index));
        let is_level = self.is_level(index, palette);
        let (miss, slack) = if labels.iter().any(|label| palette.bands.contains(label)) {
            (self.miss(index, None, palette), BAND_SLACK)
        } else if is_level && scene.is_noisy {
            let paints = labels.iter().map(|&of| palette.colour(of, scene.lattice.centre(index)));
            let gaps = paints.map(|paint| scene.distance(paint, scene.colour(index)));
            (gaps.fold(f32::MAX, f32::min), LEVEL_SLACK)
        } else {
            (self.miss(index, None, palette), scene.by_noise(SLACK))
        };
        let is_blend = miss < slack || (!is_level && self.is_rounded_edge(index, palette));
        if is_blend { 0 } else { (miss / 2.0) as u8 }
    }

    /// Whether a pixel lies in a square of four that are alike, and in no area. No edge does that,
    /// so it has a colour of its own, even one that might be a blend.
    fn is_level(&self, index: usize, palette: &Palette) -> bool {
        let scene = self.scene;
        let [left, right, up, down, a, b, c, d] = scene.lattice.ring(index);
        let is_alike = |&other: &usize| {
            other != index
                && palette.labels[other] == UNKNOWN
                && scene.distance(scene.colour(other), scene.colour(index)) < scene.by_noise(LEVEL)
        };
        let squares = [[left, up, a], [right, up, b], [left, down, c], [right, down, d]];
        squares.iter().any(|square| square.iter().all(is_alike))
    }

    /// How far a pixel is from any blend of the nearest paints, with `ink` if there is one.
    pub fn miss(&self, index: usize, ink: Option<Colour>, palette: &Palette) -> f32 {
        let (scene, place) = (self.scene, self.scene.lattice.centre(index));
        let paints = self.nearby.of(index).iter().map(|&label| palette.colour(label, place));
        let colours = ink.into_iter().chain(paints).map(|colour| scene.trusted(colour));
        Mix::of(scene.trusted(scene.colour(index)), colours, true).miss
    }

    /// The paint of the nearest area, or clear if none is near.
    pub fn ground(&self, index: usize, palette: &Palette) -> Colour {
        let place = self.scene.lattice.centre(index);
        self.nearby.of(index).first().map_or(Colour::CLEAR, |&label| palette.colour(label, place))
    }

    /// A file with few colours has none for most blends, and takes any of about that brightness.
    /// So a pixel that touches two areas, and lies between them in brightness, is their edge.
    fn is_rounded_edge(&self, index: usize, palette: &Palette) -> bool {
        let &[first, second, ..] = self.nearby.of(index) else { return false };
        let lattice = self.scene.lattice;
        let touched = lattice.ring(index).map(|other| palette.labels[other]);
        let [a, b] =
            [first, second].map(|label| palette.colour(label, lattice.centre(index)).grey());
        touched.contains(&first)
            && touched.contains(&second)
            && (a.min(b) - SLACK[0]..a.max(b) + SLACK[0]).contains(&self.scene.colour(index).grey())
    }

    /// The insides of the patches of strays that are too wide, or too varied, to be strokes.
    pub fn steep_areas(&self, palette: &Palette) -> Vec<Vec<u32>> {
        let (scene, depths) = (self.scene, &self.nearby.depths);
        let mut open = Vec::from_iter(self.strengths.iter().map(|&strength| strength > 0));
        let (mut areas, mut patch) = (Vec::new(), Vec::new());
        for start in (0..open.len()).filter(|&index| self.strengths[index] > 0) {
            scene
                .lattice
                .flood(start, Lattice::ring, &mut patch, |at| std::mem::take(&mut open[at]));
            let from =
                |depth: u8| patch.iter().copied().filter(move |&at| depths[at as usize] >= depth);
            let deep: Vec<u32> = from(scene.by_noise(DEEP)).collect();
            if 10 * from(DEEPER).count() > patch.len()
                || (5 * deep.len() > patch.len() && !self.is_one_ink(&deep, palette))
            {
                areas.push(from(scene.by_noise(DEEP) - 1).collect());
            }
        }
        areas
    }

    fn is_one_ink(&self, pixels: &[u32], palette: &Palette) -> bool {
        let samples = spaced(pixels, 256).map(|index| index as usize);
        let strongest = samples.clone().max_by_key(|&index| self.strengths[index]);
        let ink = strongest.map(|index| self.scene.colour(index));
        let is_other = |&index: &usize| self.miss(index, ink, palette) > self.scene.by_noise(SLACK);
        5 * samples.clone().filter(is_other).count() <= samples.count()
    }
}
