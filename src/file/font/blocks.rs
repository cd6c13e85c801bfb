//! How a font's glyphs are divided into blocks.
//!
//! A shared block is coded first, and every other block starts from what the model has learnt
//! there. So those can be decoded side by side, or alone.

use std::collections::HashSet;
use std::ops::Range;

use crate::curve::outline::{Contour, Outline};
use crate::file::coding::BlockSizes;
use crate::file::document::{Body, Glyph, Typeface};

/// The work of a component or a repeated contour, in new points.
const REFERENCE: usize = 3;

/// Glyphs that are less work than this are one block: they decode quickly, and blocks cost bytes.
const MEDIUM_FONT: usize = 8_000;

/// From this much work on, one glyph should cost a small part of the whole.
const LARGE_FONT: usize = 120_000;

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

/// What to share, and ranges of glyphs that are about equal work besides.
pub(super) fn plan(
    font: &Typeface<Outline>,
    is_subset: bool,
    sizes: BlockSizes,
) -> (Sharing, Vec<Range<usize>>) {
    let running = running_work(&font.glyphs);
    let total = running.last().copied().unwrap_or(0);
    // The character map and the names are about a point's work for each glyph.
    let others = font.tables.iter().filter(|(tag, _)| *tag != b"cmap");
    let tables =
        others.map(|(_, table)| table.len()).sum::<usize>() / sizes.table_bytes + running.len();
    let (shared, stride, count) = match total {
        LARGE_FONT.. => {
            (0, sizes.sample_interval, (total / sizes.smallest_block).min(sizes.most_blocks))
        }
        // A subset is made to be small, and is read whole.
        _ if is_subset => (0, 0, 1),
        // A second thread has the tables to decode first, so sharing that much costs no time.
        MEDIUM_FONT.. if tables < total * 3 / 4 => {
            (tables.max(total * sizes.shared_percent / 100), 0, 2)
        }
        _ => (0, 0, 1),
    };
    let glyphs_within = |work: usize| running.partition_point(|&sum| sum <= work);
    let ends = (1..=count).map(|block| glyphs_within(shared + (total - shared) * block / count));
    let ranges = ends.scan(0, |first, end| Some(std::mem::replace(first, end)..end));
    let sharing = Sharing { prefix: glyphs_within(shared), stride };
    (sharing, ranges.filter(|range| !range.is_empty()).collect())
}

/// For each glyph, the work of decoding it and all before it. A glyph is at least 1.
fn running_work(glyphs: &[Glyph<Outline>]) -> Vec<usize> {
    let mut seen = HashSet::new();
    let shape = |contour: &Contour| {
        Vec::from_iter(contour.edges.iter().map(|edge| edge.to - contour.start))
    };
    let mut of_contour = |contour: &Contour| match seen.insert(shape(contour)) {
        true => contour.edges.len() + 1,
        false => REFERENCE,
    };
    let add = |sum: &mut usize, glyph: &Glyph<Outline>| {
        *sum += 1 + match &glyph.body {
            Body::Outline(outline) => outline.contours.iter().map(&mut of_contour).sum(),
            Body::Composite(components) => REFERENCE * components.len(),
            Body::Points(_) => 0,
        };
        // Their model starts untrained, so that more blocks cost more bytes.
        if glyph.contours().is_some() {
            *sum += glyph.weight() / 2;
        }
        Some(*sum)
    };
    glyphs.iter().scan(0, add).collect()
}
