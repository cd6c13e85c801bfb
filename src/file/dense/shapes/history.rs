//! The edges that have been coded, and the ways in which they can be read again.

use super::edge::{Axis, Joint, PolygonEdge};
use crate::curve::outline::{Direction, Node};

/// An edge that has been coded, or the gap before a contour.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct HistoryEntry {
    pub edge: PolygonEdge,
    /// Where it ends; for a gap, where the contour after it starts.
    pub to: Node,
    pub is_gap: bool,
    /// Whether the turn from the chord to each end's direction, and the tension, are known yet.
    pub is_complete: bool,
    pub turns: [i16; 2],
    pub tension: i16,
    /// The entry before it under each of its two keys.
    pub earlier: [u32; 2],
}

/// A place in the history, and the way it is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Pointer {
    pub index: u32,
    pub backwards: bool,
    /// Exchanges x and y.
    pub swapped: bool,
    /// Negates x and y, after the exchange.
    pub flipped: [bool; 2],
}

impl Pointer {
    /// Whether it reads backwards, is turned, and is mirrored, as a number below 8.
    pub fn manner(self) -> u32 {
        u32::from(self.backwards)
            + 2 * u32::from(self.swapped)
            + 4 * u32::from(self.flipped[0] | self.flipped[1])
    }

    /// The edge under it, as it sees that edge.
    pub fn read(self, history: &[HistoryEntry]) -> Option<HistoryEntry> {
        let index = self.index as usize;
        let mut entry = *history.get(index).filter(|entry| !entry.is_gap)?;
        let edge = &mut entry.edge;
        if self.backwards {
            // Its joint and its axis change ends, so they come from its neighbours.
            let (before, after) = (&history[index - 1], history.get(index + 1));
            let level_line =
                Axis::of(Some(Direction::of_chord(before.edge.chord)), before.edge.chord);
            let start_axis = if before.edge.curved { before.edge.axis } else { level_line };
            let keeps_axis = edge.curved && edge.joint == Joint::Smooth && !before.is_gap;
            edge.axis = if keeps_axis { start_axis } else { Axis::Neither };
            edge.joint = after.map_or(Joint::Smooth, |after| after.edge.joint);
            edge.last = false;
            entry.to = before.to;
            entry.turns.reverse();
        }
        if self.swapped {
            edge.chord = Node::new(edge.chord.y, edge.chord.x);
            edge.axis = edge.axis.swapped();
        }
        let [x, y] = self.flipped.map(|flipped| if flipped { -1 } else { 1 });
        edge.chord = Node::new(x * edge.chord.x, y * edge.chord.y);
        if self.swapped ^ self.flipped[0] ^ self.flipped[1] {
            entry.turns = entry.turns.map(|turn| -turn);
        }
        Some(entry)
    }
}
