//! Subdivides one edge at a time, so that each gets the depth it needs.

use kurbo::{Point, Vec2};

use super::{Contour, Curve, Direction, TensionScale};
use crate::curve::scheme::{mirror_ghost, next_tension, weight};

/// Points kept beyond each end of the edge: the scheme reaches no further.
const GUARDS: usize = 2;

/// Everything that the limit curve of one edge depends on, in grid steps.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Span {
    /// Two points before the edge, its ends, and two after.
    pub points: [Point; 6],
    /// First-level tensions of the edge before, this edge and the edge after.
    pub tensions: [f64; 3],
    /// The unit direction at each end where the run ends.
    pub ends: [Option<Vec2>; 2],
}

impl Contour {
    /// The ends of a curved edge, between its neighbours or their mirrored stand-ins.
    pub fn stencil(&self, index: usize, curve: Curve) -> [Point; 4] {
        let (from, to) = (self.from(index).point(), self.edges[index].to.point());
        let before = match (curve.leave, self.before(index)) {
            (Some(leave), _) => mirror_ghost(from, to, leave.unit()),
            (None, before) => self.from(before.unwrap_or(index)).point(),
        };
        let after = match (curve.arrive, self.after(index)) {
            (Some(arrive), _) => mirror_ghost(to, from, arrive.unit()),
            (None, after) => self.edges[after.unwrap_or(index)].to.point(),
        };
        [before, from, to, after]
    }

    /// The span of edge `index`, unless it is straight.
    pub fn span(&self, index: usize) -> Option<Span> {
        let resolve = |index: usize| {
            let curve = self.edges[index].curve?;
            let stencil = self.stencil(index, curve);
            Some((stencil, TensionScale::new(stencil).first_level(curve.tension)))
        };
        let curve = self.edges[index].curve?;
        let own = resolve(index)?;
        let neighbour = |end: Option<Direction>, index: Option<usize>| {
            let in_run = index.filter(|_| end.is_none());
            in_run.and_then(resolve).unwrap_or(own)
        };
        let before = neighbour(curve.leave, self.before(index));
        let after = neighbour(curve.arrive, self.after(index));
        let [a, b, c, d] = own.0;
        Some(Span {
            points: [before.0[0], a, b, c, d, after.0[3]],
            tensions: [before.1, own.1, after.1],
            ends: [curve.leave, curve.arrive].map(|end| end.map(Direction::unit)),
        })
    }
}

/// Runs the tension scheme on spans, reusing its buffers.
#[derive(Debug, Default)]
pub(crate) struct Refiner {
    /// The edge's points at the present level, between their guards.
    current: Vec<Point>,
    spare: Vec<Point>,
    tensions: [f64; 3],
    ends: [Option<Vec2>; 2],
    level: u32,
}

impl Refiner {
    /// Deep enough to bring an edge a million steps long within a twentieth of a step.
    pub const MAX_LEVEL: u32 = 12;

    pub fn start(&mut self, span: &Span) {
        self.current.clear();
        self.current.extend_from_slice(&span.points);
        (self.tensions, self.ends, self.level) = (span.tensions, span.ends, 0);
    }

    /// The points of the edge, both ends included.
    pub fn points(&self) -> &[Point] {
        &self.current[GUARDS..self.current.len() - GUARDS]
    }

    pub fn level(&self) -> u32 {
        self.level
    }

    pub fn refine_to(&mut self, level: u32) {
        while self.level < level {
            self.refine();
        }
    }

    /// Refines until the limit curve is within `accuracy` of the points' polyline, or to
    /// [`Self::MAX_LEVEL`]. Returns the distance that is certain.
    pub fn refine_within(&mut self, accuracy: f64) -> f64 {
        loop {
            let mut bound = self.distance_to_limit();
            if bound <= accuracy || self.level >= Self::MAX_LEVEL {
                return bound;
            }
            // A level seldom does better than to quarter the bound, so those need no measuring.
            while bound > accuracy && self.level < Self::MAX_LEVEL {
                self.refine();
                bound /= if self.level == 1 { 8.0 } else { 4.0 };
            }
        }
    }

    fn distance_to_limit(&self) -> f64 {
        let slackest = self.tensions[0].min(self.tensions[1]).min(self.tensions[2]);
        let skip = self.ends.map(|end| usize::from(end.is_some()));
        let guarded = &self.current[skip[0]..self.current.len() - skip[1]];
        squared_distance_to_limit(guarded, weight(slackest)).sqrt()
    }

    fn refine(&mut self) {
        let (old, new) = (&self.current, &mut self.spare);
        let count = old.len();
        new.clear();
        new.resize(2 * count - 5, Point::ZERO);
        let last = new.len() - 1;
        let w = weight(self.tensions[1]);
        for (pair, p) in new[GUARDS..last - 2].chunks_exact_mut(2).zip(old[1..].windows(4)) {
            pair[0] = p[1];
            pair[1] = insert(p, w);
        }
        (new[0], new[last - 2], new[last]) = (old[1], old[count - 3], old[count - 2]);
        new[1] = match self.ends[0] {
            Some(unit) => mirror_ghost(new[2], new[3], unit),
            None => insert(old, weight(self.tensions[0])),
        };
        new[last - 1] = match self.ends[1] {
            Some(unit) => mirror_ghost(new[last - 2], new[last - 3], unit),
            None => insert(&old[count - 4..], weight(self.tensions[2])),
        };
        let own = next_tension(self.tensions[1]);
        let beside = |side: usize, tension: f64| match self.ends[side] {
            Some(_) => own,
            None => next_tension(tension),
        };
        self.tensions = [beside(0, self.tensions[0]), own, beside(1, self.tensions[2])];
        self.level += 1;
        std::mem::swap(&mut self.current, &mut self.spare);
    }

    /// The unit tangent of the limit curve at one of [`Self::points`]; zero at a standstill.
    pub fn tangent(&self, index: usize) -> Vec2 {
        let p = &self.current[index..index + 5];
        let stored = match index {
            0 => self.ends[0],
            _ if index + 5 == self.current.len() => self.ends[1],
            _ => None,
        };
        stored.unwrap_or_else(|| {
            // The derivative of the four-point scheme, which every tension tends to.
            let derivative = (p[3] - p[1]) * 8.0 - (p[4] - p[0]);
            derivative / derivative.hypot2().sqrt().max(f64::MIN_POSITIVE)
        })
    }
}

/// The new point between the second and the third of `p`.
#[inline(always)]
pub(super) fn insert(p: &[Point], w: f64) -> Point {
    let inner = p[1].to_vec2() + p[2].to_vec2();
    (inner * (0.5 + w) - (p[0].to_vec2() + p[3].to_vec2()) * w).to_point()
}

/// The square of a bound on how far all further levels move a polyline, if the next weighs `w`.
///
/// A level moves it by at most 2 w m, where m is the largest second difference. With w at most
/// 1/8 it also halves m, so all levels together move it by 4 w m. Weights tend to 1/16.
#[inline(always)]
pub(super) fn squared_distance_to_limit(guarded: &[Point], w: f64) -> f64 {
    let bends = guarded.windows(3).map(|p| ((p[2] - p[1]) - (p[1] - p[0])).hypot2());
    let bend = bends.fold(0.0, |most, bend| if bend > most { bend } else { most });
    // Only the first level can weigh more than 1/8, and it then at most doubles m.
    let factor = if w > 0.125 { 12.0 * w } else { 4.0 * w.max(0.0625) };
    factor * factor * bend
}
