//! The character map, as mappings rather than bytes, and the glyph names.

use super::alphabets::context;
use super::channel::{Channel, Field, bits};
use super::range::Coder;
use super::tables;
use crate::file::document::{CharacterMap, STANDARD_NAMES, Subtable};
use crate::file::error::{Damage, Result};
use crate::limits;

/// The most bytes in a name. A font's have up to 255 characters, of up to four bytes.
const LONGEST_NAME: usize = 1023;

/// The most bytes in all the names that are spelt out, with their ends.
const MOST_SPELT: usize = 1 << 26;

/// The cases of [`Field::Same`] for a name, with and without a character.
const NAME: u32 = 4;

/// The forms of a name.
const SPELT: usize = 0;
const FROM_CHARACTER: usize = 1;
const COUNTED_ON: usize = 2;
/// An index into the standard order, which a decoder can put in `post` without knowing the name.
const STANDARD: usize = 3;

fn count(channel: &mut Channel<impl Coder>, known: usize, most: usize) -> Result<usize> {
    let count = channel.number(Field::Count, 0, known as u32) as usize;
    if count > most { Err(Damage::OutOfRange) } else { Ok(count) }
}

/// Codes a font's character map, if it is stored here.
pub(crate) fn code_map(
    channel: &mut Channel<impl Coder>,
    known: Option<&CharacterMap>,
) -> Result<Option<CharacterMap>> {
    let records = known.map_or(0, |map| map.records.len() + 1);
    let Some(records) = count(channel, records, CharacterMap::MAX_RECORDS + 1)?.checked_sub(1)
    else {
        return Ok(None);
    };
    let (mut map, mut room) = (CharacterMap::default(), CharacterMap::MAX_ENTRIES);
    for index in 0..records {
        let [platform, encoding, subtable] =
            known.map_or([0; 3], |map| map.records[index].map(usize::from));
        let record = [
            count(channel, platform, 0xFFFF)?,
            count(channel, encoding, 0xFFFF)?,
            count(channel, subtable, map.subtables.len())?,
        ];
        map.records.push(record.map(|field| field as u16));
        // A subtable follows the first record that names it.
        if record[2] < map.subtables.len() {
            continue;
        }
        let (format, pairs, bytes) = Subtable::parts(known.map(|map| &map.subtables[subtable]));
        let format = count(channel, format, 2)?;
        let length = count(channel, pairs.len() + bytes.len(), room)?;
        room -= length;
        let subtable = if format == 0 {
            Subtable::Bytes(tables::code(channel, &[(*b"cmap", length)], &[bytes])?.concat())
        } else {
            Subtable::Mapping {
                wide: format == 2,
                pairs: code_pairs(channel, pairs, length, map.last_pairs())?,
            }
        };
        map.subtables.push(subtable);
    }
    Ok(Some(map))
}

/// Codes `length` characters in rising order, each with its glyph.
fn code_pairs(
    channel: &mut Channel<impl Coder>,
    known: &[(u32, u16)],
    length: usize,
    earlier: &[(u32, u16)],
) -> Result<Vec<(u32, u16)>> {
    // A subtable for all planes repeats the one for the first plane.
    let common = known.iter().zip(earlier).take_while(|(a, b)| a == b).count();
    let mut pairs = earlier[..count(channel, common, earlier.len().min(length))?].to_vec();
    // A bit for each recent gap between characters, and for each jump between glyphs.
    let (mut gaps, mut jumps) = (0u32, 0u32);
    let (mut highest, mut before_jump) = (0, 0);
    while pairs.len() < length {
        let (next, last) = pairs.last().map_or((0, 0), |&(own, glyph)| (own + 1, i32::from(glyph)));
        let (character, glyph) = known.get(pairs.len()).copied().unwrap_or_default();
        let gap = channel.number(
            Field::Gap,
            context([gaps & 7, jumps & 1]),
            character.wrapping_sub(next),
        );
        let situation = (Field::Glyph, 2 * (jumps & 3) + u32::from(gap > 0), jumps & 31);
        let glyph = channel.guessed(
            situation,
            [last + 1, before_jump + 1, highest + 1],
            last,
            glyph.into(),
        );
        channel.coder.check()?;
        let character = Some(next.saturating_add(gap)).filter(|&own| own <= char::MAX as u32);
        pairs.push(character.zip(u16::try_from(glyph).ok()).ok_or(Damage::OutOfRange)?);
        (gaps, jumps) = (gaps << 1 | bits(gap).min(1), jumps << 1 | u32::from(glyph != last + 1));
        before_jump = if jumps & 1 == 1 { last } else { before_jump };
        highest = highest.max(glyph);
    }
    Ok(pairs)
}

/// Codes a name for each of so many `glyphs`, or none at all.
pub(crate) fn code_names(
    channel: &mut Channel<impl Coder>,
    known: &[String],
    glyphs: usize,
    map: Option<&CharacterMap>,
) -> Result<Vec<String>> {
    if channel.coder.uniform((!known.is_empty()).into(), 2) == 0 {
        return Ok(Vec::new());
    }
    let mut characters = vec![None; glyphs];
    for &(character, glyph) in map.map(CharacterMap::unicode).unwrap_or_default().iter().rev() {
        if let Some(slot) = characters.get_mut(usize::from(glyph)) {
            *slot = Some(character);
        }
    }
    let standard = Vec::from_iter(STANDARD_NAMES.split_ascii_whitespace());
    let made = |form: usize, earlier: &[String]| match (form, characters[earlier.len()]) {
        (FROM_CHARACTER, Some(character @ ..=0xFFFF)) => Some(format!("uni{character:04X}")),
        (FROM_CHARACTER, Some(character)) => Some(format!("u{character:X}")),
        (COUNTED_ON, _) => counted_on(earlier.last()?),
        _ => None,
    };
    let form_of = |(id, name): (usize, &String)| {
        let is_made = |&form: &usize| made(form, &known[..id]).as_ref() == Some(name);
        match standard.iter().position(|standard| standard == name) {
            Some(index) => (STANDARD, index),
            None => ([FROM_CHARACTER, COUNTED_ON].into_iter().find(is_made).unwrap_or(SPELT), 0),
        }
    };
    let known_forms = Vec::from_iter(known.iter().enumerate().map(form_of));
    let spelt = known.iter().zip(&known_forms).filter(|(_, (form, _))| *form == SPELT);
    let mut spelt = code_spellings(channel, spelt.map(|(name, _)| name))?.into_iter();

    let (mut names, mut forms) = (Vec::with_capacity(glyphs), 0);
    // The index of the last standard name, and the highest so far.
    let (mut last, mut highest) = (0, 0);
    for (id, character) in characters.iter().enumerate() {
        let (form, index) = known_forms.get(id).copied().unwrap_or_default();
        let case = NAME + u32::from(character.is_some());
        let form = channel.option(Field::Same, case, forms & 63, form);
        forms = forms << 2 | form as u32;
        let name = match form {
            SPELT => spelt.next(),
            STANDARD => {
                let guesses = [last + 1, last + 2, highest + 1];
                last = channel.guessed((Field::Glyph, 0, 99), guesses, last, index as i32);
                highest = highest.max(last);
                standard.get(last as usize).map(|&name| name.to_owned())
            }
            _ => made(form, &names),
        };
        names.push(name.ok_or(Damage::BadText)?);
    }
    Ok(names)
}

/// Codes names as a table of one byte to a word, so that a decoder of fonts needs no model of text.
fn code_spellings<'a>(
    channel: &mut Channel<impl Coder>,
    known: impl Iterator<Item = &'a String>,
) -> Result<Vec<String>> {
    // The word 0 ends a name, so the byte 0 is the word 256.
    let words = |name: &'a String| name.bytes().map(|byte| [u8::from(byte == 0), byte]);
    let table = Vec::from_iter(known.flat_map(|name| words(name).chain([[0; 2]])).flatten());
    let length = 2 * count(channel, table.len() / 2, MOST_SPELT)?;
    let table = tables::code(channel, &[(*b"post", length)], &[&table])?.concat();
    let name = |words: &[[u8; 2]]| {
        let name = String::from_utf8(words.iter().map(|word| word[1]).collect());
        name.ok().filter(|name| name.len() <= LONGEST_NAME).ok_or(Damage::BadText)
    };
    table.as_chunks().0.split(|word| *word == [0; 2]).take(limits::GLYPHS).map(name).collect()
}

/// The name with the number at its end, of up to nine digits, raised by one at the same width.
fn counted_on(name: &str) -> Option<String> {
    let width = name.bytes().rev().take_while(u8::is_ascii_digit).take(9).count();
    let (stem, digits) = name.split_at(name.len() - width);
    Some(format!("{stem}{:0width$}", digits.parse::<u32>().ok()? + 1))
}
