//! Puts paths other than the restored ones into a picture's markup, to draw or measure them.

use kurbo::BezPath;

use crate::curve::outline::Outline;
use crate::file::document::{Picture, Slot};
use crate::restore::svg::data::{Precision, path_data, point_list};
use crate::restore::svg::fill;

/// The markup with each outline put back, as the path and the decimals that `path_of` gives.
pub(crate) fn fill_slots(
    picture: &Picture,
    path_of: impl Fn(&Outline) -> (BezPath, u8) + Sync,
) -> String {
    fill(picture, |outline, slot, _| {
        let (path, decimals) = path_of(outline);
        if slot == Slot::Points { points_data(&path, decimals) } else { path_data(&path, decimals) }
    })
}

/// The fewest decimals for which rounding moves a point by at most `distance`.
pub(crate) fn decimals_within(distance: f64) -> u8 {
    (-libm::log10(distance * std::f64::consts::SQRT_2)).ceil() as u8
}

/// The `points` of a `polygon` or `polyline` through the end points of the elements of `path`.
pub(super) fn points_data(path: &BezPath, decimals: u8) -> String {
    let points = path.iter().filter_map(|element| element.end_point());
    point_list(points, Precision::of_decimals(decimals))
}
