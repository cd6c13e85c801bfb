//! The subdivision schemes and the stored outline. Nothing here knows of a file.

pub(crate) mod outline;
pub mod scheme;
