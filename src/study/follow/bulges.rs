//! Fitting the schemes in which an edge's parameter slides its new points along the bulge D.

use kurbo::{Point, Vec2};

use super::arc::TargetArc;
use crate::curve::scheme::{
    Ends, Interproximate, Tension, Ternary, Values, first_level_tension,
    geometry::{STRAIGHT, length},
    polyline::{Polyline, Stencil},
    ternary::bases,
};

/// The first-level weights that a fit may choose. Less cannot be told from straight, and more
/// makes loops.
const LEAST_WEIGHT: f64 = 1e-4;
const MOST_WEIGHT: f64 = 0.25;

/// The interproximate weight that reproduces cubics, used where nothing can be fitted.
const CUBIC_WEIGHT: f64 = 1.0 / 12.0;

/// Each sweep over the interproximate weights cuts their error to about a seventh.
const SWEEPS: usize = 8;

/// Puts each first-level point on its arc: Algorithm 1 of the tension paper.
pub(super) fn tension(polyline: Polyline, arcs: &[TargetArc], ends: Ends) -> Tension {
    let fit = |(edge, arc): (Stencil, &TargetArc)| {
        reach(arc, edge, edge.midpoint()).map_or(1.0, tension_for_weight)
    };
    let edges = polyline.stencils(ends.ghosts(polyline.points));
    Tension { v: Values::Each(edges.zip(arcs).map(fit).collect()), ends }
}

pub(super) fn tension_for_weight(w: f64) -> f64 {
    let updated = first_level_tension(w.clamp(LEAST_WEIGHT, MOST_WEIGHT));
    2.0 * updated * updated - 1.0
}

/// Takes the mean of the weights that would put each of an edge's two new points on its arc.
pub(super) fn ternary(polyline: Polyline, arcs: &[TargetArc], ends: Ends) -> Ternary {
    let fit =
        |(edge, arc): (Stencil, &TargetArc)| match bases(edge).map(|base| reach(arc, edge, base)) {
            [Some(first), Some(second)] => beta_for_weight(first.midpoint(second)),
            _ => 2.0,
        };
    let edges = polyline.stencils(ends.ghosts(polyline.points));
    Ternary { beta: Values::Each(edges.zip(arcs).map(fit).collect()), ends }
}

/// Solves (b - 1)(b + 1)² = 1 / 2g for the updated tension b, by Cardano's formula.
pub(super) fn beta_for_weight(g: f64) -> f64 {
    let k = 1.0 / (2.0 * g.clamp(LEAST_WEIGHT, MOST_WEIGHT));
    let c = libm::cbrt(8.0 / 27.0 + k / 2.0 + (k * k / 4.0 + 8.0 * k / 27.0).sqrt());
    let updated = c + 4.0 / (9.0 * c) - 1.0 / 3.0;
    updated * updated - 2.0
}

/// Puts the middle of each limit arc on its target. The first-level point would be the wrong one
/// to aim, as it moves later. The middle is at
///
/// ```text
/// M[i] + D[i] / 48 + (14 w[i] D[i] - w[i-1] D[i-1] - w[i+1] D[i+1]) / 24
/// ```
pub(super) fn interproximate(polyline: Polyline, arcs: &[TargetArc]) -> Interproximate {
    let edges: Vec<Stencil> = polyline.stencils(Ends::Reflect.ghosts(polyline.points)).collect();
    let mut weights = vec![CUBIC_WEIGHT; edges.len()];
    for _ in 0..SWEEPS {
        for (i, (&edge, arc)) in edges.iter().zip(arcs).enumerate() {
            // The ghost edges of an open polyline are not in the list, and have no bulge.
            let offset = |j: usize| edges.get(j).map_or(Vec2::ZERO, |e| weights[j] * e.bulge());
            let pull = offset(polyline.previous(i)) + offset(polyline.next(i));
            let origin = edge.midpoint() + edge.bulge() / 48.0 - pull / 24.0;
            weights[i] = reach(arc, edge, origin).map_or(CUBIC_WEIGHT, |t| t * 24.0 / 14.0);
        }
    }
    Interproximate { w: Values::Each(weights), ..Interproximate::default() }
}

/// The multiple of the edge's bulge that leads from `origin` to the arc.
fn reach(arc: &TargetArc, edge: Stencil, origin: Point) -> Option<f64> {
    let bulge = edge.bulge();
    if length(bulge) <= STRAIGHT * length(edge.end - edge.start) {
        return None;
    }
    arc.crossing(origin, bulge)
}
