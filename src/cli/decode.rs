//! `tautline decode`

use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::{Args, ValueEnum};
use tautline::{Document, FontFormat, Kind};

use crate::batch::{self, Batch, Converted};
use crate::files;
use crate::terminal::Terminal;

/// Restore a font or an SVG from .taut files, or show them as JSON
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline decode font.taut -o font.woff2
  tautline decode packed/ -o restored/
  tautline decode logo.taut -o - --format json")]
pub struct Decode {
    /// .taut files, or folders to walk; - is standard input
    #[arg(required = true, value_name = "FILE.taut")]
    inputs: Vec<PathBuf>,

    /// The file or folder to write; - is standard output [default: beside each input]
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,

    /// The format to write [default: the output's extension, else svg or ttf]
    #[arg(long)]
    format: Option<Format>,

    /// Replace outputs whose names were derived from the inputs
    #[arg(short, long)]
    force: bool,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The picture, or a sheet of a font's glyphs
    Svg,
    /// A TrueType font
    Ttf,
    /// An OpenType font with CFF outlines
    Otf,
    /// A TrueType font, compressed for the web
    Woff2,
    /// Points and tensions in readable form, which `encode` takes back
    Json,
}

impl Format {
    fn usual(kind: Option<Kind>) -> Self {
        if kind == Some(Kind::Font) { Self::Ttf } else { Self::Svg }
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Ttf => "ttf",
            Self::Otf => "otf",
            Self::Woff2 => "woff2",
            Self::Json => "json",
        }
    }
}

impl Decode {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let output = self.output.as_deref();
        let named_file = output.filter(|output| !batch::is_folder(output, &self.inputs));
        let format = files::format_of(self.format, named_file)?;
        let extension =
            |input: &Path| format.unwrap_or_else(|| Format::usual(peek(input))).extension();
        Batch::plan(&self.inputs, output, self.force, &["taut"], extension)?.run(terminal, |file| {
            let document = Document::from_bytes(file)?;
            let bytes = match format.unwrap_or(Format::usual(Some(document.kind()))) {
                Format::Svg => document.to_svg()?.into_bytes(),
                Format::Ttf => document.to_font(FontFormat::Ttf)?,
                Format::Otf => document.to_font(FontFormat::Otf)?,
                Format::Woff2 => document.to_font(FontFormat::Woff2)?,
                Format::Json => document.to_json().into_bytes(),
            };
            Ok(Converted { bytes, details: String::new(), warnings: Vec::new() })
        })
    }
}

/// What a file says that it holds. If it cannot be read, decoding it will say why.
fn peek(path: &Path) -> Option<Kind> {
    let mut header = [0; 8];
    let length =
        std::fs::File::open(path).ok().filter(|_| path.is_file())?.read(&mut header).ok()?;
    Kind::of(&header[..length])
}
