//! A typeface to an OpenType file with cubic outlines, or to WOFF2.

mod cff;
mod charstring;
mod woff2;

use std::collections::BTreeMap;

use kurbo::BezPath;
use rayon::prelude::*;

pub(super) use self::woff2::pack;
use crate::file::document::{Body, Glyph, Typeface};
use crate::restore::font::fields::{Tables, words};
use crate::restore::font::{
    FontError, Loca, PointsOf, assemble, check, metrics, post, shared_tables, truetype_tables,
};

/// Builds an OTF. `path_of` gives each outline as closed contours in unrounded font units.
pub(crate) fn to_otf<O: Sync>(
    font: &Typeface<O>,
    path_of: impl Fn(&O) -> BezPath + Sync,
) -> Result<Vec<u8>, FontError> {
    check(font)?;
    if font.is_variable() {
        return Err(FontError::VariableOtf);
    }
    Ok(assemble(&cff_tables(font, path_of)?))
}

/// Builds a WOFF2 file. `points_of` gives each outline's points.
pub(crate) fn to_woff2<O: Sync>(
    font: &Typeface<O>,
    points_of: impl PointsOf<O>,
) -> Result<Vec<u8>, FontError> {
    check(font)?;
    pack(truetype_tables(font, Loca::Long, points_of)?, true)
}

/// Every table of a font with `CFF` outlines.
pub(super) fn cff_tables<O: Sync>(
    font: &Typeface<O>,
    path_of: impl Fn(&O) -> BezPath + Sync,
) -> Result<Tables, FontError> {
    let mut font = with_paths(font, path_of);
    if font.glyphs.len() == 1 {
        // The OpenType Sanitizer refuses a CFF table with only one glyph.
        add_blank_glyph(&mut font);
    }
    let font = &font;
    let (cff, bounds) = cff::build(font)?;
    let mut tables = shared_tables(font, &bounds, false);
    tables.remove(b"prep");
    let maxp = words([0, 0x5000, font.glyphs.len() as u16]);
    tables.extend([(*b"CFF ", cff), (*b"maxp", maxp), (*b"post", post::build(&font.tables, &[])?)]);
    tables.extend(vertical_origins(font).map(|table| (*b"VORG", table)));
    Ok(tables)
}

fn with_paths<O: Sync>(
    font: &Typeface<O>,
    path_of: impl Fn(&O) -> BezPath + Sync,
) -> Typeface<BezPath> {
    let convert = |glyph: &Glyph<O>| Glyph {
        advance: glyph.advance,
        overlaps: glyph.overlaps,
        body: match &glyph.body {
            Body::Outline(outline) => Body::Outline(path_of(outline)),
            Body::Composite(parts) => Body::Composite(parts.clone()),
            Body::Points(contours) => Body::Outline(contours.to_path()),
        },
        variations: Vec::new(),
    };
    Typeface {
        units_per_em: font.units_per_em,
        glyphs: font.glyphs.par_iter().map(convert).collect(),
        glyph_names: font.glyph_names.clone(),
        tables: font.tables.clone(),
    }
}

fn add_blank_glyph(font: &mut Typeface<BezPath>) {
    let body = Body::Outline(BezPath::new());
    font.glyphs.push(Glyph { advance: 0, overlaps: false, body, variations: Vec::new() });
    font.glyph_names.resize(font.glyphs.len(), ".null".to_owned());
    if let Some(metrics) = font.tables.get_mut(b"vmtx") {
        metrics.resize(4 * font.glyphs.len(), 0);
    }
}

/// The [`VORG`](https://learn.microsoft.com/typography/opentype/spec/vorg) table, if the font has vertical metrics.
fn vertical_origins<O>(font: &Typeface<O>) -> Option<Vec<u8>> {
    let origins: Vec<_> =
        metrics::vertical_metrics(font)?.map(|(_, origin)| origin.cast_unsigned()).collect();
    let usual = commonest(origins.iter().copied());
    let others: Vec<_> =
        (0..=u16::MAX).zip(origins).filter(|&(_, origin)| origin != usual).collect();
    let records = others.iter().flat_map(|&(glyph, origin)| [glyph, origin]);
    Some(words([1, 0, usual, others.len() as u16].into_iter().chain(records)))
}

/// The most frequent value; the highest of several.
fn commonest(values: impl Iterator<Item = u16>) -> u16 {
    let mut counts = BTreeMap::<u16, usize>::new();
    for value in values {
        *counts.entry(value).or_default() += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(value, _)| value)
}
