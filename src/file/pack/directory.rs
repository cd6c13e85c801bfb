//! How a pack's pictures are divided into blocks, and where their streams lie.

use super::SHARED;
use crate::file::container::{Cursor, write_varint};
use crate::file::error::{Damage, Result};
use crate::limits;

/// From this many pictures on, one should cost at most a twentieth of all. It takes the names,
/// one picture in `LARGE_STRIDE`, and one of `LARGE_BLOCKS`.
const LARGE_PACK: usize = 1000;
const LARGE_STRIDE: usize = 64;
const LARGE_BLOCKS: usize = 100;

/// Fewer pictures are one block, unless they have so many points that waiting would be felt.
const HEAVY_POINTS: usize = 60_000;
const HEAVY_STRIDE: usize = 12;
const HEAVY_BLOCKS: usize = 8;

/// Which block each picture is in. Neighbours stay together, since like names draw like things.
#[derive(Clone, Copy, Debug)]
pub(super) struct Division {
    /// A picture whose index is a multiple of this is in the shared block.
    stride: usize,
    /// Each further block holds the other pictures in a run of this many.
    span: usize,
}

impl Division {
    pub fn plan(pictures: usize, points: usize) -> Self {
        let (stride, blocks) = match (pictures, points) {
            (LARGE_PACK.., _) => (LARGE_STRIDE, LARGE_BLOCKS),
            (_, HEAVY_POINTS..) => (HEAVY_STRIDE, HEAVY_BLOCKS),
            _ => (1, 1),
        };
        Self { stride, span: pictures.div_ceil(blocks) }
    }

    /// With the shared one.
    pub fn block_count(self, pictures: usize) -> usize {
        if self.stride == 1 { 1 } else { 1 + pictures.div_ceil(self.span) }
    }

    pub fn block_of(self, index: usize) -> usize {
        if index.is_multiple_of(self.stride) { SHARED } else { 1 + index / self.span }
    }

    /// The indices of a block's pictures, in a pack of so many.
    pub fn members(self, block: usize, pictures: usize) -> impl Iterator<Item = usize> {
        let run = match block {
            SHARED => 0..pictures,
            _ => (block - 1) * self.span..pictures.min(block * self.span),
        };
        run.filter(move |&index| self.block_of(index) == block)
    }
}

#[derive(Debug)]
pub(super) struct Directory<'a> {
    pub division: Division,
    pub names: &'a [u8],
    /// The most points in each block, and its stream.
    pub blocks: Vec<(usize, &'a [u8])>,
}

impl<'a> Directory<'a> {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut body = Vec::new();
        for field in [self.division.stride, self.division.span, self.names.len()] {
            write_varint(&mut body, field);
        }
        body.extend(self.names);
        for &(points, stream) in &self.blocks {
            write_varint(&mut body, points);
            write_varint(&mut body, stream.len());
            body.extend(stream);
        }
        body
    }

    pub fn parse(body: &'a [u8]) -> Result<Self> {
        let stream =
            |cursor: &mut Cursor<'a>| cursor.varint().and_then(|length| cursor.take(length));
        let mut cursor = Cursor(body);
        let division = Division { stride: cursor.varint()?, span: cursor.varint()? };
        if division.stride == 0 || division.span == 0 {
            return Err(Damage::OutOfRange);
        }
        let (names, mut blocks, mut room) = (stream(&mut cursor)?, Vec::new(), limits::POINTS);
        while !cursor.0.is_empty() {
            if blocks.len() > limits::STREAMS {
                return Err(Damage::OutOfRange);
            }
            let points = cursor.varint()?;
            room = room.checked_sub(points).ok_or(Damage::TooManyPoints)?;
            blocks.push((points, stream(&mut cursor)?));
        }
        Ok(Self { division, names, blocks })
    }

    /// Fails unless these are the blocks of so many pictures.
    pub fn check_count(&self, pictures: usize) -> Result<()> {
        let is_right = self.blocks.len() == self.division.block_count(pictures);
        is_right.then_some(()).ok_or(Damage::OutOfRange)
    }
}
