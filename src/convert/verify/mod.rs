//! Measures a document against its source, trusting nothing that the encoder found.

pub(crate) mod measure;
mod pack;
mod trace;
mod variable;

use kurbo::{BezPath, PathEl};
use rayon::prelude::*;
use serde::Serialize;

pub use self::pack::verify_pack;
pub(crate) use self::trace::trace_report;
use crate::convert::bitmap::TraceReport;
use crate::convert::encode::largest_scales;
use crate::convert::options::EncodeOptions;
use crate::convert::source::{Artwork, Source};
use crate::convert::svg::Cut;
use crate::convert::verify::measure::{Distance, flatten};
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Content, Document, Picture, Slot, Typeface, Version};

/// Both curves are flattened to within this many tolerances.
const FLATNESS: f64 = 1.0 / 256.0;

/// The result of [`verify`]. Errors are in tolerances.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the worst error is at most 1.
    pub within_bound: bool,
    /// The tolerance, in font units or displayed pixels.
    pub tolerance: f64,
    /// The Hausdorff distance, contour by contour, measured to within 0.008.
    pub worst_error: f64,
    /// The mean distance along the outlines.
    pub mean_error: f64,
    /// Where the worst error is, unless there is no outline.
    pub worst_at: Option<Location>,
    /// For a bitmap, how true the file is to its pixels. That is only measured: the errors above,
    /// and the bound, are from the traced edge.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub trace: Option<TraceReport>,
    /// For a bitmap, what was lost in tracing it.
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
    outline: &'a Outline,
    /// Font units or displayed pixels in one of the path's own units.
    scale: f64,
    to_display: kurbo::Affine,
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
    let read = Source::read(source, &options)?;
    let as_it_is = measure(&read, &document.content);
    if read.traced.is_some() {
        return trace::conclude(as_it_is, &read, document);
    }
    if !matches!((&as_it_is, &document.content), (Err(Error::Mismatch(_)), Content::Picture(_))) {
        return as_it_is;
    }
    // A file does not spend bytes on saying that it was stripped.
    options.strip = true;
    measure(&Source::read(source, &options)?, &document.content).or(as_it_is)
}

/// The source's paths that `content` holds as outlines.
pub(crate) fn fitted_paths<'a>(
    source: &'a Source,
    content: &'a Content,
) -> Result<impl Iterator<Item = &'a BezPath>, Error> {
    Ok(pairs(source, content)?.into_iter().map(|pair| pair.source))
}

fn pairs<'a>(source: &'a Source, content: &'a Content) -> Result<Vec<Pair<'a>>, Error> {
    match (&source.artwork, content) {
        (Artwork::Font(source), Content::Font(font)) => glyph_pairs(source, font),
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
    let distances: Vec<Distance> =
        pairs.par_iter().map(|pair| pair.distance(source.tolerance)).collect::<Result<_, _>>()?;
    let total = distances.iter().copied().fold(Distance::default(), Distance::merged);
    let worst = pairs.iter().zip(&distances).find(|(_, distance)| distance.worst == total.worst);
    let worst_at = worst.map(|(pair, distance)| {
        let kurbo::Point { x, y } = pair.to_display * distance.place;
        Location { picture: None, index: pair.index, name: pair.name.cloned(), x, y }
    });
    Ok(Verification {
        within_bound: total.worst <= 1.0,
        tolerance: source.tolerance,
        worst_error: total.worst,
        mean_error: total.mean(),
        worst_at,
        trace: None,
        warnings: Vec::new(),
    })
}

fn mismatch(cause: impl Into<String>) -> Error {
    Error::Mismatch(cause.into())
}

impl Pair<'_> {
    fn distance(&self, tolerance: f64) -> Result<Distance, Error> {
        let tolerance = tolerance / self.scale;
        let (source, stored) = (
            flatten(self.source, FLATNESS * tolerance),
            self.outline.to_polylines(FLATNESS * tolerance),
        );
        if source.len() != stored.len() {
            return Err(mismatch(format!(
                "outline {} has {} contours, and its source {}",
                self.index,
                stored.len(),
                source.len()
            )));
        }
        let is_closed = |subpath: &[PathEl]| subpath.contains(&PathEl::ClosePath);
        let subpaths = self.source.elements().split(|element| matches!(element, PathEl::MoveTo(_)));
        if !subpaths.skip(1).map(is_closed).eq(stored.iter().map(|polyline| polyline.closed)) {
            let index = self.index;
            return Err(mismatch(format!(
                "outline {index} is open in one and closed in the other"
            )));
        }
        let distances = source
            .iter()
            .zip(&stored)
            .map(|(a, b)| Distance::between(a, &b.points, 4.0 * tolerance));
        Ok(distances.fold(Distance::default(), Distance::merged).scaled(1.0 / tolerance))
    }
}

fn glyph_pairs<'a>(
    source: &'a Typeface<BezPath>,
    font: &'a Typeface<Outline>,
) -> Result<Vec<Pair<'a>>, Error> {
    if source.glyphs.len() != font.glyphs.len() {
        return Err(mismatch(format!(
            "the source has {} glyphs and the file {}",
            source.glyphs.len(),
            font.glyphs.len()
        )));
    }
    if source.units_per_em != font.units_per_em || source.glyph_names != font.glyph_names {
        return Err(mismatch("their units per em or glyph names differ"));
    }
    if let Some(tag) = source
        .tables
        .keys()
        .chain(font.tables.keys())
        .find(|&tag| source.tables.get(tag) != font.tables.get(tag))
    {
        return Err(mismatch(format!("their {} tables differ", tag.escape_ascii())));
    }
    let mut pairs = Vec::new();
    for (index, ((original, glyph), scale)) in
        source.glyphs.iter().zip(&font.glyphs).zip(largest_scales(source)?).enumerate()
    {
        let (name, to_display) = (font.glyph_names.get(index), kurbo::Affine::IDENTITY);
        match (&original.body, &glyph.body) {
            _ if original.advance != glyph.advance => {
                return Err(mismatch(format!("the advances of glyph {index} differ")));
            }
            _ if original.overlaps != glyph.overlaps => {
                return Err(mismatch(format!("the overlap flags of glyph {index} differ")));
            }
            (Body::Outline(source), Body::Outline(outline)) => {
                pairs.push(Pair { index, name, source, outline, scale, to_display })
            }
            (Body::Composite(a), Body::Composite(b)) if a == b => {}
            _ => return Err(mismatch(format!("the components of glyph {index} differ"))),
        }
    }
    Ok(pairs)
}

fn path_pairs<'a>(cut: &'a Cut, picture: &'a Picture) -> Result<Vec<Pair<'a>>, Error> {
    let differs = || mismatch("their markup differs");
    let (mut markup, mut outlines, mut compared) =
        (picture.markup.as_str(), picture.outlines.iter(), 0);
    let mut pairs = Vec::new();
    for (index, slot) in cut.slots.iter().enumerate() {
        markup = markup.strip_prefix(&cut.text[compared..slot.range.start]).ok_or_else(differs)?;
        compared = slot.range.start;
        if let Some(rest) = markup.strip_prefix(|mark| Slot::from_mark(mark).is_some()) {
            let (outline, placement) = outlines.next().zip(slot.placement()).ok_or_else(differs)?;
            let (scale, to_display) = (placement.scale, placement.to_display);
            pairs.push(Pair {
                index,
                name: slot.id.as_ref(),
                source: &slot.path,
                outline,
                scale,
                to_display,
            });
            (markup, compared) = (rest.trim_start_matches(Slot::is_plan_digit), slot.range.end);
        }
    }
    if markup == &cut.text[compared..] { Ok(pairs) } else { Err(differs()) }
}
