//! Fits the glyphs of a font.

use kurbo::{Affine, BezPath, PathEl};
use rayon::prelude::*;

use super::{Fitting, Progress, fit_all};
use crate::convert::fit::{self, Job, Method, Settings, Shape};
use crate::error::Error;
use crate::file::document::{Body, Content, Glyph, Typeface};
use crate::restore::font::composite::leaves;

/// A component that is enlarged by less than this counts as not enlarged: 2.14 numbers cannot
/// hold a rotation exactly. The fitter's own margin is far wider.
const ROUNDING_OF_ROTATIONS: f64 = 1.0002;

pub(super) fn fit(
    font: &Typeface<BezPath>,
    tolerance: f64,
    method: Method,
    progress: Progress,
) -> Result<Fitting, Error> {
    let corners = || {
        font.glyphs
            .iter()
            .filter_map(Glyph::outline)
            .flat_map(BezPath::elements)
            .filter_map(line_end)
    };
    let grid = fit::choose_grid(tolerance, true, corners).ok_or(Error::NoGrid)?;
    let scales = largest_scales(font)?;
    let job = |(glyph, &scale): (&Glyph<BezPath>, &f64)| {
        // The bound must hold where the glyph is an enlarged component too.
        let halvings = libm::log2(scale).ceil() as u8;
        let settings = Settings { method, grid, tolerance, halvings, stroke: None, is_glyph: true };
        Job::new(glyph.outline().map(Shape::new).unwrap_or_default(), settings)
    };
    let fitted =
        fit_all(&font.glyphs.par_iter().zip(&scales).map(job).collect::<Vec<_>>(), progress);
    let (mut glyphs, mut worst_error, mut skews) =
        (Vec::with_capacity(fitted.len()), 0.0, Vec::new());
    for (id, (glyph, fitted)) in font.glyphs.iter().zip(fitted).enumerate() {
        let fitted = fitted.ok_or(Error::Unfittable(id as u16))?;
        let body = match &glyph.body {
            Body::Composite(components) => Body::Composite(components.clone()),
            Body::Points(contours) => Body::Points(contours.clone()),
            Body::Outline(_) => {
                skews.push(fitted.skews);
                Body::Outline(fitted.outline)
            }
        };
        let variations = glyph.variations.clone();
        glyphs.push(Glyph { advance: glyph.advance, overlaps: glyph.overlaps, body, variations });
        worst_error = (fitted.error * scales[id] / tolerance).max(worst_error);
    }
    let (glyph_names, tables) = (font.glyph_names.clone(), font.tables.clone());
    let content =
        Content::Font(Typeface { units_per_em: font.units_per_em, glyphs, glyph_names, tables });
    Ok(Fitting { content, worst_error, verbatim: Default::default(), skews })
}

fn line_end(element: &PathEl) -> Option<kurbo::Point> {
    element.end_point().filter(|_| !matches!(element, PathEl::QuadTo(..)))
}

/// For each glyph, the most that it is enlarged anywhere; at least 1.
pub(crate) fn largest_scales<O>(font: &Typeface<O>) -> Result<Vec<f64>, Error> {
    let mut scales = vec![1.0; font.glyphs.len()];
    for id in (0..font.glyphs.len()).filter(|&id| font.glyphs[id].outline().is_none()) {
        for (transform, leaf) in leaves(font, id)? {
            let scale = stretch(transform);
            if scale > ROUNDING_OF_ROTATIONS {
                scales[leaf] = scale.max(scales[leaf]);
            }
        }
    }
    Ok(scales)
}

/// The larger singular value.
fn stretch(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let length = |x: f64, y: f64| (x * x + y * y).sqrt();
    (length(a + d, b - c) + length(a - d, b + c)) / 2.0
}
