//! Chooses the grid that a document's points are stored on.

use kurbo::Point;

use super::source;
use crate::curve::outline::{Grid, Node};

/// The share of the tolerance that rounding a corner may use.
const CORNER_SHARE: f64 = 0.96;

/// A grid that divides a tracer's pixel is preferred, down to this share of the coarsest step.
const NEARLY: f64 = 0.85;

/// Where the fitter puts a corner on this grid, in the source's units.
pub(crate) fn stored_corner(corner: Point, grid: Grid) -> Point {
    let node = Node::nearest(source::in_steps(corner, grid.step()));
    (node.point().to_vec2() * grid.step()).to_point()
}

/// The coarsest grid on which these corners stay within `tolerance`. With `round`, its step is a
/// whole number or one over a whole number.
pub(crate) fn choose_grid<Corners: Iterator<Item = Point>>(
    tolerance: f64,
    round: bool,
    corners: impl Fn() -> Corners,
) -> Option<Grid> {
    let reach = CORNER_SHARE * tolerance;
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
    let coarsest = Grid::COARSEST * tolerance;
    let best = Grid::at_most(coarsest).filter(|grid| grid.is_round() || !round).find(suits)?;
    // On a grid that divides a tracer's pixel, equal specks come out equal.
    let is_near_best = |grid: &Grid| (NEARLY * best.step()..=coarsest).contains(&grid.step());
    let is_whole = |corner: Point| corner.x.fract() == 0.0 && corner.y.fract() == 0.0;
    let of_ten = (1..10)
        .filter_map(|parts| Grid::with_step(10.0 / f64::from(parts)))
        .filter(is_near_best)
        .filter(|_| !round && corners().all(is_whole))
        .find(suits);
    Some(of_ten.unwrap_or(best))
}
