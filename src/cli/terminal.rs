//! Progress, warnings, errors and summaries.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::time::Duration;

use anyhow::{Result, anyhow};
use indicatif::{ProgressBar, ProgressStyle};

use crate::Reported;

/// Work that ends sooner than this shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(300);

pub struct Terminal {
    quiet: bool,
    colour: bool,
    bar: ProgressBar,
}

impl Terminal {
    pub fn new(quiet: bool) -> Self {
        let is_terminal = io::stderr().is_terminal();
        let colour =
            is_terminal && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let bar =
            if is_terminal && !quiet { ProgressBar::no_length() } else { ProgressBar::hidden() };
        if let Ok(style) = ProgressStyle::with_template("{wide_bar} {pos}/{len} {msg}") {
            bar.set_style(style);
        }
        Self { quiet, colour, bar }
    }

    pub fn progress(&self, done: usize, total: usize, unit: &'static str) {
        if !self.bar.is_hidden() && self.bar.elapsed() > PATIENCE {
            self.bar.set_length(total as u64);
            self.bar.set_position(done as u64);
            self.bar.set_message(unit);
        }
    }

    /// A line about work that was done. It goes to standard error if data takes standard output.
    pub fn summary(&self, line: &str, beside_data: bool) {
        match (self.quiet, beside_data) {
            (true, _) => {}
            (false, true) => self.write(io::stderr(), line),
            (false, false) => self.write(io::stdout(), line),
        }
    }

    pub fn warnings(&self, file: &str, warnings: &[impl Display]) {
        for warning in warnings.iter().filter(|_| !self.quiet) {
            self.labelled("warning", 33, &format!("{file}: {warning}"));
        }
    }

    pub fn error(&self, error: &anyhow::Error) {
        let reader_left = error
            .downcast_ref::<io::Error>()
            .is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe);
        if !error.is::<Reported>() && !reader_left {
            self.labelled("error", 31, &format!("{error:#}"));
        }
    }

    /// Takes the progress bar off the screen.
    pub fn finish(&self) {
        self.bar.finish_and_clear();
    }

    fn labelled(&self, label: &str, colour: u8, message: &str) {
        let message = printable(message);
        let line = if self.colour {
            format!("\x1b[1;{colour}m{label}:\x1b[0m {message}")
        } else {
            format!("{label}: {message}")
        };
        self.write(io::stderr(), &line);
    }

    /// A reader that has gone away does not stop the work.
    fn write(&self, mut stream: impl Write, line: &str) {
        let mut write = || _ = writeln!(stream, "{line}");
        if self.bar.length().is_some() { self.bar.suspend(write) } else { write() }
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        self.finish();
    }
}

/// Text from a file, with nothing in it that a terminal would obey.
pub fn printable(text: &str) -> String {
    text.replace(|letter: char| letter.is_control() && letter != '\n', "\u{FFFD}")
}

/// A count with its thousands apart.
pub fn grouped(count: usize) -> String {
    indicatif::HumanCount(count as u64).to_string()
}

/// A count and its noun, which takes an s unless there is one.
pub fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// Turns a panic into an error. The library catches those of the crates that it calls, but their
/// messages would still be printed.
pub fn without_panics<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    static SILENCE: Once = Once::new();
    if std::env::var_os("RUST_BACKTRACE").is_none_or(|level| level == "0") {
        SILENCE.call_once(|| panic::set_hook(Box::new(|_| ())));
    }
    panic::catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
        let message = payload
            .downcast_ref::<&str>()
            .copied()
            .or(payload.downcast_ref::<String>().map(String::as_str));
        Err(anyhow!("internal error, please report it: {}", message.unwrap_or("unknown cause")))
    })
}
