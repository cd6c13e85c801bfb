//! Writes the report. The table and the notes are plain HTML; only the viewer needs a script.

use super::results::SchemeResult;
use super::specimen::{Medium, Specimen};
use super::trial::{DEPTH, Trial};
use super::viewer::Packed;
use crate::convert::options::Fit;
use crate::curve::scheme::Scheme;

const TEMPLATE: &str = include_str!("page.html");
const STYLE: &str = include_str!("page.css");
const SCRIPT: &str = concat!(
    include_str!("table.js"),
    include_str!("data.js"),
    include_str!("draw.js"),
    include_str!("svg.js"),
    include_str!("address.js"),
    include_str!("viewer.js"),
);

/// What the page shows besides the table.
#[derive(Clone, Debug)]
pub(super) struct Contents {
    pub verdict: String,
    /// With its unit.
    tolerance: String,
    /// Sentences on what was compared.
    notes: Vec<String>,
    data: String,
}

impl Contents {
    pub fn new(specimen: &Specimen, trials: &[Trial], packed: Packed) -> Self {
        let mut notes = vec![extent(specimen), origin(specimen)];
        for Trial { entrant, .. } in trials {
            if !entrant.parameters.is_empty() {
                notes.push(format!("{} has {}.", entrant.scheme, entrant.parameters));
            }
        }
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
        let tolerance = distance(specimen.tolerance, specimen);
        Self { verdict: verdict(specimen, trials), tolerance, notes, data: packed.base64 }
    }
}

fn verdict(specimen: &Specimen, trials: &[Trial]) -> String {
    if specimen.subjects().all(|own| own.skeleton.curved_edges() == 0) {
        let cause = match specimen.medium {
            Medium::Font { .. } => {
                " Glyphs that keep their points, as with --keep-axes, are left out."
            }
            _ => "",
        };
        return format!("There is no curve here, so every scheme draws the same.{cause}");
    }
    let mut ranked = Vec::from_iter(trials.iter().map(Trial::result));
    ranked.sort_by(|a, b| a.measures.worst_error.total_cmp(&b.measures.worst_error));
    let [(best, least), (next, more), (last, most)] = [0, 1, ranked.len() - 1].map(|rank| {
        let distance = ranked[rank].measures.worst_error * specimen.tolerance;
        (ranked[rank].scheme, distance)
    });
    let reference = match specimen.medium {
        Medium::Polygon => "polygon",
        _ if specimen.fit.is_some() => "source",
        _ => "stored curve",
    };
    let (least, more, most) = (distance(least, specimen), significant(more), significant(most));
    format!(
        "{best} stays nearest the {reference}, within {least}; then {next}, within {more}; \
         {last} strays furthest, by {most}."
    )
}

fn distance(amount: f64, specimen: &Specimen) -> String {
    let unit = match specimen.medium {
        Medium::Font { .. } => "font unit",
        Medium::Picture(_) => "pixel",
        Medium::Polygon => "unit",
    };
    let amount = significant(amount);
    format!("{amount} {unit}{}", if amount == "1" { "" } else { "s" })
}

/// To three significant figures, in any size.
fn significant(value: f64) -> String {
    let rounded: f64 = format!("{value:.2e}").parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn extent(specimen: &Specimen) -> String {
    let count = specimen.outline_count();
    let edges = specimen.subjects().map(|own| own.skeleton.curved_edges()).sum();
    if matches!(specimen.medium, Medium::Polygon) {
        return format!("A polygon of {}.", counted(edges, "edge"));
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
    let tolerance = distance(specimen.tolerance, specimen);
    if matches!(specimen.medium, Medium::Polygon) {
        return format!(
            "It has no curve to follow, so it is its own source, and no parameter is fitted. \
             Distances are in steps of T = {tolerance}."
        );
    }
    let points = match specimen.fit {
        Some(Fit::Junctions) => {
            "The points are the source's Bézier junctions, with more added to hold"
        }
        Some(Fit::Compact) => "The points are those of the compact fit, chosen to hold",
        None => {
            "A .taut file has no source, so its stored curve stands in. Its points were chosen to hold"
        }
    };
    format!("{points} the tension scheme within the tolerance T = {tolerance}.")
}

pub(super) fn write(contents: &Contents, results: &[SchemeResult], title: &str) -> String {
    let field = |name: &str| match name {
        "title" => escaped(title),
        "verdict" => escaped(&contents.verdict),
        "tolerance" => escaped(&contents.tolerance),
        "notes" => escaped(&contents.notes.join(" ")),
        "rows" => rows(results),
        "data" => contents.data.clone(),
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
            "<tr><th scope=\"row\"><a href=\"#viewer\">{scheme}</a> \
             <small class=\"traits\">{}</small> <small>{}</small></th>{}</tr>\n",
            traits(&scheme, result),
            escaped(scheme.summary()),
            cells(result).map(cell).concat()
        )
    };
    Scheme::all().into_iter().zip(results).map(row).collect()
}

fn traits(scheme: &Scheme, result: &SchemeResult) -> String {
    let arity = if result.arity == 2 { "binary" } else { "ternary" };
    let continuity = match result.continuity.map(|class| class.split_at(1)) {
        Some((kind, order)) => format!("{kind}<sup>{order}</sup>"),
        None => "continuity varies".to_owned(),
    };
    let points = match scheme {
        Scheme::Relaxed(_) => "interpolates some points",
        _ if result.interpolates => "interpolates",
        _ => "approximates",
    };
    format!("{arity}, {continuity}, {points}")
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
