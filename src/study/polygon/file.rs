//! The JSON of a polygon file, with errors that say where and what in plain words.

use kurbo::Point;
use serde::{Deserialize, de::IgnoredAny};
use serde_json::{Map, Value};

use super::error::PolygonError;
use crate::convert::text;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    pub points: Vec<Pair>,
    pub closed: Option<bool>,
    pub scheme: Option<String>,
    pub params: Option<Map<String, Value>>,
    pub levels: Option<Levels>,
    #[serde(default, rename = "name")]
    _name: IgnoredAny,
    #[serde(default, rename = "expected")]
    _expected: IgnoredAny,
}

#[derive(Deserialize)]
pub(super) struct Levels(
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")] pub u32,
);

#[derive(Deserialize)]
#[serde(try_from = "Value")]
pub(super) struct Pair(pub Point);

impl TryFrom<Value> for Pair {
    type Error = String;

    fn try_from(value: Value) -> Result<Self, String> {
        let Some([x, y]) = value.as_array().map(Vec::as_slice) else {
            return Err("a point must be two numbers, such as [3, 0.5]".to_owned());
        };
        let coordinate = |value: &Value| match value {
            Value::Null => Err("a coordinate must be a number, and this one is null".to_owned()),
            _ => value.as_f64().ok_or("a coordinate must be a number, without quotes".to_owned()),
        };
        Ok(Self(Point::new(coordinate(x)?, coordinate(y)?)))
    }
}

impl File {
    pub fn parse(json: &[u8]) -> Result<Self, PolygonError> {
        const COMMENT: &str = "JSON has no comments, so remove the one";
        let text = &*text::decode(json).map_err(|error| PolygonError::Syntax(error.to_string()))?;
        let start = text.len() - text.trim_start().len();
        let at = |cause: &str, offset: usize| {
            let (line, column) = text::end_position(&text[..offset]);
            PolygonError::Syntax(format!("{cause} at line {line} column {column}"))
        };
        let is_comment =
            |offset: usize| text.get(offset..).is_some_and(|rest| rest.starts_with(['/', '#']));
        if is_comment(start) {
            return Err(at(COMMENT, start));
        } else if !text[start..].starts_with('{') {
            // Serde would take an array as the fields in order.
            let cause = r#"expected a JSON object such as {"points": [[0, 0], [1, 0], [0, 1]]}"#;
            return Err(at(cause, start));
        }
        serde_json::from_str(text).map_err(|error| {
            let lines = text.split_inclusive('\n').take(error.line().saturating_sub(1));
            let offset = lines.map(str::len).sum::<usize>() + error.column().saturating_sub(1);
            if error.is_syntax() && is_comment(offset) {
                return at(COMMENT, offset);
            }
            PolygonError::Syntax(error.to_string())
        })
    }
}
