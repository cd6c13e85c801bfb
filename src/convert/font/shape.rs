//! Sets a line of text with a typeface's own tables.

use std::collections::BTreeMap;
use std::sync::Arc;

use harfrust::font::{Blob, TableFunction};
use harfrust::{Buffer, Font, FontFuncs, GlyphId, ShapeOptions, ShaperFont};

use crate::file::document::Tag;
use crate::restore::font::fields::{head, set_u16, words};

/// The tables that are read to set text and to list characters.
pub(crate) const SHAPING_TABLES: [Tag; 14] = [
    *b"GDEF", *b"GPOS", *b"GSUB", *b"OS/2", *b"ankr", *b"cmap", *b"feat", *b"head", *b"hhea",
    *b"kern", *b"kerx", *b"ltag", *b"mort", *b"morx",
];

/// A glyph with its origin, in font units from the left end of the baseline, y upwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placed {
    pub glyph: u16,
    pub x: f64,
    pub y: f64,
}

/// Shaped text.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Line {
    /// From left to right. Every id is in the font.
    pub glyphs: Vec<Placed>,
    /// The width of the line in font units.
    pub advance: f64,
}

/// Shapes `text` as one run, whose script and direction are those of its first letter.
///
/// `advance_of` is asked only about glyphs that the text uses, and only with ids in the font.
pub(crate) fn shape(
    tables: &BTreeMap<Tag, Vec<u8>>,
    units_per_em: u16,
    glyph_count: usize,
    advance_of: impl Fn(u16) -> u16,
    text: &str,
) -> Line {
    let glyph_count = u16::try_from(glyph_count).unwrap_or(u16::MAX);
    let Some(font) = font_of(tables, &SHAPING_TABLES, units_per_em, glyph_count) else {
        return Line::default();
    };
    let advances = Advances { glyph_count, advance_of };
    let shaper = ShaperFont::new(&font).with_font_funcs(Some(&advances));
    let mut buffer = Buffer::new();
    buffer.push_str(text);
    buffer.guess_segment_properties();
    let mut line = Line::default();
    if harfrust::shape(&shaper, &mut buffer, ShapeOptions::new()).is_err() {
        return line;
    }
    for (info, position) in buffer.glyph_infos().iter().zip(buffer.glyph_positions()) {
        let (x, y) = (line.advance + f64::from(position.x_offset), position.y_offset.into());
        line.glyphs.extend(advances.known(info.glyph_id).map(|glyph| Placed { glyph, x, y }));
        line.advance += f64::from(position.x_advance);
    }
    line
}

/// Each mapped character with its glyph, by code point. A damaged `cmap` may name absent glyphs.
pub(crate) fn characters(tables: &BTreeMap<Tag, Vec<u8>>) -> Vec<(char, u16)> {
    let Some(font) = font_of(tables, &[*b"cmap"], 1000, u16::MAX) else {
        return Vec::new();
    };
    let pair = |(code, glyph): (u32, GlyphId)| {
        Some((char::from_u32(code)?, glyph.to_u32().try_into().ok()?))
    };
    let mut pairs: Vec<_> =
        font.charmap().unicodes().filter_map(pair).filter(|&(_, glyph)| glyph != 0).collect();
    pairs.sort_by_key(|&(character, _)| character);
    pairs.dedup_by_key(|&mut (character, _)| character);
    pairs
}

/// A font without outlines, made of the `wanted` tables.
fn font_of(
    tables: &BTreeMap<Tag, Vec<u8>>,
    wanted: &[Tag],
    units_per_em: u16,
    glyph_count: u16,
) -> Option<Font> {
    let mut chosen: BTreeMap<_, _> =
        wanted.iter().filter_map(|tag| Some((*tag, tables.get(tag)?.clone()))).collect();
    let head = chosen.entry(*b"head").or_default();
    head.resize(head::LENGTH, 0);
    set_u16(head, head::UNITS_PER_EM, units_per_em);
    chosen.insert(*b"maxp", words([0, 0x5000, glyph_count]));
    let blobs: BTreeMap<_, _> =
        chosen.into_iter().map(|(tag, table)| (tag, Blob::from(table))).collect();
    let table = move |tag: harfrust::Tag| blobs.get(&tag.to_be_bytes()).cloned();
    Font::new(TableFunction::new(Arc::new(table)), 0)
}

struct Advances<F> {
    glyph_count: u16,
    advance_of: F,
}

impl<F> Advances<F> {
    fn known(&self, glyph: u32) -> Option<u16> {
        u16::try_from(glyph).ok().filter(|&glyph| glyph < self.glyph_count)
    }
}

impl<F: Fn(u16) -> u16> FontFuncs for Advances<F> {
    fn glyph_h_advance(&self, _: &ShaperFont, glyph: GlyphId) -> i32 {
        self.known(glyph.to_u32()).map_or(0, |glyph| (self.advance_of)(glyph).into())
    }
}
