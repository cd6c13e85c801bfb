//! Puts one glyph's masters on the font's grid, and its controls on a coarser one where they can.
//!
//! Points on the curve, extremes and level edges are only rounded, which seldom moves them at all.
//! A control may slide to a whole number of steps from where the model expects it.

use kurbo::Vec2;

use super::distance::Errors;
use super::space::{Scalars, Space};
use super::{Masters, edges};
use crate::curve::outline::Outline;
use crate::file::document::{Body, Contours, DeltaSet, Tent, scalar};
use crate::file::points::order::{Visit, visits};
use crate::restore::font::fields::round;

/// The tangent of the most that an edge may turn: at a smooth point of the curve (2 degrees), and
/// anywhere else (7 degrees).
const SMOOTH_TURN: f64 = 0.035;
const OTHER_TURN: f64 = 0.12;

/// A joint is smooth if the tangent of its angle is at most this.
const SMOOTH_JOINT: f64 = 0.25;

/// Each side of a stroke may move outwards or inwards by this part of its weight, or else by this
/// many units.
const SIDE_SHARE: f64 = 0.015;
const SIDE_UNITS: f64 = 0.5;

/// Masters are compared with each other only in a glyph that has at most so many.
const MOST_COMPARED: usize = 256;

/// A point that lies between two steps may go either way, along each axis.
const WAYS: u8 = 4;

/// The glyph at the default place or at the peak of a set.
struct Peak {
    scalars: Scalars,
    points: Vec<Vec2>,
    /// How far a side of its strokes may move.
    leeway: f64,
}

pub(super) struct Rounding<'a> {
    masters: &'a Masters,
    space: &'a Space,
    step: i32,
    /// The default place, and then the peak of each set.
    peaks: Vec<Peak>,
    /// The body with its points rounded, and the order of their coordinates.
    plain: Body<Outline>,
    visits: [Vec<Visit>; 2],
    /// Whether each point takes whole steps along each axis.
    is_free: Vec<[bool; 2]>,
    /// For each point and layer, which of the [`WAYS`] is being tried.
    ways: Vec<Vec<u8>>,
    /// By axis, layer and point.
    values: [Vec<Vec<i32>>; 2],
    errors: Errors,
}

impl<'a> Rounding<'a> {
    /// Controls move in `step`s, as far as `limit` allows. `None` if the grid cannot hold the glyph.
    pub fn of(
        masters: &'a Masters,
        space: &'a Space,
        step: i32,
        limit: f64,
    ) -> Option<(Body<Outline>, Vec<DeltaSet>)> {
        let (plain, count) = (masters.rounded_body()?, masters.base.len());
        let visits = match &plain {
            Body::Points(contours) => visits(contours),
            _ => [(); 2].map(|()| (0..count).map(|part| Visit::anchor(part, count)).collect()),
        };
        let mut is_free = vec![[false; 2]; count];
        // The errors of axes that are searched apart add up, and would seldom fit.
        if step > 1 && masters.sets.len() <= MOST_COMPARED && space.is_whole() {
            for (axis, visits) in visits.iter().enumerate() {
                visits.iter().for_each(|visit| is_free[visit.point][axis] = visit.is_control());
            }
        }
        let mut rounding = Self {
            masters,
            space,
            step,
            peaks: peaks(masters),
            plain,
            visits,
            is_free,
            ways: vec![vec![0; 1 + masters.sets.len()]; count],
            values: [(); 2].map(|()| vec![vec![0; count + 1]; 1 + masters.sets.len()]),
            errors: Errors::none(masters),
        };
        let mut is_pending = vec![true; count];
        while is_pending.contains(&true) {
            rounding.place(&is_pending);
            is_pending = rounding.restrain(&is_pending, limit - masters.unavoidable_error(space));
        }
        rounding.finish()
    }

    /// Chooses the values of the pending points in every layer.
    fn place(&mut self, is_pending: &[bool]) {
        let layers = Vec::from_iter(self.masters.layers());
        for (axis, values) in self.values.iter_mut().enumerate() {
            let part = |vector: Vec2| [vector.x, vector.y][axis];
            for &visit in self.visits[axis].iter().filter(|visit| is_pending[visit.point]) {
                let (point, is_free) = (visit.point, self.is_free[visit.point]);
                let errors = self.errors.of_mut(point);
                for (layer, exact) in layers.iter().map(|layer| part(layer[point])).enumerate() {
                    // A set makes up for the errors that earlier layers bring to its peak.
                    let scalars = self.peaks.get(layer).map_or(&[][..], |peak| &peak.scalars);
                    let earlier = scalars.iter().filter(|&&(other, _)| other < layer);
                    let target = exact
                        - earlier.map(|&(other, scalar)| scalar * part(errors[other])).sum::<f64>();
                    let goes_outwards =
                        self.ways[point][layer] >> (axis * usize::from(is_free[0])) & 1 == 1;
                    let near = |expected: i32| {
                        on_step(target, expected.into(), self.step.into(), goes_outwards)
                    };
                    let value = match layer {
                        _ if !is_free[axis] => round(target),
                        0 => near(values[0][visit.near]),
                        _ => near(visit.interpolate(visit.share(&values[0]), &values[layer])),
                    };
                    // One past the grid's ends is enough for `finish` to refuse it.
                    values[layer][point] = value.clamp(-32769.0, 32768.0) as i32;
                    let error = &mut errors[layer];
                    *[&mut error.x, &mut error.y][axis] = value - exact;
                }
            }
        }
    }

    /// Says which points have just been placed badly. Each is to go another way in the layer at
    /// fault, or else to stay where it was along y, and at last along x too.
    fn restrain(&mut self, was_placed: &[bool], limit: f64) -> Vec<bool> {
        let mut is_bad = vec![false; was_placed.len()];
        let Body::Points(contours) = &self.plain else { return is_bad };
        let edges = Vec::from_iter(edges(contours));
        let (mut before, mut faults) = (vec![0; edges.len()], vec![None; edges.len()]);
        edges.iter().for_each(|&(from, to)| before[to] = from);
        for &(from, to) in &edges {
            let corners = [before[from], from, to, edges[to].1];
            let is_free = |point: usize| self.is_free[point].contains(&true);
            if !(is_free(from) || is_free(to)) || !corners.iter().any(|&point| was_placed[point]) {
                continue;
            }
            let fault = self.layer_at_fault(contours, corners, limit);
            if fault.is_some() || self.errors.along(contours, (from, to), self.space) > limit {
                let size = |point: usize| {
                    self.errors.of(point).iter().map(|error| error.length()).sum::<f64>()
                };
                let tried = |point: usize| fault.map_or(0, |layer| self.ways[point][layer]);
                let is_first = !is_free(to)
                    || is_free(from) && (tried(to), size(from)) >= (tried(from), size(to));
                let point = if is_first { from } else { to };
                (is_bad[point], faults[point]) = (true, fault);
            }
        }
        for point in (0..is_bad.len()).filter(|&point| is_bad[point]) {
            let (ways, is_free) = (&mut self.ways[point], &mut self.is_free[point]);
            match faults[point] {
                Some(layer) if ways[layer] + 1 < WAYS => ways[layer] += 1,
                _ => {
                    ways.fill(0);
                    *is_free = [*is_free == [true; 2], false];
                }
            }
        }
        is_bad
    }

    /// The first layer at whose peak the edge between the middle two of four points strays, turns
    /// or changes the weight of its stroke.
    fn layer_at_fault(
        &self,
        contours: &Contours,
        [before, from, to, after]: [usize; 4],
        limit: f64,
    ) -> Option<usize> {
        let keeps_heading = (0..2).all(|axis| {
            let (values, at) =
                (&self.values[axis][0], |point: usize| contours.points[point].at[axis]);
            values[to].cmp(&values[from]) == at(to).cmp(&at(from))
        });
        let on_curve = |point: usize| contours.points[point].on_curve;
        let keeps_at = |peak: &Peak| {
            let error = |point: usize| {
                let errors = self.errors.of(point);
                peak.scalars
                    .iter()
                    .fold(Vec2::ZERO, |sum, &(layer, scalar)| sum + scalar * errors[layer])
            };
            let side = |from: usize, to: usize| peak.points[to] - peak.points[from];
            let (edge, start, end) = (side(from, to), error(from), error(to));
            let change = end - start;
            let is_near =
                |other: Vec2, turn: f64| edge.cross(other).abs() <= turn * edge.dot(other);
            let is_smooth = on_curve(from) && is_near(side(before, from), SMOOTH_JOINT)
                || on_curve(to) && is_near(side(to, after), SMOOTH_JOINT);
            let stays_level =
                (edge.x != 0.0 || change.x == 0.0) && (edge.y != 0.0 || change.y == 0.0);
            // The curve touches the edge in its middle, or else passes half way to a lone control.
            let (shift, tangent) = match (on_curve(from), on_curve(to)) {
                (false, false) => (start.lerp(end, 0.5), edge),
                (true, _) if on_curve(after) => (end / 2.0, side(from, after)),
                _ => (Vec2::ZERO, edge),
            };
            let is_close = [0.25, 0.75].iter().all(|&part| start.lerp(end, part).length() <= limit);
            stays_level
                && (is_close || on_curve(from) || on_curve(to))
                && is_near(edge + change, if is_smooth { SMOOTH_TURN } else { OTHER_TURN })
                && tangent.cross(shift).abs() <= peak.leeway * tangent.length()
        };
        if keeps_heading { self.peaks.iter().position(|peak| !keeps_at(peak)) } else { Some(0) }
    }

    fn finish(self) -> Option<(Body<Outline>, Vec<DeltaSet>)> {
        let layer = |layer: usize| -> Option<Vec<[i16; 2]>> {
            let value =
                |axis: usize, point: usize| i16::try_from(self.values[axis][layer][point]).ok();
            (0..self.masters.base.len())
                .map(|point| Some([value(0, point)?, value(1, point)?]))
                .collect()
        };
        let sets = (1..).zip(&self.masters.sets).map(|(number, set)| {
            let deltas = layer(number)?.into_iter().map(Some).collect();
            Some(DeltaSet { region: set.region.clone(), deltas, phantoms: set.rounded_phantoms()? })
        });
        Some((self.masters.body_at(&layer(0)?), sets.collect::<Option<_>>()?))
    }
}

/// The nearest number to `target` that is whole steps from `expected`. A tie goes towards that,
/// which is cheaper to code, unless it `goes_outwards`.
fn on_step(target: f64, expected: f64, step: f64, goes_outwards: bool) -> f64 {
    let steps = (target - expected) / step;
    let whole =
        if goes_outwards { (steps.abs() + 0.5).floor() } else { (steps.abs() - 0.5).ceil() };
    expected + whole.copysign(steps) * step
}

fn peaks(masters: &Masters) -> Vec<Peak> {
    if masters.sets.len() > MOST_COMPARED {
        return Vec::new();
    }
    let layers = Vec::from_iter(masters.layers());
    let peak = |region: Option<&[Tent]>| {
        let place = region.map(|region| Vec::from_iter(region.iter().map(|tent| tent.peak)));
        let sets = (1..).zip(&masters.sets).filter_map(|(layer, set)| {
            Some((layer, scalar(&set.region, place.as_ref()?))).filter(|&(_, scalar)| scalar != 0.0)
        });
        let scalars: Scalars = std::iter::once((0, 1.0)).chain(sets).collect();
        let point = |point: usize| {
            scalars
                .iter()
                .fold(Vec2::ZERO, |sum, &(layer, scalar)| sum + scalar * layers[layer][point])
        };
        let points = Vec::from_iter((0..masters.base.len()).map(point));
        let weight = masters.contours().map_or(0.0, |contours| stroke_weight(contours, &points));
        Peak { scalars, points, leeway: (SIDE_SHARE * weight).max(SIDE_UNITS) }
    };
    let regions = masters.sets.iter().map(|set| Some(&set.region[..]));
    std::iter::once(None).chain(regions).map(peak).collect()
}

/// A long stroke's area is its weight times half of its perimeter.
fn stroke_weight(contours: &Contours, points: &[Vec2]) -> f64 {
    let sum = |term: fn(Vec2, Vec2) -> f64| {
        edges(contours).map(|(from, to)| term(points[from], points[to])).sum::<f64>()
    };
    sum(Vec2::cross).abs() / sum(|from, to| (to - from).length()).max(1.0)
}
