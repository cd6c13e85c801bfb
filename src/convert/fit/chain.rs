//! The edges that are fitted to a stretch.

use super::settings::Method;
use crate::curve::outline::{Curve, Direction, Edge, Node};

/// A curved edge that is a run of its own.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Link {
    pub directions: [Direction; 2],
    pub tension: i32,
    /// Always 0, except in the Bézier control.
    pub skew: i32,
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
