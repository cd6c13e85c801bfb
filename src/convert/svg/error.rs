//! What can go wrong with an SVG.

use crate::convert::text::TextError;
use crate::limits::LimitError;

/// Why an SVG was refused.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SvgError {
    /// The gzip stream of an `.svgz` file is damaged.
    #[error("damaged gzip data: {0}")]
    Gzip(String),
    /// The bytes do not match their encoding.
    #[error(transparent)]
    Text(#[from] TextError),
    /// The XML declaration names an encoding that is not supported.
    #[error("unsupported text encoding {0:?}")]
    UnknownEncoding(String),
    /// The text is not well-formed XML.
    #[error("malformed XML at line {line}, column {column}: {cause}")]
    #[non_exhaustive]
    Xml {
        /// The line, counted from 1.
        line: usize,
        /// The character within the line, counted from 1.
        column: usize,
        /// What is wrong there.
        cause: String,
    },
    /// The text is XML of another kind. Holds the name of its root element.
    #[error("not an SVG: the root element is {0:?}")]
    NotSvg(String),
    /// The document is past one of the [`limits`](crate::limits).
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// The document is well formed but describes no picture, as when its width is zero.
    #[error("cannot lay out the picture: {0}")]
    Layout(String),
}

/// Something that was left undone while an SVG was read or drawn.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, thiserror::Error)]
#[non_exhaustive]
pub enum SvgWarning {
    /// No scale could be found, for the reason given, so no path is fitted.
    #[error("every path stays verbatim, because the picture cannot be laid out: {0}")]
    NotLaidOut(String),
    /// An image is linked, and no resource folder was given. Holds the link.
    #[error("linked image {0:?} is not drawn: no resource folder was given")]
    LinkNotFollowed(String),
    /// An image's link names no readable file inside the resource folder. Holds the link.
    #[error("linked image {0:?} is not drawn: it is not a readable file in the resource folder")]
    LinkNotFound(String),
    /// An image is damaged, too large or in an unknown format. Holds the cause.
    #[error("an image is not drawn: {0}")]
    ImageNotDrawn(String),
    /// The document has text, and the system has no font.
    #[error("text is not drawn: no font is installed")]
    NoFonts,
    /// No installed font has some of the characters. Holds the lowest of them.
    #[error("some text is not drawn: no installed font has {0:?}")]
    MissingCharacter(char),
}
