//! `tautline stats`

mod table;

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use rayon::prelude::*;
use serde::Serialize;
use tautline::{Model, StatsOptions};

use crate::flags::{FitFlag, SOURCE_EXTENSIONS, SourceFlags};
use crate::subset::SubsetFlags;
use crate::terminal::{Terminal, without_panics};
use crate::{Misuse, Reported, files, naming};

/// Set the size of a .taut file beside gzip, Brotli, WOFF2 and equally coded Béziers
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline stats font.ttf
  tautline stats icons/ --json
  tautline stats font.ttf --sweep -o sizes.svg")]
pub struct Stats {
    /// Fonts, SVGs, bitmaps, or folders to walk; - is standard input
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// For several inputs, print the tables of each and not one line
    #[arg(long)]
    detail: bool,

    /// Also measure at tolerances from a quarter to eight times T
    #[arg(long)]
    sweep: bool,

    /// Plot the sweep of all inputs together; implies --sweep; - is standard output
    #[arg(short, long, value_name = "FILE.svg")]
    output: Option<PathBuf>,

    /// The format of the plot [default: from the output's extension]
    #[arg(long, requires = "output")]
    format: Option<Format>,

    /// Print the figures as JSON
    #[arg(long)]
    json: bool,

    #[command(flatten)]
    source: SourceFlags,

    #[command(flatten)]
    subset: SubsetFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Svg,
}

/// What `--json` prints.
#[derive(Default, Serialize)]
struct Report {
    files: Vec<Measured>,
    failures: Vec<Failure>,
    total: Option<tautline::Stats>,
}

#[derive(Serialize)]
struct Measured {
    /// The path as it was given or found.
    file: String,
    #[serde(flatten)]
    stats: tautline::Stats,
}

#[derive(Serialize)]
struct Failure {
    file: String,
    error: String,
}

impl Stats {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let output = self.output.as_deref();
        let plot_is_printed = output.is_some_and(files::is_stdout);
        files::format_of(self.format, output)?;
        if plot_is_printed && self.json {
            bail!(Misuse("standard output can take the plot or the JSON, not both".to_owned()));
        }
        let found = naming::expand(&self.inputs, SOURCE_EXTENSIONS)?;
        let paths: Vec<PathBuf> = found.into_iter().map(|input| input.path).collect();
        output.map_or(Ok(()), |output| files::check_output(output, &paths))?;

        let report = Report::of(&paths, self.measure(&paths, terminal)?, terminal);
        if let Some((output, plot)) = output.zip(report.to_plot()) {
            files::write(output, plot.as_bytes())?;
        }
        if self.json {
            files::print_json(&report)?;
        } else if !plot_is_printed {
            let model = self.source.options(FitFlag::default()).model;
            files::print(report.to_tables(model, self.detail, self.sweep).as_bytes())?;
        }
        if report.failures.is_empty() { Ok(()) } else { Err(Reported.into()) }
    }

    fn measure(
        &self,
        paths: &[PathBuf],
        terminal: &Terminal,
    ) -> Result<Vec<Result<tautline::Stats>>> {
        let mut options = StatsOptions::default();
        options.encode = self.source.options(FitFlag::default());
        options.encode.subset = self.subset.read(terminal)?;
        options.sweep = self.sweep || self.output.is_some();
        let done = AtomicUsize::new(0);
        let progress = |_, each: usize| {
            terminal.progress(done.fetch_add(1, Ordering::Relaxed) + 1, each * paths.len(), "fits");
        };
        let measure = |path: &Path| {
            files::with_input(path, |input| {
                without_panics(|| Ok(tautline::stats_with_progress(input, &options, progress)?))
            })
        };
        let outcomes = paths.par_iter().map(|path| measure(path)).collect();
        terminal.finish();
        Ok(outcomes)
    }
}

impl Report {
    /// Tells the terminal of each warning and failure on the way.
    fn of(paths: &[PathBuf], outcomes: Vec<Result<tautline::Stats>>, terminal: &Terminal) -> Self {
        let mut report = Self::default();
        for (path, outcome) in paths.iter().zip(outcomes) {
            let file = path.display().to_string();
            match outcome {
                Ok(stats) => {
                    terminal.warnings(&files::name(path), &stats.warnings);
                    report.files.push(Measured { file, stats });
                }
                Err(error) => {
                    terminal.error(&error);
                    report.failures.push(Failure { file, error: format!("{error:#}") });
                }
            }
        }
        report.total = tautline::Stats::total(report.files.iter().map(|entry| &entry.stats));
        report
    }

    fn to_plot(&self) -> Option<String> {
        let title = match &self.files[..] {
            [only] => files::name(only.file.as_ref()),
            several => format!("{} files", several.len()),
        };
        self.total.as_ref()?.to_plot(&title)
    }

    fn to_tables(&self, model: Model, detail: bool, sweep: bool) -> String {
        if let Some(total) = self.total.as_ref().filter(|_| self.files.len() > 1 && !detail) {
            let named = self.files.iter().map(|own| (files::name(own.file.as_ref()), &own.stats));
            let lines = table::for_batch(&Vec::from_iter(named), total, self.failures.len(), model);
            let sweep = table::sweep(total).into_iter().filter(|_| sweep).map(|line| line + "\n");
            return lines + &sweep.collect::<String>();
        }
        let each = self
            .files
            .iter()
            .map(|entry| table::for_file(&files::name(entry.file.as_ref()), &entry.stats, model));
        let total = self.total.as_ref().filter(|_| self.files.len() + self.failures.len() > 1);
        let total = total.map(|total| {
            let parts: Vec<_> = self.files.iter().map(|entry| &entry.stats).collect();
            table::for_total(total, &parts, self.failures.len(), model)
        });
        each.chain(total).collect::<Vec<_>>().join("\n")
    }
}
