//! The WOFF2 file that a font's stored size is compared with.

use kurbo::{BezPath, PathEl};

use super::container;
use super::instance::FontSelection;
use super::read::read;
use super::variable::Design;
use super::write::{cff_tables, pack};
use crate::convert::font::FontWarning;
use crate::convert::masters;
use crate::file::document::{Body, Contours, Glyph, Typeface};
use crate::restore::font::error::FontError;
use crate::restore::font::{Loca, truetype_tables};

/// The size of the same face and instance as a WOFF2 file, with its own outlines and no hinting.
///
/// It holds the tables that [`read`] keeps, with the `glyf` transform and Brotli at quality 11.
/// Hinted charstrings are rewritten without hints, unless the hinted ones compress better.
pub(crate) fn woff2_rival(bytes: &[u8], selection: &FontSelection) -> Result<usize, FontError> {
    let (font, warnings) = read(bytes, selection)?;
    let Some(own_cff) = container::open(bytes, selection.face)?.tables.remove(b"CFF ") else {
        return woff2_of(&font);
    };
    let rewritten = cff_tables(&font, BezPath::clone)?;
    let mut original = rewritten.clone();
    original.insert(*b"CFF ", own_cff);
    if !warnings.contains(&FontWarning::HintingDropped) {
        return Ok(pack(original, false)?.len());
    }
    let (original, rewritten) = rayon::join(|| pack(original, false), || pack(rewritten, false));
    Ok(original?.len().min(rewritten?.len()))
}

/// The size of `font` as a WOFF2 file with outlines of its own degree.
pub(crate) fn woff2_of(font: &Typeface<BezPath>) -> Result<usize, FontError> {
    let packed = match font.glyphs.iter().any(has_cubics) {
        true => pack(cff_tables(font, BezPath::clone)?, false),
        false => pack(truetype_tables(font, Loca::Long, Contours::of)?, true),
    };
    Ok(packed?.len())
}

/// The size of a variable font as a WOFF2 file: the smaller of the source's own tables, unless it
/// has been cut down, and of its masters with their own deltas and no hinting.
pub(crate) fn variable_woff2(
    bytes: &[u8],
    selection: &FontSelection,
    (font, design): (&Typeface<BezPath>, &Design),
    tolerance: f64,
) -> Result<usize, FontError> {
    let rebuilt = || {
        let font = masters::unchanged(font, design, tolerance)?;
        pack(truetype_tables(&font, Loca::Long, Contours::following)?, true)
    };
    let own = || {
        let mut tables = container::open(bytes, selection.face)?.tables;
        // The source's variations go with rebuilt outlines, which have no instructions.
        if let Some(gvar) = tables.remove(b"gvar") {
            let font = masters::unchanged(font, design, tolerance)?;
            let hvar = tables.remove(b"HVAR").map(|hvar| (*b"HVAR", hvar));
            tables = truetype_tables(&font, Loca::Long, Contours::following)?;
            tables.extend(hvar.into_iter().chain([(*b"gvar", gvar)]));
        }
        pack(tables, !design.is_cubic())
    };
    let (rebuilt, own) = rayon::join(rebuilt, || design.is_whole().then(own).transpose());
    Ok(rebuilt?.len().min(own?.map_or(usize::MAX, |own| own.len())))
}

fn has_cubics(glyph: &Glyph<BezPath>) -> bool {
    matches!(&glyph.body, Body::Outline(path) if path.iter().any(|element| matches!(element, PathEl::CurveTo(..))))
}
