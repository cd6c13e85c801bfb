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
mod source;
#[cfg(feature = "convert")]
mod svg;
#[cfg(feature = "convert")]
mod text;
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
    svg::{SvgError, SvgWarning},
    text::TextError,
    verify::{Location, Verification, verify},
};

// TUNE-BEGIN
#[inline(always)]
pub(crate) fn tune(index: usize, default: f64) -> f64 {
    if option_env!("TAUT_TUNE").is_none() {
        return default;
    }
    static VALUES: std::sync::LazyLock<[Option<f64>; 128]> = std::sync::LazyLock::new(|| {
        std::array::from_fn(|i| std::env::var(format!("T{i}")).ok()?.parse().ok())
    });
    VALUES[index].unwrap_or(default)
}
pub(crate) static COUNTS: [std::sync::atomic::AtomicUsize; 16] =
    [const { std::sync::atomic::AtomicUsize::new(0) }; 16];
pub(crate) fn count(index: usize) {
    if option_env!("TAUT_TUNE").is_some() {
        COUNTS[index].store(
            COUNTS[index].load(std::sync::atomic::Ordering::Relaxed) + 1,
            std::sync::atomic::Ordering::Relaxed,
        );
    }
}
// TUNE-END
