//! What is compared: outlines beside the curves that they should follow.

use kurbo::{Affine, BezPath, Point, Rect};

use crate::convert::options::Fit;
use crate::convert::verify::measure::flatten;
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::study::render::{Skeleton, Sketch};

/// References are flattened to within this many tolerances.
const FLATNESS: f64 = 1.0 / 128.0;

pub(super) struct Specimen {
    pub medium: Medium,
    pub figures: Vec<Figure>,
    /// In font units or displayed pixels.
    pub tolerance: f64,
    /// How the source was fitted. `None` for a document, which was fitted already.
    pub fit: Option<Fit>,
    /// How many glyphs with an outline the font has, if the figures are a sample of them.
    pub sampled_from: Option<usize>,
    pub warnings: Vec<Warning>,
}

pub(super) enum Medium {
    Font {
        em: f64,
    },
    /// There is one figure, with a shape for each path of the sketch.
    Picture(Sketch),
    /// There is one figure of one contour, which is its own reference.
    Polygon,
}

/// A glyph or a whole picture, on a page in font units or displayed pixels with y downwards.
pub(super) struct Figure {
    pub label: String,
    pub frame: Rect,
    pub shapes: Vec<PlacedOutline>,
}

/// An outline in its place.
pub(super) struct PlacedOutline {
    pub to_page: Affine,
    pub contours: Vec<Subject>,
}

/// One contour.
pub(super) struct Subject {
    pub skeleton: Skeleton,
    /// The source on the page, or the stored curve where there is none.
    pub reference: Vec<Point>,
}

impl Specimen {
    pub fn subjects(&self) -> impl Iterator<Item = &Subject> {
        self.figures.iter().flat_map(|figure| &figure.shapes).flat_map(|shape| &shape.contours)
    }

    /// The number of glyphs or paths.
    pub fn outline_count(&self) -> usize {
        match &self.medium {
            Medium::Font { .. } | Medium::Polygon => self.figures.len(),
            Medium::Picture(sketch) => sketch.paths.len(),
        }
    }
}

impl PlacedOutline {
    /// `tolerance` is in the outline's own units.
    pub fn new(
        outline: &Outline,
        source: Option<&BezPath>,
        to_page: Affine,
        tolerance: f64,
    ) -> Self {
        let accuracy = FLATNESS * tolerance;
        let references = match source {
            Some(path) => flatten(path, accuracy),
            None => outline.to_polylines(accuracy).into_iter().map(|line| line.points).collect(),
        };
        let contours =
            outline.contours.iter().zip(references).map(|(contour, reference)| Subject {
                skeleton: Skeleton::new(contour, outline.grid),
                reference: placed(to_page, &reference),
            });
        Self { to_page, contours: contours.collect() }
    }
}

pub(super) fn placed(transform: Affine, points: &[Point]) -> Vec<Point> {
    points.iter().map(|&point| transform * point).collect()
}
