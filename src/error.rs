//! What can go wrong in converting or restoring.

#[cfg(feature = "convert")]
use crate::convert::{
    bitmap::TraceError, font::SubsetError, pack::PackError, svg::SvgError, text::TextError,
};
use crate::curve::scheme::SchemeError;
use crate::file::{DecodeError, ToleranceError};
use crate::limits::LimitError;
use crate::restore::font::FontError;

/// Why a conversion failed. The message gives the cause; the caller knows the file.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// There are no bytes at all.
    #[error("the file is empty")]
    Empty,
    /// The bytes are of no kind that Tautline reads.
    #[error(
        "not a font, an SVG, a bitmap or Tautline's JSON; fonts may be TTF, OTF, TTC, WOFF, WOFF2 \
         or Type 1, and bitmaps PNG, JPEG, GIF, BMP, TIFF, WebP or PNM"
    )]
    UnknownKind,
    /// A source was needed, and this is a `.taut` file or its JSON form.
    #[error("already in Tautline's own form; give the font, SVG or bitmap that it was made from")]
    NotASource,
    /// The input is past a stated limit.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// A `.taut` file cannot be read.
    #[error(transparent)]
    Decode(#[from] DecodeError),
    /// A font cannot be read or written.
    #[error(transparent)]
    Font(#[from] FontError),
    /// A font cannot be subset.
    #[cfg(feature = "convert")]
    #[error(transparent)]
    Subset(#[from] SubsetError),
    /// An SVG cannot be read or drawn.
    #[cfg(feature = "convert")]
    #[error(transparent)]
    Svg(#[from] SvgError),
    /// A bitmap cannot be read or traced.
    #[cfg(feature = "convert")]
    #[error(transparent)]
    Trace(#[from] TraceError),
    /// Pictures cannot be stored together.
    #[cfg(feature = "convert")]
    #[error(transparent)]
    Pack(#[from] PackError),
    /// One picture of a pack failed.
    #[error("picture {name:?}: {cause}")]
    #[non_exhaustive]
    InPicture {
        /// Its name in the pack.
        name: String,
        /// Why it failed.
        cause: Box<Error>,
    },
    /// Text is not in the encoding that it claims.
    #[cfg(feature = "convert")]
    #[error(transparent)]
    Text(#[from] TextError),
    /// A scheme cannot refine an outline.
    #[error(transparent)]
    Scheme(#[from] SchemeError),
    /// A polygon, or a parameter that was set for a scheme, is invalid.
    #[cfg(feature = "convert")]
    #[error(transparent)]
    Polygon(#[from] crate::study::polygon::PolygonError),
    /// JSON is not the readable form of a document.
    #[error("not Tautline's JSON form: {0}")]
    Json(String),
    /// No grid can hold this glyph to the tolerance.
    #[error("glyph {0} cannot be stored to so fine or so coarse a tolerance")]
    Unfittable(u16),
    /// No grid suits the tolerance, whatever the glyphs are.
    #[error("a font cannot be stored to so fine or so coarse a tolerance")]
    NoGrid,
    /// A `.taut` file was not made from the source it is checked against.
    #[error("the two do not belong together: {0}")]
    Mismatch(String),
    /// A tolerance that was worked out from another is zero or infinite.
    #[error(transparent)]
    Tolerance(#[from] ToleranceError),
    /// Bytes that were written to be measured did not come back as they should.
    #[error("{0} failed its check, so no size is given; please report it")]
    RoundTrip(&'static str),
    /// A picture could not be packed as a PNG.
    #[error("cannot write a PNG: {0}")]
    Png(String),
    /// OTF, WOFF2 or a sprite sheet was asked of a build that has only the decoder.
    #[error(
        "OTF, WOFF2 and sprite sheets need the `convert` feature of the tautline crate; TTF does not"
    )]
    NeedsConvert,
}

#[cfg(feature = "convert")]
impl Error {
    pub(crate) fn in_picture(self, name: &str) -> Self {
        Self::InPicture { name: name.to_owned(), cause: Box::new(self) }
    }
}
