//! Fonts, SVG and traced pictures as subdivision outlines.

pub mod limits;
pub mod scheme;

mod codec;
mod document;
mod outline;
mod parallel;
#[cfg(test)]
mod testing;

/// The geometry crate whose points and paths this one takes and returns.
pub use kurbo;

pub use codec::{Damage, DecodeError, FontReader, GlyphOutlines, Kind};
pub use document::Document;
pub use outline::{Outline, Polyline};

#[cfg(feature = "convert")]
pub mod polygon;

#[cfg(feature = "convert")]
mod encode;
#[cfg(feature = "convert")]
mod error;
#[cfg(feature = "convert")]
mod export;
#[cfg(feature = "convert")]
mod fit;
#[cfg(feature = "convert")]
mod font;
#[cfg(feature = "convert")]
mod json;
#[cfg(feature = "convert")]
mod measure;
#[cfg(feature = "convert")]
mod options;
#[cfg(feature = "convert")]
mod render;
#[cfg(feature = "convert")]
mod report;
#[cfg(feature = "convert")]
mod source;
#[cfg(feature = "convert")]
mod svg;
#[cfg(feature = "convert")]
mod text;
#[cfg(feature = "convert")]
mod trace;
#[cfg(all(test, feature = "convert"))]
mod training;
#[cfg(feature = "convert")]
mod verify;

#[cfg(feature = "convert")]
pub use {
    encode::{Encoded, Summary, encode, encode_with_progress},
    error::{Error, Warning},
    font::{FontError, FontFormat, FontSelection, FontWarning},
    options::{EncodeOptions, Fit, Tolerance, ToleranceError},
    render::{RenderOptions, Rendered, render},
    report::{
        BezierCount, Breakdown, FitStats, Fits, Rivals, SourceKind, Stats, StatsOptions, SweepStep,
        stats, stats_with_progress,
    },
    report::{CompareOptions, Comparison, Measures, SchemeResult, compare},
    svg::{SvgError, SvgWarning},
    text::TextError,
    trace::{ColourCount, ColourCountError, TraceError, TraceMode, TraceOptions, TraceWarning},
    verify::{Location, Verification, verify},
};
