//! Edits a table in place.
//!
//! A static record is never longer than its variable form, so nothing moves and no offset can
//! overflow. Bytes that fall out of use become zeros, which cost almost nothing once compressed.

use std::collections::{HashMap, HashSet};

use skrifa::font::NormalizedCoord;
use skrifa::raw::tables::variations::{DeltaSetIndex, ItemVariationStore};
use skrifa::raw::{FontData, FontRead};

use crate::file::document::Tag;
use crate::restore::font::error::{FontError, tag_name};
use crate::restore::font::fields::{Tables, round, u16_at, u32_at};

/// How often each byte may be touched on average. Only records that overlap can exceed it.
const WORK_PER_BYTE: usize = 16;

/// What becomes of a table's variation data once its values are those of an instance.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variations {
    Go,
    /// Other axes still need it, so each record keeps its variable form.
    Stay,
}

/// The values of an item variation store at one instance.
pub(super) struct Deltas<'a> {
    store: Option<ItemVariationStore<'a>>,
    coords: &'a [NormalizedCoord],
    known: HashMap<(u16, u16), i32>,
}

impl<'a> Deltas<'a> {
    /// The store that the 32-bit offset at `field` of `table` points to. Without one, all are zero.
    pub fn at(table: &'a [u8], field: usize, coords: &'a [NormalizedCoord]) -> Self {
        let offset = u32_at(table, field).filter(|&offset| offset != 0);
        let data = offset.and_then(|offset| table.get(offset as usize..));
        let store = data.and_then(|data| ItemVariationStore::read(FontData::new(data)).ok());
        Self { store, coords, known: HashMap::new() }
    }

    /// One delta, rounded. An index that is not in the store means no change, as in shapers.
    pub fn get(&mut self, outer: u16, inner: u16) -> i32 {
        *self.known.entry((outer, inner)).or_insert_with(|| {
            let index = DeltaSetIndex { outer, inner };
            let delta =
                self.store.as_ref().and_then(|store| store.compute_delta(index, self.coords));
            delta.map_or(0, |delta| round(delta.to_f64()) as i32)
        })
    }
}

/// A table being edited. Reads see the original bytes; each method fails outside the table.
pub(super) struct Patch<'a> {
    pub source: &'a [u8],
    output: Vec<u8>,
    erased: Vec<bool>,
    visited: HashSet<usize>,
    work_left: usize,
}

/// Runs `edit` on the table `tag`, if the font has it.
pub(super) fn edit(
    tables: &mut Tables,
    tag: &Tag,
    edit: impl FnOnce(&mut Patch) -> Option<()>,
) -> Result<(), FontError> {
    let Some(table) = tables.get_mut(tag).filter(|table| !table.is_empty()) else {
        return Ok(());
    };
    let mut patch = Patch {
        source: table,
        output: table.clone(),
        erased: vec![false; table.len()],
        visited: HashSet::new(),
        work_left: WORK_PER_BYTE * table.len(),
    };
    edit(&mut patch).ok_or_else(|| FontError::Variations(tag_name(tag)))?;
    let Patch { mut output, erased, .. } = patch;
    output.truncate(erased.iter().rposition(|erased| !erased).map_or(0, |last| last + 1));
    *table = output;
    Ok(())
}

impl Patch<'_> {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.work_left = self.work_left.checked_sub(work)?;
        Some(())
    }

    /// Whether the record at `at` is met for the first time. Records are often shared.
    pub fn is_new(&mut self, at: usize) -> bool {
        self.visited.insert(at)
    }

    /// The unsigned field of `width` bytes at `at`.
    pub fn number(&mut self, at: usize, width: usize) -> Option<usize> {
        self.spend(1)?;
        let bytes = self.source.get(at..)?.get(..width)?;
        Some(bytes.iter().fold(0, |value, &byte| value << 8 | usize::from(byte)))
    }

    pub fn word(&mut self, at: usize) -> Option<u16> {
        self.spend(1)?;
        u16_at(self.source, at)
    }

    /// Where the offset of `width` bytes at `at` leads from `base`. The inner `None` is a null offset.
    pub fn link(&mut self, base: usize, at: usize, width: usize) -> Option<Option<usize>> {
        let offset = self.number(at, width)?;
        let target = base.checked_add(offset).filter(|&target| target <= self.source.len())?;
        Some((offset != 0).then_some(target))
    }

    /// The targets of the non-null 16-bit offsets at `base + field`, for each of `fields`.
    pub fn links(
        &mut self,
        base: usize,
        fields: impl IntoIterator<Item = usize>,
    ) -> Option<Vec<usize>> {
        fields
            .into_iter()
            .filter_map(|field| {
                self.link(base, base + field, 2).map_or(Some(None), |target| target.map(Some))
            })
            .collect()
    }

    /// The targets of a list of 16-bit offsets that follows its count at `base + field`.
    pub fn list(&mut self, base: usize, field: usize) -> Option<Vec<usize>> {
        let count = self.number(base + field, 2)?;
        self.links(base, (0..count).map(|index| field + 2 + 2 * index))
    }

    pub fn write(&mut self, at: usize, bytes: &[u8]) -> Option<()> {
        self.spend(bytes.len())?;
        self.output.get_mut(at..)?.get_mut(..bytes.len())?.copy_from_slice(bytes);
        Some(())
    }

    /// Replaces a record of `length` bytes by one of at most that length.
    pub fn shrink(&mut self, at: usize, length: usize, bytes: &[u8]) -> Option<()> {
        self.write(at, bytes)?;
        self.erase(at + bytes.len(), length.checked_sub(bytes.len())?)
    }

    pub fn erase(&mut self, at: usize, length: usize) -> Option<()> {
        self.spend(length)?;
        self.output.get_mut(at..)?.get_mut(..length)?.fill(0);
        self.erased[at..at + length].fill(true);
        Some(())
    }

    /// Nulls the offset of `width` bytes at `field`, and erases the item variation store that it
    /// points to.
    pub fn erase_store(&mut self, field: usize, width: usize) -> Option<()> {
        /// Compilers store equal bytes once, so a piece this short may also serve as something else.
        const MAYBE_SHARED: usize = 12;
        const LONG_WORDS: usize = 0x8000;
        let Some(store) = self.link(0, field, width)? else {
            return Some(());
        };
        let count = self.number(store + 6, 2)?;
        let mut pieces = vec![(store, 8 + 4 * count)];
        if let Some(regions) = self.link(store, store + 2, 4)? {
            let axes = self.number(regions, 2)?;
            pieces.push((regions, 4 + (6 * axes).checked_mul(self.number(regions + 2, 2)?)?));
        }
        for index in 0..count {
            if let Some(data) =
                self.link(store, store + 8 + 4 * index, 4)?.filter(|&data| self.is_new(data))
            {
                let (rows, wide, columns) =
                    (self.number(data, 2)?, self.number(data + 2, 2)?, self.number(data + 4, 2)?);
                let row = (columns + wide % LONG_WORDS) * (1 + wide / LONG_WORDS);
                pieces.push((data, 6 + 2 * columns + rows.checked_mul(row)?));
            }
        }
        pieces.retain(|&(_, length)| length > MAYBE_SHARED);
        pieces.into_iter().try_for_each(|(at, length)| self.erase(at, length))?;
        self.write(field, &[0; 4][..width])
    }
}
