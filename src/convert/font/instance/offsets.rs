//! Where the fields of the layout tables lie, in bytes from the start of their record.
//!
//! Each module is a record of OpenType's [GPOS], [GDEF], [BASE] or [common] tables, and each
//! constant one of its fields.
//!
//! [GPOS]: https://learn.microsoft.com/typography/opentype/spec/gpos
//! [GDEF]: https://learn.microsoft.com/typography/opentype/spec/gdef
//! [BASE]: https://learn.microsoft.com/typography/opentype/spec/base
//! [common]: https://learn.microsoft.com/typography/opentype/spec/chapter2

/// In the header of all three tables.
pub(super) const MINOR_VERSION: usize = 2;

/// The places of one field in `count` records of `size` bytes, given its place in the first.
pub(super) fn column(first: usize, size: usize, count: usize) -> impl Iterator<Item = usize> {
    (0..count).map(move |index| first + size * index)
}

pub(super) mod gpos {
    pub const LOOKUP_LIST: usize = 8;
}

pub(super) mod lookup {
    pub const SUBTABLE_COUNT: usize = 4;
}

pub(super) mod extension_pos {
    pub const LOOKUP_TYPE: usize = 2;
    pub const SUBTABLE: usize = 4;
}

/// Format 1 has one value, and format 2 a count of them.
pub(super) mod single_pos {
    pub const VALUE_FORMAT: usize = 4;
    pub const VALUE: usize = 6;
    pub const VALUE_COUNT: usize = 6;
    pub const VALUES: usize = 8;
}

/// Format 1 has sets of pairs, and format 2 classes.
pub(super) mod pair_pos {
    pub const VALUE_FORMAT_1: usize = 4;
    pub const VALUE_FORMAT_2: usize = 6;
    pub const PAIR_SET_COUNT: usize = 8;
    pub const CLASS_1_COUNT: usize = 12;
    pub const CLASS_2_COUNT: usize = 14;
    pub const CLASS_RECORDS: usize = 16;
}

pub(super) mod cursive_pos {
    pub const ENTRY_EXIT_COUNT: usize = 4;
    pub const ANCHORS: usize = 6;
}

/// Mark to base, mark to ligature and mark to mark are laid out alike.
pub(super) mod mark_pos {
    pub const CLASS_COUNT: usize = 6;
    pub const MARK_ARRAY: usize = 8;
    pub const BASE_ARRAY: usize = 10;
}

pub(super) mod mark_array {
    pub const FIRST_ANCHOR: usize = 4;
    pub const RECORD_SIZE: usize = 4;
}

pub(super) mod variation_index {
    pub const OUTER: usize = 0;
    pub const INNER: usize = 2;
    pub const DELTA_FORMAT: usize = 4;
    pub const SIZE: usize = 6;
}

pub(super) mod gdef {
    pub const LIG_CARET_LIST: usize = 8;
    pub const ITEM_VAR_STORE: usize = 14;
}

pub(super) mod lig_caret_list {
    pub const LIG_GLYPH_COUNT: usize = 2;
}

pub(super) mod base {
    pub const HORIZ_AXIS: usize = 4;
    pub const VERT_AXIS: usize = 6;
    pub const ITEM_VAR_STORE: usize = 8;
}

pub(super) mod axis {
    pub const BASE_SCRIPT_LIST: usize = 2;
}

pub(super) mod base_script_list {
    pub const FIRST_SCRIPT: usize = 6;
    pub const RECORD_SIZE: usize = 6;
}

pub(super) mod base_script {
    pub const BASE_VALUES: usize = 0;
    pub const DEFAULT_MIN_MAX: usize = 2;
    pub const LANG_SYS_COUNT: usize = 4;
    pub const FIRST_MIN_MAX: usize = 10;
    pub const RECORD_SIZE: usize = 6;
}

pub(super) mod base_values {
    pub const COORD_COUNT: usize = 2;
}

pub(super) mod min_max {
    pub const MIN_COORD: usize = 0;
    pub const MAX_COORD: usize = 2;
    pub const FEATURE_COUNT: usize = 4;
    pub const FIRST_MIN_COORD: usize = 10;
    pub const RECORD_SIZE: usize = 8;
}
