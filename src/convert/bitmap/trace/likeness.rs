//! Draws a trace at the bitmap's size, and sets it beside the pixels.

use std::ops::Range;

use kurbo::Point;
use rayon::prelude::*;

use super::bitmap::Bitmap;
use super::colour::{Colour, Pixel, widest_gap};
use super::lattice::Lattice;
use super::markup::Painting;
use super::paint::Paint;
use super::raster::Raster;
use crate::convert::bitmap::TraceReport;

/// The side of the tiles in which wrong pixels are counted. A row of them is drawn at a time.
const TILE: usize = 32;

/// A pixel is wrong if the other picture has nothing this near to it within a pixel.
const WRONG_LEVELS: u8 = 48;

/// Compression smears hue, so in a noisy picture it has this weight.
const TRUST_IN_HUE: f32 = 0.6;

/// A tile with so many wrong pixels is plainly wrong. It is about one small letter.
const PLAINLY_WRONG: usize = 24;

/// The pixels that the tracer saw, as runs: they are kept while the outlines are fitted.
#[derive(Debug)]
pub(super) struct Original {
    lattice: Lattice,
    rows: Vec<Box<[(Pixel, u8)]>>,
    is_noisy: bool,
    is_light_evened: bool,
}

/// All that it takes to check a trace, but for its outlines.
#[derive(Debug)]
pub(crate) struct Proof {
    original: Original,
    /// What is painted under the outlines, even if the trace leaves it out.
    ground: Option<Paint>,
    paints: Vec<Paint>,
}

/// A layer's number, and one of its polygons.
type Polygon<'a> = (usize, &'a [Point]);

/// What one row of tiles came to.
struct Strip {
    levels: u64,
    /// For each tile.
    wrong: Vec<usize>,
}

impl Original {
    pub fn keep(bitmap: &Bitmap, is_noisy: bool, is_light_evened: bool) -> Self {
        let runs = |row: &[Pixel]| {
            let runs = row.chunk_by(|a, b| a == b).flat_map(|run| run.chunks(u8::MAX.into()));
            runs.map(|run| (run[0], run.len() as u8)).collect()
        };
        let rows = bitmap.pixels().chunks(bitmap.lattice.width).map(runs).collect();
        Self { lattice: bitmap.lattice, rows, is_noisy, is_light_evened }
    }

    fn pixels(&self, rows: Range<usize>) -> Vec<Pixel> {
        let mut pixels = Vec::with_capacity(rows.len() * self.lattice.width);
        for &(pixel, count) in self.rows[rows].iter().flatten() {
            pixels.resize(pixels.len() + usize::from(count), pixel);
        }
        pixels
    }
}

impl Proof {
    pub(super) fn new(original: Original, painting: &Painting) -> Self {
        let ground = painting.ground.clone().or_else(|| painting.left_out.clone());
        let paints = painting.layers.iter().map(|layer| layer.paint.clone()).collect();
        Self { original, ground, paints }
    }

    /// Compares the pixels with a drawing of `layers`: the polygons of each path.
    pub fn report(&self, layers: &[Vec<Vec<Point>>]) -> TraceReport {
        let lattice @ Lattice { width, height } = self.original.lattice;
        let mut shown: Vec<Vec<Polygon>> = vec![Vec::new(); height.div_ceil(TILE)];
        for (layer, polygons) in layers.iter().enumerate() {
            for points in polygons {
                let widen =
                    |(top, bottom): (f64, f64), at: &Point| (top.min(at.y), bottom.max(at.y));
                let (top, bottom) = points.iter().fold((f64::MAX, f64::MIN), widen);
                let strips = shown.iter_mut().take((bottom + 1.0) as usize / TILE + 1);
                strips
                    .skip((top - 1.0) as usize / TILE)
                    .for_each(|strip| strip.push((layer, points)));
            }
        }
        let compare = |(row, polygons): (usize, &Vec<Polygon>)| self.compare(polygons, row * TILE);
        let strips: Vec<Strip> = shown.par_iter().enumerate().map(compare).collect();
        let tiles = strips.iter().enumerate().flat_map(|(row, strip)| {
            strip.wrong.iter().enumerate().map(move |(column, &wrong)| (wrong, [column, row]))
        });
        let middle =
            |tile: usize, size: usize| (tile * TILE).midpoint(size.min((tile + 1) * TILE)) as u32;
        let plain = PLAINLY_WRONG.min(lattice.count() / 8 + 1);
        let worst = tiles.clone().max().filter(|(wrong, _)| *wrong >= plain);
        let count = lattice.count() as f64;
        let paints = self.paints.iter().chain(&self.ground);
        TraceReport {
            mean_difference: strips.iter().map(|strip| strip.levels).sum::<u64>() as f64 / count,
            wrong_share: tiles.map(|(wrong, _)| wrong).sum::<usize>() as f64 / count,
            wrong_at: worst.map(|(_, [column, row])| [middle(column, width), middle(row, height)]),
            gradients: paints.filter(|paint| paint.flat().is_none()).count(),
            is_light_evened: self.original.is_light_evened,
        }
    }

    fn compare(&self, polygons: &[Polygon], top: usize) -> Strip {
        let Lattice { width, height } = self.original.lattice;
        // One more row on each side gives every pixel its neighbours.
        let rows = top.saturating_sub(1)..height.min(top + TILE + 1);
        let lattice = Lattice { width, height: rows.len() };
        let (seen, drawn) = (self.original.pixels(rows.clone()), self.draw(polygons, rows.clone()));
        let mut strip = Strip { levels: 0, wrong: vec![0; width.div_ceil(TILE)] };
        let own = (top - rows.start) * width..(height.min(top + TILE) - rows.start) * width;
        let pairs = own.clone().zip(seen[own.clone()].iter().zip(&drawn[own]));
        for (index, (&a, &b)) in pairs.filter(|(_, (a, b))| a != b) {
            let gap = widest_gap(a, b);
            strip.levels += u64::from(gap);
            let around = |pixels: &[Pixel]| lattice.ring(index).map(|other| pixels[other]);
            if gap > WRONG_LEVELS
                && (self.lacks(a, b, around(&drawn)) || self.lacks(b, a, around(&seen)))
            {
                strip.wrong[lattice.cell(index)[0] / TILE] += 1;
            }
        }
        strip
    }

    /// Whether `pixel` has a channel that is far above, or far below, its `twin` and all around that.
    fn lacks(&self, pixel: Pixel, twin: Pixel, around: [Pixel; 8]) -> bool {
        if around.iter().any(|&other| widest_gap(pixel, other) < WRONG_LEVELS) {
            return false;
        }
        let hue = if self.original.is_noisy { TRUST_IN_HUE } else { 1.0 };
        let gap = |other: Pixel| (Colour::from(other) - pixel.into()).muted(hue).0;
        let (gaps, own) = (around.map(gap), gap(twin));
        (0..4).any(|channel| {
            let is_far =
                |gap: &[f32; 4]| gap[channel] * own[channel].signum() >= f32::from(WRONG_LEVELS);
            is_far(&own) && gaps.iter().all(is_far)
        })
    }

    fn draw(&self, polygons: &[Polygon], rows: Range<usize>) -> Vec<Pixel> {
        let width = self.original.lattice.width;
        let mut pixels = vec![[0; 4]; rows.len() * width];
        let mut fill = |paint: &Paint, row: usize, columns: Range<usize>, coverage: f32| {
            let run = &mut pixels[row * width..][columns.clone()];
            match paint.flat() {
                Some(colour) if colour.alpha() * coverage > 254.5 => run.fill(colour.rounded()),
                _ => run.iter_mut().zip(columns).for_each(|(pixel, column)| {
                    let over =
                        paint.at([column as f32 + 0.5, (rows.start + row) as f32 + 0.5]) * coverage;
                    *pixel = (over + Colour::from(*pixel) * (1.0 - over.alpha() / 255.0)).rounded();
                }),
            }
        };
        if let Some(ground) = &self.ground {
            (0..rows.len()).for_each(|row| fill(ground, row, 0..width, 1.0));
        }
        let mut raster = Raster::new(width, rows.clone());
        for layer in polygons.chunk_by(|a, b| a.0 == b.0) {
            layer.iter().for_each(|(_, points)| raster.add(points));
            raster.drain(|row, columns, coverage| {
                fill(&self.paints[layer[0].0], row, columns, coverage)
            });
        }
        pixels
    }
}
