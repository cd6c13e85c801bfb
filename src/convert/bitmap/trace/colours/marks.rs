//! Finds the colours of letters, lines and dots, which are too thin to have an inside.
//!
//! A mark grows from its strongest pixel over all that are blends of that and the ground. It then
//! takes a paint that it is a blend of itself, or else brings a colour of its own.

use std::cmp::Reverse;

use super::palette::{ALIKE, Label, Palette};
use super::scene::Scene;
use super::strays::{SLACK, Strays};
use crate::convert::bitmap::trace::colour::{Colour, Mean};
use crate::convert::bitmap::trace::lattice::{Lattice, Place, quantile, spaced};
use crate::convert::bitmap::trace::paint::Paint;

/// A stroke that holds this many times the ink of its crest is wide enough to show its colour.
const WIDE: f32 = 1.6;

/// Any grey is a share of black, which proves nothing. So for a grey stroke this is enough.
const WIDE_FOR_GREY: f32 = 1.25;

/// The least share of its paint that a mark's crest shows: if the crest is level, if the stroke is
/// wide, and if it is a hairline. A fainter hairline would not be traced.
const LEVEL_SHARE: f32 = 0.94;
const WIDE_SHARE: [f32; 2] = [0.74, 0.7];
const HAIRLINE_SHARE: f32 = 0.4;

/// The most that it shows, for the ringing of a sharp filter or of compression.
const MOST_SHARE: [f32; 2] = [1.08, 1.25];

/// The fewest pixels that are evidence of a colour: clean, and noisy.
const EVIDENCE: [usize; 2] = [6, 10];

/// A mark this far from its ground is no noise, however small it is.
const BOLD: f32 = 100.0;

/// How far the hue of a noisy mark of one pixel may be off. It falls with the root of the size.
const HUE_NOISE: f32 = 110.0;

struct Mark {
    pixels: Vec<u32>,
    place: Place,
    /// The colour of its crest.
    colour: Colour,
    ground: Colour,
    /// The ink across its strokes, over that of their crest.
    width: f32,
    /// Whether its crest is flat both along and across, and so is surely its colour.
    is_level: bool,
}

/// Labels the pixels of every mark, and adds the colours that they need.
pub(super) fn paint(strays: &Strays, palette: &mut Palette) {
    let scene = strays.scene;
    let mut marks = find(strays, palette);
    // The surest marks choose the colours, and the strongest of those come first.
    marks.sort_by_key(|mark| {
        Reverse((mark.is_level, mark.has_evidence(scene), mark.contrast() as u32))
    });
    let known = palette.paints.len();
    // The colours before this place are sure, and those after it are inferred.
    let mut sure = known;
    for mark in &marks {
        let is_real = mark.has_evidence(scene) || mark.contrast() > BOLD;
        if is_real && mark.best_paint(scene, palette, sure).is_none() {
            palette.flat(mark.colour);
            sure = if mark.is_level { palette.paints.len() } else { sure };
        }
    }
    let mut inks = vec![Mean::default(); palette.paints.len()];
    for mark in &marks {
        let Some(label) = mark.best_paint(scene, palette, sure) else { continue };
        mark.pixels.iter().for_each(|&index| palette.labels[index as usize] = label);
        let weight = mark.pixels.len() as f64 * if mark.width >= WIDE { 1.0 } else { 0.1 };
        inks[usize::from(label)].merge(Mean::weighted(mark.colour, weight));
    }
    // In noise the strongest mark overshoots, and the mean of all is truer.
    for (paint, ink) in palette.paints.iter_mut().zip(inks).skip(known) {
        if scene.is_noisy && ink.count > 0.0 {
            *paint = Paint::Flat(ink.colour());
        }
    }
}

fn find(strays: &Strays, palette: &Palette) -> Vec<Mark> {
    let (scene, strengths) = (strays.scene, &strays.strengths);
    let is_peak = |&index: &usize| {
        let is_lower = |&other: &usize| strengths[other] <= strengths[index];
        strengths[index] > 0 && scene.lattice.ring(index).iter().all(is_lower)
    };
    let mut peaks: Vec<usize> = (0..strengths.len()).filter(is_peak).collect();
    peaks.sort_by_key(|&index| Reverse(strengths[index]));
    let mut open = Vec::from_iter(strengths.iter().map(|&strength| strength > 0));
    let mut marks = Vec::new();
    for peak in peaks {
        let (ink, mut pixels) = (Some(scene.colour(peak)), Vec::new());
        scene.lattice.flood(peak, Lattice::ring, &mut pixels, |index| {
            let belongs =
                open[index] && strays.miss(index, ink, palette) < 1.2 * scene.by_noise(SLACK);
            open[index] &= !belongs;
            belongs
        });
        // A few odd pixels along an edge are flaws of that edge.
        let is_on_edge = strays.nearby.of(peak).len() > 1;
        if pixels.len() >= if is_on_edge { scene.by_noise(EVIDENCE) } else { 1 } {
            marks.push(Mark::measure(pixels, strays, palette));
        }
    }
    marks
}

impl Mark {
    /// The first of the `pixels` is the strongest.
    fn measure(pixels: Vec<u32>, strays: &Strays, palette: &Palette) -> Self {
        let (scene, peak) = (strays.scene, pixels[0] as usize);
        let (crest, ground) = (scene.colour(peak), strays.ground(peak, palette));
        let share = |index: usize| {
            scene.trusted(scene.colour(index) - ground).along(scene.trusted(crest - ground))
        };
        let some = || spaced(&pixels, 256).map(|index| index as usize);
        let width = |index: usize| {
            let [left, right, up, down] =
                scene.lattice.sides(index).map(|at| share(at).clamp(0.0, 1.0));
            1.0 + (left + right).min(up + down)
        };
        let width = quantile(some().filter(|&index| share(index) > 0.85).map(width), 0.5);
        let is_flat = |index: &usize| {
            let is_crest = |at: usize| scene.colour(at).distance(crest) < 2.0;
            let [left, right, up, down] = scene.lattice.sides(*index).map(is_crest);
            is_crest(*index) && (left || right) && (up || down)
        };
        let is_level = !scene.is_noisy && some().filter(is_flat).nth(3).is_some();
        let colour = if scene.is_noisy { unsmeared(&pixels, strays, palette) } else { crest };
        // Against a clear ground, the alpha says just how much of the colour shows.
        let colour = if colour.alpha() + ALIKE < ground.alpha() && colour.alpha() < 128.0 {
            Colour::CLEAR
        } else {
            colour.opaque()
        };
        Self { place: scene.lattice.centre(peak), pixels, colour, ground, width, is_level }
    }

    fn contrast(&self) -> f32 {
        self.colour.distance(self.ground)
    }

    fn has_evidence(&self, scene: &Scene) -> bool {
        self.pixels.len() >= scene.by_noise(EVIDENCE)
            && self.contrast() > scene.by_noise([0.0, 1.5 * SLACK[1]])
    }

    /// The paint that it is most nearly all of, among those that it may be a share of.
    fn best_paint(&self, scene: &Scene, palette: &Palette, sure: usize) -> Option<Label> {
        let own = self.colour - self.ground;
        let size = self.pixels.len() as f32;
        let slack = ALIKE + scene.by_noise([30.0 / size, 6.0 + HUE_NOISE / size.sqrt()]);
        let cost = |(label, paint): (Label, &Paint)| {
            let full = paint.at(self.place) - self.ground;
            let share = scene.trusted(own).along(scene.trusted(full));
            let miss = own.distance(full * share);
            let is_grey = own.distance(own.muted(0.0)) < ALIKE && usize::from(label) < sure;
            let wide = if is_grey { WIDE_FOR_GREY } else { WIDE };
            let least = match self.width >= wide && self.has_evidence(scene) {
                true if self.is_level => LEVEL_SHARE,
                true => scene.by_noise(WIDE_SHARE),
                false => HAIRLINE_SHARE,
            };
            let is_share = (least..scene.by_noise(MOST_SHARE)).contains(&share);
            let suits = (is_share && miss < slack) || own.distance(full) < ALIKE;
            suits.then(|| (miss + 0.25 * own.distance(full), label))
        };
        palette
            .entries()
            .filter_map(cost)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, label)| label)
    }
}

/// The colour of a compressed mark. Its hue is smeared over the pixels around, but their sum keeps
/// it. The brightness of its crest says how far to go that way.
fn unsmeared(pixels: &[u32], strays: &Strays, palette: &Palette) -> Colour {
    let scene = strays.scene;
    let rings = pixels.iter().flat_map(|&index| scene.lattice.ring(index as usize));
    let halo =
        rings.filter(|&index| strays.strengths[index] == 0 && strays.nearby.of(index).len() == 1);
    let mut all: Vec<usize> = pixels.iter().map(|&index| index as usize).chain(halo).collect();
    all.sort_unstable();
    all.dedup();
    let (mut seen, mut ground) = (Mean::default(), Mean::default());
    for index in all {
        seen.add(scene.colour(index));
        ground.add(strays.ground(index, palette));
    }
    let (ground, way) = (ground.colour(), seen.colour() - ground.colour());
    let reach =
        |index: u32| (scene.colour(index as usize) - ground).muted(0.15).along(way.muted(0.15));
    (ground + way * quantile(spaced(pixels, 1024).map(reach), 0.93)).in_gamut()
}
