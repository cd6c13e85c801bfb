//! Finds outlines that share a side with a neighbour that a fit would not move alike.
//!
//! Basic shapes and verbatim paths stay where they are, and a neighbour that is mirrored, turned or
//! fitted for another scale moves another way. A hairline would open between them.

use kurbo::{Affine, BezPath, Line, ParamCurve, PathSeg, Point};
use usvg::tiny_skia_path::{Path, PathSegment};

use crate::convert::svg::outline::level::is_on_half_pixel;
use crate::convert::svg::outline::slot::Usage;

/// At most this many sides are compared with each one, which keeps the time linear.
const MOST_TRIES: usize = 64;

/// No more sides than this are looked at, which bounds the memory.
const MOST_SIDES: usize = 1 << 20;

/// An outline without a fill leaves no gap, but one of up to so many elements may be a rule that
/// lines up with a shape.
const SMALL_PATH: usize = 18;

/// One place where an outline shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instance {
    /// The outline's number.
    pub outline: usize,
    pub to_display: Affine,
    pub filled: bool,
}

impl Instance {
    /// Whether a fit moves a side that the two share in different ways.
    fn parts_from(&self, other: &Self, usages: &[Usage]) -> bool {
        let [Usage::Drawn(own), Usage::Drawn(theirs)] = [self, other].map(|i| usages[i.outline])
        else {
            return true;
        };
        let (a, b) = (self.to_display.as_coeffs(), other.to_display.as_coeffs());
        let size = a[..4].iter().fold(0_f64, |size, value| size.max(value.abs()));
        let turns = (0..4).any(|index| (a[index] - b[index]).abs() > 1e-5 * size);
        let has_other_grid = (own.scale - theirs.scale).abs() > 1e-5 * own.scale;
        turns || has_other_grid || (self.outline == other.outline && a != b)
    }
}

/// Everything that is drawn.
#[derive(Debug, Default)]
pub(super) struct Neighbours {
    pub instances: Vec<Instance>,
    /// The straight sides of basic shapes, in displayed pixels.
    basic_sides: Vec<Line>,
}

/// A segment in displayed pixels.
struct Side<'a> {
    ends: [Point; 2],
    middle: Point,
    /// `None` for a basic shape.
    owner: Option<&'a Instance>,
}

impl Side<'_> {
    /// A slanted measure of its middle, so that rows and columns of sides differ in it.
    fn key(&self) -> f64 {
        self.middle.x + 0.618 * self.middle.y
    }

    fn is_same(&self, other: &Self, slack: f64) -> bool {
        let is_near = |a: Point, b: Point| a.distance_squared(b) <= slack * slack;
        let ([a, b], [c, d]) = (self.ends, other.ends);
        is_near(self.middle, other.middle)
            && ((is_near(a, c) && is_near(b, d)) || (is_near(a, d) && is_near(b, c)))
    }
}

impl Neighbours {
    pub fn add_basic_shape(&mut self, shape: &Path, to_display: Affine) {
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
                PathSegment::LineTo(_) | PathSegment::Close => {
                    self.basic_sides.push(Line::new(pen, to))
                }
                _ => {}
            }
            pen = to;
        }
    }

    /// For each of `paths`, whether it has a side that must stay where it is. `tolerance` is
    /// in displayed pixels.
    pub fn flush(&self, paths: &[&BezPath], usages: &[Usage], tolerance: f64) -> Vec<bool> {
        let mut flush = vec![false; paths.len()];
        let (mut pending, mut adjoining) = (Vec::new(), vec![Vec::new(); paths.len()]);
        let (sides, slack) = (self.sides(paths, usages, tolerance), tolerance / 4.0);
        for (index, side) in sides.iter().enumerate() {
            let later = sides[index + 1..].iter().take(MOST_TRIES);
            let near = later.take_while(|other| other.key() <= side.key() + 2.0 * slack);
            for other in near.filter(|other| side.is_same(other, slack)) {
                for (own, other) in [(side.owner, other.owner), (other.owner, side.owner)] {
                    let Some(own) = own else { continue };
                    match other {
                        Some(other) if !(own.filled && other.filled) => {}
                        Some(other) if !own.parts_from(other, usages) => {
                            adjoining[other.outline].push(own.outline)
                        }
                        _ => pending.push(own.outline),
                    }
                }
            }
        }
        // An outline that stays holds its other neighbours in turn.
        while let Some(outline) = pending.pop() {
            if !std::mem::replace(&mut flush[outline], true) {
                pending.append(&mut adjoining[outline]);
            }
        }
        flush
    }

    /// The sides that a fit may move, in the order of their keys; none if all would move alike.
    fn sides(&self, paths: &[&BezPath], usages: &[Usage], tolerance: f64) -> Vec<Side<'_>> {
        let mut seen = vec![None; paths.len()];
        let is_odd = |own: &Instance| {
            let earlier = seen[own.outline].replace(*own).unwrap_or(self.instances[0]);
            earlier.parts_from(own, usages)
        };
        if self.basic_sides.is_empty() && !self.instances.iter().any(is_odd) {
            return Vec::new();
        }
        let counts =
            |own: &&Instance| own.filled || paths[own.outline].elements().len() <= SMALL_PATH;
        let of_outlines = self.instances.iter().filter(counts).flat_map(|own| {
            paths[own.outline].segments().map(move |segment| (own.to_display * segment, Some(own)))
        });
        let of_shapes = self.basic_sides.iter().map(|&line| (PathSeg::Line(line), None));
        let mut sides: Vec<Side> = (of_shapes.chain(of_outlines).take(MOST_SIDES))
            .filter(|&(segment, _)| !is_on_half_pixel(segment, tolerance))
            .map(|(segment, owner)| Side {
                ends: [segment.start(), segment.end()],
                middle: segment.eval(0.5),
                owner,
            })
            .filter(|side| side.ends[0].distance_squared(side.middle) > tolerance * tolerance)
            .collect();
        sides.sort_by(|a, b| a.key().total_cmp(&b.key()));
        sides
    }
}
