//! A picture, with what its noise means for comparing colours.

use rayon::prelude::*;

use crate::convert::bitmap::trace::bitmap::Bitmap;
use crate::convert::bitmap::trace::colour::{Colour, Pixel};
use crate::convert::bitmap::trace::lattice::Lattice;

/// Compression blurs hue more than brightness, so hue has this weight in a noisy picture.
const TRUST_IN_HUE: f32 = 0.4;

pub(super) struct Scene<'a> {
    pub lattice: Lattice,
    pub pixels: &'a [Pixel],
    pub is_noisy: bool,
    /// In a noisy picture, the mean of each pixel and its ring.
    smoothed: Vec<Pixel>,
}

impl<'a> Scene<'a> {
    pub fn new(bitmap: &'a Bitmap, is_noisy: bool) -> Self {
        let (lattice, pixels) = (bitmap.lattice, bitmap.pixels());
        let mean = |index: usize| {
            let mut sums = pixels[index].map(|part| u16::from(part) + 4);
            for other in lattice.ring(index) {
                sums = std::array::from_fn(|at| sums[at] + u16::from(pixels[other][at]));
            }
            sums.map(|sum| (sum / 9) as u8)
        };
        let count = if is_noisy { pixels.len() } else { 0 };
        Self { lattice, pixels, is_noisy, smoothed: (0..count).into_par_iter().map(mean).collect() }
    }

    /// The first of two values in a clean picture, and the second in a noisy one.
    #[inline]
    pub fn by_noise<T: Copy>(&self, values: [T; 2]) -> T {
        values[usize::from(self.is_noisy)]
    }

    #[inline]
    pub fn colour(&self, index: usize) -> Colour {
        self.pixels[index].into()
    }

    /// The pixels, with less noise and blunter edges if there is noise.
    #[inline]
    pub fn smooth(&self) -> &[Pixel] {
        if self.is_noisy { &self.smoothed } else { self.pixels }
    }

    /// A colour as far as it can be trusted. This is linear, so blends stay blends.
    #[inline]
    pub fn trusted(&self, colour: Colour) -> Colour {
        if self.is_noisy { colour.muted(TRUST_IN_HUE) } else { colour }
    }

    #[inline]
    pub fn distance(&self, a: Colour, b: Colour) -> f32 {
        self.trusted(a - b).length()
    }
}
