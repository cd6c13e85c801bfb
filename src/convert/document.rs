//! What only an encoder asks of a document.

use crate::curve::outline::Outline;
use crate::file::document::{Content, Glyph, Picture, Slot, Typeface};

impl Content {
    /// What it counts for against the limit on points.
    pub fn weight(&self) -> usize {
        match self {
            Self::Picture(picture) => picture.weight(),
            Self::Pack(pack) => pack.pictures.iter().map(|(_, picture)| picture.weight()).sum(),
            Self::Font(font) => font.glyphs.iter().map(Glyph::weight).sum(),
        }
    }
}

impl<O> Typeface<O> {
    /// Whether it has axes.
    pub fn is_variable(&self) -> bool {
        self.tables.contains_key(b"fvar")
    }
}

impl Picture {
    /// Adds an outline at the end of the markup. Only path data can have a plan.
    pub fn push(&mut self, outline: Outline, slot: Slot, plan: &str) {
        self.markup.push(if plan.is_empty() { slot } else { Slot::PlannedPathData }.mark());
        self.markup.push_str(plan);
        self.outlines.push(outline);
    }
}
