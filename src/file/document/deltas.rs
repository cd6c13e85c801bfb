//! How the glyphs of a variable font move, in the terms of
//! [`gvar`](https://learn.microsoft.com/typography/opentype/spec/otvarcommonformats).

use std::sync::Arc;

/// Where along one axis a set of deltas acts: not at all up to `start`, in full at `peak`, and
/// not at all from `end` on. All are normalised coordinates in 2.14 fixed point.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Tent {
    pub start: i16,
    /// Zero if the axis makes no difference.
    pub peak: i16,
    pub end: i16,
}

/// A part of the design space: a tent for each axis of `fvar`.
pub(crate) type Region = Arc<[Tent]>;

/// What one region adds to one glyph at its peak.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct DeltaSet {
    pub region: Region,
    /// One for each point or component. `None` is inferred from the points around it.
    pub deltas: Vec<Option<[i16; 2]>>,
    /// The origin and the end of the advance: x for horizontal writing, and y for vertical.
    pub phantoms: [[i16; 2]; 2],
}

impl DeltaSet {
    /// What a set of so many deltas counts for against the limit on points.
    pub fn weight(deltas: usize) -> usize {
        2 + deltas / 4
    }
}
