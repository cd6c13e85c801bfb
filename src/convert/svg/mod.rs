//! Finds the outlines in SVG markup, and draws SVG.
//!
//! [`cut`] decodes and parses the file within the limits (`markup`), reads its path data
//! (`outline`), and decides whether each outline may be fitted, and at what scale (`usage`).

mod cut;
mod draw;
mod error;
mod markup;
mod outline;
mod refill;
mod sprite;
#[cfg(test)]
mod tests;
mod unit;
mod usage;

pub(crate) use cut::{Cut, cut};
pub(crate) use draw::{displayed_size, draw, plain_paths};
pub use error::{SvgError, SvgWarning};
pub(crate) use markup::source::is_svg;
pub(crate) use outline::arc::append as append_arc;
pub(crate) use outline::geometry::{Syntax, parse as parse_data};
pub(crate) use outline::level::{is_on_half_pixel, level_axis};
pub use outline::reason::VerbatimReason;
pub(crate) use outline::reason::{Reason, Reasons};
pub(crate) use outline::slot::{Placement, Slot, Usage};
pub(crate) use refill::{decimals_within, fill_slots};
pub(crate) use sprite::sprite_sheet;
pub use unit::PhysicalUnit;
