//! A subset sets its text as the whole font does, and holds little else.

use harfrust::{Buffer, Feature, Font, ShapeOptions, ShaperFont};
use tautline::{
    Document, EncodeOptions, Error, FontFormat, FontWarning, Subset, SubsetError, Warning,
};
use ttf_parser::{Face, GlyphId, RawFace, Tag};

use crate::common::*;

fn of_text(text: &str) -> EncodeOptions {
    let mut options = EncodeOptions::default();
    options.subset.insert(Subset::default()).add_text(text);
    options
}

fn ttf(document: &Document) -> Vec<u8> {
    document.to_font(FontFormat::Ttf).unwrap()
}

fn cff_font(name: &str) -> &'static [u8] {
    let is_it = |font: &&[u8]| {
        let names = Face::parse(font, 0).unwrap().names();
        names.into_iter().any(|own| own.to_string().is_some_and(|own| own == name))
    };
    typst_assets::fonts().find(is_it).unwrap()
}

/// The font with one table replaced or left out.
fn with_table(font: &[u8], tag: &[u8; 4], table: Option<&[u8]>) -> Vec<u8> {
    let (font, mut builder) = (RawFace::parse(font, 0).unwrap(), write_fonts::FontBuilder::new());
    for own in font.table_records.into_iter().map(|record| record.tag) {
        if let Some(data) = if own == Tag::from_bytes(tag) { table } else { font.table(own) } {
            builder.add_raw(write_fonts::types::Tag::new(&own.to_bytes()), data);
        }
    }
    builder.build()
}

/// Each glyph's cluster and position, and the box of its ink, which tells it whatever its id.
fn shaped(file: &[u8], text: &str, feature: &str) -> Vec<([i32; 4], [i16; 4])> {
    let (font, face) = (Font::new(file.to_vec(), 0).unwrap(), Face::parse(file, 0).unwrap());
    let mut buffer = Buffer::new();
    buffer.push_str(text);
    buffer.guess_segment_properties();
    let features: [Feature; 1] = [feature.parse().unwrap()];
    let options = ShapeOptions::new().features(&features);
    harfrust::shape(&ShaperFont::new(&font), &mut buffer, options).unwrap();
    let glyphs = buffer.glyph_infos().iter().zip(buffer.glyph_positions());
    glyphs
        .map(|(info, at)| {
            let ink = face.glyph_bounding_box(GlyphId(info.glyph_id as u16));
            let ink = ink.map_or([0; 4], |ink| [ink.x_min, ink.y_min, ink.x_max, ink.y_max]);
            ([info.cluster as i32, at.x_advance, at.x_offset, at.y_offset], ink)
        })
        .collect()
}

/// Subsets `source` to `asked`, and compares each of `texts` under each of `features`.
#[track_caller]
fn assert_shapes_alike(source: &[u8], asked: &str, texts: &[&str], features: &[&str]) {
    let subset = ttf(&round_trip(source, &of_text(asked)));
    let [whole_count, count] =
        [source, &subset].map(|font| Face::parse(font, 0).unwrap().number_of_glyphs());
    assert!(count < whole_count / 8, "{count} of {whole_count} glyphs are kept");
    // A box is that of the control points, which a fit moves further than the curve.
    let slack = Face::parse(source, 0).unwrap().units_per_em() as i16 / 25;
    for text in texts.iter().chain([&asked]) {
        for feature in features.iter().chain(&["kern"]) {
            let (expected, found) = (shaped(source, text, feature), shaped(&subset, text, feature));
            assert_eq!(expected.len(), found.len(), "{text} with {feature}");
            for ((place, ink), (own_place, own_ink)) in expected.into_iter().zip(found) {
                assert_eq!(place, own_place, "{text} with {feature}");
                let is_near = ink.into_iter().zip(own_ink).all(|(a, b)| (a - b).abs() <= slack);
                assert!(is_near, "{text} with {feature}: {ink:?} became {own_ink:?}");
            }
        }
    }
}

#[test]
fn ligatures_kerning_and_optional_features_survive_in_a_cff_font() {
    let (font, text) = (cff_font("LibertinusSerif-Regular"), "AVATAR's office 1/2");
    assert_ne!(shaped(font, text, "smcp"), shaped(font, text, "kern"));
    assert_shapes_alike(font, text, &[], &["smcp", "onum", "frac", "sups", "-liga"]);
}

#[test]
fn arabic_joins_and_brackets_are_mirrored() {
    assert_shapes_alike(dejavu::sans::regular(), "بِسْمِ (لا سلام", &["مس بلا"], &[]);
}

#[test]
fn arabic_joins_in_a_font_whose_substitutions_are_for_other_scripts() {
    let latin = RawFace::parse(SAMPLE_FONT, 0).unwrap().table(Tag::from_bytes(b"GSUB"));
    let source = with_table(dejavu::sans::regular(), b"GSUB", Some(latin.unwrap()));
    assert_ne!(shaped(&source, "س", "kern")[0].1, shaped(&source, "سل", "kern")[1].1);
    assert_shapes_alike(&source, "سلام", &[], &[]);
}

#[test]
fn an_accent_may_be_spelt_either_way_and_gives_the_same_file() {
    let [composed, decomposed] = ["Việt café", "Vie\u{323}\u{302}t cafe\u{301}"];
    let font = notosans::REGULAR_TTF;
    assert_shapes_alike(font, composed, &[decomposed, "Vê\u{323}t", "Vẹ\u{302}t"], &[]);
    assert!(round_trip(font, &of_text(composed)) == round_trip(font, &of_text(decomposed)));
}

#[test]
fn what_a_shaper_puts_in_place_of_a_character_is_kept() {
    // A Lao vowel that is split, a joiner that is hidden, and marks that are stacked.
    for text in ["ນ້ຳ", "f\u{200D}i\u{AD}x", "q\u{308}\u{301}"] {
        assert_shapes_alike(dejavu::sans::regular(), text, &[], &[]);
    }
}

#[test]
fn the_legacy_kern_table_is_renumbered() {
    let source = with_table(dejavu::sans::regular(), b"GPOS", None);
    assert_ne!(shaped(&source, "AVATAR", "kern"), shaped(&source, "AVATAR", "-kern"));
    assert_shapes_alike(&source, "AVATAR To", &[], &[]);
}

#[test]
fn a_colour_glyph_keeps_its_layers() {
    let source = font_test_data::COLRV0V1;
    let whole = Face::parse(source, 0).unwrap();
    let is_coloured =
        |&letter: &char| whole.glyph_index(letter).is_some_and(|id| whole.is_color_glyph(id));
    let letter = ('\u{F0000}'..'\u{F2000}').rev().find(is_coloured).unwrap();
    let subset = ttf(&round_trip(source, &of_text(&letter.to_string())));
    let face = Face::parse(&subset, 0).unwrap();
    assert!(face.is_color_glyph(face.glyph_index(letter).unwrap()));
    assert!((3..whole.number_of_glyphs() / 4).contains(&face.number_of_glyphs()));
}

#[test]
fn a_variation_sequence_keeps_its_glyph() {
    let donor = RawFace::parse(font_test_data::CMAP14_FONT1, 0).unwrap();
    let source = with_table(SAMPLE_FONT, b"cmap", donor.table(Tag::from_bytes(b"cmap")));
    let document = round_trip(source, &of_text("\u{4E08}\u{E0100}"));
    assert_eq!(document.unicode_range().unwrap(), "U+4E08,U+E0100");
    let subset = ttf(&document);
    let face = Face::parse(&subset, 0).unwrap();
    let variant = face.glyph_variation_index('\u{4E08}', '\u{E0100}');
    assert!(variant.is_some() && variant != face.glyph_index('\u{4E08}'));
}

#[test]
fn a_table_that_cannot_be_subset_is_dropped_with_a_warning() {
    let encoded = tautline::encode(cff_font("NewCMMath-Regular"), &of_text("x+1")).unwrap();
    let warning =
        Warning::Font(FontWarning::TablesNotSubset(["MATH", "PfEd"].map(str::to_owned).into()));
    assert!(encoded.warnings.contains(&warning), "{:?}", encoded.warnings);
    let subset = ttf(&encoded.document);
    assert!(Face::parse(&subset, 0).unwrap().raw_face().table(Tag::from_bytes(b"MATH")).is_none());
}

#[test]
fn missing_characters_are_counted_and_none_found_is_an_error() {
    let encode = |text| tautline::encode(SAMPLE_FONT, &of_text(text));
    let warnings = encode("a\n永字\u{200D}").unwrap().warnings;
    let expected = "the font lacks 2 of the subset's characters: 字 (U+5B57), 永 (U+6C38)";
    assert_eq!(Vec::from_iter(warnings.iter().map(Warning::to_string)), [expected]);
    assert!(matches!(encode("永 字"), Err(Error::Subset(SubsetError::NoneFound(_)))));
    assert!(matches!(encode("\n"), Err(Error::Subset(SubsetError::Empty))));
}

#[test]
fn a_file_remembers_only_which_accents_always_compose() {
    let document = round_trip(notosans::REGULAR_TTF, &of_text("déjà vü"));
    assert_eq!(tautline::info(&document.to_bytes()).unwrap().options, ["subset=300-301,308"]);
}

#[test]
fn a_subset_does_not_verify_against_another_font() {
    let document = round_trip(dejavu::sans::regular(), &of_text("abc"));
    assert!(matches!(tautline::verify(dejavu::sans::bold(), &document), Err(Error::Mismatch(_))));
}

#[test]
fn ranges_are_spelt_as_in_pyftsubset_and_css() {
    let read = |ranges| {
        let mut subset = Subset::default();
        subset.add_unicodes(ranges).map(|()| subset)
    };
    for spelling in ["40-4f,2013", "u+0040-U+004F U+2013", "0x2013, U+4?;"] {
        assert_eq!(read(spelling), read("U+40-4F,2013"));
    }
    let subset = read("U+40-4F").unwrap();
    assert_eq!(
        ['?', '@', 'O', 'P'].map(|letter| subset.contains(letter)),
        [false, true, true, false]
    );
    for bad in ["7E-20", "110000", "latin", "U+", "20-"] {
        assert_eq!(read(bad), Err(SubsetError::BadRange(bad.to_owned())));
    }
}

#[test]
fn a_page_is_read_in_its_encoding_and_with_its_references() {
    let utf16: Vec<u8> = "\u{FEFF}é".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let cases: [(&[u8], char); 15] = [
        (&utf16, 'é'),
        (b"<meta charset=\"windows-1251\">\xE9", 'й'),
        (b"<meta content='text/html; charset=Shift_JIS'>\x89\x69", '永'),
        (b"<?xml version='1.0' encoding='ISO-8859-1'?>\xE9", 'é'),
        ("<meta charset=latin1>永".as_bytes(), '永'),
        (b"caf&eacute;", 'é'),
        (b"&copy 2024", '©'),
        (b"&notin;", '∉'),
        (b"&#27704;", '永'),
        (b"&#x1F600", '😀'),
        (b"&#150;", '–'),
        (br#"{"a": "\ud83d\ude00"}"#, '😀'),
        (br"'\u{6c38}'", '永'),
        (br#"a::after { content: "More \2192" }"#, '→'),
        (br#"i::before { content: "\f101" }"#, '\u{F101}'),
    ];
    for (file, letter) in cases {
        let mut subset = Subset::default();
        assert_eq!(subset.add_file(file), Ok(true));
        assert!(subset.contains(letter), "{letter}");
    }
    let mut subset = Subset::default();
    for binary in [SAMPLE_FONT, include_bytes!("../../samples/signature.png")] {
        assert_eq!(subset.add_file(binary), Ok(false));
    }
    assert!(matches!(subset.add_file(b"caf\xE9"), Err(SubsetError::Text(_))));
    assert_eq!(subset, Subset::default());
}
