//! Fits few cubic Béziers to the limit curve of an edge.

use kurbo::{CubicBez, Point, Vec2};

use super::{Refiner, Span};

/// A piece is compared with its cubic at the points of this many levels.
const SAMPLE_LEVELS: u32 = 4;
const SAMPLES: usize = (1 << SAMPLE_LEVELS) - 1;

/// How much larger than at the samples the error may be between them.
const SAMPLING_ALLOWANCE: f64 = 1.1;

/// Replaces `cubics` with a chain within `accuracy` of the span, each beside its own error.
pub(super) fn fit(
    span: &Span,
    accuracy: f64,
    refiner: &mut Refiner,
    cubics: &mut Vec<(CubicBez, f64)>,
) {
    cubics.clear();
    // Two shapes that share a border travel it in opposite ways, and must get the same cubics.
    let backwards = span.runs_backwards();
    refiner.start(&if backwards { span.reversed() } else { *span });
    fit_part(0, 0, accuracy, refiner, cubics);
    if backwards {
        cubics.reverse();
        for (cubic, _) in cubics {
            *cubic = CubicBez::new(cubic.p3, cubic.p2, cubic.p1, cubic.p0);
        }
    }
}

/// Fits part `index` of the 2^`depth` into which the edge is cut, halving it if need be.
fn fit_part(
    depth: u32,
    index: usize,
    accuracy: f64,
    refiner: &mut Refiner,
    cubics: &mut Vec<(CubicBez, f64)>,
) {
    refiner.refine_to(depth + SAMPLE_LEVELS);
    let mut piece = Piece::new(refiner, depth, index);
    let mut error = piece.measure();
    for _ in 0..3 {
        if error <= accuracy {
            break;
        }
        let before = error;
        piece.improve();
        error = piece.measure();
        if error > 2.0 * accuracy && error > 0.5 * before {
            break;
        }
    }
    if error <= accuracy || depth + SAMPLE_LEVELS >= Refiner::MAX_LEVEL {
        cubics.push((piece.cubic(), error));
    } else {
        fit_part(depth + 1, 2 * index, accuracy, refiner, cubics);
        fit_part(depth + 1, 2 * index + 1, accuracy, refiner, cubics);
    }
}

/// Part of a limit curve, and a cubic with the same ends and end tangents.
///
/// The samples are kept as separate arrays of x and y so that the loops vectorise.
struct Piece {
    from: Point,
    to: Point,
    /// Unit vectors along the two handles, each pointing away from its end.
    units: [Vec2; 2],
    handles: [f64; 2],
    /// Samples, relative to `from`.
    x: [f64; SAMPLES],
    y: [f64; SAMPLES],
    /// Where on the cubic each sample is nearest.
    times: [f64; SAMPLES],
}

/// The Bernstein weights of the two handles, and the weight of the chord.
fn basis(t: f64) -> [f64; 3] {
    let s = 1.0 - t;
    [3.0 * s * s * t, 3.0 * s * t * t, t * t * (3.0 - 2.0 * t)]
}

impl Piece {
    fn new(refiner: &Refiner, depth: u32, index: usize) -> Self {
        let length = 1 << (refiner.level() - depth);
        let points = &refiner.points()[index * length..=(index + 1) * length];
        let sample = |i: usize| points[(i + 1) * (length >> SAMPLE_LEVELS)] - points[0];
        let mut piece = Self {
            from: points[0],
            to: points[length],
            units: [refiner.tangent(index * length), -refiner.tangent((index + 1) * length)],
            handles: [0.0; 2],
            x: std::array::from_fn(|i| sample(i).x),
            y: std::array::from_fn(|i| sample(i).y),
            times: std::array::from_fn(|i| (i + 1) as f64 / (SAMPLES + 1) as f64),
        };
        piece.guess_handles();
        piece
    }

    fn cubic(&self) -> CubicBez {
        let [first, second] = [0, 1].map(|end| self.units[end] * self.handles[end]);
        CubicBez::new(self.from, self.from + first, self.to + second, self.to)
    }

    /// Least squares, with each sample at the time that the subdivision gives it.
    fn guess_handles(&mut self) {
        let mut system = NormalEquations::default();
        let cosine = self.units[0].dot(self.units[1]);
        for i in (1..SAMPLES).step_by(2) {
            let [a, b, along] = basis(self.times[i]);
            let rest = Vec2::new(self.x[i], self.y[i]) - (self.to - self.from) * along;
            system.add(
                [a * a, a * b * cosine, b * b],
                [a * rest.dot(self.units[0]), b * rest.dot(self.units[1])],
            );
        }
        self.set_handles(system.solve());
    }

    /// One damped Gauss-Newton step on the distances along the cubic's normals.
    fn improve(&mut self) {
        let polynomial = Polynomial::new(self.cubic());
        let mut system = NormalEquations::default();
        for i in 0..SAMPLES {
            let t = self.times[i];
            let ([a, b, _], tangent) = (basis(t), polynomial.derivative(t));
            let weight = 1.0 / tangent.hypot2().max(f64::MIN_POSITIVE);
            let miss = tangent.cross(Vec2::new(self.x[i], self.y[i]) - polynomial.at(t));
            let (a, b) = (a * tangent.cross(self.units[0]), b * tangent.cross(self.units[1]));
            let (wa, wb) = (weight * a, weight * b);
            system.add([wa * a, wa * b, wb * b], [wa * miss, wb * miss]);
        }
        let damping = 1e-3 * (system.matrix[0] + system.matrix[2]);
        system.add([damping, 0.0, damping], [0.0; 2]);
        let change = system.solve();
        self.set_handles([self.handles[0] + change[0], self.handles[1] + change[1]]);
        self.slide();
    }

    /// A handle never points backwards, which would show as a spike under a stroke.
    fn set_handles(&mut self, lengths: [f64; 2]) {
        let shortest = 0.05 * (self.to - self.from).hypot2().sqrt();
        self.handles = lengths.map(|length| length.max(shortest));
    }

    /// One Newton step of each time towards the point nearest its sample.
    fn slide(&mut self) {
        let polynomial = Polynomial::new(self.cubic());
        for i in 0..SAMPLES {
            let t = self.times[i];
            let miss = Vec2::new(self.x[i], self.y[i]) - polynomial.at(t);
            let tangent = polynomial.derivative(t);
            let t = t + miss.dot(tangent) / (tangent.hypot2() + 1e-12);
            self.times[i] = t.clamp(0.0, 1.0);
        }
    }

    fn measure(&mut self) -> f64 {
        self.slide();
        let polynomial = Polynomial::new(self.cubic());
        let mut worst = 0.0;
        for i in 0..SAMPLES {
            let miss = (Vec2::new(self.x[i], self.y[i]) - polynomial.at(self.times[i])).hypot2();
            worst = if miss > worst { miss } else { worst };
        }
        SAMPLING_ALLOWANCE * worst.sqrt()
    }
}

/// A cubic in powers of t, relative to its start.
pub(super) struct Polynomial(pub [Vec2; 3]);

impl Polynomial {
    pub fn new(CubicBez { p0, p1, p2, p3 }: CubicBez) -> Self {
        let [a, b, c] = [p1 - p0, p2 - p1, p3 - p2];
        Self([a * 3.0, (b - a) * 3.0, a - b * 2.0 + c])
    }

    #[inline]
    pub fn at(&self, t: f64) -> Vec2 {
        (self.0[0] + (self.0[1] + self.0[2] * t) * t) * t
    }

    #[inline]
    pub fn derivative(&self, t: f64) -> Vec2 {
        self.0[0] + (self.0[1] * 2.0 + self.0[2] * 3.0 * t) * t
    }
}

/// A least-squares problem in two unknowns.
#[derive(Default)]
struct NormalEquations {
    /// The upper triangle, by rows.
    matrix: [f64; 3],
    right: [f64; 2],
}

impl NormalEquations {
    fn add(&mut self, matrix: [f64; 3], right: [f64; 2]) {
        self.matrix = std::array::from_fn(|i| self.matrix[i] + matrix[i]);
        self.right = std::array::from_fn(|i| self.right[i] + right[i]);
    }

    /// Zeros if the problem is singular.
    fn solve(&self) -> [f64; 2] {
        let ([a, b, c], [p, q]) = (self.matrix, self.right);
        let determinant = a * c - b * b;
        if determinant > 1e-30 {
            [(p * c - q * b) / determinant, (q * a - p * b) / determinant]
        } else {
            [0.0; 2]
        }
    }
}
