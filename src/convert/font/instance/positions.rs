//! Kerning, anchors, carets and baselines at an instance: `GPOS`, `GDEF` and `BASE`.
//!
//! Numbers added to a position are field offsets from the
//! [specification](https://learn.microsoft.com/typography/opentype/spec/gpos).

use skrifa::font::NormalizedCoord;

use super::patch::{self, Deltas, Patch};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, saturate, u16_at, words};

const GDEF_STORE: usize = 14;
const BASE_STORE: usize = 8;

pub(super) fn fix(tables: &mut Tables, coords: &[NormalizedCoord]) -> Result<(), FontError> {
    let minor_version = |tag| tables.get(tag).and_then(|table: &Vec<u8>| u16_at(table, 2));
    let (gdef_varies, base_varies) =
        (minor_version(b"GDEF") == Some(3), minor_version(b"BASE") == Some(1));
    if gdef_varies {
        let gdef = tables[b"GDEF"].clone();
        let deltas = &mut Deltas::at(&gdef, GDEF_STORE, coords);
        patch::edit(tables, b"GPOS", |patch| Positions { patch, deltas }.gpos())?;
        patch::edit(tables, b"GDEF", |patch| Positions { patch, deltas }.gdef())?;
    }
    if base_varies {
        patch::edit(tables, b"BASE", |patch| {
            let deltas = &mut Deltas::at(patch.source, BASE_STORE, coords);
            Positions { patch, deltas }.base()
        })?;
    }
    Ok(())
}

/// Which fields a value record has: four values, then an offset to a device table for each.
#[derive(Clone, Copy)]
struct ValueFormat(u16);

impl ValueFormat {
    fn length(self) -> usize {
        2 * self.0.count_ones() as usize
    }

    /// The format with a value in place of each device.
    fn fixed(self) -> u16 {
        (self.0 | self.0 >> 4) & 0xF
    }

    /// Where in a record the field with this bit number is.
    fn field(self, bit: u16) -> Option<usize> {
        (self.0 >> bit & 1 == 1).then(|| Self(self.0 & ((1 << bit) - 1)).length())
    }
}

/// An array of rows. Each has `key` bytes that stay as they are, then a value record per format.
struct Rows<'a> {
    /// What device offsets count from.
    base: usize,
    start: usize,
    count: usize,
    key: usize,
    formats: &'a [ValueFormat],
}

struct Positions<'a, 'p, 'd> {
    patch: &'a mut Patch<'p>,
    deltas: &'a mut Deltas<'d>,
}

impl Positions<'_, '_, '_> {
    /// Runs `fix` on each of `records` that has not been met before.
    fn each(
        &mut self,
        records: Vec<usize>,
        mut fix: impl FnMut(&mut Self, usize) -> Option<()>,
    ) -> Option<()> {
        records
            .into_iter()
            .try_for_each(|at| if self.patch.is_new(at) { fix(self, at) } else { Some(()) })
    }

    /// Runs `fix` on the targets of the 16-bit offsets in these `fields` of the record at `base`.
    fn follow(
        &mut self,
        base: usize,
        fields: impl IntoIterator<Item = usize>,
        fix: impl FnMut(&mut Self, usize) -> Option<()>,
    ) -> Option<()> {
        let records = self.patch.links(base, fields)?;
        self.each(records, fix)
    }

    /// Runs `fix` on the targets of the list of offsets whose count is at `base + field`.
    fn follow_list(
        &mut self,
        base: usize,
        field: usize,
        fix: impl FnMut(&mut Self, usize) -> Option<()>,
    ) -> Option<()> {
        let records = self.patch.list(base, field)?;
        self.each(records, fix)
    }

    /// `value` plus the delta that the device offset at `field` leads to from `base`.
    fn varied(&mut self, value: u16, base: usize, field: usize) -> Option<u16> {
        const VARIATION_INDEX: u16 = 0x8000;
        let Some(device) = self.patch.link(base, field, 2)? else {
            return Some(value);
        };
        // Any other kind of device table is hinting.
        if self.patch.word(device + 4)? != VARIATION_INDEX {
            return Some(value);
        }
        let delta = self.deltas.get(self.patch.word(device)?, self.patch.word(device + 2)?);
        self.patch.erase(device, 6)?;
        Some(saturate(delta.saturating_add(value.cast_signed().into())).cast_unsigned())
    }

    fn gpos(&mut self) -> Option<()> {
        // Later versions have a second lookup list.
        self.patch.word(2).filter(|&minor| minor <= 1)?;
        self.follow(0, [8], |this, lookups| {
            this.follow_list(lookups, 0, |this, lookup| {
                let kind = this.patch.word(lookup)?;
                this.follow_list(lookup, 4, |this, at| this.subtable(kind, at))
            })
        })
    }

    fn subtable(&mut self, kind: u16, at: usize) -> Option<()> {
        const EXTENSION: u16 = 9;
        match (kind, self.patch.word(at)?) {
            (1, format @ (1 | 2)) => self.single(at, format),
            (2, 1) => self.glyph_pairs(at),
            (2, 2) => self.class_pairs(at),
            (3, 1) => {
                let anchors = 2 * self.patch.number(at + 4, 2)?;
                self.follow(at, (0..anchors).map(|index| 6 + 2 * index), Self::anchor)
            }
            (4..=6, 1) => self.attachment(at, kind == 5),
            // Contextual lookups hold no positions.
            (7 | 8, _) => Some(()),
            (EXTENSION, 1) => {
                let kind = self.patch.word(at + 2).filter(|&kind| kind != EXTENSION)?;
                let target = self.patch.link(at, at + 4, 4)?;
                self.each(Vec::from_iter(target), |this, at| this.subtable(kind, at))
            }
            _ => None,
        }
    }

    /// Reads the value format at `at`, and leaves its fixed form there.
    fn format(&mut self, at: usize) -> Option<ValueFormat> {
        let format = ValueFormat(self.patch.word(at)?);
        self.patch.write(at, &format.fixed().to_be_bytes())?;
        Some(format)
    }

    fn single(&mut self, at: usize, format: u16) -> Option<()> {
        let formats = &[self.format(at + 4)?];
        let (start, count) =
            if format == 1 { (at + 6, 1) } else { (at + 8, self.patch.number(at + 6, 2)?) };
        self.rows(Rows { base: at, start, count, key: 0, formats })
    }

    fn glyph_pairs(&mut self, at: usize) -> Option<()> {
        let formats = &[self.format(at + 4)?, self.format(at + 6)?];
        self.follow_list(at, 8, |this, set| {
            let count = this.patch.number(set, 2)?;
            this.rows(Rows { base: set, start: set + 2, count, key: 2, formats })
        })
    }

    fn class_pairs(&mut self, at: usize) -> Option<()> {
        let formats = &[self.format(at + 4)?, self.format(at + 6)?];
        let count = self.patch.number(at + 12, 2)? * self.patch.number(at + 14, 2)?;
        self.rows(Rows { base: at, start: at + 16, count, key: 0, formats })
    }

    fn rows(&mut self, Rows { base, start, count, key, formats }: Rows) -> Option<()> {
        if formats.iter().all(|format| format.0 == format.fixed()) {
            return Some(());
        }
        let mut fixed = Vec::new();
        let mut at = start;
        for _ in 0..count {
            fixed.extend(self.patch.source.get(at..at + key)?);
            at += key;
            for &format in formats {
                self.value_record(base, at, format, &mut fixed)?;
                at += format.length();
            }
        }
        self.patch.shrink(start, at - start, &fixed)
    }

    fn value_record(
        &mut self,
        base: usize,
        at: usize,
        format: ValueFormat,
        fixed: &mut Vec<u8>,
    ) -> Option<()> {
        for bit in (0..4).filter(|bit| format.fixed() >> bit & 1 == 1) {
            let mut value =
                format.field(bit).map_or(Some(0), |field| self.patch.word(at + field))?;
            if let Some(device) = format.field(bit + 4) {
                value = self.varied(value, base, at + device)?;
            }
            fixed.extend(value.to_be_bytes());
        }
        Some(())
    }

    /// Marks with the bases, ligatures or other marks that they attach to.
    fn attachment(&mut self, at: usize, to_ligatures: bool) -> Option<()> {
        let classes = self.patch.number(at + 6, 2)?;
        let matrix = |this: &mut Self, matrix| {
            let anchors = classes * this.patch.number(matrix, 2)?;
            this.follow(matrix, (0..anchors).map(|index| 2 + 2 * index), Self::anchor)
        };
        self.follow(at, [8], |this, marks| {
            let count = this.patch.number(marks, 2)?;
            this.follow(marks, (0..count).map(|index| 4 + 4 * index), Self::anchor)
        })?;
        self.follow(at, [10], |this, array| {
            if to_ligatures { this.follow_list(array, 0, matrix) } else { matrix(this, array) }
        })
    }

    fn anchor(&mut self, at: usize) -> Option<()> {
        self.coordinates(at, 2)
    }

    fn coordinate(&mut self, at: usize) -> Option<()> {
        self.coordinates(at, 1)
    }

    /// Anchors, carets and baselines agree: format 3 is format 1 with a device offset per coordinate.
    fn coordinates(&mut self, at: usize, count: usize) -> Option<()> {
        if self.patch.word(at)? != 3 {
            return Some(());
        }
        let mut fixed = vec![1];
        for field in (1..=count).map(|index| at + 2 * index) {
            let value = self.patch.word(field)?;
            fixed.push(self.varied(value, at, field + 2 * count)?);
        }
        self.patch.shrink(at, 2 + 4 * count, &words(fixed))
    }

    fn gdef(&mut self) -> Option<()> {
        self.follow(0, [8], |this, carets| {
            this.follow_list(carets, 2, |this, ligature| {
                this.follow_list(ligature, 0, Self::coordinate)
            })
        })?;
        self.patch.erase_store(GDEF_STORE)?;
        self.patch.write(0, &words([1, 2]))
    }

    fn base(&mut self) -> Option<()> {
        self.follow(0, [4, 6], |this, axis| {
            this.follow(axis, [2], |this, scripts| {
                let count = this.patch.number(scripts, 2)?;
                this.follow(scripts, (0..count).map(|index| 6 + 6 * index), Self::base_script)
            })
        })?;
        self.patch.erase_store(BASE_STORE)?;
        self.patch.write(0, &words([1, 0]))
    }

    fn base_script(&mut self, script: usize) -> Option<()> {
        self.follow(script, [0], |this, values| this.follow_list(values, 2, Self::coordinate))?;
        let languages = (0..self.patch.number(script + 4, 2)?).map(|index| 10 + 6 * index);
        self.follow(script, languages.chain([2]), |this, extents| {
            let features = (0..this.patch.number(extents + 4, 2)?)
                .flat_map(|index| [10 + 8 * index, 12 + 8 * index]);
            this.follow(extents, features.chain([0, 2]), Self::coordinate)
        })
    }
}
