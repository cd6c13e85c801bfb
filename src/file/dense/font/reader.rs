//! Reads single glyphs without decoding the whole font.

use std::collections::HashMap;

use kurbo::{Affine, BezPath};

use super::directory::{Block, Directory};
use super::glyphs::GlyphCoder;
use super::{code_characters, read_groups};
use crate::curve::outline::Outline;
use crate::file::dense::entropy::Decoder;
use crate::file::dense::priors::BUILT_IN;
use crate::file::document::{Body, CharacterMap, Glyph};
use crate::file::{Damage, DecodeError, Kind, container};
use crate::limits;

/// Reads the glyphs of a `.taut` font on demand.
///
/// A glyph costs at most the shared block and its own block as far as that glyph. What has been
/// decoded is kept, so nothing is decoded twice.
#[derive(Debug)]
pub struct FontReader<'a> {
    directory: Directory<&'a [u8]>,
    /// The shared block, and the others that are part read, by index.
    shared: Option<Reading<'a>>,
    open: HashMap<usize, Reading<'a>>,
    glyphs: HashMap<usize, Glyph<Outline>>,
    map: Option<CharacterMap>,
}

/// How far a block has been read.
#[derive(Debug)]
struct Reading<'a> {
    coder: GlyphCoder,
    decoder: Decoder<'a>,
    /// The first glyph id that has not been looked at.
    next: usize,
}

impl<'a> Reading<'a> {
    fn new(mut coder: GlyphCoder, block: &Block<&'a [u8]>) -> Self {
        coder.allow(block.points);
        Self { coder, decoder: Decoder::new(block.stream), next: block.glyphs.start }
    }

    /// Reads the block's glyphs below `end`. It takes `self`, so that damage ends the reading.
    fn until(
        mut self,
        end: usize,
        is_member: impl Fn(usize) -> bool,
        glyphs: &mut HashMap<usize, Glyph<Outline>>,
    ) -> Result<Self, Damage> {
        for id in (self.next..end).filter(|&id| is_member(id)) {
            glyphs.insert(id, self.coder.code(&mut self.decoder, id, None)?);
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
}

impl GlyphOutlines {
    /// All the parts as one path, to be filled by the non-zero rule.
    pub fn to_path(&self) -> BezPath {
        self.parts.iter().flat_map(|(place, outline)| *place * outline.to_path()).collect()
    }
}

impl<'a> FontReader<'a> {
    /// Checks the file and reads its directory.
    pub fn new(file: &'a [u8]) -> Result<Self, DecodeError> {
        let contents = container::unwrap(file)?;
        if contents.kind != Kind::Font {
            return Err(DecodeError::NotAFont);
        }
        Ok(Self {
            directory: Directory::parse(contents.body)?,
            shared: None,
            open: HashMap::new(),
            glyphs: HashMap::new(),
            map: None,
        })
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
            let stored =
                code_characters(&mut Decoder::new(self.directory.characters), None, None)?.0;
            let tables = read_groups(&self.directory, |tag| stored.is_none() && tag == b"cmap")?;
            self.map = stored.or_else(|| CharacterMap::parse(tables.get(b"cmap")?));
        }
        let pairs = self.map.get_or_insert_default().unicode();
        let found = pairs.binary_search_by_key(&u32::from(character), |pair| pair.0);
        Ok(found.ok().map(|index| pairs[index].1))
    }

    /// The outlines of a glyph, with composites resolved.
    pub fn glyph(&mut self, id: u16) -> Result<GlyphOutlines, DecodeError> {
        let advance = self.stored(id)?.advance;
        let (mut parts, mut pending) = (Vec::new(), vec![(Affine::IDENTITY, id, 0)]);
        for _ in 0..=limits::COMPONENTS {
            let Some((place, id, depth)) = pending.pop() else {
                return Ok(GlyphOutlines { advance, parts });
            };
            if id >= self.glyph_count() {
                break;
            }
            match &self.stored(id)?.body {
                Body::Outline(outline) => parts.push((place, outline.clone())),
                Body::Composite(_) if depth == limits::COMPONENT_DEPTH => break,
                Body::Composite(components) => {
                    pending.extend(
                        components
                            .iter()
                            .rev()
                            .map(|part| (place * part.transform(), part.glyph, depth + 1)),
                    );
                }
            }
        }
        Err(Damage::BadComposite.into())
    }

    pub(crate) fn stored(&mut self, id: u16) -> Result<&Glyph<Outline>, DecodeError> {
        let index = usize::from(id);
        if index < self.directory.glyph_count() && !self.glyphs.contains_key(&index) {
            self.read_as_far_as(index)?;
        }
        self.glyphs.get(&index).ok_or(DecodeError::NoSuchGlyph(id))
    }

    fn read_as_far_as(&mut self, id: usize) -> Result<(), Damage> {
        let Directory { grid, sharing, ref shared, ref blocks, .. } = self.directory;
        let begin = || Reading::new(GlyphCoder::new(BUILT_IN.glyphs, grid), shared);
        let end = if sharing.includes(id) { id + 1 } else { shared.glyphs.end };
        let reading = self.shared.take().unwrap_or_else(begin);
        let reading = reading.until(end, |id| sharing.includes(id), &mut self.glyphs)?;
        let primed = &self.shared.insert(reading).coder;
        if !sharing.includes(id) {
            let number = blocks.partition_point(|block| block.glyphs.end <= id);
            let begin = || Reading::new(primed.clone(), &blocks[number]);
            let reading = self.open.remove(&number).unwrap_or_else(begin);
            let reading = reading.until(id + 1, |id| !sharing.includes(id), &mut self.glyphs)?;
            self.open
                .extend((reading.next < blocks[number].glyphs.end).then_some((number, reading)));
        }
        Ok(())
    }

    pub(crate) fn has_table(&self, tag: &crate::file::document::Tag) -> bool {
        self.directory.groups.iter().flat_map(|group| &group.tables).any(|table| table.0 == *tag)
    }

    /// The `wanted` tables and `cmap`, and any that are stored with them.
    pub(crate) fn tables(
        &self,
        wanted: &[crate::file::document::Tag],
    ) -> Result<std::collections::BTreeMap<crate::file::document::Tag, Vec<u8>>, DecodeError> {
        let characters =
            || code_characters(&mut Decoder::new(self.directory.characters), None, None);
        let (tables, characters) = crate::parallel::join(
            || read_groups(&self.directory, |tag| wanted.contains(tag)),
            characters,
        );
        let mut tables = tables?;
        super::insert_cmap(&mut tables, characters?.0.as_ref())?;
        Ok(tables)
    }
}
