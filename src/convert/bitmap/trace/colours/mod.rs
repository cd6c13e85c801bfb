//! Takes a picture apart into layers of flat colours and gradients.
//!
//! `areas` finds the wide parts and gives each a colour or a `gradient`. `strays` finds the pixels
//! that are no blend of the areas `nearby`: thin `marks`, whose colours are inferred, or shading,
//! which is cut into `bands`. All of these label pixels in the `palette`. `blend` then shares each
//! pixel among the paints around it, and `layers` outlines them.

mod areas;
mod bands;
mod blend;
mod gradient;
mod layers;
mod marks;
mod nearby;
mod palette;
mod scene;
mod strays;

use kurbo::Affine;

use super::bitmap::Bitmap;
use super::edge::Style;
use super::markup::Painting;
use super::paint::Paint;
use crate::convert::bitmap::{ColourCount, TraceError, TraceMode, TraceOptions};
use areas::Painter;
use blend::Blends;
use nearby::Nearby;
use palette::{CLEAR, Palette, UNKNOWN};
use scene::Scene;
use strays::Strays;

/// The default speckle in a clean picture and in a noisy one.
const SPECKLE: [u32; 2] = [2, 12];

/// The most flat colours in art, unless a number is asked for.
const MOST_COLOURS: u8 = 32;

/// A noisy picture is a photograph if this share of it is shading, or this share is in no area.
const SHADED_SHARE: f64 = 0.2;
const RESTLESS_SHARE: f64 = 0.7;

/// A photograph is reduced to at most this many pixels, which bounds the time and the memory.
const PHOTOGRAPH_PIXELS: usize = 1 << 19;

/// A picture in which each pixel is shared among a few paints.
pub(super) struct Separation {
    blends: Blends,
    paints: Vec<Paint>,
    is_noisy: bool,
    pub is_photograph: bool,
    /// From its own pixels to the bitmap's.
    enlargement: Affine,
}

/// The paints, and the pixels that are known to have them.
struct Survey<'a> {
    scene: &'a Scene<'a>,
    palette: Palette,
    /// The pixels that are to be cut into bands.
    shaded: Vec<u32>,
    is_photograph: bool,
}

impl Separation {
    pub fn new(bitmap: &Bitmap, is_noisy: bool, options: &TraceOptions) -> Self {
        let factor =
            (1..).find(|n| bitmap.lattice.count() <= n * n * PHOTOGRAPH_PIXELS).unwrap_or(1);
        if is_noisy && factor > 1 {
            let small = bitmap.reduced(factor);
            let scene = Scene::new(&small, is_noisy);
            let survey = Survey::new(&scene, options);
            if survey.is_photograph {
                let [across, down] = [
                    bitmap.lattice.width as f64 / small.lattice.width as f64,
                    bitmap.lattice.height as f64 / small.lattice.height as f64,
                ];
                let enlargement = Affine::scale_non_uniform(across, down);
                let speckle = options.speckle.map(|area| area / (factor * factor) as u32);
                return Self {
                    enlargement,
                    ..survey.separate(&TraceOptions { speckle, ..*options })
                };
            }
        }
        Survey::new(&Scene::new(bitmap, is_noisy), options).separate(options)
    }

    /// Whether it has come to no more than one flat ink on one flat or clear ground.
    pub fn is_two_tone(&self) -> bool {
        let has_clear = self.blends.pixels.iter().any(|blend| blend.major() == CLEAR);
        self.paints.iter().all(|paint| paint.flat().is_some())
            && self.paints.len() - 1 + usize::from(has_clear) <= 2
    }

    pub fn paint(mut self, options: &TraceOptions) -> Result<Painting, TraceError> {
        let left_out = options.no_background.then(|| self.blends.ground());
        left_out.into_iter().for_each(|ground| self.blends.replace(ground, CLEAR));
        let style =
            Style { speckle: 0, keeps_hairlines: !self.is_photograph, is_noisy: self.is_noisy };
        let (ground, mut layers) = layers::stack(&self.blends, &self.paints, style)?;
        layers.retain(|layer| !layer.path.is_empty());
        layers.iter_mut().for_each(|layer| layer.path.apply_affine(self.enlargement));
        let count = (layers.len() + usize::from(ground.is_some())).max(1);
        Ok(Painting {
            mode: TraceMode::Colour(ColourCount(count as u8)),
            left_out: left_out.map(|label| self.paints[usize::from(label)].clone()),
            ground,
            layers,
        })
    }
}

impl<'a> Survey<'a> {
    fn new(scene: &'a Scene, options: &TraceOptions) -> Self {
        let count = scene.pixels.len();
        let mut palette = Palette::new(count);
        // Whoever asks for a number of colours wants flat ones.
        let mut painter = Painter::new(scene, options.mode.is_none());
        areas::find(scene).into_iter().for_each(|area| painter.paint_calm(area, &mut palette));
        painter.join_letters(&mut palette);
        areas::grow(scene, &mut palette);
        let mut is_shaded = vec![false; count];
        painter.shaded.iter().for_each(|&index| is_shaded[index as usize] = true);
        let restless = palette.labels.iter().filter(|&&label| label == UNKNOWN).count();
        for mut area in Strays::find(scene, &palette).steep_areas(&palette) {
            area.retain(|&index| !is_shaded[index as usize]);
            painter.paint_steep(area, &mut palette);
        }
        let mut shaded = painter.shaded;
        let share = |pixels: usize| pixels as f64 / count as f64;
        let is_photograph = scene.is_noisy
            && (share(shaded.len()) > SHADED_SHARE || share(restless) > RESTLESS_SHARE);
        if is_photograph {
            (palette, shaded) = (Palette::new(count), (0..count as u32).collect());
        }
        Self { scene, palette, shaded, is_photograph }
    }

    fn separate(self, options: &TraceOptions) -> Separation {
        let Self { scene, mut palette, shaded, is_photograph } = self;
        let most = usize::from(match options.mode {
            Some(TraceMode::Colour(most)) => most.get(),
            _ if is_photograph => ColourCount::default().get(),
            _ => MOST_COLOURS,
        });
        let flats = palette.entries().skip(1).filter(|(_, paint)| paint.flat().is_some()).count();
        bands::paint(
            scene,
            &shaded,
            most.saturating_sub(flats).max(most.div_ceil(2)),
            &mut palette,
        );
        let mut is_shaded = vec![false; scene.pixels.len()];
        shaded.into_iter().for_each(|index| is_shaded[index as usize] = true);
        areas::grow(scene, &mut palette);
        let is_open = Vec::from_iter(palette.labels.iter().map(|&label| label == UNKNOWN));
        marks::paint(&Strays::find(scene, &palette), &mut palette);
        palette.reduce(most, scene.lattice);
        let nearby = Nearby::new(scene.lattice, &palette, |index| is_open[index]);
        let mut blends = Blends::new(scene, &palette, &nearby, &is_shaded);
        drop(nearby);
        // A full stop is a mark, and is dropped only on request.
        let is_dot = |index: usize| {
            options.speckle.is_none() && is_open[index] && palette.labels[index] != UNKNOWN
        };
        blends.despeckle(options.speckle.unwrap_or(scene.by_noise(SPECKLE)), is_dot);
        if scene.is_noisy {
            blends.drop_lone_shares(is_dot);
        }
        let (paints, is_noisy) = (palette.paints, scene.is_noisy);
        Separation { blends, paints, is_noisy, is_photograph, enlargement: Affine::IDENTITY }
    }
}
