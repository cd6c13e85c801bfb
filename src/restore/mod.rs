//! A document to a TrueType font or an SVG, with no dependency beyond the decoder's.

pub(crate) mod font;
pub(crate) mod layout;
pub(crate) mod svg;
