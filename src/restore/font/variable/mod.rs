//! The tables that a variable font's deltas make, and its glyphs at a place in its design space.

pub(crate) mod axes;
mod instance;
pub(crate) mod store;
pub(crate) mod write;

pub use axes::Axis;
pub use instance::Instance;
pub(super) use write::add_tables;
