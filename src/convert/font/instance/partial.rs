//! Takes pinned axes out of the tables of a font that keeps its other axes.

use std::collections::HashMap;

use super::offsets::{base, gdef};
use super::patch::{self, Patch, Variations};
use super::{Instance, axis_tables, colour, positions, style};
use crate::convert::font::FontWarning;
use crate::convert::font::variable::{Pinned, Pins};
use crate::file::document::{Glyph, Region, Tag, Tent};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, i16_at, round, set, words};
use crate::restore::font::variable::store::{LONG_WORDS, METRICS_STORE, Store, Subtable};

/// Where `GSUB` and `GPOS` have the offset of their feature variations.
const FEATURE_VARIATIONS: usize = 10;

/// Each table that may have an item variation store: the first version that does, as two words,
/// and the place and the width of its offset.
const STORES: [(&Tag, [u16; 2], usize, usize); 6] = [
    (b"BASE", [1, 1], base::ITEM_VAR_STORE, 4),
    (b"COLR", [1, 0], colour::STORE, 4),
    (b"GDEF", [1, 3], gdef::ITEM_VAR_STORE, 4),
    (b"HVAR", [1, 0], METRICS_STORE, 4),
    (b"MVAR", [1, 0], 10, 2),
    (b"VVAR", [1, 0], METRICS_STORE, 4),
];

/// Writes the values of the pinned axes into `tables`, and takes those axes out.
pub(super) fn pin<O>(
    instance: &Instance,
    pins: &Pins,
    glyphs: &[Glyph<O>],
    tables: &mut Tables,
) -> Result<Option<FontWarning>, FontError> {
    if pins.are_none() {
        return Ok(None);
    }
    let mut warning = None;
    if instance.moved_axes().next().is_some() {
        let coords = instance.font.normalized_coords();
        positions::fix(tables, coords, Variations::Stay)?;
        warning = colour::fix(tables, coords, Variations::Stay)?;
        style::fix(instance, glyphs, tables);
    }
    axis_tables::pin(instance, pins, tables)?;
    for (tag, version, field, width) in STORES {
        let mut new = None;
        patch::edit(tables, tag, |patch| {
            if [patch.word(0)?, patch.word(2)?] >= version
                && let Some(at) = patch.link(0, field, width)?
            {
                new = Some(store(&Store::parse(&patch.source[at..])?, pins)?);
                patch.erase_store(field, width)?;
            }
            Some(())
        })?;
        if let Some((table, new)) = tables.get_mut(tag).zip(new) {
            let offset = (table.len() as u64).to_be_bytes();
            if table.len() as u64 >> (8 * width) != 0 {
                return Err(FontError::unwritable(tag));
            }
            set(table, field, &offset[8 - width..]);
            table.extend(new);
        }
    }
    for tag in [b"GSUB", b"GPOS"] {
        patch::edit(tables, tag, |patch| conditions(patch, pins))?;
    }
    Ok(warning)
}

/// Every item keeps its subtable and its row, so that nothing that points into the store changes.
pub(super) fn store(old: &Store, pins: &Pins) -> Option<Vec<u8>> {
    let (mut regions, mut numbers) = (Vec::<Region>::new(), HashMap::new());
    let mut fates = Vec::new();
    for region in &old.regions {
        // As in shapers, the axes that a region leaves out make no difference.
        let mut region = (region.len() <= pins.axis_count()).then(|| region.to_vec())?;
        region.resize(pins.axis_count(), Tent::default());
        fates.push(match pins.region(&region) {
            Pinned::Nowhere | Pinned::Everywhere(_) => None,
            Pinned::Within(region, share) => {
                let number = *numbers.entry(region.clone()).or_insert(regions.len());
                regions.extend((number == regions.len()).then_some(region));
                Some((number, share))
            }
        });
    }
    let tents = regions.iter().flat_map(|region| region.iter());
    let tents = tents.flat_map(|tent| [tent.start, tent.peak, tent.end].map(i16::cast_unsigned));
    let mut body =
        words([pins.left(&pins.0).count() as u16, regions.len() as u16].into_iter().chain(tents));
    let header_length = 8 + 4 * old.subtables.len();
    let mut header = words([1]);
    header.extend((header_length as u32).to_be_bytes());
    header.extend(words([old.subtables.len() as u16]));
    for own in &old.subtables {
        header.extend(((header_length + body.len()) as u32).to_be_bytes());
        body.extend(subtable(own, &fates));
        (body.len() <= crate::limits::INPUT_BYTES).then_some(())?;
    }
    Some([header, body].concat())
}

/// `fates` has each old region's new number and its share, if it is left.
fn subtable(old: &Subtable, fates: &[Option<(usize, f64)>]) -> Vec<u8> {
    let mut sums = std::collections::BTreeMap::<usize, Vec<f64>>::new();
    for row in (0..old.row_count).filter(|_| old.regions().len() > 0) {
        for (region, delta) in old.row(row) {
            if let Some(&Some((number, share))) = fates.get(region) {
                sums.entry(number).or_insert_with(|| vec![0.0; old.row_count])[row] +=
                    share * f64::from(delta);
            }
        }
    }
    let column = |(number, sums): (usize, Vec<f64>)| {
        let deltas = Vec::from_iter(sums.into_iter().map(|sum| round(sum) as i32));
        let bytes = |&delta: &i32| match delta {
            0 => 0,
            -0x80..0x80 => 1,
            -0x8000..0x8000 => 2,
            _ => 4,
        };
        (deltas.iter().map(bytes).max().unwrap_or(0), number, deltas)
    };
    let mut columns = Vec::from_iter(sums.into_iter().map(column).filter(|column| column.0 > 0));
    columns.sort_by_key(|column| std::cmp::Reverse(column.0));
    let narrow: usize = if columns.first().is_some_and(|column| column.0 == 4) { 2 } else { 1 };
    let wide = columns.iter().filter(|column| column.0 > narrow).count();
    let header = [old.row_count, wide + LONG_WORDS * (narrow - 1), columns.len()];
    let mut new = words(
        header.into_iter().chain(columns.iter().map(|column| column.1)).map(|word| word as u16),
    );
    for row in (0..old.row_count).filter(|_| !columns.is_empty()) {
        for (bytes, _, deltas) in &columns {
            new.extend(
                &deltas[row].to_be_bytes()[4 - if *bytes > narrow { 2 * narrow } else { narrow }..],
            );
        }
    }
    new
}

/// A condition on a pinned axis goes if it holds, and takes its record with it if it does not.
fn conditions(patch: &mut Patch, pins: &Pins) -> Option<()> {
    const RECORDS: usize = 8;
    if patch.word(2)? == 0 {
        return Some(());
    }
    let Some(variations) = patch.link(0, FEATURE_VARIATIONS, 4)? else { return Some(()) };
    // A later version has lookup variations too.
    patch.word(variations + 2).filter(|&minor| minor == 0)?;
    let mut records = Vec::new();
    for record in
        (0..patch.number(variations + 4, 4)?).map(|index| variations + RECORDS + 8 * index)
    {
        let mut can_hold = true;
        if let Some(set) = patch.link(variations, record, 4)? {
            let mut left = Vec::new();
            for field in (0..patch.number(set, 2)?).map(|index| set + 2 + 4 * index) {
                let condition = patch.link(set, field, 4)??;
                patch.word(condition).filter(|&format| format == 1)?;
                let axis = patch.number(condition + 2, 2)?;
                let range =
                    i16_at(patch.source, condition + 4)?..=i16_at(patch.source, condition + 6)?;
                match pins.0.get(axis)? {
                    Some(coordinate) => can_hold &= range.contains(coordinate),
                    None => {
                        patch.write(condition + 2, &words([pins.left(0..axis).count() as u16]))?;
                        left.push(&patch.source[field..field + 4]);
                    }
                }
            }
            patch.write(set, &[words([left.len() as u16]), left.concat()].concat())?;
        }
        records.extend(can_hold.then_some(patch.source.get(record..record + 8)?));
    }
    patch.write(
        variations + 4,
        &[(records.len() as u32).to_be_bytes().to_vec(), records.concat()].concat(),
    )
}
