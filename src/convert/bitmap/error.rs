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
    /// Only a bitmap can be traced.
    #[error("not a PNG, JPEG, GIF, BMP, TIFF, WebP or PNM file")]
    NotABitmap,
    /// The file is of version 1, and today's tracer finds other edges or colours in its source.
    /// So there is nothing to measure its bound against.
    #[error(
        "the file was traced by an earlier release, and today's tracer sees this source otherwise, \
         so its bound cannot be checked; the file still decodes, and encoding again gives one that can be"
    )]
    SeenOtherwise,
    /// Never returned: colours are found in any picture.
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
    /// Much of the picture is neither flat nor a gradient.
    #[error(
        "this looks like a photograph, which tracing cuts into bands of flat colour; it is better kept as a bitmap"
    )]
    Photograph,
}
