//! Stores fonts, SVG and traced pictures as subdivision outlines: a point, a direction and a
//! tension for each edge, within a stated distance of the source, in a small `.taut` file.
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
//! | Take one picture from a pack | [`PackReader`] | None |
//! | Get polylines or Béziers | [`Outline::to_polylines`], [`Outline::to_path`] | None |
//! | Subdivide a polygon | [`scheme`] | None |
//! | Restore a TTF or an SVG | [`Document::to_font`], [`Document::to_svg`] | None |
//! | Restore a TTF with the least code | [`restore_fast_font`] | None |
//! | Convert a font or an SVG | [`encode()`], then [`Document::to_bytes`] | `convert` |
//! | Keep a variable font variable | [`FontSelection::keep_axes`], [`Document::to_instance`] | `convert` |
//! | Keep only what some text needs of a font | [`Subset`] | `convert` |
//! | Store many pictures in one file | [`pack()`] | `convert` |
//! | Trace a bitmap | [`trace()`], then [`Document::to_svg`] | `trace` |
//! | Write OTF, WOFF2 or PNG | [`Document::to_font`], [`render()`] | `convert` |
//! | Describe and measure | [`info()`], [`verify()`], [`stats`], [`compare`] | `convert` |
//!
//! The default features are `trace` and `cli`, which builds the command; each brings `convert`.
//!
//! Bad input gives an error, never a panic, and input past the [`limits`] is refused. Work is shared
//! among the threads of the current `rayon` pool, and their number changes no byte of any result.

pub mod limits;

mod curve;
mod error;
mod export;
mod file;
mod parallel;
mod restore;
#[cfg(test)]
mod testing;

#[cfg(feature = "convert")]
mod convert;
#[cfg(feature = "convert")]
mod study;

/// The geometry crate whose points and paths this one takes and returns.
pub use kurbo;

pub use curve::outline::{Outline, Polyline};
pub use curve::scheme;
pub use error::Error;
pub use export::restore_fast_font;
pub use file::document::Document;
pub use file::{
    Damage, DecodeError, FontReader, GlyphOutlines, Kind, Model, PackReader, Place, Tolerance,
    ToleranceError,
};
pub use restore::font::variable::{Axis, Instance};
pub use restore::font::{FontError, FontFormat};

#[cfg(feature = "convert")]
pub use {
    convert::bitmap::{
        ColourCount, ColourCountError, TraceError, TraceMode, TraceOptions, TraceReport,
        TraceWarning,
    },
    convert::encode::{Encoded, Summary, encode, encode_with_progress, trace},
    convert::font::{FontSelection, FontWarning, Subset, SubsetError},
    convert::options::{EncodeOptions, Fit},
    convert::pack::{PackError, Packed, pack, pack_with_progress},
    convert::svg::{PhysicalUnit, SvgError, SvgWarning, VerbatimReason},
    convert::text::TextError,
    convert::verify::{Location, Verification, verify, verify_pack},
    convert::warning::Warning,
    study::info::{FontInfo, Info, PictureInfo, info},
    study::render::{RenderOptions, Rendered, render},
    study::{
        BezierCount, Breakdown, CompareOptions, Comparison, FitStats, Fits, Measures, ModelSizes,
        Rivals, SchemeResult, SourceKind, Stats, StatsOptions, SweepStep, compare, polygon, stats,
        stats_with_progress,
    },
};
