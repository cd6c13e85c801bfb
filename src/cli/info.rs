//! `tautline info`

use std::path::PathBuf;

use anyhow::Result;
use clap::Args;
use rayon::prelude::*;
use serde::Serialize;
use tautline::{FontInfo, Kind, PictureInfo};

use crate::summary::{Unit, parts, significant};
use crate::terminal::{Terminal, counted, grouped, printable, without_panics};
use crate::{Reported, files, naming};

/// A pack's pictures are listed up to this many. `--json` lists all.
const LISTED: usize = 20;

/// The default tolerance of a traced bitmap, in pixels.
const TRACED_TOLERANCE: f64 = 0.25;

/// Say what is in .taut files, and where their bytes go
#[derive(Args)]
#[command(after_help = "\
Examples:
  tautline info font.taut
  tautline info packed/ --json")]
pub struct Info {
    /// .taut files, or folders to walk; - is standard input
    #[arg(required = true, value_name = "FILE.taut")]
    inputs: Vec<PathBuf>,

    /// Print a JSON array, with an object for each file
    #[arg(long)]
    json: bool,
}

#[derive(Serialize)]
struct Described {
    file: String,
    #[serde(flatten)]
    info: tautline::Info,
}

impl Info {
    pub fn run(self, terminal: &Terminal) -> Result<()> {
        let inputs = naming::expand(&self.inputs, &["taut"])?;
        let describe = |naming::Input { path, .. }: &naming::Input| {
            let info =
                files::with_input(path, |file| without_panics(|| Ok(tautline::info(file)?)))?;
            Ok(Described { file: path.display().to_string(), info })
        };
        let outcomes: Vec<Result<Described>> = inputs.par_iter().map(describe).collect();
        let outcomes = outcomes.into_iter().map(|own| own.map_err(|error| terminal.error(&error)));
        let described: Vec<Described> = outcomes.flatten().collect();
        if self.json {
            files::print_json(&described)?;
        } else {
            files::print(Vec::from_iter(described.iter().map(text)).join("\n").as_bytes())?;
        }
        if described.len() == inputs.len() { Ok(()) } else { Err(Reported.into()) }
    }
}

fn text(Described { file, info }: &Described) -> String {
    let [kind, model] = [format!("{:?}", info.kind), format!("{:?}", info.model)];
    let format = format!("version {}, {} model", info.version, model.to_lowercase());
    let mut rows = vec![("Format", format), ("Tolerance", tolerance(info))];
    let options = info.options.iter().map(|option| match option.starts_with("subset=") {
        // Its value lists only some accents.
        true => "a subset",
        false => option.trim_end_matches('='),
    });
    rows.push(("Made with", Vec::from_iter(options).join(", ")));
    match (&info.font, &info.pictures[..]) {
        (Some(font), _) => rows.extend(font_rows(font)),
        (_, [only]) if only.name.is_none() => rows.push(("Picture", picture(only))),
        (_, pictures) => rows.extend(pack_rows(pictures)),
    }
    let outlines = format!("{}, {}", counted(info.points, "point"), counted(info.curves, "curve"));
    rows.extend((info.points > 0).then_some(("Outlines", outlines)));
    let width = grouped(info.bytes).len();
    let shares = parts(&info.breakdown).map(|(part, bytes)| {
        let share = 100.0 * bytes as f64 / info.bytes as f64;
        format!("{:>width$} {share:5.1}%  {part}", grouped(bytes))
    });
    rows.extend(list("Bytes", shares));

    let name = files::name(file.as_ref());
    let mut text = format!("{name}: a {}, {} bytes\n", kind.to_lowercase(), grouped(info.bytes));
    for (label, value) in rows.iter().filter(|(_, value)| !value.is_empty()) {
        text += &format!("  {label:<12}{}\n", printable(&value.replace('\n', " ")));
    }
    text
}

fn tolerance(info: &tautline::Info) -> String {
    let amount = Unit::of(info.kind).after(info.tolerance);
    let is_chosen = info.options.iter().any(|option| option.starts_with("tolerance="));
    let largest = if info.kind == Kind::Pack { "at most " } else { "" };
    if is_chosen {
        format!("{largest}{amount}")
    } else if info.kind != Kind::Font && info.tolerance < TRACED_TOLERANCE {
        format!("{largest}{amount}, the default; {TRACED_TOLERANCE} px if traced from a bitmap")
    } else {
        format!("{largest}{amount}, the default")
    }
}

fn font_rows(font: &FontInfo) -> Vec<(&'static str, String)> {
    let names = [&font.family, &font.style].into_iter().flatten().map(String::as_str);
    let mut glyphs = grouped(font.glyphs);
    for (count, sort) in
        [(font.composite_glyphs, "composite"), (font.kept_glyphs, "with the source's points")]
    {
        if count > 0 {
            glyphs += &format!(", {} {sort}", grouped(count));
        }
    }
    let mut rows = vec![
        ("Name", Vec::from_iter(names).join(", ")),
        ("Em", counted(font.units_per_em.into(), "unit")),
        ("Glyphs", glyphs),
        ("Characters", grouped(font.characters)),
    ];
    let axes = font.axes.iter().map(|axis| {
        format!("{} from {} to {}, default {}", axis.tag, axis.min, axis.max, axis.default)
    });
    rows.extend(list("Axes", axes));
    rows.extend(list("Tables", font.tables.chunks(12).map(|tags| tags.join(" "))));
    rows
}

fn pack_rows(pictures: &[PictureInfo]) -> impl Iterator<Item = (&'static str, String)> {
    let named = pictures
        .iter()
        .take(LISTED)
        .map(|own| format!("{}: {}", own.name.as_deref().unwrap_or_default(), picture(own)));
    let rest = pictures.len().saturating_sub(LISTED);
    let more = (rest > 0).then(|| format!("and {} more, which --json lists", grouped(rest)));
    list("Pictures", [grouped(pictures.len())].into_iter().chain(named).chain(more))
}

fn picture(PictureInfo { width, height, paths, .. }: &PictureInfo) -> String {
    let [width, height] = [width, height].map(|&side| significant(side, 6));
    format!("{width} x {height} px, {}", counted(*paths, "fitted path"))
}

/// Rows of which only the first has the label.
fn list(
    label: &'static str,
    values: impl Iterator<Item = String>,
) -> impl Iterator<Item = (&'static str, String)> {
    [label].into_iter().chain(std::iter::repeat("")).zip(values)
}
