//! Figures as pixels, to count those that a scheme changes.

use kurbo::{Affine, Point, Rect};
use resvg::tiny_skia::Pixmap;

use super::specimen::{Figure, Medium, PlacedOutline, placed};
use crate::convert::svg;
use crate::curve::outline::Polyline;
use crate::error::Error;
use crate::study::render::{self, Sketch};

/// Pixels to the em, or along a picture's longer side.
const SIZE: f64 = 512.0;

/// A glyph of more ems than this is drawn smaller.
const LARGEST_GLYPH: f64 = 2.0;

/// Room round a glyph for a curve that overshoots, in pixels.
const MARGIN: f64 = 32.0;

/// A pixel differs if a channel changes by more than this: a quarter of its range.
const THRESHOLD: u8 = 64;

/// The contours of each shape of a figure, on the page.
pub(super) type Drawing = Vec<Vec<Vec<Point>>>;

/// The figure as it should look, drawn from polylines as the schemes' curves are.
pub(super) fn reference(medium: &Medium, figure: &Figure) -> Result<Pixmap, Error> {
    let contours =
        |shape: &PlacedOutline| shape.contours.iter().map(|own| own.reference.clone()).collect();
    draw(medium, figure, &figure.shapes.iter().map(contours).collect())
}

pub(super) fn draw(medium: &Medium, figure: &Figure, drawing: &Drawing) -> Result<Pixmap, Error> {
    match medium {
        Medium::Font { em } => draw_glyph(figure.frame, *em, drawing),
        Medium::Polygon => draw_glyph(figure.frame, figure.frame.size().max_side(), drawing),
        Medium::Picture(sketch) => draw_picture(sketch, figure, drawing),
    }
}

fn draw_glyph(frame: Rect, em: f64, drawing: &Drawing) -> Result<Pixmap, Error> {
    let scale = SIZE / em.max(frame.size().max_side() / LARGEST_GLYPH);
    let bounds = frame.scale_from_origin(scale).inflate(MARGIN, MARGIN).expand();
    let mut pixmap = Pixmap::new(bounds.width() as u32, bounds.height() as u32)
        .ok_or_else(|| Error::Png("the glyph has no size".to_owned()))?;
    let view = Affine::scale(scale).then_translate(-bounds.origin().to_vec2());
    let contours: Vec<_> = drawing.iter().flatten().map(|points| placed(view, points)).collect();
    render::fill(&mut pixmap, &contours);
    Ok(pixmap)
}

fn draw_picture(sketch: &Sketch, figure: &Figure, drawing: &Drawing) -> Result<Pixmap, Error> {
    let paths = figure.shapes.iter().zip(drawing).map(|(shape, contours)| {
        render::polyline_path(shape.contours.iter().zip(contours).map(|(own, points)| Polyline {
            points: placed(shape.to_page.inverse(), points),
            closed: own.skeleton.closed,
        }))
    });
    draw_svg(&sketch.with_paths(&paths.collect::<Vec<_>>()), figure.frame, SIZE)
}

/// Draws an SVG whose page is `frame`, with `size` pixels along its longer side.
pub(super) fn draw_svg(text: &str, frame: Rect, size: f64) -> Result<Pixmap, Error> {
    let width = (size * frame.width() / frame.size().max_side()).round().max(1.0);
    Ok(svg::draw(text, Some(width as u32), None)?.0)
}

pub(super) fn differing(a: &Pixmap, b: &Pixmap) -> usize {
    let pairs = a.data().chunks_exact(4).zip(b.data().chunks_exact(4));
    pairs.filter(|(a, b)| a.iter().zip(*b).any(|(a, b)| a.abs_diff(*b) > THRESHOLD)).count()
}
