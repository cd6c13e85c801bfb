//! What can be lost or assumed in converting.

use super::bitmap::TraceWarning;
use super::font::FontWarning;
use super::svg::SvgWarning;

/// Something that was lost or assumed on the way. It serialises as its message.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Warning {
    /// About a font.
    #[error("{0}")]
    Font(FontWarning),
    /// About an SVG.
    #[error("{0}")]
    Svg(SvgWarning),
    /// About a bitmap.
    #[error("{0}")]
    Trace(TraceWarning),
    /// These characters of the text to draw have no glyph.
    #[error("the font has no glyph for {0:?}")]
    MissingCharacters(String),
    /// A colour font was drawn from its plain outlines.
    #[error("colour glyphs are drawn from their plain outlines; the colours are kept in the file")]
    ColourNotDrawn,
    /// This scheme was asked to draw the compact fit's points, which are too few for it.
    #[error(
        "these few points were chosen for the tension scheme, and {0} will distort the shapes; render the source itself, or encode it with --fit junctions"
    )]
    CompactPoints(&'static str),
    /// An option does not apply to this kind of input.
    #[error("{0} has no effect on this kind of file")]
    UnusedOption(&'static str),
    /// An SVG of format version 1 breaks its bound, perhaps because its source was misread.
    #[error(
        "the file is of format version 1, which read some CSS otherwise; if this is its source, encode it again"
    )]
    ReadOtherwiseInVersionOne,
    /// A trace, drawn beside the pixels, is plainly wrong in some part.
    #[error(
        "the trace is plainly unlike the bitmap near ({x}, {y}); try more colours, another threshold, or tracing pixel by pixel"
    )]
    UnlikeBitmap {
        /// The column of the worst part.
        x: u32,
        /// Its row.
        y: u32,
    },
}

impl serde::Serialize for Warning {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
