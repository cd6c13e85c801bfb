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

/// The widest pen that a path is stroked with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub half_width: f64,
    /// `None` for round or bevelled joins.
    pub miter_limit: Option<f64>,
    pub round_joins: bool,
    pub round_caps: bool,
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
}
