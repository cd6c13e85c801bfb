//! CFF, CFF2 and Type 1.

use font_test_data as data;
use kurbo::{PathEl, Shape};
use ttf_parser::Face;

use super::support::*;
use crate::convert::font::characters;
use crate::restore::font::FontFormat;
use crate::restore::font::fields::words;
use crate::restore::font::names::family_name;
use crate::restore::layout::line_metrics;
use crate::{EncodeOptions, encode, verify};

const RLINETO: u8 = 5;
const ENDCHAR: u8 = 14;
const RMOVETO: u8 = 21;

fn numbers(values: &[i16], operator: &[u8]) -> Vec<u8> {
    let number = |value: &i16| [28].into_iter().chain(value.to_be_bytes());
    values.iter().flat_map(number).chain(operator.iter().copied()).collect()
}

fn index(items: &[Vec<u8>]) -> Vec<u8> {
    let offsets = (0..=items.len()).map(|count| 1 + items[..count].concat().len() as u16);
    [words([items.len() as u16]), vec![2], words(offsets), items.concat()].concat()
}

/// A bare CFF font. `top` gives the top dictionary from the offset of each of `parts`.
fn cff(parts: impl Fn(i16) -> Vec<Vec<u8>>, top: impl Fn(&[i16]) -> Vec<u8>) -> Vec<u8> {
    let front = |offsets: &[i16]| {
        // The header, then the names, top dictionaries, strings and global subroutines.
        [vec![1, 0, 4, 2], index(&[b"Test".into()]), index(&[top(offsets)]), vec![0; 4]].concat()
    };
    let start = front(&[0; 8]).len() as i16;
    let parts = parts(start);
    let offsets: Vec<_> =
        (0..parts.len()).map(|count| start + parts[..count].concat().len() as i16).collect();
    [front(&offsets), parts.concat()].concat()
}

/// A font of `.notdef`, `A`, `grave` and `Agrave`, with more entries for its top dictionary.
fn named_cff(charstrings: [Vec<u8>; 4], entries: &[u8]) -> Vec<u8> {
    let charset = [vec![0], words([34, 124, 174])].concat();
    let private = numbers(&[500], &[20]); // the default width
    cff(
        |_| vec![charset.clone(), index(&charstrings), private.clone()],
        |at| {
            [
                entries,
                &numbers(&at[..1], &[15]),
                &numbers(&at[1..2], &[17]),
                &numbers(&[4, at[2]], &[18]),
            ]
            .concat()
        },
    )
}

fn triangle(width: &[i16], size: i16) -> Vec<u8> {
    [
        numbers(&[width, &[0, 0]].concat(), &[RMOVETO]),
        numbers(&[size, 0, -size, size], &[RLINETO, ENDCHAR]),
    ]
    .concat()
}

#[test]
fn seac_draws_base_and_accent_with_or_without_a_width() {
    for (width, advance) in [(&[][..], 500), (&[640], 640)] {
        // The accent's offset, then the standard codes of A and grave.
        let accented = numbers(&[width, &[30, 400, 65, 193]].concat(), &[ENDCHAR]);
        let font = typeface(&named_cff(
            [vec![ENDCHAR], triangle(&[], 300), triangle(&[], 50), accented],
            &[],
        ));
        assert_close(
            &ink(&font, 3),
            &path("M0 0 H300 L0 300 Z M30 400 H80 L30 450 Z"),
            1e-6,
            width,
        );
        assert_eq!(font.glyphs[3].advance, advance);
        assert_eq!(characters(&font.tables), [('A', 1), ('`', 2), ('À', 3)]);
    }
}

#[test]
fn charstrings_keep_their_fractions() {
    let quarter = [255, 0, 0, 0x40, 0];
    let glyph = [&quarter[..], &quarter, &[RMOVETO], &numbers(&[9, 0, -9, 9], &[RLINETO, ENDCHAR])]
        .concat();
    let font = typeface(&named_cff([glyph, vec![ENDCHAR], vec![ENDCHAR], vec![ENDCHAR]], &[]));
    assert_eq!(ink(&font, 0), path("M0.25 0.25 h9 l-9 9 Z"));
}

#[test]
fn verify_measures_the_stored_and_the_restored_outlines() {
    // Half a unit is stored exactly on a fine grid, and then lost on TrueType's.
    let half = [255, 0, 0, 0x80, 0];
    let square = numbers(&[90, 0, 0, 90, -90, 0], &[RLINETO, ENDCHAR]);
    let glyph = [&half[..], &numbers(&[0], &[RMOVETO]), &square].concat();
    let source = named_cff([glyph, vec![ENDCHAR], vec![ENDCHAR], vec![ENDCHAR]], &[]);
    let options = EncodeOptions { tolerance: "0.1".parse().ok(), ..EncodeOptions::default() };
    let measured = verify(&source, &encode(&source, &options).unwrap().document).unwrap();
    assert!(measured.within_bound && measured.worst_error <= 1.0);
    assert!((measured.restored_error * measured.tolerance - 0.5).abs() < 0.01);
}

#[test]
fn the_font_matrix_is_applied() {
    let (thousandth, half_thousandth, zero) =
        (&[30, 0xA0, 0x01, 0xFF][..], &[30, 0xA0, 0x00, 0x5F][..], &[139][..]);
    let slanted = [thousandth, zero, half_thousandth, thousandth, zero, zero, &[12, 7]].concat();
    let font = typeface(&named_cff(
        [triangle(&[], 100), vec![ENDCHAR], vec![ENDCHAR], vec![ENDCHAR]],
        &slanted,
    ));
    assert_eq!(font.units_per_em, 1000);
    assert_close(&ink(&font, 0), &path("M0 0 H100 L50 100 Z"), 0.01, "slanted");
}

#[test]
fn a_broken_charstring_is_an_error() {
    let missing_subroutine = numbers(&[5], &[10, ENDCHAR]);
    let bytes = named_cff([vec![ENDCHAR], vec![ENDCHAR], missing_subroutine, vec![ENDCHAR]], &[]);
    assert_eq!(refusal(&bytes).to_string(), "glyph 2 has a damaged outline");
}

/// Glyphs 1 and 2 are CIDs 7 and 900. Both call subroutine 0, each of its own font dictionary.
fn cid_keyed_cff() -> Vec<u8> {
    let private = |size| [numbers(&[4], &[19]), index(&[triangle(&[], size)])].concat();
    let call = numbers(&[-107], &[10]);
    let parts = |start: i16| {
        let dictionary = |length, at| numbers(&[length, at], &[18]);
        let second = start + private(0).len() as i16;
        vec![
            [private(10), private(20)].concat(),
            index(&[dictionary(4, start), dictionary(0, start), dictionary(4, second)]), // the middle one is unused
            vec![0, 0, 0, 2], // each glyph's dictionary
            [vec![0], words([7, 900])].concat(),
            index(&[vec![ENDCHAR], call.clone(), call.clone()]),
        ]
    };
    cff(parts, |at| {
        let links = [&[12, 36][..], &[12, 37], &[15], &[17]].into_iter().zip(&at[1..]);
        let links = links.flat_map(|(operator, &at)| numbers(&[at], operator));
        numbers(&[1, 1, 0], &[12, 30]).into_iter().chain(links).collect()
    })
}

#[test]
fn each_cid_uses_its_own_private_dictionary() {
    let source = typeface(&cid_keyed_cff());
    for font in FORMATS.map(|format| typeface(&file(&source, format))) {
        assert_eq!(font.glyph_names, [".notdef", "cid00007", "cid00900"]);
        assert_eq!([1, 2].map(|glyph| ink(&font, glyph).area().abs()), [50.0, 200.0]);
    }
    let written = file(&source, FontFormat::Otf);
    let cff = Face::parse(&written, 0).unwrap().tables().cff.unwrap();
    assert_eq!(cff.glyph_cid(ttf_parser::GlyphId(2)), Some(900));
}

#[test]
fn every_cff2_contour_is_closed() {
    let font = typeface(data::CANTARELL_VF_TRIMMED);
    let elements: Vec<_> = (0..font.glyphs.len()).flat_map(|glyph| ink(&font, glyph)).collect();
    let contours: Vec<_> =
        elements.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_))).collect();
    assert!(contours.len() > 3);
    assert!(contours.iter().all(|contour| contour.last() == Some(&PathEl::ClosePath)));
}

#[test]
fn type1_gets_a_unicode_map_and_the_required_tables() {
    let font = typeface(data::type1::NOTO_SERIF_REGULAR_SUBSET_PFB);
    assert_eq!(font, typeface(data::type1::NOTO_SERIF_REGULAR_SUBSET_PFA));
    assert_eq!(
        font.tables.keys().collect::<Vec<_>>(),
        [b"OS/2", b"cmap", b"head", b"hhea", b"name", b"post"]
    );
    assert_eq!(family_name(&font.tables).unwrap(), "Noto Serif");

    let written = file(&font, FontFormat::Otf);
    let face = Face::parse(&written, 0).unwrap();
    let letter = face.glyph_index('H').unwrap();
    assert_eq!(face.glyph_name(letter), Some("H"));
    // The cap height of Noto Serif.
    assert_eq!(face.glyph_bounding_box(letter).unwrap().y_max, 714);
    assert_eq!(line_metrics(&font.tables), (face.ascender().into(), face.descender().into()));
    assert!(face.ascender() >= face.global_bounding_box().y_max);
}
