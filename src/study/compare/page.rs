//! Writes the report. The table and the notes are plain HTML; only the viewer needs a script.

use super::specimen::{Medium, Specimen};
use super::trial::DEPTH;
use super::viewer::Packed;
use super::{Comparison, SchemeResult};
use crate::convert::options::Fit;
use crate::curve::scheme::Scheme;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("table.js"),
    include_str!("data.js"),
    include_str!("draw.js"),
    include_str!("viewer.js"),
);

/// What the page shows besides the table.
#[derive(Clone, Debug)]
pub(super) struct Contents {
    /// Sentences on what was compared.
    notes: Vec<String>,
    data: String,
}

impl Contents {
    pub fn new(specimen: &Specimen, packed: Packed) -> Self {
        let mut notes = vec![extent(specimen), origin(specimen)];
        if packed.depth < DEPTH {
            notes.push(format!(
                "To keep the page small, the drawings stop at level {}.",
                packed.depth
            ));
        }
        if packed.omitted_contours > 0 {
            let omitted = counted(packed.omitted_contours, "contour");
            notes.push(format!("They leave out {omitted}, which the figures include."));
        }
        Self { notes, data: packed.base64 }
    }
}

fn extent(specimen: &Specimen) -> String {
    let count = specimen.outline_count();
    let edges = specimen.subjects().map(|own| own.skeleton.curved_edges()).sum();
    if edges == 0 {
        return "There is no curve here, so every scheme draws the same.".to_owned();
    }
    let edges = counted(edges, "curved edge");
    match (&specimen.medium, specimen.sampled_from) {
        (Medium::Picture(_), _) => format!("{} with {edges}.", counted(count, "path")),
        (_, None) => format!("{} with {edges}.", counted(count, "glyph")),
        (_, Some(all)) => format!(
            "A sample of {count} of the font's {}, with {edges}; --text chooses others.",
            counted(all, "drawn glyph")
        ),
    }
}

fn origin(specimen: &Specimen) -> String {
    let unit = if matches!(specimen.medium, Medium::Picture(_)) { "pixels" } else { "font units" };
    let points = match specimen.fit {
        Some(Fit::Junctions) => {
            "The points are the source's Bézier junctions, with more added to hold"
        }
        Some(Fit::Compact) => "The points are those of the compact fit, chosen to hold",
        None => {
            "A .taut file has no source, so its stored curve stands in. Its points were chosen to hold"
        }
    };
    format!("{points} the tension scheme within T = {}, in {unit}.", specimen.tolerance as f32)
}

pub(super) fn write(comparison: &Comparison, title: &str) -> String {
    let field = |name: &str| match name {
        "title" => escaped(title),
        "notes" => escaped(&comparison.contents.notes.join(" ")),
        "rows" => rows(&comparison.schemes),
        "data" => comparison.contents.data.clone(),
        "style" => STYLE.to_owned(),
        "script" => SCRIPT.to_owned(),
        _ => unreachable!("the template has no field {name}"),
    };
    // In one pass, so that a title is never taken for a field.
    let fill = |part: &str| match part.split_once("}}") {
        Some((name, rest)) => field(name) + rest,
        None => part.to_owned(),
    };
    TEMPLATE.split("{{").map(fill).collect()
}

/// A row's numbers, each with its text.
fn cells(SchemeResult { measures, refine_seconds, .. }: &SchemeResult) -> [(f64, String); 6] {
    let real = |value: f64| (value, three_figures(value));
    let whole = |value: usize| (value as f64, grouped(value));
    [
        real(measures.worst_error),
        real(measures.mean_error),
        whole(measures.differing_pixels),
        whole(measures.spurious_inflexions),
        real(measures.curvature_jump),
        real(1000.0 * refine_seconds),
    ]
}

fn rows(results: &[SchemeResult]) -> String {
    let row = |(scheme, result): (Scheme, &SchemeResult)| {
        let cell =
            |(value, text): (f64, String)| format!(r#"<td data-value="{value}">{text}</td>"#);
        format!(
            "<tr><th scope=\"row\"><a href=\"#viewer\">{scheme}</a> <small>{}</small></th>{}</tr>\n",
            escaped(scheme.summary()),
            cells(result).map(cell).concat()
        )
    };
    Scheme::all().into_iter().zip(results).map(row).collect()
}

fn three_figures(value: f64) -> String {
    match value {
        ..9.995 => format!("{value:.2}"),
        ..99.95 => format!("{value:.1}"),
        ..1e6 => grouped(value.round() as usize),
        _ => format!("{value:.0e}"),
    }
}

fn grouped(count: usize) -> String {
    match count {
        ..1000 => count.to_string(),
        _ => format!("{},{:03}", grouped(count / 1000), count % 1000),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{} {noun}{}", grouped(count), if count == 1 { "" } else { "s" })
}

/// For use between tags.
fn escaped(text: &str) -> String {
    let text = text.replace(char::is_control, "\u{FFFD}");
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
