//! Why a font is refused.

use crate::file::document::Tag;
use crate::limits::LimitError;

/// A font cannot be read or written.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FontError {
    /// The file is shorter than it declares.
    #[error("the font is cut off")]
    CutOff,
    /// The file's outer structure is broken. Holds the name of the format.
    #[error("the {0} data is damaged")]
    Damaged(&'static str),
    /// A required table is absent. Holds its tag.
    #[error("the font has no '{0}' table")]
    MissingTable(String),
    /// A table is too short or contradicts itself. Holds its tag.
    #[error("the '{0}' table is damaged")]
    DamagedTable(String),
    /// The font has no glyphs, or only bitmaps.
    #[error(
        "the font has no outlines (no glyph in a glyf, CFF or CFF2 table); bitmaps cannot be converted"
    )]
    NoOutlines,
    /// The em is outside OpenType's range.
    #[error("the font has {0} units per em; OpenType allows 16 to 16384")]
    UnitsPerEm(u16),
    /// One glyph is broken, or does not fit the output format.
    #[error("glyph {glyph} {problem}")]
    #[non_exhaustive]
    Glyph {
        /// The glyph's id.
        glyph: u16,
        /// What is wrong with it.
        problem: &'static str,
    },
    /// The selected face is not in the file.
    #[error("there is no face {face}; the faces are: {}", list(.valid))]
    #[non_exhaustive]
    UnknownFace {
        /// The number that was asked for.
        face: u32,
        /// The number and name of each face.
        valid: Vec<String>,
    },
    /// The selected instance is not in the font.
    #[error("there is no instance '{name}'; {}", choices("instances", .valid))]
    #[non_exhaustive]
    UnknownInstance {
        /// The name that was asked for.
        name: String,
        /// The font's named instances.
        valid: Vec<String>,
    },
    /// A selected axis is not in the font.
    #[error("there is no axis '{axis}'; {}", choices("axes", .valid))]
    #[non_exhaustive]
    UnknownAxis {
        /// The tag that was asked for.
        axis: String,
        /// The tag and range of each axis.
        valid: Vec<String>,
    },
    /// A selected value is outside its axis.
    #[error("axis '{axis}' runs from {min} to {max}, which excludes {value}")]
    #[non_exhaustive]
    AxisRange {
        /// The axis's tag.
        axis: String,
        /// The value that was asked for.
        value: f32,
        /// The lowest valid value.
        min: f32,
        /// The highest valid value.
        max: f32,
    },
    /// A table's variations are damaged or in a format that is not supported. Holds its tag.
    #[error("the variations in the '{0}' table are damaged or of an unsupported kind")]
    Variations(String),
    /// The font varies in a way that cannot be stored. Holds the reason.
    #[error("the axes cannot be kept, for {0}; encode one instance, without --keep-axes")]
    AxesCannotBeKept(&'static str),
    /// An axis cannot be pinned while the others stay. Holds its tag.
    #[error(
        "axis '{0}' cannot be pinned, for the 'avar' table ties it to one that stays; keep both or pin both"
    )]
    AxisIsTied(String),
    /// A variable font was asked for as an OTF.
    #[error(
        "a variable font cannot be written as OTF; write TTF or WOFF2, or choose one instance with --axis or --instance"
    )]
    VariableOtf,
    /// A table cannot be built within the format's offsets and counts. Holds its tag.
    #[error("the '{0}' table does not fit the OpenType format")]
    Unwritable(String),
    /// WOFF2 compression failed, or its result did not decompress.
    #[error("the font cannot be packed as WOFF2")]
    Woff2,
    /// The font is larger than a stated limit.
    #[error(transparent)]
    Limit(#[from] LimitError),
}

impl FontError {
    pub(crate) fn missing(tag: &Tag) -> Self {
        Self::MissingTable(tag_name(tag))
    }

    pub(crate) fn damaged(tag: &Tag) -> Self {
        Self::DamagedTable(tag_name(tag))
    }

    pub(crate) fn glyph(glyph: usize, problem: &'static str) -> Self {
        Self::Glyph { glyph: glyph as u16, problem }
    }
}

/// A tag as printable text.
pub(crate) fn tag_name(tag: &Tag) -> String {
    tag.trim_ascii_end().escape_ascii().to_string()
}

fn choices(noun: &str, valid: &[String]) -> String {
    match valid {
        [] => format!("the font has no {noun} (a .taut file keeps them only with --keep-axes)"),
        _ => format!("the {noun} are: {}", list(valid)),
    }
}

/// Joins names that come from a font, without their control characters.
pub(crate) fn list(items: &[String]) -> String {
    if items.is_empty() {
        return "none".to_owned();
    }
    items.join(", ").replace(char::is_control, " ")
}
