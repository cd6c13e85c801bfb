//! Fitting the incenter scheme: tangents from the target, then a `rho` for each edge.

use std::{f64::consts::PI, ops::RangeInclusive};

use kurbo::{Point, Vec2};

use super::arc::TargetArc;
use crate::curve::scheme::{
    Incenter, Tangents, Values,
    geometry::{angle, opposite, unit},
    polyline::Polyline,
    tangents::edge_angles,
};

/// The `rho` that reproduces circles: used after the first level, and where none can be fitted.
const CIRCLE_RHO: f64 = 0.5;

const RHO_RANGE: RangeInclusive<f64> = 0.1..=0.9;

/// The widest angle that a fit may use. Towards π the new point runs off to infinity.
const WIDEST: f64 = 0.9 * PI;

const BISECTIONS: usize = 32;

/// How closely the two ends of an edge must agree on `rho` for the bisection to have found a root.
const AGREEMENT: f64 = 1e-3;

pub(super) fn fit(
    polyline: Polyline,
    arcs: &[TargetArc],
    end_directions: Option<[Vec2; 2]>,
) -> Incenter {
    let tangents: Vec<Vec2> =
        (0..polyline.points.len()).map(|i| tangent(polyline, arcs, end_directions, i)).collect();
    let fit_edge = |(i, angles)| {
        let ends = [polyline.points[i], polyline.points[polyline.next(i)]];
        rho(&arcs[i], ends, angles).unwrap_or(CIRCLE_RHO)
    };
    let rhos = edge_angles(polyline, &tangents).into_iter().enumerate().map(fit_edge);
    Incenter {
        rho: Values::Each(rhos.collect()),
        rho_later: Some(CIRCLE_RHO),
        tangents: Tangents::given(tangents).unwrap_or_default(),
        ..Incenter::default()
    }
}

/// The target's direction at point `i`, or zero if that runs back along one of the point's edges.
fn tangent(
    polyline: Polyline,
    arcs: &[TargetArc],
    end_directions: Option<[Vec2; 2]>,
    i: usize,
) -> Vec2 {
    let given = end_directions
        .filter(|_| polyline.is_end(i))
        .and_then(|directions| unit(directions[usize::from(i > 0)]));
    let tangent = given.unwrap_or_else(|| {
        let arriving = arcs.get(polyline.previous(i)).map(TargetArc::end_tangent);
        let leaving = arcs.get(i).map(TargetArc::start_tangent);
        [arriving, leaving].into_iter().flatten().filter_map(unit).sum()
    });
    let mut edges = [polyline.previous(i), i].into_iter().filter(|&j| j < polyline.edge_count());
    if edges.any(|j| angle(polyline.edge(j), tangent).abs() > WIDEST) {
        return Vec2::ZERO;
    }
    tangent
}

/// Finds the point of the arc that both ends see at the same share of their tangent angle.
fn rho(arc: &TargetArc, [start, end]: [Point; 2], [a, b]: [f64; 2]) -> Option<f64> {
    if !opposite(a, -b) {
        return None;
    }
    let shares = |position: f64| {
        let point = arc.at(position)?;
        Some((angle(end - start, point - start) / a, angle(end - point, end - start) / b))
    };
    // Along the arc the first share falls from 1 to 0, and the second rises from 0 to 1.
    let (mut low, mut high) = (0.0_f64, 1.0);
    for _ in 0..BISECTIONS {
        let middle = low.midpoint(high);
        let (from_start, from_end) = shares(middle)?;
        if from_start > from_end {
            low = middle;
        } else {
            high = middle;
        }
    }
    let (rho, from_end) = shares(low)?;
    let is_root = (rho - from_end).abs() < AGREEMENT;
    (is_root && RHO_RANGE.contains(&rho) && rho * (a + b).abs() <= WIDEST).then_some(rho)
}
