//! Fonts, SVG and traced pictures as subdivision outlines.

mod document;
#[cfg(feature = "convert")]
mod font;
pub mod limits;
pub mod scheme;
