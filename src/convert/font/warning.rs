//! What is lost from a font that is accepted.

use std::fmt;

use crate::restore::font::error::list;

/// Something in the source font does not survive, or was chosen by default.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FontWarning {
    /// TrueType instructions or PostScript hints were dropped.
    HintingDropped,
    /// The font's instructions put its glyphs together, so without them it changes shape.
    HintReliant,
    /// `GDEF`'s list of attachment points was dropped. The anchors give coordinates instead.
    AttachmentPointsDropped,
    /// Tables name points by number, and the numbers change. Holds their tags.
    StalePointNumbers(Vec<String>),
    /// The font's `fsType` says that its licence restricts embedding.
    #[non_exhaustive]
    EmbeddingRestricted {
        /// The field, which is kept.
        fs_type: u16,
    },
    /// The font's licence reserves its name, which a modified font may then not use.
    ReservedFontName,
    /// The metadata or the private data of a WOFF or WOFF2 file was dropped.
    MetadataDropped,
    /// A variable font was read at one instance.
    #[non_exhaustive]
    AxesNotKept {
        /// Where each axis was fixed, such as `wght=400`.
        location: Vec<String>,
    },
    /// A variable font's masters lie between whole units, as in CFF2 or with an axis pinned away
    /// from its default, and were rounded.
    MastersRounded,
    /// At this instance some colour paints have values that a static font cannot hold.
    PaintsClamped,
    /// The digital signature was dropped, for it would not match.
    SignatureDropped,
    /// Tables that describe the old outlines were dropped. Holds their tags.
    TablesDropped(Vec<String>),
    /// Tables that browsers require were missing or unusable, and were made anew. Holds their tags.
    TablesRebuilt(Vec<String>),
    /// The font lacks some characters of the subset.
    #[non_exhaustive]
    CharactersMissing {
        /// How many it lacks.
        count: usize,
        /// The first few, with their code points.
        first: String,
    },
    /// Tables that may name glyphs were dropped from a subset. Holds their tags.
    TablesNotSubset(Vec<String>),
    /// No face of a collection was selected, so the first was read.
    #[non_exhaustive]
    FirstFaceUsed {
        /// The number of faces in the file.
        faces: u32,
        /// The first face's name.
        name: String,
    },
}

impl fmt::Display for FontWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::HintingDropped => write!(f, "hinting is dropped"),
            Self::HintReliant => {
                write!(
                    f,
                    "the font is assembled by its instructions, and will change shape without them"
                )
            }
            Self::AttachmentPointsDropped => {
                write!(f, "GDEF's attachment points are dropped; anchors keep their coordinates")
            }
            Self::StalePointNumbers(tags) => {
                write!(
                    f,
                    "these tables name points by number, and the numbers change: {}",
                    list(tags)
                )
            }
            Self::EmbeddingRestricted { fs_type } => {
                write!(f, "the font's licence restricts embedding (fsType is {fs_type:#06x})")
            }
            Self::ReservedFontName => {
                write!(
                    f,
                    "the licence has a Reserved Font Name, which this modified font may not be free to use"
                )
            }
            Self::MetadataDropped => write!(f, "the WOFF metadata and private data are dropped"),
            Self::AxesNotKept { location } => {
                write!(
                    f,
                    "the variation axes are not kept; the font is fixed at {} \
                     (--keep-axes keeps those that are not pinned)",
                    list(location)
                )
            }
            Self::MastersRounded => {
                write!(
                    f,
                    "the masters are rounded to the font's grid, which adds up to 0.75 font unit to the bound"
                )
            }
            Self::PaintsClamped => {
                write!(f, "some colour paints are limited to the range of a static font")
            }
            Self::SignatureDropped => write!(f, "the digital signature is dropped"),
            Self::TablesDropped(tags) => write!(f, "these tables are dropped: {}", list(tags)),
            Self::TablesRebuilt(tags) => {
                write!(f, "these tables are missing or unusable, and are made anew: {}", list(tags))
            }
            Self::CharactersMissing { count, first } => {
                write!(f, "the font lacks {count} of the subset's characters: {first}")
            }
            Self::TablesNotSubset(tags) => {
                write!(f, "these tables cannot be subset, and are dropped: {}", list(tags))
            }
            Self::FirstFaceUsed { faces, name } => {
                write!(f, "the first of {faces} faces is used: {name}")
            }
        }
    }
}
