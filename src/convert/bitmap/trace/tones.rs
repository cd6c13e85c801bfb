//! Measures a picture as one ink on one ground.

use super::bitmap::Bitmap;
use super::colour::{Colour, Mean, Pixel};
use super::field::Field;
use super::flats::Flats;
use crate::convert::bitmap::TraceOptions;

/// Statistics of the whole picture are taken from about this many pixels.
const SAMPLES: usize = 1 << 17;

/// The least and the most that a level must differ from the commonest to be more than noise.
const NOISE_MARGIN: [usize; 2] = [3, 48];

/// A tone this near to black, white or clear, as a share of the contrast, is taken for that.
const PLAIN: f32 = 0.04;

/// A colour this far from every blend of the two tones is neither.
const OTHER_HUE: f32 = 20.0;

/// The two tones, and how to tell how much of each a pixel holds.
pub(super) struct Tones {
    pub ink: Colour,
    pub ground: Colour,
    scale: Scale,
    /// The ink's coverage at each level of the scale.
    ramp: [u8; 256],
}

/// Gives each pixel a level from 0 to 255, linearly.
#[derive(Clone, Copy)]
struct Scale {
    weights: Colour,
    offset: f32,
}

/// A level on the scale and the mean colour of the pixels there.
#[derive(Clone, Copy)]
struct Tone {
    level: u8,
    colour: Colour,
}

/// The picture on a scale.
struct Survey<'a> {
    bitmap: &'a Bitmap,
    levels: Vec<u8>,
    histogram: [usize; 256],
}

impl Tones {
    pub fn measure(bitmap: &Bitmap, options: &TraceOptions) -> Self {
        match options.threshold {
            Some(threshold) => Self::about(bitmap, threshold.get(), options.invert),
            None => Self::found(bitmap, options.invert),
        }
    }

    /// The commonest colour is one tone, and the other lies towards the colour furthest from it.
    fn found(bitmap: &Bitmap, invert: bool) -> Self {
        let commonest = commonest(bitmap);
        let scale = if commonest.is_clear() {
            Scale::ALPHA
        } else {
            Scale::towards(commonest, furthest(bitmap, commonest))
        };
        let survey = Survey::new(bitmap, scale);
        let base = scale.level(commonest);
        let margin = survey.noise_margin(base);
        let Some(peak) = quantile(&survey.histogram, usize::from(base) + margin, 0.9) else {
            let ground = commonest.tidied(255.0 * PLAIN);
            return Self { ink: Colour::BLACK, ground, scale, ramp: [0; 256] };
        };
        let middle = base.midpoint(peak) + 1;
        let major = Tone { level: base, colour: commonest };
        let minor = survey.tone(|level| level >= middle, peak);
        let is_minor_light = (minor.colour - major.colour).dot(Colour::GREY) > 0.0;
        let minor_is_ink = match (major.colour.is_clear(), minor.colour.alpha() < 128.0) {
            (true, _) => true,
            (_, true) => false,
            _ if invert => is_minor_light,
            _ => !is_minor_light || survey.holds_the_border(|level| level < middle),
        };
        let [ground, ink] = if minor_is_ink { [major, minor] } else { [minor, major] };
        let edge = f32::from(ground.level).midpoint(f32::from(ink.level));
        Self::new(scale, [ground, ink], edge)
    }

    /// The tones on either side of a grey level.
    fn about(bitmap: &Bitmap, threshold: u8, invert: bool) -> Self {
        // What is transparent counts as the ground: white, or else black.
        let [red, green, blue, _] = Colour::GREY.0;
        let over_black = Scale { weights: Colour([red, green, blue, 0.0]), offset: 0.5 };
        let scale = if invert { over_black } else { Scale::GREY };
        let survey = Survey::new(bitmap, scale);
        let (below, from) = (&survey.histogram[..threshold.into()], usize::from(threshold));
        let dark = survey.tone(|level| level < threshold, quantile(below, 0, 0.1).unwrap_or(0));
        let lightest = quantile(&survey.histogram, from, 0.9).unwrap_or(255);
        let light = survey.tone(|level| level >= threshold, lightest);
        let [mut ground, ink] = if invert { [dark, light] } else { [light, dark] };
        if bitmap.pixels().iter().any(|pixel| pixel[3] == 0) {
            ground.colour = Colour::CLEAR;
        }
        Self::new(scale, [ground, ink], f32::from(threshold) - 0.5)
    }

    /// `edge` is the level of half coverage, strictly between the tones.
    fn new(scale: Scale, [ground, ink]: [Tone; 2], edge: f32) -> Self {
        let ramp = std::array::from_fn(|level| {
            let towards = |tone: Tone| (level as f32 - edge) / (f32::from(tone.level) - edge);
            let coverage = if towards(ink) > 0.0 { towards(ink) } else { -towards(ground) };
            (128.0 + 127.5 * coverage) as u8
        });
        let reach = PLAIN * (ink.colour.distance_squared(ground.colour) / 3.0).sqrt();
        let [ink, ground] = [ink, ground].map(|tone| tone.colour.tidied(reach));
        Self { ink, ground, scale, ramp }
    }

    pub fn coverage(&self, bitmap: &Bitmap) -> Field {
        let pixels = bitmap.pixels();
        // Most pixels are like the one before.
        let mut last = (pixels[0], self.coverage_of(pixels[0]));
        Field::new(bitmap.lattice, |index| {
            if pixels[index] != last.0 {
                last = (pixels[index], self.coverage_of(pixels[index]));
            }
            last.1
        })
    }

    #[inline]
    fn coverage_of(&self, pixel: Pixel) -> u8 {
        self.ramp[usize::from(self.scale.level(pixel.into()))]
    }

    /// Whether the picture is two-tone: few pixels have another hue, or lie flat between the tones.
    pub fn explain(&self, bitmap: &Bitmap) -> bool {
        let (pixels, span) = (bitmap.pixels(), self.ink - self.ground);
        let contrast = span.dot(span).sqrt().max(1.0);
        let (mut inked, mut strays, mut flats) = (0, 0, Flats::default());
        for index in (0..pixels.len()).step_by(sample_step(bitmap, 4 * SAMPLES)) {
            let sides = bitmap.lattice.sides(index);
            if sides.iter().chain([&index]).all(|&at| Colour::from(pixels[at]) == self.ground) {
                flats.add(0.0);
                continue;
            }
            let around = sides.map(|other| Colour::from(pixels[other]));
            let own = Colour::from(pixels[index]);
            let mean = around.into_iter().fold(own, |sum, other| sum + other) * 0.2;
            let share = ((mean - self.ground).dot(span) / (contrast * contrast))
                .clamp(-Flats::DEEPEST_SHADE, 1.0);
            let miss = mean.distance_squared(self.ground + span * share).sqrt();
            let reach = 0.03 * contrast;
            let is_flat = around.iter().all(|other| other.distance_squared(own) < reach * reach);
            // Compression smears hues along edges, so more is forgiven there.
            if miss > OTHER_HUE + if is_flat { 0.0 } else { 0.1 * contrast } {
                strays += 1;
            } else if is_flat {
                flats.add(share);
            }
            inked += usize::from(miss > OTHER_HUE || share > Flats::DEEPEST_SHADE);
        }
        let is_blank = self.ramp == [0; 256];
        is_blank || 100 * (strays + flats.of_other_tones()) <= inked
    }
}

impl Scale {
    const ALPHA: Self = Self { weights: Colour([0.0, 0.0, 0.0, 1.0]), offset: 0.5 };
    const GREY: Self = Self { weights: Colour::GREY, offset: 255.5 };

    /// A scale on which `to` is as far above `from` as their channels differ, and at the top.
    fn towards(from: Colour, to: Colour) -> Self {
        let span = to - from;
        let widest = span.0.iter().fold(0.0, |widest, gap| gap.abs().max(widest));
        let weights = span * (widest / span.dot(span).max(1.0));
        Self { weights, offset: 255.5 - weights.dot(to) }
    }

    #[inline]
    fn level(self, colour: Colour) -> u8 {
        (self.weights.dot(colour) + self.offset) as u8
    }
}

impl<'a> Survey<'a> {
    fn new(bitmap: &'a Bitmap, scale: Scale) -> Self {
        let mut levels = Vec::with_capacity(bitmap.pixels().len());
        let mut histogram = [0; 256];
        for run in bitmap.pixels().chunk_by(|a, b| a == b) {
            let level = scale.level(run[0].into());
            histogram[usize::from(level)] += run.len();
            levels.resize(levels.len() + run.len(), level);
        }
        Self { bitmap, levels, histogram }
    }

    /// How far from `base` noise reaches.
    fn noise_margin(&self, base: u8) -> usize {
        let mut gaps = [0; 256];
        for (level, count) in (0..=255).zip(self.histogram) {
            gaps[usize::from(base.abs_diff(level))] += count;
        }
        let [least, most] = NOISE_MARGIN;
        // Nine median deviations are six standard ones.
        let deviation = quantile(&gaps[..most], 0, 0.5).map_or(0, usize::from);
        (least + 9 * deviation).min(most)
    }

    /// The tone of the pixels that `belong`: their median away from edges. Where all strokes are
    /// too thin for that, it is the level `peak`.
    fn tone(&self, belongs: impl Fn(u8) -> bool, peak: u8) -> Tone {
        let members = (0..=255).zip(self.histogram).filter(|&(level, _)| belongs(level));
        let step = (members.map(|(_, count)| count).sum::<usize>() / SAMPLES) | 1;
        let indexes = (0..self.levels.len()).filter(|&index| belongs(self.levels[index]));
        let (mut inland, mut colours, mut count) = ([0; 256], [Mean::default(); 256], 0);
        for index in indexes.step_by(step) {
            let level = self.levels[index];
            let is_alike = |other: &usize| self.levels[*other].abs_diff(level) < 24;
            let is_inland = self.bitmap.lattice.sides(index).iter().all(is_alike);
            inland[usize::from(level)] += usize::from(is_inland);
            colours[usize::from(level)].add(self.bitmap.pixels()[index].into());
            count += 1;
        }
        let is_thick = 20 * inland.iter().sum::<usize>() > count;
        let level = quantile(&inland, 0, 0.5).filter(|_| is_thick).unwrap_or(peak);
        let nearest = (0..=255).filter(|&other| colours[usize::from(other)].count > 0.0);
        let nearest = nearest.min_by_key(|&other: &u8| other.abs_diff(level));
        let colour = nearest.map_or(Colour::CLEAR, |other| colours[usize::from(other)].colour());
        Tone { level, colour }
    }

    fn holds_the_border(&self, belongs: impl Fn(u8) -> bool) -> bool {
        let lattice = self.bitmap.lattice;
        let held = lattice.border().filter(|&index| belongs(self.levels[index])).count();
        held > lattice.width + lattice.height
    }
}

/// The level below which `share` of the pixels from level `from` on lie, if there are any.
fn quantile(histogram: &[usize], from: usize, share: f64) -> Option<u8> {
    let tail = histogram.get(from..)?;
    let rank = (tail.iter().sum::<usize>() as f64 * share) as usize;
    let mut seen = 0;
    let place = tail.iter().position(|count| {
        seen += count;
        seen > rank
    });
    place.map(|place| (from + place) as u8)
}

/// A step that visits about `samples` pixels, and does not keep to a few columns.
fn sample_step(bitmap: &Bitmap, samples: usize) -> usize {
    let least = bitmap.pixels().len() / samples;
    let is_coprime = |step: &usize| {
        (2..=*step).all(|factor| {
            !step.is_multiple_of(factor) || !bitmap.lattice.width.is_multiple_of(factor)
        })
    };
    (least.max(1)..).find(is_coprime).unwrap_or(1)
}

/// The median of the colours about the fullest cell of a coarse histogram.
fn commonest(bitmap: &Bitmap) -> Colour {
    let samples = || bitmap.pixels().iter().step_by(sample_step(bitmap, SAMPLES));
    let cell =
        |pixel: &Pixel| pixel.iter().fold(0, |cell, &part| cell << 3 | usize::from(part >> 5));
    let mut counts = vec![0u32; 1 << 12];
    samples().for_each(|pixel| counts[cell(pixel)] += 1);
    let fullest = samples().max_by_key(|pixel| (counts[cell(pixel)], cell(pixel)));
    let centre = fullest.map_or([0; 4], |pixel| pixel.map(|part| part & !31 | 16));
    let is_near = |pixel: &&Pixel| pixel.iter().zip(centre).all(|(a, b)| a.abs_diff(b) <= 32);
    let mut channels = [[0; 256]; 4];
    for pixel in samples().filter(is_near) {
        channels.iter_mut().zip(pixel).for_each(|(counts, &part)| counts[usize::from(part)] += 1);
    }
    channels.map(|counts| quantile(&counts, 0, 0.5).unwrap_or(0)).into()
}

fn furthest(bitmap: &Bitmap, from: Colour) -> Colour {
    let runs = bitmap.pixels().chunk_by(|a, b| a == b).map(|run| Colour::from(run[0]));
    let further = |best: (f32, Colour), colour: Colour| {
        let distance = colour.distance_squared(from);
        if distance > best.0 { (distance, colour) } else { best }
    };
    runs.fold((0.0, from), further).1
}
