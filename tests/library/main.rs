//! The library end to end, through its public API alone.

#![cfg(feature = "convert")]

mod borders;
mod bound;
mod character;
mod common;
mod damage;
mod distance;
mod font_reader;
mod fonts;
mod geometry;
mod golden;
mod json;
mod models;
mod mutation;
mod packs;
mod pictures;
mod real_fonts;
mod restored;
mod subsets;
mod threads;
mod variable;
mod verify;
