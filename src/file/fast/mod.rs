//! Model 1, the fast model: a few adaptive symbols for each point, from small built-in statistics.
//!
//! `glyphs`, `pictures`, `characters` and `tables` code the streams. They use the models in
//! `outlines`, `references` and `text`, which turn values into symbols for a `channel`.
//! `docs/format/fast.md` specifies it.

pub(crate) mod alphabets;
pub(crate) mod channel;
pub(crate) mod characters;
pub(crate) mod glyphs;
mod outlines;
pub(crate) mod pictures;
mod points;
pub(crate) mod range;
mod references;
pub(crate) mod series;
mod statistics;
pub(crate) mod tables;
mod text;

use super::coding::{
    BlockSizes, Characters, Encoding, FontDecoding, PictureDecoding, SeriesReader, SeriesWriter,
};
use super::document::{CharacterMap, Glyph, Picture, Tag};
use super::error::{Result, WELL_FORMED};
use super::ledger::Ledger;
use super::points::Settings;
use crate::curve::outline::{Grid, Outline};
use channel::{Channel, Counts};
use glyphs::Glyphs;
use pictures::Pictures;
use points::WithPoints;
use range::{Coder, Decoder, Encoder};
use series::{Coded, Series};
use statistics::{FONTS, PICTURES};

pub(super) struct Fast;

impl PictureDecoding for Fast {
    fn picture(&self, body: &[u8]) -> Result<Picture> {
        Pictures::new(PICTURES).code(&mut Decoder::new(body), 0, None)
    }

    fn pictures(&self) -> Box<dyn SeriesReader<Picture>> {
        Box::new(Coded(Pictures::new(PICTURES)))
    }
}

impl FontDecoding for Fast {
    fn glyphs(
        &self,
        grid: Grid,
        points: Option<Settings>,
    ) -> Box<dyn SeriesReader<Glyph<Outline>>> {
        Box::new(Coded(WithPoints::new(Glyphs::new(FONTS, grid), points)))
    }

    fn characters(&self, stream: &[u8], glyphs: Option<usize>) -> Result<Characters> {
        let channel =
            &mut Channel { coder: &mut Decoder::new(stream), counts: &mut Counts::new(FONTS) };
        let map = characters::code_map(channel, None)?;
        let names = glyphs.map(|glyphs| characters::code_names(channel, &[], glyphs, map.as_ref()));
        channel.coder.check()?;
        Ok((map, names.transpose()?.unwrap_or_default()))
    }

    fn tables(&self, stream: &[u8], tables: &[(Tag, usize)]) -> Result<Vec<Vec<u8>>> {
        let channel =
            &mut Channel { coder: &mut Decoder::new(stream), counts: &mut Counts::new(FONTS) };
        tables::code(channel, tables, &[])
    }
}

impl Encoding for Fast {
    fn picture(&self, picture: &Picture) -> (Vec<u8>, Ledger) {
        Coded(Pictures::new(PICTURES)).write(&[(0, picture)])
    }

    fn pictures(&self) -> Box<dyn SeriesWriter<Picture>> {
        Box::new(Coded(Pictures::new(PICTURES)))
    }

    fn glyphs(
        &self,
        grid: Grid,
        points: Option<Settings>,
    ) -> Box<dyn SeriesWriter<Glyph<Outline>>> {
        Box::new(Coded(WithPoints::new(Glyphs::new(FONTS, grid), points)))
    }

    fn characters(&self, map: Option<&CharacterMap>, names: &[String], glyphs: usize) -> Vec<u8> {
        let mut encoder = Encoder::new();
        let channel = &mut Channel { coder: &mut encoder, counts: &mut Counts::new(FONTS) };
        characters::code_map(channel, map).expect(WELL_FORMED);
        characters::code_names(channel, names, glyphs, map).expect(WELL_FORMED);
        encoder.finish().0
    }

    fn tables(&self, tables: &[(Tag, &[u8])]) -> Vec<u8> {
        let (sizes, known): (Vec<_>, Vec<_>) =
            tables.iter().map(|&(tag, data)| ((tag, data.len()), data)).unzip();
        let mut encoder = Encoder::new();
        let channel = &mut Channel { coder: &mut encoder, counts: &mut Counts::new(FONTS) };
        tables::code(channel, &sizes, &known).expect(WELL_FORMED);
        encoder.finish().0
    }

    fn block_sizes(&self) -> BlockSizes {
        BlockSizes {
            table_bytes: 12,
            shared_percent: 25,
            smallest_block: 2_500,
            most_blocks: 160,
            sample_interval: 31,
        }
    }
}
