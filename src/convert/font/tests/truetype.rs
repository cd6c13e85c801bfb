//! `glyf` records built field by field.

use kurbo::{Affine, Shape};

use super::support::*;
use crate::file::document::{Body, Component};
use crate::restore::font::fields::{head, hhea, set_u16, words};
use crate::restore::font::{FontError, FontFormat};

const WORDS: i16 = 0x1;
const OFFSETS: i16 = 0x2;
const SCALE: i16 = 0x8;
const MORE: i16 = 0x20;
const XY_SCALE: i16 = 0x40;
const MATRIX: i16 = 0x80;
const MY_METRICS: i16 = 0x200;
const OVERLAP: i16 = 0x400;
const SCALED_OFFSET: i16 = 0x800;
const PLACED: i16 = WORDS | OFFSETS;
const HALF: i16 = 1 << 13;

const TRIANGLE: [(i16, i16, bool); 3] = [(0, 0, true), (0, 200, true), (100, 0, true)];

fn signed(values: impl IntoIterator<Item = i16>) -> Vec<u8> {
    words(values.into_iter().map(i16::cast_unsigned))
}

/// A simple glyph from contours of x, y and whether the point is on the curve. Its xMin is 0.
fn simple(contours: &[&[(i16, i16, bool)]]) -> Vec<u8> {
    let points = contours.concat();
    let ends = (1..=contours.len()).map(|count| contours[..count].concat().len() as i16 - 1);
    let steps = |axis: fn(&(i16, i16, bool)) -> i16| {
        signed(points.iter().map(axis).scan(0, |last, at| Some(at - std::mem::replace(last, at))))
    };
    [
        signed([contours.len() as i16, 0, 0, 0, 0]), // contours, box
        signed(ends),
        signed([0]), // instructions
        points.iter().map(|point| point.2.into()).collect(),
        steps(|point| point.0),
        steps(|point| point.1),
    ]
    .concat()
}

/// A composite glyph; each part is its flags, glyph, two arguments and any matrix. Its xMin is 0.
fn composite(parts: &[&[i16]]) -> Vec<u8> {
    signed([&[-1, 0, 0, 0, 0], &parts.concat()[..]].concat())
}

/// A font of these records, each with its left side bearing.
fn font_with_bearings(glyphs: &[(Vec<u8>, i16)]) -> Vec<u8> {
    let blank = file(&typeface_of(glyphs.iter().map(|_| outline(""))), FontFormat::Ttf);
    let mut tables = tables_of(&blank);
    let (mut glyf, mut loca, mut hmtx) = (Vec::new(), vec![0; 4], Vec::new());
    for (record, bearing) in glyphs {
        glyf.extend(record);
        loca.extend((glyf.len() as u32).to_be_bytes());
        hmtx.extend(signed([600, *bearing]));
    }
    set_u16(tables.get_mut(b"head").unwrap(), head::LOCA_FORMAT, 1);
    set_u16(tables.get_mut(b"hhea").unwrap(), hhea::METRIC_COUNT, glyphs.len() as u16);
    tables.extend([(*b"glyf", glyf), (*b"loca", loca), (*b"hmtx", hmtx)]);
    with_tables(&blank, tables)
}

fn font(glyphs: impl IntoIterator<Item = Vec<u8>>) -> Vec<u8> {
    font_with_bearings(&glyphs.into_iter().map(|record| (record, 0)).collect::<Vec<_>>())
}

/// Asserts that `glyph` draws `expected`, in the source and in each format.
#[track_caller]
fn assert_draws(bytes: &[u8], glyph: usize, expected: &str) {
    let source = typeface(bytes);
    assert_close(&ink(&source, glyph), &path(expected), 1e-6, "source");
    for format in FORMATS {
        assert_close(&ink(&typeface(&file(&source, format)), glyph), &path(expected), 0.5, format);
    }
}

fn components(bytes: &[u8], glyph: usize) -> Vec<Component> {
    match typeface(bytes).glyphs.swap_remove(glyph).body {
        Body::Composite(parts) => parts,
        Body::Outline(_) | Body::Points(_) => Vec::new(),
    }
}

#[test]
fn components_follow_their_scale_flip_or_matrix() {
    let cases: [(&[i16], _); 4] = [
        (&[PLACED | SCALE, 0, 10, 20, HALF], "M10 20 L10 120 L60 20 Z"),
        (&[PLACED | XY_SCALE, 0, 300, 0, -2 * HALF, HALF], "M300 0 L300 100 L200 0 Z"),
        (&[PLACED | MATRIX, 0, 0, 0, 2 * HALF, HALF, 0, 2 * HALF], "M0 0 L0 200 L100 50 Z"),
        (&[PLACED | SCALE | SCALED_OFFSET, 0, 10, 20, HALF], "M5 10 L5 110 L55 10 Z"),
    ];
    for (part, expected) in cases {
        let bytes = font([simple(&[&TRIANGLE]), composite(&[part])]);
        assert_eq!(components(&bytes, 1).len(), 1);
        assert_draws(&bytes, 1, expected);
    }
}

#[test]
fn matched_points_become_an_offset_after_the_transform() {
    // Point 2 of the halved triangle, at (50, 0), goes onto point 1 of the first, at (7, 200).
    let parts: [&[i16]; 2] = [&[PLACED | MORE, 0, 7, 0], &[WORDS | SCALE, 0, 1, 2, HALF]];
    let bytes = font([simple(&[&TRIANGLE]), composite(&parts)]);
    assert_eq!(components(&bytes, 1)[1].offset, [-43, 200]);
    assert_draws(&bytes, 1, "M7 0 L7 200 L107 0 Z M-43 200 L-43 300 L7 200 Z");
}

#[test]
fn ink_lies_where_the_side_bearing_puts_it() {
    let bytes = font_with_bearings(&[
        (simple(&[&TRIANGLE]), 30),
        (composite(&[&[PLACED, 0, 0, 0]]), 5),
        (composite(&[&[PLACED | MY_METRICS, 0, 0, 0]]), 5),
    ]);
    assert_draws(&bytes, 0, "M30 0 L30 200 L130 0 Z");
    assert_draws(&bytes, 1, "M5 0 L5 200 L105 0 Z");
    assert_draws(&bytes, 2, "M30 0 L30 200 L130 0 Z");
    assert_eq!(components(&bytes, 1)[0].offset, [-25, 0]);
}

#[test]
fn a_composite_whose_offset_does_not_fit_is_flattened() {
    let bytes = font_with_bearings(&[
        (simple(&[&TRIANGLE]), -20_000),
        (composite(&[&[PLACED, 0, 20_000, 0]]), 0),
    ]);
    assert_eq!(components(&bytes, 1), []);
    assert_draws(&bytes, 1, "M20000 0 V200 L20100 0 Z");
}

#[test]
fn a_contour_of_only_controls_is_a_whole_loop() {
    let controls = [(0, 0, false), (0, 101, false), (101, 101, false), (101, 0, false)];
    let bytes = font([simple(&[&controls])]);
    let expected = path("M50.5 0 Q0 0 0 50.5 Q0 101 50.5 101 Q101 101 101 50.5 Q101 0 50.5 0 Z");
    let source = typeface(&bytes);
    assert_eq!(ink(&source, 0), expected);
    // Rounding the midpoints instead of implying them would move them by half a unit.
    assert_eq!(ink(&typeface(&file(&source, FontFormat::Ttf)), 0), expected);
}

#[test]
fn contours_of_up_to_two_points_add_no_ink() {
    let lone = [(5, 5, true)];
    let control = [(6, 6, false)];
    let pair = [(10, 10, true), (20, 10, true)];
    let source = typeface(&font([simple(&[]), simple(&[&lone, &control]), simple(&[&pair])]));
    for format in FORMATS {
        let restored = typeface(&file(&source, format));
        for glyph in 0..3 {
            assert_eq!((restored.glyphs[glyph].advance, ink(&restored, glyph).area()), (600, 0.0));
        }
        assert_close(&ink(&restored, 2), &path("M10 10 H20 Z"), 1e-6, format);
    }
}

#[test]
fn overlapping_contours_keep_their_flags_and_winding() {
    let shifted = TRIANGLE.map(|(x, y, on_curve)| (x + 10, y + 10, on_curve));
    let mut flagged = simple(&[&TRIANGLE, &shifted]);
    flagged[16] |= 0x40; // the first point's flags
    let source = typeface(&font([
        flagged,
        composite(&[&[PLACED | OVERLAP, 2, 0, 0]]),
        simple(&[&TRIANGLE]),
    ]));
    for format in [FontFormat::Ttf, FontFormat::Woff2] {
        let restored = typeface(&file(&source, format));
        assert_eq!(
            restored.glyphs.iter().map(|glyph| glyph.overlaps).collect::<Vec<_>>(),
            [true, true, false]
        );
        assert_eq!(ink(&restored, 0).winding((20.0, 20.0).into()), -2);
    }
}

#[test]
fn nested_components_compose_their_transforms() {
    let inner = composite(&[&[PLACED, 0, 100, 0]]);
    let outer = composite(&[&[PLACED | SCALE, 1, 0, 8, HALF]]);
    let source = typeface(&font([simple(&[&TRIANGLE]), inner, outer]));
    let parts = crate::restore::font::composite::flattened(&source, 2).unwrap();
    assert_eq!(parts, [(Affine::new([0.5, 0.0, 0.0, 0.5, 50.0, 8.0]), &ink(&source, 0))]);
}

#[test]
fn a_bare_header_is_a_blank_glyph() {
    let bytes = font([vec![0; 10], simple(&[&TRIANGLE])]);
    assert!(ink(&typeface(&bytes), 0).is_empty());
    assert_draws(&bytes, 1, "M0 0 V200 L100 0 Z");
}

#[test]
fn broken_glyphs_are_errors() {
    let mut cut_off = simple(&[&TRIANGLE]);
    cut_off.truncate(cut_off.len() - 4);
    let cases = [
        (cut_off, "glyph 1 has a damaged outline"),
        (composite(&[&[PLACED, 1, 0, 0]]), "glyph 1 is a component of itself"),
        (composite(&[&[PLACED, 9, 0, 0]]), "glyph 1 has a component that is not in the font"),
        (composite(&[&[PLACED | MORE, 0, 0, 0]]), "glyph 1 has a damaged list of components"),
        (composite(&[&[WORDS, 0, 900, 900]]), "glyph 1 has a damaged outline"),
    ];
    for (record, message) in cases {
        assert_eq!(refusal(&font([simple(&[&TRIANGLE]), record])).to_string(), message);
    }
}

#[test]
fn deep_and_exploding_composites_are_refused() {
    let chain = |length: i16, link: fn(i16) -> Vec<u8>| {
        font([simple(&[&TRIANGLE])].into_iter().chain((0..length).map(link)))
    };
    let single = |glyph| composite(&[&[PLACED, glyph, 1, 0]]);
    let double = |glyph| composite(&[&[PLACED | MORE, glyph, 0, 0], &[PLACED, glyph, 1, 0]]);
    assert_draws(&chain(16, single), 16, "M16 0 V200 L116 0 Z");
    assert_eq!(
        refusal(&chain(17, single)).to_string(),
        "over the limit of 16 levels of components"
    );
    assert_eq!(
        refusal(&chain(15, double)).to_string(),
        "over the limit of 2048 components in a glyph"
    );

    let large = simple(&[&vec![(0, 0, true); 60_000]]);
    let copies = font([large].into_iter().chain((0..400).map(|_| single(0))));
    assert!(matches!(refusal(&copies), FontError::Limit(_)));
}
