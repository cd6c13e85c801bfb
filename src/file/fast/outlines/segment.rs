//! An edge, or the move to a contour's start, as the model sees it.

use crate::curve::outline::{Contour, Direction, Node};

/// What a segment draws, and for a curve, whether it ends along an axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Shape {
    Line,
    Curve,
    EndsLevel,
    EndsUpright,
    #[default]
    Move,
}

impl Shape {
    pub fn is_curve(self) -> bool {
        !matches!(self, Self::Line | Self::Move)
    }

    /// The same shape with x and y exchanged.
    pub fn swapped(self) -> Self {
        match self {
            Self::EndsLevel => Self::EndsUpright,
            Self::EndsUpright => Self::EndsLevel,
            other => other,
        }
    }

    /// The direction in which a curve ends, if its shape says so: the way that its chord points.
    pub fn arrival(self, chord: Node) -> Option<Direction> {
        let quarters = match self {
            Self::EndsLevel => 2 * i32::from(chord.x < 0),
            Self::EndsUpright => 1 + 2 * i32::from(chord.y < 0),
            _ => return None,
        };
        Some(Direction::new(quarters * Direction::QUARTER))
    }
}

/// A shape, and whether it goes on in the direction of the edge before.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Kind {
    pub shape: Shape,
    pub smooth: bool,
}

impl Kind {
    /// Below 8 for an edge, and 8 for a move.
    pub fn symbol(self) -> usize {
        2 * self.shape as usize + usize::from(self.smooth)
    }

    pub fn from_symbol(symbol: usize) -> Self {
        let shapes = [Shape::Line, Shape::Curve, Shape::EndsLevel, Shape::EndsUpright];
        Self { shape: shapes[symbol / 2 % 4], smooth: symbol % 2 == 1 }
    }

    /// The kind of an edge that is to be written.
    pub fn of(contour: &Contour, index: usize) -> Self {
        let chord_of = |index: usize| contour.edges[index].to - contour.from(index);
        let along = |index: usize| Some(Direction::of_chord(chord_of(index)));
        let curve = contour.edges[index].curve;
        let smooth = contour.before(index).is_some_and(|before| {
            match (contour.edges[before].curve, curve) {
                (Some(previous), Some(own)) => previous.arrive == own.leave,
                (Some(previous), None) => previous.arrive == along(index),
                (None, Some(own)) => own.leave == along(before),
                (None, None) => false,
            }
        });
        let shape = curve.map_or(Shape::Line, |curve| {
            let fits = |shape: &Shape| shape.arrival(chord_of(index)) == curve.arrive;
            [Shape::EndsLevel, Shape::EndsUpright].into_iter().find(fits).unwrap_or(Shape::Curve)
        });
        Self { shape, smooth }
    }
}

/// An earlier segment, and how it is turned to stand for a later one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Match {
    pub index: u32,
    /// The earlier contour is followed from its end to its start.
    pub backward: bool,
    /// Its x and y are exchanged.
    pub swapped: bool,
    /// The exchange and the changes of sign make a mirror image.
    pub mirrored: bool,
}

/// How well a segment's match foretold its chord.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    #[default]
    Unlike,
    Near,
    SameSize,
    Same,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    pub chord: Node,
    pub to: Node,
    pub kind: Kind,
    /// Its kind and heading as one number below 81.
    pub token: u8,
    pub like: Match,
    pub likeness: Likeness,
    /// The direction of its chord, and those at its start and its end.
    pub angle: Direction,
    pub directions: [Option<Direction>; 2],
    pub tension: i32,
}

impl Segment {
    /// The turn from the chord to the direction at one end: 0 for the start, 1 for the end.
    pub fn turn(&self, end: usize) -> Option<i32> {
        self.directions[end].map(|direction| self.angle.turn_to(direction))
    }

    /// Capped, so that its products with angles stay within 32 bits.
    pub fn length(&self) -> i32 {
        self.chord.length().min(1 << 15)
    }
}

/// The signs of a chord as a number below 9.
pub(super) fn heading(chord: Node) -> usize {
    (3 * chord.x.signum() + chord.y.signum() + 4) as usize
}

pub(super) fn signs(heading: usize) -> Node {
    Node::new(heading as i32 / 3 - 1, heading as i32 % 3 - 1)
}

/// A chord without its signs, with x and y exchanged if `swapped`.
pub(super) fn size(chord: Node, swapped: bool) -> Node {
    let Node { x, y } = swap(chord, swapped);
    Node::new(x.abs(), y.abs())
}

pub(super) fn swap(chord: Node, swapped: bool) -> Node {
    if swapped { Node::new(chord.y, chord.x) } else { chord }
}

/// How far apart two chords are, along the axes.
pub(super) fn distance(a: Node, b: Node) -> u32 {
    a.x.abs_diff(b.x) + a.y.abs_diff(b.y)
}
