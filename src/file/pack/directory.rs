//! How a pack's pictures are divided into blocks, and where their streams lie.

use super::names::LIST_NAMES;
use crate::file::container::{Cursor, write_varint};
use crate::file::error::{Damage, Result};
use crate::limits;

/// The block that every other one starts from.
pub(super) const SHARED: usize = 0;

/// From this many pictures on, one should cost at most a twentieth of all. It takes a list of names,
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
    pictures: usize,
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
        Self { pictures, stride, span: pictures.div_ceil(blocks) }
    }

    /// Whether there are blocks besides the shared one. They are coded with a light series.
    pub fn is_divided(self) -> bool {
        self.stride > 1
    }

    /// With the shared one.
    pub fn block_count(self) -> usize {
        if self.is_divided() { 1 + self.pictures.div_ceil(self.span) } else { 1 }
    }

    pub fn block_of(self, index: usize) -> usize {
        if index.is_multiple_of(self.stride) { SHARED } else { 1 + index / self.span }
    }

    /// The indices of a block's pictures.
    pub fn members(self, block: usize) -> impl Iterator<Item = usize> {
        let run = match block {
            SHARED => 0..self.pictures,
            _ => (block - 1) * self.span..self.pictures.min(block * self.span),
        };
        run.filter(move |&index| self.block_of(index) == block)
    }
}

#[derive(Debug)]
pub(super) struct Directory<'a> {
    pub division: Division,
    /// The key of each list of names, and its stream. A list's names sort from its key up to the next.
    pub lists: Vec<(&'a [u8], &'a [u8])>,
    /// The most points in each block, and its stream.
    pub blocks: Vec<(usize, &'a [u8])>,
}

impl<'a> Directory<'a> {
    pub fn to_bytes(&self) -> Vec<u8> {
        let write_run = |body: &mut Vec<u8>, run: &[u8]| {
            write_varint(body, run.len());
            body.extend(run);
        };
        let (mut body, Division { pictures, stride, span }) = (Vec::new(), self.division);
        for field in [pictures, stride, span] {
            write_varint(&mut body, field);
        }
        for &(key, stream) in &self.lists {
            write_run(&mut body, key);
            write_run(&mut body, stream);
        }
        for &(points, stream) in &self.blocks {
            write_varint(&mut body, points);
            write_run(&mut body, stream);
        }
        body
    }

    pub fn parse(body: &'a [u8]) -> Result<Self> {
        let run = |cursor: &mut Cursor<'a>| cursor.varint().and_then(|length| cursor.take(length));
        let mut cursor = Cursor(body);
        let (pictures, stride, span) = (cursor.varint()?, cursor.varint()?, cursor.varint()?);
        let division = Division { pictures, stride, span };
        if [pictures, stride, span].contains(&0)
            || pictures > limits::PICTURES
            || division.block_count() > limits::STREAMS
        {
            return Err(Damage::OutOfRange);
        }
        let (mut lists, mut blocks, mut room) = (Vec::new(), Vec::new(), limits::POINTS);
        for _ in 0..pictures.div_ceil(LIST_NAMES) {
            lists.push((run(&mut cursor)?, run(&mut cursor)?));
        }
        for _ in 0..division.block_count() {
            let points = cursor.varint()?;
            room = room.checked_sub(points).ok_or(Damage::TooManyPoints)?;
            blocks.push((points, run(&mut cursor)?));
        }
        Ok(Self { division, lists, blocks })
    }

    /// The only list that can hold `name`.
    pub fn list_of(&self, name: &str) -> usize {
        self.lists.iter().rposition(|&(key, _)| key <= name.as_bytes()).unwrap_or(0)
    }

    /// Fails unless `names` are as many as that list has, and are found there.
    pub fn check_list(&self, list: usize, names: &[String]) -> Result<()> {
        let count = (self.division.pictures - list * LIST_NAMES).min(LIST_NAMES);
        let is_right = names.len() == count && names.iter().all(|name| self.list_of(name) == list);
        is_right.then_some(()).ok_or(Damage::BadName)
    }
}
