//! Why a `.taut` file cannot be read.

use crate::limits::LimitError;

pub(crate) type Result<T, E = Damage> = std::result::Result<T, E>;

/// Why the models cannot fail when they write.
pub(crate) const WELL_FORMED: &str = "a document is well formed and within the limits";

/// Why a `.taut` file cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum DecodeError {
    /// There are no bytes at all.
    #[error("the file is empty")]
    Empty,
    /// It does not begin as a `.taut` file does.
    #[error("not a .taut file")]
    NotTaut,
    /// It uses something that this release does not know.
    #[error("made by a newer version of Tautline ({feature} {number})")]
    #[non_exhaustive]
    Newer {
        /// What is unknown: the format, the model, the kind of document or the JSON form.
        feature: &'static str,
        /// Its number in the file.
        number: u8,
    },
    /// It was cut off or altered.
    #[error("damaged or cut off: {0}")]
    Damaged(Damage),
    /// It holds more than a stated limit allows.
    #[error(transparent)]
    Limit(#[from] LimitError),
    /// A font was asked for, and the file holds something else.
    #[error("the file holds a picture, not a font")]
    NotAFont,
    /// A glyph was asked for that the font does not have.
    #[error("there is no glyph {0}")]
    NoSuchGlyph(u16),
}

impl From<Damage> for DecodeError {
    fn from(damage: Damage) -> Self {
        Self::Damaged(damage)
    }
}

/// What gave a damaged file away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Damage {
    /// The checksum does not match the bytes.
    #[error("its checksum does not match")]
    Checksum,
    /// The data stops before the document does.
    #[error("it ends too early")]
    EndsEarly,
    /// A count, a coordinate or an offset is impossible.
    #[error("a number is out of range")]
    OutOfRange,
    /// It holds more points than it says, or than the limit.
    #[error("it holds more points than it states or the limit allows")]
    TooManyPoints,
    /// A contour is a copy of one that is not there.
    #[error("it refers to a contour that is not there")]
    MissingContour,
    /// Two edges meet in a way that their kinds rule out.
    #[error("two edges meet in an impossible way")]
    ImpossibleJoint,
    /// Markup or a name is not UTF-8.
    #[error("its text is not UTF-8")]
    BadText,
    /// A composite glyph holds itself, a missing glyph, or too many.
    #[error("a composite glyph is circular, too large or has a missing part")]
    BadComposite,
}
