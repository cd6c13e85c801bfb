//! Why a scheme cannot be built or applied.

use crate::limits::LimitError;

/// A parameter is invalid, or does not suit the polygon. Indices count from 0.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum SchemeError {
    /// No scheme has this name.
    #[error("unknown scheme {name:?}; the schemes are {}", valid.join(", "))]
    #[non_exhaustive]
    UnknownScheme {
        /// The name that was asked for.
        name: String,
        /// The names of all schemes.
        valid: Vec<&'static str>,
    },
    /// A number is outside its parameter's range.
    #[error("`{parameter}` is {value:?}, but must be {range}")]
    #[non_exhaustive]
    OutOfRange {
        /// The parameter's name.
        parameter: &'static str,
        /// The number that was given.
        value: f64,
        /// The range, in words.
        range: &'static str,
    },
    /// A list does not have one entry for each edge, or for each point.
    #[error("`{parameter}` has length {given}, but needs length {needed}: one entry per {per}")]
    #[non_exhaustive]
    WrongLength {
        /// The parameter's name.
        parameter: &'static str,
        /// The length of the list.
        given: usize,
        /// The length that the polygon calls for.
        needed: usize,
        /// Either "edge" or "point".
        per: &'static str,
    },
    /// A label is neither `I` nor `A`.
    #[error("`labels` holds {0:?}, but each must be I (interpolated) or A (approximated)")]
    UnknownLabel(char),
    /// An end direction is zero or not finite.
    #[error("`directions` must be two finite, non-zero vectors")]
    NoDirection,
    /// [`Ends::Given`](super::Ends::Given) has too few points to set its guides aside.
    #[error("`given` ends need at least {needed} points, but there are {given}")]
    #[non_exhaustive]
    TooFewPoints {
        /// The number of points in the polygon.
        given: usize,
        /// The least number that works.
        needed: usize,
    },
    /// A point has an infinite or NaN coordinate.
    #[error("point {index} is not finite")]
    #[non_exhaustive]
    NotFinite {
        /// The point's index.
        index: usize,
    },
    /// The incenter scheme was given an edge of no length.
    #[error("incenter needs consecutive points to differ, but point {index} is repeated")]
    #[non_exhaustive]
    RepeatedPoint {
        /// The index of the point that equals the next one.
        index: usize,
    },
    /// The two rays that place a new point of the incenter scheme do not meet.
    #[error("the tangents turn too far along edge {edge}; lower `rho` or add a point there")]
    #[non_exhaustive]
    TurnTooWide {
        /// The edge's index in the input.
        edge: usize,
    },
    /// The curve's coordinates grew past the range of `f64`.
    #[error("the curve overflows: the coordinates or parameters are too large")]
    Overflow,
    /// The curve would have more than [`POINTS`](crate::limits::POINTS) points.
    #[error("the curve would be {0}; ask for fewer levels")]
    Limit(LimitError),
}
