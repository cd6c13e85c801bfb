//! Seeded damage: whatever is accepted must come through the writers whole.

use font_test_data as data;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

use super::support::*;
use crate::convert::font::{FontSelection, characters, read, shape};
use crate::restore::font::FontFormat;
use crate::restore::font::names::family_name;
use crate::restore::layout::line_metrics;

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

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn a_damaged_file_is_refused_or_read_whole(font in 0..FONTS.len(), edits in edits()) {
        let (mut bytes, axes) = (FONTS[font].0.to_vec(), FONTS[font].1);
        apply(&edits, &mut bytes);
        if let Ok((font, _)) = read(&bytes, &at_axes(axes)) {
            for format in [FontFormat::Ttf, FontFormat::Otf] {
                if let Ok(written) = write(&font, format) {
                    let restored = read(&written, &FontSelection::default());
                    prop_assert_eq!(restored.map(|(font, _)| font.glyphs[0].advance), Ok(font.glyphs[0].advance));
                }
            }
        }
    }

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
