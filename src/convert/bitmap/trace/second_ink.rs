//! Looks for thin marks of another ink in a picture that passes for two-tone pixel by pixel.
//!
//! No single pixel of small grey lettering is far from a blend of green and white. A tile of it
//! is, in its sum; and its strokes are wide, yet never as strong as the ink.

use super::bitmap::Bitmap;
use super::colour::Colour;
use super::lattice::Lattice;

/// The side of a tile, and how far beyond it the crest of a stroke is looked for.
const TILE: usize = 16;
const BEYOND: usize = 3;

/// The most tiles that are looked at.
const MOST_TILES: usize = 1024;

/// A tile with less ink than this many pixels' worth says nothing.
const LEAST_INK: f32 = 6.0;

/// How far a tile's ink may be off in hue, and how far its sum may be off beyond that.
const OTHER_HUE: f32 = 16.0;
const SMEAR: f32 = 250.0;

/// The shares of the ink that the crest of a wide stroke of it has: clean, and noisy.
const OWN_CREST: [[f32; 2]; 2] = [[0.85, 1.1], [0.7, 1.4]];

/// Whether more than one tile in a hundred has another hue or, if they count, another `tint`.
pub(super) fn is_likely(
    bitmap: &Bitmap,
    [ground, ink]: [Colour; 2],
    tints: bool,
    is_noisy: bool,
) -> bool {
    let Lattice { width, height } = bitmap.lattice;
    let tiles = Lattice { width: width.div_ceil(TILE), height: height.div_ceil(TILE) };
    let span = ink - ground;
    let axis = span * (1.0 / span.dot(span).max(1.0));
    let offset = |index: usize| Colour::from(bitmap.pixels()[index]) - ground;
    let share = |index: usize| offset(index).dot(axis);
    let (mut inked, mut other) = (0, 0);
    for tile in (0..tiles.count()).step_by((tiles.count() / MOST_TILES) | 1) {
        let [column, row] = tiles.cell(tile);
        let window = |beyond: usize| {
            let span = move |at: usize, size: usize| {
                (at * TILE).saturating_sub(beyond)..size.min((at + 1) * TILE + beyond)
            };
            span(row, height).flat_map(move |y| span(column, width).map(move |x| y * width + x))
        };
        let sum = window(0).fold(Colour::CLEAR, |sum, index| sum + offset(index));
        let amount = sum.dot(axis);
        if sum.length() < LEAST_INK * span.length() {
            continue;
        }
        let crest = window(BEYOND).map(share).fold(0.0, f32::max);
        let is_wide = |index: &usize| {
            let [left, right, up, down] = bitmap.lattice.sides(*index).map(share);
            share(*index) > 0.9 * crest && (left + right).min(up + down) > 0.6 * crest
        };
        let [weakest, strongest] = OWN_CREST[usize::from(is_noisy)];
        let is_tint = tints
            && crest > 0.36
            && !(weakest..strongest).contains(&crest)
            && window(0).filter(is_wide).nth(5).is_some();
        inked += 1;
        other += usize::from(
            crest > 0.2 && (is_tint || sum.distance(span * amount) > OTHER_HUE * amount + SMEAR),
        );
    }
    other >= 2 && 100 * other > inked
}
