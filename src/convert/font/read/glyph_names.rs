//! Glyph names, from wherever the format keeps them. Their bytes are read as Latin-1.

use skrifa::Font;
use skrifa::font::Kind;
use skrifa::raw::ps::cff::CffFontRef;
use skrifa::raw::tables::post::DEFAULT_GLYPH_NAMES;

use crate::restore::font::fields::{Tables, post, u16_at, u32_at};

/// One name per glyph, or none at all. A glyph that the font leaves unnamed has an empty name.
pub(super) fn read(font: &Font, tables: &Tables) -> Vec<String> {
    let mut names = match font.kind() {
        Kind::Type1(type1) => Some(type1.glyph_names().map(|(_, name)| name.to_owned()).collect()),
        Kind::Cff(cff, _) => from_charset(&cff),
        Kind::Sfnt(..) => match tables.get(b"CFF ") {
            Some(cff) => CffFontRef::new_cff(cff, 0, None).ok().and_then(|cff| from_charset(&cff)),
            None => {
                tables.get(b"post").and_then(|table| from_post(table, font.num_glyphs() as usize))
            }
        },
    }
    .unwrap_or_default();
    if !names.is_empty() {
        names.resize(font.num_glyphs() as usize, String::new());
    }
    names
}

/// A name's bytes, cut to the length that `post` can hold.
fn latin1(bytes: &[u8]) -> String {
    bytes.iter().take(255).copied().map(char::from).collect()
}

fn from_charset(cff: &CffFontRef) -> Option<Vec<String>> {
    let names = cff.charset()?.iter().map(|(glyph, id)| match glyph.to_u32() {
        0 => ".notdef".to_owned(),
        // The names that fontTools gives to CIDs.
        _ if cff.is_cid() => format!("cid{:05}", id.to_u16()),
        _ => cff.string(id).map(latin1).unwrap_or_default(),
    });
    Some(names.collect())
}

fn from_post(table: &[u8], glyph_count: usize) -> Option<Vec<String>> {
    let mut strings: Vec<_> = DEFAULT_GLYPH_NAMES.iter().map(|name| name.as_bytes()).collect();
    match u32_at(table, 0)? {
        0x0001_0000 => return Some(strings.into_iter().map(latin1).collect()),
        0x0002_0000 => {}
        _ => return None,
    }
    let count = usize::from(u16_at(table, post::HEADER)?);
    let (indices, mut rest) = table.get(post::HEADER + 2..)?.split_at_checked(2 * count)?;
    while let Some(text) =
        rest.split_off_first().and_then(|&length| rest.split_off(..length.into()))
    {
        strings.push(text);
    }
    let name = |glyph| strings.get(usize::from(u16_at(indices, 2 * glyph)?)).copied();
    Some(
        (0..count.min(glyph_count))
            .map(|glyph| name(glyph).map(latin1).unwrap_or_default())
            .collect(),
    )
}
