//! The fields of OpenType tables that only a converter touches, beside those that `restore` does.

use crate::file::document::Tag;
use crate::restore::font::error::{FontError, tag_name};

pub(crate) mod head {
    pub use crate::restore::font::fields::head::*;

    pub const MAC_STYLE: usize = 44;
}

pub(crate) mod hhea {
    /// The rise, then the run.
    pub const CARET_SLOPE: usize = 18;
}

pub(crate) mod os2 {
    pub use crate::restore::font::fields::os2::*;

    pub const AVERAGE_WIDTH: usize = 2;
    pub const WEIGHT: usize = 4;
    pub const WIDTH: usize = 6;
    pub const EMBEDDING: usize = 8;
    pub const SELECTION: usize = 62;
}

pub(crate) mod post {
    pub use crate::restore::font::fields::post::*;

    pub const ITALIC_ANGLE: usize = 4;
    pub const UNDERLINE_POSITION: usize = 8;
    pub const UNDERLINE_THICKNESS: usize = 10;
    pub const FIXED_PITCH: usize = 12;
    pub const MEMORY_USE: usize = 16;
}

impl FontError {
    pub(crate) fn unwritable(tag: &Tag) -> Self {
        Self::Unwritable(tag_name(tag))
    }
}
