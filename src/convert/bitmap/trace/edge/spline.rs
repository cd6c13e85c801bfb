//! Settles a chain of cubics onto the samples by least squares, keeping its smooth joints smooth.

use std::ops::Range;

use kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveDeriv, Vec2};

use super::boundary::Sample;
use super::circle::Foot;
use super::length;

/// Gauss-Seidel sweeps over the knots. Each knot leans only on its two neighbours.
const SWEEPS: usize = 6;

/// Holds an unknown that few samples bear on, with the weight of this many samples.
const DAMPING: f64 = 0.05;

/// One line or cubic of a closed contour, and the samples that it stands for.
#[derive(Clone, Debug)]
pub(super) struct Span {
    pub ends: [Foot; 2],
    pub samples: Range<usize>,
    pub is_straight: bool,
    pub starts_smoothly: bool,
}

/// A span's normal equations. The unknowns are the shift across the curve and the turn of the
/// tangent, first at its start and then at its end.
#[derive(Clone, Copy, Default)]
struct Equations {
    matrix: [[f64; 4]; 4],
    target: [f64; 4],
    solution: [f64; 4],
}

pub(super) fn settle(mut spans: Vec<Span>, samples: &[Sample]) -> BezPath {
    let mut equations: Vec<Equations> = spans.iter().map(|span| span.equations(samples)).collect();
    (0..SWEEPS).for_each(|_| sweep(&spans, &mut equations));
    for (span, equations) in spans.iter_mut().zip(&equations) {
        span.apply(equations.solution);
    }
    let mut path = BezPath::with_capacity(spans.len() + 2);
    path.move_to(spans[0].ends[0].point);
    for span in &spans {
        let CubicBez { p1, p2, p3, .. } = span.cubic();
        if span.is_straight { path.line_to(p3) } else { path.curve_to(p1, p2, p3) }
    }
    path.close_path();
    path
}

/// Solves for each unknown in turn. Corners, and the ends of straight edges, stay where they are.
fn sweep(spans: &[Span], equations: &mut [Equations]) {
    for (index, span) in spans.iter().enumerate() {
        let before = index.checked_sub(1).unwrap_or(spans.len() - 1);
        let mut solve = |shared: &[(usize, usize)]| {
            let pulls = shared.iter().map(|&(span, unknown)| equations[span].pull(unknown));
            let (force, stiffness) =
                pulls.fold((0.0, 1e-9), |sum, pull| (sum.0 + pull.0, sum.1 + pull.1));
            for &(span, unknown) in shared {
                equations[span].solution[unknown] += force / stiffness;
            }
        };
        if !span.starts_smoothly {
            solve(&[(before, 3)]);
            solve(&[(index, 1)]);
        } else if !span.is_straight && !spans[before].is_straight {
            solve(&[(before, 2), (index, 0)]);
            solve(&[(before, 3), (index, 1)]);
        }
    }
}

impl Equations {
    /// The residual of one equation, and its diagonal term.
    fn pull(&self, unknown: usize) -> (f64, f64) {
        let row = self.matrix[unknown];
        let reached: f64 = row.iter().zip(self.solution).map(|(term, value)| term * value).sum();
        (self.target[unknown] - reached, row[unknown])
    }
}

impl Span {
    /// Cuts off and returns the part before the sample `index`, with a smooth joint at `knot`.
    pub fn split_off_before(&mut self, index: usize, knot: Foot) -> Self {
        let first =
            Self { ends: [self.ends[0], knot], samples: self.samples.start..index, ..*self };
        (self.ends[0], self.samples.start, self.starts_smoothly) = (knot, index, true);
        first
    }

    /// The length of the handles that would make a circular arc.
    fn handle(&self) -> f64 {
        let [from, to] = self.ends;
        let chord = to.point - from.point;
        let advance = 0.5 * (from.tangent + to.tangent).dot(chord);
        2.0 / 3.0 * chord.hypot2() / (length(chord) + advance.max(0.0)).max(1e-9)
    }

    fn cubic(&self) -> CubicBez {
        let ([from, to], handle) = (self.ends, self.handle());
        CubicBez::new(
            from.point,
            from.point + from.tangent * handle,
            to.point - to.tangent * handle,
            to.point,
        )
    }

    fn equations(&self, samples: &[Sample]) -> Equations {
        let mut equations = Equations::default();
        if self.is_straight {
            return equations;
        }
        let (cubic, handle) = (self.cubic(), self.handle());
        let (velocity, samples) = (cubic.deriv(), &samples[self.samples.clone()]);
        let (mut t, mut reached, mut heading) = (0.0, cubic.p0, velocity.p0.to_vec2());
        for sample in samples {
            // The samples are close together, so one step from the last finds the next.
            t = (t + (sample.point - reached).dot(heading) / heading.hypot2().max(1e-9))
                .clamp(0.0, 1.0);
            (reached, heading) = (cubic.eval(t), velocity.eval(t).to_vec2());
            let tangent = heading / length(heading).max(1e-9);
            let miss = tangent.cross(sample.point - reached);
            let [a, b] = self.ends.map(|end| end.tangent.dot(tangent));
            let (early, late) = (3.0 * t * (1.0 - t) * (1.0 - t), 3.0 * t * t * (1.0 - t));
            let shift = late + t * t * t;
            let row = [a * (1.0 - shift), a * early * handle, b * shift, -b * late * handle];
            for (unknown, term) in row.into_iter().enumerate() {
                equations.target[unknown] += sample.weight * term * miss;
                let terms = equations.matrix[unknown].iter_mut().zip(row);
                terms.for_each(|(sum, other)| *sum += sample.weight * term * other);
            }
        }
        for (unknown, damping) in [1.0, handle * handle].repeat(2).into_iter().enumerate() {
            equations.matrix[unknown][unknown] += DAMPING * damping;
        }
        equations
    }

    fn apply(&mut self, solution: [f64; 4]) {
        for (end, &[shift, turn]) in self.ends.iter_mut().zip(solution.as_chunks().0) {
            let normal: Vec2 = end.tangent.turn_90();
            let tangent = end.tangent + normal * turn;
            *end = Foot {
                point: end.point + normal * shift,
                tangent: tangent / length(tangent).max(1e-9),
            };
        }
    }
}
