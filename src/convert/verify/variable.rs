//! Proves the bound of a variable font over its whole design space.

use kurbo::BezPath;

use super::{Location, Verification, mismatch};
use crate::convert::font::variable::{Design, without_plain_advances};
use crate::convert::masters::{self, Proof};
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::Typeface;

pub(super) fn measure(
    source: &Typeface<BezPath>,
    design: &Design,
    font: &Typeface<Outline>,
    tolerance: f64,
) -> Result<Verification, Error> {
    let (own, stored) = (source.glyphs.len(), font.glyphs.len());
    if own != stored {
        return Err(mismatch(format!("the source has {own} glyphs and the file {stored}")));
    }
    if source.units_per_em != font.units_per_em || source.glyph_names != font.glyph_names {
        return Err(mismatch("their units per em or glyph names differ"));
    }
    let tables = without_plain_advances(&source.tables, &font.glyphs);
    let mut tags = tables.keys().chain(font.tables.keys());
    if let Some(tag) = tags.find(|&tag| tables.get(tag) != font.tables.get(tag)) {
        return Err(mismatch(format!("their {} tables differ", tag.escape_ascii())));
    }
    let Proof { worst, mean, glyph, at } = masters::measure(source, design, font, tolerance)?;
    let name = font.glyph_names.get(glyph).cloned();
    Ok(Verification {
        within_bound: worst <= 1.0,
        tolerance,
        worst_error: worst,
        mean_error: mean,
        restored_error: worst,
        worst_at: Some(Location { picture: None, index: glyph, name, x: at.x, y: at.y }),
        trace: None,
        warnings: Vec::new(),
    })
}
