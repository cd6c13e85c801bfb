//! The points that glyphs keep, and their deltas. Both models share all of the prediction, and
//! differ only in how they code a symbol. `docs/format/points.md` specifies it.

mod contours;
mod deltas;
pub(crate) mod order;
mod references;
mod regions;
mod rivals;
mod symbols;
mod templates;
mod tracks;

use std::ops::RangeInclusive;

pub(super) use rivals::RIVALS;
pub(super) use symbols::{Field, LARGE, Symbols};

use super::document::{Body, Contours, Glyph, Typeface};
use super::error::{Damage, Result};
use crate::curve::outline::Outline;
use contours::ContourModel;
use deltas::DeltaModel;
use order::visits;

/// The broad contexts of [`Field::Flag`].
mod flags {
    pub const SAME_REGION: u32 = 0;
    pub const SPARSE: u32 = 1;
    pub const HAS_REFERENCE: u32 = 2;
    pub const STILL: u32 = 4;
    pub const COARSE: u32 = 6;
    pub const INFERRED: u32 = 8;
}

/// The broad contexts of [`Field::Count`].
mod counts {
    pub const REGION: u32 = 0;
    pub const AXES: u32 = 1;
    pub const PEAK: u32 = 2;
    pub const EDGE: u32 = 3;
    pub const DISTANCE: u32 = 4;
    pub const GAIN: u32 = 5;
}

/// What a font's directory says about its kept points.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    /// Controls are cheaper to code if they lie a multiple of this from where they are expected.
    pub step: u8,
    /// Each memory has two to this power of entries.
    pub memory_bits: u8,
}

impl Settings {
    /// The largest step.
    pub const COARSEST: u8 = 63;
    const MEMORY_BITS: RangeInclusive<u8> = 12..=18;

    pub(super) fn new(step: u8, memory_bits: u8) -> Result<Self> {
        let is_valid =
            (1..=Self::COARSEST).contains(&step) && Self::MEMORY_BITS.contains(&memory_bits);
        is_valid.then_some(Self { step, memory_bits }).ok_or(Damage::OutOfRange)
    }

    /// What suits a font. `None` if no glyph keeps its points or varies.
    pub(super) fn of(font: &Typeface<Outline>) -> Option<Self> {
        /// So many glyphs tell which step the encoder has put controls on.
        const SAMPLE: usize = 200;
        let kept = || font.glyphs.iter().filter_map(Glyph::contours);
        let sets = font.glyphs.iter().flat_map(|glyph| &glyph.variations);
        let points = kept().map(|contours| contours.points.len());
        let count: usize = points.chain(sets.map(|set| set.deltas.len() + 2)).sum();
        let bits = count.checked_ilog2()? as u8 + 3;
        let sample = kept().step_by(kept().count() / SAMPLE + 1);
        let sizes: Vec<u16> = sample.flat_map(control_sizes).collect();
        // A step saves digits where it divides a size, beyond the sizes that it divides by chance.
        let saving = |step: u8| {
            let divided = sizes.iter().filter(|&size| size % u16::from(step) == 0).count();
            let excess = divided.saturating_sub(sizes.len() / usize::from(step) + sizes.len() / 8);
            (excess * step.ilog2() as usize, std::cmp::Reverse(step))
        };
        Some(Self {
            step: (1..=Self::COARSEST).max_by_key(|&step| saving(step))?,
            memory_bits: bits.clamp(*Self::MEMORY_BITS.start(), *Self::MEMORY_BITS.end()),
        })
    }
}

fn control_sizes(contours: &Contours) -> impl Iterator<Item = u16> {
    (0..2).zip(visits(contours)).flat_map(move |(axis, visits)| {
        let at = move |point: usize| contours.points[point].at[axis];
        let controls = visits.into_iter().filter(|visit| visit.is_control());
        controls.map(move |visit| at(visit.point).abs_diff(at(visit.near)))
    })
}

/// Completes glyphs one after another. A clone goes on from the same knowledge.
#[derive(Clone, Debug)]
pub(super) struct PointModel {
    contours: ContourModel,
    deltas: DeltaModel,
    budget: Budget,
}

impl PointModel {
    /// `mixes` is the [`Symbols::MIXES`] of its coders.
    pub fn new(settings: Settings, mixes: bool) -> Self {
        let (contours, deltas) = (ContourModel::new(settings), DeltaModel::new(settings, mixes));
        Self { contours, deltas, budget: Budget(0) }
    }

    /// Sets the total [`Glyph::weight`] that the following glyphs may have.
    pub fn allow(&mut self, points: usize) {
        self.budget = Budget(points);
    }

    /// Adds its points and deltas to a `glyph` that has just been coded without them.
    pub fn code(
        &mut self,
        coder: &mut impl Symbols,
        glyph: &mut Glyph<Outline>,
        known: Option<&Glyph<Outline>>,
    ) -> Result<()> {
        self.budget.spend(coder, glyph.weight())?;
        match &glyph.body {
            Body::Outline(outline) if !outline.contours.is_empty() => return Ok(()),
            Body::Outline(_) => {
                let blank = Contours::default();
                let known = known.and_then(Glyph::contours).unwrap_or(&blank);
                let contours = self.contours.code(coder, known, &mut self.budget)?;
                if !contours.points.is_empty() {
                    glyph.body = Body::Points(contours);
                }
            }
            Body::Composite(_) | Body::Points(_) => {}
        }
        let known = known.map_or(&[][..], |glyph| &glyph.variations);
        glyph.variations = self.deltas.code(coder, glyph, known, &mut self.budget)?;
        self.budget.spend(coder, 0)
    }
}

/// The weight that a block's glyphs may still have.
#[derive(Clone, Copy, Debug)]
struct Budget(usize);

impl Budget {
    /// Fails too if the stream has run out, so that every loop ends soon on a damaged file.
    fn spend(&mut self, coder: &impl Symbols, weight: usize) -> Result<()> {
        self.0 = self.0.checked_sub(weight).ok_or(Damage::TooManyPoints)?;
        if coder.is_overrun() { Err(Damage::EndsEarly) } else { Ok(()) }
    }
}
