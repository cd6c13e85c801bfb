//! What can go wrong in tracing, and what can be lost.

use crate::limits::LimitError;

/// Why a bitmap could not be traced.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceError {
    /// The crate was built without its `trace` feature.
    #[error("this is a bitmap, and Tautline was built without its `trace` feature")]
    NotBuiltIn,
    /// The file ends before its last pixel.
    #[error("the bitmap is cut off")]
    CutOff,
    /// The file is damaged, or uses a part of its format that is not supported.
    #[error("cannot read the bitmap: {0}")]
    Unreadable(String),
    /// The bitmap, or its trace, is past a stated limit.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// `vtracer` failed.
    #[error("cannot find the bitmap's colours; it can still be traced in two tones")]
    Colours,
}

/// Something that was lost or assumed in tracing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TraceWarning {
    /// No outline was found.
    #[error(
        "nothing was traced: the picture is blank, or needs another threshold or a smaller speckle"
    )]
    Blank,
    /// A colour picture has wide areas that are partly transparent.
    #[error("partly transparent areas become opaque or empty")]
    Translucent,
    /// The file holds an animation or several pages.
    #[error("only the first frame or page is traced")]
    FirstFrame,
}
