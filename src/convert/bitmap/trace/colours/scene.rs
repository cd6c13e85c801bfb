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
        let smoothed = if is_noisy { smoothed(lattice, pixels) } else { Vec::new() };
        Self { lattice, pixels, is_noisy, smoothed }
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

fn smoothed(Lattice { width, height }: Lattice, pixels: &[Pixel]) -> Vec<Pixel> {
    let mut means = vec![[0; 4]; pixels.len()];
    means.par_chunks_mut(width).enumerate().for_each(|(y, means)| {
        // The sums of each column's channels, with the first and the last column twice.
        let mut sums = vec![0u16; 4 * (width + 2)];
        for y in [y.saturating_sub(1), y, (y + 1).min(height - 1)] {
            let row = pixels[y * width..][..width].as_flattened();
            sums[4..].iter_mut().zip(row).for_each(|(sum, &part)| *sum += u16::from(part));
        }
        sums.copy_within(4..8, 0);
        sums.copy_within(4 * width..4 * width + 4, 4 * width + 4);
        for (mean, three) in means.as_flattened_mut().iter_mut().zip(sums.windows(9)) {
            *mean = ((three[0] + three[4] + three[8] + 4) / 9) as u8;
        }
    });
    means
}
