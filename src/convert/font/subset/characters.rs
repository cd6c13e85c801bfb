//! A font's characters, and a `cmap` in the one shape that the subsetter is sure to take.

use std::collections::{BTreeMap, BTreeSet};

use skrifa::raw::tables::cmap::Cmap14;
use skrifa::raw::{FontData, FontRead};

use crate::convert::font::characters;
use crate::file::document::{CharacterMap, Subtable};
use crate::restore::font::fields::Tables;

/// Platforms and encodings.
const VARIANTS: [u16; 2] = [0, 5];
const SYMBOL: [u16; 2] = [3, 0];
const BASIC_PLANE: [u16; 2] = [3, 1];
const ALL_PLANES: [u16; 2] = [3, 10];

/// What a font maps.
pub(super) struct Repertoire {
    glyphs: BTreeMap<char, u16>,
    /// The subtable of variation sequences.
    variants: Option<Vec<u8>>,
}

impl Repertoire {
    pub fn of(tables: &Tables, glyph_count: usize) -> Self {
        let map = tables.get(b"cmap").and_then(|table| CharacterMap::parse(table));
        let map = map.unwrap_or_default();
        let subtable = |encoding: [u16; 2]| {
            let record = map.records.iter().find(|record| record[..2] == encoding)?;
            map.subtables.get(usize::from(record[2]))
        };
        let mut glyphs: BTreeMap<char, u16> = characters(tables).into_iter().collect();
        // A symbol font's U+F041 answers to U+41 as well.
        for &(code, glyph) in subtable(SYMBOL).and_then(Subtable::pairs).unwrap_or_default() {
            if let Some(Ok(code)) = code.checked_sub(0xF000).map(u8::try_from) {
                glyphs.entry(code.into()).or_insert(glyph);
            }
        }
        glyphs.retain(|_, glyph| (1..glyph_count).contains(&usize::from(*glyph)));
        let variants = match subtable(VARIANTS) {
            Some(Subtable::Bytes(bytes)) => Some(bytes.clone()),
            _ => None,
        };
        Self { glyphs, variants }
    }

    /// The characters that have a glyph, and the variation selectors.
    pub fn characters(&self) -> BTreeSet<char> {
        let variants = self.variants.iter().flat_map(|bytes| Cmap14::read(FontData::new(bytes)));
        let records = variants.flat_map(|variants| variants.var_selector());
        let selectors = records.filter_map(|record| char::from_u32(record.var_selector().into()));
        self.glyphs.keys().copied().chain(selectors).collect()
    }

    /// Those of `characters` that have a glyph.
    pub fn glyphs_of(&self, characters: &BTreeSet<char>) -> Vec<(char, u16)> {
        characters.iter().filter_map(|letter| Some((*letter, *self.glyphs.get(letter)?))).collect()
    }

    pub fn extend(&mut self, glyphs: impl Iterator<Item = (char, u16)>) {
        self.glyphs.extend(glyphs);
    }

    /// A table of Windows' encodings alone, which every browser and system reads.
    pub fn to_cmap(&self) -> Option<Vec<u8>> {
        let pairs = || self.glyphs.iter().map(|(&letter, &glyph)| (u32::from(letter), glyph));
        let basic: Vec<_> = pairs().filter(|&(code, _)| code < 0xFFFF).collect();
        let table = |with_basic: Option<Vec<(u32, u16)>>| {
            let is_enough =
                with_basic.as_ref().is_some_and(|basic| basic.len() == self.glyphs.len());
            let parts = [
                self.variants.clone().map(|bytes| (VARIANTS, Subtable::Bytes(bytes))),
                with_basic.map(|pairs| (BASIC_PLANE, Subtable::Mapping { wide: false, pairs })),
                (!is_enough).then(|| {
                    (ALL_PLANES, Subtable::Mapping { wide: true, pairs: pairs().collect() })
                }),
            ];
            let mut map = CharacterMap::default();
            for (index, ([platform, encoding], subtable)) in (0..).zip(parts.into_iter().flatten())
            {
                map.records.push([platform, encoding, index]);
                map.subtables.push(subtable);
            }
            map.to_bytes()
        };
        // The basic plane of a large font can overflow its 16-bit offsets.
        table(Some(basic)).or_else(|| table(None))
    }
}
