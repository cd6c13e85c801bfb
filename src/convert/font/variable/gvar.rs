//! Reads [`gvar`](https://learn.microsoft.com/typography/opentype/spec/gvar). The font parser
//! passes over damage in it, and a converter must not.

use std::collections::HashSet;
use std::sync::{Mutex, PoisonError};

use skrifa::Font;

use crate::file::document::{DeltaSet, Region, Tent};
use crate::limits;
use crate::restore::font::FontError;
use crate::restore::font::fields::{Tables, u16_at, u32_at};

const AXIS_COUNT: usize = 4;
const SHARED_TUPLE_COUNT: usize = 6;
const SHARED_TUPLES: usize = 8;
const GLYPH_COUNT: usize = 12;
const FLAGS: usize = 14;
const DATA_ARRAY: usize = 16;
const OFFSETS: usize = 20;

const SHARED_POINT_NUMBERS: u16 = 0x8000;
const EMBEDDED_PEAK_TUPLE: u16 = 0x8000;
const INTERMEDIATE_REGION: u16 = 0x4000;
const PRIVATE_POINT_NUMBERS: u16 = 0x2000;
const COUNT_MASK: u16 = 0x0FFF;

const DAMAGED: &str = "has damaged variations in the 'gvar' table";

pub(super) struct Gvar {
    table: Option<Vec<u8>>,
    axis_count: usize,
    /// Each region that has been met, so that sets share it.
    regions: Mutex<HashSet<Region>>,
}

impl Gvar {
    pub fn new(font: &Font, tables: &Tables, axis_count: usize) -> Result<Self, FontError> {
        let is_sound = |gvar: &[u8]| {
            let field = |at| u16_at(gvar, at).map(usize::from);
            [field(0), field(AXIS_COUNT), field(GLYPH_COUNT)]
                == [1, axis_count, font.num_glyphs() as usize].map(Some)
        };
        let table = tables.get(b"gvar").filter(|table| !table.is_empty()).cloned();
        match table.as_deref().is_none_or(is_sound) {
            true => Ok(Self { table, axis_count, regions: Mutex::default() }),
            false => Err(FontError::damaged(b"gvar")),
        }
    }

    /// The sets of a glyph that has `count` points or components.
    pub fn sets(&self, id: u16, count: usize) -> Result<Vec<DeltaSet>, FontError> {
        let Some(gvar) = &self.table else { return Ok(Vec::new()) };
        let damaged = || FontError::glyph(id.into(), DAMAGED);
        let record = record(gvar, id.into()).ok_or_else(damaged)?;
        let Some(set_count) = u16_at(record, 0) else { return Ok(Vec::new()) };
        let weight = usize::from(set_count & COUNT_MASK) * count;
        limits::check(weight, limits::GLYPH_DELTAS, "deltas in a glyph")?;
        let mut sets = self.parse(gvar, record, count).ok_or_else(damaged)?;
        let mut regions = self.regions.lock().unwrap_or_else(PoisonError::into_inner);
        for set in &mut sets {
            regions.insert(set.region.clone());
            set.region = regions.get(&set.region).unwrap_or(&set.region).clone();
        }
        limits::check(regions.len(), limits::REGIONS, "regions")?;
        Ok(sets)
    }

    fn parse(&self, gvar: &[u8], record: &[u8], count: usize) -> Option<Vec<DeltaSet>> {
        let (set_count, mut headers) = (u16_at(record, 0)?, record.get(4..)?);
        let mut data = record.get(u16_at(record, 2)?.into()..)?;
        let shared =
            if set_count & SHARED_POINT_NUMBERS != 0 { point_numbers(&mut data)? } else { None };
        let set = |_| {
            let (length, flags) = (take_word(&mut headers)?, take_word(&mut headers)?);
            let region = self.region(gvar, flags, &mut headers)?;
            let mut own = data.split_off(..length.into())?;
            let private = if flags & PRIVATE_POINT_NUMBERS != 0 {
                Some(point_numbers(&mut own)?)
            } else {
                None
            };
            let points = private.as_ref().unwrap_or(&shared);
            let given = points.as_ref().map_or(count + 4, Vec::len);
            let values = packed_deltas(own, 2 * given)?;
            let mut deltas: Vec<Option<[i16; 2]>> = vec![None; count + 4];
            for index in 0..given {
                // As in rasterisers, a number past the last point counts for nothing, and repeats add up.
                let point = points.as_ref().map_or(index, |points| points[index]);
                if let Some(delta) = deltas.get_mut(point) {
                    let [x, y] = delta.unwrap_or_default();
                    *delta = Some([
                        x.checked_add(values[index])?,
                        y.checked_add(values[given + index])?,
                    ]);
                }
            }
            let phantom =
                |index: usize, axis: usize| deltas[count + index].unwrap_or_default()[axis];
            let phantoms = [[phantom(0, 0), phantom(2, 1)], [phantom(1, 0), phantom(3, 1)]];
            deltas.truncate(count);
            Some(DeltaSet { region, deltas, phantoms })
        };
        (0..set_count & COUNT_MASK).map(set).collect()
    }

    fn region(&self, gvar: &[u8], flags: u16, headers: &mut &[u8]) -> Option<Region> {
        let tuple = |bytes: &mut &[u8]| -> Option<Vec<i16>> {
            (0..self.axis_count).map(|_| take_word(bytes).map(u16::cast_signed)).collect()
        };
        let peaks = if flags & EMBEDDED_PEAK_TUPLE != 0 {
            tuple(headers)?
        } else {
            let index = Some(flags & COUNT_MASK)
                .filter(|&index| Some(index) < u16_at(gvar, SHARED_TUPLE_COUNT))?;
            let tuples = gvar.get(u32_at(gvar, SHARED_TUPLES)? as usize..)?;
            tuple(&mut tuples.get(2 * self.axis_count * usize::from(index)..)?)?
        };
        if flags & INTERMEDIATE_REGION == 0 {
            return Some(peaks.into_iter().map(Tent::up_to).collect());
        }
        let (starts, ends) = (tuple(headers)?, tuple(headers)?);
        Some(
            (0..self.axis_count)
                .map(|axis| Tent::new(starts[axis], peaks[axis], ends[axis]))
                .collect(),
        )
    }
}

fn record(gvar: &[u8], id: usize) -> Option<&[u8]> {
    let offset = |id: usize| match u16_at(gvar, FLAGS)? & 1 {
        0 => Some(2 * usize::from(u16_at(gvar, OFFSETS + 2 * id)?)),
        _ => Some(u32_at(gvar, OFFSETS + 4 * id)? as usize),
    };
    gvar.get(u32_at(gvar, DATA_ARRAY)? as usize..)?.get(offset(id)?..offset(id + 1)?)
}

fn take_word(bytes: &mut &[u8]) -> Option<u16> {
    u16_at(bytes.split_off(..2)?, 0)
}

/// The inner `None` stands for every point.
fn point_numbers(data: &mut &[u8]) -> Option<Option<Vec<usize>>> {
    let count = match usize::from(*data.split_off_first()?) {
        short @ ..0x80 => short,
        high => (high & 0x7F) << 8 | usize::from(*data.split_off_first()?),
    };
    let (mut points, mut point) = (Vec::with_capacity(count), 0);
    while points.len() < count {
        let control = *data.split_off_first()?;
        for _ in 0..=control & 0x7F {
            point += usize::from(if control < 0x80 {
                (*data.split_off_first()?).into()
            } else {
                take_word(data)?
            });
            points.push(point);
        }
    }
    (points.len() == count).then_some((count > 0).then_some(points))
}

fn packed_deltas(mut data: &[u8], count: usize) -> Option<Vec<i16>> {
    let mut deltas = Vec::with_capacity(count);
    while deltas.len() < count {
        let control = *data.split_off_first()?;
        for _ in 0..=control & 0x3F {
            deltas.push(match control >> 6 {
                0 => data.split_off_first()?.cast_signed().into(),
                1 => take_word(&mut data)?.cast_signed(),
                2 => 0,
                _ => u32_at(data.split_off(..4)?, 0)?.cast_signed().try_into().ok()?,
            });
        }
    }
    Some(deltas)
}
