//! Resolves the [feature variations](https://learn.microsoft.com/typography/opentype/spec/chapter2#feature-variations)
//! of `GSUB` and `GPOS`: the features that an instance selects become the only ones.

use std::collections::HashMap;

use skrifa::raw::tables::layout::SelectedFeatureVariations;

use crate::restore::font::error::{FontError, tag_name};
use crate::restore::font::fields::{Tables, set, set_u16, u16_at, u32_at, words};

/// The length of a version 1.0 header.
const HEADER: usize = 10;
const SCRIPT_LIST: usize = 4;
const FEATURE_LIST: usize = 6;
const LOOKUP_LIST: usize = 8;
const VARIATIONS: usize = 10;

pub(super) fn fix(
    tables: &mut Tables,
    selected: SelectedFeatureVariations,
) -> Result<(), FontError> {
    for (tag, record) in [(b"GSUB", selected.gsub), (b"GPOS", selected.gpos)] {
        let Some(table) = tables.get_mut(tag).filter(|table| u16_at(table, 2) == Some(1)) else {
            continue;
        };
        let unsupported = || FontError::Variations(tag_name(tag));
        if selected.has_lookup_variations {
            return Err(unsupported());
        }
        match record {
            Some(record) => {
                *table = with_substitutes(table, record as usize).ok_or_else(unsupported)?
            }
            None => {
                set_u16(table, 2, 0);
                set(table, VARIATIONS, &[0; 4]);
            }
        }
    }
    Ok(())
}

/// Where each alternate feature of one record is, by the index of the feature that it replaces.
fn substitutes(table: &[u8], record: usize) -> Option<HashMap<usize, usize>> {
    let link = |base: usize, at| {
        base.checked_add(u32_at(table, at)? as usize).filter(|&to| to < table.len())
    };
    let variations = link(0, VARIATIONS)?;
    let list = link(variations, variations + 12 + 8 * record)?;
    if list == variations {
        return Some(HashMap::new());
    }
    let entries = (0..usize::from(u16_at(table, list + 4)?)).map(|index| list + 6 + 6 * index);
    entries.map(|entry| Some((u16_at(table, entry)?.into(), link(list, entry + 2)?))).collect()
}

/// A new header and feature list, followed by the old table.
///
/// An alternate feature may lie beyond the reach of the old list's 16-bit offsets.
fn with_substitutes(table: &[u8], record: usize) -> Option<Vec<u8>> {
    let field = |at| u16_at(table, at).map(usize::from);
    let offset = |distance: usize| u16::try_from(distance).ok();
    let substitutes = substitutes(table, record)?;
    let old_list = field(FEATURE_LIST)?;
    let count = field(old_list)?;

    let mut list = table.get(old_list..old_list + 2 + 6 * count)?.to_vec();
    let mut copies = HashMap::new();
    let mut parameters = Vec::new();
    for index in 0..count {
        let link = 6 + 6 * index;
        let feature =
            substitutes.get(&index).copied().unwrap_or(old_list + field(old_list + link)?);
        let copy = *copies.entry(feature).or_insert(list.len());
        if copy == list.len() {
            list.extend(table.get(feature..feature + 4 + 2 * field(feature + 2)?)?);
            parameters.extend(field(feature).filter(|&to| to != 0).map(|to| (copy, feature + to)));
        }
        set_u16(&mut list, link, offset(copy)?);
    }
    let length = list.len();
    for (copy, old_place) in parameters {
        set_u16(&mut list, copy, offset(length - copy + old_place)?);
    }
    let moved = |at| {
        field(at).and_then(|old| if old == 0 { Some(0) } else { offset(HEADER + length + old) })
    };
    let header = words([1, 0, moved(SCRIPT_LIST)?, HEADER as u16, moved(LOOKUP_LIST)?]);
    Some([&header, &list, table].concat())
}
