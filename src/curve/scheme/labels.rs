//! Polygons whose points are each interpolated (I) or approximated (A), and the refinement step
//! that the interproximate, convex and relaxed schemes share.

use std::str::FromStr;

use kurbo::Point;

use super::{
    error::SchemeError,
    parameter::check_length,
    polyline::{Polyline, Stencil},
};

/// The `delta` of an evenly spaced curve, at which the rules agree with the cubic B-spline.
pub(super) const EVEN_DELTA: f64 = 0.5;

/// Which points the curve passes through. The default is all of them.
///
/// Parse it from a letter per point, such as `"IIAI"`: `I` is interpolated and `A` approximated.
/// The ends of an open polyline are always interpolated.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Labels(Option<Vec<bool>>);

impl FromStr for Labels {
    type Err = SchemeError;

    fn from_str(letters: &str) -> Result<Self, SchemeError> {
        let interpolated = letters.chars().map(|letter| match letter {
            'I' => Ok(true),
            'A' => Ok(false),
            _ => Err(SchemeError::UnknownLabel(letter)),
        });
        interpolated.collect()
    }
}

/// Collects a flag per point: `true` to interpolate it.
impl FromIterator<bool> for Labels {
    fn from_iter<T: IntoIterator<Item = bool>>(interpolated: T) -> Self {
        Self(Some(interpolated.into_iter().collect()))
    }
}

/// One level of a labelled polygon.
pub(super) struct Labelled {
    pub points: Vec<Point>,
    /// The `delta` of each I point, and `None` for each A point.
    pub deltas: Vec<Option<f64>>,
    closed: bool,
}

impl Labelled {
    pub fn new(
        polyline: Polyline,
        labels: &Labels,
        delta: impl Fn(usize) -> f64,
    ) -> Result<Self, SchemeError> {
        let count = polyline.points.len();
        if let Some(flags) = &labels.0 {
            check_length("labels", flags.len(), count, "point")?;
        }
        let kept = |i| polyline.is_end(i) || labels.0.as_ref().is_none_or(|flags| flags[i]);
        Ok(Self {
            points: polyline.points.to_vec(),
            deltas: (0..count).map(|i| kept(i).then(|| delta(i))).collect(),
            closed: polyline.closed,
        })
    }

    pub fn polyline(&self) -> Polyline<'_> {
        Polyline { points: &self.points, closed: self.closed }
    }

    /// The new point of each edge. Only I-I edges call `weight`, and only the input has those.
    pub fn edge_points(&self, ghosts: [Point; 2], weight: impl Fn(usize) -> f64) -> Vec<Point> {
        let polyline = self.polyline();
        let edge_point =
            |(i, edge): (usize, Stencil)| match (self.deltas[i], self.deltas[polyline.next(i)]) {
                (Some(_), Some(_)) => edge.insert(weight(i)),
                (Some(delta), None) => parabola(edge.before, edge.start, edge.end, delta),
                (None, Some(delta)) => parabola(edge.after, edge.end, edge.start, delta),
                (None, None) => edge.midpoint(),
            };
        polyline.stencils(ghosts).enumerate().map(edge_point).collect()
    }

    /// The next level. Each A point `i` moves towards `target`, the middle of its two edge points,
    /// by the share gamma, but by no more than `cap(i, target)`.
    pub fn subdivide(&self, edge_points: &[Point], cap: impl Fn(usize, Point) -> f64) -> Self {
        let mut points = Vec::with_capacity(self.points.len() + edge_points.len());
        let mut deltas = Vec::with_capacity(points.capacity());
        for (i, (&point, &delta)) in self.points.iter().zip(&self.deltas).enumerate() {
            points.push(if delta.is_some() {
                point
            } else {
                let target = edge_points[self.polyline().previous(i)].midpoint(edge_points[i]);
                point.lerp(target, self.gamma(i).min(cap(i, target)))
            });
            deltas.push(delta);
            if let Some(&edge_point) = edge_points.get(i) {
                points.push(edge_point);
                deltas.push(None);
            }
        }
        Self { points, deltas, closed: self.closed }
    }

    fn gamma(&self, i: usize) -> f64 {
        let polyline = self.polyline();
        let delta = |j: usize| self.deltas[j].unwrap_or(EVEN_DELTA);
        let least = delta(polyline.previous(i)).min(delta(polyline.next(i)));
        2.0 * least * least
    }
}

/// The point at `s` on the parabola that passes `behind`, `at` and `ahead` at -1, 0 and 1.
pub(super) fn parabola(behind: Point, at: Point, ahead: Point, s: f64) -> Point {
    at + s / 2.0 * (ahead - behind) + s * s * (behind.midpoint(ahead) - at)
}
