//! Section 3.1 of Li and Zheng (2013), "Interproximate curve subdivision", with the corrections
//! listed in `docs/schemes.md`.

use kurbo::Point;

use super::{
    ends::Ends,
    error::SchemeError,
    geometry::{cross, opposite},
    labels::{EVEN_DELTA, Labelled, Labels},
    parameter::{Parameter, Values},
    polyline::{Polyline, Stencil},
};

const W: Parameter = Parameter::positive("w");
const SAFETY: Parameter = Parameter::fraction("safety");

/// The interproximate scheme with its weights limited afresh at each level, so that a convex
/// polygon gives a convex curve.
#[derive(Clone, Debug, PartialEq)]
pub struct Convex {
    labels: Labels,
    w: Values,
    safety: f64,
}

impl Default for Convex {
    fn default() -> Self {
        Self { labels: Labels::default(), w: Values::All(1.0 / 12.0), safety: 0.9 }
    }
}

impl Convex {
    /// Chooses the points to pass through.
    #[must_use]
    pub fn with_labels(self, labels: Labels) -> Self {
        Self { labels, ..self }
    }

    /// Caps the bulge of each edge that joins two interpolated points. The default is 1/12.
    ///
    /// # Errors
    ///
    /// Fails unless every value is finite and positive.
    pub fn with_w(self, w: impl Into<Values>) -> Result<Self, SchemeError> {
        Ok(Self { w: W.check_all(w.into())?, ..self })
    }

    /// Sets how near a weight may come to the value that would flatten a turn. The default is 0.9.
    ///
    /// # Errors
    ///
    /// Fails unless `safety` is strictly between 0 and 1.
    pub fn with_safety(self, safety: f64) -> Result<Self, SchemeError> {
        Ok(Self { safety: SAFETY.check(safety)?, ..self })
    }

    pub(super) fn refine(
        &self,
        polyline: Polyline,
        levels: u32,
    ) -> Result<Vec<Point>, SchemeError> {
        self.refine_relaxing(polyline, levels, 0.0)
    }

    /// Refines, and stops interpolating any point whose `delta` falls below `threshold`.
    pub(super) fn refine_relaxing(
        &self,
        polyline: Polyline,
        levels: u32,
        threshold: f64,
    ) -> Result<Vec<Point>, SchemeError> {
        let caps = W.per_edge(&self.w, polyline)?;
        let mut level = Labelled::new(polyline, &self.labels, |_| EVEN_DELTA)?;
        for _ in 0..levels {
            let ghosts = Ends::Reflect.ghosts(&level.points);
            let turns: Vec<Turns> = level.polyline().stencils(ghosts).map(Turns::new).collect();
            self.limit_deltas(&mut level, &turns);
            if release(&mut level, threshold) {
                self.limit_deltas(&mut level, &turns);
            }
            let edge_points = level.edge_points(ghosts, |i| {
                caps[i].min(self.safety * weight_limit(level.polyline(), i, turns[i]))
            });
            level = level.subdivide(&edge_points, |i, target| {
                self.safety * gamma_limit(&level, &turns, &edge_points, i, target)
            });
        }
        Ok(level.points)
    }

    /// Gives each I point the largest `delta` that its edges to A points allow.
    fn limit_deltas(&self, level: &mut Labelled, turns: &[Turns]) {
        for delta in level.deltas.iter_mut().flatten() {
            *delta = EVEN_DELTA;
        }
        for (i, turns) in turns.iter().enumerate().filter(|(_, turns)| !turns.inflects()) {
            let j = level.polyline().next(i);
            let (kept, near, far) = match (level.deltas[i], level.deltas[j]) {
                (Some(_), None) => (i, turns.start, turns.end),
                (None, Some(_)) => (j, turns.end, turns.start),
                _ => continue,
            };
            let most = self.safety * limit(2.0 * far, near - far + turns.across);
            level.deltas[kept] = level.deltas[kept].map(|delta| delta.min(most));
        }
    }
}

/// The cross products of an edge and its two neighbours.
#[derive(Clone, Copy)]
struct Turns {
    start: f64,
    end: f64,
    /// From the edge before to the edge after.
    across: f64,
}

impl Turns {
    fn new(edge: Stencil) -> Self {
        let (before, along, after) =
            (edge.start - edge.before, edge.end - edge.start, edge.after - edge.end);
        Self { start: cross(before, along), end: cross(along, after), across: cross(before, after) }
    }

    /// An edge that turns both ways has no convexity to keep, and sets no limit.
    fn inflects(self) -> bool {
        opposite(self.start, self.end)
    }
}

/// The weight at which a turn of `room` is used up at `rate`; infinite if it never is.
fn limit(room: f64, rate: f64) -> f64 {
    if rate == 0.0 || opposite(room, rate) { f64::INFINITY } else { (room / rate).abs() }
}

/// Relabels as A the inner I points whose `delta` is below `threshold`, and says if there were any.
fn release(level: &mut Labelled, threshold: f64) -> bool {
    let mut released = false;
    for i in 0..level.points.len() {
        if level.deltas[i].is_some_and(|delta| delta < threshold) && !level.polyline().is_end(i) {
            level.deltas[i] = None;
            released = true;
        }
    }
    released
}

/// The bulge of the I-I edge `i` that would flatten the turn at one of its points.
fn weight_limit(polyline: Polyline, i: usize, turns: Turns) -> f64 {
    if turns.inflects() {
        return f64::INFINITY;
    }
    let rate = 2.0 * (turns.start + turns.end + turns.across);
    [(i, turns.start), (polyline.next(i), turns.end)]
        .into_iter()
        .filter(|&(point, _)| !polyline.is_end(point))
        .map(|(_, turn)| limit(turn, rate))
        .fold(f64::INFINITY, f64::min)
}

/// The share of the way to `target` at which the A point `i` would flatten the turn at one of
/// its two edge points.
fn gamma_limit(
    level: &Labelled,
    turns: &[Turns],
    edge_points: &[Point],
    i: usize,
    target: Point,
) -> f64 {
    let polyline = level.polyline();
    let side = |edge: usize, neighbour: usize, edge_beyond: usize| {
        let from = match level.deltas[neighbour] {
            Some(_) => level.points[neighbour],
            None => edge_points[edge_beyond],
        };
        let to = edge_points[edge];
        let [now, then] = [level.points[i], target].map(|point| cross(to - from, point - to));
        if opposite(now, then) && !turns[edge].inflects() {
            now / (now - then)
        } else {
            f64::INFINITY
        }
    };
    let (before, after) = (polyline.previous(i), polyline.next(i));
    side(before, before, polyline.previous(before)).min(side(i, after, after))
}
