//! Tells each pixel which paints it may be a blend of: those that reach it first.

use rayon::prelude::*;

use super::palette::{Label, Palette, UNKNOWN};
use crate::convert::bitmap::trace::lattice::Lattice;

/// The widest blur of an edge, in pixels.
const REACH: u8 = 12;

pub(super) struct Nearby {
    /// For each pixel, the nearest first, and then `UNKNOWN`.
    pub labels: Vec<[Label; 3]>,
    /// How far each pixel is from one with a label, or 255 beyond the reach.
    pub depths: Vec<u8>,
}

impl Nearby {
    /// Labels spread over the pixels that are `open`, and one step into the others. So lettering
    /// learns nothing of a shape that the ground parts it from.
    pub fn new(lattice: Lattice, palette: &Palette, open: impl Fn(usize) -> bool) -> Self {
        let own = &palette.labels;
        let mut labels = Vec::from_iter(own.iter().map(|&label| [label, UNKNOWN, UNKNOWN]));
        let mut depths =
            Vec::from_iter(own.iter().map(|&own| if own == UNKNOWN { u8::MAX } else { 0 }));
        let is_shore = |&index: &usize| {
            own[index] != UNKNOWN && lattice.ring(index).iter().any(|&at| own[at] != own[index])
        };
        let shore = (0..own.len()).into_par_iter().filter(is_shore);
        let mut wave: Vec<(u32, Label)> = shore.map(|index| (index as u32, own[index])).collect();
        for depth in 1..=REACH {
            for (index, label) in std::mem::take(&mut wave) {
                for other in lattice.ring(index as usize) {
                    let slot =
                        labels[other].iter_mut().find(|slot| [label, UNKNOWN].contains(slot));
                    if let Some(slot @ &mut UNKNOWN) = slot {
                        *slot = label;
                        depths[other] = depths[other].min(depth);
                        wave.extend(open(other).then_some((other as u32, label)));
                    }
                }
            }
        }
        Self { labels, depths }
    }

    #[inline]
    pub fn of(&self, index: usize) -> &[Label] {
        let labels = &self.labels[index];
        &labels[..labels.iter().position(|&label| label == UNKNOWN).unwrap_or(labels.len())]
    }
}
