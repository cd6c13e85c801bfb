//! Any supported font file to a typeface of Bézier paths.

mod glyph_names;
mod outline;
mod required;
mod tables;
mod truetype;

use std::sync::atomic::{AtomicUsize, Ordering};

use kurbo::BezPath;
use rayon::prelude::*;
use skrifa::font::Kind;
use skrifa::font::glyph::outline::{OutlineGlyph, OutlineSource};
use skrifa::{Font, GlyphId};

use self::outline::Drawing;
use super::container::{self, Face};
use super::error::{FontError, FontWarning};
use super::fields::{Tables, head, hhea, round, u16_at};
use super::instance::{FontSelection, Instance};
use crate::document::{Body, Glyph, Typeface};
use crate::limits;

/// Reads one face of a font, at one instance, with a warning for each thing that is lost.
///
/// Outlines are unhinted closed contours in font units, placed where a rasteriser puts the ink.
pub(crate) fn read(
    bytes: &[u8],
    selection: &FontSelection,
) -> Result<(Typeface<BezPath>, Vec<FontWarning>), FontError> {
    let Face {
        font,
        mut tables,
        warning,
    } = container::open(bytes, selection.face)?;
    check_structure(&font, &tables)?;
    let instance = Instance::select(&font, selection)?;
    let font = instance.font();
    let (glyphs, hinted) = read_glyphs(font)?;
    let glyph_names = glyph_names::read(font, &tables);

    let mut warnings: Vec<_> = warning.into_iter().chain(instance.warning()).collect();
    tables::normalise_vertical_metrics(font, &glyphs, &mut tables);
    instance.apply(&glyphs, &mut tables)?;
    warnings.extend(tables::drop_stale(&mut tables, hinted));
    warnings.extend(required::complete(font, &glyphs, &mut tables)?);
    tables::clear_derived_fields(&mut tables);
    let units_per_em = font.units_per_em();
    Ok((
        Typeface {
            units_per_em,
            glyphs,
            glyph_names,
            tables,
        },
        warnings,
    ))
}

/// Refuses the fonts for which the parser would quietly make up values.
fn check_structure(font: &Font, tables: &Tables) -> Result<(), FontError> {
    let mut units_per_em = font.units_per_em();
    if matches!(font.kind(), Kind::Sfnt(..)) {
        if ![b"glyf", b"CFF ", b"CFF2"]
            .iter()
            .any(|tag| tables.contains_key(*tag))
        {
            return Err(FontError::NoOutlines);
        }
        let table = |tag, length| match tables.get(tag) {
            Some(table) if table.len() >= length => Ok(table),
            Some(_) => Err(FontError::damaged(tag)),
            None => Err(FontError::missing(tag)),
        };
        table(b"maxp", 6)?;
        units_per_em = u16_at(table(b"head", head::LENGTH)?, head::UNITS_PER_EM).unwrap_or(0);
        let metrics = u16_at(table(b"hhea", hhea::LENGTH)?, hhea::METRIC_COUNT).unwrap_or(0);
        table(b"hmtx", 4 * usize::from(metrics.max(1)))?;
        if tables.contains_key(b"glyf") {
            table(b"loca", 0)?;
        }
    }
    if !head::EM_RANGE.contains(&units_per_em) {
        return Err(FontError::UnitsPerEm(units_per_em));
    }
    if font.num_glyphs() == 0 {
        return Err(FontError::NoOutlines);
    }
    Ok(limits::check(
        font.num_glyphs() as usize,
        limits::GLYPHS,
        "glyphs",
    )?)
}

/// Every glyph, and whether any was hinted.
fn read_glyphs(font: &Font) -> Result<(Vec<Glyph<BezPath>>, bool), FontError> {
    let outlines = font.outline_glyphs();
    let metrics = font.glyph_metrics();
    let source = outlines.source().ok_or(FontError::Damaged("outline"))?;
    let records = match outlines.underlying_source() {
        Some(OutlineSource::Glyf) => truetype::records(font)?,
        _ => Vec::new(),
    };
    let segments = AtomicUsize::new(0);
    let read_one = |index: u32| {
        limits::check(segments.load(Ordering::Relaxed), limits::POINTS, "points")?;
        let id = GlyphId::new(index);
        let broken = || FontError::glyph(index as usize, "has a damaged outline");
        let outline = outlines.get(id).ok_or_else(broken)?;
        let record = records
            .get(index as usize)
            .filter(|_| matches!(outline, OutlineGlyph::Glyf(_)));
        // Variable composites redraw their parts at other instances, so such fonts are flattened.
        let components = record
            .filter(|_| source == OutlineSource::Glyf)
            .and_then(|record| record.components(&outlines, &outline));
        let (body, overlaps, hinted) = match components {
            Some(components) => (Body::Composite(components), false, false),
            None => {
                let Drawing {
                    path,
                    overlaps,
                    hinted,
                } = outline::draw(&outline).ok_or_else(broken)?;
                segments.fetch_add(path.elements().len(), Ordering::Relaxed);
                (Body::Outline(path), overlaps, hinted)
            }
        };
        let advance = round(metrics.h_advance_exact(id).to_f64()) as u16;
        let overlaps = overlaps || record.is_some_and(truetype::Record::overlaps);
        let hinted = hinted || record.is_some_and(truetype::Record::is_hinted);
        Ok((
            Glyph {
                advance,
                overlaps,
                body,
            },
            hinted,
        ))
    };
    // All results are gathered first, so that the error reported does not depend on timing.
    let results: Vec<Result<_, FontError>> = (0..font.num_glyphs())
        .into_par_iter()
        .map(read_one)
        .collect();
    limits::check(segments.into_inner(), limits::POINTS, "points")?;
    let (glyphs, hinted): (_, Vec<bool>) =
        results.into_iter().collect::<Result<(Vec<_>, _), _>>()?;
    Ok((glyphs, hinted.contains(&true)))
}
