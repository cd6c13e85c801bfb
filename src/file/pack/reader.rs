//! Single pictures from a pack.

use std::fmt;

use super::directory::{Directory, SHARED};
use super::names::{self, LIST_NAMES, MarkupCount};
use super::{first_reader, read_block, read_list, read_names};
use crate::file::coding::{PictureDecoding, SeriesReader};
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
/// assert_eq!(pack.names()?, ["shapes/dot"]);
/// assert!(pack.picture("shapes/dot")?.to_svg()?.contains("<circle"));
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct PackReader<'a> {
    directory: Directory<'a>,
    model: &'static dyn PictureDecoding,
    /// An empty picture that was made as those of the pack were.
    blank: Document,
    /// The list of names that was read last, and its number.
    list: Option<(Vec<String>, usize)>,
    /// The shared block, and the reader that has learnt from it.
    shared: Option<(Vec<Picture>, Box<dyn SeriesReader<Picture>>)>,
    /// The other block that was read last, and its number.
    latest: (Vec<Picture>, usize),
}

impl fmt::Debug for PackReader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_struct("PackReader").finish_non_exhaustive()
    }
}

impl<'a> PackReader<'a> {
    /// Checks the file and reads its directory.
    pub fn new(file: &'a [u8]) -> Result<Self, DecodeError> {
        let contents = container::unwrap(file)?;
        Self::open(&contents, contents.model.decoding())
    }

    /// Like [`new`](Self::new), but only for the fast model, so that the dense one need not be linked.
    pub fn new_fast(file: &'a [u8]) -> Result<Self, DecodeError> {
        Self::open(&container::unwrap_fast(file)?, &crate::file::fast::Fast)
    }

    fn open(
        contents: &Contents<'a>,
        decoding: &'static dyn PictureDecoding,
    ) -> Result<Self, DecodeError> {
        let &Contents { version, model, kind: Kind::Pack, recipe, body } = contents else {
            return Err(DecodeError::NotAPack);
        };
        let (recipe, content) = (recipe::unpack(recipe)?, Content::Picture(Picture::default()));
        Ok(Self {
            directory: Directory::parse(body)?,
            list: None,
            model: decoding,
            blank: Document { version, model, recipe, content },
            shared: None,
            latest: (Vec::new(), SHARED),
        })
    }

    /// The names, in the order of their code points. Each is a relative path with `/` between its
    /// parts, and cannot lead out of a folder that it is joined to.
    pub fn names(&self) -> Result<Vec<String>, DecodeError> {
        read_names(&self.directory, self.model)
    }

    /// The picture of this name, as a document of its own.
    pub fn picture(&mut self, name: &str) -> Result<Document, DecodeError> {
        let index = self.index_of(name)?;
        let Self { directory, latest, .. } = self;
        let markup = MarkupCount::default();
        let (shared, reader) = match &mut self.shared {
            Some(shared) => shared,
            unread => {
                let mut reader = first_reader(directory, self.model);
                unread.insert((read_block(directory, &mut *reader, SHARED, &markup)?, reader))
            }
        };
        let block = directory.division.block_of(index);
        if block != SHARED && block != latest.1 {
            *latest = (read_block(directory, &mut *reader.fork(), block, &markup)?, block);
        }
        let pictures = if block == SHARED { shared } else { &mut latest.0 };
        let place = directory.division.members(block).take_while(|&own| own < index).count();
        let picture = names::unmarked(pictures[place].clone(), name, &MarkupCount::default())?;
        Ok(self.blank.with_content(Content::Picture(picture)))
    }

    fn index_of(&mut self, name: &str) -> Result<usize, DecodeError> {
        let number = self.directory.list_of(name);
        let (names, _) = match self.list.take().filter(|list| list.1 == number) {
            Some(list) => self.list.insert(list),
            None => self.list.insert((read_list(&self.directory, self.model, number)?, number)),
        };
        let place = names.iter().position(|own| own == name);
        Ok(number * LIST_NAMES
            + place.ok_or_else(|| DecodeError::NoSuchPicture(name.to_owned()))?)
    }
}
