//! Turns a cubic into a TrueType spline, whose inner on-curve points are midpoints.
//!
//! Unlike `kurbo`'s conversion, this one counts only the error across the curve, not along it.
//! That saves about one point in three.

use kurbo::{BezPath, CubicBez, Vec2};

use super::cubic::Polynomial;

/// Enough for a cubic that spans the whole 16-bit plane, at a hundredth of a unit.
const MAX_PIECES: usize = 256;

/// How much larger than at the samples the error may be between them.
const SAMPLING_ALLOWANCE: f64 = 1.15;

/// Appends a spline with the cubic's end tangents, within `accuracy` of it.
pub(super) fn append(cubic: CubicBez, accuracy: f64, path: &mut BezPath) {
    let polynomial = Polynomial::new(cubic);
    let limit = accuracy / SAMPLING_ALLOWANCE;
    if let Some(control) = lone_control(&polynomial) {
        let quadratic = [Vec2::ZERO, control, cubic.p3 - cubic.p0];
        if follows(&polynomial, quadratic, 0, 1, limit) {
            path.quad_to(cubic.p0 + control, cubic.p3);
            return;
        }
    }
    let fits = |count: usize| {
        let mut pieces = spline(&polynomial, count).enumerate();
        pieces.all(|(index, piece)| follows(&polynomial, piece, index, count, limit))
    };
    let mut count = 2;
    while count < MAX_PIECES && !fits(count) {
        count += count.div_ceil(8);
    }
    for (index, [_, control, to]) in spline(&polynomial, count).enumerate() {
        let to = if index + 1 == count { cubic.p3 } else { cubic.p0 + to };
        path.quad_to(cubic.p0 + control, to);
    }
}

/// Where the end tangents cross, if that is ahead of the start and behind the end.
fn lone_control(cubic: &Polynomial) -> Option<Vec2> {
    let (leave, arrive, chord) = (cubic.derivative(0.0), cubic.derivative(1.0), cubic.at(1.0));
    let turn = leave.cross(arrive);
    let (ahead, behind) = (chord.cross(arrive) * turn, leave.cross(chord) * turn);
    (ahead > 0.0 && behind > 0.0).then(|| leave * (ahead / (turn * turn)))
}

/// The control points of `count` quadratics. Each off-curve point is a blend of the two that the
/// tangents at the ends of its part of the cubic suggest, as in fontTools' cu2qu.
fn spline(cubic: &Polynomial, count: usize) -> impl Iterator<Item = [Vec2; 3]> {
    let width = 1.0 / count as f64;
    let drift = cubic.0[2] * (width * width * width / (2 * (count - 1)) as f64);
    let control = move |index: usize| {
        let t = index as f64 * width;
        cubic.at(t) + cubic.derivative(t) * (width / 2.0) - drift * index as f64
    };
    let (mut from, mut next) = (Vec2::ZERO, control(0));
    (1..=count).map(move |index| {
        let own = std::mem::replace(&mut next, control(index));
        let to = if index == count { cubic.at(1.0) } else { (own + next) / 2.0 };
        [std::mem::replace(&mut from, to), own, to]
    })
}

/// Whether a quadratic stays within `limit` of part `index` of the cubic's `count`.
fn follows(
    cubic: &Polynomial,
    [a, b, c]: [Vec2; 3],
    index: usize,
    count: usize,
    limit: f64,
) -> bool {
    [0.5, 0.75, 0.25, 1.0].into_iter().all(|u: f64| {
        let point = a.lerp(b, u).lerp(b.lerp(c, u), u);
        let t = (index as f64 + u) / count as f64;
        let miss = point - cubic.at(t);
        if miss.hypot2() <= limit * limit / 4.0 {
            return true;
        }
        let tangent = cubic.derivative(t);
        let nearest = (t + miss.dot(tangent) / (tangent.hypot2() + 1e-12)).clamp(0.0, 1.0);
        (point - cubic.at(nearest)).hypot2() <= limit * limit
    })
}
