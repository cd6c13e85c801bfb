//! `HVAR` usually repeats the advances that the glyphs' own deltas give, and need not be stored.

use std::collections::BTreeMap;

use crate::file::document::{Glyph, Region};
use crate::restore::font::fields::Tables;
use crate::restore::font::variable::store::{ADVANCE_MAP, METRICS_STORE, Store, item, linked};
use crate::restore::font::variable::write::{advance_delta, advance_table_length};

/// Where `HVAR` has the offsets of its maps for side bearings.
const BEARING_MAPS: [usize; 2] = [12, 16];

/// The table that is made anew may be this many times as long as the source's, and this much more.
const GROWTH: usize = 4;
const SPARE_BYTES: usize = 16 << 10;

/// The tables to be stored: `HVAR` is emptied if the writer would make one that says the same.
pub(crate) fn without_plain_advances<O>(tables: &Tables, glyphs: &[Glyph<O>]) -> Tables {
    let mut tables = tables.clone();
    if let Some(hvar) = tables.get_mut(b"HVAR")
        && is_plain(hvar, glyphs) == Some(true)
    {
        hvar.clear();
    }
    tables
}

fn is_plain<O>(hvar: &[u8], glyphs: &[Glyph<O>]) -> Option<bool> {
    let store = Store::parse(linked(hvar, METRICS_STORE)?)?;
    let mut regions = std::collections::BTreeSet::new();
    for (id, glyph) in glyphs.iter().enumerate() {
        let mut balance = BTreeMap::<&Region, i64>::new();
        let own = glyph.variations.iter().map(|set| (&set.region, -i32::from(advance_delta(set))));
        for (region, delta) in store.deltas(item(linked(hvar, ADVANCE_MAP), id)?).chain(own) {
            i16::try_from(delta).ok()?;
            *balance.entry(region).or_default() += i64::from(delta);
        }
        balance.values().all(|&sum| sum == 0).then_some(())?;
        regions.extend(glyph.variations.iter().map(|set| &set.region));
    }
    let is_short =
        advance_table_length(glyphs.len(), regions.len()) <= GROWTH * hvar.len() + SPARE_BYTES;
    Some(
        is_short
            && !regions.is_empty()
            && BEARING_MAPS.iter().all(|&field| linked(hvar, field).is_none()),
    )
}
