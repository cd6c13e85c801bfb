//! What a path is fitted to.

use crate::curve::outline::Grid;

/// How the points are chosen.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Method {
    Compact,
    Junctions,
    /// Like `Compact`, with cubics for edges. The result is for measuring only.
    BezierControl,
}

/// What all the strokes of one outline amount to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    /// The largest half width, in own units.
    pub half_width: f64,
    /// The largest miter limit, or `None` if every join is round or bevelled.
    pub miter_limit: Option<f64>,
    /// Whether every stroke has round joins.
    pub round_joins: bool,
    /// Whether every stroke has round caps.
    pub round_caps: bool,
}

impl Stroke {
    /// A stroke that is at least as demanding as either.
    pub fn union(a: Option<Self>, b: Option<Self>) -> Option<Self> {
        a.into_iter().chain(b).reduce(|a, b| Self {
            half_width: a.half_width.max(b.half_width),
            miter_limit: a.miter_limit.into_iter().chain(b.miter_limit).reduce(f64::max),
            round_joins: a.round_joins && b.round_joins,
            round_caps: a.round_caps && b.round_caps,
        })
    }
}

/// What to fit to. Lengths are in the path's own units.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Settings {
    pub method: Method,
    pub grid: Grid,
    pub tolerance: f64,
    /// Halves the grid step and the tolerance this many times.
    pub halvings: u8,
    /// A stroked contour keeps its start, and its joins and caps keep their look.
    pub stroke: Option<Stroke>,
    /// A glyph's contours keep two points apart however small they are, and start at the bottom.
    pub is_glyph: bool,
    /// The strokes of a trace are not weighed: their pixels do not say their weight so closely,
    /// and on a page of text it would double the memory.
    pub is_traced: bool,
}
