//! Single pictures from a pack.

use std::sync::atomic::AtomicUsize;

use super::{Index, SHARED};
use crate::file::coding::{Decoding, SeriesReader};
use crate::file::container::{self, Contents, Kind};
use crate::file::document::{Content, Document, Picture};
use crate::file::error::DecodeError;
use crate::file::recipe;

/// Lists the names in a pack, and decodes only the blocks that hold the pictures asked for.
///
/// ```
/// # #[cfg(feature = "convert")] {
/// let dot = br#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 8 8"><circle r="2"/></svg>"#;
/// let file = tautline::pack(&[("shapes/dot", dot)], &Default::default())?.document.to_bytes();
///
/// let mut pack = tautline::PackReader::new(&file)?;
/// assert_eq!(pack.names(), ["shapes/dot"]);
/// assert!(pack.picture("shapes/dot")?.to_svg()?.contains("<circle"));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
pub struct PackReader<'a> {
    index: Index<'a>,
    model: &'static dyn Decoding,
    /// An empty picture that was made as those of the pack were.
    blank: Document,
    /// The shared block, and the reader that has learnt from it.
    shared: Option<(Vec<Picture>, Box<dyn SeriesReader<Picture>>)>,
    /// The other block that was read last, and its number.
    latest: (Vec<Picture>, usize),
}

impl<'a> PackReader<'a> {
    /// Checks the file and reads its names.
    pub fn new(file: &'a [u8]) -> Result<Self, DecodeError> {
        let contents = container::unwrap(file)?;
        Self::open(&contents, contents.model.decoding())
    }

    /// Like [`new`](Self::new), but only for the fast model, so that the dense one need not be linked.
    pub fn new_fast(file: &'a [u8]) -> Result<Self, DecodeError> {
        Self::open(&container::unwrap_fast(file)?, &crate::file::fast::Fast)
    }

    fn open(contents: &Contents<'a>, decoding: &'static dyn Decoding) -> Result<Self, DecodeError> {
        let &Contents { version, model, kind: Kind::Pack, recipe, body } = contents else {
            return Err(DecodeError::NotAPack);
        };
        let (recipe, content) = (recipe::unpack(recipe)?, Content::Picture(Picture::default()));
        Ok(Self {
            index: Index::read(body, decoding)?,
            model: decoding,
            blank: Document { version, model, recipe, content },
            shared: None,
            latest: (Vec::new(), SHARED),
        })
    }

    /// The names in their stored order. Each is a relative path with `/` between its parts, and
    /// cannot lead out of a folder that it is joined to.
    pub fn names(&self) -> &[String] {
        &self.index.names
    }

    /// The picture of this name, as a document of its own.
    pub fn picture(&mut self, name: &str) -> Result<Document, DecodeError> {
        let Self { index, latest, .. } = self;
        let wanted = index.names.iter().position(|own| own == name);
        let wanted = wanted.ok_or_else(|| DecodeError::NoSuchPicture(name.to_owned()))?;
        let (shared, reader) = match &mut self.shared {
            Some(shared) => shared,
            unread => {
                let mut reader = self.model.pictures();
                unread
                    .insert((index.read_block(&mut *reader, SHARED, &AtomicUsize::new(0))?, reader))
            }
        };
        let division = index.directory.division;
        let block = division.block_of(wanted);
        if block != SHARED && block != latest.1 {
            *latest = (index.read_block(&mut *reader.fork(), block, &AtomicUsize::new(0))?, block);
        }
        let pictures = if block == SHARED { shared } else { &mut latest.0 };
        let place = division.members(block, wanted).count();
        Ok(self.blank.with_content(Content::Picture(pictures[place].clone())))
    }
}
