//! Reads an [item variation store](https://learn.microsoft.com/typography/opentype/spec/otvarcommonformats#item-variation-store).

use crate::file::document::{Region, Tent, scalar};
use crate::limits;
use crate::restore::font::fields::{i16_at, u16_at, u32_at};

/// The flag of a subtable whose deltas have 32 and 16 bits, in place of 16 and 8.
pub(crate) const LONG_WORDS: usize = 0x8000;

/// Where `HVAR` and `VVAR` have the offsets of their store, and of their map for advances.
pub(crate) const METRICS_STORE: usize = 4;
pub(crate) const ADVANCE_MAP: usize = 8;

/// Rows of deltas, in subtables that each have columns for some of the regions.
#[derive(Debug)]
pub(crate) struct Store<'a> {
    pub regions: Vec<Region>,
    pub subtables: Vec<Subtable<'a>>,
}

#[derive(Debug, Default)]
pub(crate) struct Subtable<'a> {
    pub row_count: usize,
    /// The number of each column's region, in 16 bits.
    columns: &'a [[u8; 2]],
    /// So many columns are twice as wide as the others, which have `width` bytes.
    wide: usize,
    width: usize,
    rows: &'a [u8],
}

/// What the 32-bit offset at `field` points to, unless it is null or out of bounds.
pub(crate) fn linked(table: &[u8], field: usize) -> Option<&[u8]> {
    table.get(u32_at(table, field).filter(|&offset| offset != 0)? as usize..)
}

impl<'a> Store<'a> {
    /// `None` if it is damaged or has too many regions.
    pub fn parse(store: &'a [u8]) -> Option<Self> {
        let list = linked(store, 2)?;
        let (axes, count) = (usize::from(u16_at(list, 0)?), usize::from(u16_at(list, 2)?));
        if axes > limits::AXES || count > limits::REGIONS {
            return None;
        }
        let tent = |index: usize| {
            let [start, peak, end] = [4, 6, 8].map(|field| i16_at(list, 6 * index + field));
            Some(Tent::new(start?, peak?, end?))
        };
        let region = |number: usize| (number * axes..(number + 1) * axes).map(tent).collect();
        let subtable = |index: usize| match u32_at(store, 8 + 4 * index)? {
            0 => Some(Subtable::default()),
            offset => Subtable::parse(store.get(offset as usize..)?),
        };
        Some(Self {
            regions: (0..count).map(region).collect::<Option<_>>()?,
            subtables: (0..u16_at(store, 6)?.into()).map(subtable).collect::<Option<_>>()?,
        })
    }

    /// An item's deltas with their regions. An item that is not there has none, as in shapers.
    pub fn deltas(&self, [outer, inner]: [usize; 2]) -> impl Iterator<Item = (&Region, i32)> {
        let row =
            self.subtables.get(outer).into_iter().flat_map(move |subtable| subtable.row(inner));
        row.filter_map(|(region, delta)| Some((self.regions.get(region)?, delta)))
    }

    pub fn delta_at(&self, item: [usize; 2], place: &[i16]) -> f64 {
        self.deltas(item).map(|(region, delta)| scalar(region, place) * f64::from(delta)).sum()
    }
}

impl<'a> Subtable<'a> {
    fn parse(data: &'a [u8]) -> Option<Self> {
        let field = |at| u16_at(data, at).map(usize::from);
        let (row_count, words, count) = (field(0)?, field(2)?, field(4)?);
        let (wide, width) = (words % LONG_WORDS, 1 + words / LONG_WORDS);
        let (columns, rest) = data[6..].split_at_checked(2 * count).filter(|_| wide <= count)?;
        let rows = rest.get(..row_count.checked_mul((count + wide) * width)?)?;
        Some(Self { row_count, columns: columns.as_chunks().0, wide, width, rows })
    }

    /// The number of each column's region.
    pub fn regions(&self) -> impl ExactSizeIterator<Item = usize> {
        self.columns.iter().map(|&number| u16::from_be_bytes(number).into())
    }

    /// Each delta of a row, with the number of its region.
    pub fn row(&self, index: usize) -> impl Iterator<Item = (usize, i32)> {
        let length = (self.columns.len() + self.wide) * self.width;
        let mut row = if index < self.row_count { &self.rows[index * length..] } else { &[] };
        self.regions().enumerate().map_while(move |(column, region)| {
            let (first, rest) =
                row.split_off(..self.width << u8::from(column < self.wide))?.split_first()?;
            Some((
                region,
                rest.iter()
                    .fold(i32::from(*first as i8), |delta, &byte| delta << 8 | i32::from(byte)),
            ))
        })
    }
}

/// The item that a delta-set index map gives `index`. Without a map, it is row `index` of the first
/// subtable.
pub(crate) fn item(map: Option<&[u8]>, index: usize) -> Option<[usize; 2]> {
    let Some(map) = map else { return Some([0, index]) };
    let (count, entries) = match *map.first()? {
        0 => (u16_at(map, 2)?.into(), map.get(4..)?),
        _ => (u32_at(map, 2)? as usize, map.get(6..)?),
    };
    let (inner_bits, width) = (1 + (map[1] & 15), usize::from(1 + (map[1] >> 4 & 3)));
    let Some(last) = count.checked_sub(1) else { return Some([0, index]) };
    let entry = entries.chunks_exact(width).nth(index.min(last))?;
    let entry = entry.iter().fold(0, |entry, &byte| entry << 8 | usize::from(byte));
    Some([entry >> inner_bits, entry % (1 << inner_bits)])
}
