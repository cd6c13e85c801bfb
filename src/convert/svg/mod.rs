//! Finds the outlines in SVG markup, writes path data, and draws SVG.
//!
//! [`cut`] decodes the file (`source`), parses it within the limits (`markup`) and reads its path
//! data (`outline`). It then asks `usvg` how each outline is drawn (`probe`), searches the markup
//! for what a still picture does not show (`hazards`), and weighs the two (`usage`).

mod arc;
mod css;
mod cut;
mod data;
mod draw;
mod entities;
mod error;
mod expansion;
mod flush;
mod fonts;
mod geometry;
mod hazards;
mod images;
mod links;
mod markup;
mod outline;
mod probe;
mod sighting;
mod slot;
mod source;
mod strip;
#[cfg(test)]
mod tests;
mod tiles;
mod usage;
mod xml;
mod zigzag;

pub(crate) use cut::{Cut, cut};
pub(crate) use data::{path_data, points_data};
pub(crate) use draw::{displayed_size, draw, plain_paths};
pub use error::{SvgError, SvgWarning};
pub(crate) use geometry::Syntax;
pub(crate) use slot::{Placement, Slot, Stroke, Usage};
pub(crate) use source::is_svg;
