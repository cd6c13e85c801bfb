//! `tautline render`

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use tautline::RenderOptions;
use tautline::scheme::Scheme;

use crate::files;
use crate::flags::{InstanceFlags, scheme_names};
use crate::terminal::Terminal;

/// Draw a .taut file or a source as a PNG, straight from the subdivision
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline render font.taut --text \"Taut lines\" --width 1200 -o text.png
  tautline render variable.taut --axis wght=700 --text Bold -o bold.png
  tautline render logo.taut -o logo.png
  tautline render logo.svg --scheme chaikin -o rounded.png")]
pub struct Render {
    /// A .taut file, or a font, an SVG or a bitmap to fit first; - is standard input
    #[arg(value_name = "INPUT")]
    input: PathBuf,

    /// The PNG to write; - is standard output
    #[arg(short, long, value_name = "OUT.png")]
    output: PathBuf,

    /// The format to write [default: the output's extension]
    #[arg(long)]
    format: Option<Format>,

    /// Refine the stored points with this scheme; only the default keeps the error bound
    #[arg(long, value_name = "NAME", default_value = "tension", ignore_case = true, value_parser = scheme_names())]
    scheme: Scheme,

    /// The width in pixels [default: a picture's own]
    #[arg(long, value_name = "PX")]
    width: Option<NonZeroU32>,

    /// For a font, the text to shape and draw [default: a sheet of all glyphs]
    #[arg(long, value_name = "STRING")]
    text: Option<String>,

    /// For a pack, the one picture to draw [default: a contact sheet of all]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,

    /// Let an SVG's linked images be read from this folder
    #[arg(long, value_name = "DIR")]
    resources: Option<PathBuf>,

    #[command(flatten)]
    instance: InstanceFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Png,
}

impl Render {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        files::format_of(self.format, Some(&self.output))?;
        files::check_output(&self.output, &[&self.input])?;
        let mut options = RenderOptions::default();
        (options.width, options.text, options.resources) = (self.width, self.text, self.resources);
        (options.scheme, options.name) = (self.scheme, self.name);
        options.font = self.instance.selection();
        let rendered = files::with_input(&self.input, |file| tautline::render(file, &options))?;
        let (input, output) = (files::name(&self.input), files::output_name(&self.output));
        terminal.warnings(&input, &rendered.warnings);
        files::write(&self.output, &rendered.png)?;
        terminal.summary(
            &format!("{input} -> {output}: {} x {} px", rendered.width, rendered.height),
            files::is_stdout(&self.output),
        );
        Ok(())
    }
}
