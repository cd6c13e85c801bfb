//! The body of a font: a directory of streams that can be decoded side by side.

mod blocks;
pub(crate) mod characters;
mod directory;
pub(crate) mod glyphs;
mod names;
mod reader;
pub(crate) mod tables;

use std::collections::BTreeMap;
use std::ops::Range;

pub use reader::{FontReader, GlyphOutlines};

use super::entropy::{BitCoder, Decoder, Encoder, Ledger, Part, Predictor};
use super::priors::BUILT_IN;
use super::scalars::Channel;
use crate::curve::outline::Outline;
use crate::file::document::{CharacterMap, Glyph, Tag, Typeface};
use crate::file::error::{Damage, DecodeError, Result, WELL_FORMED};
use crate::parallel;
use blocks::Sharing;
use directory::{Block, Directory};
use glyphs::GlyphCoder;

pub(crate) fn write(font: &Typeface<Outline>) -> (Vec<u8>, Ledger) {
    let outline = font.glyphs.iter().find_map(Glyph::outline);
    let grid = outline.map(|outline| outline.grid).unwrap_or_default();
    let (sharing, ranges) = blocks::plan(font);
    let write_glyphs = || {
        let mut coder = GlyphCoder::new(BUILT_IN.glyphs, grid);
        let shared = write_block(&mut coder, font, 0..font.glyphs.len(), sharing, true);
        let write = |range: &Range<usize>| {
            write_block(&mut coder.clone(), font, range.clone(), sharing, false)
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
    let directory = Directory { units_per_em, grid, sharing, shared, blocks, characters, groups };
    (directory.to_bytes(), ledger)
}

pub(crate) fn read(body: &[u8]) -> Result<Typeface<Outline>, DecodeError> {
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

fn write_block(
    coder: &mut GlyphCoder,
    font: &Typeface<Outline>,
    glyphs: Range<usize>,
    sharing: Sharing,
    shared: bool,
) -> (Block<Vec<u8>>, Ledger) {
    let ids = sharing.members(glyphs.clone(), shared);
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
    sharing: Sharing,
    shared: bool,
) -> Result<Vec<Glyph<Outline>>> {
    coder.allow(block.points);
    let mut decoder = Decoder::new(block.stream);
    sharing
        .members(block.glyphs.clone(), shared)
        .map(|id| coder.code(&mut decoder, id, None))
        .collect()
}

fn read_glyphs(directory: &Directory<&[u8]>) -> Result<Vec<Glyph<Outline>>> {
    let sharing = directory.sharing;
    let mut coder = GlyphCoder::new(BUILT_IN.glyphs, directory.grid);
    let mut shared = read_block(&mut coder, &directory.shared, sharing, true)?.into_iter();
    let blocks = match &directory.blocks[..] {
        [only] => vec![read_block(&mut coder, only, sharing, false)],
        [first, second] => {
            let mut copy = coder.clone();
            let read = |coder: &mut GlyphCoder, block| read_block(coder, block, sharing, false);
            let (first, second) =
                parallel::join(|| read(&mut coder, first), || read(&mut copy, second));
            vec![first, second]
        }
        blocks => {
            parallel::map(blocks, |block| read_block(&mut coder.clone(), block, sharing, false))
        }
    };
    let mut others = blocks.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten();
    let next = |id: usize| if sharing.includes(id) { shared.next() } else { others.next() };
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

pub(crate) fn code_characters_with(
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
