//! The paper's measure of size: how many numbers the source's Béziers take.

use kurbo::{BezPath, PathEl, PathSeg};
use serde::Serialize;

/// The segments of a source's outlines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct BezierCount {
    /// Straight segments, those that close a contour included.
    pub lines: usize,
    /// Quadratic curves.
    pub quadratics: usize,
    /// Cubic curves, those that stand for an SVG's arcs included.
    pub cubics: usize,
    /// The points on the curve. One midway between two quadratic handles is implied, as in
    /// TrueType, and does not count.
    pub points: usize,
    /// Two for each point and each handle.
    pub numbers: usize,
}

impl BezierCount {
    pub(super) fn of<'a>(paths: impl IntoIterator<Item = &'a BezPath>) -> Self {
        let contours = |path: &'a BezPath| {
            path.elements().chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
        };
        paths.into_iter().flat_map(contours).map(Self::of_contour).fold(Self::default(), Self::plus)
    }

    fn of_contour(elements: &[PathEl]) -> Self {
        let segments: Vec<PathSeg> = kurbo::segments(elements.iter().copied()).collect();
        let mut count = Self::default();
        for segment in &segments {
            match segment {
                PathSeg::Line(_) => count.lines += 1,
                PathSeg::Quad(_) => count.quadratics += 1,
                PathSeg::Cubic(_) => count.cubics += 1,
            }
        }
        let is_loop = elements.last() == Some(&PathEl::ClosePath) && !segments.is_empty();
        let following = segments.iter().skip(1).chain(segments.first().filter(|_| is_loop));
        let implied = segments.iter().zip(following).filter(|(a, b)| is_implied(a, b)).count();
        count.points = segments.len() + usize::from(!is_loop) - implied;
        count.numbers = 2 * (count.points + count.quadratics + 2 * count.cubics);
        count
    }

    pub(super) fn plus(self, other: Self) -> Self {
        Self {
            lines: self.lines + other.lines,
            quadratics: self.quadratics + other.quadratics,
            cubics: self.cubics + other.cubics,
            points: self.points + other.points,
            numbers: self.numbers + other.numbers,
        }
    }
}

fn is_implied(before: &PathSeg, after: &PathSeg) -> bool {
    matches!((before, after), (PathSeg::Quad(a), PathSeg::Quad(b)) if a.p1.midpoint(b.p1) == a.p2)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn numbers(data: &str) -> usize {
        BezierCount::of([&BezPath::from_svg(data).unwrap()]).numbers
    }

    #[test]
    fn a_closed_contour_does_not_count_its_start_twice() {
        assert_eq!(numbers("M0 0H9V9Z"), 6);
        assert_eq!(numbers("M0 0H9V9L0 0Z"), 6);
        assert_eq!(numbers("M0 0C1 1 2 1 3 0 M5 5H9"), 8 + 4);
    }

    #[test]
    fn a_truetype_circle_takes_only_its_handles() {
        assert_eq!(numbers("M1 0Q2 0 2 1Q2 2 1 2Q0 2 0 1Q0 0 1 0Z"), 8);
    }
}
