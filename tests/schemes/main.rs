//! The subdivision schemes against reference vectors, closed forms and the papers' tables.

mod bad_input;
mod common;
mod convexity;
mod incenter;
mod interpolating;
mod interproximate;
mod invariance;
mod masks;
#[cfg(feature = "convert")]
mod polygon;
mod smoothness;
#[cfg(feature = "convert")]
mod vectors;
