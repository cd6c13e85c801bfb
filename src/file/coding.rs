//! What a model must do. The structure of each kind of document is written once, against these.
//!
//! A program links every method of a trait object that it uses. So writing, reading pictures and
//! reading fonts are separate traits, and none of them asks for `Debug`.

use std::panic::{RefUnwindSafe, UnwindSafe};

use super::document::{CharacterMap, Glyph, Picture, Tag};
use super::error::Result;
use super::ledger::Ledger;
use super::points::Settings;
use crate::curve::outline::{Grid, Node, Outline};

/// How a model reads pictures.
pub(crate) trait PictureDecoding: Sync + RefUnwindSafe {
    /// The whole body of a picture.
    fn picture(&self, body: &[u8]) -> Result<Picture>;

    fn pictures(&self) -> Box<dyn SeriesReader<Picture>>;

    /// A series that is quick to start and to fork, if need be by knowing less at first.
    fn light_pictures(&self) -> Box<dyn SeriesReader<Picture>> {
        self.pictures()
    }
}

/// How a model reads fonts.
pub(crate) trait FontDecoding: Sync + RefUnwindSafe {
    fn glyphs(&self, grid: Grid, points: Option<Settings>)
    -> Box<dyn SeriesReader<Glyph<Outline>>>;

    /// The character map, and then the glyph names if their count is given.
    fn characters(&self, stream: &[u8], glyphs: Option<usize>) -> Result<Characters>;

    /// The tables that have these tags and lengths.
    fn tables(&self, stream: &[u8], tables: &[(Tag, usize)]) -> Result<Vec<Vec<u8>>>;
}

/// The reading half of a model.
pub(crate) trait Decoding: PictureDecoding + FontDecoding {}

impl<M: PictureDecoding + FontDecoding> Decoding for M {}

/// The writing half of a model.
pub(crate) trait Encoding: Sync {
    fn picture(&self, picture: &Picture) -> (Vec<u8>, Ledger);

    fn pictures(&self) -> Box<dyn SeriesWriter<Picture>>;

    fn light_pictures(&self) -> Box<dyn SeriesWriter<Picture>> {
        self.pictures()
    }

    fn glyphs(&self, grid: Grid, points: Option<Settings>)
    -> Box<dyn SeriesWriter<Glyph<Outline>>>;

    /// `names` is empty or has a name for each of the `glyphs`.
    fn characters(&self, map: Option<&CharacterMap>, names: &[String], glyphs: usize) -> Vec<u8>;

    fn tables(&self, tables: &[(Tag, &[u8])]) -> Vec<u8>;

    fn block_sizes(&self) -> BlockSizes;
}

/// A font's character map, if it is stored as mappings, and its glyph names.
pub(crate) type Characters = (Option<CharacterMap>, Vec<String>);

/// Reads items one after another, and learns from each.
pub(crate) trait SeriesReader<T>: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// Turns to a stream whose items may hold this many points in all.
    fn begin<'a>(&mut self, bytes: &'a [u8], points: usize) -> Stream<'a>;

    /// The next item of the stream, whose number in the document is `id`.
    fn read(&mut self, stream: &mut Stream, id: usize) -> Result<T>;

    /// A reader that goes on from the same knowledge.
    fn fork(&self) -> Box<dyn SeriesReader<T>>;
}

/// Writes what a [`SeriesReader`] reads.
pub(crate) trait SeriesWriter<T>: Send + Sync {
    /// One stream of items, each with its number in the document.
    fn write(&mut self, items: &[(usize, &T)]) -> (Vec<u8>, Ledger);

    fn fork(&self) -> Box<dyn SeriesWriter<T>>;
}

/// Range-coded bytes, and how far they have been read.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Stream<'a> {
    pub bytes: &'a [u8],
    pub read: usize,
    /// How far the coded number lies above the bottom of the range.
    pub offset: u32,
    pub range: u32,
}

impl<'a> Stream<'a> {
    /// The offset is this many bytes wide.
    const WINDOW: usize = 4;

    pub fn new(bytes: &'a [u8], range: u32) -> Self {
        let mut stream = Self { bytes, read: 0, offset: 0, range };
        (0..Self::WINDOW).for_each(|_| stream.shift_in());
        stream
    }

    /// Zeros follow the last byte.
    #[inline]
    pub fn shift_in(&mut self) {
        self.offset = self.offset << 8 | u32::from(self.bytes.get(self.read).copied().unwrap_or(0));
        self.read += 1;
    }

    /// Whether more has been read than any encoder wrote.
    pub fn is_overrun(&self) -> bool {
        self.read > self.bytes.len() + Self::WINDOW
    }
}

/// The bytes that a range coder has written, and the bottom of its range.
#[derive(Debug, Default)]
pub(crate) struct Written {
    pub bytes: Vec<u8>,
    pub low: u32,
}

impl Written {
    /// Raises the bottom of the range, and carries into the bytes.
    #[inline]
    pub fn raise(&mut self, by: u32) {
        let mut carry;
        (self.low, carry) = self.low.overflowing_add(by);
        let mut written = self.bytes.iter_mut().rev();
        while carry && let Some(byte) = written.next() {
            (*byte, carry) = byte.overflowing_add(1);
        }
    }

    #[inline]
    pub fn shift_out(&mut self) {
        self.bytes.push((self.low >> 24) as u8);
        self.low <<= 8;
    }
}

/// Something that is stored elsewhere, with an offset: a repeated contour or a component.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Reference {
    pub id: i32,
    pub offset: Node,
}

/// How a model divides a font: a medium one for two threads, and a large one so that one glyph
/// costs a small part of the whole. Work is counted in new points.
#[derive(Clone, Copy, Debug)]
pub(crate) struct BlockSizes {
    /// So many bytes of tables take about as long to decode as one point.
    pub table_bytes: usize,
    /// A medium font shares at least this percentage from its start, where the letters are that
    /// later glyphs repeat, and has two more blocks.
    pub shared_percent: usize,
    /// The least work in a block of a large font.
    pub smallest_block: usize,
    pub most_blocks: usize,
    /// One glyph in this many is in the shared block.
    pub sample_interval: usize,
}
