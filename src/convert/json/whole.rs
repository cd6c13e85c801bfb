//! Whole numbers in JSON, which some writers spell as `5.0`.

use serde::de::{Deserializer, IntoDeserializer};
use serde::{Deserialize, Serialize};
use serde_json::Number;

/// A 16-bit number in a list.
#[derive(Clone, Copy, Default, Deserialize, PartialEq, Serialize)]
pub(super) struct Short(#[serde(deserialize_with = "deserialize")] pub i16);

/// Reads a field of any integer type. A fraction, or a number out of range, is an error.
pub(crate) fn deserialize<'de, D: Deserializer<'de>, T: Deserialize<'de>>(
    deserializer: D,
) -> Result<T, D::Error> {
    let number = Number::deserialize(deserializer)?.as_f64().unwrap_or(f64::NAN);
    if number as i64 as f64 == number {
        T::deserialize((number as i64).into_deserializer())
    } else {
        T::deserialize(number.into_deserializer())
    }
}
