//! A variable font's axes, and how their values become normalised coordinates:
//! [`fvar`](https://learn.microsoft.com/typography/opentype/spec/fvar) and
//! [`avar`](https://learn.microsoft.com/typography/opentype/spec/avar).

use super::store::{Store, item, linked};
use crate::file::document::Tent;
use crate::limits;
use crate::restore::font::error::{FontError, tag_name};
use crate::restore::font::fields::{Tables, i16_at, round, u16_at, u32_at};

/// Offsets in `fvar`'s header.
pub(crate) const AXES_OFFSET: usize = 4;
pub(crate) const AXIS_COUNT: usize = 8;
pub(crate) const AXIS_SIZE: usize = 10;

/// Where `avar`'s segment maps start.
pub(crate) const SEGMENT_MAPS: usize = 8;

/// One way in which a variable font varies.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "convert", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Axis {
    /// Its name, such as `wght`.
    pub tag: String,
    /// Its lowest value.
    pub min: f32,
    /// The value that applies unless another is chosen.
    pub default: f32,
    /// Its highest value.
    pub max: f32,
}

/// None for a static font.
pub(crate) fn of(tables: &Tables) -> Result<Vec<Axis>, FontError> {
    let Some(fvar) = tables.get(b"fvar") else { return Ok(Vec::new()) };
    let field = |at| u16_at(fvar, at).map(usize::from);
    let axis = |index: usize| {
        let record = fvar.get(field(AXES_OFFSET)? + index * field(AXIS_SIZE)?..)?;
        let value = |at| Some(u32_at(record, at)? as i32 as f32 / 65536.0);
        let (min, default, max) = (value(4)?, value(8)?, value(12)?);
        let tag = tag_name(record.first_chunk()?);
        Some(Axis { tag, min: min.min(default), default, max: max.max(default) })
    };
    limits::check(field(AXIS_COUNT).unwrap_or(0), limits::AXES, "axes")?;
    let axes = field(AXIS_COUNT).and_then(|count| (0..count).map(axis).collect());
    axes.ok_or(FontError::damaged(b"fvar"))
}

/// Sets each axis that has this tag to `value`.
pub(crate) fn set(
    axes: &[Axis],
    values: &mut [f32],
    tag: &str,
    value: f32,
) -> Result<(), FontError> {
    if !axes.iter().any(|axis| axis.tag == tag) {
        let describe = |Axis { tag, min, max, .. }: &Axis| format!("{tag} ({min} to {max})");
        return Err(FontError::UnknownAxis {
            axis: tag.to_owned(),
            valid: axes.iter().map(describe).collect(),
        });
    }
    for (&Axis { min, max, .. }, setting) in
        axes.iter().zip(values).filter(|(axis, _)| axis.tag == tag)
    {
        if !(min..=max).contains(&value) {
            return Err(FontError::AxisRange { axis: tag.to_owned(), value, min, max });
        }
        *setting = value;
    }
    Ok(())
}

/// The normalised coordinates of a value for each axis.
pub(crate) fn normalise(
    axes: &[Axis],
    values: &[f32],
    tables: &Tables,
) -> Result<Vec<i16>, FontError> {
    let linear = axes.iter().zip(values).map(|(axis, &value)| {
        let end = if value < axis.default { axis.min } else { axis.max };
        let reach = f64::from(end - axis.default).abs().max(f64::MIN_POSITIVE);
        f64::from(value - axis.default) / reach * f64::from(Tent::ONE)
    });
    match tables.get(b"avar") {
        Some(avar) => warp(avar, linear).ok_or(FontError::damaged(b"avar")),
        None => Ok(linear.map(on_scale).collect()),
    }
}

fn on_scale(coordinate: f64) -> i16 {
    (round(coordinate) as i16).clamp(-Tent::ONE, Tent::ONE)
}

/// Takes one axis's segment map off the front of `maps`.
pub(crate) fn take_segment_map<'a>(maps: &mut &'a [u8]) -> Option<&'a [u8]> {
    maps.split_off(..2 + 4 * usize::from(u16_at(maps, 0)?))
}

fn warp(avar: &[u8], linear: impl Iterator<Item = f64>) -> Option<Vec<i16>> {
    let mut rest = avar.get(SEGMENT_MAPS..)?;
    let map_count = usize::from(u16_at(avar, SEGMENT_MAPS - 2)?);
    let maps = (0..map_count).map(|_| take_segment_map(&mut rest)).collect::<Option<Vec<_>>>()?;
    let through = |(axis, coordinate): (usize, f64)| {
        let pairs = maps.get(axis).map_or(&[][..], |map| &map[2..]).chunks_exact(4);
        let pairs = pairs.map(|pair| [0, 2].map(|at| f64::from(i16_at(pair, at).unwrap_or(0))));
        let mut segments = pairs.clone().zip(pairs.skip(1));
        let within = segments.find(|(low, high)| low[0] < high[0] && coordinate <= high[0]);
        on_scale(within.map_or(coordinate, |(low, high)| {
            low[1] + (high[1] - low[1]) * (coordinate - low[0]) / (high[0] - low[0])
        }))
    };
    let place: Vec<i16> = linear.enumerate().map(through).collect();
    // Version 2 goes on to move each coordinate by an amount that depends on them all.
    let field = avar.len() - rest.len();
    let Some(store) = linked(avar, field + 4).filter(|_| u16_at(avar, 0) == Some(2)) else {
        return Some(place);
    };
    let store = Store::parse(store)?;
    let moved = |(axis, &coordinate): (usize, &i16)| {
        Some(on_scale(
            f64::from(coordinate) + store.delta_at(item(linked(avar, field), axis)?, &place),
        ))
    };
    place.iter().enumerate().map(moved).collect()
}
