//! Reads the [`name`](https://learn.microsoft.com/typography/opentype/spec/name) table.

use super::fields::{Tables, u16_at};

const FAMILY: u16 = 1;
const TYPOGRAPHIC_FAMILY: u16 = 16;

const UNICODE: u16 = 0;
const MACINTOSH: u16 = 1;
pub(crate) const WINDOWS: u16 = 3;
pub(crate) const US_ENGLISH: u16 = 0x409;

/// The characters of Mac OS Roman from 128 on.
const MAC_ROMAN: &str = "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›ﬁﬂ‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";

/// One string of the table, as it is stored.
pub(crate) struct NameRecord<'a> {
    pub platform: u16,
    pub encoding: u16,
    pub language: u16,
    pub id: u16,
    pub bytes: &'a [u8],
}

impl NameRecord<'_> {
    /// `None` unless it is valid UTF-16, or Mac OS Roman.
    fn text(&self) -> Option<String> {
        match (self.platform, self.encoding) {
            (UNICODE, _) | (WINDOWS, 0 | 1) => {
                let units = self.bytes.as_chunks().0.iter().copied().map(u16::from_be_bytes);
                char::decode_utf16(units).map(Result::ok).collect()
            }
            (MACINTOSH, 0) => self.bytes.iter().copied().map(mac_roman).collect(),
            _ => None,
        }
    }
}

fn mac_roman(byte: u8) -> Option<char> {
    match byte.checked_sub(128) {
        Some(index) => MAC_ROMAN.chars().nth(index.into()),
        None => Some(byte.into()),
    }
}

/// The table's records, up to the first that is cut off.
pub(crate) fn records(tables: &Tables) -> impl Iterator<Item = NameRecord<'_>> {
    let table = tables.get(b"name").map_or(&[][..], Vec::as_slice);
    let [count, storage] = [2, 4].map(|at| usize::from(u16_at(table, at).unwrap_or(0)));
    (0..count).map_while(move |index| {
        let field = |number: usize| u16_at(table, 6 + 12 * index + 2 * number);
        let bytes = table.get(storage + usize::from(field(5)?)..)?.get(..field(4)?.into())?;
        Some(NameRecord {
            platform: field(0)?,
            encoding: field(1)?,
            language: field(2)?,
            id: field(3)?,
            bytes,
        })
    })
}

/// The name with this id, in English if it has one.
pub(crate) fn string(tables: &Tables, id: u16) -> Option<String> {
    let named = records(tables).filter(|record| record.id == id);
    let texts = named.filter_map(|record| Some((record.language, record.text()?)));
    let (_, text) = texts.min_by_key(|&(language, _)| (language != US_ENGLISH, language != 0))?;
    (!text.is_empty()).then_some(text)
}

/// The font's family name, in English if it has one.
pub(crate) fn family_name(tables: &Tables) -> Option<String> {
    string(tables, TYPOGRAPHIC_FAMILY).or_else(|| string(tables, FAMILY))
}
