//! `tautline decode`

use std::path::{Path, PathBuf};

use anyhow::{Result, bail};
use clap::{Args, ValueEnum};
use tautline::{Document, FontFormat, FontSelection, Kind, PackReader};

use crate::batch::{self, Batch, Converted};
use crate::flags::{BITMAP_EXTENSIONS, InstanceFlags};
use crate::terminal::Terminal;
use crate::{Misuse, files, unpack};

/// Restore a font or an SVG from .taut files, or show them as JSON
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline decode font.taut -o font.woff2
  tautline decode variable.taut --instance Bold -o bold.otf
  tautline decode packed/ -o restored/
  tautline decode icons.taut -o sprite.svg
  tautline decode logo.taut -o - --format json")]
pub struct Decode {
    /// .taut files, or folders to walk; - is standard input
    #[arg(required = true, value_name = "FILE.taut")]
    inputs: Vec<PathBuf>,

    /// The file or folder to write; - is standard output [default: beside each input]
    #[arg(short, long, value_name = "FILE|DIR")]
    output: Option<PathBuf>,

    /// The format to write; in a batch, for the files that it suits [default: the output's extension, else svg or ttf]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,

    /// From a pack, only the picture of this name [default: all, as a folder or a sprite sheet]
    #[arg(long, value_name = "NAME")]
    name: Option<String>,

    /// Replace outputs whose names were derived from the inputs
    #[arg(short, long)]
    force: bool,

    #[command(flatten)]
    instance: InstanceFlags,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The picture, a sheet of a font's glyphs, or a pack as a sprite sheet
    Svg,
    /// The same, compressed with gzip
    Svgz,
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

    fn suits(self, kind: Option<Kind>) -> bool {
        matches!(self, Self::Svg | Self::Svgz | Self::Json) || kind == Some(Kind::Font)
    }

    fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Svgz => "svgz",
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
        self.check_output_name()?;
        if let Some((pack, folder)) = self.pack_and_folder() {
            return unpack::run(pack, self.name.as_deref(), &folder, self.force, terminal);
        }
        let named_file = output.filter(|output| !batch::is_folder(output, &self.inputs));
        let format = files::format_of(self.format, named_file)?;
        let is_batch = self.inputs.len() > 1 || self.inputs[0].is_dir();
        let format_for = |kind: Option<Kind>| {
            format.filter(|format| !is_batch || format.suits(kind)).unwrap_or(Format::usual(kind))
        };
        let extension = |input: &Path| format_for(files::kind_of(input)).extension();
        Batch::plan(&self.inputs, output, self.force, &["taut"], extension)?.run(terminal, |file| {
            let mut document = match &self.name {
                Some(name) => PackReader::new(file)?.picture(name)?,
                None => Document::from_bytes(file)?,
            };
            let selection = self.instance.selection();
            if selection != FontSelection::default() && (!is_batch || document.kind() == Kind::Font)
            {
                document = document.to_instance(&selection)?;
            }
            let bytes = match format_for(Some(document.kind())) {
                Format::Svg => document.to_svg()?.into_bytes(),
                Format::Svgz => document.to_svgz()?,
                Format::Ttf => document.to_font(FontFormat::Ttf)?,
                Format::Otf => document.to_font(FontFormat::Otf)?,
                Format::Woff2 => document.to_font(FontFormat::Woff2)?,
                Format::Json => document.to_json().into_bytes(),
            };
            if !is_batch {
                // The process is about to end, and a large font takes long to free.
                std::mem::forget(document);
            }
            Ok(Converted { bytes, ..Converted::default() })
        })
    }

    fn check_output_name(&self) -> Result<()> {
        batch::check_for_stray_output(&self.inputs, self.output.is_some(), |last| {
            files::has_known_extension(last)
                && !files::has_extension(last, &["taut"])
                && !last.exists()
        })?;
        if let (Some(output), None) = (&self.output, self.format)
            && files::has_extension(output, BITMAP_EXTENSIONS)
            && !output.is_dir()
        {
            let name = files::name(output);
            bail!(Misuse(format!(
                "{name}: decode writes fonts, SVG and JSON; use `tautline render` to draw a PNG"
            )));
        }
        Ok(())
    }

    /// The input and the folder to fill, if one pack is to become separate files.
    fn pack_and_folder(&self) -> Option<(&Path, PathBuf)> {
        let [input] = &self.inputs[..] else { return None };
        let is_file = |output: &Path| {
            let has_format = output.extension().is_some() || self.format.is_some();
            files::is_stdout(output) || has_format && !batch::is_folder(output, &self.inputs)
        };
        let folder = self.output.clone().unwrap_or_else(|| input.with_extension(""));
        let is_folder = matches!(self.format, None | Some(Format::Svg))
            && !self.output.as_deref().is_some_and(is_file);
        (is_folder && files::kind_of(input) == Some(Kind::Pack)).then_some((input, folder))
    }
}
