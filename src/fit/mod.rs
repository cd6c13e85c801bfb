//! Béziers to subdivision outlines, within a tolerance.
//!
//! A contour is cut at its corners and straight edges (`contour`, `joins`). Each smooth stretch
//! between cuts is fitted by `junctions` or by `search`, and each edge is then proved by `check`.
//! Below this file all lengths are in grid steps.

mod borders;
mod check;
mod contour;
mod control;
mod cost;
mod joins;
mod junctions;
mod knots;
mod link;
mod search;
mod source;
mod stretch;
mod trail;

use kurbo::Point;

pub(crate) use borders::mark_shared;
pub(crate) use source::Shape;

use crate::outline::{Contour, Edge, Grid, Node, Outline, Refiner};

/// How many times a contour's grid is halved before the fitter gives up.
const RETRIES: u8 = 8;

/// After this many halvings a thin contour is taken as it comes.
const RETRIES_FOR_INK: u8 = 3;

/// No contour spans more grid steps than this: a longer edge could not be checked.
const MAX_STEPS: f64 = (1 << 24) as f64;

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
    /// Whether a contour too small to see must still keep two points apart, as a font's must.
    pub keeps_specks: bool,
}

/// An outline, and how good it is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fitted {
    pub outline: Outline,
    /// An upper bound on the Hausdorff distance from the source, in the path's own units.
    pub error: f64,
    /// The Bézier control's extra number for each curved edge.
    pub skews: Vec<i32>,
}

/// Buffers that one thread reuses from fit to fit.
#[derive(Debug, Default)]
pub(crate) struct Workspace {
    trail: trail::Trail,
    refiner: Refiner,
    knots: Vec<knots::Knot>,
    routes: Vec<search::Route>,
}

/// The coarsest grid on which these corners stay within `tolerance`. With `round`, its step is a
/// whole number or one over a whole number.
pub(crate) fn choose_grid<Corners: Iterator<Item = Point>>(
    tolerance: f64,
    round: bool,
    corners: impl Fn() -> Corners,
) -> Option<Grid> {
    let reach = crate::tune(23, 0.96) * tolerance;
    let suits = |grid: &Grid| {
        let step = grid.step();
        let stays_near = |corner: Point| {
            let exact = source::in_steps(corner, step);
            Node::nearest(exact).point().distance(exact) * step <= reach
        };
        // One corner in a thousand may miss: its contour alone then takes a finer grid.
        let score = |corner: Point| if stays_near(corner) { 1 } else { -1000 };
        step * 0.5f64.sqrt() <= reach || corners().map(score).sum::<i64>() >= 0
    };
    let coarsest = Grid::at_most(crate::tune(24, Grid::COARSEST) * tolerance)?.rung();
    let grids = (coarsest - 16..=coarsest).rev().filter_map(Grid::from_rung);
    grids.filter(|grid| grid.is_round() || !round).find(suits)
}

/// Fits a shape. Fails if it is too large for its tolerance, or has a stroked detail too small
/// for any grid.
pub(crate) fn fit(shape: &Shape, settings: &Settings, workspace: &mut Workspace) -> Option<Fitted> {
    let mut fitted = Fitted::default();
    fitted.outline.grid = settings.grid;
    for subpath in &shape.subpaths {
        let mut attempts =
            (0..=RETRIES).filter_map(|retry| attempt(subpath, retry, settings, workspace));
        let (contour, chain) = attempts.next()?;
        fitted.error = fitted.error.max(chain.error * contour.step(settings.grid));
        fitted.skews.extend(chain.skews);
        fitted.outline.contours.push(contour);
    }
    Some(fitted)
}

/// Fits one subpath on a grid that is halved `retry` more times than the settings ask.
fn attempt(
    subpath: &source::Subpath,
    retry: u8,
    settings: &Settings,
    workspace: &mut Workspace,
) -> Option<(Contour, stretch::Chain)> {
    let halvings =
        Some(settings.halvings + retry).filter(|&count| count <= Contour::MAX_HALVINGS)?;
    let step = settings.grid.step() / f64::from(1u32 << halvings);
    if subpath.reach() / step > MAX_STEPS {
        return None;
    }
    let in_steps = Settings {
        tolerance: settings.tolerance / settings.grid.step(),
        stroke: settings
            .stroke
            .map(|stroke| Stroke { half_width: stroke.half_width / step, ..stroke }),
        ..*settings
    };
    let mut source = subpath.in_steps(step);
    let (mut contour, chain) = contour::fit(&mut source, &in_steps, workspace)?;
    let collapsed = contour.edges.is_empty() && !source.segments.is_empty();
    let loses_ink =
        retry < RETRIES_FOR_INK && !contour::keeps_its_ink(&source, &contour, workspace);
    if loses_ink || (collapsed && settings.keeps_specks && retry < RETRIES) {
        return None;
    }
    if contour.edges.is_empty() && !contour.closed && !subpath.segments.is_empty() {
        // A subpath of no length draws its caps, which a bare move does not.
        contour.edges.push(Edge { to: contour.start, curve: None });
    }
    contour.halvings = halvings;
    Some((contour, chain))
}

#[cfg(test)]
mod tests;
