//! The paints of [`COLR`](https://learn.microsoft.com/typography/opentype/spec/colr) at an instance.
//!
//! A variable paint has the format number after its static twin, and the same fields followed by
//! the index of their first delta.

use skrifa::font::NormalizedCoord;
use skrifa::raw::tables::variations::DeltaSetIndexMap;
use skrifa::raw::{FontData, FontRead};

use self::Field::{Long, Radius, Short};
use super::patch::{self, Deltas, Patch, Variations};
use crate::convert::font::FontWarning;
use crate::restore::font::error::FontError;
use crate::restore::font::fields::Tables;

const BASE_GLYPHS: usize = 14;
const LAYERS: usize = 18;
const CLIPS: usize = 22;
const INDEX_MAP: usize = 26;
pub(super) const STORE: usize = 30;

/// Warns if a value had to be limited: deltas can reach further than a static field.
pub(super) fn fix(
    tables: &mut Tables,
    coords: &[NormalizedCoord],
    variations: Variations,
) -> Result<Option<FontWarning>, FontError> {
    let mut clamped = false;
    patch::edit(tables, b"COLR", |patch| {
        if patch.word(0)? == 0 || patch.number(STORE, 4)? == 0 {
            return Some(());
        }
        let map = match patch.link(0, INDEX_MAP, 4)? {
            Some(at) => Some(DeltaSetIndexMap::read(FontData::new(&patch.source[at..])).ok()?),
            None => None,
        };
        let deltas = Deltas::at(patch.source, STORE, coords);
        Paints { patch, deltas, map, variations, clamped: &mut clamped }.table()
    })?;
    Ok(clamped.then_some(FontWarning::PaintsClamped))
}

/// The type of a field that varies.
#[derive(Clone, Copy)]
enum Field {
    /// A coordinate, or a 2.14 number.
    Short,
    Radius,
    /// A 16.16 number.
    Long,
}

impl Field {
    fn width(self) -> usize {
        match self {
            Short | Radius => 2,
            Long => 4,
        }
    }

    /// The value of the field's bits, and the lowest and highest value that it can have.
    fn decode(self, bits: usize) -> [i64; 3] {
        match self {
            Short => [bits as i16, i16::MIN, i16::MAX].map(i64::from),
            Radius => [bits as u16, u16::MIN, u16::MAX].map(i64::from),
            Long => [bits as i32, i32::MIN, i32::MAX].map(i64::from),
        }
    }
}

struct Paints<'a, 'p> {
    patch: &'a mut Patch<'p>,
    deltas: Deltas<'a>,
    map: Option<DeltaSetIndexMap<'a>>,
    variations: Variations,
    clamped: &'a mut bool,
}

impl Paints<'_, '_> {
    fn table(&mut self) -> Option<()> {
        let mut pending = Vec::new();
        for (field, record) in [(BASE_GLYPHS, 6), (LAYERS, 4)] {
            if let Some(list) = self.patch.link(0, field, 4)? {
                for index in 1..=self.patch.number(list, 4)? {
                    pending.extend(self.patch.link(list, list + index * record, 4)?);
                }
            }
        }
        while let Some(paint) = pending.pop() {
            if self.patch.is_new(paint) {
                self.paint(paint, &mut pending)?;
            }
        }
        if let Some(clips) = self.patch.link(0, CLIPS, 4)? {
            self.clips(clips)?;
        }
        if self.variations == Variations::Stay {
            return Some(());
        }
        self.patch.write(INDEX_MAP, &[0; 4])?;
        self.patch.erase_store(STORE, 4)
    }

    /// Gives the record at `at` the format of its static twin, if the variations go.
    fn make_static(&mut self, at: usize) -> Option<()> {
        let format = self.patch.number(at, 1)? as u8;
        self.patch.write(at, &[format - u8::from(self.variations == Variations::Go)])
    }

    /// The bytes of the index of a first delta, if the variations stay.
    fn index(&self, first: usize) -> Vec<u8> {
        match self.variations {
            Variations::Go => Vec::new(),
            Variations::Stay => (first as u32).to_be_bytes().to_vec(),
        }
    }

    /// Fixes one paint, and adds those that it refers to to `pending`.
    fn paint(&mut self, at: usize, pending: &mut Vec<usize>) -> Option<()> {
        let format = self.patch.number(at, 1)?;
        if matches!(format, 10 | 12..=32) {
            pending.extend(self.patch.link(at, at + 1, 3)?);
        }
        if format == 32 {
            pending.extend(self.patch.link(at, at + 5, 3)?);
        }
        if matches!(format, 5 | 7 | 9) {
            let line = self.patch.link(at, at + 1, 3)??;
            self.colour_line(line)?;
        }
        match format {
            3 => self.fields(at + 3, &[Short])?,
            13 => {
                let matrix = self.patch.link(at, at + 4, 3)??;
                self.fields(matrix, &[Long; 6])?;
            }
            21 | 25 => self.fields(at + 4, &[Short])?,
            15 | 17 | 29 => self.fields(at + 4, &[Short; 2])?,
            23 | 27 => self.fields(at + 4, &[Short; 3])?,
            9 | 19 | 31 => self.fields(at + 4, &[Short; 4])?,
            5 => self.fields(at + 4, &[Short; 6])?,
            7 => self.fields(at + 4, &[Short, Short, Radius, Short, Short, Radius])?,
            _ => return Some(()),
        }
        self.make_static(at)
    }

    fn colour_line(&mut self, at: usize) -> Option<()> {
        if !self.patch.is_new(at) {
            return Some(());
        }
        let count = self.patch.number(at + 1, 2)?;
        let mut stops = Vec::new();
        for stop in (0..count).map(|index| at + 3 + 10 * index) {
            let first = self.patch.number(stop + 6, 4)?;
            stops.extend(self.varied(stop, Short, first, 0)?);
            stops.extend(self.patch.word(stop + 2)?.to_be_bytes());
            stops.extend(self.varied(stop + 4, Short, first, 1)?);
            stops.extend(self.index(first));
        }
        self.patch.shrink(at + 3, 10 * count, &stops)
    }

    fn clips(&mut self, list: usize) -> Option<()> {
        for index in 0..self.patch.number(list + 1, 4)? {
            let clip = self.patch.link(list, list + 9 + 7 * index, 3)??;
            if self.patch.is_new(clip) && self.patch.number(clip, 1)? == 2 {
                self.fields(clip + 1, &[Short; 4])?;
                self.make_static(clip)?;
            }
        }
        Some(())
    }

    /// Fixes consecutive fields, which the index of their first delta follows.
    fn fields(&mut self, at: usize, fields: &[Field]) -> Option<()> {
        let length: usize = fields.iter().map(|field| field.width()).sum();
        let first = self.patch.number(at + length, 4)?;
        let mut fixed = Vec::new();
        for (index, &field) in (0..).zip(fields) {
            fixed.extend(self.varied(at + fixed.len(), field, first, index)?);
        }
        fixed.extend(self.index(first));
        self.patch.shrink(at, length + 4, &fixed)
    }

    /// The bytes of the field at `at` plus delta number `first + index`.
    fn varied(&mut self, at: usize, field: Field, first: usize, index: u32) -> Option<Vec<u8>> {
        const NO_VARIATION: u32 = u32::MAX;
        let [mut value, min, max] = field.decode(self.patch.number(at, field.width())?);
        if first as u32 != NO_VARIATION {
            let index = (first as u32).checked_add(index)?;
            let (outer, inner) = match &self.map {
                Some(map) => map.get(index).ok().map(|entry| (entry.outer, entry.inner))?,
                None => ((index >> 16) as u16, index as u16),
            };
            value += i64::from(self.deltas.get(outer, inner));
        }
        *self.clamped |= !(min..=max).contains(&value);
        Some(value.clamp(min, max).to_be_bytes()[8 - field.width()..].to_vec())
    }
}
