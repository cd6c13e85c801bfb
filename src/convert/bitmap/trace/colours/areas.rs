//! Finds the areas in which the colour hardly changes from pixel to pixel, and their paints.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::gradient::{self, Sample};
use super::palette::{ALIKE, Label, Palette, UNKNOWN};
use super::scene::Scene;
use crate::convert::bitmap::trace::colour::{Colour, widest_gap};
use crate::convert::bitmap::trace::lattice::{Lattice, quantile, spaced};
use crate::convert::bitmap::trace::paint::Paint;

/// The least and the most that a calm pixel may differ from its neighbours, by the noise.
const CALM_STEP: [f32; 2] = [4.0, 10.0];

/// How many samples stand for an area.
const SAMPLES: usize = 1024;

/// How far nine pixels in ten of a flat area lie from its colour: clean, and noisy.
const FLAT: [f32; 2] = [5.0, 7.0];

/// Beside an edge, compression tints an area. This over the root of its size is forgiven.
const FRINGE: f32 = 120.0;

/// The most that a gradient may miss its area by, in the root of the mean square: clean, and noisy.
const GRADIENT_ERROR: [f32; 2] = [3.5, 5.0];

/// A pixel this near to the paint of the area beside it belongs to the area: clean, and noisy.
const EXACT: [f32; 2] = [5.0, 20.0];

/// The most gradients in a picture, and the most searches for them.
const MOST_GRADIENTS: usize = 24;
const MOST_SEARCHES: usize = 96;

/// Gives areas their paints.
pub(super) struct Painter<'a> {
    scene: &'a Scene<'a>,
    /// Each gradient, with samples of all the areas that have it.
    gradients: Vec<(Label, Vec<Sample>)>,
    searches_left: usize,
    /// The small areas of a noisy picture that passed for flat, and their labels.
    letters: Vec<(Label, Vec<u32>)>,
    /// The pixels of the areas that are neither flat nor a gradient.
    pub shaded: Vec<u32>,
}

/// The calm areas that are too wide to be part of an edge, the largest first.
pub(super) fn find(scene: &Scene) -> Vec<Vec<u32>> {
    let (lattice, pixels) = (scene.lattice, scene.smooth());
    let step = |index: usize| {
        let gaps = lattice.sides(index).map(|other| widest_gap(pixels[index], pixels[other]));
        gaps.into_iter().max().unwrap_or(0)
    };
    let some = (0..pixels.len()).step_by((pixels.len() / (16 * SAMPLES)) | 1);
    let noise = scene.by_noise([0.0, quantile(some.map(|index| f32::from(step(index))), 0.5)]);
    let most = (2.0 * noise).clamp(CALM_STEP[0], CALM_STEP[1]) as u8;
    let calm: Vec<bool> = (0..pixels.len()).into_par_iter().map(|at| step(at) <= most).collect();
    // The ridge of a blurred stroke is calm too, but it is narrow and not quite level.
    let is_wide = |area: &[u32]| {
        let indexes = || area.iter().map(|&index| index as usize);
        let is_inland = |index: &usize| lattice.sides(*index).iter().all(|&other| calm[other]);
        let is_level = |index: &usize| !scene.is_noisy && step(*index) == 0;
        indexes().filter(is_inland).nth(scene.by_noise([15, 7])).is_some()
            || indexes().filter(is_level).nth(3.max(area.len() / 4)).is_some()
    };
    let (mut areas, mut area, mut open) = (Vec::new(), Vec::new(), calm.clone());
    for start in 0..pixels.len() {
        if open[start] {
            lattice.flood(start, Lattice::sides, &mut area, |at| std::mem::take(&mut open[at]));
            if is_wide(&area) {
                areas.push(std::mem::take(&mut area));
            }
        }
    }
    areas.sort_by_key(|area| Reverse(area.len()));
    areas
}

/// Lets each area take in the pixels beside it that have its paint, up to its very edge.
pub(super) fn grow(scene: &Scene, palette: &mut Palette) {
    let (lattice, Palette { paints, labels, .. }) = (scene.lattice, palette);
    let is_shore = |&index: &usize| {
        labels[index] != UNKNOWN && lattice.sides(index).iter().any(|&at| labels[at] == UNKNOWN)
    };
    let mut shore: Vec<usize> = (0..labels.len()).into_par_iter().filter(is_shore).collect();
    while !shore.is_empty() {
        for index in std::mem::take(&mut shore) {
            let paint = &paints[usize::from(labels[index])];
            for other in lattice.sides(index) {
                let miss = || scene.distance(scene.colour(other), paint.at(lattice.centre(other)));
                if labels[other] == UNKNOWN && miss() < scene.by_noise(EXACT) {
                    labels[other] = labels[index];
                    shore.push(other);
                }
            }
        }
    }
}

impl<'a> Painter<'a> {
    pub fn new(scene: &'a Scene, finds_gradients: bool) -> Self {
        let searches_left = if finds_gradients { MOST_SEARCHES } else { 0 };
        Self {
            scene,
            gradients: Vec::new(),
            searches_left,
            letters: Vec::new(),
            shaded: Vec::new(),
        }
    }

    /// Labels the pixels of a calm area, or adds them to the shaded ones.
    pub fn paint_calm(&mut self, mut area: Vec<u32>, palette: &mut Palette) {
        let scene = self.scene;
        while !area.is_empty() {
            let samples = self.samples(&area);
            let median = Colour(std::array::from_fn(|channel| {
                quantile(samples.iter().map(|(_, colour)| colour.0[channel]), 0.5)
            }));
            let spread = |share: f32| {
                quantile(samples.iter().map(|(_, colour)| scene.distance(*colour, median)), share)
            };
            let fringe = scene.by_noise([0.0, FRINGE / (area.len() as f32).sqrt()]);
            let flat = scene.by_noise(FLAT) + fringe;
            if spread(0.9) < flat {
                let (nearest, gap) = palette.nearest(|other| scene.distance(other, median));
                let label = match self.known_gradient(&samples, palette) {
                    Some(label) if gap > flat => label,
                    _ if gap < scene.by_noise([ALIKE, 0.6 * ALIKE]) + fringe => nearest,
                    _ => palette.flat(median.solid()),
                };
                if fringe > 0.5 * FLAT[1] && self.searches_left > 0 {
                    self.letters.push((label, area.clone()));
                }
                return self.label(&mut area, label, ALIKE + 2.0 * flat, palette);
            }
            // A soft shadow on a wide, flat ground is near to many a gradient, but is none.
            let is_partly_flat = spread(0.4) <= 0.3 * flat;
            let off_flat = |(_, colour): &Sample| scene.distance(*colour, median) > flat;
            let telling =
                Vec::from_iter(samples.iter().copied().filter(|at| is_partly_flat && off_flat(at)));
            if let Some(label) = self.gradient(samples, &telling, palette) {
                return self.label(&mut area, label, 2.0 * ALIKE, palette);
            } else if !is_partly_flat {
                return self.shaded.append(&mut area);
            }
            // A flat area runs into another without an edge.
            let (label, before) = (palette.flat(median.solid()), area.len());
            self.label(&mut area, label, flat, palette);
            if area.len() == before {
                return self.shaded.append(&mut area);
            }
        }
    }

    /// In noise, each letter of a word in a gradient passes for flat. Together they may not.
    pub fn join_letters(&mut self, palette: &mut Palette) {
        let (letters, mut samples, mut squares) =
            (std::mem::take(&mut self.letters), Vec::new(), 0.0);
        for (label, area) in letters.iter().take(SAMPLES / 16) {
            for (place, colour) in spaced(&self.samples(area), 32) {
                squares += palette.colour(*label, place).distance_squared(colour);
                samples.push((place, colour));
            }
        }
        let tolerance = 0.7 * (squares / samples.len() as f32).sqrt();
        if letters.iter().any(|(label, _)| *label != letters[0].0)
            && tolerance > GRADIENT_ERROR[1]
            && let Some(shared) = gradient::fit(&samples, tolerance)
            && let Some(label) = palette.push(Paint::Gradient(shared))
        {
            letters
                .into_iter()
                .for_each(|(_, mut area)| self.label(&mut area, label, 4.0 * ALIKE, palette));
        }
    }

    /// The same as [`Self::paint_calm`] for an area whose colour changes quickly. Lettering may lie on it.
    pub fn paint_steep(&mut self, mut area: Vec<u32>, palette: &mut Palette) {
        let (lattice, pixels) = (self.scene.lattice, self.scene.smooth());
        let is_even = |&index: &u32| {
            let [left, right, up, down] =
                lattice.sides(index as usize).map(|at| Colour::from(pixels[at]));
            let twice = Colour::from(pixels[index as usize]) * 2.0;
            twice.distance(left + right).max(twice.distance(up + down)) < 0.7 * ALIKE
        };
        let even: Vec<u32> = area.iter().copied().filter(is_even).collect();
        let is_mostly_even = even.len() >= 16.max(area.len() / 4);
        match is_mostly_even.then(|| self.gradient(self.samples(&even), &[], palette)).flatten() {
            Some(label) => self.label(&mut area, label, ALIKE, palette),
            None => self.shaded.append(&mut area),
        }
    }

    fn samples(&self, area: &[u32]) -> Vec<Sample> {
        let (lattice, pixels) = (self.scene.lattice, self.scene.smooth());
        let sample = |index: u32| (lattice.centre(index as usize), pixels[index as usize].into());
        spaced(area, SAMPLES).map(sample).collect()
    }

    /// Takes the pixels that are within `reach` of a paint out of `area`, and gives them its label.
    fn label(&self, area: &mut Vec<u32>, label: Label, reach: f32, palette: &mut Palette) {
        let (scene, pixels) = (self.scene, self.scene.smooth());
        area.retain(|&index| {
            let index = index as usize;
            let paint = palette.colour(label, scene.lattice.centre(index));
            let is_near = scene.distance(pixels[index].into(), paint) < reach;
            if is_near {
                palette.labels[index] = label;
            }
            !is_near
        });
    }

    fn known_gradient(&self, samples: &[Sample], palette: &Palette) -> Option<Label> {
        let suits = |paint: &Paint| match paint {
            Paint::Gradient(known) => {
                gradient::error(known, samples) < self.scene.by_noise(GRADIENT_ERROR)
            }
            Paint::Flat(_) => false,
        };
        palette.entries().find(|(_, paint)| suits(paint)).map(|(label, _)| label)
    }

    /// A gradient for these samples. The letters of a word share one, so a recent gradient is
    /// stretched over them if that suits both. A new one must also suit the `telling` samples alone.
    fn gradient(
        &mut self,
        samples: Vec<Sample>,
        telling: &[Sample],
        palette: &mut Palette,
    ) -> Option<Label> {
        if let Some(label) = self.known_gradient(&samples, palette) {
            return Some(label);
        }
        let tolerance = self.scene.by_noise(GRADIENT_ERROR);
        let mut search = |samples: &[Sample]| {
            self.searches_left = self.searches_left.checked_sub(1)?;
            gradient::fit(samples, tolerance)
        };
        let own = search(&samples)
            .filter(|own| telling.is_empty() || gradient::error(own, telling) < tolerance)?;
        for (label, known) in self.gradients.iter_mut().rev().take(2) {
            let both: Vec<Sample> = spaced(known, SAMPLES).chain(samples.iter().copied()).collect();
            let Paint::Gradient(before) = &palette.paints[usize::from(*label)] else { continue };
            let suits_both = |shared: &_| {
                [(before, &*known), (&own, &samples)].iter().all(|(alone, samples)| {
                    gradient::error(shared, samples) < gradient::error(alone, samples) + 1.0
                })
            };
            if let Some(shared) = search(&both).filter(suits_both) {
                (palette.paints[usize::from(*label)], *known) = (Paint::Gradient(shared), both);
                return Some(*label);
            }
        }
        let has_room = self.gradients.len() < MOST_GRADIENTS;
        let label = has_room.then(|| palette.push(Paint::Gradient(own)))??;
        self.gradients.push((label, samples));
        Some(label)
    }
}
