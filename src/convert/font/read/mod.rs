//! Any supported font file to a typeface of Bézier paths.

mod glyph_names;
mod legacy_cmap;
mod licence;
mod mend;
mod outline;
mod repair;
mod required;
mod tables;
mod truetype;

use std::sync::atomic::{AtomicUsize, Ordering};

use kurbo::BezPath;
use skrifa::font::Kind;
use skrifa::font::glyph::outline::{OutlineGlyph, OutlineGlyphs, OutlineSource};
use skrifa::{Font, GlyphId};

pub(super) use self::mend::Notices;
pub(super) use self::outline::font_matrix;
use self::truetype::GlyfEntry;
pub(super) use self::truetype::as_declared;
use super::container::{self, Face};
use super::instance::{FontSelection, Instance};
use super::variable::Design;
use crate::convert::font::FontWarning;
use crate::file::document::{Body, Glyph, Typeface};
use crate::limits;
use crate::restore::font::assemble;
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, head, hhea, round, u16_at};
use crate::restore::font::parallel::each_glyph;

/// Reads one face of a font, at one instance, with a warning for each thing that is lost.
///
/// Outlines are unhinted closed contours in font units, placed where a rasteriser puts the ink.
pub(crate) fn read(
    bytes: &[u8],
    selection: &FontSelection,
) -> Result<(Typeface<BezPath>, Vec<FontWarning>), FontError> {
    read_with_design(bytes, selection).map(|reading| (reading.typeface, reading.warnings))
}

/// A font that has been read.
pub(crate) struct Reading {
    /// Any axes that are kept are at their defaults, and it has their tables.
    pub typeface: Typeface<BezPath>,
    /// Its masters, if any axes are kept.
    pub design: Option<Design>,
    pub warnings: Vec<FontWarning>,
}

/// Like [`read`], with the masters of a font that keeps its axes.
pub(crate) fn read_with_design(
    bytes: &[u8],
    selection: &FontSelection,
) -> Result<Reading, FontError> {
    let Face { mut font, mut tables, warning } = container::open(bytes, selection.face)?;
    check_structure(&font, &tables)?;
    if repair::truetype(&mut tables) {
        font = Font::new(assemble(&tables), 0).ok_or(FontError::Damaged("OpenType"))?;
    }
    let mends = !selection.as_in_version_1;
    let postscript =
        if tables.is_empty() { Some(bytes) } else { tables.get(b"CFF ").map(|cff| &cff[..]) };
    let embedding = postscript.filter(|_| mends).and_then(licence::stated_embedding);
    let instance = Instance::select(&font, selection)?;
    let design = instance.pins().map(|pins| Design::new(&font, &tables, pins)).transpose()?;
    let font = instance.font();
    let (mut glyphs, hinted) = read_glyphs(font)?;
    design.iter().try_for_each(|design| design.keep_composites(&mut glyphs))?;
    let glyph_names = glyph_names::read(font, &tables);

    let mut warnings = Vec::from_iter(warning);
    warnings.extend(container::has_metadata(bytes).then_some(FontWarning::MetadataDropped));
    tables::normalise_vertical_metrics(font, &glyphs, &mut tables);
    warnings.extend(instance.apply(&glyphs, &mut tables)?);
    let dropout_control = mends.then(|| mend::take_dropout_control(&mut tables)).flatten();
    warnings.extend(tables::drop_stale(&mut tables, hinted));
    tables.extend(dropout_control.map(|program| (*b"prep", program)));
    warnings.extend(required::complete(font, &glyphs, embedding, &mut tables)?);
    tables::clear_derived_fields(&mut tables);
    let units_per_em = font.units_per_em();
    let mut typeface = Typeface { units_per_em, glyphs, glyph_names, tables };
    if mends {
        let was_hinted = warnings.contains(&FontWarning::HintingDropped);
        warnings.extend(mend::apply(font, &mut typeface, was_hinted)?);
    }
    warnings.extend(licence::warnings(&typeface.tables));
    warnings.extend(design.as_ref().and_then(Design::warning));
    Ok(Reading { typeface, design, warnings })
}

/// Refuses the fonts for which the parser would quietly make up values.
fn check_structure(font: &Font, tables: &Tables) -> Result<(), FontError> {
    let mut units_per_em = font.units_per_em();
    if matches!(font.kind(), Kind::Sfnt(..)) {
        if ![b"glyf", b"CFF ", b"CFF2"].iter().any(|tag| tables.contains_key(*tag)) {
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
    Ok(limits::check(font.num_glyphs() as usize, limits::GLYPHS, "glyphs")?)
}

/// Every glyph, and whether any was hinted.
fn read_glyphs(font: &Font) -> Result<(Vec<Glyph<BezPath>>, bool), FontError> {
    let outlines = font.outline_glyphs();
    let records = match outlines.underlying_source().or(outlines.source()) {
        Some(OutlineSource::Glyf) => truetype::records(font)?,
        Some(_) => Vec::new(),
        None => return Err(FontError::Damaged("outline")),
    };
    let metrics = font.glyph_metrics();
    let segments = AtomicUsize::new(0);
    let glyphs = each_glyph(font.num_glyphs() as usize, |index| {
        let id = GlyphId::new(index as u32);
        let Drawing { body, overlaps, hinted } =
            Drawing::read(&outlines, id, records.get(index))
                .ok_or(FontError::glyph(index, "has a damaged outline"))?;
        if let Body::Outline(path) = &body {
            let count = path.elements().len();
            limits::check(
                segments.fetch_add(count, Ordering::Relaxed) + count,
                limits::POINTS,
                "points",
            )?;
        }
        let advance = round(metrics.h_advance_exact(id).to_f64()) as u16;
        Ok((Glyph { advance, overlaps, body, variations: Vec::new() }, hinted))
    })?;
    let hinted = glyphs.iter().any(|&(_, hinted)| hinted);
    Ok((glyphs.into_iter().map(|(glyph, _)| glyph).collect(), hinted))
}

/// A glyph without its metrics.
struct Drawing {
    body: Body<BezPath>,
    overlaps: bool,
    hinted: bool,
}

impl Drawing {
    /// `None` if the glyph is damaged.
    fn read(outlines: &OutlineGlyphs, id: GlyphId, record: Option<&GlyfEntry>) -> Option<Self> {
        let outline = outlines.get(id)?;
        let record = record.filter(|_| matches!(outline, OutlineGlyph::Glyf(_)));
        let overlaps = record.is_some_and(GlyfEntry::overlaps);
        let hinted = record.is_some_and(GlyfEntry::is_hinted);
        // `VARC` may redefine a glyph that is a component, so such fonts are flattened.
        let keeps_components = record.filter(|_| outlines.source() == Some(OutlineSource::Glyf));
        if let Some(parts) =
            keeps_components.and_then(|record| record.components(outlines, &outline))
        {
            return Some(Self { body: Body::Composite(parts), overlaps, hinted });
        }
        let drawing = outline::draw(&outline)?;
        Some(Self {
            body: Body::Outline(drawing.path),
            overlaps: overlaps || drawing.overlaps,
            hinted: hinted || drawing.hinted,
        })
    }
}
