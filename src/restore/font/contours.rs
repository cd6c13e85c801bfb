//! Stored outlines as TrueType points.

use kurbo::Point;

use crate::curve::outline::{Outline, Refiner, SplinePoint};
use crate::file::document::{Contours, GridPoint};
use crate::restore::font::fields::coordinate;

/// What is wrong with a glyph that leaves the 16-bit grid.
pub(crate) const OUT_OF_RANGE: &str = "has coordinates that do not fit in 16 bits";
pub(crate) const TOO_MANY_POINTS: &str = "has more points or contours than TrueType can hold";

impl Contours {
    /// The lines and quadratic arcs that follow `outline`, or what is wrong with it.
    pub fn following(outline: &Outline) -> Result<Self, &'static str> {
        let (mut contours, mut refiner) = (Self::default(), Refiner::default());
        contours.points.reserve(3 * outline.point_count());
        let mut spline = Vec::with_capacity(contours.points.capacity());
        for contour in &outline.contours {
            let step = contour.step(outline.grid);
            spline.clear();
            spline.push(SplinePoint::nearest(contour.start.point(), step));
            for (index, edge) in contour.edges.iter().enumerate() {
                match contour.span(index) {
                    Some(span) => span.append_spline(step, &mut refiner, &mut spline),
                    None => spline.push(SplinePoint::nearest(edge.to.point(), step)),
                }
                if contours.points.len() + spline.len() > 2 * usize::from(u16::MAX) {
                    return Err(TOO_MANY_POINTS);
                }
            }
            contours.push_closed(&spline).ok_or(OUT_OF_RANGE)?;
        }
        Ok(contours)
    }

    /// Adds a contour, less its repeated points and those that TrueType implies.
    fn push_closed(&mut self, spline: &[SplinePoint]) -> Option<()> {
        let first = self.points.len();
        for (index, point) in spline.iter().enumerate() {
            let is_needless = point.on_curve && index > 0 && {
                let (before, after) = (spline[index - 1], spline.get(index + 1));
                let implies = |after: &SplinePoint| {
                    !before.on_curve && !after.on_curve && before.at.midpoint(after.at) == point.at
                };
                before == *point || after.is_some_and(implies)
            };
            if !is_needless {
                self.points.push(GridPoint { at: grid_point(point.at)?, on_curve: point.on_curve });
            }
        }
        if self.points.len() > first + 1 && self.points.last() == Some(&self.points[first]) {
            self.points.pop();
        }
        self.ends.push(self.points.len());
        Some(())
    }

    /// Makes the outer contours turn clockwise, as TrueType expects. They enclose the most, so
    /// the sign of the whole area tells which way they turn.
    pub fn turned_clockwise(mut self) -> Self {
        let mut twice_area = 0;
        for range in self.ranges() {
            let mut before = self.points[range.end - 1].at.map(i64::from);
            for at in self.points[range].iter().map(|point| point.at.map(i64::from)) {
                twice_area += before[0] * at[1] - before[1] * at[0];
                before = at;
            }
        }
        if twice_area > 0 {
            let mut start = 0;
            for &end in &self.ends {
                self.points[start + 1..end].reverse();
                start = end;
            }
        }
        self
    }
}

/// A point with whole coordinates, if they fit in 16 bits.
fn grid_point(Point { x, y }: Point) -> Option<[i16; 2]> {
    Some([i16::try_from(x as i32).ok()?, i16::try_from(y as i32).ok()?])
}

/// The nearest point of the 16-bit grid, if `point` is within it.
pub(crate) fn on_grid(point: Point) -> Option<[i16; 2]> {
    Some([coordinate(point.x)?, coordinate(point.y)?])
}

/// The step between two points of the grid, if it fits in 16 bits.
pub(crate) fn step(from: [i16; 2], to: [i16; 2]) -> Option<[i16; 2]> {
    Some([to[0].checked_sub(from[0])?, to[1].checked_sub(from[1])?])
}
