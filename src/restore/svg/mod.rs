//! A document to an SVG.

pub(crate) mod data;
pub(crate) mod outline;
pub(crate) mod sheet;

use kurbo::BezPath;

pub(crate) use data::path_data;
pub(crate) use outline::outline_data;

use crate::curve::outline::{Contour, Outline, Segment};
use crate::file::document::{Picture, Slot};
use crate::parallel;

/// A picture's markup with lines, arcs and cubics for its outlines.
pub(crate) fn restore(picture: &Picture) -> String {
    fill(picture, outline_data)
}

/// An outline as cubics, for a caller that transforms it before it is written.
fn svg_path(outline: &Outline) -> BezPath {
    outline.to_cubics(Segment::ACCURACY)
}

/// The decimals that the finest contour of an outline needs.
fn decimals(outline: &Outline) -> u8 {
    let needed = |contour: &Contour| data::Precision::of_step(contour.step(outline.grid)).decimals;
    outline.contours.iter().map(needed).max().unwrap_or(0)
}

/// The markup with the text that `data_of` gives for each outline, its slot and its plan.
pub(crate) fn fill(
    picture: &Picture,
    data_of: impl Fn(&Outline, Slot, &str) -> String + Sync,
) -> String {
    let slots: Vec<_> = picture.outlines.iter().zip(picture.slots()).collect();
    let data = parallel::map_range(slots.len(), |index| {
        let (outline, (slot, plan)) = slots[index];
        data_of(outline, slot, plan)
    });
    let fillings = data.iter().map(String::as_str).chain([""]);
    picture.pieces().zip(fillings).flat_map(|(piece, data)| [piece, data]).collect()
}
