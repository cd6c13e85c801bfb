//! Draws a picture: its own markup and paints, with polylines for its outlines.

use kurbo::{BezPath, Size};
use rayon::prelude::*;
use resvg::tiny_skia::Pixmap;

use super::sketch::{Sketch, SketchPath};
use super::{ACCURACY, RenderOptions, redraw};
use crate::convert::options::{EncodeOptions, Fit};
use crate::convert::svg;
use crate::convert::warning::Warning;
use crate::curve::outline::{Grid, Outline, Polyline};
use crate::error::Error;
use crate::file::document::Picture;

pub(super) fn draw(
    picture: &Picture,
    made_with: &EncodeOptions,
    options: &RenderOptions,
) -> Result<(Pixmap, Vec<Warning>), Error> {
    let size = displayed_size(picture)?;
    let zoom = options.width.map_or(1.0, |width| f64::from(width.get()) / size.width);
    let tolerance = made_with.svg_tolerance(size.max_side());
    // A grid step was chosen to be about one tolerance on the screen, whatever the path's scale.
    // A file does not say whether it was traced, so the coarser default is assumed.
    let pixels_per_step = Grid::COARSEST * made_with.bitmap_tolerance(size.max_side()) * zoom;
    // Joins and caps take their directions from the polyline, so it is never coarse.
    let accuracy = (ACCURACY / pixels_per_step).min(0.05);
    let (text, mut warnings) = if redraw::is_stored(&options.scheme) {
        (
            svg::fill_slots(picture, |outline| {
                stored_path(outline, accuracy * outline.grid.step())
            }),
            vec![],
        )
    } else {
        redrawn(picture, tolerance, accuracy, options)?
    };
    let (pixmap, of_drawing) =
        svg::draw(&text, options.width.map(u32::from), options.resources.as_deref())?;
    warnings.extend(of_drawing.into_iter().map(Warning::Svg));
    warnings.extend(redraw::sparseness(picture.outlines.iter(), &options.scheme));
    warnings.extend(options.text.as_ref().map(|_| Warning::UnusedOption("text to draw")));
    Ok((pixmap, warnings))
}

/// In pixels.
pub(super) fn displayed_size(picture: &Picture) -> Result<Size, Error> {
    let text = svg::fill_slots(picture, |outline| stored_path(outline, outline.grid.step()));
    Ok(svg::displayed_size(&text)?)
}

/// The picture with all its curves through the scheme, to about `accuracy` grid steps.
fn redrawn(
    picture: &Picture,
    tolerance: f64,
    accuracy: f64,
    options: &RenderOptions,
) -> Result<(String, Vec<Warning>), Error> {
    let sketch =
        Sketch::of_stored(picture, tolerance, Fit::Junctions, options.resources.as_deref())?;
    let redraw = |SketchPath { outline, .. }: &SketchPath| {
        redraw::polylines(outline, &options.scheme, accuracy * outline.grid.step())
            .map(polyline_path)
    };
    let drawings: Vec<BezPath> = sketch.paths.par_iter().map(redraw).collect::<Result<_, _>>()?;
    Ok((sketch.with_paths(&drawings), sketch.warnings))
}

fn stored_path(outline: &Outline, accuracy: f64) -> (BezPath, u8) {
    let halvings = outline.contours.iter().map(|contour| contour.halvings).max().unwrap_or(0);
    let decimals = svg::decimals_within(accuracy / f64::from(8u32 << halvings));
    (polyline_path(outline.to_polylines(accuracy)), decimals)
}

pub(crate) fn polyline_path(polylines: impl IntoIterator<Item = Polyline>) -> BezPath {
    let mut path = BezPath::new();
    for Polyline { points, closed } in polylines {
        path.move_to(points[0]);
        points[1..].iter().for_each(|&point| path.line_to(point));
        if closed {
            path.close_path();
        }
    }
    path
}
