//! Bitmaps of shapes that are known in closed form, traced and set beside those shapes.

#![cfg(feature = "trace")]

mod colours;
#[cfg(feature = "cli")]
mod command;
mod common;
mod edges;
mod files;
mod gradients;
mod light;
mod likeness;
mod marks;
mod pixels;
mod tones;
