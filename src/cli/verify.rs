//! `tautline verify`

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::slice;

use anyhow::{Context, Result, anyhow, bail};
use clap::Args;
use rayon::prelude::*;
use serde_json::json;
use tautline::{Document, Error, Kind, Verification};

use crate::flags::SOURCE_EXTENSIONS;
use crate::pack::Sources;
use crate::summary::{Unit, measured, significant};
use crate::terminal::{Terminal, printable, without_panics};
use crate::{Misuse, Reported, files, naming, trace};

/// Measure a .taut file against its source; fail if the bound is broken
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline verify font.ttf font.taut
  tautline verify font.ttf icons/ packed/
  tautline verify icons/ icons.taut")]
pub struct Verify {
    /// The fonts, SVGs, bitmaps or folders that were given to encode or pack; - is standard input
    #[arg(required = true, value_name = "SOURCE")]
    sources: Vec<PathBuf>,

    /// The .taut file, or the folder that encode filled; - is standard input
    #[arg(value_name = "FILE.taut|DIR")]
    file: PathBuf,

    /// Print the result as JSON
    #[arg(long)]
    json: bool,
}

impl Verify {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        if self.reads_a_stream() && files::is_stream(&self.file) {
            bail!(Misuse("standard input can be only one of the two files".to_owned()));
        }
        if files::kind_of(&self.sources[0]).is_some() && files::kind_of(&self.file).is_none() {
            let file = files::name(&self.file);
            bail!("{file}: not a .taut file; give the source first, and the .taut file last");
        }
        if self.file.is_dir() {
            return self.run_on_folders(terminal);
        }
        let check = Check::of(&self.sources, &self.file)?;
        terminal.warnings(&check.source, &check.verification.warnings);
        if self.json {
            files::print_json(&check.verification)?;
        } else {
            files::print(check.line().as_bytes())?;
        }
        check.outcome()
    }

    fn reads_a_stream(&self) -> bool {
        self.sources.iter().any(|source| files::is_stream(source))
    }

    /// One file that fails does not stop the rest.
    fn run_on_folders(&self, terminal: &Terminal) -> Result<()> {
        let pairs = self.pairs(terminal)?;
        let check = |(source, file): &(PathBuf, PathBuf)| {
            without_panics(|| Check::of(slice::from_ref(source), file))
        };
        let checks: Vec<Result<Check>> = pairs.par_iter().map(check).collect();
        let (mut reports, mut passed) = (Vec::new(), 0);
        for ((source, file), check) in pairs.iter().zip(checks) {
            let mut report = json!({"within_bound": false});
            let outcome = check.and_then(|check| {
                terminal.warnings(&files::name(source), &check.verification.warnings);
                report = json!(check.verification);
                if !self.json {
                    files::print(check.line().as_bytes())?;
                }
                check.outcome()
            });
            report["source"] = json!(source.display().to_string());
            report["file"] = json!(file.display().to_string());
            report["error"] = json!(outcome.as_ref().err().map(|error| format!("{error:#}")));
            reports.push(report);
            outcome.map_or_else(|error| terminal.error(&error), |()| passed += 1);
        }
        if self.json {
            files::print_json(&json!({"within_bound": passed == pairs.len(), "files": reports}))?;
        } else {
            let total = format!("The bound holds for {passed} of {} files\n", pairs.len());
            files::print(total.as_bytes())?;
        }
        if passed == pairs.len() { Ok(()) } else { Err(Reported.into()) }
    }

    /// Each source with the file that `encode` makes of it in the folder.
    fn pairs(&self, terminal: &Terminal) -> Result<Vec<(PathBuf, PathBuf)>> {
        if self.reads_a_stream() {
            bail!(Misuse("standard input has no name to look for in a folder".to_owned()));
        }
        let sources = naming::expand(&self.sources, SOURCE_EXTENSIONS)?;
        let stored = naming::expand(slice::from_ref(&self.file), &["taut"])?;
        let outputs = naming::derive(&sources, Some(&self.file), |_| "taut");
        let pairs = sources.into_iter().zip(outputs).map(|(source, (file, _))| (source.path, file));
        let pairs = Vec::from_iter(pairs);
        let paired: HashSet<&PathBuf> = pairs.iter().map(|(_, file)| file).collect();
        let has_folder = self.sources.iter().any(|source| source.is_dir());
        for stray in stored.iter().filter(|own| has_folder && !paired.contains(&own.path)) {
            let note = format!("not checked, for it has no source in {}", names(&self.sources));
            terminal.warnings(&files::name(&stray.path), &[note]);
        }
        Ok(pairs)
    }
}

fn names(paths: &[PathBuf]) -> String {
    Vec::from_iter(paths.iter().map(|path| files::name(path))).join(", ")
}

/// One file, measured.
struct Check {
    /// The names of the two, for messages.
    source: String,
    file: String,
    kind: Kind,
    verification: Verification,
}

impl Check {
    fn of(sources: &[PathBuf], file: &Path) -> Result<Self> {
        let document = files::with_input(file, Document::from_bytes)?;
        // A mismatch is the fault of neither file alone.
        let outcome = if document.kind() == Kind::Pack {
            let sources = Sources::read(sources)?;
            match tautline::verify_pack(&sources.named, &document) {
                Err(mismatch @ Error::Mismatch(_)) => Err(mismatch),
                other => Ok(other.map_err(|error| sources.explain(error))?),
            }
        } else if let [source] = sources
            && !source.is_dir()
        {
            files::with_input(source, |bytes| match tautline::verify(bytes, &document) {
                Err(mismatch @ Error::Mismatch(_)) => Ok(Err(mismatch)),
                other => other.map(Ok),
            })?
        } else {
            let file = files::name(file);
            bail!("{file} is no pack, so it has one source; give two files or two folders");
        };
        let (source, file) = (names(sources), files::name(file));
        let verification = outcome.with_context(|| format!("{source} and {file}"))?;
        Ok(Self { source, file, kind: document.kind(), verification })
    }

    fn line(&self) -> String {
        format!("{}: {}\n", self.file, describe(&self.verification, self.kind))
    }

    fn outcome(&self) -> Result<()> {
        let Self { source, file, kind, verification } = self;
        let (outline, error) = match verification.worst_error {
            stored if stored > 1.0 => ("an outline", stored),
            _ => ("a restored outline", verification.restored_error),
        };
        let worst = Unit::of(*kind).after(error * verification.tolerance);
        let broken =
            || anyhow!("{file}: {outline} is {worst} from {source}, which breaks the bound");
        verification.within_bound.then_some(()).ok_or_else(broken)
    }
}

fn describe(verification: &Verification, kind: Kind) -> String {
    let Verification { within_bound, tolerance, worst_error, mean_error, restored_error, .. } =
        verification;
    let item = if kind == Kind::Font { "glyph" } else { "path" };
    let place = verification.worst_at.as_ref().map_or(String::new(), |place| {
        let name =
            place.name.as_ref().map_or(String::new(), |name| format!(" ({})", printable(name)));
        let picture = place.picture.as_ref().map_or(String::new(), |name| format!(" of {name}"));
        format!(
            ", worst in {item} {}{name}{picture} at ({:.2}, {:.2})",
            place.index, place.x, place.y
        )
    });
    let verdict = if *within_bound { "the bound holds" } else { "the bound is broken" };
    let allowance = match *within_bound && *restored_error > 1.0 {
        true => ", within the wider bound for restored files",
        false => "",
    };
    let pixels = verification.trace.map_or(String::new(), |report| {
        format!(
            "\n  guaranteed: only that bound, which is from the traced edge\n  measured against the pixels: {}",
            trace::difference(&report)
        )
    });
    format!(
        "{verdict}: measured error {} (tolerance {}), mean {}{place}; once restored, {}{allowance}{pixels}",
        Unit::of(kind).after(measured(*worst_error, *tolerance)),
        significant(*tolerance, 4),
        significant(measured(*mean_error, *tolerance), 2),
        Unit::of(kind).after(measured(*restored_error, *tolerance))
    )
}
