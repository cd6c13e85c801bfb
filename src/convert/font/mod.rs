//! Reads and rebuilds font files.
//!
//! [`read()`] turns any supported font into a [`Typeface`](crate::document::Typeface) of Bézier
//! paths, and [`write()`] turns a typeface into a file. `docs/fonts.md` says what survives.

mod composite;
mod container;
mod error;
mod fields;
mod instance;
mod names;
mod parallel;
mod read;
mod rival;
mod shape;
#[cfg(test)]
mod tests;
mod write;

pub(crate) use composite::{flattened, leaves};
pub(crate) use container::is_font;
pub use error::{FontError, FontWarning};
pub use instance::FontSelection;
pub(crate) use names::family_name;
pub(crate) use read::read;
pub(crate) use rival::woff2_rival;
pub(crate) use shape::{SHAPING_TABLES, characters, line_metrics, shape};
pub use write::FontFormat;
pub(crate) use write::{Curves, write};
