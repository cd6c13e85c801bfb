//! A picture's pixels, and how noisy they are.

use super::colour::{Colour, Mean, Pixel, widest_gap};
use super::lattice::Lattice;

/// The alphas of a pixel that is plainly neither clear nor opaque.
const PARTIAL: std::ops::Range<u8> = 24..232;

/// A picture of at least one pixel.
pub(super) struct Bitmap {
    pub lattice: Lattice,
    bytes: Vec<u8>,
    is_lossy: bool,
}

impl Bitmap {
    /// Four bytes for each pixel.
    pub fn new(lattice: Lattice, bytes: Vec<u8>, is_lossy: bool) -> Self {
        Self { lattice, bytes, is_lossy }
    }

    /// Row by row from the top.
    pub fn pixels(&self) -> &[Pixel] {
        self.bytes.as_chunks().0
    }

    pub fn pixels_mut(&mut self) -> &mut [Pixel] {
        self.bytes.as_chunks_mut().0
    }

    /// Whether a third of the changes along its rows are slight, as with grain, compression noise
    /// or shading. Clean edges give changes of every size alike.
    pub fn has_slight_changes(&self) -> bool {
        let (mut slight, mut large) = (0usize, 0);
        for pair in self.pixels().windows(2).filter(|pair| pair[0] != pair[1]) {
            *(if widest_gap(pair[0], pair[1]) <= 8 { &mut slight } else { &mut large }) += 1;
        }
        2 * slight > large
    }

    /// Whether it has grain or compression noise. Unlike a gradient or a soft edge, these make a
    /// channel turn back, slightly and often.
    pub fn is_noisy(&self) -> bool {
        let Lattice { width, height } = self.lattice;
        let rows = self.pixels().chunks(width).step_by((height / 256).max(1));
        let (mut turns, mut edges) = (0usize, 0);
        for three in rows.flat_map(|row| row.windows(3)).filter(|three| three[0] != three[1]) {
            let turns_back = |channel: usize| {
                let [a, b, c] = [0, 1, 2].map(|at| i16::from(three[at][channel]));
                (b - a) * (b - c) > 1
            };
            match widest_gap(three[0], three[1]) {
                ..=16 => {
                    turns +=
                        usize::from(widest_gap(three[1], three[2]) <= 16 && (0..3).any(turns_back))
                }
                _ => edges += 1,
            }
        }
        self.is_lossy || 4 * turns > edges + 16
    }

    /// Whether more than a hundredth of what shows is partly transparent, edges aside.
    pub fn is_translucent(&self) -> bool {
        let partial = (0..self.lattice.count()).filter(|&index| self.is_in_translucent_area(index));
        100 * partial.count() > self.pixels().iter().filter(|pixel| pixel[3] > 0).count()
    }

    fn is_in_translucent_area(&self, index: usize) -> bool {
        let pixels = self.pixels();
        let is_alike = |other: &usize| {
            PARTIAL.contains(&pixels[*other][3])
                && pixels[*other][3].abs_diff(pixels[index][3]) < 24
        };
        is_alike(&index) && self.lattice.sides(index).iter().all(is_alike)
    }

    /// Makes partly transparent areas opaque or clear, up to their edges.
    pub fn harden_translucent_areas(&mut self) {
        let lattice = self.lattice;
        let is_inland =
            Vec::from_iter((0..lattice.count()).map(|at| self.is_in_translucent_area(at)));
        for index in (0..lattice.count()).filter(|&index| is_inland[index]) {
            for other in lattice.ring(index).into_iter().flat_map(|at| lattice.sides(at)) {
                let pixel = &mut self.pixels_mut()[other];
                *pixel = Colour::from(*pixel).solid().rounded();
            }
        }
    }

    /// A picture in which each pixel is the mean of `factor` by `factor`.
    pub fn reduced(&self, factor: usize) -> Self {
        let Lattice { width, height } = self.lattice;
        let lattice = Lattice { width: width.div_ceil(factor), height: height.div_ceil(factor) };
        let mut bytes = Vec::with_capacity(4 * lattice.count());
        for rows in self.pixels().chunks(factor * width) {
            let mut means = vec![Mean::default(); lattice.width];
            for row in rows.chunks(width) {
                for (mean, run) in means.iter_mut().zip(row.chunks(factor)) {
                    run.iter().for_each(|&pixel| mean.add(pixel.into()));
                }
            }
            bytes.extend(means.iter().flat_map(|mean| mean.colour().rounded()));
        }
        Self { lattice, bytes, ..*self }
    }
}
