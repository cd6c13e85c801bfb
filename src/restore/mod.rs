//! A document to a font file or an SVG.

mod layout;
mod sheet;

use kurbo::BezPath;
use rayon::prelude::*;

pub(crate) use layout::Layout;

use crate::codec::DecodeError;
use crate::document::{Content, Document, Picture, Slot};
use crate::error::Error;
use crate::font::{self, Curves, FontFormat};
use crate::options::EncodeOptions;
use crate::outline::{Degree, Grid, Outline};
use crate::svg;

/// Exported Béziers lie within this many tolerances of the stored curve.
const EXPORT_SHARE: f64 = 0.25;

/// The part of that which an SVG spends on rounding to decimals.
const DECIMALS_SHARE: f64 = 0.16;

impl Document {
    /// Builds a font file. Fails if the document is a picture.
    ///
    /// Its curves lie within 1.25 tolerances of the source, before they are rounded to font units.
    pub fn to_font(&self, format: FontFormat) -> Result<Vec<u8>, Error> {
        let Content::Font(font) = &self.content else {
            return Err(DecodeError::NotAFont.into());
        };
        let tolerance = EncodeOptions::from_recipe(&self.recipe).font_tolerance(font.units_per_em);
        let path_of = |outline: &Outline, curves: Curves| {
            let degree = if curves == Curves::Cubic { Degree::Cubic } else { Degree::Quadratic };
            outline.export(
                degree,
                EXPORT_SHARE * (tolerance / outline.grid.step()).clamp(1.0 / Grid::COARSEST, 2.0),
            )
        };
        Ok(font::write(font, format, path_of)?)
    }

    /// A picture with its markup as it was, or a sheet of a font's glyphs.
    ///
    /// Its curves lie within 1.25 tolerances of the source.
    pub fn to_svg(&self) -> Result<String, Error> {
        match &self.content {
            Content::Picture(picture) => {
                Ok(fill_slots(picture, |outline| (svg_path(outline), decimals(outline))))
            }
            Content::Font(font) => sheet::to_svg(font),
        }
    }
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
    let write = |(outline, slot): (&Outline, Slot)| match (slot, path_of(outline)) {
        (Slot::PathData, (path, decimals)) => svg::path_data(&path, decimals),
        (Slot::Points, (path, decimals)) => svg::points_data(&path, decimals),
    };
    let data: Vec<String> = picture.outlines.par_iter().zip(slots).map(write).collect();
    let fillings = data.iter().map(String::as_str).chain([""]);
    picture.pieces().zip(fillings).flat_map(|(piece, data)| [piece, data]).collect()
}
