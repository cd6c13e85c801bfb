//! Rewrites the [`name`](https://learn.microsoft.com/typography/opentype/spec/name) table.

use std::collections::{BTreeMap, HashMap};
use std::fmt;

use ttf_parser::name_id;

use super::fields::{head, os2};
use crate::restore::font::FontError;
use crate::restore::font::fields::{Tables, set_bits, u16_at, words};
use crate::restore::font::names::{US_ENGLISH, WINDOWS, records};
pub(super) use crate::restore::font::names::{family_name, string};

const UNICODE_BMP: u16 = 1;

/// Bits of `fsSelection`.
const ITALIC: u16 = 1;
const BOLD: u16 = 1 << 5;
const REGULAR: u16 = 1 << 6;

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

pub(super) fn is_italic(tables: &Tables) -> bool {
    tables.get(b"OS/2").and_then(|table| u16_at(table, os2::SELECTION)).unwrap_or(0) & ITALIC != 0
}

/// The name of a style within its family, such as `Light Oblique`.
pub(super) struct Style {
    name: String,
    /// The words that no application links by: all but Regular, a lone Bold, and the slope.
    own_words: Vec<String>,
    bold: bool,
    italic: bool,
}

impl Style {
    /// The style called `name`. It is italic if it says so, or if the font `is_italic`.
    pub fn parse(name: &str, is_italic: bool) -> Self {
        let is_among =
            |word: &str, known: &str| known.split(' ').any(|own| own.eq_ignore_ascii_case(word));
        let name = name.trim_matches([' ', '-']);
        let spaced =
            name.replace("BoldItalic", "Bold Italic").replace("BoldOblique", "Bold Oblique");
        let words =
            spaced.split_whitespace().filter(|word| !is_among(word, "Regular Roman Normal"));
        let (slope, mut own_words): (Vec<_>, Vec<_>) =
            words.map(str::to_owned).partition(|word| is_among(word, "Italic Oblique Slanted"));
        let name = match is_italic && slope.is_empty() {
            true => [&own_words[..], &["Italic".to_owned()]].concat().join(" "),
            false => name.to_owned(),
        };
        let bold = matches!(&own_words[..], [word] if is_among(word, "Bold"));
        own_words.retain(|_| !bold);
        Self { name, own_words, bold, italic: is_italic || !slope.is_empty() }
    }

    /// Whether it is one of the four styles that applications link.
    pub fn is_linked(&self) -> bool {
        self.own_words.is_empty()
    }

    /// Writes the family and style names, and the bits that agree with them. Words beyond the four
    /// linked styles go into the family's name, so that the font installs beside its siblings.
    pub fn name(&self, family: &str, tables: &mut Tables) -> Result<(), FontError> {
        let Self { bold, italic, .. } = *self;
        if let Some(table) = tables.get_mut(b"OS/2") {
            let bits = u16::from(bold) * BOLD + u16::from(italic) * ITALIC;
            let bits = if bits == 0 { REGULAR } else { bits };
            set_bits(table, os2::SELECTION, BOLD | ITALIC | REGULAR, bits);
        }
        if let Some(table) = tables.get_mut(b"head") {
            set_bits(table, head::MAC_STYLE, 0b11, u16::from(bold) | u16::from(italic) << 1);
        }
        let strings = [
            (name_id::FAMILY, Some([&[family.to_owned()], &self.own_words[..]].concat().join(" "))),
            (name_id::SUBFAMILY, Some(linked_style(bold, italic).to_owned())),
            (name_id::TYPOGRAPHIC_FAMILY, Some(family.to_owned())),
            (name_id::TYPOGRAPHIC_SUBFAMILY, Some(self.name.clone())),
            (name_id::WWS_FAMILY, None),
            (name_id::WWS_SUBFAMILY, None),
        ];
        replace(tables, &strings)
    }
}

impl fmt::Display for Style {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.name)
    }
}
