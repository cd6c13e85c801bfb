//! A scheme, with the parameters that were set for it.

use crate::curve::scheme::Scheme;
use crate::error::Error;
use crate::study::polygon::parameters::{Parameters, names};
use crate::study::polygon::{Polygon, PolygonError};
use crate::study::render::{Redrawing, Skeleton};

pub(super) struct Entrant {
    pub scheme: Scheme,
    pub parameters: Parameters,
}

impl Entrant {
    /// Every scheme, `tension` first. `settings` override a polygon file's own parameters.
    pub fn all(
        polygon: Option<&Polygon>,
        settings: &[(String, String)],
    ) -> Result<Vec<Self>, PolygonError> {
        let entrant = |scheme: Scheme| {
            let parameters = polygon.map(|polygon| polygon.parameters_for(&scheme));
            Self { scheme, parameters: parameters.unwrap_or_default() }
        };
        let mut entrants = Vec::from_iter(Scheme::all().into_iter().map(entrant));
        for (key, value) in settings {
            let (owner, name, is_shared) = match key.trim().split_once('.') {
                Some((scheme, name)) => (scheme.parse()?, name, false),
                None => (first_with(key.trim())?, key.trim(), true),
            };
            for Self { scheme, parameters } in &mut entrants {
                if *scheme == owner || (is_shared && Parameters::carries(name, &owner, scheme)) {
                    parameters.set(name, value.trim());
                }
            }
        }
        // A wrong value is an error even if there is no curve to use it on.
        entrants.iter().try_for_each(|own| own.adjusted(own.scheme.clone(), true).map(drop))?;
        Ok(entrants)
    }

    /// The scheme fitted to a contour, with the parameters that were set in place of its own.
    pub fn prepare<'a>(&self, skeleton: &'a Skeleton) -> Result<Redrawing<'a>, Error> {
        if self.parameters.is_empty() {
            return Ok(skeleton.fitted(&self.scheme));
        }
        Ok(skeleton.adjusted(&self.scheme, |fitted, closed| self.adjusted(fitted, closed))?)
    }

    fn adjusted(&self, scheme: Scheme, closed: bool) -> Result<Scheme, PolygonError> {
        self.parameters.apply(scheme, closed).map_err(|cause| self.blamed(cause))
    }

    /// Names this scheme in an error, since several have a parameter of one name.
    pub fn blamed(&self, cause: PolygonError) -> PolygonError {
        PolygonError::InScheme { scheme: self.scheme.name(), cause: Box::new(cause) }
    }

    /// With default parameters; see `docs/schemes.md`.
    pub fn continuity(&self) -> Option<&'static str> {
        use Scheme::*;
        match self.scheme {
            Convex(_) | Relaxed(_) => None,
            Incenter(_) => Some("G1"),
            Tension(_) | FourPoint(_) | Chaikin => Some("C1"),
            Ternary(_) | TernaryStationary(_) | Interproximate(_) | DualFourPoint | BSpline => {
                Some("C2")
            }
            ShapePreserving => Some("C3"),
            FivePoint(_) => Some("C4"),
        }
    }

    /// With default parameters.
    pub fn interpolates(&self) -> bool {
        use Scheme::*;
        match self.scheme {
            Tension(_) | Ternary(_) | Interproximate(_) | Convex(_) | Incenter(_)
            | FourPoint(_) | TernaryStationary(_) => true,
            Relaxed(_) | FivePoint(_) | ShapePreserving | DualFourPoint | Chaikin | BSpline => {
                false
            }
        }
    }
}

fn first_with(name: &str) -> Result<Scheme, PolygonError> {
    let found = Scheme::all().into_iter().find(|scheme| names(scheme).contains(&name));
    found.ok_or_else(|| PolygonError::NoSuchParameter(name.to_owned()))
}
