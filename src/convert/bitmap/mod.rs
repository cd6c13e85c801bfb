//! Bitmaps to Bézier paths.
//!
//! In `trace`, `decode` reads the file. `pixels` outlines pixel art as it is. In any other picture
//! `light` evens out the paper, and `tones` measures it as one ink on one ground; if it is not
//! that, `colours` takes it apart. Either way each ink becomes a `field` of coverage, and `edge`
//! turns that into outlines. `markup` wraps them in an SVG, and `likeness` checks the result.

mod error;
mod options;
mod report;

#[cfg(feature = "trace")]
mod trace;

pub use error::{TraceError, TraceWarning};
pub use options::{ColourCount, ColourCountError, TraceMode, TraceOptions};
pub use report::TraceReport;
#[cfg(feature = "trace")]
pub(crate) use trace::{Proof, trace};

/// A bitmap as an SVG whose units are its pixels.
#[derive(Debug)]
pub(crate) struct Traced {
    pub cut: crate::convert::svg::Cut,
    pub tracing: Tracing,
    pub warnings: Vec<TraceWarning>,
}

/// How a bitmap was traced.
#[derive(Debug)]
pub(crate) struct Tracing {
    pub mode: TraceMode,
    pub proof: Proof,
}

/// Without the tracer there is no trace to draw.
#[cfg(not(feature = "trace"))]
#[derive(Debug)]
pub(crate) enum Proof {}

#[cfg(not(feature = "trace"))]
impl Proof {
    pub fn report(&self, _: &[Vec<Vec<kurbo::Point>>]) -> TraceReport {
        match *self {}
    }
}

#[cfg(not(feature = "trace"))]
pub(crate) fn trace(_: &[u8], _: &TraceOptions) -> Result<Traced, TraceError> {
    Err(TraceError::NotBuiltIn)
}
