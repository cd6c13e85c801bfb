//! Fits a path whose scale or length is in doubt: finely, and only where that beats its text.

use kurbo::{ParamCurve, PathSeg, Shape};

use crate::convert::fit::Stroke;
use crate::convert::svg::{Reason, Slot, Usage};
use crate::curve::outline::{Grid, Outline};
use crate::file::document;
use crate::restore::svg::outline_data;

/// In the path's own units: about the three decimals that minifiers keep, whatever the scale.
const THREE_DECIMALS: f64 = 1.0 / 1024.0;

/// A fine tolerance is at most this share of the usual one. A gap of that size does not show.
const FINER: f64 = 1.0 / 16.0;

/// It is at most this share of the path's size, since three decimals are little for a tiny path.
const SHARE_OF_SIZE: f64 = 1.0 / 4096.0;

/// About the bits that a digit of path data costs in the markup, with its share of the separators.
const DIGIT_BITS: f64 = 3.3;

/// About the bits of an edge beyond those of its length, and what a curve adds to that.
const EDGE_BITS: f64 = 2.0;
const CURVE_BITS: f64 = 20.0;

/// The text stays if the fit would restore to more than so many times its length.
const GROWTH: usize = 2;

/// The grid, the tolerance and the stroke to fit a doubtful path with, unless its text is sure to
/// be cheaper. `pixels` is the usual tolerance, in displayed pixels.
pub(super) fn fine_fit(
    slot: &Slot,
    text: &str,
    pixels: f64,
) -> Option<(Grid, f64, Option<Stroke>)> {
    let Usage::Doubtful(reason, placement) = slot.usage else { return None };
    let usual = pixels / placement.scale;
    let mut finest = FINER * usual;
    if reason != Reason::Flush {
        let size = slot.path.bounding_box().size().max_side();
        finest = finest.min(THREE_DECIMALS).min(SHARE_OF_SIZE * size);
    }
    // Powers of two hold whole and half units, and let most paths share a grid.
    let grid = Grid::at_most(finest).find(|grid| grid.index() % 8 == 0)?;
    let tolerance = grid.step();
    let bits = slot.path.segments().map(|segment| {
        let length = (segment.end() - segment.start()).hypot2().sqrt() / tolerance;
        edge_bits(length, !matches!(segment, PathSeg::Line(_)))
    });
    // Any stroke keeps the start of a contour, where dashes and text begin. A narrower one asks
    // for no finer directions than the usual fit would.
    let hairline =
        Stroke { half_width: usual, miter_limit: None, round_joins: true, round_caps: true };
    let pen = placement.stroke.unwrap_or(hairline);
    let pen = Stroke { half_width: pen.half_width * tolerance / usual, ..pen };
    (bits.sum::<f64>() < text_bits(text)).then_some((grid, tolerance, Some(pen)))
}

/// Whether the fine fit of a path is likely to be smaller than its text.
pub(super) fn pays(text: &str, outline: &Outline, plan: &str) -> bool {
    let bits = outline.contours.iter().flat_map(|contour| {
        contour.edges.iter().enumerate().map(|(index, edge)| {
            edge_bits((edge.to - contour.from(index)).length().into(), edge.curve.is_some())
        })
    });
    bits.sum::<f64>() < text_bits(text)
        && outline_data(outline, document::Slot::PathData, plan).len() <= GROWTH * text.len()
}

fn text_bits(text: &str) -> f64 {
    DIGIT_BITS * text.bytes().filter(u8::is_ascii_digit).count() as f64
}

/// `length` is in grid steps.
fn edge_bits(length: f64, is_curved: bool) -> f64 {
    2.0 * libm::log2(1.0 + length) + EDGE_BITS + if is_curved { CURVE_BITS } else { 0.0 }
}
