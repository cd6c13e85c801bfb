//! Keeps a fill that reaches the edge of the picture from shrinking back, which would leave a
//! pale line along that edge.

use kurbo::{Affine, PathSeg, Point, Size};

use crate::convert::fit::stored_corner;
use crate::convert::svg::{Placement, Slot};
use crate::curve::outline::Grid;

/// A gap of this many tolerances does not show.
const UNSEEN: f64 = 0.15;

/// So many grids are tried: one octave.
const TRIES: usize = 8;

/// The coarsest grid from `grid` down on which the straight sides that cover an edge of the
/// picture still do, or else `grid`. The size and the tolerance are in displayed pixels.
pub(super) fn covering_grid<'a>(
    grid: Grid,
    slots: impl Iterator<Item = &'a Slot>,
    size: Size,
    tolerance: f64,
) -> Grid {
    let covers = |point: Point, edge: usize| {
        [point.x, point.y, size.width - point.x, size.height - point.y][edge] <= UNSEEN * tolerance
    };
    let mut corners: Vec<(Point, Affine, usize)> = Vec::new();
    for slot in slots {
        let Some(&Placement { to_display, stroke: None, .. }) = slot.placement() else { continue };
        for segment in slot.path.segments() {
            let PathSeg::Line(line) = segment else { continue };
            let ends = [line.p0, line.p1];
            for edge in (0..4).filter(|&edge| ends.iter().all(|&p| covers(to_display * p, edge))) {
                corners.extend(ends.map(|end| (end, to_display, edge)));
            }
        }
    }
    let still_covers = |grid: &Grid| {
        corners.iter().all(|&(corner, to_display, edge)| {
            covers(to_display * stored_corner(corner, *grid), edge)
        })
    };
    let mut grids = std::iter::once(grid).chain(Grid::at_most(grid.step()).take(TRIES));
    grids.find(still_covers).unwrap_or(grid)
}
