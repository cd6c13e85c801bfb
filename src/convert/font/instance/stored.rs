//! One instance of a stored variable font.

use super::FontSelection;
use crate::convert::font::read;
use crate::convert::options::EncodeOptions;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Content, Contours, Document, Glyph, Typeface};
use crate::restore::font::parallel::each_glyph;
use crate::restore::font::{FontError, FontFormat};

impl Document {
    /// A variable font as a static one, at the named instance and the axis values of `selection`.
    /// Its other fields count for nothing. Each point is rounded to whole font units.
    ///
    /// Fails if the document is not a font, or lacks the instance or an axis.
    pub fn to_instance(&self, selection: &FontSelection) -> Result<Self, Error> {
        let FontSelection { instance, axes, .. } = selection.clone();
        let selection = FontSelection { instance, axes, ..FontSelection::default() };
        let (font, _) = read(&self.to_font(FontFormat::Ttf)?, &selection)?;
        if !matches!(&self.content, Content::Font(own) if own.is_variable()) {
            return Ok(self.clone());
        }
        let glyphs = each_glyph(font.glyphs.len(), |id| {
            let Glyph { advance, overlaps, ref body, .. } = font.glyphs[id];
            let body = match body {
                Body::Outline(path) if path.is_empty() => Body::Outline(Outline::default()),
                Body::Outline(path) => Body::Points(
                    Contours::of(path).map_err(|problem| FontError::glyph(id, problem))?,
                ),
                Body::Points(contours) => Body::Points(contours.clone()),
                Body::Composite(parts) => Body::Composite(parts.clone()),
            };
            Ok(Glyph { advance, overlaps, body, variations: Vec::new() })
        })?;
        let Typeface { units_per_em, glyph_names, tables, .. } = font;
        let chosen = EncodeOptions { font: selection, ..EncodeOptions::default() };
        Ok(Self {
            recipe: self.recipe.clone() + &chosen.to_recipe(),
            content: Content::Font(Typeface { units_per_em, glyphs, glyph_names, tables }),
            ..*self
        })
    }
}
