//! Distances between polylines, measured afresh: nothing here is shared with the fitter.

use kurbo::{BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect};

/// A box is split until it holds this many segments.
const LEAF: usize = 8;

/// How far apart two sets of curves are.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Distance {
    /// The largest distance from a point of either to the other.
    pub worst: f64,
    /// Where that is.
    pub place: Point,
    /// The distance integrated along both, and their length.
    integral: f64,
    length: f64,
}

impl Distance {
    /// Between two polylines that are not empty. Long segments are sampled about every `spacing`.
    pub fn between(a: &[Point], b: &[Point], spacing: f64) -> Self {
        Self::one_way(a, b, spacing).merged(Self::one_way(b, a, spacing))
    }

    fn one_way(from: &[Point], to: &[Point], spacing: f64) -> Self {
        let mut index = Index::new(to);
        let mut total = Self { worst: index.distance(from[0]), place: from[0], ..Self::default() };
        for pair in from.windows(2) {
            let length = pair[0].distance(pair[1]);
            let count = ((length / spacing) as u32).clamp(1, 8);
            for sample in 1..=count {
                let place = pair[0].lerp(pair[1], f64::from(sample) / f64::from(count));
                let (worst, length) = (index.distance(place), length / f64::from(count));
                total = total.merged(Self { worst, place, integral: worst * length, length });
            }
        }
        total
    }

    /// The mean distance along the curves.
    pub fn mean(&self) -> f64 {
        if self.length > 0.0 { self.integral / self.length } else { self.worst }
    }

    /// The same in other units; `place` stays as it is.
    pub fn scaled(self, by: f64) -> Self {
        Self {
            worst: self.worst * by,
            integral: self.integral * by * by,
            length: self.length * by,
            ..self
        }
    }

    pub fn merged(self, other: Self) -> Self {
        Self {
            integral: self.integral + other.integral,
            length: self.length + other.length,
            ..if other.worst > self.worst { other } else { self }
        }
    }
}

/// Each subpath as a polyline within `accuracy` of it.
pub(crate) fn flatten(path: &BezPath, accuracy: f64) -> Vec<Vec<Point>> {
    let mut polylines: Vec<Vec<Point>> = Vec::new();
    for element in path.iter() {
        if let PathEl::MoveTo(start) = element {
            polylines.push(vec![start]);
        }
        let Some(points) = polylines.last_mut() else {
            continue;
        };
        let pen = points[points.len() - 1];
        match element {
            PathEl::MoveTo(_) => {}
            PathEl::LineTo(to) => points.push(to),
            PathEl::QuadTo(a, to) => sample(QuadBez::new(pen, a, to).raise(), accuracy, points),
            PathEl::CurveTo(a, b, to) => sample(CubicBez::new(pen, a, b, to), accuracy, points),
            PathEl::ClosePath => points.push(points[0]),
        }
    }
    polylines
}

/// A chord over a time h strays by at most h^2 / 8 times the second derivative. `kurbo`'s own
/// flattening gives no such guarantee, and cuts the tip off a curve that doubles back.
fn sample(cubic: CubicBez, accuracy: f64, points: &mut Vec<Point>) {
    let bend = |a: Point, b: Point, c: Point| 6.0 * ((c - b) - (b - a)).hypot();
    let most = bend(cubic.p0, cubic.p1, cubic.p2).max(bend(cubic.p1, cubic.p2, cubic.p3));
    let count = ((most / (8.0 * accuracy)).sqrt().ceil() as u32).clamp(1, 1 << 16);
    points.extend((1..=count).map(|index| cubic.eval(f64::from(index) / f64::from(count))));
}

/// A polyline with a binary tree of boxes round runs of its segments.
pub(crate) struct Index<'a> {
    points: &'a [Point],
    /// Box 1 is the root, and the children of box i are 2i and 2i + 1.
    boxes: Vec<Option<Rect>>,
    /// The leaf of the last answer, where the next is likely to be.
    recent: usize,
}

impl<'a> Index<'a> {
    pub fn new(points: &'a [Point]) -> Self {
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut index = Self { points, boxes: vec![None; 2 * leaves], recent: leaves };
        for node in (1..2 * leaves).rev() {
            index.boxes[node] = if node >= leaves {
                index
                    .leaf(node)
                    .iter()
                    .map(|&point| Rect::from_points(point, point))
                    .reduce(|a, b| a.union(b))
            } else {
                index.boxes[2 * node..2 * node + 2]
                    .iter()
                    .flatten()
                    .copied()
                    .reduce(|a, b| a.union(b))
            };
        }
        index
    }

    fn leaf(&self, node: usize) -> &'a [Point] {
        let first = ((node - self.boxes.len() / 2) * LEAF).min(self.points.len());
        &self.points[first..(first + LEAF + 1).min(self.points.len())]
    }

    /// The distance from `point` to the polyline.
    pub fn distance(&mut self, point: Point) -> f64 {
        let (mut node, mut least) = (self.recent, f64::INFINITY);
        self.search(node, point, &mut least);
        while node > 1 {
            self.search(node ^ 1, point, &mut least);
            node /= 2;
        }
        least.sqrt()
    }

    /// Lowers the squared distance `least` if a segment under `node` is nearer.
    fn search(&mut self, node: usize, point: Point, least: &mut f64) {
        let gap = |rect: Rect| {
            point.distance_squared(Point::new(
                point.x.max(rect.x0).min(rect.x1),
                point.y.max(rect.y0).min(rect.y1),
            ))
        };
        if self.boxes[node].is_none_or(|rect| gap(rect) >= *least) {
            return;
        }
        if node < self.boxes.len() / 2 {
            let [left, right] =
                [2 * node, 2 * node + 1].map(|child| self.boxes[child].map_or(f64::INFINITY, gap));
            let nearer = 2 * node + usize::from(right < left);
            self.search(nearer, point, least);
            return self.search(nearer ^ 1, point, least);
        }
        let points = self.leaf(node);
        let to_segment = |pair: &[Point]| {
            let chord = pair[1] - pair[0];
            let share = (point - pair[0]).dot(chord) / chord.hypot2().max(f64::MIN_POSITIVE);
            point.distance_squared(pair[0] + chord * share.clamp(0.0, 1.0))
        };
        let nearest =
            points.windows(2).map(to_segment).fold(point.distance_squared(points[0]), f64::min);
        if nearest < *least {
            (*least, self.recent) = (nearest, node);
        }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{Circle, Shape};

    use super::*;

    #[test]
    fn circles_are_as_far_apart_as_their_radii_and_centres() {
        let circle = |x: f64, radius: f64| {
            flatten(&Circle::new((x, 0.0), radius).to_path(1e-6), 1e-4).remove(0)
        };
        let concentric = Distance::between(&circle(0.0, 100.0), &circle(0.0, 103.0), 1.0);
        assert!((concentric.worst - 3.0).abs() < 1e-3 && (concentric.mean() - 3.0).abs() < 1e-3);
        let shifted = Distance::between(&circle(0.0, 100.0), &circle(1.0, 100.0), 1.0);
        assert!((shifted.worst - 1.0).abs() < 1e-3);
        assert!((shifted.mean() - std::f64::consts::FRAC_2_PI).abs() < 1e-2);
        assert!(shifted.place.y.abs() < 5.0);
    }

    #[test]
    fn the_distance_is_taken_both_ways() {
        let line = |to: f64| [Point::ZERO, Point::new(to, 0.0)];
        assert_eq!(Distance::between(&line(10.0), &line(4.0), 1.0).worst, 6.0);
        assert_eq!(Distance::between(&line(4.0), &line(10.0), 1.0).worst, 6.0);
    }
}
