//! The start of a font's body: what its streams hold and how long they are.

use std::ops::Range;

use super::blocks::Sharing;
use crate::curve::outline::Grid;
use crate::file::container::{Cursor, write_varint};
use crate::file::document::{Tag, Version};
use crate::file::error::{Damage, DecodeError};
use crate::file::points::Settings;
use crate::limits;

/// Tags that take one byte: their place here. Any other is that length, then its four bytes.
const COMMON_TAGS: [&Tag; 24] = [
    b"head", b"hhea", b"OS/2", b"name", b"post", b"cmap", b"GDEF", b"GPOS", b"GSUB", b"kern",
    b"BASE", b"MATH", b"vhea", b"vmtx", b"gasp", b"COLR", b"CPAL", b"SVG ", b"CBDT", b"CBLC",
    b"sbix", b"STAT", b"meta", b"FFTM",
];

/// A font's header, with its streams. `S` holds a stream's bytes.
#[derive(Debug)]
pub(super) struct Directory<S> {
    pub units_per_em: u16,
    pub grid: Grid,
    pub sharing: Sharing,
    pub shared: Block<S>,
    /// In order of their glyphs, without gaps.
    pub blocks: Vec<Block<S>>,
    /// The character map and the glyph names.
    pub characters: S,
    pub groups: Vec<Group<S>>,
    /// Present if any glyph keeps its points or varies.
    pub points: Option<Settings>,
}

/// Glyphs that are coded together.
#[derive(Debug)]
pub(super) struct Block<S> {
    /// It holds those of these that are not in the shared block.
    pub glyphs: Range<usize>,
    /// Its edges, contours and components, counted together.
    pub points: usize,
    pub stream: S,
}

/// Tables that are coded together.
#[derive(Debug)]
pub(super) struct Group<S> {
    /// Each table's tag and length.
    pub tables: Vec<(Tag, usize)>,
    pub stream: S,
}

impl<S> Directory<S> {
    pub fn glyph_count(&self) -> usize {
        self.shared.glyphs.end
    }

    /// Blocks are numbered from the shared one, which is 0.
    pub fn block(&self, number: usize) -> &Block<S> {
        number.checked_sub(1).map_or(&self.shared, |index| &self.blocks[index])
    }
}

impl Directory<Vec<u8>> {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        let grid_index = (self.grid.index() + 512) as usize;
        for number in [
            self.units_per_em.into(),
            grid_index,
            self.sharing.prefix,
            self.sharing.stride,
            self.blocks.len(),
            self.groups.len(),
        ] {
            write_varint(&mut bytes, number);
        }
        let stream = |bytes: &mut Vec<u8>, stream: &[u8]| {
            write_varint(bytes, stream.len());
            bytes.extend(stream);
        };
        for block in [&self.shared].into_iter().chain(&self.blocks) {
            write_varint(&mut bytes, block.glyphs.len());
            write_varint(&mut bytes, block.points);
            stream(&mut bytes, &block.stream);
        }
        stream(&mut bytes, &self.characters);
        for group in &self.groups {
            write_varint(&mut bytes, group.tables.len());
            for (tag, length) in &group.tables {
                let common = COMMON_TAGS.iter().position(|common| *common == tag);
                bytes.push(common.unwrap_or(COMMON_TAGS.len()) as u8);
                bytes.extend(common.map_or(&tag[..], |_| &[]));
                write_varint(&mut bytes, *length);
            }
            stream(&mut bytes, &group.stream);
        }
        bytes.extend(self.points.iter().flat_map(|points| [points.step, points.memory_bits]));
        bytes
    }
}

impl<'a> Directory<&'a [u8]> {
    /// Checks every count against the limits, so that nothing is allocated on trust.
    pub fn parse(body: &'a [u8], version: Version) -> Result<Self, DecodeError> {
        let cursor = &mut Cursor(body);
        let units_per_em = u16::try_from(cursor.varint()?)
            .ok()
            .filter(|&units| units > 0)
            .ok_or(Damage::OutOfRange)?;
        let grid = Grid::from_index(cursor.varint()? as i32 - 512).ok_or(Damage::OutOfRange)?;
        let sharing = Sharing { prefix: cursor.varint()?, stride: cursor.varint()? };
        let (block_count, group_count) = (cursor.varint()?, cursor.varint()?);
        limits::check(block_count.max(group_count), limits::STREAMS, "streams")?;
        let shared = block(cursor, 0)?;
        let mut blocks: Vec<Block<_>> = Vec::new();
        for _ in 0..block_count {
            blocks.push(block(cursor, blocks.last().map_or(0, |last| last.glyphs.end))?);
        }
        if blocks.last().map_or(0, |last| last.glyphs.end) != shared.glyphs.end {
            return Err(Damage::OutOfRange.into());
        }
        let characters = stream(cursor)?;
        let groups: Vec<_> = (0..group_count).map(|_| group(cursor)).collect::<Result<_, _>>()?;
        let total = |sizes: &mut dyn Iterator<Item = usize>| sizes.fold(0, usize::saturating_add);
        let points = total(&mut blocks.iter().chain([&shared]).map(|block| block.points));
        limits::check(points, limits::POINTS, "points")?;
        let table_bytes =
            total(&mut groups.iter().flat_map(|group| &group.tables).map(|table| table.1));
        limits::check(table_bytes, limits::INPUT_BYTES, "bytes of tables")?;
        let points = match cursor.0.is_empty() || version == Version::One {
            true => None,
            false => Some(Settings::new(cursor.byte()?, cursor.byte()?)?),
        };
        Ok(Self { units_per_em, grid, sharing, shared, blocks, characters, groups, points })
    }
}

fn stream<'a>(cursor: &mut Cursor<'a>) -> Result<&'a [u8], Damage> {
    let length = cursor.varint()?;
    cursor.take(length)
}

fn block<'a>(cursor: &mut Cursor<'a>, first: usize) -> Result<Block<&'a [u8]>, DecodeError> {
    let glyphs = first..first + cursor.varint()?;
    limits::check(glyphs.end, limits::GLYPHS, "glyphs")?;
    Ok(Block { glyphs, points: cursor.varint()?, stream: stream(cursor)? })
}

fn group<'a>(cursor: &mut Cursor<'a>) -> Result<Group<&'a [u8]>, Damage> {
    let table = |cursor: &mut Cursor| {
        let tag = match COMMON_TAGS.get(usize::from(cursor.byte()?)) {
            Some(common) => **common,
            None => [cursor.byte()?, cursor.byte()?, cursor.byte()?, cursor.byte()?],
        };
        Ok((tag, cursor.varint()?))
    };
    let tables = (0..cursor.varint()?).map(|_| table(cursor)).collect::<Result<_, Damage>>()?;
    Ok(Group { tables, stream: stream(cursor)? })
}
