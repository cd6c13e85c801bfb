//! Choosing a scheme's parameters so that its curve follows a target, without adding points.

mod arc;
mod bulges;
mod incenter;
#[cfg(test)]
mod tests;

use kurbo::{Point, Vec2};

use crate::curve::scheme::{
    Convex, Directions, Ends, FivePoint, FourPoint, Relaxed, Scheme, TernaryStationary,
    polyline::Polyline,
};
use arc::TargetArc;

impl Scheme {
    /// The same kind of scheme, set up to follow a target curve through `points`.
    ///
    /// `arcs[i]` is a dense polyline of the target from point `i` to the next, both included.
    /// `end_directions` are the directions of travel at the ends of an open target. Schemes that
    /// have a parameter per edge get it fitted, those that can follow end directions do, and all
    /// else takes its default. The result can always refine `points`, if consecutive ones differ.
    pub(crate) fn fitted(
        &self,
        points: &[Point],
        closed: bool,
        arcs: &[Vec<Point>],
        end_directions: Option<[Vec2; 2]>,
    ) -> Self {
        if points.len() < 2 {
            return self.clone();
        }
        let polyline = Polyline { points, closed };
        let arcs: Vec<TargetArc> = (0..polyline.edge_count())
            .map(|i| TargetArc::new(arcs.get(i).map_or(&[], Vec::as_slice)))
            .collect();
        let ends = end_directions
            .and_then(|[start, end]| Directions::new(start, end).ok())
            .map_or(Ends::default(), Ends::Mirror);
        match self {
            Self::Tension(_) => Self::Tension(bulges::tension(polyline, &arcs, ends)),
            Self::Ternary(_) => Self::Ternary(bulges::ternary(polyline, &arcs, ends)),
            Self::Interproximate(_) => {
                Self::Interproximate(bulges::interproximate(polyline, &arcs))
            }
            Self::Incenter(_) => Self::Incenter(incenter::fit(polyline, &arcs, end_directions)),
            Self::FourPoint(_) => Self::FourPoint(FourPoint::default().with_ends(ends)),
            Self::TernaryStationary(_) => {
                Self::TernaryStationary(TernaryStationary::default().with_ends(ends))
            }
            Self::Convex(_) => Self::Convex(Convex::default()),
            Self::Relaxed(_) => Self::Relaxed(Relaxed::default()),
            Self::FivePoint(_) => Self::FivePoint(FivePoint::default()),
            Self::ShapePreserving | Self::DualFourPoint | Self::Chaikin | Self::BSpline => {
                self.clone()
            }
        }
    }
}
