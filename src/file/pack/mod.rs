//! The body of a pack: lists of names, a shared block of pictures, and blocks that go on from that one.
//!
//! `docs/format/packs.md` specifies it.

mod directory;
mod names;
mod reader;

pub use reader::PackReader;

use super::coding::{Encoding, PictureDecoding, SeriesReader, SeriesWriter};
use super::document::{Pack, Picture};
use super::error::{DecodeError, Place};
use super::ledger::Ledger;
use crate::parallel;
use directory::{Directory, Division, SHARED};
use names::{LIST_NAMES, MarkupCount};

pub(super) fn write(pack: &Pack, model: &dyn Encoding) -> (Vec<u8>, Ledger) {
    let count = pack.pictures.len();
    let division = Division::plan(count, pack.pictures.iter().map(|(_, own)| own.weight()).sum());
    let write_block = |writer: &mut dyn SeriesWriter<Picture>, block: usize| {
        let marked = |index: usize| {
            let (name, picture) = &pack.pictures[index];
            (index, names::marked(picture, name))
        };
        let members: Vec<(usize, Picture)> = division.members(block).map(marked).collect();
        let points = members.iter().map(|(_, picture)| picture.weight()).sum();
        (points, writer.write(&Vec::from_iter(members.iter().map(|(index, own)| (*index, own)))))
    };
    let write_blocks = || {
        let mut writer =
            if division.is_divided() { model.light_pictures() } else { model.pictures() };
        let shared = write_block(&mut *writer, SHARED);
        let others = Vec::from_iter(1..division.block_count());
        let others = parallel::map(&others, |&block| write_block(&mut *writer.fork(), block));
        [shared].into_iter().chain(others).collect::<Vec<_>>()
    };
    let all_names: Vec<&str> = pack.pictures.iter().map(|(name, _)| name.as_str()).collect();
    let write_lists = || {
        let runs = Vec::from_iter(all_names.chunks(LIST_NAMES));
        parallel::map(&runs, |run| model.light_pictures().write(&[(0, &names::to_list(run))]))
    };
    let (blocks, lists) = parallel::join(write_blocks, write_lists);
    let mut ledger = Ledger::default();
    blocks.iter().map(|block| &block.1).chain(&lists).for_each(|(_, spent)| ledger.add(spent));
    let directory = Directory {
        division,
        lists: names::keys(&all_names).zip(lists.iter().map(|(stream, _)| &stream[..])).collect(),
        blocks: blocks.iter().map(|(points, (stream, _))| (*points, &stream[..])).collect(),
    };
    (directory.to_bytes(), ledger)
}

pub(super) fn read(body: &[u8], model: &dyn PictureDecoding) -> Result<Pack, DecodeError> {
    let directory = Directory::parse(body)?;
    let (names, pictures) =
        parallel::join(|| read_names(&directory, model), || read_pictures(&directory, model));
    let (mut restored, markup) = (Vec::new(), MarkupCount::default());
    for (name, picture) in names?.into_iter().zip(pictures?) {
        let picture = names::unmarked(picture, &name, &markup)?;
        restored.push((name, picture));
    }
    Ok(Pack { pictures: restored })
}

fn read_names(
    directory: &Directory,
    model: &dyn PictureDecoding,
) -> Result<Vec<String>, DecodeError> {
    let lists =
        parallel::map_range(directory.lists.len(), |list| read_list(directory, model, list));
    Ok(lists.into_iter().collect::<Result<Vec<_>, _>>()?.concat())
}

fn read_list(
    directory: &Directory,
    model: &dyn PictureDecoding,
    list: usize,
) -> Result<Vec<String>, DecodeError> {
    let mut reader = model.light_pictures();
    let mut stream = reader.begin(directory.lists[list].1, 0);
    let names = reader.read(&mut stream, 0).and_then(|text| names::from_list(&text.markup));
    let names = names.and_then(|names| directory.check_list(list, &names).map(|()| names));
    names.map_err(|damage| damage.at(Place::Names))
}

fn read_pictures(
    directory: &Directory,
    model: &dyn PictureDecoding,
) -> Result<Vec<Picture>, DecodeError> {
    let (mut reader, markup) = (first_reader(directory, model), MarkupCount::default());
    let mut shared = read_block(directory, &mut *reader, SHARED, &markup)?.into_iter();
    let blocks = parallel::map(&Vec::from_iter(1..directory.blocks.len()), |&block| {
        read_block(directory, &mut *reader.fork(), block, &markup)
    });
    let mut others = blocks.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
    let next = |index| match directory.division.block_of(index) {
        SHARED => shared.next(),
        _ => others.next(),
    };
    Ok((0..).map_while(next).collect())
}

/// The reader for the shared block.
fn first_reader(
    directory: &Directory,
    model: &dyn PictureDecoding,
) -> Box<dyn SeriesReader<Picture>> {
    if directory.division.is_divided() { model.light_pictures() } else { model.pictures() }
}

fn read_block(
    directory: &Directory,
    reader: &mut dyn SeriesReader<Picture>,
    block: usize,
    markup: &MarkupCount,
) -> Result<Vec<Picture>, DecodeError> {
    let (points, bytes) = directory.blocks[block];
    let mut stream = reader.begin(bytes, points);
    let read = |index: usize| {
        let read = reader.read(&mut stream, index);
        let picture = read.map_err(|damage| damage.at(Place::Picture { block, index }))?;
        markup.add(picture.markup.len())?;
        Ok(picture)
    };
    directory.division.members(block).map(read).collect()
}
