//! Binary schemes whose new points are fixed weighted means of five old ones.

use std::{array, collections::VecDeque};

use kurbo::{Point, Vec2};

use super::{
    error::SchemeError,
    polyline::{Polyline, check_point_count},
};

/// The points added past each open end. Each level uses up two and doubles the rest, so five
/// last for any number of levels.
const MARGIN: usize = 5;

/// A point whose parameter is this close to an end stands for the end itself.
const AT_END: f64 = 1e-9;

/// The weights on `P[i-2..=i+2]` that give the points `2i` and `2i + 1` of the next level.
#[derive(Clone, Copy)]
pub(super) struct Mask {
    even: [f64; 5],
    odd: [f64; 5],
}

impl Mask {
    /// Divides both rows by `sum`, which each must add up to.
    pub const fn new(even: [i32; 5], odd: [i32; 5], sum: i32) -> Self {
        let mut mask = Self { even: [0.0; 5], odd: [0.0; 5] };
        let mut i = 0;
        while i < 5 {
            mask.even[i] = even[i] as f64 / sum as f64;
            mask.odd[i] = odd[i] as f64 / sum as f64;
            i += 1;
        }
        mask
    }

    /// Mixes masks in shares that add up to 1.
    pub fn blend(parts: &[(f64, Self)]) -> Self {
        let mix = |row: fn(&Self) -> [f64; 5]| {
            array::from_fn(|i| parts.iter().map(|(share, mask)| share * row(mask)[i]).sum())
        };
        Self { even: mix(|mask| mask.even), odd: mix(|mask| mask.odd) }
    }

    pub fn refine(self, polyline: Polyline, levels: u32) -> Result<Vec<Point>, SchemeError> {
        if polyline.closed {
            return Ok(self.refine_closed(polyline.points, levels));
        }
        // A mask with a drift yields one point more than the arity alone suggests.
        let extra = usize::from(levels > 0 && self.drift().abs() > AT_END);
        check_point_count((polyline.edge_count() << levels) + 1 + extra)?;
        Ok(self.refine_open(polyline.points, levels))
    }

    fn refine_closed(self, points: &[Point], levels: u32) -> Vec<Point> {
        let mut points = points.to_vec();
        for _ in 0..levels {
            let wrapped = [&points[points.len() - 2..], &points, &points[..2]].concat();
            points = self.subdivide(&wrapped);
        }
        points
    }

    /// Refines the polyline with a margin, then cuts it back to the parameters between its ends.
    fn refine_open(self, input: &[Point], levels: u32) -> Vec<Point> {
        let last = input.len() - 1;
        let mut run = Run { points: with_margin(input), start: -(MARGIN as f64), step: 1.0 };
        for _ in 0..levels {
            run = Run {
                points: self.subdivide(&run.points),
                start: run.start + (2.0 + self.drift()) * run.step,
                step: run.step / 2.0,
            };
            let margin = (MARGIN + 1) as f64 * run.step;
            run.keep_between(-margin, last as f64 + margin);
        }
        run.keep_between(AT_END, last as f64 - AT_END);
        run.points.insert(0, input[0]);
        run.points.push(input[last]);
        run.points
    }

    /// One level, for all but the two outer points at each end.
    fn subdivide(self, points: &[Point]) -> Vec<Point> {
        let mut fine = Vec::with_capacity(2 * points.len());
        for window in points.windows(5) {
            fine.extend([self.even, self.odd].map(|row| mean(window, row)));
        }
        fine
    }

    /// How far past point `i` its successor `2i` lies, in edges: the first moment of the row.
    fn drift(self) -> f64 {
        let [a, b, _, d, e] = self.even;
        2.0 * (e - a) + (d - b)
    }
}

/// Works on offsets from the middle point, so that equal coordinates stay exactly equal.
fn mean(window: &[Point], row: [f64; 5]) -> Point {
    let middle = window[2];
    let offsets = window.iter().zip(row).map(|(&point, weight)| weight * (point - middle));
    middle + offsets.sum::<Vec2>()
}

/// Points at the evenly spaced parameters `start + j * step`, where input point `i` is at `i`.
struct Run {
    points: Vec<Point>,
    start: f64,
    step: f64,
}

impl Run {
    fn keep_between(&mut self, low: f64, high: f64) {
        let first = (((low - self.start) / self.step).floor() + 1.0).max(0.0);
        let end = ((high - self.start) / self.step).ceil();
        self.points.truncate(end as usize);
        self.points.drain(..first as usize);
        self.start += first * self.step;
    }
}

/// Continues a polyline by reflecting it in its end points. The ends take turns, so that a short
/// polyline can reflect the points just added at its other end.
fn with_margin(points: &[Point]) -> Vec<Point> {
    let (first, last) = (points[0], points[points.len() - 1]);
    let mut extended: VecDeque<Point> = points.iter().copied().collect();
    for added in 0..MARGIN {
        let inward = 2 * added + 1;
        extended.push_front(first + (first - extended[inward]));
        extended.push_back(last + (last - extended[extended.len() - 1 - inward]));
    }
    extended.into()
}
