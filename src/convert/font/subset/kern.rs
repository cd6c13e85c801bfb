//! Subsets the legacy [`kern`](https://learn.microsoft.com/typography/opentype/spec/kern) table.

use skrifa::raw::tables::gpos::Gpos;
use skrifa::raw::{FontData, FontRead};

use super::NewIds;
use crate::restore::font::fields::{u16_at, words};

/// The bytes before a subtable's pairs, and those of a pair.
const HEADER: usize = 14;
const PAIR: usize = 6;

/// The pairs between glyphs that are kept. `None` for Apple's formats and for a damaged table.
pub(super) fn subset(table: &[u8], new_ids: &NewIds) -> Option<Vec<u8>> {
    let count = u16_at(table, 2).filter(|_| u16_at(table, 0) == Some(0))?;
    let (mut subset, mut rest) = (words([0, count]), &table[4..]);
    for _ in 0..count {
        let coverage = u16_at(rest, 4).filter(|coverage| coverage >> 8 == 0)?;
        // The stated length overflows in large tables, so the count of pairs decides.
        let length = HEADER + PAIR * usize::from(u16_at(rest, 6)?);
        let renumber = |pair: &[u8]| {
            let glyph = |at| new_ids.get(&u16_at(pair, at)?).copied();
            Some([glyph(0)?, glyph(2)?, u16_at(pair, 4)?])
        };
        let pairs = rest.split_off(..length)?[HEADER..].chunks_exact(PAIR);
        let pairs: Vec<[u16; 3]> = pairs.filter_map(renumber).collect();
        let levels = pairs.len().max(1).ilog2() as usize;
        let (size, searched) = (PAIR * pairs.len(), PAIR << levels);
        let search = [pairs.len(), searched, levels, size.saturating_sub(searched)];
        subset.extend(words([0, (HEADER + size) as u16, coverage]));
        subset.extend(words(search.map(|field| field as u16)));
        subset.extend(words(pairs.concat()));
    }
    Some(subset)
}

/// Whether `gpos` kerns every script and language, so that no shaper turns to `kern`.
pub(super) fn is_superseded(gpos: &[u8]) -> bool {
    let check = || {
        let gpos = Gpos::read(FontData::new(gpos)).ok()?;
        let (scripts, features) = (gpos.script_list().ok()?, gpos.feature_list().ok()?);
        let mut languages = Vec::new();
        for record in scripts.script_records() {
            let script = record.script(scripts.offset_data()).ok()?;
            languages.push(script.default_lang_sys()?.ok()?);
            for record in script.lang_sys_records() {
                languages.push(record.lang_sys(script.offset_data()).ok()?);
            }
        }
        let is_kern = |index: u16| {
            let record = features.feature_records().get(usize::from(index));
            record.is_some_and(|record| record.feature_tag() == "kern")
        };
        let mut kerns = languages
            .iter()
            .map(|language| language.feature_indices().iter().any(|index| is_kern(index.get())));
        Some(!languages.is_empty() && kerns.all(|kerns| kerns))
    };
    check().unwrap_or(false)
}
