//! Checked access to the big-endian fields of OpenType tables.

use std::collections::BTreeMap;

use crate::file::document::Tag;

/// A font's tables by tag.
pub(crate) type Tables = BTreeMap<Tag, Vec<u8>>;

/// Offsets in [`head`](https://learn.microsoft.com/typography/opentype/spec/head).
pub(crate) mod head {
    pub const LENGTH: usize = 54;
    pub const CHECKSUM: usize = 8;
    pub const FLAGS: usize = 16;
    pub const UNITS_PER_EM: usize = 18;
    pub const BOUNDS: usize = 36;
    pub const LOCA_FORMAT: usize = 50;
    /// The flag of a font that has been through WOFF2.
    pub const TRANSFORMED: u16 = 1 << 11;
    /// The valid units per em.
    pub const EM_RANGE: std::ops::RangeInclusive<u16> = 16..=16384;
}

/// Offsets in [`hhea`](https://learn.microsoft.com/typography/opentype/spec/hhea), and in `vhea`.
pub(crate) mod hhea {
    pub const LENGTH: usize = 36;
    pub const ASCENDER: usize = 4;
    /// The largest advance, the two smallest bearings and the largest extent.
    pub const EXTREMES: usize = 10;
    pub const METRIC_COUNT: usize = 34;
}

/// Offsets in [`OS/2`](https://learn.microsoft.com/typography/opentype/spec/os2).
pub(crate) mod os2 {
    pub const SHORTEST: usize = 78;
    pub const TYPO_ASCENDER: usize = 68;
}

/// Offsets in [`post`](https://learn.microsoft.com/typography/opentype/spec/post).
pub(crate) mod post {
    pub const HEADER: usize = 32;
}

fn array_at<const N: usize>(data: &[u8], at: usize) -> Option<[u8; N]> {
    data.get(at..)?.first_chunk().copied()
}

pub(crate) fn u16_at(data: &[u8], at: usize) -> Option<u16> {
    array_at(data, at).map(u16::from_be_bytes)
}

pub(crate) fn i16_at(data: &[u8], at: usize) -> Option<i16> {
    array_at(data, at).map(i16::from_be_bytes)
}

pub(crate) fn u32_at(data: &[u8], at: usize) -> Option<u32> {
    array_at(data, at).map(u32::from_be_bytes)
}

/// Overwrites a field. Older versions of a table end early; a field past the end is skipped.
pub(crate) fn set(data: &mut [u8], at: usize, value: &[u8]) {
    if let Some(field) = data.get_mut(at..at + value.len()) {
        field.copy_from_slice(value);
    }
}

pub(crate) fn set_u16(data: &mut [u8], at: usize, value: u16) {
    set(data, at, &value.to_be_bytes());
}

/// Replaces the bits of `mask` in a 16-bit field with those of `bits`.
pub(crate) fn set_bits(data: &mut [u8], at: usize, mask: u16, bits: u16) {
    if let Some(old) = u16_at(data, at) {
        set_u16(data, at, old & !mask | bits & mask);
    }
}

/// Consecutive 16-bit fields as bytes.
pub(crate) fn words(values: impl IntoIterator<Item = u16>) -> Vec<u8> {
    values.into_iter().flat_map(u16::to_be_bytes).collect()
}

/// Rounds to the font's grid, halves upwards, as OpenType specifies.
pub(crate) fn round(value: f64) -> f64 {
    (value + 0.5).floor()
}

/// Rounds to a 16-bit coordinate, if there is one.
pub(crate) fn coordinate(value: f64) -> Option<i16> {
    let rounded = round(value);
    (-32768.0..=32767.0).contains(&rounded).then_some(rounded as i16)
}

/// The nearest 16-bit value, for metrics that are only advisory.
pub(crate) fn saturate(value: i32) -> i16 {
    value.clamp(i16::MIN.into(), i16::MAX.into()) as i16
}
