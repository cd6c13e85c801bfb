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
        let mut between = self.between_marks();
        between.next().into_iter().chain(self.after_marks().map(|(_, _, piece)| piece))
    }

    /// Each slot, with its plan.
    pub fn slots(&self) -> impl Iterator<Item = (Slot, &str)> {
        self.after_marks().map(|(slot, plan, _)| (slot, plan))
    }

    fn between_marks(&self) -> impl Iterator<Item = &str> {
        self.markup.split(|mark| Slot::from_mark(mark).is_some())
    }

    /// Each slot, its plan and the piece of markup after that.
    fn after_marks(&self) -> impl Iterator<Item = (Slot, &str, &str)> {
        let slots = self.markup.chars().filter_map(Slot::from_mark);
        slots.zip(self.between_marks().skip(1)).map(|(slot, text)| {
            let piece = text.trim_start_matches(|letter| {
                slot == Slot::PlannedPathData && Slot::is_plan_digit(letter)
            });
            (slot, &text[..text.len() - piece.len()], piece)
        })
    }
}

/// The kind of attribute that an outline was cut from. Its mark is a character that XML forbids.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Slot {
    /// The `d` of a `path`.
    PathData = 1,
    /// The `points` of a `polygon` or a `polyline`.
    Points = 2,
    /// The `d` of a `path`, whose mark is followed by a plan. Each digit of that says how many
    /// curved edges the next written segment spans; 0 follows one edge closely, as without a plan.
    PlannedPathData = 3,
}

impl Slot {
    pub const PLAN_RADIX: u32 = 36;

    pub fn is_plan_digit(letter: char) -> bool {
        matches!(letter, '0'..='9' | 'a'..='z')
    }

    pub fn mark(self) -> char {
        char::from(self as u8)
    }

    pub fn from_mark(mark: char) -> Option<Self> {
        [Self::PathData, Self::Points, Self::PlannedPathData]
            .into_iter()
            .find(|slot| slot.mark() == mark)
    }
}
