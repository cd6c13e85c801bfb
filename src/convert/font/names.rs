//! The [`name`](https://learn.microsoft.com/typography/opentype/spec/name) table.

use std::collections::{BTreeMap, HashMap};

use ttf_parser::{PlatformId, name, name_id};

use super::error::FontError;
use super::fields::{Tables, words};
use crate::document::Tag;

const WINDOWS: u16 = 3;
const UNICODE_BMP: u16 = 1;
const US_ENGLISH: u16 = 0x409;

/// The font's family name, in English if it has one.
pub(crate) fn family_name(tables: &BTreeMap<Tag, Vec<u8>>) -> Option<String> {
    string(tables, name_id::TYPOGRAPHIC_FAMILY).or_else(|| string(tables, name_id::FAMILY))
}

/// The name with this id, in English if it has one.
pub(super) fn string(tables: &Tables, id: u16) -> Option<String> {
    records(tables)
        .filter(|name| name.name_id == id)
        .filter(|name| name.is_unicode() || is_mac_roman(name))
        .min_by_key(|name| (name.language_id != US_ENGLISH, name.language_id != 0))
        .and_then(|name| match is_mac_roman(&name) {
            true => Some(encoding_rs::MACINTOSH.decode_without_bom_handling(name.name).0.into()),
            false => name.to_string(),
        })
        .filter(|text| !text.is_empty())
}

fn is_mac_roman(name: &name::Name) -> bool {
    name.platform_id == PlatformId::Macintosh && name.encoding_id == 0
}

fn records(tables: &Tables) -> impl Iterator<Item = name::Name<'_>> {
    let table = tables.get(b"name").and_then(|data| name::Table::parse(data));
    table.into_iter().flat_map(|table| table.names)
}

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
        .filter(|old| old.language_id < TAGGED_LANGUAGES)
        .filter(|old| names.iter().all(|(id, _)| *id != old.name_id))
        .map(|old| {
            ([old.platform_id as u16, old.encoding_id, old.language_id, old.name_id], old.name)
        });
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
