//! Numeric parameters: their ranges, and lists with an entry per edge or per point.

use super::{error::SchemeError, polyline::Polyline};

/// The values of a parameter that can vary along a polygon.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Values {
    /// One value for the whole polygon.
    All(f64),
    /// A value for each edge or each point, in order. Edge `i` starts at point `i`.
    Each(Vec<f64>),
}

impl From<f64> for Values {
    fn from(value: f64) -> Self {
        Self::All(value)
    }
}

impl From<Vec<f64>> for Values {
    fn from(values: Vec<f64>) -> Self {
        Self::Each(values)
    }
}

/// The name and range of a parameter.
pub(super) struct Parameter {
    pub name: &'static str,
    /// Completes "must be ...".
    pub range: &'static str,
    pub accepts: fn(f64) -> bool,
}

impl Parameter {
    /// A parameter in the open interval (0, 1).
    pub const fn fraction(name: &'static str) -> Self {
        Self {
            name,
            range: "greater than 0 and less than 1",
            accepts: |value| value > 0.0 && value < 1.0,
        }
    }

    pub const fn finite(name: &'static str) -> Self {
        Self { name, range: "finite", accepts: f64::is_finite }
    }

    pub const fn positive(name: &'static str) -> Self {
        Self {
            name,
            range: "finite and greater than 0",
            accepts: |value| value.is_finite() && value > 0.0,
        }
    }

    pub fn check(&self, value: f64) -> Result<f64, SchemeError> {
        if !(self.accepts)(value) {
            return Err(SchemeError::OutOfRange { parameter: self.name, value, range: self.range });
        }
        Ok(value)
    }

    pub fn check_all(&self, values: Values) -> Result<Values, SchemeError> {
        let list = match &values {
            Values::All(value) => std::slice::from_ref(value),
            Values::Each(list) => list,
        };
        for &value in list {
            self.check(value)?;
        }
        Ok(values)
    }

    pub fn per_edge(&self, values: &Values, polyline: Polyline) -> Result<Vec<f64>, SchemeError> {
        self.spread(values, polyline.edge_count(), "edge")
    }

    pub fn per_point(&self, values: &Values, polyline: Polyline) -> Result<Vec<f64>, SchemeError> {
        self.spread(values, polyline.points.len(), "point")
    }

    fn spread(
        &self,
        values: &Values,
        count: usize,
        per: &'static str,
    ) -> Result<Vec<f64>, SchemeError> {
        match values {
            Values::All(value) => Ok(vec![*value; count]),
            Values::Each(list) => {
                check_length(self.name, list.len(), count, per)?;
                Ok(list.clone())
            }
        }
    }
}

pub(super) fn check_length(
    parameter: &'static str,
    given: usize,
    needed: usize,
    per: &'static str,
) -> Result<(), SchemeError> {
    if given != needed {
        return Err(SchemeError::WrongLength { parameter, given, needed, per });
    }
    Ok(())
}
