//! `tautline verify`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use tautline::{Document, Error, Kind, Verification};

use crate::pack::Sources;
use crate::terminal::{Terminal, printable};
use crate::{Misuse, files, trace};

/// Measure a .taut file against its source; fail if the bound is broken
#[derive(Args)]
#[command(after_help = "Example:\n  tautline verify font.ttf font.taut")]
pub struct Verify {
    /// The font, SVG or bitmap that was encoded, or the folder that was packed; - is standard input
    source: PathBuf,

    /// The .taut file; - is standard input
    #[arg(value_name = "FILE.taut")]
    file: PathBuf,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Verify {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        if files::is_stream(&self.source) && files::is_stream(&self.file) {
            bail!(Misuse("standard input can be only one of the two files".to_owned()));
        }
        let (source, file) = (files::name(&self.source), files::name(&self.file));
        let document = files::with_input(&self.file, Document::from_bytes)?;
        let outcome = if document.kind() == Kind::Pack {
            let sources = Sources::read(std::slice::from_ref(&self.source))?;
            match tautline::verify_pack(&sources.named, &document) {
                Err(mismatch @ Error::Mismatch(_)) => Err(mismatch),
                other => Ok(other.map_err(|error| sources.explain(error))?),
            }
        } else {
            files::with_input(&self.source, |bytes| match tautline::verify(bytes, &document) {
                Err(mismatch @ Error::Mismatch(_)) => Ok(Err(mismatch)),
                other => other.map(Ok),
            })?
        };
        let verification = outcome.map_err(|mismatch| {
            anyhow::Error::new(mismatch).context(format!("{source} and {file}"))
        })?;
        terminal.warnings(&source, &verification.warnings);
        if self.json {
            files::print_json(&verification)?;
        } else {
            files::print(
                format!("{file}: {}\n", describe(&verification, document.kind())).as_bytes(),
            )?;
        }
        if !verification.within_bound {
            bail!(
                "{file}: an outline is {:.3} tolerances from {source}, which breaks the bound",
                verification.worst_error
            );
        }
        Ok(())
    }
}

fn describe(verification: &Verification, kind: Kind) -> String {
    let Verification { within_bound, tolerance, worst_error, mean_error, .. } = verification;
    let (item, unit) = if kind == Kind::Font { ("glyph", "font units") } else { ("path", "px") };
    let place = verification.worst_at.as_ref().map_or(String::new(), |place| {
        let name =
            place.name.as_ref().map_or(String::new(), |name| format!(" ({})", printable(name)));
        let picture = place.picture.as_ref().map_or(String::new(), |name| format!(" of {name}"));
        format!(" in {item} {}{name}{picture} at ({:.2}, {:.2})", place.index, place.x, place.y)
    });
    let verdict = if *within_bound { "the bound holds" } else { "the bound is broken" };
    let pixels = verification.trace.map_or(String::new(), |report| {
        format!(
            "\n  guaranteed: only that bound, which is from the traced edge\n  measured against the pixels: {}",
            trace::difference(&report)
        )
    });
    format!(
        "{verdict}: worst error {worst_error:.3} T{place}, mean {mean_error:.3} T, where T = {} {unit}{pixels}",
        *tolerance as f32
    )
}
