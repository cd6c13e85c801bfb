//! Real fonts, checked against a second parser and through each writer.

use font_test_data as data;
use kurbo::{Affine, BezPath};
use ttf_parser::{Face, GlyphId};

use super::support::*;
use crate::convert::font::{FontSelection, FontWarning, woff2_rival};
use crate::file::document::{Body, Typeface};
use crate::restore::font::FontFormat;

/// Rounding both coordinates moves a point by up to 0.71; the tests' quadratics add 0.1.
const GRID: f64 = 0.82;

fn text_fonts() -> impl Iterator<Item = &'static [u8]> {
    let others = [
        dejavu::sans::regular(),
        dejavu::serif::italic(),
        notosans::ITALIC_TTF,
        damascene_fonts_inter::INTER_VARIABLE,
    ];
    typst_assets::fonts().chain(others)
}

/// Small fonts, each with something unusual.
const ODD_FONTS: [&[u8]; 27] = [
    data::AHEM,
    data::AMSTELVAR_AVAR2_A,
    data::AUTOHINT_CMAP,
    data::CANTARELL_VF_TRIMMED,
    data::CHARSTRING_PATH_OPS,
    data::COLRV0V1,
    data::COLRV0V1_VARIABLE,
    data::CUBIC_GLYF,
    data::GLYF_COMPONENTS,
    data::LAST_RESORT_HE,
    data::MATERIAL_ICONS_SUBSET_MATRIX,
    data::MATERIAL_SYMBOLS_SUBSET,
    data::MOSTLY_OFF_CURVE,
    data::MPLUS1CODE_VERTICAL_SUBSET,
    data::NOTO_HANDWRITING_SBIX,
    data::NOTO_SANS_JP_CFF,
    data::STARTING_OFF_CURVE,
    data::TINOS_SUBSET,
    data::VAZIRMATN_VAR,
    data::VORG,
    data::gvar::USE_MY_METRICS,
    data::morx::ONE,
    data::ttc::TTC,
    data::type1::NOTO_SERIF_REGULAR_SUBSET_PFA,
    data::type1::NOTO_SERIF_REGULAR_SUBSET_PFB,
    data::varc::CJK_6868,
    typst_assets::pdf::SYMBOL,
];

fn sample(font: &Typeface<BezPath>) -> impl Iterator<Item = usize> {
    (0..font.glyphs.len()).step_by(font.glyphs.len() / 60 + 1)
}

fn assert_survives(bytes: &[u8], format: FontFormat) {
    let mut source = typeface(bytes);
    let what = (crate::restore::font::names::family_name(&source.tables), format);
    let written = file(&source, format);
    // Only CFF has a place for the notices that `name` lacks, and it has no dropout control.
    source.tables.remove(if format == FontFormat::Otf { b"prep" } else { b"CFF " });
    let restored = typeface(&written);
    assert!(restored.tables == source.tables, "{what:?}");
    assert_eq!(restored.units_per_em, source.units_per_em);
    assert!(
        source.glyph_names.is_empty() || restored.glyph_names == source.glyph_names,
        "{what:?}"
    );
    assert!(
        restored.glyphs.iter().map(|g| g.advance).eq(source.glyphs.iter().map(|g| g.advance)),
        "{what:?}"
    );
    let is_of_the_licence = |warning: &FontWarning| {
        matches!(warning, FontWarning::EmbeddingRestricted { .. } | FontWarning::ReservedFontName)
    };
    assert!(warnings(&written).iter().all(is_of_the_licence), "{what:?}");
    // The second parser reads no WOFF2, so that is unpacked for it.
    let unpacked = match format {
        FontFormat::Woff2 => wuff::decompress_woff2(&written).unwrap(),
        _ => written,
    };
    let face = Face::parse(&unpacked, 0).unwrap();
    assert_eq!(usize::from(face.number_of_glyphs()), source.glyphs.len(), "{what:?}");
    for glyph in sample(&source) {
        let advance = face.glyph_hor_advance(GlyphId(glyph as u16));
        assert_eq!(advance, Some(source.glyphs[glyph].advance), "{what:?}");
        for drawn in [ink(&restored, glyph), second_opinion(&face, glyph)] {
            assert_close(&ink(&source, glyph), &drawn, GRID, (&what, glyph));
        }
    }
}

#[test]
fn text_fonts_survive_as_ttf_and_otf() {
    for bytes in text_fonts() {
        assert_survives(bytes, FontFormat::Ttf);
        assert_survives(bytes, FontFormat::Otf);
    }
}

#[test]
fn odd_fonts_survive_in_every_format() {
    for bytes in ODD_FONTS {
        FORMATS.into_iter().for_each(|format| assert_survives(bytes, format));
    }
}

#[test]
fn both_parsers_read_the_same_glyphs() {
    for (index, bytes) in text_fonts().enumerate() {
        let (font, face) = (typeface(bytes), Face::parse(bytes, 0).unwrap());
        assert_eq!(font.glyphs.len(), usize::from(face.number_of_glyphs()));
        for glyph in sample(&font) {
            let id = GlyphId(glyph as u16);
            assert_eq!(Some(font.glyphs[glyph].advance), face.glyph_hor_advance(id));
            assert_eq!(font.glyph_names.get(glyph).map(String::as_str), face.glyph_name(id));
            // The second parser does not slide an outline to its side bearing.
            let stated = face.tables().glyf.and_then(|glyf| glyf.bbox(id));
            let slide =
                stated.map_or(0, |bounds| face.glyph_hor_side_bearing(id).unwrap() - bounds.x_min);
            let expected =
                Affine::translate((f64::from(slide), 0.0)) * second_opinion(&face, glyph);
            if !matches!(&font.glyphs[glyph].body, Body::Composite(parts) if parts.iter().any(|part| part.gives_metrics))
            {
                assert_close(&ink(&font, glyph), &expected, 0.01, (index, glyph));
            }
        }
    }
}

#[test]
fn the_second_parser_reads_what_is_written() {
    for bytes in [notosans::REGULAR_TTF, typst_assets::fonts().next().unwrap()] {
        let font = typeface(bytes);
        for format in [FontFormat::Ttf, FontFormat::Otf] {
            let written = file(&font, format);
            let face = Face::parse(&written, 0).unwrap();
            for glyph in sample(&font) {
                let id = GlyphId(glyph as u16);
                assert_close(
                    &ink(&font, glyph),
                    &second_opinion(&face, glyph),
                    GRID,
                    (format, glyph),
                );
                assert_eq!(face.glyph_name(id), font.glyph_names.get(glyph).map(String::as_str));
                if let Some(cff) = face.tables().cff.filter(|_| !font.glyph_names.is_empty()) {
                    assert_eq!(cff.glyph_width(id), Some(font.glyphs[glyph].advance));
                }
            }
        }
    }
}

#[test]
fn truetype_composites_stay_composites() {
    let bytes = dejavu::sans::regular();
    let (font, tables) = (typeface(bytes), tables_of(bytes));
    let is_composite = |offsets: &[u8]| {
        let [start, end] =
            [0, 4].map(|at| crate::restore::font::fields::u32_at(offsets, at).unwrap() as usize);
        start < end && tables[b"glyf"][start] == 0xFF
    };
    let expected = tables[b"loca"].windows(8).step_by(4).map(is_composite);
    assert!(font.glyphs.iter().map(|glyph| matches!(glyph.body, Body::Composite(_))).eq(expected));
    for (before, after) in font.glyphs.iter().zip(typeface(&file(&font, FontFormat::Ttf)).glyphs) {
        assert!(matches!(before.body, Body::Outline(_)) || *before == after);
    }
}

#[test]
fn hinting_is_dropped_with_a_warning() {
    let bytes = dejavu::sans::regular();
    assert_eq!(warnings(bytes), [FontWarning::HintingDropped]);
    let written = file(&typeface(bytes), FontFormat::Ttf);
    let (before, after) = (tables_of(bytes), tables_of(&written));
    for tag in [b"cvt ", b"fpgm", b"prep"] {
        assert!(before.contains_key(tag) && !after.contains_key(tag));
    }
    assert_eq!(warnings(&written), []);
    assert!(warnings(typst_assets::pdf::SERIF).contains(&FontWarning::HintingDropped));
}

#[test]
fn the_rival_has_no_hinting_and_uses_the_glyf_transform() {
    let bytes = dejavu::sans_mono::oblique();
    let rival = |bytes| woff2_rival(bytes, &FontSelection::default()).unwrap();
    let unhinted = file(&typeface(bytes), FontFormat::Ttf);
    assert_eq!(rival(bytes), rival(&unhinted));
    assert!(rival(bytes) < ttf2woff2::encode(&unhinted, 11.into()).unwrap().len());
}

#[test]
fn the_rival_of_a_cff_font_keeps_its_charstrings() {
    let bytes = data::MATERIAL_ICONS_SUBSET;
    let plain = ttf2woff2::encode(bytes, 11.into()).unwrap().len();
    let rival = woff2_rival(bytes, &FontSelection::default()).unwrap();
    assert!(rival.abs_diff(plain) * 50 <= plain, "{rival} against {plain}");
}

#[test]
fn colour_tables_are_kept_byte_for_byte() {
    for (bytes, tags) in
        [(data::COLRV0V1, &[b"COLR", b"CPAL"][..]), (data::NOTO_HANDWRITING_SBIX, &[b"sbix"])]
    {
        for format in FORMATS {
            let (before, after) = (tables_of(bytes), tables_of(&file(&typeface(bytes), format)));
            assert!(tags.iter().all(|&tag| before[tag] == after[tag]));
            assert_eq!(before[b"maxp"][4..6], after[b"maxp"][4..6]);
        }
    }
}

#[test]
fn vertical_metrics_survive() {
    let bytes = data::MPLUS1CODE_VERTICAL_SUBSET;
    let (font, source) = (typeface(bytes), Face::parse(bytes, 0).unwrap());
    let [ttf, otf] = [FontFormat::Ttf, FontFormat::Otf].map(|format| file(&font, format));
    let [ttf, otf] = [&ttf, &otf].map(|bytes| Face::parse(bytes, 0).unwrap());
    let origin = |face: &Face, id| {
        face.glyph_ver_side_bearing(id).unwrap()
            + face.glyph_bounding_box(id).map_or(0, |ink| ink.y_max)
    };
    for id in (0..source.number_of_glyphs()).map(GlyphId) {
        assert_eq!(ttf.glyph_ver_advance(id), source.glyph_ver_advance(id));
        assert_eq!(origin(&ttf, id), origin(&source, id));
        assert_eq!(otf.glyph_y_origin(id), Some(origin(&source, id)));
    }
}

#[test]
fn the_thread_count_changes_no_byte() {
    let on_threads = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| {
            [FontFormat::Ttf, FontFormat::Otf]
                .map(|format| file(&typeface(notosans::BOLD_TTF), format))
        })
    };
    assert!(on_threads(1) == on_threads(3));
}
