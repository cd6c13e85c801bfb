//! A measure of distance that shares no code with the crate: Bernstein polynomials, dense
//! samples and a plain search.

use tautline::kurbo::{BezPath, PathEl, Point};

/// Curves are flattened to within this many tolerances.
pub const FLATNESS: f64 = 0.002;

/// A subpath as a polyline. A closed one ends on a repeat of its start.
pub struct Chain {
    pub points: Vec<Point>,
    pub closed: bool,
}

pub fn chains(path: &BezPath, tolerance: f64) -> Vec<Chain> {
    let mut chains: Vec<Chain> = Vec::new();
    for element in path.iter() {
        if let PathEl::MoveTo(start) = element {
            chains.push(Chain { points: vec![start], closed: false });
        }
        let Chain { points, closed } = chains.last_mut().unwrap();
        let pen = *points.last().unwrap();
        match element {
            PathEl::MoveTo(_) => {}
            PathEl::LineTo(to) => points.push(to),
            PathEl::QuadTo(a, to) => points.extend(samples(&[pen, a, to], tolerance)),
            PathEl::CurveTo(a, b, to) => points.extend(samples(&[pen, a, b, to], tolerance)),
            PathEl::ClosePath => {
                points.push(points[0]);
                *closed = true;
            }
        }
    }
    chains
}

/// The stored curve, straight from the subdivision.
pub fn stored_chains(outline: &tautline::Outline, tolerance: f64) -> Vec<Chain> {
    let polylines = outline.to_polylines(FLATNESS * tolerance).into_iter();
    polylines.map(|line| Chain { points: line.points, closed: line.closed }).collect()
}

/// With n even steps, a Bézier of degree 3 or less strays from its chords by at most 3/4 of its
/// largest second difference over n squared.
fn samples(controls: &[Point], tolerance: f64) -> Vec<Point> {
    let second = |p: &[Point]| ((p[2] - p[1]) - (p[1] - p[0])).hypot();
    let bend = controls.windows(3).map(second).fold(0.0, f64::max);
    let steps = (0.75 * bend / (FLATNESS * tolerance)).sqrt() as u32 + 1;
    let at = |step: u32| {
        let t = f64::from(step) / f64::from(steps);
        let s = 1.0 - t;
        let weights = match controls.len() {
            3 => [s * s, 2.0 * s * t, t * t, 0.0],
            _ => [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t],
        };
        controls.iter().zip(weights).fold(Point::ZERO, |sum, (p, w)| sum + p.to_vec2() * w)
    };
    (1..=steps).map(at).collect()
}

fn to_segment(point: Point, a: Point, b: Point) -> f64 {
    let along = (point - a).dot(b - a);
    if along <= 0.0 {
        point.distance(a)
    } else if along >= (b - a).hypot2() {
        point.distance(b)
    } else {
        (point - a).cross(b - a).abs() / a.distance(b)
    }
}

/// A point of `from` that is further than `bound` from `to`, and how far it is.
pub fn stray(from: &[Point], to: &[Point], bound: f64) -> Option<(Point, f64)> {
    let count = to.len();
    let gap = |point, index: usize| to_segment(point, to[index], to[(index + 1).min(count - 1)]);
    let along = |pair: &[Point]| {
        let (a, b) = (pair[0], pair[1]);
        let steps = (a.distance(b) / (2.0 * bound)).clamp(1.0, 200.0) as u32;
        (1..=steps).map(move |step| a.lerp(b, f64::from(step) / f64::from(steps)))
    };
    let mut recent = 0;
    for point in from.windows(2).flat_map(along).chain([from[0]]) {
        let mut outwards = (0..count).flat_map(|k| [recent + k, recent + count - k - 1]);
        match outwards.find(|index| gap(point, index % count) <= bound) {
            Some(index) => recent = index % count,
            None => {
                let least = (0..count).map(|index| gap(point, index)).fold(f64::MAX, f64::min);
                return Some((point, least));
            }
        }
    }
    None
}

/// Asserts that the subpaths pair off, each open or closed like its partner and within `share`
/// tolerances of it both ways. Each side may be off by its flatness.
#[track_caller]
pub fn assert_near(source: &[Chain], result: &[Chain], share: f64, tolerance: f64, what: &str) {
    assert_eq!(source.len(), result.len(), "{what}: the number of subpaths");
    let bound = (share + 2.0 * FLATNESS) * tolerance;
    for (index, (a, b)) in source.iter().zip(result).enumerate() {
        assert_eq!(a.closed, b.closed, "{what}: whether subpath {index} is closed");
        for (from, to) in [(a, b), (b, a)] {
            if let Some((point, distance)) = stray(&from.points, &to.points, bound) {
                panic!("{what}: subpath {index} is {} T off at {point}", distance / tolerance);
            }
        }
    }
}

impl Chain {
    /// Positive if it runs anticlockwise where y is upwards.
    pub fn area(&self) -> f64 {
        let first = self.points[0];
        self.points.windows(2).map(|pair| (pair[0] - first).cross(pair[1] - first) / 2.0).sum()
    }

    pub fn length(&self) -> f64 {
        self.points.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    /// The signed turn at each vertex in degrees, round the seam too if it is closed.
    pub fn turns(&self) -> Vec<f64> {
        let chords = self.points.windows(2).map(|pair| pair[1] - pair[0]);
        let mut chords: Vec<_> = chords.filter(|chord| chord.hypot() > 1e-9).collect();
        chords.extend(chords.first().copied().filter(|_| self.closed));
        chords.windows(2).map(|c| c[0].cross(c[1]).atan2(c[0].dot(c[1])).to_degrees()).collect()
    }
}

#[test]
fn the_measure_finds_a_known_gap() {
    let points = |data| chains(&BezPath::from_svg(data).unwrap(), 1.0).remove(0).points;
    // A quadratic's middle is half as high as its handle, and this cubic's three quarters.
    for (arch, height) in [("M0 0Q50 20 100 0", 10.0), ("M0 0C30 20 70 20 100 0", 15.0)] {
        let (arch, chord) = (points(arch), points("M0 0H100"));
        assert_eq!(stray(&arch, &chord, height + 0.01), None);
        assert!(stray(&arch, &chord, height - 0.01).is_some());
    }
    let (short, long) = (points("M0 0H4"), points("M0 0H10"));
    assert_eq!(stray(&short, &long, 5.0), None);
    assert_eq!(stray(&long, &short, 5.0), Some((Point::new(10.0, 0.0), 6.0)));
}
