//! Reads font files, and writes the formats that `restore` does not.
//!
//! [`read()`] turns any supported font into a [`Typeface`](crate::file::document::Typeface) of
//! Bézier paths. `docs/fonts.md` says what survives.

mod container;
mod fields;
mod instance;
mod names;
mod points;
mod read;
mod rival;
mod shape;
mod subset;
#[cfg(test)]
mod tests;
pub(crate) mod variable;
mod warning;
pub(crate) mod write;

pub(crate) use container::is_font;
pub use instance::FontSelection;
pub(crate) use read::{Reading, read, read_with_design};
pub(crate) use rival::{variable_woff2, woff2_of, woff2_rival};
pub(crate) use shape::{SHAPING_TABLES, characters, shape};
pub use subset::{Subset, SubsetError};
pub use warning::FontWarning;
