//! Why a polygon cannot be read or refined.

use crate::{limits::LimitError, scheme::SchemeError};

/// A polygon file or an override is invalid.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PolygonError {
    /// The text is not JSON, or does not have the fields of a polygon.
    #[error("not a polygon file: {0}")]
    Syntax(String),
    /// The text is too long.
    #[error("the polygon file is {0}")]
    Limit(#[from] LimitError),
    /// The scheme has no parameter of this name.
    #[error("unknown parameter {name:?}; {scheme} takes {}", list(valid))]
    #[non_exhaustive]
    UnknownParameter {
        /// The name that was given.
        name: String,
        /// The scheme's name.
        scheme: &'static str,
        /// The scheme's parameters.
        valid: &'static [&'static str],
    },
    /// A parameter has the wrong type, or is not one of its words.
    #[error("`{parameter}` must be {expected}")]
    #[non_exhaustive]
    Malformed {
        /// The parameter's name.
        parameter: &'static str,
        /// What it accepts, in words.
        expected: String,
    },
    /// An open polygon has mirror ends but no directions.
    #[error("`mirror` ends need `directions`, such as [[0, 1], [-1, 0]]")]
    MissingDirections,
    /// A parameter was set for every scheme that has it, and none does.
    #[error("no scheme has a parameter {0:?}; `refine --help` lists them")]
    NoSuchParameter(String),
    /// One of the schemes in a comparison failed.
    #[error("{scheme}: {cause}")]
    #[non_exhaustive]
    InScheme {
        /// The scheme's name.
        scheme: &'static str,
        /// What is wrong.
        cause: Box<PolygonError>,
    },
    /// A polygon to be compared has no two different points, or an absurd size.
    #[error("a polygon to compare needs two different points, from 1e-100 to 1e100 apart")]
    NoExtent,
    /// The scheme is unknown, or rejects a parameter or the points.
    #[error(transparent)]
    Scheme(#[from] SchemeError),
}

fn list(parameters: &[&str]) -> String {
    if parameters.is_empty() { "no parameters".to_owned() } else { parameters.join(", ") }
}
