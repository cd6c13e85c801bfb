//! `tautline trace`

use std::path::PathBuf;

use anyhow::{Result, bail};
use clap::Args;
use tautline::{EncodeOptions, Tolerance, TraceMode, TraceReport};

use crate::batch::{self, Batch, Converted};
use crate::flags::{BITMAP_EXTENSIONS, BitmapFlags};
use crate::terminal::{Terminal, counted};
use crate::{Misuse, files};

/// Trace bitmaps to SVG files
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline trace logo.png
  tautline trace signature.jpg --two-tone --no-background -o signature.svg
  tautline trace sprites/ --pixels -o traced/")]
pub struct Trace {
    /// PNG, JPEG, GIF, BMP, TIFF, WebP or PNM files, or folders to walk; - is standard input
    #[arg(required = true, value_name = "BITMAP")]
    inputs: Vec<PathBuf>,

    /// The file or folder to write; - is standard output [default: beside each input]
    #[arg(short, long, value_name = "OUT.svg|DIR")]
    output: Option<PathBuf>,

    /// Replace outputs whose names were derived from the inputs
    #[arg(short, long)]
    force: bool,

    /// The most that an outline may move from the traced edge: 0.5 in pixels, 0.05% of the longer
    /// side [default: 0.25]
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    tolerance: Option<Tolerance>,

    #[command(flatten)]
    bitmap: BitmapFlags,
}

impl Trace {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let mut options = EncodeOptions::default();
        (options.tolerance, options.trace) = (self.tolerance, self.bitmap.options());
        let output = self.output.as_deref();
        batch::check_for_stray_output(&self.inputs, output.is_some(), |last| {
            files::has_extension(last, &["svg"]) && !last.exists()
        })?;
        let batch = Batch::plan(&self.inputs, output, self.force, BITMAP_EXTENSIONS, |_| "svg")?;
        if let Some(output) = output
            && files::has_known_extension(output)
            && !files::has_extension(output, &["svg"])
            && !output.is_dir()
        {
            let name = files::name(output);
            bail!(Misuse(format!("{name}: trace writes SVG files, and encode .taut files")));
        }
        batch.run(terminal, |bitmap| {
            let traced = tautline::trace(bitmap, &options)?;
            let found = traced.summary.traced.zip(traced.summary.trace);
            Ok(Converted {
                bytes: traced.document.to_svg()?.into_bytes(),
                details: found.map(|(mode, report)| details(mode, &report)).unwrap_or_default(),
                warnings: traced.warnings,
                ..Converted::default()
            })
        })
    }
}

/// The end of a bitmap's summary line.
pub fn details(mode: TraceMode, report: &TraceReport) -> String {
    let mut details = format!(", traced in {mode}");
    if report.gradients > 0 {
        details += &format!(" ({})", counted(report.gradients, "gradient"));
    }
    if report.is_light_evened {
        details += " with the light evened out";
    }
    format!("{details}, {}", difference(report))
}

pub fn difference(report: &TraceReport) -> String {
    let (levels, percent) = (report.mean_difference, 100.0 * report.wrong_share);
    format!("mean difference {levels:.2} of 255 levels, {percent:.2}% of pixels wrong")
}
