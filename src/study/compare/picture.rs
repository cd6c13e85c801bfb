//! A picture as a specimen.

use super::options::CompareOptions;
use super::specimen::{Figure, Medium, PlacedOutline, Specimen};
use crate::convert::options::EncodeOptions;
use crate::convert::svg;
use crate::error::Error;
use crate::file::document::Picture;
use crate::study::render::Sketch;

pub(super) fn of_source(
    text: &str,
    tolerance: f64,
    options: &CompareOptions,
) -> Result<Specimen, Error> {
    let (fit, resources) = (options.encode.fit, options.resources.as_deref());
    specimen(Sketch::of_source(text, tolerance, fit, resources)?, tolerance)
}

pub(super) fn of_stored(
    picture: &Picture,
    made_with: &EncodeOptions,
    options: &CompareOptions,
) -> Result<Specimen, Error> {
    let size = svg::displayed_size(&svg::fill_slots(picture, |outline| (outline.to_path(), 6)))?;
    let tolerance = made_with.svg_tolerance(size.max_side());
    let (fit, resources) = (options.encode.fit, options.resources.as_deref());
    specimen(Sketch::of_stored(picture, tolerance, fit, resources)?, tolerance)
}

fn specimen(mut sketch: Sketch, tolerance: f64) -> Result<Specimen, Error> {
    let shapes = sketch.paths.iter().map(|path| {
        let svg::Placement { to_display, scale, .. } = path.placement;
        PlacedOutline::new(&path.outline, path.source.as_ref(), to_display, tolerance / scale)
    });
    let frame = svg::displayed_size(&sketch.text)?.to_rect();
    let figure = Figure { label: "The picture".to_owned(), frame, shapes: shapes.collect() };
    let warnings = std::mem::take(&mut sketch.warnings);
    let medium = Medium::Picture(sketch);
    Ok(Specimen {
        medium,
        figures: vec![figure],
        tolerance,
        fit: None,
        sampled_from: None,
        warnings,
    })
}
