//! What is compared: outlines beside the curves that they should follow.

use kurbo::{Affine, BezPath, Point, Rect};

use super::{CompareOptions, glyphs, picture};
use crate::convert::json;
use crate::convert::options::{EncodeOptions, Fit};
use crate::convert::source::is_taut;
use crate::convert::source::{Artwork, Source};
use crate::convert::verify::measure::flatten;
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Content, Document};
use crate::limits;
use crate::study::render::{Skeleton, Sketch};

/// References are flattened to within this many tolerances.
const FLATNESS: f64 = 1.0 / 128.0;

/// No scheme makes more points of one edge than this at the level that is measured.
const POINTS_PER_EDGE: usize = 64;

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
    pub fn read(input: &[u8], options: &CompareOptions) -> Result<Self, Error> {
        let mut specimen = if is_taut(input) {
            Self::of_document(&Document::from_bytes(input)?, options)?
        } else if json::is_json(input) {
            Self::of_document(&Document::from_json(input)?, options)?
        } else {
            Self::of_source(Source::read(input, &options.encode)?, options)?
        };
        if options.text.is_some() && matches!(specimen.medium, Medium::Picture(_)) {
            specimen.warnings.push(Warning::UnusedOption("text to draw"));
        }
        let edges: usize = specimen.subjects().map(|own| own.skeleton.curved_edges()).sum();
        limits::check(edges, limits::POINTS / POINTS_PER_EDGE, "curved edges to compare")?;
        Ok(specimen)
    }

    fn of_source(mut source: Source, options: &CompareOptions) -> Result<Self, Error> {
        let warnings = std::mem::take(&mut source.warnings);
        let mut specimen = match source.artwork {
            Artwork::Font(font) => glyphs::of_source(font, source.tolerance, options)?,
            Artwork::Picture(cut) => picture::of_source(&cut.text, source.tolerance, options)?,
        };
        specimen.fit = Some(options.encode.fit);
        specimen.warnings.splice(..0, warnings);
        Ok(specimen)
    }

    fn of_document(document: &Document, options: &CompareOptions) -> Result<Self, Error> {
        let made_with = EncodeOptions::from_recipe(&document.recipe);
        let mut specimen = match &document.content {
            Content::Font(font) => {
                glyphs::of_stored(font, made_with.font_tolerance(font.units_per_em), options)?
            }
            Content::Picture(stored) => picture::of_stored(stored, &made_with, options)?,
            Content::Pack(_) => return Err(crate::PackError::NotOnePicture.into()),
        };
        let unused = options.encode.tolerance.map(|_| Warning::UnusedOption("a tolerance"));
        specimen.warnings.extend(unused);
        Ok(specimen)
    }

    pub fn subjects(&self) -> impl Iterator<Item = &Subject> {
        self.figures.iter().flat_map(|figure| &figure.shapes).flat_map(|shape| &shape.contours)
    }

    /// The number of glyphs or paths.
    pub fn outline_count(&self) -> usize {
        match &self.medium {
            Medium::Font { .. } => self.figures.len(),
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
