//! The tangents that the incenter scheme starts from.

use kurbo::Vec2;

use super::{
    error::SchemeError,
    geometry::{angle, cross, length, unit},
    parameter::{Parameter, check_length},
    polyline::Polyline,
};

const M: Parameter = Parameter::positive("m");
const COORDINATE: Parameter = Parameter::finite("tangents");

/// The tangent at each point: given, or estimated from the two edges that meet there.
///
/// An estimate adds the edges' directions, each weighted by a power of its length.
#[derive(Clone, Debug, PartialEq)]
pub struct Tangents(Source);

#[derive(Clone, Debug, PartialEq)]
enum Source {
    Estimated { power: f64 },
    Given(Vec<Vec2>),
}

impl Default for Tangents {
    fn default() -> Self {
        Self::BISECTOR
    }
}

impl Tangents {
    /// Halves the turn at each point (power 0). This is the default.
    pub const BISECTOR: Self = Self(Source::Estimated { power: 0.0 });

    /// Runs parallel to the line between a point's neighbours (power 1).
    pub const CATMULL: Self = Self(Source::Estimated { power: 1.0 });

    /// Touches the circle through a point and its neighbours (power -1).
    pub const BESSEL: Self = Self(Source::Estimated { power: -1.0 });

    /// Uses the power `(m - 1) / m`.
    ///
    /// # Errors
    ///
    /// Fails unless `m` is finite and positive.
    pub fn weighted(m: f64) -> Result<Self, SchemeError> {
        let m = M.check(m)?;
        Ok(Self(Source::Estimated { power: (m - 1.0) / m }))
    }

    /// Takes one vector per point, of any length. A zero vector makes both its edges straight.
    ///
    /// # Errors
    ///
    /// Fails unless every vector is finite.
    pub fn given(vectors: Vec<Vec2>) -> Result<Self, SchemeError> {
        for vector in &vectors {
            COORDINATE.check(vector.x)?;
            COORDINATE.check(vector.y)?;
        }
        Ok(Self(Source::Given(vectors)))
    }

    /// For each edge, the angles from it to its first tangent and from its second tangent to it.
    pub(super) fn angles(&self, polyline: Polyline) -> Result<Vec<[f64; 2]>, SchemeError> {
        match &self.0 {
            Source::Estimated { power } => Ok(estimated_angles(polyline, *power)),
            Source::Given(vectors) => {
                check_length("tangents", vectors.len(), polyline.points.len(), "point")?;
                Ok(edge_angles(polyline, vectors))
            }
        }
    }
}

pub(crate) fn edge_angles(polyline: Polyline, tangents: &[Vec2]) -> Vec<[f64; 2]> {
    let angles = |i| {
        let edge = polyline.edge(i);
        [angle(edge, tangents[i]), angle(tangents[polyline.next(i)], edge)]
    };
    (0..polyline.edge_count()).map(angles).collect()
}

fn estimated_angles(polyline: Polyline, power: f64) -> Vec<[f64; 2]> {
    let tangent = |i| {
        if polyline.is_end(i) {
            return Vec2::ZERO;
        }
        estimate(polyline.edge(polyline.previous(i)), polyline.edge(i), power)
    };
    let tangents: Vec<Vec2> = (0..polyline.points.len()).map(tangent).collect();
    let mut angles = edge_angles(polyline, &tangents);
    if !polyline.closed {
        // An end has no estimate, so its edge becomes a circular arc.
        let last = angles.len() - 1;
        angles[0][0] = angles[0][1];
        angles[last][1] = angles[last][0];
    }
    angles
}

/// The tangent between two edges; zero where the polygon doubles back.
fn estimate(arriving: Vec2, leaving: Vec2, power: f64) -> Vec2 {
    let (Some(from), Some(to)) = (unit(arriving), unit(leaving)) else {
        return Vec2::ZERO;
    };
    if cross(from, to) == 0.0 && from.dot(to) < 0.0 {
        return Vec2::ZERO;
    }
    // Scaling the larger weight to 1 keeps extreme powers from overflowing.
    let ratio = libm::pow(length(leaving) / length(arriving), power);
    if ratio > 1.0 { from / ratio + to } else { from + ratio * to }
}
