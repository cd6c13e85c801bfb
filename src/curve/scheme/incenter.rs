//! Hernández-Mederos, Estrada-Sarlabous and Ivrissimtzis (2013), "Generalization of the incenter
//! subdivision scheme".

use std::f64::consts::{FRAC_PI_2, PI};

use kurbo::Point;

use super::{
    error::SchemeError,
    geometry::{STRAIGHT, opposite, rotate},
    parameter::{Parameter, Values},
    polyline::Polyline,
    tangents::Tangents,
};

const RHO: Parameter = Parameter::fraction("rho");
const RHO_LATER: Parameter = Parameter::fraction("rho_later");

/// A G¹ scheme that puts each new point inside the triangle of an edge and its two tangents.
///
/// Consecutive points must differ.
#[derive(Clone, Debug, PartialEq)]
pub struct Incenter {
    pub(crate) rho: Values,
    pub(crate) rho_later: Option<f64>,
    pub(crate) tangents: Tangents,
    pub(crate) inflexion: Inflexion,
    pub(crate) update: bool,
}

/// The tangent that [`Incenter`] gives to the midpoint of an S-shaped edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Inflexion {
    /// The mean of the end tangents, mirrored in the edge. A shallow S stays shallow.
    #[default]
    Mirror,
    /// The normal to that mean, as in the paper. It puts a step in a shallow S.
    Perpendicular,
}

impl Default for Incenter {
    fn default() -> Self {
        Self {
            rho: Values::All(0.5),
            rho_later: None,
            tangents: Tangents::default(),
            inflexion: Inflexion::default(),
            update: false,
        }
    }
}

impl Incenter {
    /// Sets, for each edge, the share of its tangent angles at which the new point is placed.
    /// The default, 1/2, gives the triangle's incentre and reproduces circles.
    ///
    /// # Errors
    ///
    /// Fails unless every value is strictly between 0 and 1.
    pub fn with_rho(self, rho: impl Into<Values>) -> Result<Self, SchemeError> {
        Ok(Self { rho: RHO.check_all(rho.into())?, ..self })
    }

    /// Replaces every `rho` after the first level. By default an edge passes its own on.
    ///
    /// # Errors
    ///
    /// Fails unless `rho` is strictly between 0 and 1.
    pub fn with_rho_later(self, rho: f64) -> Result<Self, SchemeError> {
        Ok(Self { rho_later: Some(RHO_LATER.check(rho)?), ..self })
    }

    /// Sets the tangents at the input points.
    #[must_use]
    pub fn with_tangents(self, tangents: Tangents) -> Self {
        Self { tangents, ..self }
    }

    /// Sets the rule for S-shaped edges, which are split in two before the first level.
    #[must_use]
    pub fn with_inflexion(self, inflexion: Inflexion) -> Self {
        Self { inflexion, ..self }
    }

    /// Sets whether to re-centre the tangents once, after the first level, which evens out the
    /// curvature on the two sides of each point. The default is not to.
    #[must_use]
    pub fn with_update(self, update: bool) -> Self {
        Self { update, ..self }
    }

    pub(super) fn refine(
        &self,
        polyline: Polyline,
        levels: u32,
    ) -> Result<Vec<Point>, SchemeError> {
        let closed = polyline.closed;
        let (mut points, mut edges) = self.prepare(polyline)?;
        Polyline { points: &points, closed }.check_growth(2, levels)?;
        for level in 0..levels {
            if level == 1 && self.update {
                recentre_tangents(&mut edges, closed);
            }
            points = insert_points(Polyline { points: &points, closed }, &edges)?;
            if level + 1 < levels {
                edges = edges.iter().flat_map(|edge| edge.halves(self.rho_later)).collect();
            }
        }
        Ok(points)
    }

    /// Measures the angles, and splits each S-shaped edge into two that bend one way.
    fn prepare(&self, polyline: Polyline) -> Result<(Vec<Point>, Vec<Edge>), SchemeError> {
        let rhos = RHO.per_edge(&self.rho, polyline)?;
        let angles = self.tangents.angles(polyline)?;
        let (mut points, mut edges) = (Vec::new(), Vec::new());
        for (source, ([a, b], rho)) in angles.into_iter().zip(rhos).enumerate() {
            let (start, end) = (polyline.points[source], polyline.points[polyline.next(source)]);
            if start == end {
                return Err(SchemeError::RepeatedPoint { index: source });
            }
            let edge = |a, b| Edge { a, b, rho, source };
            points.push(start);
            if a.abs().min(b.abs()) <= STRAIGHT {
                edges.push(edge(0.0, 0.0));
            } else if opposite(a, b) {
                let phi = self.inflexion.angle((a - b) / 2.0);
                points.push(start.midpoint(end));
                edges.extend([edge(a, phi), edge(-phi, b)]);
            } else {
                edges.push(edge(a, b));
            }
        }
        points.extend(polyline.points.last().filter(|_| !polyline.closed));
        Ok((points, edges))
    }
}

impl Inflexion {
    /// The angle at which the curve crosses an edge whose tangents leave it at `psi` on average.
    fn angle(self, psi: f64) -> f64 {
        match self {
            Self::Perpendicular if psi.abs() < FRAC_PI_2 => FRAC_PI_2.copysign(psi) - psi,
            _ => psi,
        }
    }
}

/// The shape of one edge. Its two angles never differ in sign.
#[derive(Clone, Copy)]
struct Edge {
    /// From the edge to the tangent at its start.
    a: f64,
    /// From the tangent at its end to the edge.
    b: f64,
    rho: f64,
    /// The input edge that this one descends from.
    source: usize,
}

impl Edge {
    /// Where the rays at `rho a` from `start` and `rho b` from `end` meet: equation (2).
    fn new_point(self, start: Point, end: Point) -> Result<Point, SchemeError> {
        let Self { a, b, rho, source } = self;
        let turn = rho * (a + b);
        if turn.abs() >= PI - STRAIGHT {
            return Err(SchemeError::TurnTooWide { edge: source });
        }
        if turn == 0.0 {
            return Ok(start.midpoint(end));
        }
        Ok(start + libm::sin(rho * b) / libm::sin(turn) * rotate(end - start, rho * a))
    }

    /// The tangent at the new point bisects the two new edges.
    fn halves(self, rho_later: Option<f64>) -> [Self; 2] {
        let Self { a, b, rho, source } = self;
        let middle = rho * (a + b) / 2.0;
        let half = |a, b| Self { a, b, rho: rho_later.unwrap_or(rho), source };
        [half((1.0 - rho) * a, middle), half(middle, (1.0 - rho) * b)]
    }
}

fn insert_points(polyline: Polyline, edges: &[Edge]) -> Result<Vec<Point>, SchemeError> {
    let mut fine = Vec::with_capacity(polyline.points.len() + edges.len());
    for (i, &point) in polyline.points.iter().enumerate() {
        fine.push(point);
        if let Some(edge) = edges.get(i) {
            fine.push(edge.new_point(point, polyline.points[polyline.next(i)])?);
        }
    }
    Ok(fine)
}

/// Turns each tangent to bisect its two edges, wherever both bend the same way.
fn recentre_tangents(edges: &mut [Edge], closed: bool) {
    for leaving in usize::from(!closed)..edges.len() {
        let arriving = leaving.checked_sub(1).unwrap_or(edges.len() - 1);
        let (b, a) = (edges[arriving].b, edges[leaving].a);
        if opposite(a, -b) {
            edges[arriving].b = (a + b) / 2.0;
            edges[leaving].a = (a + b) / 2.0;
        }
    }
}
