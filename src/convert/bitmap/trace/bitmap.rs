//! A picture's pixels, and how noisy they are.

use super::colour::{Colour, Pixel, widest_gap};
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

    /// Whether it has grain, dithering or compression noise. Unlike shading or a soft edge, these
    /// make a channel zigzag.
    pub fn is_noisy(&self) -> bool {
        /// The widest zigzag of noise, and of dithering with 6 levels of each channel.
        const SLIGHT: u8 = 16;
        const DITHER: u8 = 52;
        let Lattice { width, height } = self.lattice;
        let rows = self.pixels().chunks(width).step_by((height / 128).max(1));
        let (mut slight, mut wide, mut edges) = (0usize, 0usize, 0);
        for four in rows.flat_map(|row| row.windows(4)).filter(|four| four[1] != four[2]) {
            let zigzags = |channel: usize| {
                let step =
                    |at: usize| i32::from(four[at + 1][channel]) - i32::from(four[at][channel]);
                step(0) * step(1) < -1 && step(1) * step(2) < -1
            };
            let widest =
                four.windows(2).fold(0, |widest, two| widest_gap(two[0], two[1]).max(widest));
            let count = usize::from(widest <= DITHER && (0..3).any(zigzags));
            *(if widest <= SLIGHT { &mut slight } else { &mut wide }) += count;
            edges += usize::from(widest_gap(four[1], four[2]) > DITHER);
        }
        self.is_lossy || 8 * slight + 2 * wide > edges + 32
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
        let (mut is_done, pixels) = (is_inland.clone(), self.pixels_mut());
        let inland = || (0..lattice.count()).filter(|&index| is_inland[index]);
        // Each pixel of an edge takes its measure from the nearest one inland.
        for is_far in [false, true] {
            for index in inland() {
                let ring = lattice.ring(index).into_iter();
                for other in ring.flat_map(|at| if is_far { lattice.sides(at) } else { [at; 4] }) {
                    if !std::mem::replace(&mut is_done[other], true) {
                        pixels[other] =
                            hardened(pixels[other].into(), pixels[index].into()).rounded();
                    }
                }
            }
        }
        inland().for_each(|index| pixels[index] = Colour::from(pixels[index]).solid().rounded());
    }

    /// A picture in which each pixel is the mean of `factor` by `factor`.
    pub fn reduced(&self, factor: usize) -> Self {
        let Lattice { width, height } = self.lattice;
        let lattice = Lattice { width: width.div_ceil(factor), height: height.div_ceil(factor) };
        let mut bytes = Vec::with_capacity(4 * lattice.count());
        for rows in self.pixels().chunks(factor * width) {
            // For each pixel, the sums of its channels and their number.
            let mut sums = vec![([0u32; 4], 0); lattice.width];
            for row in rows.chunks(width) {
                for ((sum, count), run) in sums.iter_mut().zip(row.chunks(factor)) {
                    run.iter()
                        .for_each(|pixel| (0..4).for_each(|at| sum[at] += u32::from(pixel[at])));
                    *count += run.len() as u32;
                }
            }
            bytes.extend(
                sums.iter()
                    .flat_map(|(sum, count)| sum.map(|sum| ((sum + count / 2) / count) as u8)),
            );
        }
        Self { lattice, bytes, ..*self }
    }
}

/// A pixel on the edge of a partly transparent area of the colour `inland`, once that is solid.
/// It keeps its share of each side, so that the edge stays smooth.
fn hardened(pixel: Colour, inland: Colour) -> Colour {
    let (alpha, own) = (pixel.alpha(), inland.alpha());
    let share = if alpha > own { (255.0 - alpha) / (255.0 - own) } else { alpha / own };
    if alpha <= own && own < 128.0 {
        return Colour::CLEAR;
    }
    let blend = (pixel + (inland.solid() - inland) * share).in_gamut();
    Colour(blend.0.map(|channel| channel.min(blend.alpha())))
}
