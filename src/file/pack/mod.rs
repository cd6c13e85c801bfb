//! The body of a pack: its names, a shared block of pictures, and blocks that go on from that one.
//!
//! `docs/format/packs.md` specifies it.

mod directory;
mod names;
mod reader;

use std::sync::atomic::{AtomicUsize, Ordering};

pub use reader::PackReader;

use super::coding::{Decoding, Encoding, SeriesReader, SeriesWriter};
use super::document::{Pack, Picture};
use super::error::{DecodeError, Place};
use super::ledger::Ledger;
use crate::{limits, parallel};
use directory::{Directory, Division};

/// The block that every other one starts from.
const SHARED: usize = 0;

pub(super) fn write(pack: &Pack, model: &dyn Encoding) -> (Vec<u8>, Ledger) {
    let count = pack.pictures.len();
    let division = Division::plan(count, pack.pictures.iter().map(|(_, own)| own.weight()).sum());
    let write_block = |writer: &mut dyn SeriesWriter<Picture>, block: usize| {
        let marked =
            |index: usize| (index, names::marked(&pack.pictures[index].1, &pack.pictures[index].0));
        let members: Vec<(usize, Picture)> = division.members(block, count).map(marked).collect();
        let points = members.iter().map(|(_, picture)| picture.weight()).sum();
        (points, writer.write(&Vec::from_iter(members.iter().map(|(index, own)| (*index, own)))))
    };
    let write_pictures = || {
        let mut writer = model.pictures();
        let shared = write_block(&mut *writer, SHARED);
        let others = Vec::from_iter(1..division.block_count(count));
        let others = parallel::map(&others, |&block| write_block(&mut *writer.fork(), block));
        [shared].into_iter().chain(others).collect::<Vec<_>>()
    };
    let list = names::to_list(pack.pictures.iter().map(|(name, _)| name.as_str()));
    let (written, (names, mut ledger)) = parallel::join(write_pictures, || model.picture(&list));
    written.iter().for_each(|(_, (_, spent))| ledger.add(spent));
    let blocks = written.iter().map(|(points, (stream, _))| (*points, &stream[..])).collect();
    (Directory { division, names: &names, blocks }.to_bytes(), ledger)
}

pub(super) fn read(body: &[u8], model: &dyn Decoding) -> Result<Pack, DecodeError> {
    let index = Index::read(body, model)?;
    let (mut reader, markup_bytes) = (model.pictures(), AtomicUsize::new(0));
    let mut shared = index.read_block(&mut *reader, SHARED, &markup_bytes)?.into_iter();
    let blocks = parallel::map(&Vec::from_iter(1..index.directory.blocks.len()), |&block| {
        index.read_block(&mut *reader.fork(), block, &markup_bytes)
    });
    let mut others = blocks.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten();
    let pictures = (0..).map_while(|number| match index.directory.division.block_of(number) {
        SHARED => shared.next(),
        _ => others.next(),
    });
    Ok(Pack { pictures: index.names.into_iter().zip(pictures).collect() })
}

/// What a pack holds, and where.
#[derive(Debug)]
struct Index<'a> {
    directory: Directory<'a>,
    names: Vec<String>,
}

impl<'a> Index<'a> {
    fn read(body: &'a [u8], model: &dyn Decoding) -> Result<Self, DecodeError> {
        let directory = Directory::parse(body)?;
        let names = model.picture(directory.names).and_then(|list| names::from_list(&list.markup));
        let names = names.map_err(|damage| damage.at(Place::Names))?;
        directory.check_count(names.len())?;
        Ok(Self { directory, names })
    }

    /// `markup_bytes` counts what has been read, in this block and in others, against the limit.
    fn read_block(
        &self,
        reader: &mut dyn SeriesReader<Picture>,
        block: usize,
        markup_bytes: &AtomicUsize,
    ) -> Result<Vec<Picture>, DecodeError> {
        let (points, bytes) = self.directory.blocks[block];
        let mut stream = reader.begin(bytes, points);
        let read = |index: usize| {
            let read = reader.read(&mut stream, index);
            let picture = read.map_err(|damage| damage.at(Place::Picture { block, index }))?;
            let length = names::unmarked_length(&picture, &self.names[index]);
            let before = markup_bytes.fetch_add(length, Ordering::Relaxed);
            limits::check(before.saturating_add(length), limits::INPUT_BYTES, "bytes of markup")?;
            Ok(names::unmarked(picture, &self.names[index]))
        };
        self.directory.division.members(block, self.names.len()).map(read).collect()
    }
}
