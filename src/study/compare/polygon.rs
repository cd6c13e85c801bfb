//! A polygon file as a specimen. It has no curve to follow, so distances are from the polygon.

use kurbo::{Affine, Rect};

use super::options::CompareOptions;
use super::specimen::{Figure, Medium, PlacedOutline, Specimen, Subject, placed};
use crate::convert::text;
use crate::error::Error;
use crate::study::polygon::{Polygon, PolygonError};
use crate::study::render::Skeleton;

/// The default tolerance, as a share of the longer side. It is only the unit of the distances.
const TOLERANCE: f64 = 0.001;

/// Room for curves that overshoot, as a share of the longer side.
const MARGIN: f64 = 0.05;

/// Whether the bytes are meant as a polygon file, even if they are not a valid one.
pub(super) fn is_polygon(input: &[u8]) -> bool {
    text::decode(input).is_ok_and(|text| {
        let is_json = text.trim_start().starts_with(['{', '[', '/', '#']);
        is_json && !text.contains(r#""tautline""#)
    })
}

pub(super) fn specimen(polygon: &Polygon, options: &CompareOptions) -> Result<Specimen, Error> {
    let (points, closed, to_page) = (&polygon.points, polygon.closed, Affine::FLIP_Y);
    let mut reference = placed(to_page, points);
    reference.extend(reference.first().copied().filter(|_| closed));
    let boxes = reference.iter().map(|&point| Rect::from_points(point, point));
    let bounds = boxes.reduce(|a, b| a.union(b)).unwrap_or_default();
    let size = bounds.size().max_side();
    // Beyond these, the squares of lengths leave the range of a float.
    if !(1e-100..1e100).contains(&size) {
        return Err(PolygonError::NoExtent.into());
    }
    let contours = vec![Subject { skeleton: Skeleton::of_polygon(points, closed), reference }];
    let figure = Figure {
        label: "The polygon".to_owned(),
        frame: bounds.inflate(MARGIN * size, MARGIN * size),
        shapes: vec![PlacedOutline { to_page, contours }],
    };
    Ok(Specimen {
        medium: Medium::Polygon,
        figures: vec![figure],
        tolerance: options.encode.tolerance.map_or(TOLERANCE * size, |own| own.resolve(size)),
        fit: None,
        sampled_from: None,
        warnings: Vec::new(),
    })
}
