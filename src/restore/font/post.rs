//! The [`post`](https://learn.microsoft.com/typography/opentype/spec/post) table.

use std::collections::HashMap;

use crate::file::document::STANDARD_NAMES;
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, post, set, words};

/// The kept header, followed by `names` if there are any and 16-bit indices can reach them all.
pub(crate) fn build(tables: &Tables, names: &[String]) -> Result<Vec<u8>, FontError> {
    let header = tables.get(b"post").and_then(|table| table.get(..post::HEADER));
    let mut table = header.ok_or(FontError::damaged(b"post"))?.to_vec();
    let list = name_list(names)?;
    set(&mut table, 0, &[0, if list.is_some() { 2 } else { 3 }, 0, 0]);
    table.extend(list.unwrap_or_default());
    Ok(table)
}

fn name_list(names: &[String]) -> Result<Option<Vec<u8>>, FontError> {
    if names.is_empty() {
        return Ok(None);
    }
    let mut known = HashMap::with_capacity(names.len());
    known.extend(STANDARD_NAMES.split_ascii_whitespace().zip(0usize..));
    let mut list = words([names.len() as u16]);
    let mut strings = Vec::new();
    for (glyph, name) in names.iter().enumerate() {
        let next = known.len();
        let index = *known.entry(name.as_str()).or_insert(next);
        if index == next {
            let text = name_bytes(glyph, name)?;
            strings.push(text.len() as u8);
            strings.extend(text);
        }
        let Ok(index) = u16::try_from(index) else {
            return Ok(None);
        };
        list.extend(index.to_be_bytes());
    }
    list.extend(strings);
    Ok(Some(list))
}

/// A glyph's name as at most 255 bytes of Latin-1.
pub(crate) fn name_bytes(glyph: usize, name: &str) -> Result<Vec<u8>, FontError> {
    let bytes: Option<Vec<u8>> = name.chars().map(|c| u8::try_from(c).ok()).collect();
    bytes.filter(|bytes| bytes.len() <= 255).ok_or(FontError::glyph(
        glyph,
        "has a name that is not Latin-1 or is over 255 characters long",
    ))
}
