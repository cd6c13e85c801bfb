//! End rules, and the refinement loop of the interpolating four-point schemes that use them.

use kurbo::{Point, Vec2};

use super::{
    error::SchemeError,
    geometry::unit,
    polyline::{Polyline, Stencil},
};

/// The edges at each end that only guide the curve under [`Ends::Given`].
const GUIDE_EDGES: usize = 2;

/// How an open polyline is continued past its ends, by a ghost point placed before each level.
///
/// Closed polygons ignore it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Ends {
    /// Continues the end edge in a straight line, which flattens the curve at its ends.
    #[default]
    Reflect,
    /// Continues the parabola through the three end points.
    Parabola,
    /// Mirrors the end edge, so that the curve meets each end along a given direction.
    Mirror(Directions),
    /// Uses the two outer points at each end only as guides. Needs six points or more.
    Given,
}

/// The directions of travel at the start and at the end of an open curve.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Directions([Vec2; 2]);

impl Directions {
    /// Takes two vectors of any length.
    ///
    /// # Errors
    ///
    /// Fails if either is zero or not finite.
    pub fn new(start: Vec2, end: Vec2) -> Result<Self, SchemeError> {
        match (unit(start), unit(end)) {
            (Some(start), Some(end)) => Ok(Self([start, end])),
            _ => Err(SchemeError::NoDirection),
        }
    }
}

/// The image of `neighbour` in the line through `end` that is normal to `unit_direction`.
#[inline]
pub(crate) fn mirror_ghost(end: Point, neighbour: Point, unit_direction: Vec2) -> Point {
    neighbour - 2.0 * (neighbour - end).dot(unit_direction) * unit_direction
}

impl Ends {
    /// The points before the first and after the last of two or more `points`.
    pub(crate) fn ghosts(self, points: &[Point]) -> [Point; 2] {
        let last = points.len() - 1;
        [0, 1].map(|side| {
            let inward = |i: usize| points[if side == 0 { i } else { last - i }];
            let (end, neighbour) = (inward(0), inward(1));
            match self {
                Self::Mirror(Directions(units)) => mirror_ghost(end, neighbour, units[side]),
                Self::Parabola if last > 1 => inward(2) + 3.0 * (end - neighbour),
                _ => end + (end - neighbour),
            }
        })
    }

    /// Keeps every point and inserts `N` more in each edge, `levels` times.
    ///
    /// Each input edge has one entry in `states`. Before each level `advance` updates that entry
    /// and returns the weight that `insert` applies to all descendants of the edge.
    pub(super) fn interpolate<const N: usize>(
        self,
        polyline: Polyline,
        levels: u32,
        mut states: Vec<f64>,
        advance: impl Fn(&mut f64) -> f64,
        insert: impl Fn(Stencil, f64) -> [Point; N],
    ) -> Result<Vec<Point>, SchemeError> {
        let guides = self.guide_edges(polyline)?;
        let closed = polyline.closed;
        let mut points = polyline.points.to_vec();
        let mut descendants = 1;
        for _ in 0..levels {
            let coarse = Polyline { points: &points, closed };
            let mut stencils = coarse.stencils(self.ghosts(&points));
            let mut fine = Vec::with_capacity(coarse.edge_count() * (N + 1) + 1);
            for weight in states.iter_mut().map(&advance) {
                for stencil in stencils.by_ref().take(descendants) {
                    fine.push(stencil.start);
                    fine.extend(insert(stencil, weight));
                }
            }
            drop(stencils);
            fine.extend(points.last().filter(|_| !closed));
            points = fine;
            descendants *= N + 1;
        }
        points.truncate(points.len() - guides * descendants);
        points.drain(..guides * descendants);
        Ok(points)
    }

    /// How many input edges to leave out at each end.
    fn guide_edges(self, polyline: Polyline) -> Result<usize, SchemeError> {
        if polyline.closed || self != Self::Given {
            return Ok(0);
        }
        let (given, needed) = (polyline.points.len(), 2 * GUIDE_EDGES + 2);
        if given < needed {
            return Err(SchemeError::TooFewPoints { given, needed });
        }
        Ok(GUIDE_EDGES)
    }
}
