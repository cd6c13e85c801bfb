//! References to something stored elsewhere, with an offset: a repeated contour or a component.

use super::channel::{Channel, Field};
use super::range::Coder;
use crate::curve::outline::Node;
use crate::file::coding::Reference;
use crate::file::error::{Damage, Result};

/// What is remembered of one referent.
#[derive(Clone, Copy, Debug, Default)]
struct Habit {
    /// Its offset when last used.
    offset: Node,
    /// An accent's offset is often an anchor of its base plus an anchor of its own.
    as_base: Option<Node>,
    as_accent: Option<Node>,
    /// What came after it in the same outline.
    follower: Option<i32>,
    /// The last other referent that took its place in the next outline.
    below: Option<i32>,
}

#[derive(Clone, Debug)]
pub(super) struct References {
    /// [`Field::Original`] or [`Field::Component`].
    field: Field,
    habits: Vec<Habit>,
    /// The references of this outline, and of the last one that had any.
    pub current: Vec<Reference>,
    earlier: Vec<Reference>,
}

impl References {
    pub fn new(field: Field) -> Self {
        Self { field, habits: Vec::new(), current: Vec::new(), earlier: Vec::new() }
    }

    pub fn begin_outline(&mut self) {
        if !self.current.is_empty() {
            std::mem::swap(&mut self.earlier, &mut self.current);
            self.current.clear();
        }
    }

    /// What followed the latest referent when it was last used.
    pub fn follower(&self) -> Option<i32> {
        self.habits[self.current.last()?.id as usize].follower
    }

    /// Codes a reference to one of `count` things, of which `newest` is nearest at hand.
    pub fn code(
        &mut self,
        channel: &mut Channel<impl Coder>,
        count: usize,
        newest: i32,
        known: Reference,
    ) -> Result<Reference> {
        let above = self.earlier.get(self.current.len()).copied().unwrap_or_default();
        let (base, before) = (self.current.first().copied(), self.current.last().copied());
        let below = self.habits.get(above.id as usize).and_then(|habit| habit.below);
        let guesses = match before {
            None => [above.id, above.id + 1, below.unwrap_or(newest)],
            Some(before) => {
                [self.follower().unwrap_or(above.id), above.id, below.unwrap_or(before.id + 1)]
            }
        };
        let situation = (self.field, before.is_some().into(), 0);
        let id = channel.guessed(situation, guesses, above.id, known.id);
        let index = usize::try_from(id)
            .ok()
            .filter(|&index| index < count)
            .ok_or(Damage::MissingContour)?;
        if self.habits.len() <= index {
            self.habits.resize(index + 1, Habit::default());
        }

        if id != above.id {
            self.habits[above.id as usize].below = Some(id);
        }

        let own = self.habits[index];
        let anchor = base.and_then(|base| self.habits[base.id as usize].as_base);
        let (case, anchored) = base.map_or((0, Node::default()), |base| {
            let case = 1 + u32::from(anchor.is_some()) + 2 * u32::from(own.as_accent.is_some());
            (case, base.offset + anchor.unwrap_or_default() + own.as_accent.unwrap_or(own.offset))
        });
        let (beside, field) = (before.unwrap_or(above).offset, self.field as u32);
        let guesses = [anchored.y, beside.y, own.offset.y];
        let y = channel.guessed((Field::OffsetY, case, field), guesses, 0, known.offset.y);
        let guesses = [anchored.x, beside.x, own.offset.x];
        let narrow = 2 * field + u32::from(y == anchored.y);
        let x =
            channel.guessed((Field::OffsetX, case, narrow), guesses, anchored.x, known.offset.x);
        if x.unsigned_abs().max(y.unsigned_abs()) > 2 * Node::RANGE as u32 {
            return Err(Damage::OutOfRange);
        }

        let offset = Node::new(x, y);
        self.habits[index].offset = offset;
        if let Some((base, before)) = base.zip(before) {
            self.habits[before.id as usize].follower = Some(id);
            // Sixteen bits hold any real anchor, and keep the sums above from overflowing.
            let less = |other: Node| {
                let Node { x, y } = offset - base.offset - other;
                Some(Node::new((x as i16).into(), (y as i16).into()))
            };
            if let (Some(anchor), None) = (anchor, own.as_accent) {
                self.habits[index].as_accent = less(anchor);
            } else {
                let accent = *self.habits[index].as_accent.get_or_insert_default();
                self.habits[base.id as usize].as_base = less(accent);
            }
        }
        self.current.push(Reference { id, offset });
        Ok(Reference { id, offset })
    }
}
