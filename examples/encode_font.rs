//! Stores a font as a `.taut` file, and checks the file against the font.
//!
//! Run it with `cargo run --example encode_font samples/sample.ttf target/sample.taut`.

use std::error::Error;
use std::{env, fs};

use tautline::{Document, EncodeOptions, Tolerance};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = env::args_os().skip(1).collect();
    let [input, output] = &arguments[..] else {
        return Err("usage: encode_font FONT OUT.taut".into());
    };
    let font = fs::read(input)?;

    // Half the default tolerance.
    let mut options = EncodeOptions::default();
    options.tolerance = Some(Tolerance::percent(0.05)?);
    let encoded = tautline::encode(&font, &options)?;
    for warning in &encoded.warnings {
        eprintln!("warning: {warning}");
    }
    let file = encoded.document.to_bytes();
    fs::write(output, &file)?;

    let check = tautline::verify(&font, &Document::from_bytes(&file)?)?;
    println!(
        "{} -> {} bytes; no outline moved more than {:.2} font units",
        font.len(),
        file.len(),
        check.worst_error * check.tolerance
    );
    Ok(())
}
