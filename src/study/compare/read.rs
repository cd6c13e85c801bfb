//! Tells what an input is, and makes a specimen of it.

use super::entrant::Entrant;
use super::options::CompareOptions;
use super::specimen::{Medium, Specimen};
use super::{glyphs, picture, polygon};
use crate::convert::json;
use crate::convert::options::EncodeOptions;
use crate::convert::source::{Artwork, Source, is_taut};
use crate::convert::warning::Warning;
use crate::error::Error;
use crate::file::document::{Content, Document};
use crate::limits;
use crate::study::polygon::Polygon;

/// No scheme makes more points of one edge than this at the level that is measured.
const POINTS_PER_EDGE: usize = 64;

pub(super) fn read(
    input: &[u8],
    options: &CompareOptions,
) -> Result<(Specimen, Vec<Entrant>), Error> {
    let given = polygon::is_polygon(input).then(|| Polygon::from_json(input)).transpose()?;
    let entrants = Entrant::all(given.as_ref(), &options.parameters)?;
    let mut specimen = match &given {
        Some(given) => polygon::specimen(given, options)?,
        None => of_outlines(input, options)?,
    };
    if options.text.is_some() && !matches!(specimen.medium, Medium::Font { .. }) {
        specimen.warnings.push(Warning::UnusedOption("text to draw"));
    }
    let edges: usize = specimen.subjects().map(|own| own.skeleton.curved_edges()).sum();
    limits::check(edges, limits::POINTS / POINTS_PER_EDGE, "curved edges to compare")?;
    Ok((specimen, entrants))
}

fn of_outlines(input: &[u8], options: &CompareOptions) -> Result<Specimen, Error> {
    if is_taut(input) {
        of_document(&Document::from_bytes(input)?, options)
    } else if json::is_json(input) {
        of_document(&Document::from_json(input)?, options)
    } else {
        of_source(Source::read(input, &options.encode)?, options)
    }
}

fn of_source(mut source: Source, options: &CompareOptions) -> Result<Specimen, Error> {
    let warnings = std::mem::take(&mut source.warnings);
    let mut specimen = match source.artwork {
        Artwork::Font(font) | Artwork::Variable(font, _) => {
            glyphs::of_source(font, source.tolerance, options)?
        }
        Artwork::Picture(cut) => picture::of_source(&cut.text, source.tolerance, options)?,
    };
    specimen.fit = Some(options.encode.fit);
    specimen.warnings.splice(..0, warnings);
    Ok(specimen)
}

fn of_document(document: &Document, options: &CompareOptions) -> Result<Specimen, Error> {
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
