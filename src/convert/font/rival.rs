//! The WOFF2 file that a font's stored size is compared with.

use kurbo::{BezPath, PathEl};

use super::container;
use super::instance::FontSelection;
use super::read::read;
use super::write::{cff_tables, pack};
use crate::convert::font::FontWarning;
use crate::file::document::{Body, Glyph};
use crate::restore::font::error::FontError;
use crate::restore::font::{Loca, truetype_tables};

/// The size of the same face and instance as a WOFF2 file, with its own outlines and no hinting.
///
/// It holds the tables that [`read`] keeps, with the `glyf` transform and Brotli at quality 11.
/// Hinted charstrings are rewritten without hints, unless the hinted ones compress better.
pub(crate) fn woff2_rival(bytes: &[u8], selection: &FontSelection) -> Result<usize, FontError> {
    let (font, warnings) = read(bytes, selection)?;
    let own_cff = container::open(bytes, selection.face)?.tables.remove(b"CFF ");
    if own_cff.is_none() && !font.glyphs.iter().any(has_cubics) {
        return Ok(pack(truetype_tables(&font, Loca::Long, BezPath::clone)?, true)?.len());
    }
    let rewritten = cff_tables(&font, BezPath::clone)?;
    let Some(own_cff) = own_cff else {
        return Ok(pack(rewritten, false)?.len());
    };
    let mut original = rewritten.clone();
    original.insert(*b"CFF ", own_cff);
    if !warnings.contains(&FontWarning::HintingDropped) {
        return Ok(pack(original, false)?.len());
    }
    let (original, rewritten) = rayon::join(|| pack(original, false), || pack(rewritten, false));
    Ok(original?.len().min(rewritten?.len()))
}

fn has_cubics(glyph: &Glyph<BezPath>) -> bool {
    matches!(&glyph.body, Body::Outline(path) if path.iter().any(|element| matches!(element, PathEl::CurveTo(..))))
}
