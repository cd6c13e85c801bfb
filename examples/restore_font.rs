//! Restores a TTF from a `.taut` font of the fast model, as an app would.
//!
//! It needs none of the crate's features:
//! `cargo run --no-default-features --example restore_font FONT.taut FONT.ttf`.

use std::process::ExitCode;
use std::{env, fs};

fn main() -> ExitCode {
    match restore() {
        Ok(()) => ExitCode::SUCCESS,
        Err(message) => {
            eprintln!("error: {message}");
            ExitCode::FAILURE
        }
    }
}

fn restore() -> Result<(), String> {
    let (Some(input), Some(output)) = (env::args().nth(1), env::args().nth(2)) else {
        return Err("usage: restore_font FONT.taut FONT.ttf".to_owned());
    };
    let file = fs::read(&input).map_err(|error| format!("{input}: {error}"))?;
    let font = tautline::restore_fast_font(&file).map_err(|error| format!("{input}: {error}"))?;
    fs::write(&output, font).map_err(|error| format!("{output}: {error}"))
}
