//! A stretch as a fine polyline, against which edges are measured.

use kurbo::{Point, Vec2};

use super::stretch::Stretch;

/// How far the polyline may be from the Béziers, in tolerances.
pub(super) const FLATNESS: f64 = 1.0 / 48.0;

/// A polyline in grid steps, relative to the stretch's first stored point.
#[derive(Debug, Default)]
pub(super) struct Trail {
    /// At least two.
    pub vertices: Vec<Vertex>,
    /// The vertex at the start of each of the stretch's segments.
    pub junctions: Vec<usize>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Vertex {
    pub point: Point,
    /// The unit vector and the distance to the next vertex.
    pub unit: Vec2,
    pub length: f64,
    /// The distance travelled so far.
    pub along: f64,
    /// The turning so far, this vertex included.
    pub turning: Turning,
}

/// Turning in radians.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Turning {
    /// With left and right cancelling.
    pub net: f64,
    pub total: f64,
}

impl Turning {
    /// Adds the turn between two unit vectors. Exact for small turns, and within 15% for any.
    pub fn add(&mut self, from: Vec2, to: Vec2) {
        let (sine, cosine) = (from.cross(to), from.dot(to));
        let size = if cosine > 0.7 { sine.abs() } else { 1.6 - 1.3 * cosine };
        self.total += size;
        self.net += size.copysign(sine);
    }

    /// The turning that was undone again.
    pub fn wobble(self) -> f64 {
        self.total - self.net.abs()
    }
}

/// A point of the trail.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Spot {
    /// The vertex before it; never the last.
    pub vertex: usize,
    pub point: Point,
    pub along: f64,
}

impl Trail {
    pub fn lay(&mut self, stretch: &Stretch, tolerance: f64) {
        self.vertices.clear();
        self.junctions.clear();
        let origin = stretch.origin().point().to_vec2();
        let mut last = Vertex { point: stretch.segments[0].cubic.p0 - origin, ..Vertex::default() };
        for segment in stretch.segments {
            self.junctions.push(self.vertices.len());
            let cubic = segment.cubic;
            let [a, b, c] = [cubic.p1 - cubic.p0, cubic.p2 - cubic.p1, cubic.p3 - cubic.p2];
            // Wang's bound on the distance between a cubic and its evenly timed chords.
            let bend = (b - a).hypot2().max((c - b).hypot2()).sqrt();
            let count = (0.75 * bend / (FLATNESS * tolerance)).sqrt() as usize + 1;
            let (start, width) = (cubic.p0 - origin, 1.0 / count as f64);
            let powers = [a * 3.0, (b - a) * 3.0, a - b * 2.0 + c];
            for index in 1..count {
                let t = index as f64 * width;
                self.extend(&mut last, start + (powers[0] + (powers[1] + powers[2] * t) * t) * t);
            }
            self.extend(&mut last, cubic.p3 - origin);
        }
        if self.vertices.is_empty() {
            last.unit = Vec2::new(1.0, 0.0);
            self.vertices.push(last);
        }
        self.vertices.push(last);
    }

    #[inline]
    fn extend(&mut self, last: &mut Vertex, to: Point) {
        let chord = to - last.point;
        let length = chord.hypot2().sqrt();
        if length == 0.0 {
            return;
        }
        let unit = chord * (1.0 / length);
        if !self.vertices.is_empty() {
            last.turning.add(last.unit, unit);
        }
        (last.unit, last.length) = (unit, length);
        self.vertices.push(*last);
        (last.point, last.along) = (to, last.along + length);
    }

    pub fn last(&self) -> usize {
        self.vertices.len() - 1
    }

    pub fn at_vertex(&self, index: usize) -> Spot {
        let Vertex { point, along, .. } = self.vertices[index];
        let vertex = index.min(self.last() - 1);
        Spot { vertex, point, along }
    }

    /// The spot that lies `along` from the start, sought from the vertex `near`.
    pub fn at_length(&self, along: f64, near: usize) -> Spot {
        let mut vertex = near.min(self.last() - 1);
        while vertex + 1 < self.last() && self.vertices[vertex + 1].along < along {
            vertex += 1;
        }
        while vertex > 0 && self.vertices[vertex].along > along {
            vertex -= 1;
        }
        self.beyond(vertex, along - self.vertices[vertex].along)
    }

    /// The spot nearest to `point`, sought from the vertex `near`.
    pub fn foot(&self, point: Point, near: usize) -> Spot {
        let vertex = self.abreast(point, near, 0, self.last() - 1);
        let from = &self.vertices[vertex];
        self.beyond(vertex, from.unit.dot(point - from.point))
    }

    fn beyond(&self, vertex: usize, distance: f64) -> Spot {
        let from = &self.vertices[vertex];
        let distance = distance.clamp(0.0, from.length);
        let (point, along) = (from.point + from.unit * distance, from.along + distance);
        Spot { vertex, point, along }
    }

    /// The vertex in `first..=last` whose segment is abreast of `point`, sought from `near`.
    #[inline]
    pub fn abreast(&self, point: Point, near: usize, first: usize, last: usize) -> usize {
        let ahead = |index: usize| {
            let vertex = &self.vertices[index];
            vertex.unit.dot(point - vertex.point) >= 0.0
        };
        let mut index = near.clamp(first, last);
        if ahead(index) {
            while index < last && ahead(index + 1) {
                index += 1;
            }
        } else {
            while index > first && {
                index -= 1;
                !ahead(index)
            } {}
        }
        index
    }

    /// The direction of the source at a spot, blended between the chords about it.
    pub fn tangent(&self, spot: Spot) -> Vec2 {
        let own = &self.vertices[spot.vertex];
        let offset = spot.along - own.along - own.length / 2.0;
        let other = if offset < 0.0 { spot.vertex.saturating_sub(1) } else { spot.vertex + 1 };
        let other = &self.vertices[other];
        let share = 2.0 * offset.abs() / (own.length + other.length + f64::MIN_POSITIVE);
        own.unit.lerp(other.unit, share)
    }

    pub fn turning(&self, from: Spot, to: Spot) -> Turning {
        let [a, b] = [from, to].map(|spot| self.vertices[spot.vertex].turning);
        Turning { net: b.net - a.net, total: b.total - a.total }
    }
}
