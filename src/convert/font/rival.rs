//! The WOFF2 file that a font's stored size is compared with.

use kurbo::{BezPath, PathEl};

use super::container;
use super::instance::FontSelection;
use super::read::read;
use super::write::{cff_tables, pack};
use crate::convert::font::FontWarning;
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

fn has_cubics(glyph: &Glyph<BezPath>) -> bool {
    matches!(&glyph.body, Body::Outline(path) if path.iter().any(|element| matches!(element, PathEl::CurveTo(..))))
}
