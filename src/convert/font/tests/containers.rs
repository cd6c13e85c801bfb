//! Formats, collections and the tables that are dropped.

use std::io::Write;

use flate2::write::ZlibEncoder;
use font_test_data as data;

use super::support::*;
use crate::convert::font::{FontSelection, FontWarning, is_font, read};
use crate::restore::font::fields::{set, words};
use crate::restore::font::{FontError, FontFormat};

const SOURCE: &[u8] = data::TINOS_SUBSET;

/// A font as WOFF 1.
fn woff(font: &[u8]) -> Vec<u8> {
    let tables = tables_of(font);
    let long = |value: usize| (value as u32).to_be_bytes();
    let start = 44 + 20 * tables.len();
    let (mut directory, mut body) = (Vec::new(), Vec::new());
    for (tag, table) in &tables {
        let mut encoder = ZlibEncoder::new(Vec::new(), flate2::Compression::best());
        encoder.write_all(table).unwrap();
        let packed = Some(encoder.finish().unwrap()).filter(|packed| packed.len() < table.len());
        let stored = packed.as_ref().unwrap_or(table);
        directory.extend(
            [*tag, long(start + body.len()), long(stored.len()), long(table.len()), long(0)]
                .concat(),
        );
        body.extend(stored);
        body.resize(body.len().next_multiple_of(4), 0);
    }
    let count = words([tables.len() as u16, 0]);
    [
        b"wOFF",
        &font[..4],
        &long(start + body.len()),
        &count,
        &long(font.len()),
        &[0; 24],
        &directory,
        &body,
    ]
    .concat()
}

fn one_of_each_format() -> Vec<Vec<u8>> {
    let ready = [
        SOURCE,
        data::NOTO_SANS_JP_CFF,
        data::ttc::TTC,
        data::type1::NOTO_SERIF_REGULAR_SUBSET_PFA,
        data::type1::NOTO_SERIF_REGULAR_SUBSET_PFB,
        typst_assets::pdf::SANS,
    ];
    let packed = [woff(SOURCE), ttf2woff2::encode(SOURCE, 5.into()).unwrap()];
    ready.into_iter().map(Vec::from).chain(packed).collect()
}

#[test]
fn fonts_are_known_by_their_first_bytes() {
    assert!(one_of_each_format().iter().all(|bytes| is_font(bytes)));
    for other in
        [&b""[..], b"<svg/>", b"%!PS-Adobe-3.0 EPSF", b"\x89PNG\r\n\x1a\n", b"\x80\x01\0\0"]
    {
        assert!(!is_font(other));
        assert_eq!(refusal(other), FontError::Damaged("font"));
    }
}

#[test]
fn web_fonts_read_as_their_source() {
    assert_eq!(typeface(&woff(SOURCE)), typeface(SOURCE));
    assert_eq!(typeface(&ttf2woff2::encode(SOURCE, 5.into()).unwrap()), typeface(SOURCE));
}

#[test]
fn dropped_woff_metadata_is_named() {
    let mut packed = woff(SOURCE);
    assert!(!warnings(&packed).contains(&FontWarning::MetadataDropped));
    // The offset and the length of a private block.
    let end = packed.len() as u32;
    set(&mut packed, 36, &[end, 4].map(u32::to_be_bytes).concat());
    set(&mut packed, 8, &(end + 4).to_be_bytes());
    packed.extend(b"mine");
    assert!(warnings(&packed).contains(&FontWarning::MetadataDropped));
}

#[test]
fn cut_off_fonts_are_errors() {
    for (format, bytes) in one_of_each_format().iter().enumerate() {
        // The last few bytes may be padding.
        for length in (0..bytes.len() - 12).step_by(bytes.len() / 100) {
            assert!(
                read(&bytes[..length], &FontSelection::default()).is_err(),
                "format {format} at {length}"
            );
        }
    }
    assert_eq!(refusal(&SOURCE[..SOURCE.len() / 2]), FontError::CutOff);
}

#[test]
fn a_woff_that_declares_a_huge_table_is_refused() {
    let mut bytes = woff(SOURCE);
    set(&mut bytes, 44 + 12, &[0xF0, 0, 0, 0]);
    assert_eq!(refusal(&bytes).to_string(), "over the limit of 268435456 bytes once inflated");
}

#[test]
fn a_collection_says_which_face_was_read() {
    let face = |face| {
        read(data::ttc::TTC, &FontSelection { face: Some(face), ..FontSelection::default() })
    };
    assert_eq!(warnings(data::ttc::TTC)[0].to_string(), "the first of 2 faces is used: Test TTF");
    assert_eq!(face(1).unwrap().1, [FontWarning::HintingDropped]);
    assert_eq!(
        face(2).unwrap_err().to_string(),
        "there is no face 2; the faces are: 0 (Test TTF), 1 (Test TTF)"
    );
}

#[test]
fn the_chosen_face_is_the_one_read() {
    let faces = [SOURCE, data::AHEM];
    let starts = [20, 20 + faces[0].len() as u32];
    let mut collection =
        [*b"ttcf", [0, 1, 0, 0], [0, 0, 0, 2], starts[0].to_be_bytes(), starts[1].to_be_bytes()]
            .concat();
    for (face, start) in faces.into_iter().zip(starts) {
        let mut face = face.to_vec();
        for field in (0..usize::from(face[5])).map(|table| 20 + 16 * table) {
            let moved = crate::restore::font::fields::u32_at(&face, field).unwrap() + start;
            set(&mut face, field, &moved.to_be_bytes());
        }
        collection.extend(face);
    }
    for (index, face) in (0..).zip(faces) {
        let selection = FontSelection { face: Some(index), ..FontSelection::default() };
        assert_eq!(read(&collection, &selection).unwrap().0, typeface(face));
    }
}

#[test]
fn a_font_of_bitmaps_is_refused_and_a_blank_one_is_valid() {
    assert_eq!(refusal(data::CBDT), FontError::NoOutlines);
    let blank = typeface_of([outline(""), outline("")]);
    for format in FORMATS {
        let written = file(&blank, format);
        assert_eq!(typeface(&written).glyphs, blank.glyphs);
        assert!(tables_of(&written).values().all(|table| !table.is_empty()));
    }
}

#[test]
fn lost_tables_are_named_and_unknown_ones_kept() {
    let plain = file(&typeface(SOURCE), FontFormat::Ttf);
    let bytes = with_tables(
        &plain,
        [(*b"DSIG", vec![1; 40]), (*b"IFT ", vec![1]), (*b"Zzzz", vec![1, 2, 3])],
    );
    assert_eq!(
        warnings(&bytes),
        [FontWarning::SignatureDropped, FontWarning::TablesDropped(vec!["IFT".into()])]
    );
    let mut expected = typeface(&plain).tables;
    expected.insert(*b"Zzzz", vec![1, 2, 3]);
    assert_eq!(typeface(&bytes).tables, expected);
}

#[test]
fn missing_tables_are_made_with_a_warning() {
    let message = warnings(data::STARTING_OFF_CURVE)[0].to_string();
    assert_eq!(message, "these tables are missing or unusable, and are made anew: name, post");
    assert_eq!(refusal(data::SIMPLE_GLYF).to_string(), "the font has no 'hhea' table");
}

#[test]
fn nothing_derivable_is_kept() {
    let tables = typeface(dejavu::serif::regular()).tables;
    for tag in [b"glyf", b"loca", b"hmtx", b"maxp"] {
        assert!(!tables.contains_key(tag));
    }
    let (head, hhea, post) = (&tables[b"head"], &tables[b"hhea"], &tables[b"post"]);
    let derived = [
        &head[8..12],
        &head[18..20],
        &head[36..44],
        &head[50..],
        &hhea[10..18],
        &hhea[34..],
        &post[..4],
        &post[16..],
    ];
    assert_eq!(derived.concat(), [0; 48]);
}
