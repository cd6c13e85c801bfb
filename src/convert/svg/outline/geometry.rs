//! Reads path data and point lists as Bézier paths.

use kurbo::{BezPath, PathEl, Point, SvgArc, Vec2};
use svgtypes::{NumberListParser, PathParser, PathSegment};
use usvg::roxmltree::{Attribute, Node};

use super::arc;
use crate::convert::svg::markup::xml;
use crate::limits::{self, LimitError};

/// The grammar of an attribute that holds an outline.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// The `d` of a `path`.
    PathData,
    /// The `points` of a `polygon`. Its path is closed.
    Polygon,
    /// The `points` of a `polyline`.
    Polyline,
}

/// The attribute that holds the outline of `element`, if it has one.
pub(crate) fn data_attribute<'a>(element: Node<'a, 'a>) -> Option<(Attribute<'a, 'a>, Syntax)> {
    let (name, syntax) = match xml::name(element) {
        "path" => ("d", Syntax::PathData),
        "polygon" => ("points", Syntax::Polygon),
        "polyline" => ("points", Syntax::Polyline),
        _ => return None,
    };
    Some((xml::attribute(element, name)?, syntax))
}

/// About how many segments `usvg` makes of `data`, counted without storing them.
pub(crate) fn count(data: &str, syntax: Syntax) -> usize {
    if syntax != Syntax::PathData {
        return NumberListParser::from(data).take_while(Result::is_ok).count() / 2;
    }
    let mut pen = Pen::default();
    let mut total = 0_usize;
    for segment in PathParser::from(data).flatten() {
        let from = pen.current;
        pen.draw(segment);
        pen.path.truncate(1);
        total = total.saturating_add(match segment {
            PathSegment::EllipticalArc { rx, ry, large_arc, .. } if rx != 0.0 && ry != 0.0 => {
                let (short, long) = (rx.abs().min(ry.abs()), rx.abs().max(ry.abs()));
                let span = from.distance(pen.current) * long / short;
                let pieces = arc_pieces(if large_arc { span.max(long) } else { span });
                // Its parser shifts the pieces that remain each time that it hands one out.
                pieces.saturating_mul(1 + pieces / 100)
            }
            _ => 1,
        });
    }
    total
}

/// About how many cubics `usvg` makes of an arc of this size. It keeps to a fixed error, so a
/// few digits can ask for millions.
pub(crate) fn arc_pieces(size: f64) -> usize {
    (libm::cbrt(size.abs().sqrt()) as usize).max(1)
}

/// What an attribute draws.
pub(crate) struct Data {
    /// Up to the first error, as a renderer draws it.
    pub path: BezPath,
    /// Whether there is no error, nor anything that a browser could take for one.
    pub is_sound: bool,
    /// How far a browser's sums of relative coordinates, which are in `f32`, stray from the path.
    pub drift: f64,
}

/// `earlier` is the number of points that the document has before this path.
pub(crate) fn parse(data: &str, syntax: Syntax, earlier: usize) -> Result<Data, LimitError> {
    let is_strict = is_strictly_punctuated(data);
    if syntax != Syntax::PathData {
        let (path, is_complete) = parse_points(data, syntax == Syntax::Polygon);
        return Ok(Data { path, is_sound: is_strict && is_complete, drift: 0.0 });
    }
    let (mut pen, mut browser, mut is_complete) = (Pen::default(), BrowserPen::default(), true);
    for segment in PathParser::from(data) {
        let Ok(segment) = segment else {
            is_complete = false;
            break;
        };
        let from = pen.current;
        pen.draw(segment);
        browser.follow(segment, from, pen.current);
        limits::check(earlier + pen.path.elements().len(), limits::POINTS, "points")?;
    }
    Ok(Data { path: pen.path, is_sound: is_strict && is_complete, drift: browser.drift })
}

/// Whether a digit follows each decimal point, and each comma stands between two numbers. Our
/// parser forgives both, where some browsers stop drawing.
fn is_strictly_punctuated(data: &str) -> bool {
    let starts_number = |c: char| c.is_ascii_digit() || matches!(c, '.' | '-' | '+');
    let is_sound = |(at, mark): (usize, &str)| match mark {
        "." => data[at + 1..].starts_with(|c: char| c.is_ascii_digit()),
        _ => {
            data[..at].trim_end().ends_with(|c: char| c.is_ascii_digit())
                && data[at + 1..].trim_start().starts_with(starts_number)
        }
    };
    data.match_indices(['.', ',']).all(is_sound)
}

/// Follows the ends of path commands in single precision.
#[derive(Default)]
struct BrowserPen {
    start: [f32; 2],
    current: [f32; 2],
    drift: f64,
}

impl BrowserPen {
    /// `from` and `to` are the exact ends of `segment`.
    fn follow(&mut self, segment: PathSegment, from: Point, to: Point) {
        let kept = match segment {
            PathSegment::HorizontalLineTo { .. } => Some(1),
            PathSegment::VerticalLineTo { .. } => Some(0),
            _ => None,
        };
        for (axis, (from, to)) in [(from.x, to.x), (from.y, to.y)].into_iter().enumerate() {
            self.current[axis] = match segment {
                PathSegment::ClosePath { .. } => self.start[axis],
                _ if segment.is_abs() && kept != Some(axis) => to as f32,
                _ => self.current[axis] + (to - from) as f32,
            };
            self.drift = self.drift.max((self.current[axis] - to as f32).abs().into());
        }
        if matches!(segment, PathSegment::MoveTo { .. }) {
            self.start = self.current;
        }
    }
}

fn parse_points(data: &str, closed: bool) -> (BezPath, bool) {
    let mut path = BezPath::new();
    let mut numbers = NumberListParser::from(data.trim());
    let complete = loop {
        let Some(x) = numbers.next() else { break true };
        match (x, numbers.next()) {
            (Ok(x), Some(Ok(y))) if path.elements().is_empty() => path.move_to((x, y)),
            (Ok(x), Some(Ok(y))) => path.line_to((x, y)),
            _ => break false,
        }
    };
    if closed && path.elements().len() > 1 {
        path.close_path();
    }
    (path, complete)
}

/// Follows path commands, which are relative to what came before.
#[derive(Default)]
struct Pen {
    path: BezPath,
    start: Point,
    current: Point,
    /// The last element, unless it came from an arc: `S` and `T` mirror its handle.
    previous: Option<PathEl>,
}

impl Pen {
    fn draw(&mut self, segment: PathSegment) {
        let origin = if segment.is_abs() { Point::ZERO } else { self.current };
        let at = |x, y| origin + Vec2::new(x, y);
        let element = match segment {
            PathSegment::MoveTo { x, y, .. } => PathEl::MoveTo(at(x, y)),
            PathSegment::LineTo { x, y, .. } => PathEl::LineTo(at(x, y)),
            PathSegment::HorizontalLineTo { x, .. } => {
                PathEl::LineTo(Point::new(origin.x + x, self.current.y))
            }
            PathSegment::VerticalLineTo { y, .. } => {
                PathEl::LineTo(Point::new(self.current.x, origin.y + y))
            }
            PathSegment::CurveTo { x1, y1, x2, y2, x, y, .. } => {
                PathEl::CurveTo(at(x1, y1), at(x2, y2), at(x, y))
            }
            PathSegment::SmoothCurveTo { x2, y2, x, y, .. } => {
                PathEl::CurveTo(self.cubic_handle(), at(x2, y2), at(x, y))
            }
            PathSegment::Quadratic { x1, y1, x, y, .. } => PathEl::QuadTo(at(x1, y1), at(x, y)),
            PathSegment::SmoothQuadratic { x, y, .. } => {
                PathEl::QuadTo(self.quadratic_handle(), at(x, y))
            }
            PathSegment::ClosePath { .. } => PathEl::ClosePath,
            PathSegment::EllipticalArc {
                rx, ry, x_axis_rotation, large_arc, sweep, x, y, ..
            } => {
                return self.push_arc(&SvgArc {
                    from: self.current,
                    to: at(x, y),
                    radii: Vec2::new(rx, ry),
                    x_rotation: x_axis_rotation.to_radians(),
                    large_arc,
                    sweep,
                });
            }
        };
        self.push(element);
    }

    fn push(&mut self, element: PathEl) {
        match element {
            PathEl::MoveTo(point) => self.start = point,
            PathEl::ClosePath if self.previous == Some(PathEl::ClosePath) => return,
            _ => self.reopen(),
        }
        self.path.push(element);
        self.current = element.end_point().unwrap_or(self.start);
        self.previous = Some(element);
    }

    fn push_arc(&mut self, arc: &SvgArc) {
        self.reopen();
        arc::append(&mut self.path, arc);
        self.current = arc.to;
        self.previous = None;
    }

    /// Drawing on after a close starts a new subpath at the same point.
    fn reopen(&mut self) {
        if self.previous == Some(PathEl::ClosePath) {
            self.path.move_to(self.start);
        }
    }

    fn cubic_handle(&self) -> Point {
        match self.previous {
            Some(PathEl::CurveTo(_, handle, end)) => end + (end - handle),
            _ => self.current,
        }
    }

    fn quadratic_handle(&self) -> Point {
        match self.previous {
            Some(PathEl::QuadTo(handle, end)) => end + (end - handle),
            _ => self.current,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(data: &str, syntax: Syntax) -> (String, bool) {
        let Data { path, is_sound, .. } = parse(data, syntax, 0).unwrap();
        (path.to_svg(), is_sound)
    }

    #[test]
    fn shorthands_become_absolute_elements() {
        for (data, expected) in [
            ("m1 1 2 0v2H0", "M1,1 L3,1 L3,3 L0,3"),
            ("M0 0c1 0 2 1 2 2s1 2 2 2", "M0,0 C1,0 2,1 2,2 C2,3 3,4 4,4"),
            ("M0 0q1 1 2 0t2 0s1 1 2 0", "M0,0 Q1,1 2,0 Q3,-1 4,0 C4,0 5,1 6,0"),
            ("M1 1h2zzv2", "M1,1 L3,1 Z M1,1 L1,3"),
            ("M1 1zm1 1h0M5 5", "M1,1 Z M2,2 L2,2 M5,5"),
            ("M1 1a0 5 0 011 1a5 5 0 110 0", "M1,1 L2,2 L2,2"),
        ] {
            assert_eq!(read(data, Syntax::PathData), (expected.to_owned(), true));
        }
    }

    #[test]
    fn reading_stops_at_the_first_error() {
        assert_eq!(read("M0 0h1L2", Syntax::PathData), ("M0,0 L1,0".to_owned(), false));
        assert_eq!(read("0,0 1,0 2", Syntax::Polyline), ("M0,0 L1,0".to_owned(), false));
        assert_eq!(read(" 0,0 1-1 ", Syntax::Polygon), ("M0,0 L1,-1 Z".to_owned(), true));
    }

    #[test]
    fn the_point_limit_counts_earlier_paths_and_the_cubics_of_arcs() {
        let half_circle = "M0 0a1 1 0 0 0 2 0";
        assert!(parse(half_circle, Syntax::PathData, limits::POINTS - 5).is_ok());
        assert!(parse(half_circle, Syntax::PathData, limits::POINTS - 4).is_err());
    }
}
