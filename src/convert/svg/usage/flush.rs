//! Finds small polygons that line up with a side of a `rect`, `line` or other basic shape.
//!
//! Those shapes stay exactly where they are, so moving the polygon would open a hairline.

use kurbo::{Affine, BezPath, Line, PathSeg, Point};
use usvg::tiny_skia_path::{Path, PathSegment};

/// A longer outline would cost too much as text.
const MOST_SIDES: usize = 16;

/// At most this many sides are compared with each one, which keeps the time linear.
const MOST_TRIES: usize = 64;

/// The straight sides of basic shapes, in displayed pixels.
#[derive(Debug, Default)]
pub(super) struct Sides(Vec<Line>);

impl Sides {
    pub fn add(&mut self, shape: &Path, to_display: Affine) {
        let (mut start, mut pen) = (Point::ZERO, Point::ZERO);
        for segment in shape.segments() {
            let to = match segment {
                PathSegment::MoveTo(to)
                | PathSegment::LineTo(to)
                | PathSegment::QuadTo(_, to)
                | PathSegment::CubicTo(_, _, to) => {
                    to_display * Point::new(to.x.into(), to.y.into())
                }
                PathSegment::Close => start,
            };
            match segment {
                PathSegment::MoveTo(_) => start = to,
                PathSegment::LineTo(_) | PathSegment::Close if to != pen => {
                    self.0.push(Line::new(pen, to))
                }
                _ => {}
            }
            pen = to;
        }
    }

    /// Readies them for [`Self::line_up_with`].
    pub fn sort(&mut self) {
        self.0.sort_by(|a, b| key(a).total_cmp(&key(b)));
    }

    /// Whether `path` is a small polygon with a side whose ends are within `slack` of one of these.
    pub fn line_up_with(&self, path: &BezPath, to_display: Affine, slack: f64) -> bool {
        let is_known = |own: Line| {
            let first = self.0.partition_point(|side| key(side) < key(&own) - 2.0 * slack);
            let near =
                self.0[first..].iter().take_while(|side| key(side) <= key(&own) + 2.0 * slack);
            let is_same =
                |side: Line| side.p0.distance(own.p0).max(side.p1.distance(own.p1)) <= slack;
            near.take(MOST_TRIES).any(|side| is_same(*side) || is_same(side.reversed()))
        };
        let sides = path.segments().take(MOST_SIDES + 1).map(|segment| match segment {
            PathSeg::Line(line) => Some(to_display * line),
            _ => None,
        });
        let sides: Option<Vec<Line>> = sides.collect();
        sides.is_some_and(|sides| sides.len() <= MOST_SIDES && sides.into_iter().any(is_known))
    }
}

/// A slanted measure of a side's middle, so that rows and columns of sides differ in it.
fn key(side: &Line) -> f64 {
    let middle = side.midpoint();
    middle.x + 0.618 * middle.y
}
