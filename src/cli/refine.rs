//! `tautline refine`

use std::num::NonZeroU32;
use std::path::PathBuf;

use anyhow::Result;
use clap::{Args, ValueEnum};
use tautline::polygon::{DrawOptions, Polygon, parameters_of};
use tautline::scheme::Scheme;

use crate::files;
use crate::flags::scheme_names;
use crate::terminal::{Terminal, counted};

/// Subdivide a polygon of your own with any scheme
#[derive(Args)]
#[command(after_help = with_parameters("\
Examples:
  tautline refine polygon.json -o points.json
  tautline refine polygon.json --scheme tension --param v=0.5 --comb -o curve.svg"))]
pub struct Refine {
    /// JSON with `points`, and perhaps `scheme`, `closed`, `params` and `levels`; - is standard input
    #[arg(value_name = "POLYGON.json")]
    input: PathBuf,

    /// The file to write; - is standard output
    #[arg(short, long, value_name = "OUT")]
    output: PathBuf,

    /// The format to write [default: the output's extension]
    #[arg(long)]
    format: Option<Format>,

    /// The scheme, in place of the file's
    #[arg(long, value_name = "NAME", ignore_case = true, value_parser = scheme_names())]
    scheme: Option<Scheme>,

    /// The number of levels, in place of the file's
    #[arg(long, value_name = "N")]
    levels: Option<u32>,

    /// A parameter, in place of the file's; may be repeated
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    param: Vec<(String, String)>,

    /// Draw a curvature comb
    #[arg(long)]
    comb: bool,

    /// The width of the drawing in pixels
    #[arg(long, value_name = "PX")]
    width: Option<NonZeroU32>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    /// The refined points at full precision
    Json,
    /// A drawing of the polygon and the curve
    Svg,
    /// The same drawing in pixels
    Png,
}

/// Puts the parameters of every scheme before a command's examples.
fn with_parameters(examples: &str) -> String {
    let mut help =
        "Parameters, with defaults in brackets. One per edge or point takes a number or a list:\n"
            .to_owned();
    for scheme in Scheme::all() {
        let lines = parameters_of(&scheme).map(|(name, range)| format!("    {name:<12}{range}\n"));
        let lines: String = lines.collect();
        help += &format!("  {scheme}{}\n{lines}", if lines.is_empty() { " has none" } else { "" });
    }
    format!("{help}\n{examples}")
}

pub fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("write the name and a value, such as v=0.5")?;
    Ok((name.to_owned(), value.to_owned()))
}

impl Refine {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let format = files::format_of(self.format, Some(&self.output))?;
        files::check_output(&self.output, &[&self.input])?;
        let mut drawing = DrawOptions::default();
        (drawing.comb, drawing.width) = (self.comb, self.width);
        let (count, bytes) = files::with_input(&self.input, |json| -> Result<_> {
            let mut polygon = Polygon::from_json(json)?;
            if let Some(scheme) = self.scheme {
                polygon.set_scheme(scheme);
            }
            if let Some(levels) = self.levels {
                polygon.set_levels(levels);
            }
            self.param.iter().for_each(|(name, value)| polygon.set_parameter(name, value));
            let curve = polygon.refine()?;
            let bytes = match format.unwrap_or(Format::Json) {
                Format::Json => curve.to_json().into_bytes(),
                Format::Svg => curve.to_svg(&drawing).into_bytes(),
                Format::Png => curve.to_png(&drawing)?,
            };
            Ok((curve.points().len(), bytes))
        })?;
        files::write(&self.output, &bytes)?;
        let (input, output) = (files::name(&self.input), files::output_name(&self.output));
        let line = format!("{input} -> {output}: {}", counted(count, "point"));
        terminal.summary(&line, files::is_stdout(&self.output));
        Ok(())
    }
}
