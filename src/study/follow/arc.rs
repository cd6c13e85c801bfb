//! The piece of a target curve that belongs to one edge.

use kurbo::{Point, Vec2};

use crate::curve::scheme::geometry::{angle, length, rotate};

/// A dense polyline without repeated points. An empty one stands for a missing target.
pub(super) struct TargetArc {
    points: Vec<Point>,
    /// The point halfway along.
    middle: Point,
}

impl TargetArc {
    pub fn new(points: &[Point]) -> Self {
        let mut points = points.to_vec();
        points.dedup();
        if points.len() < 2 {
            points.clear();
        }
        let middle = halfway(&points).unwrap_or_default();
        Self { points, middle }
    }

    /// The `t` at which the line `origin + t * direction` crosses the arc nearest to its middle.
    pub fn crossing(&self, origin: Point, direction: Vec2) -> Option<f64> {
        let crossings = self.points.windows(2).filter_map(|segment| {
            let [from, to] = [segment[0], segment[1]].map(|point| direction.cross(point - origin));
            let share = from / (from - to);
            (0.0..=1.0).contains(&share).then(|| segment[0].lerp(segment[1], share))
        });
        let remoteness = |point: &Point| point.distance_squared(self.middle);
        let hit = crossings.min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))?;
        Some((hit - origin).dot(direction) / direction.hypot2()).filter(|t| t.is_finite())
    }

    /// The point at `share`, from 0 to 1, of the way through the arc's segments.
    pub fn at(&self, share: f64) -> Option<Point> {
        let segments = self.points.len().checked_sub(1)?;
        let position = share * segments as f64;
        let i = (position as usize).min(segments - 1);
        Some(self.points[i].lerp(self.points[i + 1], position - i as f64))
    }

    /// The direction of travel at the start; zero if there is no target.
    pub fn start_tangent(&self) -> Vec2 {
        leaving(self.points.iter().copied())
    }

    /// The direction of travel at the end; zero if there is no target.
    pub fn end_tangent(&self) -> Vec2 {
        -leaving(self.points.iter().rev().copied())
    }
}

fn halfway(points: &[Point]) -> Option<Point> {
    let span = |segment: &[Point]| length(segment[1] - segment[0]);
    let mut left = points.windows(2).map(span).sum::<f64>() / 2.0;
    for segment in points.windows(2) {
        if left <= span(segment) {
            return Some(segment[0].lerp(segment[1], left / span(segment)));
        }
        left -= span(segment);
    }
    None
}

/// The tangent, at the first point, of the circle through the first three.
fn leaving(mut points: impl Iterator<Item = Point>) -> Vec2 {
    match [points.next(), points.next(), points.next()] {
        // The angle between a tangent and a chord equals the inscribed angle on that chord.
        [Some(a), Some(b), Some(c)] => rotate(b - a, angle(c - b, c - a)),
        [Some(a), Some(b), None] => b - a,
        _ => Vec2::ZERO,
    }
}
