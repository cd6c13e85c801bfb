//! Finds how much of each pixel polygons cover, from the signed areas of their sides.
//!
//! The areas are exact, where `tiny-skia` takes four samples each way, and the work grows only with
//! the length of the sides.

use std::ops::Range;

use kurbo::Point;

/// Some rows of a picture.
pub(super) struct Raster {
    width: usize,
    first_row: usize,
    /// For each row, the columns at which the coverage changes, and by how much.
    rows: Vec<Vec<(u32, f32)>>,
}

impl Raster {
    pub fn new(width: usize, rows: Range<usize>) -> Self {
        Self { width, first_row: rows.start, rows: vec![Vec::new(); rows.len()] }
    }

    /// Adds a polygon. Holes must run the other way round.
    pub fn add(&mut self, points: &[Point]) {
        let ends = points.iter().zip(points.iter().cycle().skip(1));
        ends.filter(|(from, to)| from.y != to.y).for_each(|(from, to)| self.add_side(*from, *to));
    }

    fn add_side(&mut self, from: Point, to: Point) {
        let (sign, top, bottom) = if from.y < to.y { (1.0, from, to) } else { (-1.0, to, from) };
        let slope = (bottom.x - top.x) / (bottom.y - top.y);
        let x_at = |y: f64| (top.x + (y - top.y) * slope).clamp(0.0, self.width as f64);
        let end = bottom.y.min((self.first_row + self.rows.len()) as f64);
        let mut y = top.y.max(self.first_row as f64);
        while y < end {
            let below = end.min((y as usize + 1) as f64);
            let changes = &mut self.rows[y as usize - self.first_row];
            let (mut x, right) = (x_at(y).min(x_at(below)), x_at(y).max(x_at(below)));
            let (height, breadth) = (sign * (below - y), right - x);
            // Each pixel that the side crosses gains the area right of it, and the next the rest.
            let mut carried = 0.0;
            loop {
                let column = x as u32;
                let next = right.min(f64::from(column + 1));
                let part = if breadth > 0.0 { height * (next - x) / breadth } else { height };
                let rest = part * (0.5 * (x + next) - f64::from(column));
                changes.push((column, (carried + part - rest) as f32));
                (x, carried) = (next, rest);
                if x >= right {
                    changes.push((column + 1, carried as f32));
                    break;
                }
            }
            y = below;
        }
    }

    /// Gives `paint` each run of equal coverage, by its row among these, and empties the raster.
    pub fn drain(&mut self, mut paint: impl FnMut(usize, Range<usize>, f32)) {
        for (row, changes) in self.rows.iter_mut().enumerate() {
            changes.sort_by_key(|&(column, _)| column);
            let (mut from, mut coverage) = (0, 0.0f32);
            for (column, change) in changes.drain(..) {
                let to = self.width.min(column as usize);
                if from < to && coverage.abs() > 0.002 {
                    paint(row, from..to, coverage.abs().min(1.0));
                }
                (from, coverage) = (to, coverage + change);
            }
        }
    }
}
