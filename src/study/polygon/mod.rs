//! Trying a scheme on a polygon: read it from JSON, refine it, and write the curve as JSON or SVG.
//!
//! `docs/schemes.md` describes the file format.
//!
//! ```
//! use tautline::polygon::Polygon;
//!
//! let mut polygon = Polygon::from_json(r#"{"closed": false, "points": [[0, 0], [4, 2]]}"#)?;
//! polygon.set_scheme("four-point".parse()?);
//! polygon.set_parameter("ends", "parabola");
//! polygon.set_levels(1);
//!
//! let json = polygon.refine()?.to_json();
//! assert_eq!(json, "{\"points\": [\n  [0.0, 0.0],\n  [2.0, 1.0],\n  [4.0, 2.0]\n]}\n");
//! # Ok::<(), tautline::polygon::PolygonError>(())
//! ```

mod curve;
mod drawing;
mod error;
mod file;
pub(crate) mod parameters;

use kurbo::Point;

use crate::{limits, scheme::Scheme};
pub use curve::Curve;
pub use drawing::DrawOptions;
pub use error::PolygonError;
use file::File;
use parameters::Parameters;
pub use parameters::parameters_of;

const DEFAULT_LEVELS: u32 = 5;

/// A polygon, with the scheme, parameters and number of levels to refine it by.
#[derive(Clone, Debug)]
pub struct Polygon {
    pub(crate) points: Vec<Point>,
    pub(crate) closed: bool,
    /// `parameters` are applied last, so that an override can mend a bad one.
    scheme: Scheme,
    parameters: Parameters,
    levels: u32,
}

impl Polygon {
    /// Reads an object with `points` and, optionally, `closed` (default true), `scheme` (default
    /// `tension`), `params` and `levels` (default 5). `name` and `expected` are ignored.
    ///
    /// # Errors
    ///
    /// Fails if `json`, in any Unicode encoding, is not such an object, or names no known scheme.
    /// The parameters are checked by [`refine`](Self::refine).
    pub fn from_json(json: impl AsRef<[u8]>) -> Result<Self, PolygonError> {
        limits::check(json.as_ref().len(), limits::INPUT_BYTES, "bytes")?;
        let file = File::parse(json.as_ref())?;
        Ok(Self {
            points: file.points.into_iter().map(|pair| pair.0).collect(),
            closed: file.closed.unwrap_or(true),
            scheme: match file.scheme {
                Some(name) => name.parse()?,
                None => Scheme::default(),
            },
            parameters: Parameters::new(file.params.unwrap_or_default()),
            levels: file.levels.map_or(DEFAULT_LEVELS, |levels| levels.0),
        })
    }

    /// Switches to this scheme, and drops the parameters that do not carry over to it. Those that
    /// remain replace the scheme's own. Call it before [`set_parameter`](Self::set_parameter).
    pub fn set_scheme(&mut self, scheme: Scheme) {
        self.parameters = self.parameters_for(&scheme);
        self.scheme = scheme;
    }

    pub(crate) fn parameters_for(&self, scheme: &Scheme) -> Parameters {
        let mut parameters = self.parameters.clone();
        if scheme.name() != self.scheme.name() {
            parameters.carry_over(&self.scheme, scheme);
        }
        parameters
    }

    /// Sets how many times to subdivide.
    pub fn set_levels(&mut self, levels: u32) {
        self.levels = levels;
    }

    /// Sets one parameter to JSON or a bare word. [`refine`](Self::refine) checks it.
    pub fn set_parameter(&mut self, name: &str, value: &str) {
        self.parameters.set(name.trim(), value.trim());
    }

    /// Subdivides the polygon.
    ///
    /// # Errors
    ///
    /// Fails if a parameter is unknown, malformed or out of range, or as [`Scheme::refine`] does.
    pub fn refine(&self) -> Result<Curve, PolygonError> {
        let scheme = self.parameters.apply(self.scheme.clone(), self.closed)?;
        Ok(Curve {
            points: scheme.refine(&self.points, self.closed, self.levels)?,
            polygon: self.points.clone(),
            closed: self.closed,
        })
    }
}
