//! Character maps from before Unicode, which browsers refuse.

use std::collections::BTreeMap;

use encoding_rs::Encoding;
use ttf_parser::{PlatformId, cmap};

use crate::restore::font::fields::{u16_at, u32_at};

// The characters from 128 on of the Mac OS encodings that `encoding_rs` lacks.
const CENTRAL_EUROPEAN: &str = "ÄĀāÉĄÖÜáąČäčĆćéŹźĎíďĒēĖóėôöõúĚěü†°Ę£§•¶ß®©™ę¨≠ģĮįĪ≤≥īĶ∂∑łĻļĽľĹĺŅ\
    ņŃ¬√ńŇ∆«»…\u{A0}ňŐÕőŌ–—“”‘’÷◊ōŔŕŘ‹›řŖŗŠ‚„šŚśÁŤťÍŽžŪÓÔūŮÚůŰűŲųÝýķŻŁżĢˇ";
const CROATIAN: &str = "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®Š™´¨≠ŽØ∞±≤≥∆µ∂∑∏š∫ªºΩžø\
    ¿¡¬√ƒ≈Ć«Č…\u{A0}ÀÃÕŒœĐ—“”‘’÷◊\u{F8FF}©⁄€‹›Æ»–·‚„‰ÂćÁčÈÍÎÏÌÓÔđÒÚÛÙıˆ˜¯πË˚¸Êæˇ";
const GREEK: &str = "Ä¹²É³ÖÜ΅àâä΄¨çéèêë£™îï•½‰ôö¦€ùûü†ΓΔΘΛΞΠß®©ΣΪ§≠°·Α±≤≥¥ΒΕΖΗΙΚΜΦΫΨΩ\
    άΝ¬ΟΡ≈Τ«»…\u{A0}ΥΧΆΈœ–―“”‘’÷ΉΊΌΎέήίόΏύαβψδεφγηιξκλμνοπώρστθωςχυζϊϋΐΰ\u{AD}";
const ICELANDIC: &str = "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûüÝ°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€ÐðÞþý·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";
const ROMANIAN: &str = "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ĂȘ∞±≤≥¥µ∂∑∏π∫ªºΩăș\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸ⁄€‹›Țț‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙıˆ˜¯˘˙˚¸˝˛ˇ";
const TURKISH: &str = "ÄÅÇÉÑÖÜáàâäãåçéèêëíìîïñóòôöõúùûü†°¢£§•¶ß®©™´¨≠ÆØ∞±≤≥¥µ∂∑∏π∫ªºΩæø\
    ¿¡¬√ƒ≈∆«»…\u{A0}ÀÃÕŒœ–—“”‘’÷◊ÿŸĞğİıŞş‡·‚„‰ÂÊÁËÈÍÎÏÌÓÔ\u{F8FF}ÒÚÛÙˆ˜¯˘˙˚¸˝˛ˇ";

#[derive(Clone, Copy)]
enum Charset {
    Standard(&'static Encoding),
    /// ASCII, then these.
    UpperHalf(&'static str),
}

/// The glyph of each character, if the table has no Unicode subtable but one in a known encoding.
/// The font parser reads plain Mac OS Roman itself.
pub(super) fn characters(table: &[u8]) -> Option<BTreeMap<char, u16>> {
    let subtables = cmap::Table::parse(table)?.subtables;
    if subtables.into_iter().any(|subtable| subtable.is_unicode()) {
        return None;
    }
    let known = (0..subtables.len()).filter_map(|index| {
        let subtable = subtables.get(index)?;
        let offset = u32_at(table, 8 + 8 * usize::from(index))? as usize;
        Some((subtable, Charset::of(&subtable, u16_at(table.get(offset..)?, 4)?)?))
    });
    // Beside a map of two-byte codes there is often a small Roman one.
    let (subtable, charset) =
        known.max_by_key(|(subtable, _)| (subtable.platform_id as u8, subtable.encoding_id))?;
    let mapping = |code: u16| Some((charset.decode(code)?, subtable.glyph_index(code.into())?.0));
    Some((0..=u16::MAX).rev().filter_map(mapping).collect())
}

impl Charset {
    /// `language` is one more than Apple's code for it. It chooses among the kinds of Roman.
    fn of(subtable: &cmap::Subtable, language: u16) -> Option<Self> {
        use PlatformId::{Macintosh, Windows};
        Some(match (subtable.platform_id, subtable.encoding_id) {
            (Windows, 2) | (Macintosh, 1) => Self::Standard(encoding_rs::SHIFT_JIS),
            (Windows, 3) | (Macintosh, 25) => Self::Standard(encoding_rs::GBK),
            (Windows, 4) | (Macintosh, 2) => Self::Standard(encoding_rs::BIG5),
            (Windows, 5) | (Macintosh, 3) => Self::Standard(encoding_rs::EUC_KR),
            (Macintosh, 6) => Self::UpperHalf(GREEK),
            (Macintosh, 7) => Self::Standard(encoding_rs::X_MAC_CYRILLIC),
            (Macintosh, 29) => Self::UpperHalf(CENTRAL_EUROPEAN),
            (Macintosh, 0) => match language.wrapping_sub(1) {
                14 => Self::UpperHalf(GREEK),
                15 | 30 => Self::UpperHalf(ICELANDIC),
                17 => Self::UpperHalf(TURKISH),
                18 => Self::UpperHalf(CROATIAN),
                24..=28 | 38..=40 => Self::UpperHalf(CENTRAL_EUROPEAN),
                37 => Self::UpperHalf(ROMANIAN),
                _ => return None,
            },
            _ => return None,
        })
    }

    fn decode(self, code: u16) -> Option<char> {
        let both = code.to_be_bytes();
        match (self, both) {
            (_, [0, ascii @ ..0x80]) => Some(ascii.into()),
            (Self::UpperHalf(upper), _) => upper.chars().nth(usize::from(code - 0x80)),
            (Self::Standard(encoding), [high, _]) => {
                let bytes = &both[usize::from(high == 0)..];
                let text = encoding.decode_without_bom_handling_and_without_replacement(bytes)?;
                text.chars().next().filter(|_| text.chars().count() == 1)
            }
        }
    }
}
