//! Draws a picture: its own markup and paints, with polylines for its outlines.

use kurbo::BezPath;
use resvg::tiny_skia::Pixmap;

use super::{ACCURACY, RenderOptions};
use crate::document::Picture;
use crate::error::{Error, Warning};
use crate::export::{decimals_within, fill_slots};
use crate::options::EncodeOptions;
use crate::outline::{Grid, Outline, Polyline};
use crate::svg;

pub(super) fn draw(
    picture: &Picture,
    made_with: &EncodeOptions,
    options: &RenderOptions,
) -> Result<(Pixmap, Vec<Warning>), Error> {
    let size = svg::displayed_size(&fill_slots(picture, |outline| {
        polyline_path(outline, outline.grid.step())
    }))?;
    let zoom = options.width.map_or(1.0, |width| f64::from(width.get()) / size.width);
    // A grid step was chosen to be about one tolerance on the screen, whatever the path's scale.
    // A file does not say whether it was traced, so the coarser default is assumed.
    let pixels_per_step = Grid::COARSEST * made_with.bitmap_tolerance(size.max_side()) * zoom;
    // Joins and caps take their directions from the polyline, so it is never coarse.
    let accuracy = (ACCURACY / pixels_per_step).min(0.05);
    let text =
        fill_slots(picture, |outline| polyline_path(outline, accuracy * outline.grid.step()));
    let (pixmap, warnings) =
        svg::draw(&text, options.width.map(u32::from), options.resources.as_deref())?;
    let unused = options.text.as_ref().map(|_| Warning::UnusedOption("text to draw"));
    Ok((pixmap, warnings.into_iter().map(Warning::Svg).chain(unused).collect()))
}

fn polyline_path(outline: &Outline, accuracy: f64) -> (BezPath, u8) {
    let mut path = BezPath::new();
    for Polyline { points, closed } in outline.to_polylines(accuracy) {
        path.move_to(points[0]);
        points[1..].iter().for_each(|&point| path.line_to(point));
        if closed {
            path.close_path();
        }
    }
    let halvings = outline.contours.iter().map(|contour| contour.halvings).max().unwrap_or(0);
    (path, decimals_within(accuracy / f64::from(8u32 << halvings)))
}
