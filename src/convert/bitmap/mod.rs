//! Bitmaps to Bézier paths.
//!
//! `bitmap` decodes the file. `tones` measures it as one ink on one ground; if it is not that,
//! `palette`, `blend` and `layers` take it apart into colours. Either way each ink becomes a
//! `field` of coverage, `edge` turns that into outlines, and `markup` wraps them in an SVG.

mod error;
mod options;

#[cfg(feature = "trace")]
mod trace;

pub use error::{TraceError, TraceWarning};
pub use options::{ColourCount, ColourCountError, TraceMode, TraceOptions};
#[cfg(feature = "trace")]
pub(crate) use trace::trace;

/// A bitmap as an SVG whose units are its pixels.
#[derive(Debug)]
pub(crate) struct Traced {
    pub cut: crate::convert::svg::Cut,
    pub mode: TraceMode,
    pub warnings: Vec<TraceWarning>,
}

#[cfg(not(feature = "trace"))]
pub(crate) fn trace(_: &[u8], _: &TraceOptions) -> Result<Traced, TraceError> {
    Err(TraceError::NotBuiltIn)
}
