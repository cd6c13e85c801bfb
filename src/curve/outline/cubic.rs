//! Fits few cubic Béziers to the limit curve of an edge.

use kurbo::{CubicBez, Point, Vec2};

use super::{Refiner, Span};

/// A piece is compared with its cubic at the points of this many levels.
const SAMPLE_LEVELS: u32 = 4;
const SAMPLES: usize = 1 << SAMPLE_LEVELS;

/// How much larger than at the samples the error may be between them.
const SAMPLING_ALLOWANCE: f64 = 1.1;

/// The most that rounding to `f32` hides, as a share of a piece's size.
const ROUNDING: f64 = 1e-6;

/// A number for each sample, in single precision: the loops then take four at a time.
type Lanes = [f32; SAMPLES];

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
    // Each tangent is taken once, at a fixed level, so that the cubics on its two sides agree.
    refiner.refine_to(SAMPLE_LEVELS);
    let tangents = [0, SAMPLES].map(|end| refiner.tangent(end));
    fit_part(0, 0, tangents, accuracy, refiner, cubics);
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
    [leave, arrive]: [Vec2; 2],
    accuracy: f64,
    refiner: &mut Refiner,
    cubics: &mut Vec<(CubicBez, f64)>,
) {
    refiner.refine_to(depth + SAMPLE_LEVELS);
    let mut piece = Piece::new(refiner, depth, index, [leave, -arrive]);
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
        let middle = refiner.tangent((2 * index + 1) << (refiner.level() - depth - 1));
        fit_part(depth + 1, 2 * index, [leave, middle], accuracy, refiner, cubics);
        fit_part(depth + 1, 2 * index + 1, [middle, arrive], accuracy, refiner, cubics);
    }
}

/// Part of a limit curve, and a cubic with the same ends and end tangents.
struct Piece {
    from: Point,
    to: Point,
    /// Unit vectors along the two handles, each pointing away from its end.
    units: [Vec2; 2],
    handles: [f64; 2],
    /// The x and y of the samples, relative to `from`, which is the first.
    samples: [Lanes; 2],
    /// Where on the cubic each sample is nearest.
    times: Lanes,
}

/// The Bernstein weights of the two handles.
#[inline(always)]
fn basis(t: f32) -> [f32; 2] {
    let s = 1.0 - t;
    [3.0 * s * s * t, 3.0 * s * t * t]
}

fn single(vector: Vec2) -> [f32; 2] {
    [vector.x as f32, vector.y as f32]
}

#[inline(always)]
fn dot(a: [f32; 2], b: [f32; 2]) -> f32 {
    a[0] * b[0] + a[1] * b[1]
}

#[inline(always)]
fn cross(a: [f32; 2], b: [f32; 2]) -> f32 {
    a[0] * b[1] - a[1] * b[0]
}

impl Piece {
    fn new(refiner: &Refiner, depth: u32, index: usize, units: [Vec2; 2]) -> Self {
        let length = 1 << (refiner.level() - depth);
        let points = &refiner.points()[index * length..=(index + 1) * length];
        let mut piece = Self {
            from: points[0],
            to: points[length],
            units,
            handles: [0.0; 2],
            samples: [[0.0; SAMPLES]; 2],
            times: std::array::from_fn(|i| i as f32 / SAMPLES as f32),
        };
        for i in 0..SAMPLES {
            [piece.samples[0][i], piece.samples[1][i]] =
                single(points[i * (length >> SAMPLE_LEVELS)] - points[0]);
        }
        piece.guess_handles();
        piece
    }

    fn cubic(&self) -> CubicBez {
        let [first, second] = [0, 1].map(|end| self.units[end] * self.handles[end]);
        CubicBez::new(self.from, self.from + first, self.to + second, self.to)
    }

    fn powers(&self) -> [[f32; 2]; 3] {
        Polynomial::new(self.cubic()).0.map(single)
    }

    /// The way from the cubic to sample `i`, and the cubic's derivative there.
    #[inline(always)]
    fn miss(&self, [a, b, c]: [[f32; 2]; 3], i: usize) -> [[f32; 2]; 2] {
        let t = self.times[i];
        let miss = |k: usize| self.samples[k][i] - (a[k] + (b[k] + c[k] * t) * t) * t;
        let tangent = |k: usize| a[k] + (2.0 * b[k] + 3.0 * c[k] * t) * t;
        [[miss(0), miss(1)], [tangent(0), tangent(1)]]
    }

    /// Least squares, with each sample at the time that the subdivision gives it.
    fn guess_handles(&mut self) {
        let (units, chord) = (self.units.map(single), single(self.to - self.from));
        let system = NormalEquations::sum(|i| {
            let t = self.times[i];
            let ([a, b], along) = (basis(t), t * t * (3.0 - 2.0 * t));
            let rest =
                [self.samples[0][i] - chord[0] * along, self.samples[1][i] - chord[1] * along];
            let [p, q] = [dot(rest, units[0]), dot(rest, units[1])];
            [a * a, a * b * dot(units[0], units[1]), b * b, a * p, b * q]
        });
        self.set_handles(system.solve(0.0));
    }

    /// One damped Gauss-Newton step on the distances along the cubic's normals.
    fn improve(&mut self) {
        let (powers, units) = (self.powers(), self.units.map(single));
        let system = NormalEquations::sum(|i| {
            let ([a, b], [miss, tangent]) = (basis(self.times[i]), self.miss(powers, i));
            let (a, b) = (a * cross(tangent, units[0]), b * cross(tangent, units[1]));
            let (weight, miss) = (1.0 / (dot(tangent, tangent) + 1e-12), cross(tangent, miss));
            let (wa, wb) = (weight * a, weight * b);
            [wa * a, wa * b, wb * b, wa * miss, wb * miss]
        });
        let change = system.solve(1e-3);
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
        let powers = self.powers();
        for i in 0..SAMPLES {
            let [miss, tangent] = self.miss(powers, i);
            let step = dot(miss, tangent) / (dot(tangent, tangent) + 1e-12);
            self.times[i] = (self.times[i] + step).clamp(0.0, 1.0);
        }
    }

    fn measure(&mut self) -> f64 {
        self.slide();
        let (powers, mut squares) = (self.powers(), [0.0; SAMPLES]);
        for (i, square) in squares.iter_mut().enumerate() {
            let [miss, _] = self.miss(powers, i);
            *square = dot(miss, miss);
        }
        let worst =
            squares.into_iter().fold(0.0, |worst, own| if own > worst { own } else { worst });
        let size = self.handles[0] + self.handles[1] + (self.to - self.from).hypot2().sqrt();
        SAMPLING_ALLOWANCE * f64::from(worst).sqrt() + ROUNDING * size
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

/// A least-squares problem in two unknowns: the upper triangle by rows, then the right side.
struct NormalEquations([f64; 5]);

impl NormalEquations {
    #[inline(always)]
    fn sum(terms: impl Fn(usize) -> [f32; 5]) -> Self {
        let mut all = [[0.0; SAMPLES]; 5];
        for i in 0..SAMPLES {
            for (lanes, term) in all.iter_mut().zip(terms(i)) {
                lanes[i] = term;
            }
        }
        let total = |lanes: &Lanes| {
            let column = |i: usize| (lanes[i] + lanes[i + 4]) + (lanes[i + 8] + lanes[i + 12]);
            f64::from((column(0) + column(1)) + (column(2) + column(3)))
        };
        Self(all.each_ref().map(total))
    }

    /// `damping` is a share of the trace. Zeros if the problem is singular.
    fn solve(&self, damping: f64) -> [f64; 2] {
        let [a, b, c, p, q] = self.0;
        let [a, c] = [a, c].map(|diagonal| diagonal + damping * (a + c));
        let determinant = a * c - b * b;
        if determinant > 1e-30 {
            [(p * c - q * b) / determinant, (q * a - p * b) / determinant]
        } else {
            [0.0; 2]
        }
    }
}
