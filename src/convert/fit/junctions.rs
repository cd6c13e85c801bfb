//! Algorithm 1 of Beccari, Casciola and Romani: a point at each Bézier junction, and on each
//! edge the tension that puts its first-level point on the source. Points are then added until
//! the bound holds.

use kurbo::Point;

use super::chain::Chain;
use super::check::Arc;
use super::joins::{Aim, End};
use super::locus::Locus;
use super::search;
use super::settings::Settings;
use super::stretch::Stretch;
use super::trail::{Spot, Trail};
use super::workspace::Workspace;
use crate::curve::outline::{Contour, Curve, Direction, Edge, Node, Refiner, TensionScale};

/// Rounds of adding points before the run is cut in two instead.
const ROUNDS: usize = 12;

/// An edge shorter than this many steps is not split: rounding would bend it more than it helps.
const SHORTEST_SPLIT: f64 = 4.0;

pub(super) fn fit(
    stretch: &Stretch,
    settings: &Settings,
    workspace: &mut Workspace,
) -> Option<Chain> {
    workspace.trail.lay(stretch, settings.tolerance);
    if let Some(chain) = one_run(stretch, &workspace.trail, settings, &mut workspace.refiner) {
        return Some(chain);
    }
    if stretch.segments.len() == 1 {
        // A bend of a few grid steps, which only a direction at each point can follow.
        return search::fit(stretch, settings, workspace);
    }
    let (first, second) = stretch.segments.split_at(stretch.segments.len() / 2);
    let middle = End::from(Aim::fixed(Direction::of(second[0].leaving()).rounded(8)));
    let first = Stretch { segments: first, ends: [stretch.ends[0], middle] };
    let second = Stretch { segments: second, ends: [middle, stretch.ends[1]] };
    let mut chain = fit(&first, settings, workspace)?;
    chain.append(fit(&second, settings, workspace)?, second.origin() - first.origin());
    Some(chain)
}

fn one_run(
    stretch: &Stretch,
    trail: &Trail,
    settings: &Settings,
    refiner: &mut Refiner,
) -> Option<Chain> {
    let junctions = trail.junctions.iter().zip(stretch.segments).skip(1);
    let inner = junctions.filter(|(_, segment)| segment.junction).map(|(&vertex, _)| vertex);
    let vertices = [0].into_iter().chain(inner).chain([trail.last()]);
    let mut spots: Vec<Spot> = vertices.map(|vertex| trail.at_vertex(vertex)).collect();
    for _ in 0..ROUNDS {
        drop_repeats(&mut spots)?;
        let arcs: Vec<Arc> =
            spots.windows(2).map(|pair| Arc { trail, from: pair[0], to: pair[1] }).collect();
        let run = run_through(&arcs, stretch.ends);
        let length = |index: usize| arcs[index].to.along - arcs[index].from.along;
        let (mut error, mut splits) = (0.0f64, Vec::new());
        for (index, arc) in arcs.iter().enumerate() {
            match arc.check(&run.span(index)?, refiner, settings) {
                Some(bound) => error = error.max(bound),
                None => {
                    // A short edge goes wrong beside a long one, and it is the long one to split.
                    let neighbours = [run.before(index), run.after(index)].into_iter().flatten();
                    let longer = neighbours.filter(|&other| length(other) > 2.0 * length(index));
                    splits.push(
                        longer.max_by(|&a, &b| length(a).total_cmp(&length(b))).unwrap_or(index),
                    );
                }
            }
        }
        if splits.is_empty() {
            return Some(Chain { edges: run.edges, skews: Vec::new(), error });
        }
        for index in splits {
            if length(index) < SHORTEST_SPLIT {
                return None;
            }
            let from = arcs[index].from;
            spots.push(trail.at_length(from.along + length(index) / 2.0, from.vertex));
        }
        spots.sort_by(|a, b| a.along.total_cmp(&b.along));
    }
    None
}

/// Leaves one spot of those in a row that round alike, keeping both ends. Fails if one is left.
fn drop_repeats(spots: &mut Vec<Spot>) -> Option<()> {
    let end = *spots.last()?;
    spots.dedup_by_key(|spot| Node::nearest(spot.point));
    *spots[1..].last_mut()? = end;
    Some(())
}

fn run_through(arcs: &[Arc], ends: [End; 2]) -> Contour {
    let edge = |(index, arc): (usize, &Arc)| {
        let to = Node::nearest(arc.to.point);
        let spacing = Direction::spacing_for(2 * (to - Node::nearest(arc.from.point)).length());
        let curve = Curve {
            leave: (index == 0).then(|| ends[0].aim.nearest(spacing).0),
            arrive: (index + 1 == arcs.len()).then(|| ends[1].aim.nearest(spacing).0),
            tension: 0,
        };
        Edge { to, curve: Some(curve) }
    };
    let mut run =
        Contour { edges: arcs.iter().enumerate().map(edge).collect(), ..Contour::default() };
    for (index, arc) in arcs.iter().enumerate() {
        run.edges[index].curve = run.edges[index].curve.map(|curve| {
            let stencil = run.stencil(index, curve);
            let weight = weight_on_source(&Locus::new(stencil), arc);
            let tension = weight.map_or(0, |weight| TensionScale::new(stencil).nearest(weight));
            Curve { tension, ..curve }
        });
    }
    run
}

/// The weight w for which the first-level point M + w D lies on the arc, if a tension gives it.
/// Of several, the one nearest the arc's middle.
pub(super) fn weight_on_source(locus: &Locus, arc: &Arc) -> Option<f64> {
    let side = |point: Point| locus.lever.cross(point - locus.middle);
    let halfway = (arc.from.along + arc.to.along) / 2.0;
    let vertices = &arc.trail.vertices[arc.from.vertex..=arc.to.vertex + 1];
    let crossings = vertices.windows(2).filter_map(|pair| {
        let (a, b) = (side(pair[0].point), side(pair[1].point));
        let share = (a * b <= 0.0 && a != b).then(|| a / (a - b))?;
        let distance_from_middle = (pair[0].along + share * pair[0].length - halfway).abs();
        Some((distance_from_middle, pair[0].point.lerp(pair[1].point, share)))
    });
    let (_, hit) = crossings.min_by(|a, b| a.0.total_cmp(&b.0))?;
    let weight = (hit - locus.middle).dot(locus.lever) / locus.lever.hypot2();
    (weight > 0.0 && weight <= 0.25).then_some(weight)
}
