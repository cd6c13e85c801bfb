//! Stores fonts, SVG and traced pictures as subdivision outlines: a point and a tension for each
//! edge, within a stated distance of the source, in a small `.taut` file.
//!
//! ```
//! # #[cfg(feature = "convert")] {
//! use tautline::{Document, EncodeOptions};
//!
//! let svg = r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
//!     <path d="M4 4h16a16 16 0 0 1-16 16z"/>
//! </svg>"#;
//! let file = tautline::encode(svg.as_bytes(), &EncodeOptions::default())?.document.to_bytes();
//! assert!(file.len() < svg.len() / 2);
//!
//! let document = Document::from_bytes(&file)?;
//! assert!(tautline::verify(svg.as_bytes(), &document)?.within_bound);
//! assert!(document.to_svg()?.contains(r#"viewBox="0 0 24 24""#));
//!
//! let quarter_disc = document.outlines().next().unwrap();
//! assert_eq!((quarter_disc.point_count(), quarter_disc.tension_count()), (3, 1));
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use | Feature |
//! |---|---|---|
//! | Read a `.taut` file | [`Document::from_bytes`], or [`FontReader`] for single glyphs | None |
//! | Get polylines or Béziers | [`Outline::to_polylines`], [`Outline::to_path`] | None |
//! | Subdivide a polygon | [`scheme`] | None |
//! | Convert a font or an SVG | [`encode()`], then [`Document::to_bytes`] | `convert` |
//! | Trace a bitmap | [`encode()`] | `trace` |
//! | Restore one | [`Document::to_font`], [`Document::to_svg`], [`render()`] | `convert` |
//! | Measure | [`verify()`], [`stats`], [`compare`] | `convert` |
//!
//! The default features are `trace` and `cli`, which builds the command; each brings `convert`.
//!
//! Bad input gives an error, never a panic, and input past the [`limits`] is refused. Work is shared
//! among the threads of the current `rayon` pool, and their number changes no byte of any result.

// The decoder shares its types with the encoder, and leaves some of their methods unused.
#![cfg_attr(not(feature = "convert"), allow(dead_code))]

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
mod whole;

#[cfg(feature = "convert")]
pub use {
    encode::{Encoded, Summary, encode, encode_with_progress},
    error::{Error, Warning},
    font::{FontError, FontFormat, FontSelection, FontWarning},
    options::{EncodeOptions, Fit, Tolerance, ToleranceError},
    render::{RenderOptions, Rendered, render},
    report::{
        BezierCount, Breakdown, CompareOptions, Comparison, FitStats, Fits, Measures, Rivals,
        SchemeResult, SourceKind, Stats, StatsOptions, SweepStep, compare, stats,
        stats_with_progress,
    },
    svg::{SvgError, SvgWarning},
    text::TextError,
    trace::{ColourCount, ColourCountError, TraceError, TraceMode, TraceOptions, TraceWarning},
    verify::{Location, Verification, verify},
};
