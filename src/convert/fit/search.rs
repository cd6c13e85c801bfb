//! The compact fit: the cheapest way through candidate points, by dynamic programming.
//!
//! Every point stores a direction, so each edge is a run of its own and can be judged alone.

use super::chain::{Chain, Link};
use super::check::Arc;
use super::cost;
use super::joins::Aim;
use super::knots::{self, Density, Knot};
use super::link::Gap;
use super::settings::Settings;
use super::stretch::Stretch;
use super::trail::Trail;
use super::workspace::{Route, Workspace};
use crate::curve::outline::{Direction, Node, Refiner};

/// No edge passes over more candidates than this, which keeps the search linear.
const WINDOW: usize = 64;

/// No edge turns further than this, in radians.
const MAX_TURN: f64 = 2.7;

/// An edge this many steps long may be straight, whatever the source does there.
const TINY: i32 = 2;

/// At most this many routes to a knot are compared.
const RIVALS: usize = 3;

/// About the least that an edge's directions and tension cost.
const LEAST_LINK_BITS: f32 = 2.0;

/// No more edges are tried from a knot once their errors above the first figure add up to the
/// second. Both are in tolerances.
const NEAR_MISS: f64 = 0.8;
const PATIENCE: f64 = 1.5;

/// The workspace must hold the stretch's trail.
pub(super) fn fit(
    stretch: &Stretch,
    settings: &Settings,
    workspace: &mut Workspace,
) -> Option<Chain> {
    let search = |density: Density, Workspace { trail, refiner, knots, routes }: &mut Workspace| {
        let ends = knots::sow(stretch, trail, density, settings, knots);
        Search { trail, knots, routes, refiner, settings, density, ends }.run()
    };
    search(Density::Extremes, workspace)
        .or_else(|| search(Density::Sliding, workspace))
        .or_else(|| fit_in_parts(stretch, settings))
        .or_else(|| search(Density::Everywhere, workspace))
}

/// Divides a long stretch, so that one hard place does not take all of it to the slowest search.
fn fit_in_parts(stretch: &Stretch, settings: &Settings) -> Option<Chain> {
    let (first, mut rest) = stretch.split()?;
    let mut parts = vec![first];
    while let Some((part, after)) = rest.split() {
        parts.push(part);
        rest = after;
    }
    parts.push(rest);
    let (mut chain, mut workspace) = (Chain::default(), Workspace::default());
    for part in parts {
        workspace.trail.lay(&part, settings.tolerance);
        chain.append(fit(&part, settings, &mut workspace)?, part.origin() - stretch.origin());
    }
    Some(chain)
}

/// A knot from which an edge may lead to the present one.
#[derive(Clone, Copy, Default)]
struct Start {
    /// The bits of the route through it, without the new edge's directions and tension.
    estimate: f32,
    /// How many knots back it lies. Of two equal estimates the shorter edge is tried first.
    back: u32,
}

struct Search<'a> {
    trail: &'a Trail,
    knots: &'a [Knot],
    routes: &'a mut Vec<Route>,
    refiner: &'a mut Refiner,
    settings: &'a Settings,
    density: Density,
    /// How many knots stand at the start and at the end.
    ends: [usize; 2],
}

impl<'a> Search<'a> {
    fn run(mut self) -> Option<Chain> {
        let count = self.knots.len();
        let first_end = count - self.ends[1];
        self.routes.clear();
        self.routes.extend(self.knots[..self.ends[0]].iter().map(|knot| Route {
            bits: knot.bits,
            error: Some(0.0),
            ..Route::NONE
        }));
        let mut cheapest = f32::INFINITY;
        for knot in self.ends[0]..count {
            let route = self.best_route(knot, knot >= first_end, cheapest);
            if knot >= first_end {
                cheapest = cheapest.min(route.bits);
            }
            self.routes.push(route);
        }
        let last = (first_end..count).find(|&end| self.routes[end].bits == cheapest)?;
        cheapest.is_finite().then(|| self.chain_to(last))
    }

    fn gap(&self, from: usize, to: usize) -> Gap<'a> {
        let (from, to) = (&self.knots[from], &self.knots[to]);
        Gap {
            arc: Arc { trail: self.trail, from: from.spot, to: to.spot },
            nodes: [from.node, to.node],
            settings: self.settings,
        }
    }

    /// Tries the knots before `to`, likeliest first, for a route cheaper than `ceiling`.
    ///
    /// Unless `strict`, the last edge is left unchecked until some route goes on from it.
    fn best_route(&mut self, to: usize, strict: bool, ceiling: f32) -> Route {
        let target = self.knots[to];
        let first = to.saturating_sub(WINDOW);
        let (mut starts, mut count) = ([Start::default(); WINDOW], 0);
        for from in first..to.min(self.knots.len() - self.ends[1]) {
            let (route, knot) = (&self.routes[from], &self.knots[from]);
            if route.horizon > to && route.bits.is_finite() {
                let estimate = route.bits + cost::chord(target.node - knot.node) + target.bits;
                starts[count] = Start { estimate: estimate.max(0.0), back: (to - from) as u32 };
                count += 1;
            }
        }
        let starts = &mut starts[..count];
        starts.sort_unstable_by(|a, b| a.estimate.total_cmp(&b.estimate).then(a.back.cmp(&b.back)));
        let mut best = Route::NONE;
        let mut found = 0;
        for &Start { estimate, back } in &*starts {
            if found == RIVALS || estimate + LEAST_LINK_BITS >= best.bits || estimate >= ceiling {
                break;
            }
            if let Some(route) = self.extend(to - back as usize, to, strict) {
                found += 1;
                best = if route.bits < best.bits { route } else { best };
            }
        }
        best
    }

    /// The route to `to` by one edge from `from`.
    fn extend(&mut self, from: usize, to: usize, strict: bool) -> Option<Route> {
        let gap = self.gap(from, to);
        if self.trail.turning(gap.arc.from, gap.arc.to).net.abs() > MAX_TURN
            && gap.nodes[0].point().distance(gap.nodes[1].point()) > 3.0
        {
            self.routes[from].horizon = to;
            return None;
        }
        if gap.arc.to.along < gap.arc.from.along || !self.confirm(from, !strict) {
            return None;
        }
        let (before, target) = (self.routes[from], &self.knots[to]);
        let leave = before.link.map_or(self.knots[from].aim, |link| Aim::fixed(link.directions[1]));
        let aims = [leave, target.aim];
        let chord = gap.nodes[1] - gap.nodes[0];
        let route = |link: Option<Link>, error: Option<f64>, bits: f32| Route {
            bits: before.bits + cost::chord(chord) + target.bits + bits,
            previous: from,
            link,
            error,
            ..Route::NONE
        };
        let straight = || {
            let error = gap.arc.distance(&gap.nodes.map(Node::point), self.settings.tolerance);
            (error <= self.settings.tolerance).then_some(error)
        };
        let whole = from < self.ends[0] && to + self.ends[1] >= self.knots.len();
        let along_chord = |aim: &Aim| aim.allows(Direction::of_chord(chord));
        if whole
            && chord != Node::default()
            && aims.iter().all(along_chord)
            && let Some(error) = straight()
        {
            return Some(route(None, Some(error), 0.0));
        }
        match gap.solve(aims) {
            Ok(link) => {
                self.routes[from].shortfall = 0.0;
                let checked = if strict {
                    check_or_nudge(&gap, link, self.refiner)
                } else {
                    Some((link, 0.0))
                };
                if let Some((link, error)) = checked {
                    let bits = cost::link(link, chord, aims.map(|aim| !aim.is_fixed()));
                    return Some(route(Some(link), strict.then_some(error), bits));
                }
            }
            Err(error) if self.density == Density::Sliding => {
                let route = &mut self.routes[from];
                route.shortfall += (error / self.settings.tolerance - NEAR_MISS).max(0.0);
                if route.shortfall > PATIENCE {
                    route.horizon = to + 1;
                }
            }
            Err(_) => {}
        }
        let sharp_stroke =
            self.settings.stroke.is_some_and(|stroke| !(stroke.round_joins && stroke.round_caps));
        let may_flatten =
            chord.length() <= TINY && !sharp_stroke && (whole || self.density != Density::Extremes);
        let error = may_flatten.then(straight)??;
        Some(route(None, Some(error), cost::FLATTENED_BEND))
    }

    /// Makes sure that the last edge to `knot` passes the full check. With `repair`, a route
    /// that fails is replaced by the next best.
    fn confirm(&mut self, knot: usize, repair: bool) -> bool {
        let route = self.routes[knot];
        if let (Some(link), None) = (route.link, route.error) {
            let horizon = route.horizon;
            self.routes[knot] =
                match check_or_nudge(&self.gap(route.previous, knot), link, self.refiner) {
                    Some((link, error)) => Route { link: Some(link), error: Some(error), ..route },
                    None if repair => {
                        Route { horizon, ..self.best_route(knot, true, f32::INFINITY) }
                    }
                    None => Route::NONE,
                };
        }
        self.routes[knot].bits.is_finite()
    }

    fn chain_to(&mut self, last: usize) -> Chain {
        let before =
            |&knot: &usize| Some(self.routes[knot].previous).filter(|&knot| knot >= self.ends[0]);
        let mut path: Vec<usize> = std::iter::successors(Some(last), before).collect();
        path.reverse();
        for pair in path.windows(2) {
            self.coarsen_direction(pair[0], pair[1]);
        }
        let mut chain = Chain::default();
        for knot in path {
            let Route { link, error, .. } = self.routes[knot];
            chain.push(
                self.knots[knot].node,
                link,
                error.unwrap_or(f64::INFINITY),
                self.settings.method,
            );
        }
        chain
    }

    /// Now that both edges at `knot` are known, moves its direction onto their cheap lattice.
    fn coarsen_direction(&mut self, knot: usize, next: usize) {
        let (Some(first), Some(second)) = (self.routes[knot].link, self.routes[next].link) else {
            return;
        };
        let gaps = [self.gap(self.routes[knot].previous, knot), self.gap(knot, next)];
        let length = |gap: &Gap| (gap.nodes[1] - gap.nodes[0]).length();
        let spacing = Direction::spacing_for(length(&gaps[0]).max(length(&gaps[1])));
        let present = first.directions[1];
        if present.is_multiple_of(spacing) {
            return;
        }
        let (aim, below) = (self.knots[knot].aim, present.turned(-spacing / 2).rounded(spacing));
        for direction in [below, below.turned(spacing)].into_iter().filter(|&d| aim.allows(d)) {
            let mut refit = |gap: &Gap, directions: [Direction; 2]| {
                check_or_nudge(gap, gap.solve(directions.map(Aim::fixed)).ok()?, self.refiner)
            };
            if let Some(a) = refit(&gaps[0], [first.directions[0], direction])
                && let Some(b) = refit(&gaps[1], [direction, second.directions[1]])
            {
                for (knot, (link, error)) in [(knot, a), (next, b)] {
                    (self.routes[knot].link, self.routes[knot].error) = (Some(link), Some(error));
                }
                return;
            }
        }
    }
}

/// Checks a link in full. It was pulled towards its predicted tension as far as the samples
/// allowed, so if it fails, one step back often passes.
pub(super) fn check_or_nudge(gap: &Gap, link: Link, refiner: &mut Refiner) -> Option<(Link, f64)> {
    [0, 1, -1].into_iter().filter(|nudge| nudge * link.tension >= 0).find_map(|nudge| {
        let link = Link { tension: link.tension + nudge, ..link };
        Some((link, gap.check(link, refiner)?))
    })
}
