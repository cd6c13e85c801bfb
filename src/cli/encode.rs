//! `tautline encode`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use serde_json::json;
use tautline::{Document, EncodeOptions, Kind};

use crate::batch::{self, Batch, Converted};
use crate::flags::{BITMAP_EXTENSIONS, FitFlag, SOURCE_EXTENSIONS, SourceFlags};
use crate::subset::SubsetFlags;
use crate::terminal::Terminal;
use crate::{Misuse, files, naming, summary};

/// Convert fonts, SVGs and bitmaps to .taut files
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline encode font.ttf
  tautline encode font.ttf --text-from site/ -o site/font.taut
  tautline encode font.taut --model fast -o web/font.taut
  tautline encode icons/ -o packed/ --strip
  tautline encode Inter.ttf --axis wght=700 --tolerance 0.05% -o bold.taut")]
pub struct Encode {
    /// Fonts, SVGs, bitmaps, Tautline's JSON, or folders to walk; - is standard input. With --model
    /// and -o, also .taut files, or folders of only those
    #[arg(required = true, value_name = "INPUT")]
    inputs: Vec<PathBuf>,

    /// The file or folder to write; - is standard output [default: beside each input]
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,

    /// The format to write, of which there is one
    #[arg(long, hide = true)]
    format: Option<Format>,

    /// Replace outputs whose names were derived from the inputs
    #[arg(short, long)]
    force: bool,

    /// Print the summary as JSON, with a font's characters as a CSS unicode-range
    #[arg(long)]
    json: bool,

    /// How the points are chosen
    #[arg(long, value_enum, default_value_t)]
    fit: FitFlag,

    #[command(flatten)]
    source: SourceFlags,

    #[command(flatten)]
    subset: SubsetFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Taut,
}

impl Encode {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let mut options = self.source.options(self.fit);
        batch::check_for_stray_output(&self.inputs, self.output.is_some(), |last| {
            files::has_extension(last, &["taut"])
                && (!last.exists() || files::kind_of(last).is_some())
        })?;
        let mut batch = Batch::plan(
            &self.inputs,
            self.output.as_deref(),
            self.force,
            self.extensions(),
            |_| "taut",
        )?;
        self.check_output_name()?;
        if self.json && self.output.as_deref().is_some_and(files::is_stdout) {
            bail!(Misuse("--json takes standard output, so name a file with -o".to_owned()));
        }
        batch.prints_json = self.json;
        options.subset = self.subset.read(terminal)?;
        let progress = |done, total| {
            if batch.is_single() {
                terminal.progress(done, total, "outlines");
            }
        };
        batch.run(terminal, |input| {
            if Kind::of(input).is_some() && self.recodes() {
                return recoded(input, &options);
            }
            let encoded = tautline::encode_with_progress(input, &options, progress)?;
            Ok(Converted {
                bytes: encoded.document.to_bytes(),
                details: summary::of_encoding(&encoded.summary, encoded.document.kind())
                    + &summary::reasons(&encoded.verbatim),
                fields: json!({
                    "tolerance": encoded.summary.tolerance,
                    "error_bound": encoded.summary.error_bound,
                    "unicode_range": encoded.document.unicode_range(),
                }),
                warnings: encoded.warnings,
            })
        })
    }

    fn recodes(&self) -> bool {
        self.source.model.is_some() && self.output.is_some()
    }

    /// What is taken from folders: sources, or if they hold none, `.taut` files to recode.
    fn extensions(&self) -> &'static [&'static str] {
        let holds = |extensions| naming::expand(&self.inputs, extensions).is_ok();
        if self.recodes() && !holds(SOURCE_EXTENSIONS) && holds(&["taut"]) {
            &["taut"]
        } else {
            SOURCE_EXTENSIONS
        }
    }

    /// `-o font.woff2` looks like a request for another format, and may name someone's original.
    fn check_output_name(&self) -> Result<()> {
        if let (Some(output), None) = (&self.output, self.format)
            && files::has_known_extension(output)
            && !files::has_extension(output, &["taut"])
            && !output.is_dir()
        {
            let name = files::name(output);
            let is_tracing = files::has_extension(output, &["svg"])
                && files::has_extension(&self.inputs[0], BITMAP_EXTENSIONS);
            let cure = if is_tracing {
                "use `tautline trace` to turn a bitmap into an SVG"
            } else {
                "`tautline decode` turns those into other formats"
            };
            bail!(Misuse(format!("{name}: encode writes only .taut files; {cure}")));
        }
        Ok(())
    }
}

/// A `.taut` file in another model. Its outlines are not fitted again.
fn recoded(file: &[u8], options: &EncodeOptions) -> Result<Converted> {
    let mut plain = EncodeOptions::default();
    plain.model = options.model;
    if *options != plain {
        bail!(
            "a .taut file is not fitted again, so only --model applies; encode its source instead"
        );
    }
    let document = Document::from_bytes(file)?.with_model(options.model);
    Ok(Converted {
        bytes: document.to_bytes(),
        details: ", the same outlines".to_owned(),
        fields: json!({"unicode_range": document.unicode_range()}),
        warnings: Vec::new(),
    })
}
