//! What a source costs as a `.taut` file, beside its rivals. No size is given before its bytes
//! have been read back.

mod count;
mod fits;
mod plot;
mod rivals;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

use serde::Serialize;

pub use count::BezierCount;
pub use fits::{Breakdown, FitStats, Fits, ModelSizes};
pub use rivals::Rivals;

use crate::convert::options::EncodeOptions;
use crate::convert::source::{Artwork, Source, is_bitmap};
use crate::convert::svg::VerbatimReason;
use crate::convert::verify::fitted_paths;
use crate::convert::warning::Warning;
use crate::error::Error;
use crate::file::Tolerance;

/// The multiples of the tolerance that a sweep visits.
const SWEEP: [f64; 6] = [0.25, 0.5, 1.0, 2.0, 4.0, 8.0];

/// What to measure. Start from `StatsOptions::default()` and set what differs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StatsOptions {
    /// How the source is read and fitted. Its `fit` is passed over, since both are measured.
    pub encode: EncodeOptions,
    /// Also measures at five other tolerances, from a quarter to eight times. Default: no.
    pub sweep: bool,
}

/// The result of [`stats`], or the [total](Self::total) of several. Sizes are in bytes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Stats {
    /// What the source is; `None` in a total of several kinds.
    pub kind: Option<SourceKind>,
    /// In font units or displayed pixels; `None` in a total of several tolerances or kinds.
    pub tolerance: Option<f64>,
    /// The characters that a subset keeps, as the value of CSS's `unicode-range`. A total has none.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unicode_range: Option<String>,
    /// The source, and other ways to store it.
    pub rivals: Rivals,
    /// Both fits, and the Bézier control.
    #[serde(flatten)]
    pub fits: Fits,
    /// The compact file in each model. The other figures are for the model of the options.
    pub models: ModelSizes,
    /// The source's own segments, in the outlines that the compact fit stores.
    pub beziers: BezierCount,
    /// Where the bytes of the compact file go.
    pub breakdown: Breakdown,
    /// How many SVG paths the compact fit kept as text, for each reason.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub verbatim: BTreeMap<VerbatimReason, usize>,
    /// Size against tolerance, finest first. Empty unless it was asked for.
    pub sweep: Vec<SweepStep>,
    /// What a `.taut` file of this source loses or assumes. A total has none.
    pub warnings: Vec<Warning>,
}

/// What a source is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SourceKind {
    /// A font, in any container.
    Font,
    /// An SVG, compressed or not.
    Svg,
    /// A picture that is traced first.
    Bitmap,
}

/// The fits at one tolerance of a sweep.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SweepStep {
    /// This tolerance over [`Stats::tolerance`].
    pub multiple: f64,
    /// In font units or displayed pixels; `None` where [`Stats::tolerance`] is.
    pub tolerance: Option<f64>,
    /// Their errors are in this step's tolerances.
    #[serde(flatten)]
    pub fits: Fits,
}

/// Measures what a font, an SVG or a bitmap costs as a `.taut` file and in other formats.
///
/// Each `.taut` file is written, read back and measured against the source. If that fails, the
/// result is [`Error::RoundTrip`] and not a size.
///
/// ```
/// let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
///     <path d="M2 20C2 2 22 2 22 20z"/></svg>"#;
/// let stats = tautline::stats(svg, &tautline::StatsOptions::default())?;
/// assert!(stats.fits.compact.bytes < stats.rivals.smallest);
/// assert_eq!(stats.beziers.cubics, 1);
/// # Ok::<(), tautline::Error>(())
/// ```
pub fn stats(input: &[u8], options: &StatsOptions) -> Result<Stats, Error> {
    stats_with_progress(input, options, |_, _| ())
}

/// Like [`stats`], calling `progress(done, total)` as each fit is finished.
pub fn stats_with_progress(
    input: &[u8],
    options: &StatsOptions,
    progress: impl Fn(usize, usize) + Sync,
) -> Result<Stats, Error> {
    let multiples = if options.sweep { &SWEEP[..] } else { &[] };
    let (done, total) = (AtomicUsize::new(0), Fits::COUNT * multiples.len().max(1));
    let tick = || progress(done.fetch_add(1, Ordering::Relaxed) + 1, total);

    let source = Source::read(input, &options.encode)?;
    let kind = kind_of(input, &source);
    let (measured, rivals) =
        rayon::join(|| Fits::measure(&source, &tick), || Rivals::measure(input, &source, kind));
    let ((fits, compact), mut rivals) = (measured?, rivals?);
    if kind == SourceKind::Bitmap {
        rivals.add_trace(&compact.document.to_svg()?)?;
    }
    let step = |&multiple: &f64| {
        let tolerance = shortened(multiple * source.tolerance);
        let fits = if multiple == 1.0 { fits } else { fits_at(input, options, tolerance, &tick)? };
        Ok(SweepStep { multiple, tolerance: Some(tolerance), fits })
    };
    let beziers = BezierCount::of(fitted_paths(&source, &compact.document.content)?);
    Ok(Stats {
        kind: Some(kind),
        tolerance: Some(source.tolerance),
        unicode_range: source
            .options
            .subset
            .as_ref()
            .and_then(|_| compact.document.unicode_range()),
        rivals,
        fits,
        models: ModelSizes::of(&compact.document, fits.compact.bytes)?,
        beziers,
        breakdown: compact.breakdown,
        verbatim: compact.verbatim,
        sweep: multiples.iter().map(step).collect::<Result<_, Error>>()?,
        warnings: source.warnings,
    })
}

fn kind_of(input: &[u8], source: &Source) -> SourceKind {
    match source.artwork {
        Artwork::Font(_) | Artwork::Variable(..) => SourceKind::Font,
        Artwork::Picture(_) if is_bitmap(input) => SourceKind::Bitmap,
        Artwork::Picture(_) => SourceKind::Svg,
    }
}

/// The number as someone would type it: a file spends a byte on each digit of its tolerance.
fn shortened(tolerance: f64) -> f64 {
    format!("{tolerance:.3e}").parse().unwrap_or(tolerance)
}

fn fits_at(
    input: &[u8],
    options: &StatsOptions,
    tolerance: f64,
    tick: &impl Fn(),
) -> Result<Fits, Error> {
    let tolerance = Some(Tolerance::units(tolerance)?);
    let source = Source::read(input, &EncodeOptions { tolerance, ..options.encode.clone() })?;
    Ok(Fits::measure(&source, tick)?.0)
}

impl Stats {
    /// Adds up sizes and counts, and keeps the worst errors. `None` if there is nothing to add.
    ///
    /// A rival or a sweep is in the total only if it is in every part.
    pub fn total<'a>(parts: impl IntoIterator<Item = &'a Self>) -> Option<Self> {
        let mut parts = parts.into_iter();
        let first = Self { warnings: Vec::new(), unicode_range: None, ..parts.next()?.clone() };
        Some(parts.fold(first, Self::plus))
    }

    /// The sweep as an SVG plot of size against tolerance. `None` if there is no sweep.
    pub fn to_plot(&self, title: &str) -> Option<String> {
        (self.sweep.len() > 1).then(|| plot::draw(self, title))
    }

    fn plus(mut self, other: &Self) -> Self {
        for (&reason, count) in &other.verbatim {
            *self.verbatim.entry(reason).or_default() += count;
        }
        let is_alike = self.kind == other.kind && self.tolerance == other.tolerance;
        let step = |(own, other): (&SweepStep, &SweepStep)| SweepStep {
            multiple: own.multiple,
            tolerance: own.tolerance.filter(|_| is_alike),
            fits: own.fits.plus(other.fits),
        };
        Self {
            kind: self.kind.filter(|_| self.kind == other.kind),
            tolerance: self.tolerance.filter(|_| is_alike),
            unicode_range: None,
            rivals: self.rivals.plus(other.rivals),
            fits: self.fits.plus(other.fits),
            models: self.models.plus(other.models),
            beziers: self.beziers.plus(other.beziers),
            breakdown: self.breakdown.plus(other.breakdown),
            sweep: self.sweep.iter().zip(&other.sweep).map(step).collect(),
            verbatim: self.verbatim,
            warnings: self.warnings,
        }
    }
}
