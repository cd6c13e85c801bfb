//! The stored form: points on a grid, joined by straight edges and subdivision curves.

mod cubic;
mod direction;
mod grid;
mod lone;
mod quadratic;
mod segments;
mod span;
mod tension;

use kurbo::{BezPath, CubicBez, Point};

pub(crate) use direction::Direction;
pub(crate) use grid::{Grid, Node};
pub(crate) use quadratic::SplinePoint;
pub(crate) use segments::{Segment, Segmenter};
pub(crate) use span::{Refiner, Span};
pub(crate) use tension::TensionScale;

/// A glyph or an SVG path, as subdivision contours.
///
/// Coordinates are the source's own: font units with y upwards, or the user units of the path.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Outline {
    pub(crate) grid: Grid,
    pub(crate) contours: Vec<Contour>,
}

/// A chain of edges. If it is closed and has any, the last one ends at `start`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Contour {
    /// How many times the outline's grid step is halved for this contour.
    pub halvings: u8,
    pub start: Node,
    pub edges: Vec<Edge>,
    pub closed: bool,
}

/// The way to the next point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub to: Node,
    /// `None` for a straight edge.
    pub curve: Option<Curve>,
}

/// An edge of a run of the `tension` scheme.
///
/// An end has a direction where its run ends. Where it has none, the run goes on into the
/// neighbouring edge, which then has none there either.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Curve {
    pub leave: Option<Direction>,
    pub arrive: Option<Direction>,
    /// Steps of the edge's [`TensionScale`].
    pub tension: i32,
}

impl Curve {
    /// A tension is less than this many steps from zero.
    pub const TENSION_RANGE: u32 = 1 << 29;
}

/// One contour as straight segments.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Polyline {
    /// The vertices. A closed polyline with any segment ends on a repeat of the first.
    pub points: Vec<Point>,
    /// Whether the contour is closed.
    pub closed: bool,
}

impl Outline {
    /// The number of stored points.
    pub fn point_count(&self) -> usize {
        self.contours.iter().map(Contour::point_count).sum()
    }

    /// The number of stored tensions: one for each edge that is not straight.
    pub fn tension_count(&self) -> usize {
        let edges = self.contours.iter().flat_map(|contour| &contour.edges);
        edges.filter(|edge| edge.curve.is_some()).count()
    }

    /// What it counts for against the limit on points: its starts and its edges.
    pub(crate) fn weight(&self) -> usize {
        self.contours.iter().map(|contour| contour.edges.len() + 1).sum()
    }

    /// Subdivides each contour until it is certain to lie within `accuracy` of its limit curve.
    ///
    /// `accuracy` is a distance in the outline's units; a tenth of a pixel suits drawing. The
    /// number of points doubles when it is quartered, up to 4,096 for an edge.
    pub fn to_polylines(&self, accuracy: f64) -> Vec<Polyline> {
        let mut refiner = Refiner::default();
        let flatten = |contour: &Contour| {
            let step = contour.step(self.grid);
            let mut points = contour.flatten(accuracy / step, &mut refiner);
            for point in &mut points {
                *point = (point.to_vec2() * step).to_point();
            }
            let closed = contour.closed;
            Polyline { points, closed }
        };
        self.contours.iter().map(flatten).collect()
    }

    /// The outline as lines and few cubics, within a quarter of the tolerance it was fitted to.
    pub fn to_path(&self) -> BezPath {
        self.to_cubics(0.25 / Grid::COARSEST)
    }

    /// Fits cubics to the limit curve, within `accuracy` grid steps.
    pub(crate) fn to_cubics(&self, accuracy: f64) -> BezPath {
        let mut path = BezPath::with_capacity(3 * self.point_count());
        let mut refiner = Refiner::default();
        let mut cubics = Vec::new();
        for contour in &self.contours {
            let step = contour.step(self.grid);
            let place = |point: Point| (point.to_vec2() * step).to_point();
            path.move_to(place(contour.start.point()));
            for (index, edge) in contour.edges.iter().enumerate() {
                let Some(span) = contour.span(index) else {
                    let closing = contour.closed && index + 1 == contour.edges.len();
                    if !closing {
                        path.line_to(place(edge.to.point()));
                    }
                    continue;
                };
                cubic::fit(&span, accuracy, &mut refiner, &mut cubics);
                for &(CubicBez { p1, p2, p3, .. }, _) in &cubics {
                    path.curve_to(place(p1), place(p2), place(p3));
                }
            }
            if contour.closed {
                path.close_path();
            }
        }
        path
    }
}

impl Contour {
    /// The most that `halvings` may be.
    pub const MAX_HALVINGS: u8 = 15;

    pub fn point_count(&self) -> usize {
        self.edges.len() + usize::from(!self.closed || self.edges.is_empty())
    }

    /// The distance between this contour's grid lines.
    pub fn step(&self, grid: Grid) -> f64 {
        grid.step() / f64::from(1u32 << self.halvings)
    }

    /// Where edge `index` begins.
    pub fn from(&self, index: usize) -> Node {
        match index {
            0 => self.start,
            _ => self.edges[index - 1].to,
        }
    }

    /// The edge before edge `index`, round the seam if the contour is closed.
    pub fn before(&self, index: usize) -> Option<usize> {
        match index {
            0 => self.closed.then(|| self.edges.len() - 1),
            _ => Some(index - 1),
        }
    }

    /// The edge after edge `index`, round the seam if the contour is closed.
    pub fn after(&self, index: usize) -> Option<usize> {
        if index + 1 < self.edges.len() {
            return Some(index + 1);
        }
        self.closed.then_some(0)
    }

    /// Whether the contour keeps the rules stated on [`Contour`], [`Curve`] and [`Node`].
    pub fn is_well_formed(&self) -> bool {
        let curve = |index: Option<usize>| self.edges[index?].curve;
        let edge_is_sound = |index: usize| {
            let runs_on = |own: Curve| {
                let before = curve(self.before(index)).is_some_and(|c| c.arrive.is_none());
                let after = curve(self.after(index)).is_some_and(|c| c.leave.is_none());
                (own.leave.is_some() || before) && (own.arrive.is_some() || after)
            };
            let edge = self.edges[index];
            edge.to.is_in_range() && edge.curve.is_none_or(runs_on)
        };
        let ends_at_start = self.edges.last().is_none_or(|edge| edge.to == self.start);
        self.halvings <= Self::MAX_HALVINGS
            && self.start.is_in_range()
            && (ends_at_start || !self.closed)
            && (0..self.edges.len()).all(edge_is_sound)
    }

    /// The same shape, `by` grid steps away.
    pub fn shifted(&self, by: Node) -> Self {
        let shift = |edge: &Edge| Edge { to: edge.to + by, ..*edge };
        Self { start: self.start + by, edges: self.edges.iter().map(shift).collect(), ..*self }
    }

    /// A polyline within `accuracy` of the limit curve; both are in grid steps.
    pub fn flatten(&self, accuracy: f64, refiner: &mut Refiner) -> Vec<Point> {
        let mut points = Vec::with_capacity(8 * self.edges.len() + 1);
        points.push(self.start.point());
        for (index, edge) in self.edges.iter().enumerate() {
            let Some(Curve { leave, arrive, tension }) = edge.curve else {
                points.push(edge.to.point());
                continue;
            };
            let is_done = leave.zip(arrive).is_some_and(|(leave, arrive)| {
                let ends = [points[points.len() - 1], edge.to.point()];
                lone::append(ends, [leave, arrive], tension, accuracy, &mut points)
            });
            if !is_done && let Some(span) = self.span(index) {
                refiner.start(&span);
                refiner.refine_within(accuracy);
                points.extend_from_slice(&refiner.points()[1..]);
            }
        }
        points
    }
}

#[cfg(test)]
mod tests;
