//! Keeps equal heights equal when one glyph leaves the font's grid.
//!
//! The other glyphs have their baseline, x-height and capitals rounded to that grid. A glyph that
//! is fitted more finely, or keeps its points, is first moved to the same heights.

use std::collections::BTreeMap;

use kurbo::{BezPath, PathEl, Point};

use crate::convert::fit::stored_corner;
use crate::curve::outline::Grid;
use crate::file::document::{Contours, GridPoint};

/// A height is the font's own if it is the top or the bottom of this share of its glyphs.
const COMMON: f64 = 0.01;

/// The whole heights that many glyphs reach, each with where the grid puts it.
#[derive(Default)]
pub(super) struct Heights(BTreeMap<i16, i16>);

impl Heights {
    pub fn of<'a>(paths: impl Iterator<Item = &'a BezPath>, grid: Grid) -> Self {
        let (mut counts, mut glyphs) = (BTreeMap::<i16, f64>::new(), 0.0);
        for frame in paths.map(BezPath::control_box) {
            glyphs += 1.0;
            for y in [frame.y0, frame.y1].into_iter().filter_map(whole) {
                *counts.entry(y).or_default() += 1.0;
            }
        }
        counts.retain(|_, count| *count >= (COMMON * glyphs).max(2.0));
        let rounded = |y: i16| Some((y, whole(stored_corner(Point::new(0.0, y.into()), grid).y)?));
        Self(counts.into_keys().filter_map(rounded).filter(|(y, to)| y != to).collect())
    }

    /// Those that `path` reaches with a level edge or handle, or with its top or bottom.
    pub fn in_path(&self, path: &BezPath) -> Self {
        if self.0.is_empty() {
            return Self::default();
        }
        let mut heights = Vec::new();
        for cubic in path.segments().map(|segment| segment.to_cubic()) {
            let level = [(cubic.p0, cubic.p1), (cubic.p3, cubic.p2), (cubic.p0, cubic.p3)];
            let is_level = |(a, b): &(Point, Point)| a.x != b.x && (a.y - b.y).abs() < 1e-9;
            heights.extend(level.into_iter().filter(is_level).map(|(end, _)| end.y));
        }
        heights.extend([path.control_box().y0, path.control_box().y1]);
        let known = |y: f64| self.0.get_key_value(&whole(y)?).map(|(&y, &to)| (y, to));
        Self(heights.into_iter().filter_map(known).collect())
    }

    /// The furthest that one of them moves.
    pub fn largest_move(&self) -> f64 {
        self.0.iter().map(|(y, to)| y.abs_diff(*to)).max().unwrap_or(0).into()
    }

    /// Moves the points that are at one of them.
    pub fn move_points(&self, contours: &mut Contours) {
        for GridPoint { at: [_, y], .. } in &mut contours.points {
            *y = *self.0.get(y).unwrap_or(y);
        }
    }

    /// `path` with its points at the rounded heights.
    pub fn apply(&self, path: &BezPath) -> BezPath {
        // TrueType's implied points must stay midway between their neighbours.
        if let Some(mut contours) = Contours::exactly(path) {
            self.move_points(&mut contours);
            return contours.to_path();
        }
        let place = |point: Point| {
            let rounded = whole(point.y).and_then(|y| self.0.get(&y));
            Point::new(point.x, rounded.map_or(point.y, |&y| y.into()))
        };
        let element = |element| match element {
            PathEl::MoveTo(to) => PathEl::MoveTo(place(to)),
            PathEl::LineTo(to) => PathEl::LineTo(place(to)),
            PathEl::QuadTo(a, to) => PathEl::QuadTo(place(a), place(to)),
            PathEl::CurveTo(a, b, to) => PathEl::CurveTo(place(a), place(b), place(to)),
            PathEl::ClosePath => PathEl::ClosePath,
        };
        path.iter().map(element).collect()
    }
}

fn whole(value: f64) -> Option<i16> {
    Some(value as i16).filter(|&whole| f64::from(whole) == value)
}
