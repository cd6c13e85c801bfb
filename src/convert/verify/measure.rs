//! Distances between polylines, measured afresh: nothing here is shared with the fitter.

use kurbo::{BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez, Rect};

/// A box is split until it holds this many segments.
const LEAF: usize = 8;

/// A point this near, in spacings of the samples, counts as the nearest for the mean distance.
const NEARBY: f64 = 0.25;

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
            let length = pair[0].distance_squared(pair[1]).sqrt();
            let count = ((length / spacing) as u32).clamp(1, 8);
            let share = 1.0 / f64::from(count);
            for sample in 1..=count {
                let place = pair[1].lerp(pair[0], f64::from(count - sample) * share);
                let distance = index.distance_above(total.worst.min(NEARBY * spacing), place);
                if distance > total.worst {
                    (total.worst, total.place) = (distance, place);
                }
                total.integral += distance * length * share;
            }
            total.length += length;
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
    let bend = |a: Point, b: Point, c: Point| 6.0 * ((c - b) - (b - a)).hypot2().sqrt();
    let most = bend(cubic.p0, cubic.p1, cubic.p2).max(bend(cubic.p1, cubic.p2, cubic.p3));
    let count = ((most / (8.0 * accuracy)).sqrt().ceil() as u32).clamp(1, 1 << 16);
    points.extend((1..=count).map(|index| cubic.eval(f64::from(index) / f64::from(count))));
}

/// A polyline with a binary tree of boxes round runs of its segments.
pub(crate) struct Index<'a> {
    points: &'a [Point],
    /// Box 1 is the root, and the children of box i are 2i and 2i + 1.
    boxes: Vec<Option<Rect>>,
    /// The segment of the last answer, where the next is likely to be.
    recent: usize,
}

impl<'a> Index<'a> {
    pub fn new(points: &'a [Point]) -> Self {
        let leaves = points.len().div_ceil(LEAF).next_power_of_two();
        let mut index = Self { points, boxes: vec![None; 2 * leaves], recent: 0 };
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
        let (mut node, mut least) = (self.boxes.len() / 2 + self.recent / LEAF, f64::INFINITY);
        self.search(node, point, &mut least);
        while node > 1 {
            self.search(node ^ 1, point, &mut least);
            node /= 2;
        }
        least.sqrt()
    }

    /// The distance from `point` if it is above `floor`. Otherwise it may be overstated, up to that.
    ///
    /// Points mostly come in the polyline's order, so a step along it spares the search.
    #[inline]
    pub fn distance_above(&mut self, floor: f64, point: Point) -> f64 {
        let nearby = self.distance_nearby(point);
        if nearby > floor { self.distance(point) } else { nearby }
    }

    /// The least distance on the way forwards from the last answer, until it grows again.
    #[inline]
    fn distance_nearby(&mut self, point: Point) -> f64 {
        let mut least = self.squared_distance(self.recent, point);
        while self.recent + 2 < self.points.len() {
            let next = self.squared_distance(self.recent + 1, point);
            if next > least {
                break;
            }
            (least, self.recent) = (next, self.recent + 1);
        }
        least.sqrt()
    }

    /// From `point` to the segment that starts at this index, or to the last point.
    #[inline]
    fn squared_distance(&self, segment: usize, point: Point) -> f64 {
        let start = self.points[segment];
        let chord = *self.points.get(segment + 1).unwrap_or(&start) - start;
        let share = (point - start).dot(chord) / (chord.hypot2() + f64::MIN_POSITIVE);
        point.distance_squared(start + chord * share.clamp(0.0, 1.0))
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
        let first = (node - self.boxes.len() / 2) * LEAF;
        for segment in first..self.points.len().min(first + LEAF) {
            let distance = self.squared_distance(segment, point);
            if distance < *least {
                (*least, self.recent) = (distance, segment);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{Circle, Line, ParamCurveNearest, Shape};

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
    fn the_worst_distance_is_that_of_a_search_of_every_segment() {
        let scribble = |phase: f64| {
            let point = |t: f64| Point::new((7.0 * t + phase).sin(), (11.0 * t * phase).cos());
            Vec::from_iter((0..300).map(|step| point(f64::from(step) / 100.0)))
        };
        let (a, b) = (scribble(1.0), scribble(1.02));
        let to_b = |&point: &Point| {
            let each = b.windows(2).map(|ends| Line::new(ends[0], ends[1]).nearest(point, 0.0));
            each.map(|nearest| nearest.distance_sq.sqrt()).fold(f64::INFINITY, f64::min)
        };
        let expected = a.iter().map(to_b).fold(0.0, f64::max);
        assert!((Distance::one_way(&a, &b, 9.0).worst - expected).abs() < 1e-12);
    }

    #[test]
    fn the_distance_is_taken_both_ways() {
        let line = |to: f64| [Point::ZERO, Point::new(to, 0.0)];
        assert_eq!(Distance::between(&line(10.0), &line(4.0), 1.0).worst, 6.0);
        assert_eq!(Distance::between(&line(4.0), &line(10.0), 1.0).worst, 6.0);
    }
}
