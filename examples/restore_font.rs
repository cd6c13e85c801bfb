//! Restores a TTF from a `.taut` font of the fast model, as an app would.
//!
//! It needs none of the crate's features, and links none of the dense model:
//! `cargo run --no-default-features --example restore_font FONT.taut FONT.ttf`.

use std::error::Error;
use std::{env, fs};

use tautline::{Document, FontFormat};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [input, output] = &arguments[..] else {
        return Err("usage: restore_font FONT.taut FONT.ttf".into());
    };
    let document = Document::from_fast_bytes(&fs::read(input)?)?;
    Ok(fs::write(output, document.to_font(FontFormat::Ttf)?)?)
}
