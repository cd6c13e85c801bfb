//! Quadratic paths as TrueType points.

use kurbo::{BezPath, PathEl, Point};

use crate::file::document::{Contours, GridPoint};
use crate::restore::font::contours::{OUT_OF_RANGE, on_grid};

/// How near two unrounded points must be to count as one, in font units.
const SAME_POINT: f64 = 1e-6;

/// Puts a point on the grid, if it can.
type Place = fn(Point) -> Option<[i16; 2]>;

impl Contours {
    /// Rounds `path` to the grid, or says what is wrong with it.
    pub fn of(path: &BezPath) -> Result<Self, &'static str> {
        Self::placed_by(path, on_grid)
    }

    /// The points that draw exactly `path`, if there are any.
    pub fn exactly(path: &BezPath) -> Option<Self> {
        let place = |point: Point| on_grid(point).filter(|_| coincide(point, point.round()));
        Self::placed_by(path, place).ok()
    }

    fn placed_by(path: &BezPath, place: Place) -> Result<Self, &'static str> {
        let mut contours = Self::default();
        contours.points.reserve(2 * path.elements().len());
        let mut open = Vec::with_capacity(2 * path.elements().len());
        for element in path.elements() {
            match *element {
                PathEl::MoveTo(start) => {
                    contours.close(&mut open, place)?;
                    open.push((start, true));
                }
                PathEl::LineTo(end) => open.push((end, true)),
                PathEl::QuadTo(control, end) => open.extend([(control, false), (end, true)]),
                PathEl::CurveTo(..) => return Err("has a cubic curve, which TrueType cannot hold"),
                PathEl::ClosePath => contours.close(&mut open, place)?,
            }
        }
        contours.close(&mut open, place)?;
        Ok(contours)
    }

    /// Moves the points of `open` into a new contour, less those that TrueType implies.
    fn close(&mut self, open: &mut Vec<(Point, bool)>, place: Place) -> Result<(), &'static str> {
        match open[..] {
            [] => return Ok(()),
            [(first, _), .., (last, _)] if coincide(first, last) => drop(open.pop()),
            _ => {}
        }
        let start = self.points.len();
        for (index, &(point, on_curve)) in open.iter().enumerate() {
            let before = open[index.checked_sub(1).unwrap_or(open.len() - 1)];
            let after = *open.get(index + 1).unwrap_or(&open[0]);
            if on_curve
                && !before.1
                && !after.1
                && open.len() > 2
                && coincide(point, before.0.midpoint(after.0))
            {
                continue;
            }
            let at = place(point).ok_or(OUT_OF_RANGE)?;
            let point = GridPoint { at, on_curve };
            if !on_curve || self.points[start..].last() != Some(&point) {
                self.points.push(point);
            }
        }
        self.ends.push(self.points.len());
        open.clear();
        Ok(())
    }
}

fn coincide(a: Point, b: Point) -> bool {
    (a.x - b.x).abs() <= SAME_POINT && (a.y - b.y).abs() <= SAME_POINT
}
