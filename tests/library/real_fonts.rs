//! Every font in the development dependencies goes there and back, or is refused for a reason
//! that `docs/limits.md` lists.

use tautline::{EncodeOptions, Error, FontError, FontFormat};

use crate::fonts::assert_draws_alike;

/// Fonts, each with the expression that gives it.
macro_rules! named {
    ($($font:expr),* $(,)?) => { [$((stringify!($font), $font as &[u8])),*] };
}

fn check(name: &str, source: &[u8]) -> Result<(), Error> {
    let options = EncodeOptions::default();
    let encoded = tautline::encode(source, &options)?.document;
    let decoded = tautline::Document::from_bytes(&encoded.to_bytes()).expect(name);
    assert!(decoded == encoded, "{name} decodes to another document");
    let verification = tautline::verify(source, &decoded).expect(name);
    assert!(verification.within_bound, "{name}: {verification:?}");
    for format in [FontFormat::Ttf, FontFormat::Otf] {
        let restored = decoded.to_font(format).expect(name);
        ttf_parser::Face::parse(&restored, 0).expect(name);
        // Type 1 and bare CFF have no OpenType wrapping to draw the source through.
        if skrifa::FontRef::from_index(source, 0).is_ok() {
            assert_draws_alike(source, &options, &restored, &format!("{name} as {format:?}"));
        }
    }
    Ok(())
}

fn assert_all_pass(fonts: &[(&str, &[u8])]) {
    for (name, source) in fonts {
        check(name, source).expect(name);
    }
}

#[test]
fn small_and_odd_fonts_pass_unless_they_lack_outlines_or_a_required_table() {
    use font_test_data::*;
    let fonts = named![
        CMAP12_FONT1,
        CMAP14_FONT1,
        CMAP4_SYMBOL_PUA,
        CMAP6,
        CMAP10,
        TOFU,
        COLR_GRADIENT_RECT,
        VAZIRMATN_VAR,
        NEGATIVE_VAR_ADVANCES,
        NAMES_ONLY,
        SIMPLE_GLYF,
        CUBIC_GLYF,
        NOTO_SERIF_DISPLAY_TRIMMED,
        NOTO_SANS_JP_CFF,
        MPLUS1CODE_VERTICAL_SUBSET,
        CANTARELL_VF_TRIMMED,
        CHARSTRING_PATH_OPS,
        EMBEDDED_BITMAPS,
        CBDT,
        HVAR_WITH_TRUNCATED_ADVANCE_INDEX_MAP,
        COLRV0V1,
        COLRV0V1_VARIABLE,
        COLRV1_NO_CLIPLIST,
        CVAR,
        STARTING_OFF_CURVE,
        MOSTLY_OFF_CURVE,
        INTERPOLATE_THIS,
        MATERIAL_SYMBOLS_SUBSET,
        GLYF_COMPONENTS,
        AUTOHINT_CMAP,
        NOTOSERIFHEBREW_AUTOHINT_METRICS,
        NOTOSERIFTC_AUTOHINT_METRICS,
        NOTOSERIF_AUTOHINT_SHAPING,
        TTHINT_SUBSET,
        VORG,
        AHEM,
        AVAR2_CHECKER,
        AMSTELVAR_AVAR2_A,
        MATERIAL_ICONS_SUBSET,
        MATERIAL_ICONS_SUBSET_MATRIX,
        TINOS_SUBSET,
        NOTO_HANDWRITING_SBIX,
        COUSINE_HINT_SUBSET,
        morx::ONE,
        morx::FOUR,
        morx::EIGHTEEN,
        morx::THIRTY_FOUR,
        morx::FORTY_ONE,
        varc::CJK_6868,
        varc::CONDITIONALS,
        varc::STATIC_GVAR,
        varc::DELTA_PRECISION,
        closure::SIMPLE,
        closure::RECURSIVE,
        closure::CONTEXTUAL,
        closure::RECURSIVE_CONTEXTUAL,
        closure::CYCLIC_CONTEXTUAL,
        closure::CHAIN_CONTEXT_FORMAT3_BITS,
        closure::VARIATIONS_CLOSURE,
        closure::CONTEXT_ONLY_REACHABLE,
        ttc::TTC,
        gvar::USE_MY_METRICS,
        type1::NOTO_SERIF_REGULAR_SUBSET_PFA,
        type1::NOTO_SERIF_REGULAR_SUBSET_PFB,
        ift::IFT_BASE,
    ];
    let (mut without_outlines, mut without_a_table) = (Vec::new(), Vec::new());
    for (name, source) in fonts {
        match check(name, source) {
            Ok(()) => {}
            Err(Error::Font(FontError::NoOutlines)) => without_outlines.push(name),
            Err(Error::Font(FontError::MissingTable(_))) => without_a_table.push(name),
            Err(error) => panic!("{name}: {error}"),
        }
    }
    assert_eq!(without_a_table, ["COLR_GRADIENT_RECT", "SIMPLE_GLYF"]);
    assert_eq!(
        without_outlines,
        [
            "CMAP12_FONT1",
            "CMAP14_FONT1",
            "CMAP4_SYMBOL_PUA",
            "CMAP6",
            "CMAP10",
            "NAMES_ONLY",
            "EMBEDDED_BITMAPS",
            "CBDT",
            "closure::SIMPLE",
            "closure::RECURSIVE",
            "closure::CONTEXTUAL",
            "closure::RECURSIVE_CONTEXTUAL",
            "closure::CYCLIC_CONTEXTUAL",
            "closure::CHAIN_CONTEXT_FORMAT3_BITS",
            "closure::VARIATIONS_CLOSURE",
            "closure::CONTEXT_ONLY_REACHABLE",
            "ift::IFT_BASE"
        ]
    );
}

#[test]
fn bare_cff_fonts_pass() {
    use typst_assets::pdf::*;
    assert_all_pass(&named![
        DING_BATS,
        SYMBOL,
        FIXED,
        FIXED_BOLD,
        FIXED_BOLD_ITALIC,
        FIXED_ITALIC,
        SANS,
        SANS_BOLD,
        SANS_BOLD_ITALIC,
        SANS_ITALIC,
        SERIF,
        SERIF_BOLD,
        SERIF_BOLD_ITALIC,
        SERIF_ITALIC,
    ]);
}

#[test]
fn a_truetype_text_font_passes() {
    assert_all_pass(&named![dejavu::serif::italic()]);
}

#[test]
fn a_cff_text_font_passes() {
    let is_cff = |font: &&[u8]| font.starts_with(b"OTTO");
    let smallest = typst_assets::fonts().filter(is_cff).min_by_key(|font| font.len());
    assert_all_pass(&[("the smallest CFF font of typst-assets", smallest.unwrap())]);
}

#[test]
#[ignore = "takes minutes: cargo test --test library -- --ignored"]
fn every_large_font_passes() {
    use dejavu::*;
    assert_all_pass(&named![
        sans::regular(),
        sans::bold(),
        sans::bold_oblique(),
        sans::extra_light(),
        sans::oblique(),
        sans_condensed::regular(),
        sans_condensed::bold(),
        sans_condensed::bold_oblique(),
        sans_condensed::oblique(),
        sans_mono::regular(),
        sans_mono::bold(),
        sans_mono::bold_oblique(),
        sans_mono::oblique(),
        serif::regular(),
        serif::bold(),
        serif::bold_italic(),
        serif::italic(),
        serif_condensed::regular(),
        serif_condensed::bold(),
        serif_condensed::bold_italic(),
        serif_condensed::italic(),
        notosans::REGULAR_TTF,
        notosans::BOLD_TTF,
        notosans::ITALIC_TTF,
        notosans::BOLD_ITALIC_TTF,
        damascene_fonts_inter::INTER_VARIABLE,
        damascene_fonts_inter::INTER_VARIABLE_ITALIC,
        font_test_data::LAST_RESORT_HE,
        font_test_data::NOTO_COLOR_EMOJI_FLAGS,
    ]);
    for (index, font) in typst_assets::fonts().enumerate() {
        assert_all_pass(&[(&format!("font {index} of typst-assets"), font)]);
    }
}
