//! A source to a document.

mod anchors;
mod doubt;
mod font;
mod heights;
mod picture;
mod placements;
mod plan;
mod shared;
mod traits;

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};

pub(crate) use font::{Points, fit as fit_font};
pub(crate) use placements::Placements;

use crate::convert::bitmap::{TraceError, TraceMode, TraceReport};
use crate::convert::fit::{self, Fitted, Job, Method};
use crate::convert::font::write::to_otf;
use crate::convert::json;
use crate::convert::masters;
use crate::convert::options::{EncodeOptions, Fit};
use crate::convert::source::{Artwork, Source, is_bitmap};
use crate::convert::svg::{PhysicalUnit, Reasons, VerbatimReason};
use crate::convert::verify::trace_report;
use crate::convert::warning::Warning;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Content, Contours, Document, Glyph, Version};
use crate::limits;
use crate::restore::font::to_ttf;

/// The result of [`encode`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// Call [`Document::to_bytes`] for the `.taut` file.
    pub document: Document,
    /// What the fit came to.
    pub summary: Summary,
    /// What was lost or assumed.
    pub warnings: Vec<Warning>,
    /// How many SVG paths were kept as text, for each reason.
    pub verbatim: BTreeMap<VerbatimReason, usize>,
}

/// What a fit came to.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Summary {
    /// The number of stored points.
    pub points: usize,
    /// The number of stored tensions.
    pub tensions: usize,
    /// A proven bound on the distance from the source, in tolerances: at most 1.
    /// It is 0 for the JSON form, which is not fitted.
    pub worst_error: f64,
    /// The same bound in font units or displayed pixels. For a pack it is the largest.
    pub error_bound: f64,
    /// The tolerance in those units: for a pack the largest, and for the JSON form 0.
    pub tolerance: f64,
    /// The unit that an SVG states its size in, if parts are drawn to measure in that one.
    pub physical_unit: Option<PhysicalUnit>,
    /// The number of SVG paths that were kept as text.
    pub verbatim_paths: usize,
    /// The number of glyphs that keep TrueType's points instead of being fitted.
    pub kept_glyphs: usize,
    /// What the input was traced as, if it is a bitmap.
    pub traced: Option<TraceMode>,
    /// How true the trace is to the pixels, if the input is a bitmap.
    pub trace: Option<TraceReport>,
}

/// Is told how many outlines are done, and how many there are.
pub(crate) type Progress<'a> = &'a (dyn Fn(usize, usize) + Sync);

/// Content with fitted outlines.
pub(crate) struct Fitting {
    pub content: Content,
    /// In tolerances.
    pub worst_error: f64,
    pub verbatim: Reasons,
    /// For each outline, the Bézier control's extra numbers.
    pub skews: Vec<Vec<i32>>,
}

/// Converts a font, an SVG, a bitmap or the JSON form of a document. The kind is found from the bytes.
///
/// The same input and options give the same document, on any number of threads.
pub fn encode(input: &[u8], options: &EncodeOptions) -> Result<Encoded, Error> {
    encode_with_progress(input, options, |_, _| ())
}

/// Like [`encode`], but takes only a bitmap. [`Document::to_svg`] then gives its trace.
pub fn trace(bitmap: &[u8], options: &EncodeOptions) -> Result<Encoded, Error> {
    if !bitmap.is_empty() && !is_bitmap(bitmap) {
        return Err(TraceError::NotABitmap.into());
    }
    encode(bitmap, options)
}

/// Like [`encode`], calling `progress(done, total)` from its threads as outlines are fitted.
pub fn encode_with_progress(
    input: &[u8],
    options: &EncodeOptions,
    progress: impl Fn(usize, usize) + Sync,
) -> Result<Encoded, Error> {
    if json::is_json(input) {
        let document = Document::from_json(input)?.with_model(options.model);
        let ignored = options.tolerance.map(|_| Warning::UnusedOption("a tolerance"));
        return Ok(Encoded {
            summary: Summary::of(&document),
            document,
            warnings: Vec::from_iter(ignored),
            verbatim: Reasons::new(),
        });
    }
    let source = Source::read(input, options)?;
    let fitting = fit_source(&source, options.fit.into(), &progress)?;
    let document = source.document(fitting.content);
    check_restorable(&document)?;
    let physical_unit = if let Artwork::Picture(cut) = &source.artwork { cut.unit } else { None };
    let summary = Summary {
        worst_error: fitting.worst_error,
        error_bound: fitting.worst_error * source.tolerance,
        tolerance: source.tolerance,
        physical_unit,
        verbatim_paths: fitting.verbatim.values().sum(),
        traced: source.traced.as_ref().map(|tracing| tracing.mode),
        trace: trace_report(&source, &document.content)?,
        ..Summary::of(&document)
    };
    Ok(Encoded {
        document,
        summary,
        verbatim: fitting.verbatim,
        warnings: source.warnings_with(summary.trace),
    })
}

/// A fit may leave the 16 bits that its source only just kept to. Such a file would be of no use.
fn check_restorable(document: &Document) -> Result<(), Error> {
    let Content::Font(font) = &document.content else { return Ok(()) };
    let as_otf = |error| to_otf(font, Outline::to_path).or(Err(error));
    to_ttf(font, Contours::following).or_else(as_otf)?;
    Ok(())
}

pub(crate) fn fit_source(
    source: &Source,
    method: Method,
    progress: Progress,
) -> Result<Fitting, Error> {
    let fitting = match &source.artwork {
        Artwork::Font(font) => {
            // Algorithm 1 is asked for to see what it does.
            let points =
                if method == Method::Junctions { Points::AreFitted } else { Points::MayBeKept };
            font::fit(font, source.tolerance, method, points, progress)?
        }
        Artwork::Variable(font, design) => {
            let (font, proof) = masters::store(font, design, source.tolerance, progress)?;
            let content = Content::Font(font);
            Fitting {
                content,
                worst_error: proof.worst,
                verbatim: Reasons::default(),
                skews: Vec::new(),
            }
        }
        Artwork::Picture(cut) => picture::fit(cut, source.tolerance, method, progress),
    };
    limits::check(fitting.content.weight(), limits::POINTS, "points")?;
    Ok(fitting)
}

fn fit_all(jobs: &[Job], progress: Progress) -> Vec<Option<Fitted>> {
    let done = AtomicUsize::new(0);
    fit::fit_all(jobs, || progress(done.fetch_add(1, Ordering::Relaxed) + 1, jobs.len()))
}

impl Source {
    /// The document that holds a fit of this source.
    pub(crate) fn document(&self, content: Content) -> Document {
        let (model, recipe) = (self.options.model, self.options.to_recipe());
        Document { version: Version::LATEST, model, recipe, content }
    }
}

impl Summary {
    pub(crate) fn of(document: &Document) -> Self {
        Self {
            points: document.outlines().map(Outline::point_count).sum(),
            tensions: document.outlines().map(Outline::tension_count).sum(),
            kept_glyphs: match &document.content {
                Content::Font(font) => font.glyphs.iter().filter_map(Glyph::contours).count(),
                _ => 0,
            },
            ..Self::default()
        }
    }
}

impl From<Fit> for Method {
    fn from(fit: Fit) -> Self {
        match fit {
            Fit::Compact => Self::Compact,
            Fit::Junctions => Self::Junctions,
        }
    }
}
