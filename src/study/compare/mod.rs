//! The same outlines through every scheme, measured and shown. `docs/compare.md` has the rules.
//!
//! `read` makes a `specimen` of the input, by way of `glyphs`, `picture` or `polygon`. `trial`
//! redraws and measures it with each `entrant`. `page` writes the report, with the curves that
//! `viewer` packs.

mod entrant;
mod fairness;
mod glyphs;
mod options;
mod page;
mod picture;
mod pixels;
mod polygon;
mod read;
mod results;
mod specimen;
mod trial;
mod viewer;

use serde::Serialize;

pub use options::CompareOptions;
pub use results::{Measures, SchemeResult};

use crate::convert::warning::Warning;
use crate::error::Error;
use trial::Trial;

/// The result of [`compare`]. It serialises as the table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The tolerance, in font units, displayed pixels or a polygon's own units.
    pub tolerance: f64,
    /// Whether distances are from the source. A `.taut` file has only its stored curve,
    /// and a polygon only itself.
    pub against_source: bool,
    /// How many glyphs or paths were compared.
    pub outlines: usize,
    /// Whether those are a sample that was chosen from a larger font.
    pub sampled: bool,
    /// A row for each scheme, in the order of [`Scheme::all`](crate::scheme::Scheme::all).
    pub schemes: Vec<SchemeResult>,
    /// What was lost or assumed.
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    contents: page::Contents,
}

impl Comparison {
    /// The report: one page that works offline. `title` names the input, and stays text.
    pub fn to_html(&self, title: &str) -> String {
        page::write(&self.contents, &self.schemes, title)
    }

    /// The outcome in one sentence: which schemes stay nearest, and which strays furthest.
    pub fn verdict(&self) -> &str {
        &self.contents.verdict
    }
}

/// Redraws a font, an SVG, a bitmap, a `.taut` file, its JSON form or a [polygon](crate::polygon)
/// through every scheme.
///
/// ```
/// let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="40" height="40">
///     <circle cx="20" cy="20" r="16"/></svg>"#;
/// let comparison = tautline::compare(svg, &Default::default())?;
///
/// let worst = |name| comparison.schemes.iter().find(|row| row.scheme == name).unwrap().measures.worst_error;
/// assert!(worst("incenter") < 1.0 && worst("bspline") > 50.0);
/// assert!(comparison.to_html("circle.svg").starts_with("<!doctype html>"));
/// # Ok::<(), tautline::Error>(())
/// ```
pub fn compare(input: &[u8], options: &CompareOptions) -> Result<Comparison, Error> {
    let (specimen, entrants) = read::read(input, options)?;
    let trials = trial::run_all(&specimen, entrants)?;
    let schemes = Vec::from_iter(trials.iter().map(Trial::result));
    let contents = page::Contents::new(&specimen, &trials, viewer::pack(&specimen, &trials)?);
    Ok(Comparison {
        tolerance: specimen.tolerance,
        against_source: specimen.fit.is_some(),
        outlines: specimen.outline_count(),
        sampled: specimen.sampled_from.is_some(),
        schemes,
        warnings: specimen.warnings,
        contents,
    })
}
