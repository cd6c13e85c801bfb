//! A Bézier path as the fitter sees it: subpaths of cubic segments.

use kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveExtrema, PathEl, Point, QuadBez, Vec2};

/// A curve whose handles are this near its chord, in grid steps, is a straight line.
pub(super) const STRAIGHTNESS: f64 = 0.01;

/// A path that is ready to be fitted.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shape {
    pub(super) subpaths: Vec<Subpath>,
}

/// If it is closed and has segments, the last one ends at `start`.
#[derive(Clone, Debug)]
pub(super) struct Subpath {
    pub start: Point,
    pub segments: Vec<Segment>,
    pub closed: bool,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Segment {
    pub cubic: CubicBez,
    pub straight: bool,
    /// Whether another contour has this segment too.
    pub shared: bool,
    /// Whether a stored point must lie at its start.
    pub pinned: bool,
    /// Whether the source has a junction at its start, rather than a cut of ours.
    pub junction: bool,
}

impl Shape {
    pub fn new(path: &BezPath) -> Self {
        let mut subpaths: Vec<Subpath> = Vec::new();
        let mut pen = Point::ZERO;
        for &element in path.elements() {
            let begin_at = match (element, subpaths.last()) {
                (PathEl::MoveTo(start), _) => Some(start),
                (PathEl::ClosePath, Some(_)) => None,
                (_, last) => last.is_none_or(|last| last.closed).then_some(pen),
            };
            subpaths.extend(begin_at.map(Subpath::at));
            let Some(subpath) = subpaths.last_mut() else {
                continue;
            };
            let segment = match element {
                PathEl::MoveTo(_) => None,
                PathEl::LineTo(to) => Some(Segment::line(pen, to)),
                PathEl::QuadTo(a, to) => Some(Segment::curve(QuadBez::new(pen, a, to).raise())),
                PathEl::CurveTo(a, b, to) => Some(Segment::curve(CubicBez::new(pen, a, b, to))),
                PathEl::ClosePath => {
                    (pen != subpath.start).then(|| Segment::line(pen, subpath.start))
                }
            };
            // A segment of no length matters only if it is all there is: then it draws caps.
            subpath.segments.pop_if(|last| segment.is_some() && last.is_point());
            let is_first = subpath.segments.is_empty();
            subpath.segments.extend(segment.filter(|segment| is_first || !segment.is_point()));
            subpath.closed |= element == PathEl::ClosePath;
            pen = element.end_point().unwrap_or(subpath.start);
        }
        // A large font's shapes are all held at once.
        subpaths.iter_mut().for_each(|subpath| subpath.segments.shrink_to_fit());
        Self { subpaths }
    }

    /// Its subpaths, none of them closed.
    pub(super) fn to_path(&self) -> BezPath {
        let mut path = BezPath::new();
        for subpath in &self.subpaths {
            path.move_to(subpath.start);
            path.extend(subpath.segments.iter().map(|&Segment { cubic, straight, .. }| {
                match straight {
                    true => PathEl::LineTo(cubic.p3),
                    false => PathEl::CurveTo(cubic.p1, cubic.p2, cubic.p3),
                }
            }));
        }
        path
    }

    /// The start of each subpath and the end of each segment.
    pub fn junctions(&self) -> impl Iterator<Item = Point> {
        self.subpaths.iter().flat_map(|subpath| {
            let ends = subpath.segments.iter().map(|segment| segment.cubic.p3);
            ends.chain([subpath.start])
        })
    }
}

impl Subpath {
    fn at(start: Point) -> Self {
        Self { start, segments: Vec::new(), closed: false }
    }

    /// The largest size of a coordinate, or infinity if one is not a number.
    pub fn reach(&self) -> f64 {
        let controls = self.segments.iter().flat_map(|s| [s.cubic.p1, s.cubic.p2, s.cubic.p3]);
        let size = |p: Point| if p.is_finite() { p.x.abs().max(p.y.abs()) } else { f64::INFINITY };
        controls.map(size).fold(size(self.start), f64::max)
    }

    /// The subpath in grid steps, without empty segments, and cut wherever x or y turns back.
    /// Those cuts expose each cusp, and the tip of a straight cubic that doubles back.
    pub fn in_steps(&self, step: f64) -> Self {
        let mut segments = Vec::with_capacity(self.segments.len() + 4);
        let mut pinned = false;
        for segment in &self.segments {
            let cubic = map_points(segment.cubic, |point| in_steps(point, step));
            pinned |= segment.pinned;
            let mut junction = true;
            let mut push = |cubic: CubicBez| {
                if [cubic.p1, cubic.p2, cubic.p3] != [cubic.p0; 3] {
                    segments.push(Segment {
                        cubic,
                        straight: segment.straight || is_straight(cubic),
                        pinned: std::mem::take(&mut pinned),
                        junction: std::mem::take(&mut junction),
                        ..*segment
                    });
                }
            };
            if segment.straight || is_monotone(cubic) {
                push(cubic);
            } else {
                cut_at_extremes(cubic, push);
            }
        }
        segments.shrink_to_fit();
        Self { start: in_steps(self.start, step), segments, closed: self.closed }
    }
}

/// Divides by `step` and drops the noise of arithmetic, so that equal coordinates stay equal.
pub(super) fn in_steps(point: Point, step: f64) -> Point {
    snap((point.to_vec2() / step).to_point(), 4096.0)
}

fn snap(point: Point, parts: f64) -> Point {
    // Adding and taking away 1.5 * 2^52 rounds to a whole number without a library call.
    const SHIFT: f64 = (3u64 << 51) as f64;
    let round = |value: f64| (value * parts + SHIFT - SHIFT) / parts;
    Point::new(round(point.x), round(point.y))
}

fn map_points(CubicBez { p0, p1, p2, p3 }: CubicBez, map: impl Fn(Point) -> Point) -> CubicBez {
    CubicBez::new(map(p0), map(p1), map(p2), map(p3))
}

fn is_monotone(CubicBez { p0, p1, p2, p3 }: CubicBez) -> bool {
    let [a, b, c] = [p1 - p0, p2 - p1, p3 - p2];
    let agree = |a: f64, b: f64, c: f64| a * b >= 0.0 && b * c >= 0.0 && a * c >= 0.0;
    agree(a.x, b.x, c.x) && agree(a.y, b.y, c.y)
}

fn cut_at_extremes(cubic: CubicBez, mut push: impl FnMut(CubicBez)) {
    let apart = |a: f64, b: f64| cubic.eval(a).distance_squared(cubic.eval(b)) > 0.01;
    let mut cut = |range| push(map_points(cubic.subsegment(range), |p| snap(p, 1_048_576.0)));
    let mut last = 0.0;
    for t in cubic.extrema() {
        // An extreme next to a junction is that junction, slightly tilted by rounding.
        if apart(last, t) && apart(t, 1.0) {
            cut(last..t);
            last = t;
        }
    }
    cut(last..1.0);
}

fn is_straight(CubicBez { p0, p1, p2, p3 }: CubicBez) -> bool {
    let chord = p3 - p0;
    let length = chord.hypot();
    // A tiny curve is judged by its own size: it may be one of many that make a smooth bend.
    let slack = STRAIGHTNESS.min(0.002 * length) * length;
    let on_chord = |p: Point| {
        let along = chord.dot(p - p0);
        chord.cross(p - p0).abs() <= slack && -slack <= along && along <= length * length + slack
    };
    length > 0.0 && on_chord(p1) && on_chord(p2)
}

impl Segment {
    fn line(from: Point, to: Point) -> Self {
        Self { straight: true, ..Self::curve(CubicBez::new(from, from, to, to)) }
    }

    fn curve(cubic: CubicBez) -> Self {
        Self { cubic, straight: false, shared: false, pinned: false, junction: true }
    }

    fn is_point(&self) -> bool {
        [self.cubic.p1, self.cubic.p2, self.cubic.p3] == [self.cubic.p0; 3]
    }

    pub fn chord(&self) -> Vec2 {
        self.cubic.p3 - self.cubic.p0
    }

    /// The handle at the start, or the next control point's if that one is too short to show.
    pub fn leaving(&self) -> Vec2 {
        let CubicBez { p0, p1, p2, p3 } = self.cubic;
        let reaches = [p1 - p0, p2 - p0, p3 - p0];
        let size = reaches.iter().map(|reach| reach.hypot2()).fold(0.0, f64::max);
        let visible = |reach: &Vec2| reach.hypot2() >= (0.002 * size).min(0.05);
        let handle = reaches.into_iter().find(visible).filter(|_| !self.straight);
        handle.unwrap_or(p3 - p0)
    }

    /// Like [`Self::leaving`] at the end, pointing the way of travel.
    pub fn arriving(&self) -> Vec2 {
        -self.reversed().leaving()
    }

    /// Whether its first handle is so short, and so far turned, that the curve hooks round within a
    /// fraction of `tolerance`. Renderers differ over how a pen of this half width draws that.
    pub fn starts_with_hook(&self, half_width: f64, tolerance: f64) -> bool {
        let (handle, reach) = (self.cubic.p1 - self.cubic.p0, self.cubic.p2 - self.cubic.p0);
        let turn = (handle.normalize() - reach.normalize()).hypot2().sqrt();
        // The curve is about 3 h t + 3 r t², so it has turned by t = h / r.
        let size = 6.0 * handle.hypot2() / reach.hypot2().sqrt();
        !self.straight
            && size < 0.1 * tolerance
            && turn > 0.3
            && turn * half_width > 4.0 * tolerance
    }

    /// The same curve the other way. The marks of its start are not moved.
    pub fn reversed(&self) -> Self {
        let CubicBez { p0, p1, p2, p3 } = self.cubic;
        let cubic = CubicBez::new(p3, p2, p1, p0);
        Self { cubic, ..*self }
    }
}
