//! Tests that read and write whole fonts.

mod containers;
mod damage;
mod instances;
mod mending;
mod postscript;
mod real_fonts;
mod restored;
mod shaping;
mod support;
mod truetype;
mod writing;
