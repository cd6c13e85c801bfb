//! Li and Zheng (2013), "Interproximate curve subdivision".

use kurbo::Point;

use super::{
    ends::Ends,
    error::SchemeError,
    labels::{EVEN_DELTA, Labelled, Labels, parabola},
    parameter::{Parameter, Values},
    polyline::Polyline,
};

const W: Parameter = Parameter::finite("w");
const DELTA: Parameter = Parameter::fraction("delta");

/// A scheme that passes through chosen points and follows a cubic B-spline past the others.
#[derive(Clone, Debug, PartialEq)]
pub struct Interproximate {
    pub(crate) labels: Labels,
    pub(crate) w: Values,
    pub(crate) delta: Values,
    pub(crate) ends: InterproximateEnds,
}

/// Where [`Interproximate`] puts the one ghost point past each end of an open polyline.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum InterproximateEnds {
    /// In line with the end edge, one edge further on.
    #[default]
    Reflect,
    /// On the end point.
    Repeat,
}

impl Default for Interproximate {
    fn default() -> Self {
        Self {
            labels: Labels::default(),
            w: Values::All(0.125),
            delta: Values::All(EVEN_DELTA),
            ends: InterproximateEnds::default(),
        }
    }
}

impl Interproximate {
    /// Chooses the points to pass through.
    #[must_use]
    pub fn with_labels(self, labels: Labels) -> Self {
        Self { labels, ..self }
    }

    /// Sets the bulge of each edge that joins two interpolated points. The default, 1/8, suits
    /// a square, and 1/12 reproduces cubics.
    ///
    /// # Errors
    ///
    /// Fails unless every value is finite.
    pub fn with_w(self, w: impl Into<Values>) -> Result<Self, SchemeError> {
        Ok(Self { w: W.check_all(w.into())?, ..self })
    }

    /// Sets, for each interpolated point, the ratio by which its edges shrink at each level.
    /// Only the default, 1/2, gives a C² curve; less makes a tighter bend.
    ///
    /// # Errors
    ///
    /// Fails unless every value is strictly between 0 and 1.
    pub fn with_delta(self, delta: impl Into<Values>) -> Result<Self, SchemeError> {
        Ok(Self { delta: DELTA.check_all(delta.into())?, ..self })
    }

    /// Sets the rule for the ends of an open polyline.
    #[must_use]
    pub fn with_ends(self, ends: InterproximateEnds) -> Self {
        Self { ends, ..self }
    }

    pub(super) fn refine(
        &self,
        polyline: Polyline,
        levels: u32,
    ) -> Result<Vec<Point>, SchemeError> {
        let weights = W.per_edge(&self.w, polyline)?;
        let deltas = DELTA.per_point(&self.delta, polyline)?;
        let end_deltas = [deltas[0], deltas[deltas.len() - 1]];
        let mut level = Labelled::new(polyline, &self.labels, |i| deltas[i])?;
        let mut ghosts = self.ends.ghosts(polyline.points);
        for _ in 0..levels {
            let edge_points = level.edge_points(ghosts, |i| weights[i]);
            ghosts = next_ghosts(&level.points, ghosts, end_deltas);
            level = level.subdivide(&edge_points, |_, _| f64::INFINITY);
        }
        Ok(level.points)
    }
}

impl InterproximateEnds {
    fn ghosts(self, points: &[Point]) -> [Point; 2] {
        match self {
            Self::Reflect => Ends::Reflect.ghosts(points),
            Self::Repeat => [points[0], points[points.len() - 1]],
        }
    }
}

/// The edge points of the two ghost edges (Remark 2 of the paper).
fn next_ghosts(points: &[Point], ghosts: [Point; 2], deltas: [f64; 2]) -> [Point; 2] {
    let last = points.len() - 1;
    [
        parabola(points[1], points[0], ghosts[0], deltas[0]),
        parabola(points[last - 1], points[last], ghosts[1], deltas[1]),
    ]
}
