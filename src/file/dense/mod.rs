//! Model 0, the dense model: context mixing from large built-in statistics. It is frozen.
//!
//! `picture` and `font` code the streams. They use the models in `shapes`, `bytes` and `scalars`,
//! which turn values into binary decisions for `entropy`.

mod bytes;
pub(crate) mod entropy;
pub(crate) mod font;
pub(crate) mod picture;
pub(crate) mod priors;
pub(crate) mod scalars;
mod shapes;

use super::coding::{
    BlockSizes, Characters, Encoding, FontDecoding, PictureDecoding, SeriesReader, SeriesWriter,
};
use super::document::{CharacterMap, Glyph, Picture, Tag};
use super::error::{Damage, Result, WELL_FORMED};
use super::ledger::Ledger;
use super::points::Settings;
use crate::curve::outline::{Grid, Outline};
use entropy::{BitCoder, Decoder, Encoder};
use font::glyphs::GlyphCoder;
use font::tables::TableCoder;
use priors::BUILT_IN;

pub(super) struct Dense;

impl PictureDecoding for Dense {
    fn picture(&self, body: &[u8]) -> Result<Picture> {
        picture::code(&mut Decoder::new(body), &Picture::default())
    }

    fn pictures(&self) -> Box<dyn SeriesReader<Picture>> {
        Box::new(picture::Series::new())
    }

    fn light_pictures(&self) -> Box<dyn SeriesReader<Picture>> {
        Box::new(picture::Series::light())
    }
}

impl FontDecoding for Dense {
    fn glyphs(
        &self,
        grid: Grid,
        points: Option<Settings>,
    ) -> Box<dyn SeriesReader<Glyph<Outline>>> {
        Box::new(GlyphCoder::new(BUILT_IN.glyphs, grid).with_points(points))
    }

    fn characters(&self, stream: &[u8], glyphs: Option<usize>) -> Result<Characters> {
        font::code_characters(&mut Decoder::new(stream), None, glyphs.map(|count| (&[][..], count)))
    }

    fn tables(&self, stream: &[u8], tables: &[(Tag, usize)]) -> Result<Vec<Vec<u8>>> {
        let total = tables.iter().map(|&(_, length)| length).sum();
        let (mut coder, mut decoder) =
            (TableCoder::new(BUILT_IN.tables, total), Decoder::new(stream));
        let read = |&(tag, length)| coder.code(&mut decoder, tag, &[], length);
        let tables = tables.iter().map(read).collect();
        if decoder.is_overrun() { Err(Damage::EndsEarly) } else { Ok(tables) }
    }
}

impl Encoding for Dense {
    fn picture(&self, picture: &Picture) -> (Vec<u8>, Ledger) {
        let mut encoder = Encoder::new();
        picture::code(&mut encoder, picture).expect(WELL_FORMED);
        encoder.finish()
    }

    fn pictures(&self) -> Box<dyn SeriesWriter<Picture>> {
        Box::new(picture::Series::new())
    }

    fn light_pictures(&self) -> Box<dyn SeriesWriter<Picture>> {
        Box::new(picture::Series::light())
    }

    fn glyphs(
        &self,
        grid: Grid,
        points: Option<Settings>,
    ) -> Box<dyn SeriesWriter<Glyph<Outline>>> {
        Box::new(GlyphCoder::new(BUILT_IN.glyphs, grid).with_points(points))
    }

    fn characters(&self, map: Option<&CharacterMap>, names: &[String], glyphs: usize) -> Vec<u8> {
        let mut encoder = Encoder::new();
        font::code_characters(&mut encoder, map, Some((names, glyphs))).expect(WELL_FORMED);
        encoder.finish().0
    }

    fn tables(&self, tables: &[(Tag, &[u8])]) -> Vec<u8> {
        let total = tables.iter().map(|(_, data)| data.len()).sum();
        let (mut coder, mut encoder) = (TableCoder::new(BUILT_IN.tables, total), Encoder::new());
        for &(tag, data) in tables {
            coder.code(&mut encoder, tag, data, data.len());
        }
        encoder.finish().0
    }

    fn block_sizes(&self) -> BlockSizes {
        BlockSizes {
            table_bytes: 5,
            shared_percent: 30,
            smallest_block: 24_000,
            most_blocks: 40,
            sample_interval: 37,
        }
    }
}
