//! Looks for another ink, or a gradient, in a picture that passes for two-tone pixel by pixel.
//!
//! No single pixel of small grey lettering is far from a blend of green and white. A tile of it
//! is, in its sum; and beside black its strokes are wide, yet never as strong as the ink.

use super::bitmap::Bitmap;
use super::colour::Colour;
use super::lattice::Lattice;
use super::light::is_like_paper;

/// The side of a tile, and how far beyond it the crest of a stroke is looked for.
const TILE: usize = 16;
const BEYOND: usize = 3;

/// About the most tiles that are looked at.
const MOST_TILES: usize = 1024;

/// A tile with less ink than this many pixels' worth says nothing.
const LEAST_INK: f32 = 6.0;

/// How far a tile's ink may be off in hue, and how far its sum may be off beyond that.
const OTHER_HUE: f32 = 16.0;
const SMEAR: f32 = 250.0;

/// A crest below this share of the ink is shade on the ground.
const FAINTEST: f32 = 0.36;

/// The shares of the ink that the crest of a wide stroke of it has: clean, and noisy.
const OWN_CREST: [[f32; 2]; 2] = [[0.85, 1.08], [0.7, 1.3]];

/// Whether a hundredth of the tiles with edges have another hue or, if `tints` count, a twentieth
/// have another strength of the ink or of a ground that is not paper.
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
    let [weakest, strongest] = OWN_CREST[usize::from(is_noisy)];
    let (mut edged, mut hued, mut tinted) = (0, 0, 0);
    for tile in (0..tiles.count()).step_by((tiles.count() / MOST_TILES) | 1) {
        let [column, row] = tiles.cell(tile);
        let window = |beyond: usize| {
            let span = move |at: usize, size: usize| {
                (at * TILE).saturating_sub(beyond)..size.min((at + 1) * TILE + beyond)
            };
            span(row, height).flat_map(move |y| span(column, width).map(move |x| y * width + x))
        };
        let sum = window(0).fold(Colour::CLEAR, |sum, index| sum + offset(index));
        if sum.length() < LEAST_INK * span.length() {
            continue;
        }
        let (amount, crest) = (sum.dot(axis), window(BEYOND).map(share).fold(0.0, f32::max));
        // Whether several pixels on the crest have neighbours, each way, that hold this much of it.
        let is_flanked = |flanks: f32| {
            let is_wide = |index: &usize| {
                let [left, right, up, down] = bitmap.lattice.sides(*index).map(share);
                (left + right).min(up + down) > flanks * crest
            };
            window(0).filter(|&index| share(index) > 0.9 * crest).filter(is_wide).nth(5).is_some()
        };
        edged += usize::from(crest > FAINTEST && amount < 0.9 * (TILE * TILE) as f32);
        hued +=
            usize::from(crest > 0.2 && sum.distance(span * amount) > OTHER_HUE * amount + SMEAR);
        tinted += usize::from(match crest {
            ..FAINTEST => {
                !is_like_paper(ground) && window(0).all(|index| offset(index).length() > 6.0)
            }
            _ if crest < weakest => is_flanked(0.25),
            _ => crest > strongest && is_flanked(1.9),
        });
    }
    (hued >= 2 && 100 * hued > edged) || (tints && tinted >= 2 && 20 * tinted > edged)
}
