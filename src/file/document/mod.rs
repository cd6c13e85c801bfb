//! Whole documents: outlines with everything that surrounds them.

mod cmap;
mod font;
mod picture;

pub(crate) use cmap::{CharacterMap, Subtable};
pub(crate) use font::{Body, Component, Glyph, Tag, Typeface};
pub(crate) use picture::{Picture, Slot};

use super::tolerance::Tolerance;
use crate::curve::outline::Outline;

/// A font or a picture whose outlines are subdivision curves: what a `.taut` file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    /// The options that its source must be read with again, as `name=value` lines.
    pub(crate) recipe: String,
    pub(crate) content: Content,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    Picture(Picture),
    /// All its outlines have one grid.
    Font(Typeface<Outline>),
}

impl Content {
    /// What it counts for against the limit on points.
    pub fn weight(&self) -> usize {
        match self {
            Self::Picture(picture) => picture.outlines.iter().map(Outline::weight).sum(),
            Self::Font(font) => font.glyphs.iter().map(Glyph::weight).sum(),
        }
    }
}

impl Glyph<Outline> {
    /// What it counts for against the limit on points.
    pub fn weight(&self) -> usize {
        match &self.body {
            Body::Outline(outline) => outline.weight(),
            Body::Composite(components) => components.len(),
        }
    }
}

impl Document {
    /// The tolerance that was asked for, unless that was the default.
    pub(crate) fn chosen_tolerance(&self) -> Option<Tolerance> {
        self.recipe.lines().rev().find_map(|line| line.strip_prefix("tolerance="))?.parse().ok()
    }

    /// The size of a font's em in the units of its outlines; `None` for a picture.
    pub fn units_per_em(&self) -> Option<u16> {
        match &self.content {
            Content::Picture(_) => None,
            Content::Font(font) => Some(font.units_per_em),
        }
    }

    /// The stored outlines: a picture's in the order of its markup, a font's in glyph order.
    ///
    /// Composite glyphs and paths that were kept verbatim have none. To draw a glyph by its id,
    /// use a [`FontReader`](crate::FontReader).
    pub fn outlines(&self) -> impl Iterator<Item = &Outline> {
        let (paths, glyphs) = match &self.content {
            Content::Picture(picture) => (&picture.outlines[..], &[][..]),
            Content::Font(font) => (&[][..], &font.glyphs[..]),
        };
        paths.iter().chain(glyphs.iter().filter_map(Glyph::outline))
    }
}
