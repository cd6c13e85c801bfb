//! `tautline compare`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use tautline::{CompareOptions, Comparison};

use crate::flags::{FitFlag, SourceFlags};
use crate::refine::assignment;
use crate::terminal::{Terminal, counted, grouped};
use crate::{Misuse, files};

/// Redraw a font, a picture or a polygon through all 13 schemes, and write a report
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline compare font.otf --text \"Sag\" -o report.html
  tautline compare polygon.json --param four-point.omega=0.1 -o report.html
  tautline compare logo.taut --json")]
pub struct Compare {
    /// A font, an SVG, a bitmap, a .taut file or a polygon as for refine; - is standard input
    input: PathBuf,

    /// The page to write; - is standard output
    #[arg(short, long, value_name = "REPORT.html", required_unless_present = "json")]
    output: Option<PathBuf>,

    /// The format to write [default: the output's extension]
    #[arg(long)]
    format: Option<Format>,

    /// For a font, the text whose glyphs are compared [default: a sample of 12 glyphs]
    #[arg(long, value_name = "STRING")]
    text: Option<String>,

    /// A parameter in place of the fitted or default one; may be repeated. `refine --help` lists them
    #[arg(long, value_name = "[SCHEME.]NAME=VALUE", value_parser = assignment)]
    param: Vec<(String, String)>,

    /// Print the table as JSON
    #[arg(long)]
    json: bool,

    /// How the points of a source are chosen
    #[arg(long, value_enum, default_value = "junctions")]
    fit: FitFlag,

    /// Let an SVG's linked images be read from this folder
    #[arg(long, value_name = "DIR")]
    resources: Option<PathBuf>,

    #[command(flatten)]
    source: SourceFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    #[value(alias = "htm")]
    Html,
}

impl Compare {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        self.check_output()?;
        let mut options = CompareOptions::default();
        options.encode = self.source.options(self.fit);
        (options.text, options.resources) = (self.text, self.resources);
        options.parameters = self.param;
        let comparison =
            files::with_input(&self.input, |input| tautline::compare(input, &options))?;
        let input = files::name(&self.input);
        terminal.warnings(&input, &comparison.warnings);
        if let Some(output) = &self.output {
            // A report is passed on, so it names the file and not the folders above it.
            let title = files::name(self.input.file_name().unwrap_or_default().as_ref());
            let page = comparison.to_html(&title);
            files::write(output, page.as_bytes())?;
            let (name, details) = (files::output_name(output), details(&comparison, page.len()));
            terminal.summary(
                &format!("{input} -> {name}: {details}\n{}", comparison.verdict()),
                self.json || files::is_stdout(output),
            );
        }
        if self.json { files::print_json(&comparison) } else { Ok(()) }
    }

    fn check_output(&self) -> Result<()> {
        match self.output.as_deref() {
            Some(output) if !files::is_stdout(output) => {
                files::format_of(self.format, Some(output))?;
                files::check_output(output, &[&self.input])
            }
            Some(_) if self.json => {
                bail!(Misuse(
                    "standard output can take the page or --json, but not both".to_owned()
                ))
            }
            _ => Ok(()),
        }
    }
}

fn details(Comparison { schemes, outlines, sampled, .. }: &Comparison, bytes: usize) -> String {
    let sample = if *sampled { "a sample of " } else { "" };
    format!(
        "{} schemes on {sample}{}, {} bytes",
        schemes.len(),
        counted(*outlines, "outline"),
        grouped(bytes)
    )
}
