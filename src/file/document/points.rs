//! Glyphs that keep TrueType's points instead of being fitted.

use std::ops::Range;

use kurbo::{BezPath, Point};

/// A point of a contour on the font's grid.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct GridPoint {
    pub at: [i16; 2],
    pub on_curve: bool,
}

/// The points of a simple glyph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Contours {
    pub points: Vec<GridPoint>,
    /// For each contour, the number of points up to its end. No contour is empty.
    pub ends: Vec<usize>,
}

impl GridPoint {
    pub fn point(self) -> Point {
        Point::new(self.at[0].into(), self.at[1].into())
    }
}

impl Contours {
    /// The numbers of each contour's points.
    pub fn ranges(&self) -> impl Iterator<Item = Range<usize>> {
        self.ends.iter().scan(0, |start, &end| Some(std::mem::replace(start, end)..end))
    }

    /// Closed contours of lines and quadratics.
    pub fn to_path(&self) -> BezPath {
        self.path_through(|index| self.points[index].point())
    }

    /// Like [`Self::to_path`], with each point at the `place` of its number.
    pub fn path_through(&self, place: impl Fn(usize) -> Point) -> BezPath {
        let mut path = BezPath::new();
        for range in self.ranges() {
            let is_on_curve = |index: usize| self.points[index].on_curve;
            // Between two controls, a point on the curve is implied.
            let end_of = |control: usize, next: usize| match is_on_curve(next) {
                true => place(next),
                false => place(control).midpoint(place(next)),
            };
            let (first, last) = (range.start, range.end - 1);
            path.move_to(match (is_on_curve(first), is_on_curve(last)) {
                (false, true) => place(last),
                _ => end_of(last, first),
            });
            for index in range {
                let next = if index == last { first } else { index + 1 };
                if !is_on_curve(index) {
                    path.quad_to(place(index), end_of(index, next));
                } else if is_on_curve(next) && index != last {
                    path.line_to(place(next));
                }
            }
            path.close_path();
        }
        path
    }
}
