//! A picture in which every curve is an outline, so that a scheme can redraw all of it.
//!
//! Basic shapes, text and paths that were kept verbatim have no stored points. The picture is
//! reduced to plain paths; those that are stored outlines are recognised, and the rest are fitted.

use std::ops::Range;
use std::path::Path;

use kurbo::{BezPath, ParamCurve, Point};
use rayon::prelude::*;

use crate::convert::encode::fit_source;
use crate::convert::options::{EncodeOptions, Fit};
use crate::convert::source::{Artwork, Source};
use crate::convert::svg::{self, Placement, Slot, Usage};
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Content, Picture};

/// Paths are written to within this many displayed pixels.
const ROUNDING: f64 = 1e-4;

/// A stored outline goes through `usvg` to within this many grid steps.
const DRIFT: f64 = 0.25;

pub(crate) struct Sketch {
    /// The picture as plain paths.
    pub text: String,
    /// The paths that have a curve, in the order of the text.
    pub paths: Vec<SketchPath>,
    pub warnings: Vec<Warning>,
}

pub(crate) struct SketchPath {
    range: Range<usize>,
    pub placement: Placement,
    pub outline: Outline,
    /// What the outline was fitted to. A stored one has no source.
    pub source: Option<BezPath>,
}

impl Sketch {
    /// Fits every curve of an SVG, to `tolerance` in displayed pixels.
    pub fn of_source(
        text: &str,
        tolerance: f64,
        fit: Fit,
        resources: Option<&Path>,
    ) -> Result<Self, Error> {
        Self::new(text, &Catalogue::default(), tolerance, fit, resources)
    }

    /// Keeps the stored outlines of a picture, and fits its other curves.
    pub fn of_stored(
        picture: &Picture,
        tolerance: f64,
        fit: Fit,
        resources: Option<&Path>,
    ) -> Result<Self, Error> {
        let text = svg::fill_slots(picture, |outline| {
            (outline.to_path(), svg::decimals_within(finest_step(outline) / 256.0))
        });
        Self::new(&text, &Catalogue::new(&picture.outlines), tolerance, fit, resources)
    }

    fn new(
        text: &str,
        stored: &Catalogue,
        tolerance: f64,
        fit: Fit,
        resources: Option<&Path>,
    ) -> Result<Self, Error> {
        let (text, warnings) = svg::plain_paths(text, resources)?;
        let mut cut = svg::cut(text.as_bytes(), false)?;
        let (text, mut paths) = (cut.text.clone(), Vec::new());
        cut.slots.retain_mut(|slot| {
            let Some(&placement) = slot.placement() else {
                return false;
            };
            // Nothing is saved, so a dash that drifts a little is no reason to leave a path out.
            slot.usage = Usage::Drawn(placement);
            let known = stored.find(&slot.path);
            paths.extend(known.and_then(|outline| SketchPath::new(slot, outline.clone(), None)));
            known.is_none()
        });
        paths.extend(fit_slots(cut, tolerance, fit)?);
        paths.retain(|path| path.outline.tension_count() > 0);
        paths.sort_by_key(|path| path.range.start);
        Ok(Self { text, paths, warnings: warnings.into_iter().map(Warning::Svg).collect() })
    }

    /// The picture with `drawings` in place of its [`paths`](Self::paths).
    pub fn with_paths(&self, drawings: &[BezPath]) -> String {
        let write = |(path, drawing): (&SketchPath, &BezPath)| {
            crate::restore::svg::path_data(
                drawing,
                svg::decimals_within(ROUNDING / path.placement.scale),
            )
        };
        let data: Vec<String> = self.paths.par_iter().zip(drawings).map(write).collect();
        let (mut text, mut copied) = (String::new(), 0);
        for (path, data) in self.paths.iter().zip(data) {
            text += &self.text[copied..path.range.start];
            text += &data;
            copied = path.range.end;
        }
        text + &self.text[copied..]
    }
}

impl SketchPath {
    fn new(slot: &Slot, outline: Outline, source: Option<BezPath>) -> Option<Self> {
        Some(Self { range: slot.range.clone(), placement: *slot.placement()?, outline, source })
    }
}

/// Fits the slots as `encode` does. One that cannot be fitted is left out, and so stays as it is.
fn fit_slots(cut: svg::Cut, tolerance: f64, fit: Fit) -> Result<Vec<SketchPath>, Error> {
    let slots = cut.slots.clone();
    let (options, warnings) = (EncodeOptions::default(), Vec::new());
    let source =
        Source { artwork: Artwork::Picture(cut), tolerance, options, warnings, traced: None };
    let Content::Picture(picture) = fit_source(&source, fit.into(), &|_, _| ())?.content else {
        return Ok(Vec::new());
    };
    let (mut slots, mut position) = (slots.iter(), 0);
    let fitted = picture.pieces().zip(&picture.outlines).map_while(|(before, outline)| {
        let slot = slots.find(|slot| slot.range.start == position + before.len())?;
        position = slot.range.end;
        SketchPath::new(slot, outline.clone(), Some(slot.path.clone()))
    });
    Ok(fitted.collect())
}

fn finest_step(outline: &Outline) -> f64 {
    let steps = outline.contours.iter().map(|contour| contour.step(outline.grid));
    steps.fold(outline.grid.step(), f64::min)
}

/// Stored outlines, found again by the Béziers that they export as.
#[derive(Default)]
struct Catalogue<'a> {
    /// In order of their first x.
    entries: Vec<(Vec<Point>, &'a Outline)>,
}

impl<'a> Catalogue<'a> {
    fn new(outlines: &'a [Outline]) -> Self {
        let entry = |outline: &'a Outline| (landmarks(&outline.to_path()), outline);
        let mut entries: Vec<_> = outlines.par_iter().map(entry).collect();
        entries.retain(|(marks, _)| !marks.is_empty());
        entries.sort_by(|a, b| a.0[0].x.total_cmp(&b.0[0].x));
        Self { entries }
    }

    fn find(&self, path: &BezPath) -> Option<&'a Outline> {
        let wanted = landmarks(path);
        let x = wanted.first()?.x;
        let is_near = |(marks, outline): &&(Vec<Point>, &Outline)| {
            (marks[0].x - x).abs() <= DRIFT * outline.grid.step()
        };
        let (below, above) =
            self.entries.split_at(self.entries.partition_point(|(marks, _)| marks[0].x < x));
        let mut near =
            below.iter().rev().take_while(is_near).chain(above.iter().take_while(is_near));
        let found = near.find(|(marks, outline)| {
            let agree = |(a, &b): (&Point, &Point)| a.distance(b) <= DRIFT * outline.grid.step();
            marks.len() == wanted.len() && marks.iter().zip(&wanted).all(agree)
        });
        found.map(|&(_, outline)| outline)
    }
}

/// The start and the middle of each segment.
fn landmarks(path: &BezPath) -> Vec<Point> {
    path.segments().flat_map(|segment| [segment.start(), segment.eval(0.5)]).collect()
}
