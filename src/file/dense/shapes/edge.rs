//! An edge of the control polygon, and the small numbers that describe it in contexts.

use crate::curve::outline::{Contour, Direction, Node};

/// How an edge continues the one before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Joint {
    /// Each side has its own direction.
    #[default]
    Corner = 0,
    /// A curve takes the direction of the curve or line on the other side.
    Smooth = 1,
    /// A run goes through.
    Through = 2,
}

/// Whether a curve points along an axis, the way that its chord does.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Axis {
    #[default]
    Neither = 0,
    X = 1,
    Y = 2,
}

impl Axis {
    pub fn of(direction: Option<Direction>, chord: Node) -> Self {
        let along = |axis: &Self| direction.is_some() && axis.direction(chord) == direction;
        [Self::X, Self::Y].into_iter().find(along).unwrap_or_default()
    }

    pub fn direction(self, chord: Node) -> Option<Direction> {
        let quarters = match self {
            Self::Neither => return None,
            Self::X => 2 * i32::from(chord.x < 0),
            Self::Y => 1 + 2 * i32::from(chord.y < 0),
        };
        Some(Direction::new(quarters * Direction::QUARTER))
    }

    pub fn swapped(self) -> Self {
        match self {
            Self::Neither => Self::Neither,
            Self::X => Self::Y,
            Self::Y => Self::X,
        }
    }
}

/// An edge, without the directions that must be spelt out and without its tension.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct PolygonEdge {
    pub chord: Node,
    pub curved: bool,
    /// At its start.
    pub joint: Joint,
    /// At its end.
    pub axis: Axis,
    /// Whether it is the last of its contour.
    pub last: bool,
}

impl PolygonEdge {
    pub fn of(contour: &Contour, index: usize) -> Self {
        let chord_of = |index: usize| contour.edges[index].to - contour.from(index);
        let (chord, curve) = (chord_of(index), contour.edges[index].curve);
        let along =
            |direction: Option<Direction>, line: Node| direction == Some(Direction::of_chord(line));
        let joint = contour.before(index).map_or(Joint::Corner, |before| {
            match (contour.edges[before].curve, curve) {
                (Some(_), Some(own)) if own.leave.is_none() => Joint::Through,
                (Some(previous), Some(own)) if previous.arrive == own.leave => Joint::Smooth,
                (Some(previous), None) if along(previous.arrive, chord) => Joint::Smooth,
                (None, Some(own)) if along(own.leave, chord_of(before)) => Joint::Smooth,
                _ => Joint::Corner,
            }
        });
        Self {
            chord,
            curved: curve.is_some(),
            joint,
            axis: Axis::of(curve.and_then(|curve| curve.arrive), chord),
            last: index + 1 == contour.edges.len(),
        }
    }

    /// The kind and the ends as a number below 18.
    pub fn class(&self) -> u32 {
        u32::from(self.curved) + 2 * self.joint as u32 + 6 * self.axis as u32
    }

    /// The class and the signs of the chord as a number below 162.
    pub fn token(&self) -> u32 {
        9 * self.class() + heading(self.chord)
    }
}

/// The signs of a difference as a number below 9.
pub(super) fn heading(chord: Node) -> u32 {
    (3 * chord.x.signum() + chord.y.signum() + 4) as u32
}

/// The number of bits in a value's size.
pub(super) fn bits(value: i32) -> u32 {
    32 - value.unsigned_abs().leading_zeros()
}

/// A value's size on a scale of half octaves.
pub(super) fn half_octaves(value: i32) -> u32 {
    match bits(value) {
        bits @ 0..=1 => bits,
        bits => 2 * bits - 2 + (value.unsigned_abs() >> (bits - 2) & 1),
    }
}

pub(super) fn pair(node: Node) -> [i32; 2] {
    [node.x, node.y]
}
