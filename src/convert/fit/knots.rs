//! The places along a stretch where the search may put a point.

use std::ops::Range;

use super::cost;
use super::joins::{Aim, SLACK};
use super::settings::Settings;
use super::stretch::Stretch;
use super::trail::{Spot, Trail};
use crate::curve::outline::{Direction, Node};

/// A tangent this near an axis, in direction steps, marks an extreme.
const LEVEL: i32 = 24;

/// A stretch has about so many sliding candidates, at most so many vertices of the trail apart.
/// A font's encoder has the time for more.
const SLIDING: [usize; 2] = [6, 6];
const SLIDING_IN_GLYPHS: [usize; 2] = [9, 4];

/// The coarsest lattice has a step of 2 to this power.
const LATTICE_LEVELS: u32 = 3;

/// A candidate lies within this many tolerances of the source.
const OFF_SOURCE: f64 = 0.7;

/// An edge spans about this many vertices of the trail.
const TYPICAL_EDGE: usize = 12;

/// A candidate point.
#[derive(Clone, Copy, Debug)]
pub(super) struct Knot {
    pub node: Node,
    /// The point of the source that it stands for.
    pub spot: Spot,
    pub aim: Aim,
    /// Its price beyond that of the edge that reaches it.
    pub bits: f32,
}

/// How thickly candidates are sown. Each is tried when the one before has found no way through.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Density {
    /// Only where the source is level or upright: those points are the cheapest to store.
    Extremes,
    /// Also a few to each edge, on coarse lattices where the source passes near one.
    Sliding,
    /// At every vertex of the trail and between them, with exact directions.
    Everywhere,
}

/// Fills `knots` in order of travel. Returns how many stand at the start and at the end.
pub(super) fn sow(
    stretch: &Stretch,
    trail: &Trail,
    density: Density,
    &Settings { tolerance, is_glyph, .. }: &Settings,
    knots: &mut Vec<Knot>,
) -> [usize; 2] {
    knots.clear();
    let push_end = |end: usize, vertex: usize, knots: &mut Vec<Knot>| {
        let spot = trail.at_vertex(vertex);
        let (node, end) = (Node::nearest(spot.point), stretch.ends[end]);
        let aims = [(end.aim, 0.0)].into_iter().chain(end.fallback);
        // The plainest search must not take a dear fallback just because it has no other way.
        let aims = aims.filter(|&(_, bits)| density != Density::Extremes || bits < 10.0);
        let before = knots.len();
        knots.extend(aims.map(|(aim, bits)| Knot { node, spot, aim, bits }));
        knots.len() - before
    };
    let starts = push_end(0, 0, knots);
    let mut sower = Sower { trail, tolerance, knots, anchor: Node::default() };
    sower.at_extremes(stretch);
    match density {
        Density::Extremes => {}
        Density::Sliding => {
            let spacing = if is_glyph { SLIDING_IN_GLYPHS } else { SLIDING };
            sower.sliding(starts..sower.knots.len(), spacing)
        }
        Density::Everywhere => sower.everywhere(),
    }
    knots[starts..].sort_by(|a, b| a.spot.along.total_cmp(&b.spot.along));
    [starts, push_end(1, trail.last(), knots)]
}

struct Sower<'a> {
    trail: &'a Trail,
    tolerance: f64,
    knots: &'a mut Vec<Knot>,
    /// The extreme behind the place being sown. The coder expects lattices through it.
    anchor: Node,
}

impl Sower<'_> {
    fn at_extremes(&mut self, stretch: &Stretch) {
        for (pair, &vertex) in stretch.segments.windows(2).zip(&self.trail.junctions[1..]) {
            let tangents = [pair[0].arriving(), pair[1].leaving()].map(Direction::of);
            let level = tangents[1].rounded(Direction::QUARTER);
            let [before, after] = tangents.map(|tangent| level.turn_to(tangent));
            let spot = self.trail.at_vertex(vertex);
            let node = Node::nearest(spot.point);
            if before.abs().min(after.abs()) <= LEVEL || before * after < 0 {
                let aim = Aim::fixed(level);
                self.knots.push(Knot { node, spot, aim, bits: -cost::EXTREME_SAVING });
            }
        }
    }

    /// The trail's vertices are closer where it bends more, just as edges must be.
    fn sliding(&mut self, extremes: Range<usize>, [count, widest]: [usize; 2]) {
        let (trail, last) = (self.trail, self.trail.last());
        let stride = (last / count).clamp(1, widest);
        let mut ahead = extremes.peekable();
        for vertex in (stride..=last - stride.div_ceil(2)).step_by(stride) {
            let spot = trail.at_vertex(vertex);
            while let Some(passed) =
                ahead.next_if(|&knot| self.knots[knot].spot.along <= spot.along)
            {
                self.anchor = self.knots[passed].node;
            }
            let along = |vertex: usize| trail.vertices[vertex.min(last)].along;
            let reach = (along(vertex + stride) - along(vertex - stride)) / 4.0;
            let mut levels = (0..=LATTICE_LEVELS).rev();
            if let Some((node, foot)) =
                levels.find_map(|level| self.nearest_on_lattice(spot, reach, level))
            {
                let slid = node - self.anchor;
                self.push(
                    node,
                    foot,
                    -cost::lattice_saving((slid.x | slid.y).trailing_zeros().min(LATTICE_LEVELS)),
                );
            }
        }
    }

    /// The point of the lattice of `2^level` steps that is nearest the source, about `spot`.
    fn nearest_on_lattice(&self, spot: Spot, reach: f64, level: u32) -> Option<(Node, Spot)> {
        let size = f64::from(1 << level);
        let tries = ((reach / size) as i32).min(2);
        let mut best = None;
        let mut least = (OFF_SOURCE * self.tolerance).powi(2);
        for offset in -tries..=tries {
            let near = self.trail.at_length(spot.along + f64::from(offset) * size, spot.vertex);
            let coarse = Node::nearest(((near.point - self.anchor.point()) / size).to_point());
            let node = self.anchor + Node::new(coarse.x << level, coarse.y << level);
            let foot = self.trail.foot(node.point(), near.vertex);
            let miss = foot.point.distance_squared(node.point());
            if miss < least {
                (least, best) = (miss, Some((node, foot)));
            }
        }
        best
    }

    fn push(&mut self, node: Node, spot: Spot, bits: f32) {
        // The direction must be fine enough for the next edge too, whose length is not yet known.
        let along = |vertex: usize| self.trail.vertices[vertex.min(self.trail.last())].along;
        let likely_length = along(spot.vertex + TYPICAL_EDGE) - spot.along;
        let aim = Aim {
            ideal: Direction::of(self.trail.tangent(spot)),
            slack: [SLACK; 2],
            coarsest: Direction::spacing_for(likely_length as i32),
        };
        self.knots.push(Knot { node, spot, aim, bits });
    }

    fn everywhere(&mut self) {
        for vertex in 0..self.trail.last() {
            let from = self.trail.vertices[vertex];
            let parts = (from.length as usize).clamp(1, 4);
            for part in usize::from(vertex == 0)..parts {
                let near = self
                    .trail
                    .at_length(from.along + from.length * part as f64 / parts as f64, vertex);
                let node = Node::nearest(near.point);
                let foot = self.trail.foot(node.point(), vertex);
                let spot = if (foot.along - near.along).abs() < 1.0 { foot } else { near };
                let aim = Aim {
                    coarsest: 4,
                    ..Aim::within(Direction::of(self.trail.tangent(spot)), 2 * SLACK)
                };
                self.knots.push(Knot { node, spot, aim, bits: 0.0 });
            }
        }
    }
}
