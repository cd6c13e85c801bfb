//! The same outlines through every scheme, measured and shown. `docs/compare.md` has the rules.
//!
//! `specimen` reads the input into figures, by way of `glyphs` or `picture`. `trial` redraws and
//! measures them with each scheme. `page` writes the report, with the curves that `viewer` packs.

mod fairness;
mod glyphs;
mod page;
mod picture;
mod pixels;
mod specimen;
mod trial;
mod viewer;

use std::path::PathBuf;

use serde::Serialize;

use crate::convert::options::{EncodeOptions, Fit};
use crate::convert::warning::Warning;
use crate::error::Error;
use specimen::Specimen;
use trial::Trial;

/// What to compare. Start from `CompareOptions::default()` and set what differs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CompareOptions {
    /// How a source is read and fitted. The default fit is [`Fit::Junctions`], whose points are
    /// the designer's: those of [`Fit::Compact`] are chosen to suit `tension`.
    pub encode: EncodeOptions,
    /// For a font, the text whose glyphs are compared. Default: a sample of its glyphs.
    pub text: Option<String>,
    /// The folder from which an SVG's linked images may be read. Default: none is read.
    pub resources: Option<PathBuf>,
}

impl Default for CompareOptions {
    fn default() -> Self {
        let encode = EncodeOptions { fit: Fit::Junctions, ..EncodeOptions::default() };
        Self { encode, text: None, resources: None }
    }
}

/// The result of [`compare`]. It serialises as the table.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Comparison {
    /// The tolerance, in font units or displayed pixels.
    pub tolerance: f64,
    /// Whether distances are from the source. A `.taut` file has only its stored curve.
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

/// How one scheme did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SchemeResult {
    /// The scheme's [name](crate::scheme::Scheme::name).
    pub scheme: &'static str,
    /// The level that was measured.
    pub level: u32,
    /// How near and how fair its curves are.
    #[serde(flatten)]
    pub measures: Measures,
    /// The time to refine all the polygons on one thread: the only figure that varies from run to run.
    pub refine_seconds: f64,
}

/// How near and how fair a scheme's curves are. Distances are in tolerances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The Hausdorff distance, contour by contour.
    pub worst_error: f64,
    /// The mean distance along the outlines.
    pub mean_error: f64,
    /// The pixels that change by more than a quarter, at 512 to the em or to the longer side.
    pub differing_pixels: usize,
    /// How many more times the contours change between turning left and right than they should.
    pub spurious_inflexions: usize,
    /// The largest change of curvature across one point, times the mean length of the curve along
    /// an edge of its polygon.
    pub curvature_jump: f64,
}

impl Comparison {
    /// The report: one page that works offline. `title` names the input, and stays text.
    pub fn to_html(&self, title: &str) -> String {
        page::write(self, title)
    }
}

/// Redraws a font, an SVG, a bitmap, a `.taut` file or its JSON form through every scheme.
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
    let specimen = Specimen::read(input, options)?;
    let trials = trial::run_all(&specimen)?;
    let contents = page::Contents::new(&specimen, viewer::pack(&specimen, &trials)?);
    Ok(Comparison {
        tolerance: specimen.tolerance,
        against_source: specimen.fit.is_some(),
        outlines: specimen.outline_count(),
        sampled: specimen.sampled_from.is_some(),
        schemes: trials.iter().map(Trial::result).collect(),
        warnings: specimen.warnings,
        contents,
    })
}
