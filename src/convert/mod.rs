//! Fonts, SVG and bitmaps to documents, and the outputs that need more than `restore` has.

pub(crate) mod bitmap;
mod document;
pub(crate) mod encode;
pub(crate) mod fit;
pub(crate) mod font;
pub(crate) mod json;
pub(crate) mod masters;
pub(crate) mod options;
pub(crate) mod pack;
mod quantise;
pub(crate) mod source;
pub(crate) mod svg;
pub(crate) mod text;
pub(crate) mod verify;
pub(crate) mod warning;
