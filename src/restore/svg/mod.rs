//! A document to an SVG.

mod data;
pub(crate) mod sheet;

use kurbo::BezPath;

pub(crate) use data::{path_data, points_data};

use super::EXPORT_SHARE;
use crate::curve::outline::{Degree, Grid, Outline};
use crate::file::document::{Picture, Slot};
use crate::parallel;

/// The part of the export's error that is spent on rounding to decimals.
const DECIMALS_SHARE: f64 = 0.16;

/// A picture's markup with Béziers for its outlines.
pub(crate) fn restore(picture: &Picture) -> String {
    fill_slots(picture, |outline| (svg_path(outline), decimals(outline)))
}

fn svg_path(outline: &Outline) -> BezPath {
    outline.export(Degree::Cubic, (1.0 - DECIMALS_SHARE) * EXPORT_SHARE / Grid::COARSEST)
}

/// The decimals that an outline's Béziers are written with.
fn decimals(outline: &Outline) -> u8 {
    let finest = outline
        .contours
        .iter()
        .map(|contour| contour.step(outline.grid))
        .fold(outline.grid.step(), f64::min);
    decimals_within(DECIMALS_SHARE * EXPORT_SHARE / Grid::COARSEST * finest)
}

/// The fewest decimals for which rounding moves a point by at most `distance`.
pub(crate) fn decimals_within(distance: f64) -> u8 {
    (-libm::log10(distance * std::f64::consts::SQRT_2)).ceil() as u8
}

/// The markup with each outline put back, as the path and the decimals that `path_of` gives.
pub(crate) fn fill_slots(
    picture: &Picture,
    path_of: impl Fn(&Outline) -> (BezPath, u8) + Sync,
) -> String {
    let slots: Vec<Slot> = picture.markup.chars().filter_map(Slot::from_mark).collect();
    let write = |index: usize| match (slots[index], path_of(&picture.outlines[index])) {
        (Slot::PathData, (path, decimals)) => path_data(&path, decimals),
        (Slot::Points, (path, decimals)) => points_data(&path, decimals),
    };
    let data = parallel::map_range(slots.len().min(picture.outlines.len()), write);
    let fillings = data.iter().map(String::as_str).chain([""]);
    picture.pieces().zip(fillings).flat_map(|(piece, data)| [piece, data]).collect()
}
