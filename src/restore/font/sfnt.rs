//! The [table directory](https://learn.microsoft.com/typography/opentype/spec/otff) of a font file.

use super::fields::{Tables, head, set, words};

const HEADER_BYTES: usize = 12;
const RECORD_BYTES: usize = 16;

/// What the checksum of a whole font must come to.
const FONT_CHECKSUM: u32 = 0xB1B0_AFBA;

/// The orders in which OpenType recommends that tables lie. The others follow by tag.
const TRUETYPE_ORDER: &[u8] =
    b"headhheamaxpOS/2hmtxLTSHVDMXhdmxcmapfpgmprepcvt locaglyfkernnamepostgaspPCLT";
const CFF_ORDER: &[u8] = b"headhheamaxpOS/2namecmappostCFF ";

/// The tables under a directory, with their checksums.
pub(crate) fn assemble(tables: &Tables) -> Vec<u8> {
    let (version, order) = match tables.contains_key(b"CFF ") {
        true => (*b"OTTO", CFF_ORDER),
        false => ([0, 1, 0, 0], TRUETYPE_ORDER),
    };
    let count = tables.len();
    let entry_selector = count.max(1).ilog2() as usize;
    let search_range = RECORD_BYTES << entry_selector;
    let range_shift = (RECORD_BYTES * count).saturating_sub(search_range);
    let mut font = version.to_vec();
    font.extend(words(
        [count, search_range, entry_selector, range_shift].map(|field| field as u16),
    ));
    font.resize(HEADER_BYTES + RECORD_BYTES * count, 0);
    font.reserve(tables.values().map(|table| table.len() + 3).sum());

    // Records are in order of tag, wherever their tables lie.
    let (tags, first) = (Vec::from_iter(tables.keys().copied()), order.as_chunks().0);
    let others = tags.iter().filter(|&tag| !first.contains(tag) && tag != b"DSIG");
    let mut adjustment_at = None;
    for tag in first.iter().chain(others).chain([b"DSIG"]) {
        let Ok(index) = tags.binary_search(tag) else { continue };
        let table = &tables[tag];
        let offset = font.len();
        font.extend_from_slice(table);
        if tag == b"head" && table.len() >= head::CHECKSUM + 4 {
            adjustment_at = Some(offset + head::CHECKSUM);
            set(&mut font, offset + head::CHECKSUM, &[0; 4]);
        }
        font.resize(font.len().next_multiple_of(4), 0);
        let fields = [checksum(&font[offset..]), offset as u32, table.len() as u32];
        let record =
            [*tag, fields[0].to_be_bytes(), fields[1].to_be_bytes(), fields[2].to_be_bytes()];
        set(&mut font, HEADER_BYTES + RECORD_BYTES * index, record.as_flattened());
    }
    if let Some(at) = adjustment_at {
        let adjustment = FONT_CHECKSUM.wrapping_sub(checksum(&font));
        set(&mut font, at, &adjustment.to_be_bytes());
    }
    font
}

/// The sum of the 32-bit words of `padded`.
fn checksum(padded: &[u8]) -> u32 {
    padded.as_chunks().0.iter().fold(0, |sum, word| sum.wrapping_add(u32::from_be_bytes(*word)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_second_parser_finds_each_table_and_the_checksum_adds_up() {
        let tables = Tables::from([
            (*b"head", vec![7; head::LENGTH]),
            (*b"glyf", vec![1, 2, 3]),
            (*b"GPOS", vec![9; 5]),
        ]);
        let font = assemble(&tables);
        assert_eq!(checksum(&font), FONT_CHECKSUM);
        let face = ttf_parser::RawFace::parse(&font, 0).unwrap();
        for tag in [b"glyf", b"GPOS"] {
            assert_eq!(face.table(ttf_parser::Tag::from_bytes(tag)), Some(&tables[tag][..]));
        }
    }
}
