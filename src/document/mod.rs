//! Whole documents: outlines with everything that surrounds them.

mod font;

pub(crate) use font::{Body, Component, Glyph, Tag, Typeface};
