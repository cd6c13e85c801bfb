//! Text set with a typeface's tables, against the shaper on the whole source font.

use std::cell::RefCell;

use harfrust::{Buffer, Font, ShapeOptions, ShaperFont};
use kurbo::BezPath;
use ttf_parser::Face;

use super::support::*;
use crate::convert::font::shape::{Line, Placed};
use crate::convert::font::{SHAPING_TABLES, characters, shape};
use crate::file::document::Typeface;
use crate::restore::font::names::family_name;
use crate::restore::layout::line_metrics;

/// `text` as the shaper sets it from a font file.
pub fn expected_line(bytes: &'static [u8], axes: &[(&str, f32)], text: &str) -> Line {
    let font = Font::new(bytes, 0).unwrap().instance_builder().variations(axes).build();
    let mut buffer = Buffer::new();
    buffer.push_str(text);
    buffer.guess_segment_properties();
    harfrust::shape(&ShaperFont::new(&font), &mut buffer, ShapeOptions::new()).unwrap();
    let mut line = Line::default();
    for (info, at) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
        line.glyphs.push(Placed {
            glyph: info.glyph_id as u16,
            x: line.advance + f64::from(at.x_offset),
            y: at.y_offset.into(),
        });
        line.advance += f64::from(at.x_advance);
    }
    line
}

pub fn line(font: &Typeface<BezPath>, text: &str) -> Line {
    shape(
        &font.tables,
        font.units_per_em,
        font.glyphs.len(),
        |glyph| font.glyphs[usize::from(glyph)].advance,
        text,
    )
}

#[test]
fn the_shaping_tables_set_text_as_the_source_does() {
    let bytes = dejavu::sans::regular();
    let mut font = typeface(bytes);
    font.tables.retain(|tag, _| SHAPING_TABLES.contains(tag));
    for text in ["AVATAR office q\u{308}", "بسم لا سلام", "永", ""] {
        assert_eq!(line(&font, text), expected_line(bytes, &[], text));
    }
    assert_eq!(line(&font, "fi").glyphs.len(), 1);
    assert!(line(&font, "AV").advance < line(&font, "A").advance + line(&font, "V").advance);
}

#[test]
fn only_the_advances_in_use_are_asked_for() {
    let font = typeface(notosans::REGULAR_TTF);
    let asked = RefCell::new(Vec::new());
    let advance_of = |glyph| {
        asked.borrow_mut().push(glyph);
        100
    };
    // The second letter's glyph lies beyond the stated count.
    let first = line(&font, "A").glyphs[0].glyph;
    let line = shape(&font.tables, font.units_per_em, usize::from(first) + 1, advance_of, "Az");
    assert!(line.glyphs.iter().all(|placed| placed.glyph <= first));
    assert!(
        asked.borrow().contains(&first)
            && asked.borrow().iter().all(|glyph| [0, first].contains(glyph))
    );
}

#[test]
fn names_metrics_and_characters_match_the_second_parser() {
    let bytes = dejavu::sans::regular();
    let (tables, face) = (typeface(bytes).tables, Face::parse(bytes, 0).unwrap());
    assert_eq!(family_name(&tables).unwrap(), "DejaVu Sans");
    assert_eq!(line_metrics(&tables), (face.ascender().into(), face.descender().into()));
    let mapped = ('\0'..'\u{20000}')
        .filter_map(|c| Some((c, face.glyph_index(c)?.0)))
        .filter(|&(_, glyph)| glyph != 0);
    assert_eq!(characters(&tables), mapped.collect::<Vec<_>>());
}

#[test]
fn a_typeface_without_tables_sets_missing_glyphs() {
    let tables = Default::default();
    assert_eq!(
        (family_name(&tables), line_metrics(&tables), characters(&tables)),
        (None, (0.0, 0.0), vec![])
    );
    assert_eq!(shape(&tables, 1000, 1, |_| 500, "ab").advance, 1000.0);
}
