//! Takes pinned axes out of the tables that list axes: `fvar`, `avar` and `STAT`.

use super::{Instance, axis_name, partial};
use crate::convert::font::variable::{Pinned, Pins};
use crate::file::document::Tag;
use crate::restore::font::error::{FontError, tag_name};
use crate::restore::font::fields::{Tables, set, set_u16, u16_at, u32_at, words};
use crate::restore::font::variable::axes::{
    self, AXES_OFFSET, AXIS_COUNT, AXIS_SIZE, SEGMENT_MAPS, take_segment_map,
};
use crate::restore::font::variable::store::{Store, item, linked};

/// Offsets in `fvar`'s header.
const INSTANCE_COUNT: usize = 12;
const INSTANCE_SIZE: usize = 14;

/// Offsets in `STAT`'s header.
const DESIGN_AXIS_SIZE: usize = 4;
const DESIGN_AXES: usize = 8;
const AXIS_VALUE_COUNT: usize = 12;
const AXIS_VALUES: usize = 14;

pub(super) fn pin(instance: &Instance, pins: &Pins, tables: &mut Tables) -> Result<(), FontError> {
    let damaged = |tag: &Tag| FontError::Variations(tag_name(tag));
    let values = Vec::from_iter(instance.location.iter().map(|&(_, value)| value));
    let axes = axes::of(tables)?;
    if let Some(table) = tables.get_mut(b"avar") {
        // The regions of version 2 lie in the coordinates that the segment maps give.
        let segments =
            Tables::from([(*b"avar", [&words([1]), table.get(2..).unwrap_or_default()].concat())]);
        let mapped = instance.pins_at(axes::normalise(&axes, &values, &segments)?);
        let new = avar(table, &mapped).ok_or_else(|| damaged(b"avar"))?;
        *table =
            new.map_err(|axis| FontError::AxisIsTied(axis_name(&instance.location[axis].0)))?;
    }
    if let Some(table) = tables.get_mut(b"fvar") {
        *table = fvar(table, pins, &values).ok_or_else(|| damaged(b"fvar"))?;
    }
    let settings =
        instance.location.iter().zip(&instance.is_kept).filter(|(_, is_kept)| !**is_kept);
    let pinned =
        Vec::from_iter(settings.map(|((axis, value), _)| (axis.tag().to_be_bytes(), *value)));
    // A damaged list of styles stays as it is.
    tables.get_mut(b"STAT").and_then(|table| stat(table, &pinned));
    Ok(())
}

fn fixed_at(table: &[u8], at: usize) -> Option<f32> {
    Some(u32_at(table, at)?.cast_signed() as f32 / 65536.0)
}

/// Named instances stay if they lie where the axes are pinned.
fn fvar(table: &[u8], pins: &Pins, values: &[f32]) -> Option<Vec<u8>> {
    let field = |at| u16_at(table, at).map(usize::from);
    let (mut rest, count) = (table.get(field(AXES_OFFSET)?..)?, field(AXIS_COUNT)?);
    let axes =
        (0..count).map(|_| rest.split_off(..field(AXIS_SIZE)?)).collect::<Option<Vec<_>>>()?;
    let axes = Vec::from_iter(pins.left(axes));
    let mut instances = Vec::new();
    for _ in 0..field(INSTANCE_COUNT)? {
        let (head, record) = rest.split_off(..field(INSTANCE_SIZE)?)?.split_at_checked(4)?;
        let (coordinates, tail) = record.split_at_checked(4 * count)?;
        let coordinates = coordinates.as_chunks::<4>().0;
        let mut settings =
            coordinates.iter().zip(values).zip(&pins.0).filter(|(_, pin)| pin.is_some());
        if settings.all(|((&own, &value), _)| fixed_at(&own, 0) == Some(value)) {
            instances.push(
                [head, Vec::from_iter(pins.left(coordinates.iter().copied())).as_flattened(), tail]
                    .concat(),
            );
        }
    }
    let mut new = table[..field(AXES_OFFSET)?].to_vec();
    set_u16(&mut new, AXIS_COUNT, axes.len() as u16);
    set_u16(&mut new, INSTANCE_COUNT, instances.len() as u16);
    set_u16(
        &mut new,
        INSTANCE_SIZE,
        field(INSTANCE_SIZE)?.checked_sub(4 * (count - axes.len()))? as u16,
    );
    Some([new, axes.concat(), instances.concat()].concat())
}

/// The inner error is the number of a pinned axis that moves one that stays, or is moved by one.
fn avar(table: &[u8], pins: &Pins) -> Option<Result<Vec<u8>, usize>> {
    const LONG_ENTRIES: u16 = 0x3F;
    let mut rest = table.get(SEGMENT_MAPS..)?;
    let maps = (0..u16_at(table, SEGMENT_MAPS - 2)?).map(|_| take_segment_map(&mut rest));
    let maps = Vec::from_iter(pins.left(maps.collect::<Option<Vec<_>>>()?));
    let mut new = [words([1, 0, 0, maps.len() as u16]), maps.concat()].concat();
    let links = table.len() - rest.len();
    let Some(store) = linked(table, links + 4).filter(|_| u16_at(table, 0) == Some(2)) else {
        return Some(Ok(new));
    };
    let store = Store::parse(store)?;
    let items = (0..pins.axis_count()).map(|axis| item(linked(table, links), axis));
    let items = items.collect::<Option<Vec<_>>>()?;
    for (axis, &item) in items.iter().enumerate() {
        for (region, _) in store.deltas(item).filter(|&(_, delta)| delta != 0) {
            let is_pinned = |axis: usize| pins.0.get(axis).is_some_and(Option::is_some);
            match (pins.region(region), is_pinned(axis)) {
                (Pinned::Within(..), true) => return Some(Err(axis)),
                (Pinned::Everywhere(_), false) => {
                    return (0..region.len())
                        .find(|&by| is_pinned(by) && region[by].peak != 0)
                        .map(Err);
                }
                _ => {}
            }
        }
    }
    let entries = Vec::from_iter(pins.left(items).flatten().map(|half| half as u16));
    let map = words([LONG_ENTRIES, entries.len() as u16 / 2].into_iter().chain(entries));
    let map_at = new.len() + 8;
    set_u16(&mut new, 0, 2);
    new.extend([map_at, map_at + map.len()].into_iter().flat_map(|at| (at as u32).to_be_bytes()));
    Some(Ok([new, map, partial::store(&store, pins)?].concat()))
}

/// Only the styles stay that a pinned axis still has. Their list shrinks in place.
fn stat(table: &mut [u8], pinned: &[(Tag, f32)]) -> Option<()> {
    let field = |at| u16_at(table, at).map(usize::from);
    let (axes, list) = (u32_at(table, DESIGN_AXES)? as usize, u32_at(table, AXIS_VALUES)? as usize);
    // Given where an axis's number is, and the ends of a range on it.
    let is_reached = |axis: usize, low: usize, high: usize| {
        let tag = table.get(axes + field(axis)? * field(DESIGN_AXIS_SIZE)?..)?.first_chunk()?;
        let range = fixed_at(table, low)?..=fixed_at(table, high)?;
        Some(pinned.iter().all(|(own, value)| own != tag || range.contains(value)))
    };
    let mut left = Vec::new();
    for index in 0..field(AXIS_VALUE_COUNT)? {
        let offset = field(list + 2 * index)?;
        let at = list + offset;
        let stays = match field(at)? {
            2 => is_reached(at + 2, at + 12, at + 16)?,
            4 => (0..field(at + 2)?.min(crate::limits::AXES))
                .map(|index| at + 8 + 6 * index)
                .try_fold(true, |all, own| Some(all && is_reached(own, own + 2, own + 2)?))?,
            _ => is_reached(at + 2, at + 8, at + 8)?,
        };
        left.extend(stays.then_some(offset as u16));
    }
    set_u16(table, AXIS_VALUE_COUNT, left.len() as u16);
    match left.is_empty() {
        true => set(table, AXIS_VALUES, &[0; 4]),
        false => set(table, list, &words(left)),
    }
    Some(())
}
