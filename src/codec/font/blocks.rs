//! How a font's glyphs are divided into blocks.
//!
//! A shared block is coded first, and every other block starts from what the model has learnt
//! there. So those can be decoded side by side, or alone.

use std::ops::Range;

use crate::document::Glyph;
use crate::outline::Outline;

/// A font with fewer points is one block: it decodes quickly, and blocks cost bytes.
const MEDIUM_FONT: usize = 16_000;

/// A medium font shares this percentage from its start, where the letters are that later glyphs
/// repeat, and has two more blocks.
const SHARED_PERCENT: usize = 30;

/// From this many points on, one glyph should cost a small part of the whole.
const LARGE_FONT: usize = 120_000;

/// A large font's blocks have at least this many points, and it has at most this many.
const SMALLEST_BLOCK: usize = 24_000;
const MOST_BLOCKS: usize = 40;

/// A large font shares one glyph in this many.
const SAMPLE_STRIDE: usize = 37;

/// Which glyphs are in the shared block.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sharing {
    /// Those with an id below this.
    pub prefix: usize,
    /// Those whose id is a multiple of this, unless it is 0.
    pub stride: usize,
}

impl Sharing {
    pub fn includes(self, id: usize) -> bool {
        id < self.prefix || (self.stride > 0 && id.is_multiple_of(self.stride))
    }

    /// The glyphs of a range that are in the shared block, or those that are not.
    pub fn members(self, range: Range<usize>, shared: bool) -> impl Iterator<Item = usize> + Clone {
        range.filter(move |&id| self.includes(id) == shared)
    }
}

/// What to share, and ranges of glyphs that have about equally many points besides.
pub(super) fn plan(glyphs: &[Glyph<Outline>]) -> (Sharing, Vec<Range<usize>>) {
    let running = glyphs.iter().scan(0, |sum, glyph| {
        *sum += glyph.weight();
        Some(*sum)
    });
    let running: Vec<usize> = running.collect();
    let total = running.last().copied().unwrap_or(0);
    let glyphs_within = |points: usize| running.partition_point(|&sum| sum <= points);
    let (shared, stride, count) = match total {
        0..MEDIUM_FONT => (0, 0, 1),
        MEDIUM_FONT..LARGE_FONT => (total * SHARED_PERCENT / 100, 0, 2),
        _ => (0, SAMPLE_STRIDE, (total / SMALLEST_BLOCK).min(MOST_BLOCKS)),
    };
    let prefix = if shared > 0 { glyphs_within(shared) } else { 0 };
    let ends = (1..=count).map(|block| glyphs_within(shared + (total - shared) * block / count));
    let ranges = ends.scan(0, |first, end| Some(std::mem::replace(first, end)..end));
    (Sharing { prefix, stride }, ranges.filter(|range| !range.is_empty()).collect())
}
