//! The body of a font: a directory of streams that can be decoded side by side.
//!
//! A large font's glyphs are cut into blocks. A sample from the whole font forms a shared block,
//! and every other block starts from what the model has learnt there.

pub(super) mod characters;
mod directory;
pub(super) mod glyphs;
mod names;
mod reader;
pub(super) mod tables;

use std::collections::BTreeMap;
use std::ops::Range;

pub use reader::{FontReader, GlyphOutlines};

use super::entropy::{BitCoder, Decoder, Encoder, Ledger, Part, Predictor};
use super::priors::BUILT_IN;
use super::scalars::Channel;
use super::{Damage, DecodeError, Result, WELL_FORMED};
use crate::document::{CharacterMap, Glyph, Tag, Typeface};
use crate::outline::Outline;
use crate::parallel;
use directory::{Block, Directory};
use glyphs::GlyphCoder;

/// A font with fewer points is one block: it decodes quickly, and blocks cost bytes.
const ONE_BLOCK: usize = 120_000;

/// A block has at least this many points, and a font at most this many blocks.
const SMALLEST_BLOCK: usize = 24_000;
const MOST_BLOCKS: usize = 40;

/// One glyph in this many goes into the shared block.
const SAMPLE_STRIDE: usize = 37;

pub(super) fn write(font: &Typeface<Outline>) -> (Vec<u8>, Ledger) {
    let outline = font.glyphs.iter().find_map(Glyph::outline);
    let grid = outline.map(|outline| outline.grid).unwrap_or_default();
    let ranges = block_ranges(&font.glyphs);
    let sample_stride = if ranges.len() > 1 { SAMPLE_STRIDE } else { 0 };
    let write_glyphs = || {
        let mut coder = GlyphCoder::new(BUILT_IN.glyphs, grid);
        let all = 0..font.glyphs.len();
        let shared = write_block(&mut coder, font, all.clone(), members(all, sample_stride, true));
        let write = |range: &Range<usize>| {
            write_block(
                &mut coder.clone(),
                font,
                range.clone(),
                members(range.clone(), sample_stride, false),
            )
        };
        (parallel::map(&ranges, write), shared)
    };
    let write_tables = || {
        let map = font.tables.get(b"cmap").and_then(|table| {
            CharacterMap::parse(table).filter(|map| map.to_bytes().as_ref() == Some(table))
        });
        let mut encoder = Encoder::new();
        code_characters(&mut encoder, map.as_ref(), Some((&font.glyph_names, font.glyphs.len())))
            .expect(WELL_FORMED);
        (
            encoder.finish().0,
            parallel::map(&tables::groups(&font.tables, map.is_some()), tables::write),
        )
    };
    let ((blocks, (shared, mut ledger)), (characters, groups)) =
        parallel::join(write_glyphs, write_tables);
    blocks.iter().for_each(|(_, spent)| ledger.add(spent));
    ledger.add_bytes(
        Part::Tables,
        characters.len() + groups.iter().map(|group| group.stream.len()).sum::<usize>(),
    );
    let blocks = blocks.into_iter().map(|(block, _)| block).collect();
    let units_per_em = font.units_per_em;
    let directory =
        Directory { units_per_em, grid, sample_stride, shared, blocks, characters, groups };
    (directory.to_bytes(), ledger)
}

pub(super) fn read(body: &[u8]) -> Result<Typeface<Outline>, DecodeError> {
    let directory = Directory::parse(body)?;
    let read_tables = || {
        let names = Some((&[][..], directory.glyph_count()));
        let characters = || code_characters(&mut Decoder::new(directory.characters), None, names);
        let (groups, characters) = parallel::join(|| read_groups(&directory, |_| true), characters);
        let (mut tables, (map, names)) = (groups?, characters?);
        insert_cmap(&mut tables, map.as_ref())?;
        Ok::<_, Damage>((tables, names))
    };
    let (glyphs, tables) = parallel::join(|| read_glyphs(&directory), read_tables);
    let (tables, glyph_names) = tables?;
    Ok(Typeface { units_per_em: directory.units_per_em, glyphs: glyphs?, glyph_names, tables })
}

/// Cuts the glyphs into runs of about equal weight.
fn block_ranges(glyphs: &[Glyph<Outline>]) -> Vec<Range<usize>> {
    let total: usize = glyphs.iter().map(Glyph::weight).sum();
    let count = if total < ONE_BLOCK { 1 } else { (total / SMALLEST_BLOCK).min(MOST_BLOCKS) };
    let (mut ranges, mut first, mut so_far) = (Vec::new(), 0, 0);
    for (id, glyph) in glyphs.iter().enumerate() {
        so_far += Glyph::weight(glyph);
        if id + 1 == glyphs.len()
            || (ranges.len() + 1 < count && so_far * count >= total * (ranges.len() + 1))
        {
            ranges.push(std::mem::replace(&mut first, id + 1)..id + 1);
        }
    }
    ranges
}

fn is_sampled(id: usize, stride: usize) -> bool {
    stride > 0 && id.is_multiple_of(stride)
}

/// The glyphs of a range that are in the shared block, or those that are not.
fn members(
    range: Range<usize>,
    stride: usize,
    sampled: bool,
) -> impl Iterator<Item = usize> + Clone {
    range.filter(move |&id| is_sampled(id, stride) == sampled)
}

fn write_block(
    coder: &mut GlyphCoder,
    font: &Typeface<Outline>,
    glyphs: Range<usize>,
    ids: impl Iterator<Item = usize> + Clone,
) -> (Block<Vec<u8>>, Ledger) {
    let points = ids.clone().map(|id| Glyph::weight(&font.glyphs[id])).sum();
    coder.allow(points);
    let mut encoder = Encoder::new();
    for id in ids {
        coder.code(&mut encoder, id, Some(&font.glyphs[id])).expect(WELL_FORMED);
    }
    let (stream, ledger) = encoder.finish();
    (Block { glyphs, points, stream }, ledger)
}

fn read_block(
    coder: &mut GlyphCoder,
    block: &Block<&[u8]>,
    stride: usize,
    sampled: bool,
) -> Result<Vec<Glyph<Outline>>> {
    coder.allow(block.points);
    let mut decoder = Decoder::new(block.stream);
    members(block.glyphs.clone(), stride, sampled)
        .map(|id| coder.code(&mut decoder, id, None))
        .collect()
}

fn read_glyphs(directory: &Directory<&[u8]>) -> Result<Vec<Glyph<Outline>>> {
    let stride = directory.sample_stride;
    let mut coder = GlyphCoder::new(BUILT_IN.glyphs, directory.grid);
    let mut shared = read_block(&mut coder, &directory.shared, stride, true)?.into_iter();
    let blocks = match &directory.blocks[..] {
        [only] => vec![read_block(&mut coder, only, stride, false)],
        blocks => {
            parallel::map(blocks, |block| read_block(&mut coder.clone(), block, stride, false))
        }
    };
    let mut others = blocks.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten();
    let next = |id: usize| if is_sampled(id, stride) { shared.next() } else { others.next() };
    Ok((0..directory.glyph_count()).filter_map(next).collect())
}

/// The tables of each group that holds one that is `wanted`.
fn read_groups(
    directory: &Directory<&[u8]>,
    wanted: impl Fn(&Tag) -> bool,
) -> Result<BTreeMap<Tag, Vec<u8>>> {
    let mut groups: Vec<_> = directory
        .groups
        .iter()
        .filter(|group| group.tables.iter().any(|(tag, _)| wanted(tag)))
        .collect();
    groups.sort_by_key(|group| std::cmp::Reverse(group.stream.len()));
    let groups: Result<Vec<_>> =
        parallel::map(&groups, |group| tables::read(group)).into_iter().collect();
    Ok(groups?.into_iter().flatten().collect())
}

fn insert_cmap(tables: &mut BTreeMap<Tag, Vec<u8>>, map: Option<&CharacterMap>) -> Result<()> {
    if let Some(map) = map {
        tables.insert(*b"cmap", map.to_bytes().ok_or(Damage::OutOfRange)?);
    }
    Ok(())
}

/// Codes the character map, and then the glyph names if they and the glyph count are given.
fn code_characters(
    coder: &mut impl BitCoder,
    map: Option<&CharacterMap>,
    names: Option<(&[String], usize)>,
) -> Result<(Option<CharacterMap>, Vec<String>)> {
    code_characters_with(coder, &mut Predictor::new(BUILT_IN.tables, 16), map, names)
}

pub(super) fn code_characters_with(
    coder: &mut impl BitCoder,
    predictor: &mut Predictor,
    map: Option<&CharacterMap>,
    names: Option<(&[String], usize)>,
) -> Result<(Option<CharacterMap>, Vec<String>)> {
    let channel = &mut Channel { coder, predictor };
    let map = characters::code_map(channel, BUILT_IN.tables, map)?;
    let names = names.map(|(known, count)| {
        names::code_names(channel, BUILT_IN.text, known, count, map.as_ref())
    });
    if channel.coder.is_overrun() {
        return Err(Damage::EndsEarly);
    }
    Ok((map, names.transpose()?.unwrap_or_default()))
}
