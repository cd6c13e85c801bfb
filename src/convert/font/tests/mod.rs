//! Tests that read and write whole fonts.

mod containers;
mod damage;
mod instances;
mod postscript;
mod real_fonts;
mod shaping;
mod support;
mod truetype;
mod writing;
