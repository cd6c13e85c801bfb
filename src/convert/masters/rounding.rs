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
use crate::file::points::{Visit, visits};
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

/// In which layers a point's free coordinates take whole steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Freedom {
    None,
    Base,
    All,
}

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
    freedom: Vec<Freedom>,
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
        let mut freedom = vec![Freedom::None; count];
        if step > 1 && masters.sets.len() <= MOST_COMPARED {
            // The errors of independent axes add up, and would seldom fit.
            let most = if space.is_whole() { Freedom::All } else { Freedom::Base };
            let controls = visits.iter().flatten().filter(|visit| visit.is_control());
            controls.for_each(|visit| freedom[visit.point] = most);
        }
        let mut rounding = Self {
            masters,
            space,
            step,
            peaks: peaks(masters),
            plain,
            visits,
            freedom,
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
                let freedom =
                    if visit.is_control() { self.freedom[visit.point] } else { Freedom::None };
                let errors = self.errors.of_mut(visit.point);
                for (layer, exact) in
                    layers.iter().map(|layer| part(layer[visit.point])).enumerate()
                {
                    // A set makes up for the errors that earlier layers bring to its peak.
                    let scalars = self.peaks.get(layer).map_or(&[][..], |peak| &peak.scalars);
                    let first = usize::from(freedom == Freedom::Base);
                    let earlier =
                        scalars.iter().filter(|(other, _)| (first..layer).contains(other));
                    let target = exact
                        - earlier.map(|&(other, scalar)| scalar * part(errors[other])).sum::<f64>();
                    let (expected, step) = match (layer, freedom) {
                        (0, Freedom::Base | Freedom::All) => (values[0][visit.near], self.step),
                        (_, Freedom::All) => {
                            (visit.interpolate(visit.share(&values[0]), &values[layer]), self.step)
                        }
                        _ => (0, 1),
                    };
                    let steps = round((target - f64::from(expected)) / f64::from(step));
                    // One past the grid's ends is enough for `finish` to refuse it.
                    let value =
                        (f64::from(expected) + steps * f64::from(step)).clamp(-32769.0, 32768.0);
                    values[layer][visit.point] = value as i32;
                    let error = &mut errors[layer];
                    *[&mut error.x, &mut error.y][axis] = value - exact;
                }
            }
        }
    }

    /// Takes freedom from the points that have just been placed badly, and says which they are.
    fn restrain(&mut self, was_placed: &[bool], limit: f64) -> Vec<bool> {
        let mut is_bad = vec![false; was_placed.len()];
        let Body::Points(contours) = &self.plain else { return is_bad };
        let edges = Vec::from_iter(edges(contours));
        let mut before = vec![0; edges.len()];
        edges.iter().for_each(|&(from, to)| before[to] = from);
        for &(from, to) in &edges {
            let corners = [before[from], from, to, edges[to].1];
            let is_free = |point: usize| self.freedom[point] > Freedom::None;
            if !(is_free(from) || is_free(to)) || !corners.iter().any(|&point| was_placed[point]) {
                continue;
            }
            if !self.keeps_character(contours, corners)
                || self.errors.along(contours, (from, to), self.space) > limit
            {
                let size = |point: usize| {
                    self.errors.of(point).iter().map(|error| error.length()).sum::<f64>()
                };
                let is_first = !is_free(to) || (is_free(from) && size(from) >= size(to));
                is_bad[if is_first { from } else { to }] = true;
            }
        }
        for (freedom, _) in self.freedom.iter_mut().zip(&is_bad).filter(|(_, is_bad)| **is_bad) {
            *freedom = if *freedom == Freedom::All { Freedom::Base } else { Freedom::None };
        }
        is_bad
    }

    /// Whether the edge between the middle two of four points keeps its heading, and in every
    /// master its direction and the weight of its stroke.
    fn keeps_character(&self, contours: &Contours, [before, from, to, after]: [usize; 4]) -> bool {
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
            stays_level
                && is_near(edge + change, if is_smooth { SMOOTH_TURN } else { OTHER_TURN })
                && tangent.cross(shift).abs() <= peak.leeway * tangent.length()
        };
        keeps_heading && self.peaks.iter().all(keeps_at)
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
