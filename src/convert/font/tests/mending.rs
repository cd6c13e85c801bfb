//! Tables that must change with the points and the hints, and what a licence asks.

use damascene_fonts_inter::{INTER_VARIABLE, INTER_VARIABLE_ITALIC};
use font_test_data as data;
use ttf_parser::name_id;

use super::support::*;
use crate::convert::font::fields::{head, os2};
use crate::convert::font::{FontSelection, FontWarning, characters, names, read};
use crate::file::document::Tag;
use crate::restore::font::fields::{set_u16, u16_at, words};
use crate::restore::font::{FontFormat, assemble};

/// A font of two triangles with these tables. Point 1 of glyph 1 is at (400, 700).
fn with(tables: impl IntoIterator<Item = (Tag, Vec<u8>)>) -> Vec<u8> {
    let glyphs = ["M0 0 V9 H9 Z", "M100 0 L400 700 L900 0 Z"].map(outline);
    let mut font = typeface_of(glyphs);
    set_u16(font.tables.get_mut(b"OS/2").unwrap(), os2::EMBEDDING, 0);
    with_tables(&file(&font, FontFormat::Ttf), tables)
}

fn kept(bytes: &[u8], tag: &Tag) -> Vec<u8> {
    typeface(bytes).tables.remove(tag).unwrap()
}

fn with_name(id: u16, text: &str) -> Vec<u8> {
    let mut tables = tables_of(&with([]));
    names::replace(&mut tables, &[(id, Some(text.to_owned()))]).unwrap();
    assemble(&tables)
}

fn replaced(bytes: &[u8], old: &str, new: &str) -> Vec<u8> {
    let text = str::from_utf8(bytes).unwrap();
    assert!(text.contains(old), "{old}");
    text.replacen(old, new, 1).into_bytes()
}

#[test]
fn anchors_and_baselines_on_points_become_coordinates() {
    // One cursive lookup, whose glyph is entered at an anchor of `format`.
    let gpos = |format| {
        let lookup = [1, 0, 0, 0, 10, 1, 4, 3, 0, 1, 8];
        words(lookup.into_iter().chain([1, 10, 1, 16, 0, 1, 1, 1, format, 400, 700, 1]))
    };
    let base = |format| {
        words([1, 0, 8, 0, 0, 4, 1, 0x6C61, 0x746E, 8, 6, 0, 0, 0, 1, 6, format, 700, 1, 1])
    };
    let source = with([(*b"GPOS", gpos(2)), (*b"BASE", base(2))]);
    assert_eq!((kept(&source, b"GPOS"), kept(&source, b"BASE")), (gpos(1), base(1)));
    assert_eq!(warnings(&source), []);

    let (old, _) =
        read(&source, &FontSelection { as_in_version_1: true, ..FontSelection::default() })
            .unwrap();
    assert_eq!(old.tables[b"GPOS"], gpos(2));
}

#[test]
fn a_caret_on_a_point_becomes_a_coordinate_and_attachment_points_go() {
    let carets = [6, 1, 12, 1, 1, 1, 1, 4, 2, 1]; // glyph 1 has one caret, on point 1
    let attachments = [6, 1, 12, 1, 1, 1, 1, 2];
    let source = with([(
        *b"GDEF",
        [words([1, 0, 0, 32, 12, 0]), words(carets), words(attachments)].concat(),
    )]);
    let gdef = kept(&source, b"GDEF");
    let word = |at: usize| usize::from(u16_at(&gdef, at).unwrap());
    let ligature = word(8) + word(word(8) + 4);
    let caret = ligature + word(ligature + 2);
    assert_eq!([word(6), word(caret), word(caret + 2)], [0, 1, 400]);
    assert_eq!(warnings(&source), [FontWarning::AttachmentPointsDropped]);
}

#[test]
fn point_numbers_that_cannot_be_replaced_are_named() {
    // One subtable of format 4, with an empty state machine. The top bits of `action` give its type.
    let kerx = |action| {
        words([
            2, 0, 0, 1, 0, 48, 0, 4, 0, 0, 0, 4, 0, 20, 0, 26, 0, 30, action, 32, 8, 0, 0, 0, 0, 0,
            0, 0,
        ])
    };
    let stale = FontWarning::StalePointNumbers(vec!["kerx".to_owned()]);
    assert_eq!(warnings(&with([(*b"kerx", kerx(0))])), [stale]);
    assert_eq!(warnings(&with([(*b"kerx", kerx(0x8000))])), []);
}

#[test]
fn hinting_settings_go_with_the_hints() {
    let mut flagged = tables_of(&with([])).remove(b"head").unwrap();
    set_u16(&mut flagged, head::FLAGS, 0b1_1111);
    let gasp = words([0, 3, 8, 2, 17, 1, 0xFFFF, 3]);
    let source = with([(*b"head", flagged), (*b"gasp", gasp), (*b"fpgm", vec![0xB0, 0])]);
    assert_eq!(u16_at(&kept(&source, b"head"), head::FLAGS), Some(0b11));
    assert_eq!(kept(&source, b"gasp"), words([1, 1, 0xFFFF, 0b1010]));
}

#[test]
fn dropout_control_is_not_hinting() {
    let dropout = vec![0xB8, 0x01, 0xFF, 0x85, 0xB0, 0x04, 0x8D];
    let source = with([(*b"prep", dropout.clone())]);
    assert_eq!((kept(&source, b"prep"), warnings(&source)), (dropout.clone(), vec![]));
    let calls_a_function = [dropout, vec![0xB0, 0, 0x2B]].concat();
    assert_eq!(warnings(&with([(*b"prep", calls_a_function)])), [FontWarning::HintingDropped]);
}

#[test]
fn a_font_that_its_instructions_assemble_is_named() {
    assert_eq!(warnings(&with_name(name_id::FAMILY, "DFKai-SB")), [FontWarning::HintReliant]);
}

#[test]
fn embedding_rights_are_named_and_never_reset() {
    let rights = |bytes: &[u8]| u16_at(&kept(bytes, b"OS/2"), os2::EMBEDDING).unwrap();
    let is_named = |bytes: &[u8], fs_type| {
        warnings(bytes).contains(&FontWarning::EmbeddingRestricted { fs_type })
    };
    for (fs_type, restricts) in
        [(0, false), (2, true), (4, true), (8, false), (12, false), (0x200, true)]
    {
        let mut table = tables_of(&with([])).remove(b"OS/2").unwrap();
        set_u16(&mut table, os2::EMBEDDING, fs_type);
        for length in [table.len(), 68] {
            let source = with([(*b"OS/2", table[..length].to_vec())]);
            assert_eq!((rights(&source), is_named(&source, fs_type)), (fs_type, restricts));
        }
    }
    let type1 = replaced(data::type1::NOTO_SERIF_REGULAR_SUBSET_PFA, "/FSType 0", "/FSType 4");
    assert_eq!((rights(&type1), is_named(&type1, 4)), (4, true));
}

#[test]
fn a_reserved_font_name_is_named() {
    let source =
        with_name(name_id::COPYRIGHT_NOTICE, "Copyright A, with Reserved Font Name \"Case\".");
    assert_eq!(warnings(&source), [FontWarning::ReservedFontName]);
}

#[test]
fn cff_notices_survive_without_a_copy_in_name() {
    let notice = "Case is a trademark of its makers";
    let otf = file(&typeface(&with_name(name_id::TRADEMARK, notice)), FontFormat::Otf);
    let source = with_tables(&otf, [(*b"name", tables_of(&with([])).remove(b"name").unwrap())]);
    let cff = tables_of(&file(&typeface(&source), FontFormat::Otf)).remove(b"CFF ").unwrap();
    assert!(cff.windows(notice.len()).any(|text| text == notice.as_bytes()));
}

#[test]
fn type1_weights_keep_distinct_names() {
    for (weight, class) in [("Light", 300), ("Demi", 600)] {
        let source = replaced(
            data::type1::NOTO_SERIF_REGULAR_SUBSET_PFA,
            "/Weight (Book)",
            &format!("/Weight ({weight})"),
        );
        let source = replaced(
            &source,
            "/FullName (Noto Serif Regular)",
            &format!("/FullName (Noto Serif {weight})"),
        );
        let tables = typeface(&source).tables;
        assert_eq!(names::string(&tables, name_id::FAMILY), Some(format!("Noto Serif {weight}")));
        assert_eq!(u16_at(&tables[b"OS/2"], os2::WEIGHT), Some(class));
    }
}

#[test]
fn type1_may_start_as_a_document_does() {
    let source = data::type1::NOTO_SERIF_REGULAR_SUBSET_PFA;
    let resource = replaced(source, "%!PS-AdobeFont-1.0:", "%!PS-Adobe-3.0 Resource-Font\n%");
    assert_eq!(typeface(&resource), typeface(source));
}

#[test]
fn legacy_character_maps_become_unicode() {
    // A trimmed table that gives glyph 1 to one code.
    let mapped = |platform, encoding, language, code| {
        let cmap = words([0, 1, platform, encoding, 0, 12, 6, 12, language, code, 1, 1]);
        characters(&typeface(&with([(*b"cmap", cmap)])).tables)
    };
    assert_eq!(mapped(3, 2, 0, 0x82A0), [('あ', 1)]);
    assert_eq!(mapped(3, 4, 0, 0xA440), [('一', 1)]);
    assert_eq!(mapped(1, 0, 18, 0xDA), [('Ğ', 1)]);
    assert_eq!(mapped(1, 0, 0, 0xDA), [('⁄', 1)]);
}

#[test]
fn vorg_is_ignored_beside_glyf() {
    let source = data::MPLUS1CODE_VERTICAL_SUBSET;
    let with_origins = with_tables(source, [(*b"VORG", words([1, 0, 123, 0]))]);
    assert_eq!(typeface(&with_origins), typeface(source));
}

#[test]
fn an_instance_is_bold_and_slanted_as_its_name_says() {
    for (name, is_italic, expected) in [
        ("Bold Oblique", false, "Case / Bold Italic"),
        ("Bold", true, "Case / Bold Italic"),
        ("Extra Bold", false, "Case Extra Bold / Regular"),
    ] {
        let mut tables = tables_of(&with([]));
        names::Style::parse(name, is_italic).name("Case", &mut tables).unwrap();
        let [family, style] =
            [name_id::FAMILY, name_id::SUBFAMILY].map(|id| names::string(&tables, id).unwrap());
        assert_eq!(format!("{family} / {style}"), expected);
        assert_eq!(
            u16_at(&tables[b"head"], head::MAC_STYLE),
            Some(if style == "Regular" { 0 } else { 3 })
        );
    }
    let (bold, _) = read(INTER_VARIABLE_ITALIC, &at_axes(&[("wght", 700.0)])).unwrap();
    assert_eq!(u16_at(&bold.tables[b"OS/2"], os2::SELECTION).unwrap() & 0x61, 0x21);
}

#[test]
fn a_slanted_instance_has_a_slanted_caret() {
    // Inter's first axis, which becomes one of slant from 14 to 32 degrees.
    let mut fvar = tables_of(INTER_VARIABLE).remove(b"fvar").unwrap();
    fvar[16..20].copy_from_slice(b"slnt");
    let (font, _) =
        read(&with_tables(INTER_VARIABLE, [(*b"fvar", fvar)]), &at_axes(&[("slnt", 20.0)]))
            .unwrap();
    // 2,048 tan(20°) is 745.
    assert_eq!(font.tables[b"hhea"][18..22], words([2048, (-745i16).cast_unsigned()]));
}

#[test]
fn an_instance_flags_its_overlaps_in_a_transformed_woff2() {
    let font = typeface(data::VAZIRMATN_VAR);
    let packed = file(&font, FontFormat::Woff2);
    assert!(typeface(&packed).glyphs[1..].iter().all(|glyph| glyph.overlaps));
    // In the directory, `glyf` has the number 10, and the two top bits are set if it is not transformed.
    let mut directory = &packed[48..];
    while directory[0] & 63 != 10 {
        directory = &directory[2 + directory[1..].iter().position(|&byte| byte < 0x80).unwrap()..];
    }
    assert_eq!(directory[0], 10);
}
