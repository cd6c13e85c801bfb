//! Cuts shading that no gradient fits into bands of flat colour.

use super::palette::{Label, Palette};
use super::scene::Scene;
use crate::convert::bitmap::trace::colour::{Colour, Mean};
use crate::convert::bitmap::trace::lattice::spaced;

/// How many pixels choose the colours.
const SAMPLES: usize = 4096;

/// A band whose pixels lie this near to its colour, in the root of the mean square, is not split.
const NARROW: f32 = 7.0;

/// The fewest pixels for each band. Smaller bands have no shape to speak of.
const LEAST_PIXELS: usize = 4;

/// Rounds of Lloyd's algorithm after each split.
const ROUNDS: usize = 3;

/// Labels each of `pixels` with the nearest of at most `most` colours.
pub(super) fn paint(scene: &Scene, pixels: &[u32], most: usize, palette: &mut Palette) {
    let colour = |index: u32| Colour::from(scene.smooth()[index as usize]).solid();
    let samples: Vec<Colour> = spaced(pixels, SAMPLES).map(colour).collect();
    let known = palette.paints.len() as Label;
    let labels: Vec<Label> = centres(&samples, most.min(1 + pixels.len() / LEAST_PIXELS))
        .into_iter()
        .map(|of| palette.flat(of))
        .collect();
    palette.bands = known..palette.paints.len() as Label;
    let colours: Vec<Colour> =
        labels.iter().map(|&label| palette.colour(label, [0.0; 2])).collect();
    for &index in pixels {
        palette.labels[index as usize] = labels[nearest(colour(index), &colours)];
    }
}

/// Splits the cluster with the most error until there are enough (Linde, Buzo and Gray, 1980).
fn centres(samples: &[Colour], most: usize) -> Vec<Colour> {
    let mut centres = Vec::from_iter(samples.first().copied());
    while !centres.is_empty() {
        for _ in 0..ROUNDS {
            let mut means = vec![Mean::default(); centres.len()];
            samples.iter().for_each(|&sample| means[nearest(sample, &centres)].add(sample));
            for (centre, mean) in centres.iter_mut().zip(means).filter(|(_, mean)| mean.count > 0.0)
            {
                *centre = mean.colour().solid();
            }
        }
        // For each cluster: its squared error, its size, and the sample furthest out.
        let mut clusters = Vec::from_iter(centres.iter().map(|&centre| (0.0, 0.0, centre)));
        for &sample in samples {
            let at = nearest(sample, &centres);
            let (error, size, furthest) = &mut clusters[at];
            let square = sample.distance_squared(centres[at]);
            (*error, *size) = (*error + square, *size + 1.0);
            if square > furthest.distance_squared(centres[at]) {
                *furthest = sample;
            }
        }
        let wide = clusters
            .iter()
            .zip(&centres)
            .filter(|((error, size, _), _)| *error > NARROW * NARROW * size);
        match wide.max_by(|a, b| a.0.0.total_cmp(&b.0.0)).filter(|_| centres.len() < most) {
            Some((&(.., furthest), &centre)) => centres.push(centre + (furthest - centre) * 0.25),
            None => break,
        }
    }
    centres
}

fn nearest(colour: Colour, colours: &[Colour]) -> usize {
    let distances = colours.iter().map(|other| other.distance_squared(colour)).enumerate();
    distances.fold((0, f32::MAX), |best, other| if other.1 < best.1 { other } else { best }).0
}
