//! Fonts, SVG and traced pictures as subdivision outlines.

mod document;
#[cfg(feature = "convert")]
mod font;
pub mod limits;
#[cfg(feature = "convert")]
pub mod polygon;
pub mod scheme;
#[cfg(feature = "convert")]
mod svg;
#[cfg(feature = "convert")]
mod text;
