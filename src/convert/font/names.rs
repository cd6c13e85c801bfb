//! Rewrites the [`name`](https://learn.microsoft.com/typography/opentype/spec/name) table.

use std::collections::{BTreeMap, HashMap};

use crate::restore::font::FontError;
use crate::restore::font::fields::{Tables, words};
use crate::restore::font::names::{US_ENGLISH, WINDOWS, records};
pub(super) use crate::restore::font::names::{family_name, string};

const UNICODE_BMP: u16 = 1;

/// `name` within the characters and the length that a PostScript name may have.
pub(super) fn postscript_name(name: &str) -> String {
    let allowed = |c: &char| c.is_ascii_graphic() && !"[](){}<>/%".contains(*c);
    let name: String = name.chars().filter(allowed).take(63).collect();
    if name.is_empty() { "Untitled".to_owned() } else { name }
}

/// Replaces the names with these ids, in every language, by English ones. `None` removes a name.
pub(super) fn replace(
    tables: &mut Tables,
    names: &[(u16, Option<String>)],
) -> Result<(), FontError> {
    // Language ids from here on need a list of language tags, which is not rebuilt.
    const TAGGED_LANGUAGES: u16 = 0x8000;
    let encoded: Vec<_> = names
        .iter()
        .filter_map(|(id, text)| Some((*id, words(text.as_ref()?.encode_utf16()))))
        .collect();
    let kept = records(tables)
        .filter(|old| old.language < TAGGED_LANGUAGES)
        .filter(|old| names.iter().all(|(id, _)| *id != old.id))
        .map(|old| ([old.platform, old.encoding, old.language, old.id], old.bytes));
    let new = encoded.iter().map(|(id, text)| ([WINDOWS, UNICODE_BMP, US_ENGLISH, *id], &text[..]));
    let table = build(&kept.chain(new).collect()).ok_or(FontError::unwritable(b"name"))?;
    tables.insert(*b"name", table);
    Ok(())
}

/// A table of strings keyed by platform, encoding, language and id. Equal strings are shared.
fn build(records: &BTreeMap<[u16; 4], &[u8]>) -> Option<Vec<u8>> {
    let field = |value: usize| u16::try_from(value).ok();
    let mut table = words([0, field(records.len())?, field(6 + 12 * records.len())?]);
    let mut storage = Vec::new();
    let mut offsets = HashMap::new();
    for (key, text) in records {
        let offset = *offsets.entry(*text).or_insert_with(|| {
            storage.extend_from_slice(text);
            storage.len() - text.len()
        });
        table.extend(words(key.iter().copied().chain([field(text.len())?, field(offset)?])));
    }
    table.extend(storage);
    Some(table)
}

/// The subfamily name by which applications link the four styles of a family.
pub(super) fn linked_style(bold: bool, italic: bool) -> &'static str {
    match (bold, italic) {
        (false, false) => "Regular",
        (false, true) => "Italic",
        (true, false) => "Bold",
        (true, true) => "Bold Italic",
    }
}
