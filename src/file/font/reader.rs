//! Reads single glyphs without decoding the whole font.

use std::collections::HashMap;
use std::fmt;

use kurbo::{Affine, BezPath, Vec2};

use super::directory::Directory;
use super::{GlyphReader, read_tables};
use crate::curve::outline::Outline;
use crate::file::coding::{FontDecoding, Stream};
use crate::file::container::{self, Contents, Kind};
use crate::file::document::{Body, CharacterMap, Glyph, Model, Tag, Version};
use crate::file::error::{Damage, DecodeError, Place};
use crate::limits;

/// Reads the glyphs of a `.taut` font on demand.
///
/// A glyph costs at most the shared block and its own block as far as that glyph. What has been
/// decoded is kept, so nothing is decoded twice.
pub struct FontReader<'a> {
    directory: Directory<&'a [u8]>,
    model: &'static dyn FontDecoding,
    version: Version,
    /// The shared block, and the others that are part read, by number.
    shared: Option<Reading<'a>>,
    open: HashMap<usize, Reading<'a>>,
    glyphs: HashMap<usize, Glyph<Outline>>,
    map: Option<CharacterMap>,
}

impl fmt::Debug for FontReader<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter
            .debug_struct("FontReader")
            .field("glyph_count", &self.glyph_count())
            .finish_non_exhaustive()
    }
}

/// How far a block has been read.
struct Reading<'a> {
    reader: Box<GlyphReader>,
    stream: Stream<'a>,
    block: usize,
    /// The first glyph id that has not been looked at.
    next: usize,
}

impl<'a> Reading<'a> {
    fn new(mut reader: Box<GlyphReader>, directory: &Directory<&'a [u8]>, number: usize) -> Self {
        let block = directory.block(number);
        let stream = reader.begin(block.stream, block.points);
        Self { reader, stream, block: number, next: block.glyphs.start }
    }

    /// Reads the block's glyphs below `end`. It takes `self`, so that damage ends the reading.
    fn until(
        mut self,
        end: usize,
        directory: &Directory<&[u8]>,
        glyphs: &mut HashMap<usize, Glyph<Outline>>,
    ) -> Result<Self, DecodeError> {
        for id in directory.sharing.members(self.next..end, self.block == 0) {
            let glyph = self.reader.read(&mut self.stream, id);
            glyphs.insert(id, glyph.map_err(|damage| damage.at(Place::glyph(self.block, id)))?);
        }
        Ok(Self { next: self.next.max(end), ..self })
    }
}

/// What one glyph draws, in font units with y upwards.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct GlyphOutlines {
    /// How far the pen moves on.
    pub advance: u16,
    /// Its own outline, or those of its components, each with its place in the glyph.
    pub parts: Vec<(Affine, Outline)>,
    /// The contours that kept their source's points: lines and quadratics, already in place.
    pub kept: BezPath,
}

impl GlyphOutlines {
    /// All the parts and the kept contours as one path, to be filled by the non-zero rule.
    pub fn to_path(&self) -> BezPath {
        let fitted = self.parts.iter().flat_map(|(place, outline)| *place * outline.to_path());
        fitted.chain(&self.kept).collect()
    }
}

impl<'a> FontReader<'a> {
    /// Checks the file, reads its directory, and for a large font of the fast model, its shared block.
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
        model: &'static dyn FontDecoding,
    ) -> Result<Self, DecodeError> {
        if contents.kind != Kind::Font {
            return Err(DecodeError::NotAFont);
        }
        let mut reader = Self {
            directory: Directory::parse(contents.body, contents.version)?,
            model,
            version: contents.version,
            shared: None,
            open: HashMap::new(),
            glyphs: HashMap::new(),
            map: None,
        };
        // A large fast font's shared block is read now, so that no glyph takes longer than another.
        if contents.model == Model::Fast && reader.directory.sharing.stride > 0 {
            let last =
                reader.directory.sharing.members(0..reader.directory.glyph_count(), true).last();
            last.map(|id| reader.stored(id as u16)).transpose()?;
        }
        Ok(reader)
    }

    /// The size of the em, in font units.
    pub fn units_per_em(&self) -> u16 {
        self.directory.units_per_em
    }

    /// The number of glyphs.
    pub fn glyph_count(&self) -> u16 {
        self.directory.glyph_count() as u16
    }

    /// The glyph that the font's Unicode map gives a character.
    pub fn glyph_id(&mut self, character: char) -> Result<Option<u16>, DecodeError> {
        if self.map.is_none() {
            let tables = self.tables(&[*b"cmap"])?;
            self.map = tables.get(b"cmap").and_then(|table| CharacterMap::parse(table));
        }
        let pairs = self.map.get_or_insert_default().unicode();
        let found = pairs.binary_search_by_key(&u32::from(character), |pair| pair.0);
        Ok(found.ok().map(|index| pairs[index].1))
    }

    /// The outlines of a glyph, with composites resolved.
    pub fn glyph(&mut self, id: u16) -> Result<GlyphOutlines, DecodeError> {
        self.glyph_moved(id, |_| Vec::new())
    }

    /// `moves` gives how far a glyph's first points or components are from where they are stored.
    pub(crate) fn glyph_moved(
        &mut self,
        id: u16,
        moves: impl Fn(&Glyph<Outline>) -> Vec<Vec2>,
    ) -> Result<GlyphOutlines, DecodeError> {
        let advance = self.stored(id)?.advance;
        let (mut parts, mut pending) = (Vec::new(), vec![(Affine::IDENTITY, id, 0)]);
        let mut kept = BezPath::new();
        for _ in 0..=limits::COMPONENTS {
            let Some((place, id, depth)) = pending.pop() else {
                return Ok(GlyphOutlines { advance, parts, kept });
            };
            if id >= self.glyph_count() {
                break;
            }
            let glyph = self.stored(id)?;
            let moves = moves(glyph);
            let moved = |index: usize| moves.get(index).copied().unwrap_or_default();
            match &glyph.body {
                Body::Outline(outline) => parts.push((place, outline.clone())),
                Body::Points(contours) => {
                    let at = |index: usize| place * (contours.points[index].point() + moved(index));
                    kept.extend(contours.path_through(at));
                }
                Body::Composite(_) if depth == limits::COMPONENT_DEPTH => break,
                Body::Composite(components) => {
                    pending.extend(components.iter().enumerate().rev().map(|(index, part)| {
                        (
                            place * part.transform().then_translate(moved(index)),
                            part.glyph,
                            depth + 1,
                        )
                    }));
                }
            }
        }
        Err(Damage::BadComposite.into())
    }

    pub(crate) fn stored(&mut self, id: u16) -> Result<&Glyph<Outline>, DecodeError> {
        let index = usize::from(id);
        if index < self.directory.glyph_count() && !self.glyphs.contains_key(&index) {
            self.read_as_far_as(index).map_err(|error| error.in_version(self.version))?;
        }
        self.glyphs.get(&index).ok_or(DecodeError::NoSuchGlyph(id))
    }

    fn read_as_far_as(&mut self, id: usize) -> Result<(), DecodeError> {
        let Self { directory, model, glyphs, .. } = self;
        let is_shared = directory.sharing.includes(id);
        let begin = || Reading::new(model.glyphs(directory.grid, directory.points), directory, 0);
        let end = if is_shared { id + 1 } else { directory.glyph_count() };
        let reading = self.shared.take().unwrap_or_else(begin).until(end, directory, glyphs)?;
        let primed = &self.shared.insert(reading).reader;
        if !is_shared {
            let number = 1 + directory.blocks.partition_point(|block| block.glyphs.end <= id);
            let begin = || Reading::new(primed.fork(), directory, number);
            let reading = self.open.remove(&number).unwrap_or_else(begin);
            let reading = reading.until(id + 1, directory, glyphs)?;
            if reading.next < directory.block(number).glyphs.end {
                self.open.insert(number, reading);
            }
        }
        Ok(())
    }

    pub(crate) fn has_table(&self, tag: &Tag) -> bool {
        self.directory.groups.iter().flat_map(|group| &group.tables).any(|table| table.0 == *tag)
    }

    /// The `wanted` tables and `cmap`, and any that are stored with them.
    pub(crate) fn tables(&self, wanted: &[Tag]) -> Result<super::Tables, DecodeError> {
        let read = read_tables(&self.directory, self.model, |tag| wanted.contains(tag), None);
        Ok(read.map_err(|error| error.in_version(self.version))?.0)
    }
}
