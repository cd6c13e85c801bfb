//! What the coder charges, in bits, on average. The search chooses points by these prices.

use super::chain::Link;
use crate::curve::outline::{Direction, Node};

/// A straight edge, or none, where the source curves: only for bends too small to store.
pub(super) const FLATTENED_BEND: f32 = 12.0;

/// What a point saves by being an extreme.
pub(super) const EXTREME_SAVING: f32 = 2.0;

/// A direction on the cheap lattice.
const DIRECTION: f32 = 3.0;

/// The base-2 logarithm of `1 + |value|`, within 0.09, read off the bits of a float.
fn magnitude(value: i32) -> f32 {
    ((value.unsigned_abs() + 1) as f32).to_bits() as f32 / (1 << 23) as f32 - 127.0
}

/// An edge's kind and coordinates.
pub(super) fn chord(chord: Node) -> f32 {
    6.0 + 0.8 * (magnitude(chord.x) + magnitude(chord.y))
}

/// What a point saves by lying on a lattice of `2^level` steps.
pub(super) fn lattice_saving(level: u32) -> f32 {
    1.8 * level as f32
}

/// An edge's tension, and its directions at the ends that are `own` to it.
pub(super) fn link(link: Link, chord: Node, own: [bool; 2]) -> f32 {
    let spacing = Direction::spacing_for(chord.length());
    let direction = |end: usize| match link.directions[end] {
        _ if !own[end] => 0.0,
        level if level.is_multiple_of(Direction::QUARTER) => 0.0,
        cheap if cheap.is_multiple_of(spacing) => DIRECTION,
        fine => {
            let halvings = spacing.trailing_zeros() - fine.index().trailing_zeros();
            DIRECTION + 1.0 + 1.5 * halvings as f32
        }
    };
    let numbers = 1.8 * (magnitude(link.tension) + 1.5 * magnitude(link.skew));
    direction(0) + direction(1) + numbers
}
