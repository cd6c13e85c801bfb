//! References to something stored elsewhere, with an offset: a repeated contour or a component.

use std::collections::HashMap;

use crate::curve::outline::Node;
use crate::file::coding::Reference;
use crate::file::dense::entropy::{BitCoder, hash};
use crate::file::dense::scalars::{Channel, Field};

/// Offsets are within this of zero, which keeps sums of them in range.
const MAX_OFFSET: u32 = 2 * Node::RANGE as u32;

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
}

#[derive(Clone, Debug, Default)]
pub(crate) struct References {
    /// Tells contours from components in the contexts.
    kind: u32,
    habits: HashMap<i32, Habit>,
    /// The references of this outline, and of the last two that had any.
    current: Vec<Reference>,
    earlier: [Vec<Reference>; 2],
}

impl References {
    pub fn of_components() -> Self {
        Self { kind: 1, ..Self::default() }
    }

    pub fn begin_outline(&mut self) {
        if !self.current.is_empty() {
            self.earlier.swap(0, 1);
            self.earlier[0] = std::mem::take(&mut self.current);
        }
    }

    /// The references of this outline so far.
    pub fn current(&self) -> &[Reference] {
        &self.current
    }

    /// Whether anything followed the latest referent when it was last used.
    pub fn expects_more(&self) -> u32 {
        let habit = self.current.last().and_then(|last| self.habits.get(&last.id));
        u32::from(habit.is_some_and(|habit| habit.follower.is_some()))
            + 2 * u32::from(self.earlier[0].len() > self.current.len())
    }

    /// `newest` is the id that would be nearest at hand. Fails on an offset out of range.
    pub(in crate::file) fn code(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        known: Reference,
        newest: i32,
    ) -> Option<Reference> {
        let slot = self.current.len();
        let kind = 4 * self.kind + slot.min(2) as u32;
        let [above, higher] =
            self.earlier.each_ref().map(|list| list.get(slot).copied().unwrap_or_default());
        let before = self.current.last().copied();
        let habit = |id: i32| self.habits.get(&id).copied().unwrap_or_default();
        let guesses = match before {
            None => [above.id, above.id + 1, if self.kind == 0 { newest } else { higher.id }],
            Some(before) => [
                habit(before.id).follower.unwrap_or(before.id + 1),
                above.id,
                if self.kind == 0 { before.id + 1 } else { higher.id },
            ],
        };
        let before_id = before.map_or(higher.id, |before| before.id) as u32;
        let id =
            channel.number(Field::Referent, known.id, guesses, kind, [before_id, above.id as u32]);

        let base = self.current.first().copied();
        let (own, base_habit) = (habit(id), base.map(|base| habit(base.id)).unwrap_or_default());
        let origin = base.map_or(Node::default(), |base| base.offset);
        let anchored = origin
            + base_habit.as_base.unwrap_or_default()
            + own.as_accent.unwrap_or(if base.is_some() { own.offset } else { Node::default() });
        let alongside = before.map_or(above.offset, |before| before.offset);
        let anchors =
            u32::from(base_habit.as_base.is_some()) + 2 * u32::from(own.as_accent.is_some());
        let kind =
            hash([kind, anchors, u32::from(before.is_some_and(|before| before.id + 1 == id))]);
        let pair = hash([id as u32, before_id]);
        let y = channel.number(
            Field::OffsetY,
            known.offset.y,
            [anchored.y, alongside.y, own.offset.y],
            kind,
            [id as u32, pair],
        );
        let kind = hash([kind, u32::from(y == anchored.y) + 2 * u32::from(y == alongside.y)]);
        let x = channel.number(
            Field::OffsetX,
            known.offset.x,
            [anchored.x, alongside.x, own.offset.x],
            kind,
            [id as u32, pair],
        );
        if x.unsigned_abs().max(y.unsigned_abs()) > MAX_OFFSET {
            return None;
        }
        let reference = Reference { id, offset: Node::new(x, y) };
        self.learn(reference);
        Some(reference)
    }

    fn learn(&mut self, Reference { id, offset }: Reference) {
        self.habits.entry(id).or_default().offset = offset;
        if let Some(before) = self.current.last() {
            self.habits.entry(before.id).or_default().follower = Some(id);
        }
        if let Some(base) = self.current.first() {
            let relative = offset - base.offset;
            let near = |anchor: Node| Some(anchor).filter(|anchor| anchor.is_in_range());
            match (self.habits[&base.id].as_base, self.habits[&id].as_accent) {
                (Some(anchor), None) => {
                    self.habits.entry(id).or_default().as_accent = near(relative - anchor)
                }
                (_, accent) => {
                    let accent = accent.unwrap_or_default();
                    self.habits.entry(id).or_default().as_accent = Some(accent);
                    self.habits.entry(base.id).or_default().as_base = near(relative - accent);
                }
            }
        }
        self.current.push(Reference { id, offset });
    }
}
