//! Restores a TTF from a `.taut` font of the fast model, as an app would.
//!
//! It needs none of the crate's features:
//! `cargo run --no-default-features --example restore_font FONT.taut FONT.ttf`.

use std::ffi::OsStr;
use std::fmt::Display;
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
    let [Some(input), Some(output)] = [1, 2].map(|at| env::args_os().nth(at)) else {
        return Err("usage: restore_font FONT.taut FONT.ttf".to_owned());
    };
    let file = fs::read(&input).map_err(|error| about(&input, error))?;
    let font = tautline::restore_fast_font(&file).map_err(|error| about(&input, error))?;
    fs::write(&output, font).map_err(|error| about(&output, error))
}

fn about(path: &OsStr, error: impl Display) -> String {
    format!("{}: {error}", path.display())
}
