//! Fits few cubic Béziers to a limit curve.
//!
//! The browser package repeats this arithmetic bit for bit: `docs/format/svg.md` states its order.

use kurbo::{CubicBez, Point, Vec2};

use super::{Refiner, Span};

/// A piece is compared with its cubic at the points of this many levels.
pub(super) const SAMPLE_LEVELS: u32 = 4;
const SAMPLES: usize = 1 << SAMPLE_LEVELS;

/// How much larger than at the samples the error may be between them.
const SAMPLING_ALLOWANCE: f64 = 1.1;

/// After so many steps, a fit ends when one leaves more than this share of its error.
const SURE_ROUNDS: u32 = 3;
const SETTLED: f64 = 0.97;

/// Keeps a divisor from being zero where a curve stands still.
const TINY: f64 = 1e-9;

/// The share of their equations' trace by which changes to the handles' lengths are damped.
const DAMPING: f64 = 1e-3;

/// A handle may turn freely on a piece that is much longer than this many grid steps. On a shorter
/// one the stored direction says more than the samples do.
const FREE_LENGTH: f64 = 100.0;

/// Replaces `cubics` with a chain within `accuracy` of the span, each beside its own error.
pub(super) fn fit(
    span: &Span,
    accuracy: f64,
    refiner: &mut Refiner,
    cubics: &mut Vec<(CubicBez, f64)>,
) {
    cubics.clear();
    refiner.start(span);
    refiner.refine_to(SAMPLE_LEVELS);
    fit_part(0, 0, end_tangents(refiner), accuracy, refiner, cubics);
}

/// The unit tangents at the ends of the edge that is being refined.
pub(super) fn end_tangents(refiner: &Refiner) -> [Vec2; 2] {
    [0, refiner.points().len() - 1].map(|end| refiner.tangent(end))
}

/// Fits part `index` of the 2^`depth` into which the edge is cut, halving it if need be.
fn fit_part(
    depth: u32,
    index: usize,
    tangents @ [leave, arrive]: [Vec2; 2],
    accuracy: f64,
    refiner: &mut Refiner,
    cubics: &mut Vec<(CubicBez, f64)>,
) {
    refiner.refine_to(depth + SAMPLE_LEVELS);
    let stride = 1 << (refiner.level() - depth - SAMPLE_LEVELS);
    let samples: [Point; SAMPLES + 1] =
        std::array::from_fn(|i| refiner.points()[(index * SAMPLES + i) * stride]);
    let (cubic, error) = Piece { samples: &samples, tangents }.along_tangents(accuracy);
    if error <= accuracy || depth + SAMPLE_LEVELS >= Refiner::MAX_LEVEL {
        cubics.push((cubic, error));
    } else {
        // The derivative of the four-point scheme, which every tension tends to.
        let derivative = (samples[9] - samples[7]) * 8.0 - (samples[10] - samples[6]);
        let middle = derivative * (1.0 / (length(derivative) + TINY));
        fit_part(depth + 1, 2 * index, [leave, middle], accuracy, refiner, cubics);
        fit_part(depth + 1, 2 * index + 1, [middle, arrive], accuracy, refiner, cubics);
    }
}

/// `Vec2::hypot` calls the platform's library, whose last bit varies.
pub(super) fn length(vector: Vec2) -> f64 {
    vector.hypot2().sqrt()
}

/// Part of a limit curve.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    /// Points on it, both ends included.
    pub samples: &'a [Point],
    /// The unit directions of travel at its ends.
    pub tangents: [Vec2; 2],
}

impl Piece<'_> {
    /// A close cubic with the same ends and end tangents, and its error.
    pub fn along_tangents(self, accuracy: f64) -> (CubicBez, f64) {
        self.cubic::<2>(SURE_ROUNDS, accuracy)
    }

    /// A close cubic with the same ends, whose handles may turn a little, and its error.
    pub fn with_free_handles(self, accuracy: f64) -> (CubicBez, f64) {
        self.cubic::<4>(12, accuracy)
    }

    /// Takes up to `rounds` Gauss-Newton steps on the distances along the cubic's normals. The
    /// first two of the `N` unknowns are the handles' lengths; two more move them sideways.
    ///
    /// Both ends are treated alike, so the two sides of a shared border get the same cubic.
    fn cubic<const N: usize>(self, rounds: u32, accuracy: f64) -> (CubicBez, f64) {
        let Self { samples, tangents: [leave, arrive] } = self;
        let (from, to) = (samples[0], samples[samples.len() - 1]);
        let (mut times, total) = chord_times(samples);
        let axes = [leave, -arrive, leave.turn_90(), (-arrive).turn_90()];
        let mut unknowns = [total / 3.0, total / 3.0, 0.0, 0.0];
        let (mut round, mut last_error) = (0, f64::INFINITY);
        loop {
            let handles = [0, 1].map(|k| axes[k] * unknowns[k] + axes[k + 2] * unknowns[k + 2]);
            let cubic = CubicBez::new(from, from + handles[0], to + handles[1], to);
            let polynomial = Polynomial::new(cubic);
            let (mut system, mut worst) = (NormalEquations::<N>::new(), 0_f64);
            for (&sample, t) in samples[1..].iter().zip(&mut times) {
                let (miss, tangent) = polynomial.slide(t, sample - from);
                worst = worst.max(miss.hypot2());
                let pull = |k: usize| {
                    3.0 * *t * (1.0 - *t) * [1.0 - *t, *t][k % 2] * tangent.cross(axes[k])
                };
                let weight = 1.0 / (tangent.hypot2() + TINY);
                system.add(std::array::from_fn(pull), tangent.cross(miss), weight);
            }
            let error = SAMPLING_ALLOWANCE * worst.sqrt();
            let has_settled = round >= SURE_ROUNDS && error > SETTLED * last_error;
            if error <= accuracy || round == rounds || has_settled {
                return (cubic, error);
            }
            let stiffness = samples.len() as f64 * (FREE_LENGTH / total) * (FREE_LENGTH / total);
            system.restrain(stiffness, unknowns);
            for (k, change) in system.solve().into_iter().enumerate() {
                unknowns[k] += change;
            }
            // A handle that pointed backwards would show as a spike under a stroke.
            for handle in &mut unknowns[..2] {
                *handle = handle.max(total / 20.0).min(total);
            }
            (round, last_error) = (round + 1, error);
        }
    }
}

/// How far along their polyline the inner samples are, as shares of its length, and that length.
fn chord_times(samples: &[Point]) -> (Vec<f64>, f64) {
    let mut total = 0.0;
    let advance = |pair: &[Point]| {
        total += length(pair[1] - pair[0]);
        total
    };
    let mut times: Vec<f64> = samples.windows(2).map(advance).collect();
    times.pop();
    times.iter_mut().for_each(|time| *time /= total + TINY);
    (times, total)
}

/// A cubic in powers of t, relative to its start.
struct Polynomial([Vec2; 3]);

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

    /// Takes `t` two Newton steps towards the point nearest `target`. Gives the way from there to
    /// the target, and the derivative there.
    #[inline]
    fn slide(&self, t: &mut f64, target: Vec2) -> (Vec2, Vec2) {
        for _ in 0..2 {
            let (miss, tangent) = (target - self.at(*t), self.derivative(*t));
            *t = (*t + miss.dot(tangent) / (tangent.hypot2() + TINY)).clamp(0.0, 1.0);
        }
        (target - self.at(*t), self.derivative(*t))
    }
}

/// A least-squares problem in `N` unknowns.
struct NormalEquations<const N: usize> {
    matrix: [[f64; N]; N],
    right: [f64; N],
}

impl<const N: usize> NormalEquations<N> {
    fn new() -> Self {
        Self { matrix: [[0.0; N]; N], right: [0.0; N] }
    }

    /// Asks that `row` times the unknowns be `value`.
    #[inline]
    fn add(&mut self, row: [f64; N], value: f64, weight: f64) {
        for j in 0..N {
            for k in 0..N {
                self.matrix[j][k] += row[j] * weight * row[k];
            }
            self.right[j] += row[j] * weight * value;
        }
    }

    /// Damps the changes of length, and pulls the sideways moves back to zero.
    fn restrain(&mut self, stiffness: f64, unknowns: [f64; 4]) {
        let damping = DAMPING * (self.matrix[0][0] + self.matrix[1][1]) + TINY;
        for (j, unknown) in unknowns.into_iter().enumerate().take(N) {
            if j < 2 {
                self.matrix[j][j] += damping;
            } else {
                self.matrix[j][j] += stiffness;
                self.right[j] -= stiffness * unknown;
            }
        }
    }

    /// Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
    fn solve(mut self) -> [f64; N] {
        for j in 0..N {
            for i in (0..N).filter(|&i| i != j) {
                let factor = self.matrix[i][j] / self.matrix[j][j];
                for k in 0..N {
                    self.matrix[i][k] -= factor * self.matrix[j][k];
                }
                self.right[i] -= factor * self.right[j];
            }
        }
        std::array::from_fn(|j| self.right[j] / self.matrix[j][j])
    }
}
