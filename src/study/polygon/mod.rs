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
mod parameters;

use kurbo::Point;
use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Map, Value};

use crate::{limits, scheme::Scheme};
pub use curve::Curve;
pub use drawing::DrawOptions;
pub use error::PolygonError;
use parameters::Parameters;

const DEFAULT_LEVELS: u32 = 5;

/// A polygon, with the scheme, parameters and number of levels to refine it by.
#[derive(Clone, Debug)]
pub struct Polygon {
    points: Vec<Point>,
    closed: bool,
    /// `parameters` are applied last, so that an override can mend a bad one.
    scheme: Scheme,
    parameters: Parameters,
    levels: u32,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    points: Vec<[f64; 2]>,
    closed: Option<bool>,
    scheme: Option<String>,
    params: Option<Map<String, Value>>,
    levels: Option<Levels>,
    #[serde(default, rename = "name")]
    _name: IgnoredAny,
    #[serde(default, rename = "expected")]
    _expected: IgnoredAny,
}

#[derive(Deserialize)]
struct Levels(#[serde(deserialize_with = "crate::convert::json::whole::deserialize")] u32);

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
        let text = &*crate::convert::text::decode(json.as_ref())
            .map_err(|error| PolygonError::Syntax(error.to_string()))?;
        // Serde would otherwise take an array as the fields in order.
        if !text.trim_start().starts_with('{') {
            let cause = r#"expected a JSON object such as {"points": [[0, 0], [1, 0], [0, 1]]}"#;
            return Err(PolygonError::Syntax(cause.to_owned()));
        }
        let file: File =
            serde_json::from_str(text).map_err(|error| PolygonError::Syntax(error.to_string()))?;
        Ok(Self {
            points: file.points.into_iter().map(|[x, y]| Point::new(x, y)).collect(),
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
        if scheme.name() != self.scheme.name() {
            self.parameters.carry_over(&self.scheme, &scheme);
        }
        self.scheme = scheme;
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
