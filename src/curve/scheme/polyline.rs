//! A polygon as the schemes see it: a row of edges, each with a neighbour on both sides.

use kurbo::{Point, Vec2};

use super::error::SchemeError;
use crate::limits;

/// Two or more points, joined in order.
#[derive(Clone, Copy)]
pub(crate) struct Polyline<'a> {
    pub points: &'a [Point],
    pub closed: bool,
}

/// The edge from `start` to `end`, with the points on either side of it.
#[derive(Clone, Copy)]
pub(crate) struct Stencil {
    pub before: Point,
    pub start: Point,
    pub end: Point,
    pub after: Point,
}

impl Polyline<'_> {
    pub fn edge_count(self) -> usize {
        self.points.len() - usize::from(!self.closed)
    }

    /// The index after `i`, wrapping round.
    pub fn next(self, i: usize) -> usize {
        if i + 1 == self.points.len() { 0 } else { i + 1 }
    }

    /// The index before `i`, wrapping round.
    pub fn previous(self, i: usize) -> usize {
        i.checked_sub(1).unwrap_or(self.points.len() - 1)
    }

    /// Whether point `i` is an end of an open polyline.
    pub fn is_end(self, i: usize) -> bool {
        !self.closed && (i == 0 || i + 1 == self.points.len())
    }

    pub fn edge(self, i: usize) -> Vec2 {
        self.points[self.next(i)] - self.points[i]
    }

    /// Edge `i` with its neighbours. `ghosts` stand in for those that an open polyline lacks.
    pub fn stencil(self, i: usize, ghosts: [Point; 2]) -> Stencil {
        let j = self.next(i);
        let beyond = |at: usize, index: usize, ghost: Point| {
            if self.is_end(at) { ghost } else { self.points[index] }
        };
        Stencil {
            before: beyond(i, self.previous(i), ghosts[0]),
            start: self.points[i],
            end: self.points[j],
            after: beyond(j, self.next(j), ghosts[1]),
        }
    }

    pub fn stencils(self, ghosts: [Point; 2]) -> impl Iterator<Item = Stencil> {
        (0..self.edge_count()).map(move |i| self.stencil(i, ghosts))
    }

    /// Fails if splitting each edge into `arity` parts, `levels` times, makes too many points.
    pub fn check_growth(self, arity: usize, levels: u32) -> Result<(), SchemeError> {
        let edges = arity.saturating_pow(levels).saturating_mul(self.edge_count());
        check_point_count(edges.saturating_add(usize::from(!self.closed)))
    }
}

pub(crate) fn check_point_count(count: usize) -> Result<(), SchemeError> {
    limits::check(count, limits::POINTS, "points").map_err(SchemeError::Limit)
}

impl Stencil {
    /// M in the formulas.
    pub fn midpoint(self) -> Point {
        self.start.midpoint(self.end)
    }

    /// D in the formulas: the direction in which the curve bulges from the edge.
    pub fn bulge(self) -> Vec2 {
        (self.start - self.before) + (self.end - self.after)
    }

    /// M + w D, the new point of every binary four-point rule.
    pub fn insert(self, w: f64) -> Point {
        self.midpoint() + w * self.bulge()
    }

    /// The same edge, travelled the other way.
    pub fn reversed(self) -> Self {
        Self { before: self.after, start: self.end, end: self.start, after: self.before }
    }

    /// The weighted mean of the four points. `start` takes the weight that the others leave.
    pub fn mean(self, before: f64, end: f64, after: f64) -> Point {
        self.start
            + before * (self.before - self.start)
            + end * (self.end - self.start)
            + after * (self.after - self.start)
    }
}
