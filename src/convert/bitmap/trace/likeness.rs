//! Draws a trace at the bitmap's size, and sets it beside the pixels.

use kurbo::Point;
use rayon::prelude::*;
use resvg::tiny_skia::{self as skia, FillRule, PathBuilder, Pixmap, Shader, Transform};

use super::bitmap::Bitmap;
use super::colour::{Colour, Pixel, widest_gap};
use super::decode;
use super::lattice::Lattice;
use super::light::Light;
use super::markup::Painting;
use super::paint::{Paint, Sweep};
use crate::convert::bitmap::{TraceError, TraceReport};

/// The side of the tiles in which wrong pixels are counted. A row of them is drawn at a time.
const TILE: usize = 32;

/// A pixel is wrong if the other picture has nothing this near to it within a pixel.
const WRONG_LEVELS: f32 = 48.0;

/// Compression smears hue, so in a noisy picture it has this weight.
const TRUST_IN_HUE: f32 = 0.6;

/// A tile with so many wrong pixels is plainly wrong. It is about one small letter.
const PLAINLY_WRONG: usize = 24;

/// What it takes to draw a trace, but for its outlines, and to read its bitmap as the tracer did.
#[derive(Debug)]
pub(crate) struct Proof {
    /// What is painted under the outlines, even if the trace leaves it out.
    ground: Option<Paint>,
    paints: Vec<Paint>,
    light: Option<Light>,
    is_noisy: bool,
}

/// A closed polygon of one layer, and the rows between which it lies.
struct Polygon<'a> {
    layer: usize,
    points: &'a [Point],
    rows: [f64; 2],
}

/// What one row of tiles came to.
struct Strip {
    levels: u64,
    /// For each tile.
    wrong: Vec<usize>,
}

impl Proof {
    pub(super) fn new(painting: &Painting, light: Option<Light>, is_noisy: bool) -> Self {
        let ground = painting.ground.clone().or_else(|| painting.left_out.clone());
        let paints = painting.layers.iter().map(|layer| layer.paint.clone()).collect();
        Self { ground, paints, light, is_noisy }
    }

    /// Compares the bitmap in `file` with a drawing of `layers`: the polygons of each path.
    pub fn report(
        &self,
        file: &[u8],
        layers: &[Vec<Vec<Point>>],
    ) -> Result<TraceReport, TraceError> {
        // Keeping the pixels while the outlines are fitted would take more memory than all else.
        let (mut bitmap, _) = decode::read(file)?;
        self.light.iter().for_each(|light| light.even_out(&mut bitmap));
        let Lattice { width, height } = bitmap.lattice;
        let mut polygons = Vec::new();
        for (layer, contours) in layers.iter().enumerate() {
            polygons.extend(contours.iter().map(|points| {
                let widen = |[top, bottom]: [f64; 2], point: &Point| {
                    [top.min(point.y), bottom.max(point.y)]
                };
                Polygon { layer, points, rows: points.iter().fold([f64::MAX, f64::MIN], widen) }
            }));
        }
        let strip = |row: usize| self.compare(&bitmap, &polygons, row * TILE);
        let strips: Option<Vec<Strip>> =
            (0..height.div_ceil(TILE)).into_par_iter().map(strip).collect();
        let strips =
            strips.ok_or_else(|| TraceError::Unreadable("it is too wide to draw".to_owned()))?;
        let tiles = strips.iter().enumerate().flat_map(|(row, strip)| {
            strip.wrong.iter().enumerate().map(move |(column, &wrong)| (wrong, [column, row]))
        });
        let middle =
            |tile: usize, size: usize| (tile * TILE).midpoint(size.min((tile + 1) * TILE)) as u32;
        let worst = tiles
            .clone()
            .max()
            .filter(|(wrong, _)| *wrong >= PLAINLY_WRONG.min(width * height / 8 + 1));
        let count = bitmap.lattice.count() as f64;
        Ok(TraceReport {
            mean_difference: strips.iter().map(|strip| strip.levels).sum::<u64>() as f64 / count,
            wrong_share: tiles.map(|(wrong, _)| wrong).sum::<usize>() as f64 / count,
            wrong_at: worst.map(|(_, [column, row])| [middle(column, width), middle(row, height)]),
            gradients: self
                .paints
                .iter()
                .chain(&self.ground)
                .filter(|paint| paint.flat().is_none())
                .count(),
            is_light_evened: self.light.is_some(),
        })
    }

    fn compare(&self, bitmap: &Bitmap, polygons: &[Polygon], top: usize) -> Option<Strip> {
        let Lattice { width, height } = bitmap.lattice;
        // One more row on each side gives every pixel its neighbours.
        let (first, end) = (top.saturating_sub(1), height.min(top + TILE + 1));
        let lattice = Lattice { width, height: end - first };
        let pixmap = self.draw(polygons, lattice, first)?;
        let drawn: &[Pixel] = pixmap.data().as_chunks().0;
        let seen = &bitmap.pixels()[first * width..end * width];
        let hue = if self.is_noisy { TRUST_IN_HUE } else { 1.0 };
        let is_missing = |pixel: Pixel, others: &[Pixel], index: usize| {
            let around = lattice.ring(index).into_iter().chain([index]);
            let gaps =
                around.map(|other| (Colour::from(others[other]) - pixel.into()).muted(hue).0);
            // For each channel: whether some neighbour is not far below, and some not far above.
            let mut is_flanked = [[false; 2]; 4];
            for (flanks, gap) in gaps.flat_map(|gaps| gaps.into_iter().enumerate()) {
                is_flanked[flanks][0] |= gap > -WRONG_LEVELS;
                is_flanked[flanks][1] |= gap < WRONG_LEVELS;
            }
            is_flanked != [[true; 2]; 4]
        };
        let mut strip = Strip { levels: 0, wrong: vec![0; width.div_ceil(TILE)] };
        let own = (top - first) * width..(height.min(top + TILE) - first) * width;
        for index in own.filter(|&index| seen[index] != drawn[index]) {
            let gap = widest_gap(seen[index], drawn[index]);
            strip.levels += u64::from(gap);
            if f32::from(gap) > WRONG_LEVELS
                && (is_missing(seen[index], drawn, index) || is_missing(drawn[index], seen, index))
            {
                strip.wrong[lattice.cell(index)[0] / TILE] += 1;
            }
        }
        Some(strip)
    }

    /// Draws the rows of `lattice`, from the picture's row `first`.
    fn draw(&self, polygons: &[Polygon], lattice: Lattice, first: usize) -> Option<Pixmap> {
        let mut pixmap = Pixmap::new(lattice.width as u32, lattice.height as u32)?;
        let shift = Transform::from_translate(0.0, -(first as f32));
        if let Some(ground) = &self.ground {
            let all = skia::Rect::from_xywh(
                0.0,
                first as f32,
                lattice.width as f32,
                lattice.height as f32,
            )?;
            pixmap.fill_rect(
                all,
                &skia::Paint { anti_alias: false, ..brush(ground)? },
                shift,
                None,
            );
        }
        let [top, bottom] = [first, first + lattice.height].map(|row| row as f64);
        let shown =
            polygons.iter().filter(|polygon| polygon.rows[0] < bottom && polygon.rows[1] > top);
        for layer in Vec::from_iter(shown).chunk_by(|a, b| a.layer == b.layer) {
            let mut builder = PathBuilder::new();
            for Polygon { points, .. } in layer {
                builder.move_to(points[0].x as f32, points[0].y as f32);
                points[1..]
                    .iter()
                    .for_each(|point| builder.line_to(point.x as f32, point.y as f32));
                builder.close();
            }
            if let Some(path) = builder.finish() {
                pixmap.fill_path(
                    &path,
                    &brush(&self.paints[layer[0].layer])?,
                    FillRule::Winding,
                    shift,
                    None,
                );
            }
        }
        Some(pixmap)
    }
}

fn brush(paint: &Paint) -> Option<skia::Paint<'static>> {
    let color = |colour: Colour| {
        let [red, green, blue, _] = colour.opaque().rounded();
        skia::Color::from_rgba8(red, green, blue, colour.rounded()[3])
    };
    let shader = match paint {
        Paint::Flat(colour) => Shader::SolidColor(color(*colour)),
        Paint::Gradient(gradient) => {
            let stops = gradient
                .offsets()
                .map(|(at, colour)| skia::GradientStop::new(at, color(colour)))
                .collect();
            let (span, pad) = (gradient.span(), skia::SpreadMode::Pad);
            match gradient.sweep {
                Sweep::Linear { direction: [x, y] } => {
                    let [from, to] = span.map(|at| skia::Point::from_xy(at * x, at * y));
                    skia::LinearGradient::new(from, to, stops, pad, Transform::identity())?
                }
                Sweep::Radial { centre: [x, y], aspect } => {
                    let (origin, place) =
                        (skia::Point::zero(), Transform::from_row(1.0, 0.0, 0.0, aspect, x, y));
                    skia::RadialGradient::new(origin, 0.0, origin, span[1], stops, pad, place)?
                }
            }
        }
    };
    Some(skia::Paint { shader, ..skia::Paint::default() })
}
