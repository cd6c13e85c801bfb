//! The picture of a polygon, its curve and the curve's curvature comb.

use std::num::NonZeroU32;

use kurbo::{Line, Point, Rect, Size, Vec2};
use svg::{
    Document,
    node::element::{Circle, Group, Path, Rectangle},
};

use crate::study::curvature;

// Lengths are in the units of the picture, whose longer side is `CANVAS`.
const CANVAS: f64 = 800.0;
const SHORTEST_SIDE: f64 = 200.0;
const MARGIN: f64 = 24.0;
const LONGEST_TOOTH: f64 = 90.0;
const TOOTH_SPACING: f64 = 5.0;
const DOT_RADIUS: f64 = 5.5;
/// Points that keep this close to a straight line are not written.
const FLATNESS: f64 = 0.05;

const PAPER: &str = "#fff";
const CURVE_INK: &str = "#14427e";
const POLYGON_INK: &str = "#8a94a3";
const DOT_INK: &str = "#2b3442";
const COMB_INK: &str = "#e0662d";

/// How to draw a [`Curve`](super::Curve).
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct DrawOptions {
    /// Whether to draw a curvature comb, scaled to fit the picture. The default is not to.
    pub comb: bool,
    /// The picture's width in pixels. By default its longer side is 800.
    pub width: Option<NonZeroU32>,
}

pub(super) fn draw(
    polygon: &[Point],
    curve: &[Point],
    closed: bool,
    options: &DrawOptions,
) -> String {
    let margin = MARGIN + if options.comb { LONGEST_TOOTH } else { 0.0 };
    let frame = Frame::around(polygon.iter().chain(curve), margin);
    let (polygon, curve) = (frame.place(polygon), frame.place(curve));

    let mut page = page(frame.size, options.width);
    if options.comb {
        page = page.add(comb(&curve, closed));
    }
    let page = page
        .add(
            stroke("polygon", path_data(&polygon, closed), POLYGON_INK, 1.5)
                .set("stroke-dasharray", "6 6"),
        )
        .add(stroke("curve", path_data(&curve, closed), CURVE_INK, 3.5))
        .add(dots(&polygon));
    format!("{page}\n")
}

/// The map from the polygon's plane, where y runs upwards, to the picture.
struct Frame {
    centre: Point,
    /// Half the longer side of the drawn points' bounds, before and after mapping.
    radius: f64,
    drawn_radius: f64,
    size: Size,
}

impl Frame {
    fn around<'a>(points: impl Iterator<Item = &'a Point>, margin: f64) -> Self {
        // Halving first keeps the sums and differences of huge coordinates finite.
        let halves =
            points.map(|point| Rect::from_origin_size((point.x / 2.0, point.y / 2.0), Size::ZERO));
        let half = halves.reduce(|a, b| a.union(b)).unwrap_or_default();
        let radius = half.size().max_side().max(f64::MIN_POSITIVE);
        let drawn_radius = CANVAS / 2.0 - margin;
        let side =
            |half: f64| (2.0 * (half / radius * drawn_radius + margin)).round().max(SHORTEST_SIDE);
        Self {
            centre: Point::new(half.x0 + half.x1, half.y0 + half.y1),
            radius,
            drawn_radius,
            size: Size::new(side(half.width()), side(half.height())),
        }
    }

    fn place(&self, points: &[Point]) -> Vec<Point> {
        let middle = (self.size.to_vec2() / 2.0).to_point();
        let place = |&point: &Point| {
            let offset = point - self.centre;
            middle + self.drawn_radius * Vec2::new(offset.x / self.radius, -offset.y / self.radius)
        };
        points.iter().map(place).collect()
    }
}

fn page(size: Size, width: Option<NonZeroU32>) -> Document {
    let width = width.map_or(size.width, |width| width.get().into());
    let paper = Rectangle::new().set("width", size.width).set("height", size.height);
    Document::new()
        .set("viewBox", (0, 0, size.width, size.height))
        .set("width", width)
        .set("height", (width * size.height / size.width).round().max(1.0))
        .set("fill", "none")
        .set("stroke-linecap", "round")
        .set("stroke-linejoin", "round")
        .add(paper.set("fill", PAPER))
}

fn comb(curve: &[Point], closed: bool) -> Group {
    let scale = curvature::comb_scale(curvature::along(curve, closed), LONGEST_TOOTH);
    let (mut tips, mut teeth) = (Vec::new(), String::new());
    let mut last_root: Option<Point> = None;
    for Line { p0: root, p1: tip } in curvature::comb(curve, closed, scale, LONGEST_TOOTH) {
        tips.push(tip);
        if last_root.is_none_or(|last| last.distance(root) >= TOOTH_SPACING) {
            teeth += &path_data(&[root, tip], false);
            last_root = Some(root);
        }
    }
    Group::new()
        .set("id", "comb")
        .add(stroke("teeth", teeth, COMB_INK, 1.0).set("stroke-opacity", 0.45))
        .add(stroke("tips", path_data(&tips, closed), COMB_INK, 1.5))
}

fn dots(points: &[Point]) -> Group {
    let group = Group::new()
        .set("id", "points")
        .set("fill", PAPER)
        .set("stroke", DOT_INK)
        .set("stroke-width", 2);
    points.iter().fold(group, |group, point| {
        let dot = Circle::new().set("cx", rounded(point.x)).set("cy", rounded(point.y));
        group.add(dot.set("r", DOT_RADIUS))
    })
}

fn stroke(id: &str, data: String, ink: &str, width: f64) -> Path {
    Path::new().set("id", id).set("d", data).set("stroke", ink).set("stroke-width", width)
}

fn path_data(points: &[Point], closed: bool) -> String {
    let mut data = String::new();
    for point in thinned(points) {
        let lead = if data.is_empty() { 'M' } else { ' ' };
        data += &format!("{lead}{},{}", rounded(point.x), rounded(point.y));
    }
    if closed && !data.is_empty() {
        data.push('Z');
    }
    data
}

fn rounded(coordinate: f64) -> f64 {
    (coordinate * 100.0).round() / 100.0
}

/// Leaves out the points that only carry on along a narrow strip, so that the picture's size
/// follows its detail and not the number of levels.
fn thinned(points: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = points.first().copied().into_iter().collect();
    let mut heading: Option<Vec2> = None;
    for step in points.windows(2) {
        let (from, to) = (step[0], step[1]);
        let anchor = kept[kept.len() - 1];
        let leaves = |heading: Vec2| {
            heading.cross(to - anchor).abs() > FLATNESS || heading.dot(to - from) < 0.0
        };
        if heading.is_some_and(leaves) {
            kept.push(from);
            heading = None;
        }
        let offset = to - kept[kept.len() - 1];
        heading = heading.or_else(|| (offset.hypot() > FLATNESS).then(|| offset.normalize()));
    }
    kept.extend(points.last().filter(|_| points.len() > 1));
    kept
}
