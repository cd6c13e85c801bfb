//! The [`gvar`](https://learn.microsoft.com/typography/opentype/spec/gvar) and
//! [`HVAR`](https://learn.microsoft.com/typography/opentype/spec/hvar) tables.

use std::collections::BTreeMap;

use super::axes::AXIS_COUNT;
use crate::file::document::{DeltaSet, Region, Tent, Typeface};
use crate::limits;
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, u16_at, words};
use crate::restore::font::parallel::each_glyph;

const HEADER_BYTES: usize = 20;

const LONG_OFFSETS: u16 = 1;
const INTERMEDIATE_REGION: u16 = 0x4000;
const PRIVATE_POINT_NUMBERS: u16 = 0x2000;

/// The control bytes of runs of packed numbers, and the longest run.
const POINTS_ARE_WORDS: u8 = 0x80;
const DELTAS_ARE_ZERO: u8 = 0x80;
const DELTAS_ARE_WORDS: u8 = 0x40;
const LONGEST_RUN: usize = 64;

const TOO_MANY_DELTAS: &str = "has more deltas than the 'gvar' table can hold";

/// Adds `gvar` to a font that has axes. An empty `HVAR` stands for the one that its deltas give.
pub(in crate::restore::font) fn add_tables<O: Sync>(
    font: &Typeface<O>,
    tables: &mut Tables,
) -> Result<(), FontError> {
    let (regions, numbers) = number_regions(font);
    let axes = font.tables.get(b"fvar").and_then(|table| u16_at(table, AXIS_COUNT));
    if regions.iter().any(|region| Some(region.len()) != axes.map(usize::from)) {
        return Err(FontError::damaged(b"fvar"));
    }
    let Some(axes) = axes else { return Ok(()) };
    limits::check(regions.len(), limits::REGIONS, "regions")?;
    tables.insert(*b"gvar", gvar(font, axes, &regions, &numbers)?);
    if font.tables.get(b"HVAR").is_some_and(Vec::is_empty) {
        let length = advance_table_length(font.glyphs.len(), regions.len());
        limits::check(length, limits::INPUT_BYTES, "bytes of tables")?;
        tables.insert(*b"HVAR", hvar(font, axes, &regions, &numbers));
    }
    Ok(())
}

/// The regions in order of first use, and for each glyph the number of each set's region.
fn number_regions<O>(font: &Typeface<O>) -> (Vec<&Region>, Vec<Vec<usize>>) {
    // Most sets share their region's memory with many others, which spares comparing its tents.
    let (mut regions, mut by_address, mut by_value) =
        (Vec::new(), BTreeMap::new(), BTreeMap::new());
    let mut numbers = Vec::with_capacity(font.glyphs.len());
    for glyph in &font.glyphs {
        let own = glyph.variations.iter().map(|DeltaSet { region, .. }| {
            *by_address.entry(region.as_ptr()).or_insert_with(|| {
                *by_value.entry(region).or_insert_with(|| {
                    regions.push(region);
                    regions.len() - 1
                })
            })
        });
        numbers.push(own.collect());
    }
    (regions, numbers)
}

fn gvar<O: Sync>(
    font: &Typeface<O>,
    axes: u16,
    regions: &[&Region],
    numbers: &[Vec<usize>],
) -> Result<Vec<u8>, FontError> {
    let records = each_glyph(font.glyphs.len(), |id| {
        record(&font.glyphs[id].variations, &numbers[id])
            .ok_or(FontError::glyph(id, TOO_MANY_DELTAS))
    })?;
    let peaks = words(regions.iter().flat_map(|region| region.iter().map(|tent| tent.peak as u16)));
    let peaks_at = HEADER_BYTES + 4 * (records.len() + 1);
    let mut table = words([1, 0, axes, regions.len() as u16]);
    table.extend(long(peaks_at));
    table.extend(words([records.len() as u16, LONG_OFFSETS]));
    table.extend(long(peaks_at + peaks.len()));
    let mut end = 0;
    table.extend(long(end));
    for record in &records {
        end += record.len();
        table.extend(long(end));
    }
    table.reserve(peaks.len() + end);
    table.extend(peaks);
    records.iter().for_each(|record| table.extend(record));
    Ok(table)
}

fn long(offset: usize) -> [u8; 4] {
    (offset as u32).to_be_bytes()
}

/// One glyph's variation data, unless it outgrows the format.
fn record(sets: &[DeltaSet], numbers: &[usize]) -> Option<Vec<u8>> {
    if sets.is_empty() {
        return Some(Vec::new());
    }
    let (mut headers, mut data, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for (set, &number) in sets.iter().zip(numbers) {
        let start = data.len();
        push_point_numbers(&mut data, set)?;
        let [origin, advance] = set.phantoms;
        for (axis, phantoms) in
            [[origin[0], advance[0], 0, 0], [0, 0, origin[1], advance[1]]].into_iter().enumerate()
        {
            values.clear();
            values.extend(set.deltas.iter().flatten().map(|delta| delta[axis]).chain(phantoms));
            push_runs(&mut data, &values, |delta| match delta {
                0 => (DELTAS_ARE_ZERO, 0),
                -128..128 => (0, 1),
                _ => (DELTAS_ARE_WORDS, 2),
            });
        }
        let is_intermediate = set.region.iter().any(|&tent| tent != Tent::up_to(tent.peak));
        let flags = PRIVATE_POINT_NUMBERS | if is_intermediate { INTERMEDIATE_REGION } else { 0 };
        headers.extend([u16::try_from(data.len() - start).ok()?, flags | number as u16]);
        if is_intermediate {
            headers.extend(set.region.iter().map(|tent| tent.start as u16));
            headers.extend(set.region.iter().map(|tent| tent.end as u16));
        }
    }
    let count = Some(sets.len()).filter(|&count| count <= limits::REGIONS)? as u16;
    let mut record =
        words([count, u16::try_from(4 + 2 * headers.len()).ok()?].into_iter().chain(headers));
    record.extend(data);
    record.resize(record.len().next_multiple_of(2), 0);
    Some(record)
}

fn push_point_numbers(data: &mut Vec<u8>, set: &DeltaSet) -> Option<()> {
    if !set.deltas.contains(&None) {
        data.push(0);
        return Some(());
    }
    let given = (0..set.deltas.len() + 4).filter(|&point| set.deltas.get(point) != Some(&None));
    let gaps: Vec<_> = given
        .scan(0, |last, point| Some((point - std::mem::replace(last, point)) as i16))
        .collect();
    match i16::try_from(gaps.len()).ok()? {
        count @ ..128 => data.push(count as u8),
        count => data.extend((count | i16::MIN).to_be_bytes()),
    }
    push_runs(
        data,
        &gaps,
        |gap| if (0..256).contains(&gap) { (0, 1) } else { (POINTS_ARE_WORDS, 2) },
    );
    Some(())
}

/// Packs numbers in runs of one `form`: a control byte's flag, and the bytes for each number.
fn push_runs(data: &mut Vec<u8>, values: &[i16], form: impl Fn(i16) -> (u8, usize)) {
    for run in values.chunk_by(|&a, &b| form(a) == form(b)).flat_map(|run| run.chunks(LONGEST_RUN))
    {
        let (flag, width) = form(run[0]);
        data.push(flag | (run.len() - 1) as u8);
        match width {
            0 => {}
            1 => data.extend(run.iter().map(|&value| value as u8)),
            _ => data.extend(run.iter().flat_map(|value| value.to_be_bytes())),
        }
    }
}

/// What a set adds to its glyph's advance.
pub(crate) fn advance_delta(set: &DeltaSet) -> i16 {
    set.phantoms[1][0].wrapping_sub(set.phantoms[0][0])
}

/// About how long the `HVAR` is that is made from the deltas.
pub(crate) fn advance_table_length(glyphs: usize, regions: usize) -> usize {
    2 * glyphs * regions
}

/// An item variation store with a row for each glyph and a column for each region.
fn hvar<O>(font: &Typeface<O>, axes: u16, regions: &[&Region], numbers: &[Vec<usize>]) -> Vec<u8> {
    const STORE_HEADER_BYTES: usize = 12;
    let (glyphs, columns) = (font.glyphs.len() as u16, regions.len() as u16);
    let tents = regions.iter().flat_map(|region| region.iter());
    let tents = tents.flat_map(|tent| [tent.start, tent.peak, tent.end].map(i16::cast_unsigned));
    let list = words([axes, columns].into_iter().chain(tents));
    let mut table = words([1, 0, 0, HEADER_BYTES as u16, 0, 0, 0, 0, 0, 0]);
    table.extend(words([1, 0, STORE_HEADER_BYTES as u16, 1]));
    table.extend(long(STORE_HEADER_BYTES + list.len()));
    table.extend(list);
    table.extend(words([glyphs, columns, columns].into_iter().chain(0..columns)));
    for (glyph, numbers) in font.glyphs.iter().zip(numbers) {
        let mut row = vec![0u16; regions.len()];
        for (set, &number) in glyph.variations.iter().zip(numbers) {
            row[number] = row[number].wrapping_add_signed(advance_delta(set));
        }
        table.extend(words(row));
    }
    table
}
