//! The body of a font: a directory of streams that can be decoded side by side.

mod blocks;
mod directory;
mod reader;
pub(crate) mod tables;

use std::collections::BTreeMap;
use std::ops::Range;

pub use reader::{FontReader, GlyphOutlines};

use super::coding::{Encoding, FontDecoding, SeriesReader, SeriesWriter};
use super::document::{CharacterMap, Glyph, Tag, Typeface, Version};
use super::error::{Damage, DecodeError, Place};
use super::ledger::{Ledger, Part};
use super::points::Settings;
use crate::curve::outline::Outline;
use crate::parallel;
use blocks::Sharing;
use directory::{Block, Directory};

type GlyphReader = dyn SeriesReader<Glyph<Outline>>;

pub(super) fn write(
    font: &Typeface<Outline>,
    is_subset: bool,
    model: &dyn Encoding,
) -> (Vec<u8>, Ledger) {
    let outline = font.glyphs.iter().find_map(Glyph::outline);
    let grid = outline.map(|outline| outline.grid).unwrap_or_default();
    let points = Settings::of(font);
    let (sharing, ranges) = blocks::plan(font, is_subset, model.block_sizes());
    let write_glyphs = || {
        let mut writer = model.glyphs(grid, points);
        let shared = write_block(&mut *writer, font, 0..font.glyphs.len(), sharing, true);
        let write = |range: &Range<usize>| {
            write_block(&mut *writer.fork(), font, range.clone(), sharing, false)
        };
        (parallel::map(&ranges, write), shared)
    };
    let write_tables = || {
        let map = font.tables.get(b"cmap").and_then(|table| {
            CharacterMap::parse(table).filter(|map| map.to_bytes().as_ref() == Some(table))
        });
        let groups = tables::groups(&font.tables, map.is_some());
        (
            model.characters(map.as_ref(), &font.glyph_names, font.glyphs.len()),
            parallel::map(&groups, |group| tables::write(group, model)),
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
        Directory { units_per_em, grid, sharing, shared, blocks, characters, groups, points };
    (directory.to_bytes(), ledger)
}

pub(super) fn read(
    body: &[u8],
    version: Version,
    model: &dyn FontDecoding,
) -> Result<Typeface<Outline>, DecodeError> {
    let directory = Directory::parse(body, version)?;
    let names = Some(directory.glyph_count());
    let (glyphs, tables) = parallel::join(
        || read_glyphs(&directory, model),
        || read_tables(&directory, model, |_| true, names),
    );
    let (tables, glyph_names) = tables?;
    Ok(Typeface { units_per_em: directory.units_per_em, glyphs: glyphs?, glyph_names, tables })
}

fn write_block(
    writer: &mut dyn SeriesWriter<Glyph<Outline>>,
    font: &Typeface<Outline>,
    glyphs: Range<usize>,
    sharing: Sharing,
    shared: bool,
) -> (Block<Vec<u8>>, Ledger) {
    let members: Vec<_> =
        sharing.members(glyphs.clone(), shared).map(|id| (id, &font.glyphs[id])).collect();
    let points = members.iter().map(|(_, glyph)| glyph.weight()).sum();
    let (stream, ledger) = writer.write(&members);
    (Block { glyphs, points, stream }, ledger)
}

/// Block 0 is the shared one.
fn read_block(
    reader: &mut GlyphReader,
    directory: &Directory<&[u8]>,
    number: usize,
) -> Result<Vec<Glyph<Outline>>, DecodeError> {
    let block = directory.block(number);
    let mut stream = reader.begin(block.stream, block.points);
    let read =
        |id| reader.read(&mut stream, id).map_err(|damage| damage.at(Place::glyph(number, id)));
    directory.sharing.members(block.glyphs.clone(), number == 0).map(read).collect()
}

fn read_glyphs(
    directory: &Directory<&[u8]>,
    model: &dyn FontDecoding,
) -> Result<Vec<Glyph<Outline>>, DecodeError> {
    let mut reader = model.glyphs(directory.grid, directory.points);
    let mut shared = read_block(&mut *reader, directory, 0)?.into_iter();
    // The last block may use up the reader itself, which saves a copy where copies would be felt.
    let blocks = match directory.blocks.len() {
        1 => vec![read_block(&mut *reader, directory, 1)],
        2 => {
            let mut copy = reader.fork();
            let (first, second) = parallel::join(
                || read_block(&mut *copy, directory, 1),
                || read_block(&mut *reader, directory, 2),
            );
            vec![first, second]
        }
        count => parallel::map(&Vec::from_iter(1..=count), |&number| {
            read_block(&mut *reader.fork(), directory, number)
        }),
    };
    let mut others = blocks.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
    let next = |id: usize| match directory.sharing.includes(id) {
        true => shared.next(),
        false => others.next(),
    };
    Ok((0..directory.glyph_count()).filter_map(next).collect())
}

type Tables = BTreeMap<Tag, Vec<u8>>;

/// The `wanted` tables, `cmap`, any that are stored with them, and so many glyph `names`.
fn read_tables(
    directory: &Directory<&[u8]>,
    model: &dyn FontDecoding,
    wanted: impl Fn(&Tag) -> bool + Sync,
    names: Option<usize>,
) -> Result<(Tables, Vec<String>), DecodeError> {
    let (groups, characters) = parallel::join(
        || tables::read(&directory.groups, model, &wanted),
        || model.characters(directory.characters, names),
    );
    let in_characters = |damage: Damage| damage.at(Place::Characters);
    let (mut tables, (map, names)) = (groups?, characters.map_err(in_characters)?);
    if let Some(map) = map {
        tables.insert(*b"cmap", map.to_bytes().ok_or(in_characters(Damage::OutOfRange))?);
    }
    Ok((tables, names))
}
