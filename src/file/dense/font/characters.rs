//! The character map, as mappings rather than bytes.

use super::tables::TableCoder;
use crate::file::dense::entropy::{BitCoder, Prior};
use crate::file::dense::scalars::{Channel, Field};
use crate::file::document::{CharacterMap, Subtable};
use crate::file::error::{Damage, Result};

/// Codes a font's character map, if it is stored here. `spare` codes the subtables kept as bytes.
pub(crate) fn code_map(
    channel: &mut Channel<impl BitCoder>,
    prior: Prior,
    known: Option<&CharacterMap>,
) -> Result<Option<CharacterMap>> {
    if !channel.coder.code_even(known.is_some()) {
        return Ok(None);
    }
    let blank = CharacterMap::default();
    let known = known.unwrap_or(&blank);
    let mut map = CharacterMap::default();
    for index in 0..count(channel, known.records.len(), 0, CharacterMap::MAX_RECORDS)? {
        let record = known.records.get(index).copied().unwrap_or_default();
        let mut field = |field: usize| {
            count(channel, record[field].into(), 1 + field as u32, 0xFFFF).map(|value| value as u16)
        };
        map.records.push([field(0)?, field(1)?, field(2)?]);
    }
    let mut room = CharacterMap::MAX_ENTRIES;
    let mut spare = None;
    for index in 0..map
        .records
        .iter()
        .map(|record| usize::from(record[2]) + 1)
        .max()
        .unwrap_or(0)
        .min(CharacterMap::MAX_RECORDS)
    {
        let (format, pairs, bytes) = Subtable::parts(known.subtables.get(index));
        let format = count(channel, format, 4, 2)?;
        let length = count(channel, pairs.len() + bytes.len(), 5, room)?;
        room -= length;
        let subtable = if format == 0 {
            let spare = spare.get_or_insert_with(|| TableCoder::new(prior, length));
            Subtable::Bytes(spare.code(channel.coder, *b"cmap", bytes, length))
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

fn count(
    channel: &mut Channel<impl BitCoder>,
    known: usize,
    context: u32,
    most: usize,
) -> Result<usize> {
    let count = usize::try_from(channel.small(Field::Count, known as i32, context));
    count.ok().filter(|&count| count <= most).ok_or(Damage::OutOfRange)
}

/// Codes `length` characters in rising order, each with its glyph.
fn code_pairs(
    channel: &mut Channel<impl BitCoder>,
    known: &[(u32, u16)],
    length: usize,
    earlier: &[(u32, u16)],
) -> Result<Vec<(u32, u16)>> {
    // A subtable for all planes repeats the one for the first plane.
    let common = known.iter().zip(earlier).take_while(|(a, b)| a == b).count();
    let mut pairs = earlier[..count(channel, common, 6, earlier.len().min(length))?].to_vec();
    let (mut highest, mut jumps, mut gaps, mut before_jump) = (0, 0u32, 0u32, 0);
    while pairs.len() < length {
        let (next, last) = pairs
            .last()
            .map_or((0, 0), |&(character, glyph)| (character as i32 + 1, i32::from(glyph)));
        let (character, glyph) = known.get(pairs.len()).copied().unwrap_or_default();
        let has_gap = channel.flag(
            Field::Character,
            character as i32 != next,
            [gaps & 7, next as u32],
            (gaps & 255).count_ones(),
        );
        let gap = if has_gap {
            1 + channel.small(
                Field::Character,
                character as i32 - next - 1,
                (gaps & 15).count_ones(),
            )
        } else {
            0
        };
        gaps = gaps << 1 | u32::from(has_gap);
        let second_last = pairs.iter().nth_back(1).map_or(0, |pair| i32::from(pair.1));
        let guesses =
            [last + 1, if jumps & 1 == 1 { before_jump + 1 } else { highest + 1 }, second_last + 1];
        let kind = (jumps & 3) + 4 * u32::from(has_gap);
        let glyph = channel.number(
            Field::MappedGlyph,
            glyph.into(),
            guesses,
            kind,
            [(last >> 5) as u32, (second_last >> 5) as u32],
        );
        jumps = jumps << 1 | u32::from(glyph != last + 1);
        before_jump = if glyph == last + 1 { before_jump } else { last };
        highest = highest.max(glyph);
        if gap < 0 || next + gap > char::MAX as i32 || channel.coder.is_overrun() {
            return Err(Damage::OutOfRange);
        }
        pairs.push(((next + gap) as u32, u16::try_from(glyph).map_err(|_| Damage::OutOfRange)?));
    }
    Ok(pairs)
}
