//! Measures a document against its source, trusting nothing that the encoder found.

mod font;
pub(crate) mod measure;
mod pack;
mod repeats;
mod trace;
mod variable;

use kurbo::{BezPath, PathEl, Point};
use serde::Serialize;

pub use self::pack::verify_pack;
pub(crate) use self::trace::trace_report;
use crate::convert::bitmap::TraceReport;
use crate::convert::options::EncodeOptions;
use crate::convert::source::{Artwork, Source};
use crate::convert::svg::{self, Cut, Syntax};
use crate::convert::verify::measure::{Distance, flatten};
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::Kind;
use crate::file::document::{Content, Contours, Document, Picture, Slot, Version};
use crate::restore::font::FontError;
use crate::restore::svg::outline_data;

/// Both curves are flattened to within this many tolerances.
const FLATNESS: f64 = 1.0 / 256.0;

/// Restored outlines lie within so many tolerances of the source, and a font's grid adds so many
/// of its units.
const RESTORED_BOUND: f64 = 1.25;
const GRID_ERROR: f64 = 0.75;

/// The result of [`verify`]. Errors are in tolerances.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the worst error is at most 1, and the restored outlines are within their own bound:
    /// 1.25, and in a font 0.75 unit more.
    pub within_bound: bool,
    /// The tolerance, in font units or displayed pixels.
    pub tolerance: f64,
    /// The Hausdorff distance, contour by contour, measured to within 0.008.
    pub worst_error: f64,
    /// The mean distance along the outlines.
    pub mean_error: f64,
    /// The Hausdorff distance of the restored outlines: a font's as TrueType, a picture's as SVG.
    pub restored_error: f64,
    /// Where the worst error is, unless there is no outline.
    pub worst_at: Option<Location>,
    /// For a bitmap, how true the file is to its pixels. That is only measured: the errors above,
    /// and the bound, are from the traced edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<TraceReport>,
    /// What was lost in tracing a bitmap, and why an old file may break the bound.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Warning>,
}

/// A place in a font or a picture.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Location {
    /// In a pack, the picture's name.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub picture: Option<String>,
    /// The glyph's id, or the path's number in the markup, from 0.
    pub index: usize,
    /// The glyph's name or the path's `id`, if it has one.
    pub name: Option<String>,
    /// In font units or displayed pixels.
    pub x: f64,
    /// In font units (upwards) or displayed pixels (downwards).
    pub y: f64,
}

/// An outline beside the path that it stands for.
struct Pair<'a> {
    index: usize,
    name: Option<&'a String>,
    source: &'a BezPath,
    stored: Stored<'a>,
    /// Font units or displayed pixels in one of the path's own units.
    scale: f64,
    to_display: kurbo::Affine,
}

#[derive(Clone, Copy, PartialEq)]
enum Stored<'a> {
    Glyph(&'a Outline),
    Points(&'a Contours),
    /// With its plan.
    Path(&'a Outline, Slot, &'a str),
}

/// How far one outline is from its source, in tolerances.
#[derive(Clone, Copy)]
struct Errors {
    stored: Distance,
    restored: f64,
    is_restored_within_bound: bool,
}

/// Measures `document` against the font, SVG or bitmap that it was made from.
///
/// Fails with [`Error::Mismatch`] if anything but the outlines differs.
pub fn verify(source: &[u8], document: &Document) -> Result<Verification, Error> {
    let mut options = EncodeOptions::from_recipe(&document.recipe);
    if let (Some(subset), Content::Font(font)) = (&mut options.subset, &document.content) {
        subset.take_characters_of(font);
    }
    options.font.keep_axes = matches!(&document.content, Content::Font(font) if font.is_variable());
    options.trace.is_for_version_one = document.version == Version::One;
    options.font.as_in_version_1 = document.version == Version::One;
    let read = Source::read(source, &options)?;
    let as_it_is = measure(&read, &document.content);
    if read.traced.is_some() {
        return trace::conclude(as_it_is, &read, document);
    }
    if document.kind() != Kind::Picture {
        return as_it_is;
    }
    let mut verification = match as_it_is {
        // A file does not spend bytes on saying that it was stripped.
        Err(Error::Mismatch(_)) => {
            options.strip = true;
            measure(&Source::read(source, &options)?, &document.content).or(as_it_is)?
        }
        other => other?,
    };
    if !verification.within_bound && document.version == Version::One {
        verification.warnings.push(Warning::ReadOtherwiseInVersionOne);
    }
    Ok(verification)
}

/// The source's paths that `content` holds as outlines.
pub(crate) fn fitted_paths<'a>(
    source: &'a Source,
    content: &'a Content,
) -> Result<impl Iterator<Item = &'a BezPath>, Error> {
    let pairs = pairs(source, content)?.into_iter();
    Ok(pairs.filter(|pair| pair.stored.outline().is_some()).map(|pair| pair.source))
}

fn pairs<'a>(source: &'a Source, content: &'a Content) -> Result<Vec<Pair<'a>>, Error> {
    match (&source.artwork, content) {
        (Artwork::Font(original), Content::Font(stored)) => {
            font::glyph_pairs(original, stored, source.options.font.as_in_version_1)
        }
        (Artwork::Variable(..), Content::Font(_)) => Ok(Vec::new()),
        (Artwork::Picture(cut), Content::Picture(picture)) => path_pairs(cut, picture),
        (_, Content::Pack(_)) => Err(mismatch("a pack is checked against all its sources")),
        _ => Err(mismatch("one is a font and the other a picture")),
    }
}

pub(crate) fn measure(source: &Source, content: &Content) -> Result<Verification, Error> {
    if let (Artwork::Variable(own, design), Content::Font(font)) = (&source.artwork, content) {
        return variable::measure(own, design, font, source.tolerance);
    }
    let pairs = pairs(source, content)?;
    let errors = repeats::measure_each(&pairs, |pair| pair.errors(source.tolerance))?;
    let distances = || errors.iter().map(|errors| errors.stored);
    let total = distances().fold(Distance::default(), Distance::merged);
    let worst = pairs.iter().zip(distances()).find(|(_, distance)| distance.worst == total.worst);
    let worst_at = worst.map(|(pair, distance)| {
        let kurbo::Point { x, y } = pair.to_display * distance.place;
        Location { picture: None, index: pair.index, name: pair.name.cloned(), x, y }
    });
    Ok(Verification {
        within_bound: total.worst <= 1.0 && errors.iter().all(|own| own.is_restored_within_bound),
        tolerance: source.tolerance,
        worst_error: total.worst,
        mean_error: total.mean(),
        restored_error: errors.iter().map(|own| own.restored).fold(0.0, f64::max),
        worst_at,
        trace: None,
        warnings: Vec::new(),
    })
}

fn mismatch(cause: impl Into<String>) -> Error {
    Error::Mismatch(cause.into())
}

impl Pair<'_> {
    fn errors(&self, tolerance: f64) -> Result<Errors, Error> {
        let tolerance = tolerance / self.scale;
        let accuracy = FLATNESS * tolerance;
        let source = flatten(self.source, accuracy);
        let distance_to = |contours: &[Vec<Point>]| {
            if source.len() != contours.len() {
                let (index, own, theirs) = (self.index, contours.len(), source.len());
                return Err(mismatch(format!(
                    "outline {index} has {own} contours, and its source {theirs}"
                )));
            }
            let each =
                source.iter().zip(contours).map(|(a, b)| Distance::between(a, b, 4.0 * tolerance));
            Ok(each.fold(Distance::default(), Distance::merged).scaled(1.0 / tolerance))
        };
        let (restored, grid_error) = self.restored()?;
        let restored = distance_to(&flatten(&restored, accuracy))?;
        let stored = match self.stored.outline() {
            Some(outline) => {
                self.check_closing(outline)?;
                distance_to(&Vec::from_iter(
                    outline.to_polylines(accuracy).into_iter().map(|own| own.points),
                ))?
            }
            None => restored,
        };
        let is_restored_within_bound = restored.worst <= RESTORED_BOUND + grid_error / tolerance;
        Ok(Errors { stored, restored: restored.worst, is_restored_within_bound })
    }

    /// What a restored file draws, and how much its grid may add to the error.
    fn restored(&self) -> Result<(BezPath, f64), Error> {
        Ok(match self.stored {
            Stored::Glyph(outline) => {
                let contours = Contours::following(outline);
                (
                    contours.map_err(|problem| FontError::glyph(self.index, problem))?.to_path(),
                    GRID_ERROR,
                )
            }
            Stored::Points(contours) => (contours.to_path(), 0.0),
            Stored::Path(outline, slot, plan) => {
                let syntax = match (slot, outline.contours.first()) {
                    (Slot::Points, Some(contour)) if contour.closed => Syntax::Polygon,
                    (Slot::Points, Some(_)) => Syntax::Polyline,
                    _ => Syntax::PathData,
                };
                (svg::parse_data(&outline_data(outline, slot, plan), syntax, 0)?.path, 0.0)
            }
        })
    }

    fn check_closing(&self, outline: &Outline) -> Result<(), Error> {
        let is_closed = |subpath: &[PathEl]| subpath.contains(&PathEl::ClosePath);
        let subpaths = self.source.elements().split(|element| matches!(element, PathEl::MoveTo(_)));
        let agree =
            subpaths.skip(1).map(is_closed).eq(outline.contours.iter().map(|own| own.closed));
        let differ =
            || mismatch(format!("outline {} is open in one and closed in the other", self.index));
        agree.then_some(()).ok_or_else(differ)
    }
}

impl<'a> Stored<'a> {
    fn outline(self) -> Option<&'a Outline> {
        match self {
            Self::Glyph(outline) | Self::Path(outline, ..) => Some(outline),
            Self::Points(_) => None,
        }
    }
}

fn path_pairs<'a>(cut: &'a Cut, picture: &'a Picture) -> Result<Vec<Pair<'a>>, Error> {
    let differs = || mismatch("their markup differs");
    let (mut markup, mut outlines, mut compared) =
        (picture.markup.as_str(), picture.outlines.iter(), 0);
    let mut pairs = Vec::new();
    for (index, slot) in cut.slots.iter().enumerate() {
        markup = markup.strip_prefix(&cut.text[compared..slot.range.start]).ok_or_else(differs)?;
        compared = slot.range.start;
        let mut characters = markup.chars();
        if let Some(kind) = characters.next().and_then(Slot::from_mark) {
            let rest = characters.as_str();
            let (plan, rest) =
                rest.split_at(rest.find(|c| !Slot::is_plan_digit(c)).unwrap_or(rest.len()));
            let (outline, placement) = outlines.next().zip(slot.placement()).ok_or_else(differs)?;
            let (scale, to_display) = (placement.scale, placement.to_display);
            pairs.push(Pair {
                index,
                name: slot.id.as_ref(),
                source: &slot.path,
                stored: Stored::Path(outline, kind, plan),
                scale,
                to_display,
            });
            (markup, compared) = (rest, slot.range.end);
        }
    }
    if markup == &cut.text[compared..] { Ok(pairs) } else { Err(differs()) }
}
