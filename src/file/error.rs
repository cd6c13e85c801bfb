//! Why a `.taut` file cannot be read.

use std::fmt;

use super::document::Version;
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
    /// A pack was asked for, and the file holds something else.
    #[error("the file is not a pack, so its contents have no names")]
    NotAPack,
    /// A picture was asked for that the pack does not have.
    #[error("the pack has no picture named {0:?}")]
    NoSuchPicture(String),
    /// A reader of the fast model alone was given a file of another model.
    #[error("not in the fast model; convert it with `tautline encode FILE --model fast -o NEW`")]
    NotFast,
    /// Its checksum matches, but a part of it cannot be read. Files of format version 1 give
    /// [`Damaged`](Self::Damaged) instead.
    #[error("damaged or cut off, in {place}: {damage}")]
    #[non_exhaustive]
    DamagedIn {
        /// The part.
        place: Place,
        /// What is wrong with it.
        damage: Damage,
    },
}

/// A part of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A glyph of a font.
    #[non_exhaustive]
    Glyph {
        /// The block of glyphs that holds it, counted from 0.
        block: usize,
        /// Its id.
        id: u16,
    },
    /// A font's character map and glyph names.
    Characters,
    /// The table with this tag, or one that is coded together with it.
    Table([u8; 4]),
    /// A pack's list of names.
    Names,
    /// A picture of a pack.
    #[non_exhaustive]
    Picture {
        /// The block of pictures that holds it, counted from 0.
        block: usize,
        /// Its place among the names, counted from 0.
        index: usize,
    },
}

impl Place {
    pub(super) fn glyph(block: usize, id: usize) -> Self {
        Self::Glyph { block, id: id as u16 }
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Glyph { block, id } => write!(f, "glyph {id} of block {block}"),
            Self::Names => f.write_str("the list of names"),
            Self::Picture { block, index } => write!(f, "picture {index} of block {block}"),
            Self::Characters => f.write_str("the character map or the glyph names"),
            Self::Table(tag) => write!(f, "the stream of the table `{}`", tag.escape_ascii()),
        }
    }
}

impl DecodeError {
    /// Programs that were written for version 1 know its damage only as `Damaged`.
    pub(super) fn in_version(self, version: Version) -> Self {
        match self {
            Self::DamagedIn { damage, .. } if version == Version::One => Self::Damaged(damage),
            other => other,
        }
    }
}

impl Damage {
    pub(super) fn at(self, place: Place) -> DecodeError {
        DecodeError::DamagedIn { place, damage: self }
    }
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
    /// A name in a pack occurs twice, or is not a path that stays inside its folder.
    #[error("a name is repeated, or is not a safe path")]
    BadName,
}
