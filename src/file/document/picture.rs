//! An SVG as markup and the outlines that were cut out of it.

use crate::curve::outline::Outline;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Picture {
    /// The SVG, with the mark of a [`Slot`] in place of each outline. It never holds U+0000.
    pub markup: String,
    /// One for each mark, in order.
    pub outlines: Vec<Outline>,
}

impl Picture {
    /// The markup before, between and after the outlines.
    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        self.markup.split(|mark| Slot::from_mark(mark).is_some())
    }
}

/// The kind of attribute that an outline was cut from. Its mark is a character that XML forbids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// The `d` of a `path`.
    PathData = 1,
    /// The `points` of a `polygon` or a `polyline`.
    Points = 2,
}

impl Slot {
    pub fn mark(self) -> char {
        char::from(self as u8)
    }

    pub fn from_mark(mark: char) -> Option<Self> {
        [Self::PathData, Self::Points].into_iter().find(|slot| slot.mark() == mark)
    }
}
