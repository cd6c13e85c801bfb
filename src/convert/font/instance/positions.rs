//! Kerning, anchors, carets and baselines at an instance: `GPOS`, `GDEF` and `BASE`.
//!
//! A value that varies has a device table that indexes the item variation store. Its delta is
//! added to the value, and the device table erased. `offsets` links to the specification.

use skrifa::font::NormalizedCoord;

use super::offsets::*;
use super::patch::{self, Deltas, Patch, Variations};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, saturate, u16_at, words};

// The types of `GPOS` lookups.
const SINGLE: u16 = 1;
const PAIR: u16 = 2;
const CURSIVE: u16 = 3;
const MARK_TO_BASE: u16 = 4;
const MARK_TO_LIGATURE: u16 = 5;
const MARK_TO_MARK: u16 = 6;
const CONTEXT: u16 = 7;
const CHAINED_CONTEXT: u16 = 8;
const EXTENSION: u16 = 9;

pub(super) fn fix(
    tables: &mut Tables,
    coords: &[NormalizedCoord],
    variations: Variations,
) -> Result<(), FontError> {
    let minor_version =
        |tag| tables.get(tag).and_then(|table: &Vec<u8>| u16_at(table, MINOR_VERSION));
    // `GDEF` has a store from version 1.3, which `GPOS` shares; `BASE` has its own from 1.1.
    let (gdef_varies, base_varies) =
        (minor_version(b"GDEF") == Some(3), minor_version(b"BASE") == Some(1));
    if gdef_varies {
        let gdef = tables[b"GDEF"].clone();
        let deltas = &mut Deltas::at(&gdef, gdef::ITEM_VAR_STORE, coords);
        patch::edit(tables, b"GPOS", |patch| {
            Positions { patch, deltas: Some(deltas), variations }.gpos()
        })?;
        patch::edit(tables, b"GDEF", |patch| {
            Positions { patch, deltas: Some(deltas), variations }.gdef()
        })?;
    }
    if base_varies {
        patch::edit(tables, b"BASE", |patch| {
            let deltas = &mut Deltas::at(patch.source, base::ITEM_VAR_STORE, coords);
            let mut positions = Positions { patch, deltas: Some(deltas), variations };
            positions.base()?;
            positions.drop_store(base::ITEM_VAR_STORE, 0)
        })?;
    }
    Ok(())
}

/// Makes each anchor and baseline that names a point rely on the coordinates that it also has.
/// A damaged table stays as it is.
pub(in crate::convert::font) fn drop_point_numbers(tables: &mut Tables) {
    let variations = Variations::Stay;
    _ = patch::edit(tables, b"GPOS", |patch| Positions { patch, deltas: None, variations }.gpos());
    _ = patch::edit(tables, b"BASE", |patch| Positions { patch, deltas: None, variations }.base());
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
    /// `None` to drop point numbers instead, and leave the variations alone.
    deltas: Option<&'a mut Deltas<'d>>,
    variations: Variations,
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
        if self.patch.word(device + variation_index::DELTA_FORMAT)? != VARIATION_INDEX {
            return Some(value);
        }
        let outer = self.patch.word(device + variation_index::OUTER)?;
        let inner = self.patch.word(device + variation_index::INNER)?;
        let delta = self.deltas.as_mut()?.get(outer, inner);
        if self.variations == Variations::Go {
            self.patch.erase(device, variation_index::SIZE)?;
        }
        Some(saturate(delta.saturating_add(value.cast_signed().into())).cast_unsigned())
    }

    fn gpos(&mut self) -> Option<()> {
        // Later versions have a second lookup list.
        self.patch.word(MINOR_VERSION).filter(|&minor| minor <= 1)?;
        self.follow(0, [gpos::LOOKUP_LIST], |this, lookups| {
            this.follow_list(lookups, 0, |this, lookup| {
                let kind = this.patch.word(lookup)?;
                this.follow_list(lookup, lookup::SUBTABLE_COUNT, |this, at| this.subtable(kind, at))
            })
        })
    }

    fn subtable(&mut self, kind: u16, at: usize) -> Option<()> {
        match (kind, self.patch.word(at)?) {
            (SINGLE | PAIR, _) if self.deltas.is_none() => Some(()),
            (SINGLE, format @ (1 | 2)) => self.single(at, format),
            (PAIR, 1) => self.glyph_pairs(at),
            (PAIR, 2) => self.class_pairs(at),
            (CURSIVE, 1) => {
                let anchors = 2 * self.patch.number(at + cursive_pos::ENTRY_EXIT_COUNT, 2)?;
                self.follow(at, column(cursive_pos::ANCHORS, 2, anchors), Self::anchor)
            }
            (MARK_TO_BASE..=MARK_TO_MARK, 1) => self.attachment(at, kind == MARK_TO_LIGATURE),
            // Contextual lookups hold no positions.
            (CONTEXT | CHAINED_CONTEXT, _) => Some(()),
            (EXTENSION, 1) => {
                let kind = self
                    .patch
                    .word(at + extension_pos::LOOKUP_TYPE)
                    .filter(|&kind| kind != EXTENSION)?;
                let target = self.patch.link(at, at + extension_pos::SUBTABLE, 4)?;
                self.each(Vec::from_iter(target), |this, at| this.subtable(kind, at))
            }
            _ => None,
        }
    }

    /// Reads the value format at `at`, and leaves its fixed form there if the variations go.
    fn format(&mut self, at: usize) -> Option<ValueFormat> {
        let format = ValueFormat(self.patch.word(at)?);
        if self.variations == Variations::Go {
            self.patch.write(at, &format.fixed().to_be_bytes())?;
        }
        Some(format)
    }

    fn single(&mut self, at: usize, format: u16) -> Option<()> {
        let formats = &[self.format(at + single_pos::VALUE_FORMAT)?];
        let (start, count) = if format == 1 {
            (at + single_pos::VALUE, 1)
        } else {
            (at + single_pos::VALUES, self.patch.number(at + single_pos::VALUE_COUNT, 2)?)
        };
        self.rows(Rows { base: at, start, count, key: 0, formats })
    }

    fn pair_formats(&mut self, at: usize) -> Option<[ValueFormat; 2]> {
        Some([
            self.format(at + pair_pos::VALUE_FORMAT_1)?,
            self.format(at + pair_pos::VALUE_FORMAT_2)?,
        ])
    }

    fn glyph_pairs(&mut self, at: usize) -> Option<()> {
        let formats = &self.pair_formats(at)?;
        self.follow_list(at, pair_pos::PAIR_SET_COUNT, |this, set| {
            // A set is a count, then rows that each begin with the second glyph.
            let count = this.patch.number(set, 2)?;
            this.rows(Rows { base: set, start: set + 2, count, key: 2, formats })
        })
    }

    fn class_pairs(&mut self, at: usize) -> Option<()> {
        let formats = &self.pair_formats(at)?;
        let count = self.patch.number(at + pair_pos::CLASS_1_COUNT, 2)?
            * self.patch.number(at + pair_pos::CLASS_2_COUNT, 2)?;
        self.rows(Rows { base: at, start: at + pair_pos::CLASS_RECORDS, count, key: 0, formats })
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
        match self.variations {
            Variations::Go => self.patch.shrink(start, at - start, &fixed),
            Variations::Stay => Some(()),
        }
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
            match (self.variations, format.field(bit)) {
                (Variations::Stay, Some(field)) => self.patch.write(at + field, &words([value]))?,
                // A record cannot grow in place.
                (Variations::Stay, None) if value != 0 => return None,
                _ => {}
            }
        }
        Some(())
    }

    /// Marks with the bases, ligatures or other marks that they attach to.
    fn attachment(&mut self, at: usize, to_ligatures: bool) -> Option<()> {
        let classes = self.patch.number(at + mark_pos::CLASS_COUNT, 2)?;
        // A count of rows, each with an anchor for every class of mark.
        let matrix = |this: &mut Self, matrix| {
            let anchors = classes * this.patch.number(matrix, 2)?;
            this.follow(matrix, column(2, 2, anchors), Self::anchor)
        };
        self.follow(at, [mark_pos::MARK_ARRAY], |this, marks| {
            let count = this.patch.number(marks, 2)?;
            this.follow(
                marks,
                column(mark_array::FIRST_ANCHOR, mark_array::RECORD_SIZE, count),
                Self::anchor,
            )
        })?;
        self.follow(at, [mark_pos::BASE_ARRAY], |this, array| {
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
        match (self.patch.word(at)?, &self.deltas) {
            (3, Some(_)) => {}
            // An anchor or a baseline of format 2 is one of format 1, and then the point to follow.
            (2, None) => return self.patch.write(at, &words([1])),
            _ => return Some(()),
        }
        let mut fixed = vec![1];
        for field in (1..=count).map(|index| at + 2 * index) {
            let value = self.patch.word(field)?;
            fixed.push(self.varied(value, at, field + 2 * count)?);
        }
        match self.variations {
            Variations::Go => self.patch.shrink(at, 2 + 4 * count, &words(fixed)),
            Variations::Stay => self.patch.write(at + 2, &words(fixed)[2..]),
        }
    }

    fn gdef(&mut self) -> Option<()> {
        self.follow(0, [gdef::LIG_CARET_LIST], |this, carets| {
            this.follow_list(carets, lig_caret_list::LIG_GLYPH_COUNT, |this, ligature| {
                this.follow_list(ligature, 0, Self::coordinate)
            })
        })?;
        self.drop_store(gdef::ITEM_VAR_STORE, 2)
    }

    /// If the variations go, turns the table into the `minor` version that has no store.
    fn drop_store(&mut self, field: usize, minor: u16) -> Option<()> {
        if self.variations == Variations::Stay {
            return Some(());
        }
        self.patch.erase_store(field, 4)?;
        self.patch.write(0, &words([1, minor]))
    }

    fn base(&mut self) -> Option<()> {
        self.follow(0, [base::HORIZ_AXIS, base::VERT_AXIS], |this, axis| {
            this.follow(axis, [axis::BASE_SCRIPT_LIST], |this, scripts| {
                let count = this.patch.number(scripts, 2)?;
                let fields =
                    column(base_script_list::FIRST_SCRIPT, base_script_list::RECORD_SIZE, count);
                this.follow(scripts, fields, Self::base_script)
            })
        })
    }

    fn base_script(&mut self, script: usize) -> Option<()> {
        self.follow(script, [base_script::BASE_VALUES], |this, values| {
            this.follow_list(values, base_values::COORD_COUNT, Self::coordinate)
        })?;
        let count = self.patch.number(script + base_script::LANG_SYS_COUNT, 2)?;
        let languages = column(base_script::FIRST_MIN_MAX, base_script::RECORD_SIZE, count);
        self.follow(script, languages.chain([base_script::DEFAULT_MIN_MAX]), |this, extents| {
            let count = this.patch.number(extents + min_max::FEATURE_COUNT, 2)?;
            // Each feature's maximum follows its minimum.
            let features = column(min_max::FIRST_MIN_COORD, min_max::RECORD_SIZE, count)
                .flat_map(|minimum| [minimum, minimum + 2]);
            let own = [min_max::MIN_COORD, min_max::MAX_COORD];
            this.follow(extents, features.chain(own), Self::coordinate)
        })
    }
}
