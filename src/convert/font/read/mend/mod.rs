//! Makes the kept tables suit a font that has new points and no hints, and keeps what a
//! PostScript font says of itself. Files of version 1 hold their tables without this.

mod hinting;
mod point_numbers;
mod postscript;

use kurbo::BezPath;
use skrifa::Font;

pub(super) use self::hinting::take_dropout_control;
pub(in crate::convert::font) use self::postscript::Notices;
use crate::convert::font::FontWarning;
use crate::file::document::{Body, Typeface};
use crate::restore::font::FontError;

/// `source` is the font that `typeface` was read from.
pub(super) fn apply(
    source: &Font,
    typeface: &mut Typeface<BezPath>,
    was_hinted: bool,
) -> Result<Vec<FontWarning>, FontError> {
    let tables = &mut typeface.tables;
    let mut warnings = Vec::from_iter(source.is_hint_reliant().then_some(FontWarning::HintReliant));
    hinting::clear_settings(tables, was_hinted);
    postscript::keep_description(source, tables)?;
    // A font that keeps its axes keeps its points too.
    if !tables.contains_key(b"fvar") {
        warnings.extend(point_numbers::replace(source, tables));
        if !source.axes().is_empty() {
            // Rasterisers take a variable font's contours to overlap; a static one must say so.
            for glyph in &mut typeface.glyphs {
                glyph.overlaps |= !matches!(&glyph.body, Body::Outline(path) if path.is_empty());
            }
        }
    }
    Ok(warnings)
}
