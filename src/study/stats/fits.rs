//! Fits a source by each method, and checks each file before it is counted.

use serde::Serialize;

use crate::convert::encode::{Summary, fit_source};
use crate::convert::fit::Method;
use crate::convert::fit::skew_cost::skew_bits;
use crate::convert::source::Source;
use crate::convert::svg::Reasons;
use crate::convert::verify;
use crate::error::Error;
use crate::file::document::{Document, Model};
use crate::file::ledger::{Ledger, Part};

/// The three ways of fitting one source to one tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Fits {
    /// The file that [`Fit::Compact`](crate::Fit::Compact) gives.
    pub compact: FitStats,
    /// The file that [`Fit::Junctions`](crate::Fit::Junctions) gives.
    pub junctions: FitStats,
    /// Cubic Béziers, found by the compact fit's search and coded on its grid by its coder.
    /// This is a measurement: no such file can be written.
    pub bezier_control: FitStats,
}

/// What one fit came to.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FitStats {
    /// The size of the whole file.
    pub bytes: usize,
    /// In tolerances: measured on the decoded file, or for the Bézier control the fitter's bound.
    pub worst_error: f64,
    /// The stored points that lie on the curve.
    pub points: usize,
    /// The edges that are not straight. Each has a tension, or in the control two handles.
    pub curves: usize,
    /// The paper's count: two for a point, and one for a tension or four for two handles.
    pub numbers: usize,
    /// The SVG paths that were kept as text.
    pub verbatim_paths: usize,
}

/// The size of one document's file in each [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct ModelSizes {
    /// With [`Model::Dense`].
    pub dense: usize,
    /// With [`Model::Fast`].
    pub fast: usize,
}

/// Where the bytes of a file go. The fields add up to its size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Breakdown {
    /// The points.
    pub coordinates: usize,
    /// The tensions.
    pub tensions: usize,
    /// The directions at the ends of runs.
    pub directions: usize,
    /// Edge kinds, contour ends, repeats, components and advances.
    pub structure: usize,
    /// An SVG's text, verbatim paths included.
    pub markup: usize,
    /// A font's other tables and its glyph names.
    pub tables: usize,
    /// The header, the directory of blocks and the checksum.
    pub container: usize,
}

/// A document that has been written and read back.
pub(super) struct Stored {
    pub document: Document,
    pub breakdown: Breakdown,
    pub verbatim: Reasons,
}

impl Fits {
    pub(super) const COUNT: usize = 3;

    /// Gives the compact file too. `tick` is called after each fit.
    pub(super) fn measure(source: &Source, tick: &impl Fn()) -> Result<(Self, Stored), Error> {
        let by = |method| measure(source, method).inspect(|_| tick());
        let (junctions, bezier_control) = (by(Method::Junctions)?.0, by(Method::BezierControl)?.0);
        let (compact, stored) = by(Method::Compact)?;
        Ok((Self { compact, junctions, bezier_control }, stored))
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            compact: self.compact.plus(other.compact),
            junctions: self.junctions.plus(other.junctions),
            bezier_control: self.bezier_control.plus(other.bezier_control),
        }
    }
}

fn measure(source: &Source, method: Method) -> Result<(FitStats, Stored), Error> {
    let fitting = fit_source(source, method, &|_, _| ())?;
    let written = source.document(fitting.content);
    let (file, ledger) = written.to_bytes_and_ledger();
    let document = read_back(&file, &written)?;

    let (skew_bytes, worst_error, numbers_per_curve) = if method == Method::BezierControl {
        let skews = document.outlines().zip(fitting.skews.iter().map(Vec::as_slice));
        ((skew_bits(skews) / 8.0).round() as usize, fitting.worst_error, 4)
    } else {
        (0, checked_error(source, &document)?, 1)
    };
    let Summary { points, tensions: curves, .. } = Summary::of(&document);
    let stats = FitStats {
        bytes: file.len() + skew_bytes,
        worst_error,
        points,
        curves,
        numbers: 2 * points + numbers_per_curve * curves,
        verbatim_paths: fitting.verbatim.values().sum(),
    };
    Ok((
        stats,
        Stored {
            document,
            verbatim: fitting.verbatim,
            breakdown: Breakdown::of(&ledger, file.len()),
        },
    ))
}

fn read_back(file: &[u8], written: &Document) -> Result<Document, Error> {
    let read = Document::from_bytes(file).ok().filter(|read| read == written);
    read.ok_or(Error::RoundTrip("the .taut file"))
}

fn checked_error(source: &Source, document: &Document) -> Result<f64, Error> {
    let verification = verify::measure(source, &document.content)?;
    let error = verification.within_bound.then_some(verification.worst_error);
    error.ok_or(Error::RoundTrip("the error bound"))
}

impl FitStats {
    fn plus(self, other: Self) -> Self {
        Self {
            bytes: self.bytes + other.bytes,
            worst_error: self.worst_error.max(other.worst_error),
            points: self.points + other.points,
            curves: self.curves + other.curves,
            numbers: self.numbers + other.numbers,
            verbatim_paths: self.verbatim_paths + other.verbatim_paths,
        }
    }
}

impl ModelSizes {
    /// The document takes `own_size` bytes in its own model.
    pub(super) fn of(document: &Document, own_size: usize) -> Result<Self, Error> {
        let size_in = |model| {
            if model == document.model() {
                return Ok(own_size);
            }
            let other = document.clone().with_model(model);
            let file = other.to_bytes();
            read_back(&file, &other).map(|_| file.len())
        };
        Ok(Self { dense: size_in(Model::Dense)?, fast: size_in(Model::Fast)? })
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self { dense: self.dense + other.dense, fast: self.fast + other.fast }
    }
}

impl Breakdown {
    pub(crate) fn of(ledger: &Ledger, file_size: usize) -> Self {
        // Rounding the running sum keeps the parts' rounding errors from adding up.
        let (mut bits, mut counted) = (0.0, 0);
        let mut take = |part| {
            bits += ledger[part];
            let so_far = ((bits / 8.0).round() as usize).min(file_size);
            so_far.saturating_sub(std::mem::replace(&mut counted, so_far))
        };
        Self {
            coordinates: take(Part::Coordinates),
            tensions: take(Part::Tensions),
            directions: take(Part::Directions),
            structure: take(Part::Structure),
            markup: take(Part::Markup),
            tables: take(Part::Tables),
            container: file_size - counted,
        }
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            coordinates: self.coordinates + other.coordinates,
            tensions: self.tensions + other.tensions,
            directions: self.directions + other.directions,
            structure: self.structure + other.structure,
            markup: self.markup + other.markup,
            tables: self.tables + other.tables,
            container: self.container + other.container,
        }
    }
}
