//! The words in which the commands give sizes and errors.

use std::collections::BTreeMap;

use tautline::{Breakdown, Kind, Summary, VerbatimReason};

use crate::terminal::{counted, grouped};
use crate::trace;

/// What a document's distances are in.
#[derive(Clone, Copy)]
pub enum Unit {
    FontUnits,
    Pixels,
}

impl Unit {
    pub fn of(kind: Kind) -> Self {
        if kind == Kind::Font { Self::FontUnits } else { Self::Pixels }
    }

    /// A distance with this unit after it.
    pub fn after(self, distance: f64) -> String {
        let amount = significant(distance, 4);
        match self {
            Self::FontUnits if amount == "1" => "1 font unit".to_owned(),
            Self::FontUnits => format!("{amount} font units"),
            Self::Pixels => format!("{amount} px"),
        }
    }
}

/// A number with at most so many significant figures.
pub fn significant(value: f64, figures: usize) -> String {
    rounded(value, figures).to_string()
}

fn rounded(value: f64, figures: usize) -> f64 {
    format!("{value:.*e}", figures - 1).parse().unwrap_or(value)
}

/// A measured `error`, given in tolerances, as a distance without digits finer than the measurement.
pub fn measured(error: f64, tolerance: f64) -> f64 {
    let last_place = 10f64.powf((tolerance / 200.0).log10().floor());
    rounded((error * tolerance / last_place).round() * last_place, 3)
}

/// The end of the line about a file that was encoded.
pub fn of_encoding(summary: &Summary, kind: Kind) -> String {
    let mut details = String::new();
    // The JSON form is not fitted, and has no tolerance.
    if summary.tolerance > 0.0 && summary.points + summary.kept_glyphs > 0 {
        details += &format!(
            ", proven error bound {} (tolerance {})",
            Unit::of(kind).after(rounded_up(summary.error_bound).min(summary.tolerance)),
            significant(summary.tolerance, 4)
        );
    }
    if let Some(unit) = summary.physical_unit.filter(|_| summary.points > 0) {
        let bound = rounded_up(summary.error_bound / unit.pixels());
        details += &format!(", or {} {unit}", significant(bound, 3));
    }
    if summary.verbatim_paths > 0 {
        details += &format!(", {} left unchanged", counted(summary.verbatim_paths, "path"));
    }
    if summary.kept_glyphs > 0 {
        details += &format!(", {} with the source's points", counted(summary.kept_glyphs, "glyph"));
    }
    if let Some((mode, report)) = summary.traced.zip(summary.trace) {
        details += &trace::details(mode, &report);
    }
    details
}

/// Why paths were left unchanged, in brackets after a space. Empty if none was.
pub fn reasons(counts: &BTreeMap<VerbatimReason, usize>) -> String {
    let each = counts.iter().map(|(reason, &count)| format!("{} for {reason}", grouped(count)));
    if counts.is_empty() {
        String::new()
    } else {
        format!(" ({})", Vec::from_iter(each).join("; "))
    }
}

/// To three significant figures, so that a bound stays one.
fn rounded_up(bound: f64) -> f64 {
    let nearest = rounded(bound, 3);
    if nearest >= bound { nearest } else { nearest + 10f64.powf(bound.log10().floor() - 2.0) }
}

/// The parts of a file that take any bytes, by name.
pub fn parts(spent: &Breakdown) -> impl Iterator<Item = (&'static str, usize)> + use<> {
    let parts = [
        ("coordinates", spent.coordinates),
        ("tensions", spent.tensions),
        ("directions", spent.directions),
        ("structure", spent.structure),
        ("markup", spent.markup),
        ("other tables", spent.tables),
        ("container", spent.container),
    ];
    parts.into_iter().filter(|&(_, bytes)| bytes > 0)
}
