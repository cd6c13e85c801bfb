//! A smooth stretch of the source between two cuts, and the edges fitted to it.

use super::joins::{Aim, End};
use super::link::Link;
use super::precedent::Precedent;
use super::source::Segment;
use super::{Method, Settings, Workspace, junctions, search};
use crate::curve::outline::{Curve, Direction, Edge, Node};

/// About so many segments are split from a long stretch at a time.
const PART: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Stretch<'a> {
    /// At least one.
    pub segments: &'a [Segment],
    pub ends: [End; 2],
}

/// Edges in a row, relative to where the first begins.
#[derive(Clone, Debug, Default)]
pub(super) struct Chain {
    pub edges: Vec<Edge>,
    /// The Bézier control's second number for each curved edge.
    pub skews: Vec<i32>,
    /// An upper bound on the distance from the source, in grid steps.
    pub error: f64,
}

impl Stretch<'_> {
    pub fn origin(&self) -> Node {
        Node::nearest(self.segments[0].cubic.p0)
    }

    /// From the first stored point to the last.
    pub fn chord(&self) -> Node {
        Node::nearest(self.segments[self.segments.len() - 1].cubic.p3) - self.origin()
    }

    /// Fits it, with the edges of a like stretch if they pass.
    pub fn fit(
        &self,
        precedent: Option<Precedent>,
        settings: &Settings,
        workspace: &mut Workspace,
    ) -> Option<Chain> {
        let fit_forwards = |stretch: &Stretch, workspace: &mut Workspace| {
            if settings.method == Method::Junctions {
                return junctions::fit(stretch, settings, workspace);
            }
            workspace.trail.lay(stretch, settings.tolerance);
            let borrowed =
                precedent.and_then(|precedent| precedent.adapt(stretch, settings, workspace));
            borrowed.or_else(|| search::fit(stretch, settings, workspace))
        };
        if !(self.segments[0].shared && self.runs_backwards()) {
            return fit_forwards(self, workspace);
        }
        // Both sides of a shared border are fitted in one direction, so that they come out alike.
        let mut segments: Vec<Segment> =
            self.segments.iter().rev().map(Segment::reversed).collect();
        for index in (1..segments.len()).rev() {
            segments[index].junction = segments[index - 1].junction;
        }
        let ends = [self.ends[1].reversed(), self.ends[0].reversed()];
        let segments = &segments;
        fit_forwards(&Stretch { segments, ends }, workspace).map(Chain::reversed)
    }

    /// Parts a long stretch from its first segments, at a junction that lies near the grid.
    pub fn split(&self) -> Option<(Self, Self)> {
        let miss = |index: &usize| {
            let point = self.segments[*index].cubic.p0;
            Node::nearest(point).point().distance(point)
        };
        let places = (self.segments.len() > 2 * PART).then_some(PART..PART + PART / 4)?;
        let (before, after) =
            self.segments.split_at(places.min_by(|a, b| miss(a).total_cmp(&miss(b)))?);
        let middle = Aim::fixed(Direction::of(after[0].leaving())).into();
        Some((
            Self { segments: before, ends: [self.ends[0], middle] },
            Self { segments: after, ends: [middle, self.ends[1]] },
        ))
    }

    fn runs_backwards(&self) -> bool {
        let key = |s: Segment| [s.cubic.p0, s.cubic.p3, s.cubic.p1].map(|p| (p.x, p.y));
        key(self.segments[self.segments.len() - 1].reversed()) < key(self.segments[0])
    }
}

impl Chain {
    /// Adds an edge that passed with this `error`; without a link it is straight.
    pub fn push(&mut self, to: Node, link: Option<Link>, error: f64, method: Method) {
        let curve = link.map(|Link { directions: [leave, arrive], tension, .. }| Curve {
            leave: Some(leave),
            arrive: Some(arrive),
            tension,
        });
        if to != self.edges.last().map_or(Node::default(), |last| last.to) {
            self.edges.push(Edge { to, curve });
        }
        self.skews.extend(link.filter(|_| method == Method::BezierControl).map(|link| link.skew));
        self.error = self.error.max(error);
    }

    /// Adds a chain that begins at `origin`.
    pub fn append(&mut self, other: Self, origin: Node) {
        self.edges.extend(other.edges.iter().map(|edge| Edge { to: edge.to + origin, ..*edge }));
        self.skews.extend(other.skews);
        self.error = self.error.max(other.error);
    }

    pub fn reversed(mut self) -> Self {
        let end = self.edges.last().map_or(Node::default(), |edge| edge.to);
        let mut from = Node::default();
        for edge in &mut self.edges {
            edge.to = std::mem::replace(&mut from, edge.to) - end;
            if let Some(curve) = &mut edge.curve {
                let flipped = [curve.arrive, curve.leave].map(|end| Some(end?.reversed()));
                [curve.leave, curve.arrive] = flipped;
            }
        }
        self.edges.reverse();
        self.skews = self.skews.iter().rev().map(|skew| -skew).collect();
        self
    }
}
