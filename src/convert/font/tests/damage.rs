//! Seeded damage: whatever is accepted must come through the writers whole.

use std::cell::Cell;

use font_test_data as data;
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::support::*;
use crate::convert::font::{characters, read, shape};
use crate::restore::font::FontFormat;
use crate::restore::font::names::family_name;
use crate::restore::layout::line_metrics;
use crate::testing::seeded;

type Axes = &'static [(&'static str, f32)];

/// Small fonts, each with an axis setting if it is variable.
const FONTS: [(&[u8], Axes); 10] = [
    (data::GLYF_COMPONENTS, &[]),
    (data::TINOS_SUBSET, &[]),
    (data::NOTO_SANS_JP_CFF, &[]),
    (data::ttc::TTC, &[]),
    (data::type1::NOTO_SERIF_REGULAR_SUBSET_PFB, &[]),
    (data::CANTARELL_VF_TRIMMED, &[("wght", 700.0)]),
    (data::COLRV0V1_VARIABLE, &[("SCSX", 0.5)]),
    (data::HVAR_WITH_TRUNCATED_ADVANCE_INDEX_MAP, &[("wght", 700.0)]),
    (data::MATERIAL_SYMBOLS_SUBSET, &[("FILL", 1.0)]),
    (data::MPLUS1CODE_VERTICAL_SUBSET, &[("wght", 700.0)]),
];

fn edits() -> impl Strategy<Value = Vec<(Index, u8)>> {
    prop::collection::vec(
        (any::<Index>(), prop_oneof![any::<u8>(), select(&[0, 0x7F, 0x80, 0xFF][..])]),
        1..8,
    )
}

fn apply(edits: &[(Index, u8)], bytes: &mut [u8]) {
    for (at, byte) in edits {
        *at.get_mut(bytes) = *byte;
    }
}

const CASES: u32 = 1500;

#[test]
fn a_damaged_file_is_refused_or_read_whole() {
    let whole = Cell::new(0);
    proptest!(seeded(CASES), |(font in 0..FONTS.len(), edits in edits())| {
        let (mut bytes, axes) = (FONTS[font].0.to_vec(), FONTS[font].1);
        apply(&edits, &mut bytes);
        if let Ok((font, _)) = read(&bytes, &at_axes(axes)) {
            let formats = [FontFormat::Ttf, FontFormat::Otf];
            for written in formats.into_iter().filter_map(|format| write(&font, format).ok()) {
                prop_assert_eq!(typeface(&written).glyphs[0].advance, font.glyphs[0].advance);
                whole.set(whole.get() + 1);
            }
        }
    });
    // Most bytes are coordinates or names, where damage cannot be told from design.
    assert!(whole.get() > CASES, "only {} of {} were written", whole.get(), 2 * CASES);
}

proptest! {
    #![proptest_config(seeded(CASES))]

    #[test]
    fn damaged_tables_still_set_text(font in 0..FONTS.len(), table in any::<Index>(), edits in edits()) {
        let mut font = typeface(FONTS[font].0);
        let table = table.index(font.tables.len());
        apply(&edits, font.tables.values_mut().nth(table).unwrap());
        let text: String = characters(&font.tables).into_iter().take(20).map(|(c, _)| c).collect();
        let line = shape(&font.tables, font.units_per_em, font.glyphs.len(), |_| 500, &text);
        prop_assert!(line.glyphs.iter().all(|placed| usize::from(placed.glyph) < font.glyphs.len()));
        prop_assert!(line_metrics(&font.tables).0.is_finite());
        prop_assert!(family_name(&font.tables).is_none_or(|name| !name.is_empty()));
        prop_assert!(write(&font, FontFormat::Otf).is_ok());
    }
}
