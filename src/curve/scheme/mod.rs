//! Subdivision schemes: rules that turn a polygon into a curve by adding points, level by level.
//!
//! `docs/schemes.md` gives each scheme's source, rule and smoothness.
//!
//! ```
//! use tautline::kurbo::Point;
//! use tautline::scheme::{Scheme, Tension};
//!
//! // A tension of cos(2π/n) turns a regular n-gon into its exact circumcircle.
//! let square = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(Point::from);
//! let scheme = Scheme::Tension(Tension::default().with_v(0.0)?);
//! let circle = scheme.refine(&square, true, 5)?;
//!
//! assert_eq!(circle.len(), 4 * 32);
//! assert!(circle.iter().all(|p| (p.distance(Point::ORIGIN) - 1.0).abs() < 1e-12));
//! # Ok::<(), tautline::scheme::SchemeError>(())
//! ```

mod bspline;
mod chaikin;
mod convex;
mod dual_four_point;
mod ends;
mod error;
mod five_point;
mod four_point;
pub(crate) mod geometry;
mod incenter;
mod interproximate;
mod labels;
mod mask;
mod parameter;
pub(crate) mod polyline;
mod relaxed;
mod shape_preserving;
pub(crate) mod tangents;
mod tension;
pub(crate) mod ternary;
mod ternary_stationary;

use std::{fmt, str::FromStr};

use kurbo::Point;

pub use convex::Convex;
pub(crate) use ends::mirror_ghost;
pub use ends::{Directions, Ends};
pub use error::SchemeError;
pub use five_point::FivePoint;
pub use four_point::FourPoint;
pub use incenter::{Incenter, Inflexion};
pub use interproximate::{Interproximate, InterproximateEnds};
pub use labels::Labels;
pub use parameter::Values;
use polyline::Polyline;
pub use relaxed::Relaxed;
pub use tangents::Tangents;
pub use tension::Tension;
pub(crate) use tension::{first_level_tension, next_tension, weight};
pub use ternary::Ternary;
pub use ternary_stationary::TernaryStationary;

/// A subdivision scheme with its parameters.
///
/// Parsing a [name](Self::name) gives that scheme with its defaults.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Scheme {
    /// The four-point scheme with a tension per edge, in which outlines are stored.
    Tension(Tension),
    /// The C² ternary scheme with a tension per edge.
    Ternary(Ternary),
    /// The scheme that keeps some points and approximates the others.
    Interproximate(Interproximate),
    /// The interproximate scheme, held back so that convex polygons stay convex.
    Convex(Convex),
    /// The convex scheme, allowed to let go of points that would make a tight bend.
    Relaxed(Relaxed),
    /// The geometric scheme that refines points and tangents together.
    Incenter(Incenter),
    /// A blend of the four-point, shape-preserving and degree 8 B-spline rules.
    FivePoint(FivePoint),
    /// The C³ four-point scheme of Tan, Wang and Shi (2017).
    ShapePreserving,
    /// The classic interpolating scheme.
    FourPoint(FourPoint),
    /// The C² ternary scheme with one fixed weight.
    TernaryStationary(TernaryStationary),
    /// The C² four-point scheme of Dyn, Floater and Hormann (2005).
    DualFourPoint,
    /// The corner cutting of Chaikin (1974), which gives a quadratic B-spline.
    Chaikin,
    /// The uniform cubic B-spline.
    BSpline,
}

impl Default for Scheme {
    /// `tension`, in which outlines are stored.
    fn default() -> Self {
        Self::Tension(Tension::default())
    }
}

impl Scheme {
    /// Every scheme, with its default parameters.
    pub fn all() -> Vec<Self> {
        vec![
            Self::Tension(Tension::default()),
            Self::Ternary(Ternary::default()),
            Self::Interproximate(Interproximate::default()),
            Self::Convex(Convex::default()),
            Self::Relaxed(Relaxed::default()),
            Self::Incenter(Incenter::default()),
            Self::FivePoint(FivePoint::default()),
            Self::ShapePreserving,
            Self::FourPoint(FourPoint::default()),
            Self::TernaryStationary(TernaryStationary::default()),
            Self::DualFourPoint,
            Self::Chaikin,
            Self::BSpline,
        ]
    }

    /// The name used on the command line and in polygon files.
    pub fn name(&self) -> &'static str {
        match self {
            Self::Tension(_) => "tension",
            Self::Ternary(_) => "ternary",
            Self::Interproximate(_) => "interproximate",
            Self::Convex(_) => "convex",
            Self::Relaxed(_) => "relaxed",
            Self::Incenter(_) => "incenter",
            Self::FivePoint(_) => "five-point",
            Self::ShapePreserving => "shape-preserving",
            Self::FourPoint(_) => "four-point",
            Self::TernaryStationary(_) => "ternary-stationary",
            Self::DualFourPoint => "dual-four-point",
            Self::Chaikin => "chaikin",
            Self::BSpline => "bspline",
        }
    }

    /// One line on what the scheme is good for.
    pub fn summary(&self) -> &'static str {
        match self {
            Self::Tension(_) => "Keeps its points, draws exact conics, and is shaped edge by edge.",
            Self::Ternary(_) => {
                "Keeps its points with continuous curvature and a tension per edge."
            }
            Self::Interproximate(_) => "Keeps the points you choose and smooths past the others.",
            Self::Convex(_) => "Keeps its points and adds no wiggle to a convex polygon.",
            Self::Relaxed(_) => "Stays convex, and lets go of a point to avoid a tight bend.",
            Self::Incenter(_) => "Follows tangents and draws exact circles from uneven points.",
            Self::FivePoint(_) => "Trades closeness to the points for smoothness, from C1 to C7.",
            Self::ShapePreserving => "Stays near its points and keeps the shape of even samples.",
            Self::FourPoint(_) => "The classic way through every point: simple, exact on cubics.",
            Self::TernaryStationary(_) => "Keeps its points with continuous curvature, untuned.",
            Self::DualFourPoint => "Passes very near its points with continuous curvature.",
            Self::Chaikin => "Rounds off corners cheaply and touches every edge.",
            Self::BSpline => "Gives a fair curve that never overshoots, but shrinks the shape.",
        }
    }

    /// How many edges each level makes of one edge: 2 or 3.
    pub fn arity(&self) -> usize {
        match self {
            Self::Ternary(_) | Self::TernaryStationary(_) => 3,
            _ => 2,
        }
    }

    /// Subdivides a polygon `levels` times. A closed polygon does not repeat its first point.
    ///
    /// Each level multiplies the number of edges by the [arity](Self::arity), and a point that
    /// the scheme keeps moves from index `i` to `i * arity.pow(levels)`. There are three
    /// exceptions: [`Incenter`] first splits edges that hold an inflexion, [`Ends::Given`] drops
    /// its guides, and a scheme that keeps no points may have a point more or less when open.
    /// Fewer than two points are returned as they are.
    ///
    /// # Errors
    ///
    /// Fails before subdividing if a point is not finite, a parameter list does not match the
    /// polygon, or there would be more than [`POINTS`](crate::limits::POINTS) points.
    /// [`SchemeError`] lists the rarer causes.
    pub fn refine(
        &self,
        points: &[Point],
        closed: bool,
        levels: u32,
    ) -> Result<Vec<Point>, SchemeError> {
        if let Some(index) = points.iter().position(|point| !point.is_finite()) {
            return Err(SchemeError::NotFinite { index });
        }
        if points.len() < 2 {
            return Ok(points.to_vec());
        }
        let polyline = Polyline { points, closed };
        polyline.check_growth(self.arity(), levels)?;
        let curve = self.apply(polyline, levels)?;
        if !curve.iter().all(|point| point.is_finite()) {
            return Err(SchemeError::Overflow);
        }
        Ok(curve)
    }

    fn apply(&self, polyline: Polyline, levels: u32) -> Result<Vec<Point>, SchemeError> {
        match self {
            Self::Tension(scheme) => scheme.refine(polyline, levels),
            Self::Ternary(scheme) => scheme.refine(polyline, levels),
            Self::Interproximate(scheme) => scheme.refine(polyline, levels),
            Self::Convex(scheme) => scheme.refine(polyline, levels),
            Self::Relaxed(scheme) => scheme.refine(polyline, levels),
            Self::Incenter(scheme) => scheme.refine(polyline, levels),
            Self::FivePoint(scheme) => scheme.mask().refine(polyline, levels),
            Self::ShapePreserving => shape_preserving::MASK.refine(polyline, levels),
            Self::FourPoint(scheme) => scheme.refine(polyline, levels),
            Self::TernaryStationary(scheme) => scheme.refine(polyline, levels),
            Self::DualFourPoint => dual_four_point::MASK.refine(polyline, levels),
            Self::Chaikin => chaikin::MASK.refine(polyline, levels),
            Self::BSpline => bspline::MASK.refine(polyline, levels),
        }
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Scheme {
    type Err = SchemeError;

    fn from_str(name: &str) -> Result<Self, SchemeError> {
        let is_named = |scheme: &Self| scheme.name().eq_ignore_ascii_case(name.trim());
        let found = Self::all().into_iter().find(is_named);
        found.ok_or_else(|| SchemeError::UnknownScheme {
            name: name.to_owned(),
            valid: Self::all().iter().map(Self::name).collect(),
        })
    }
}
