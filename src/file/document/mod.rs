//! Whole documents: outlines with everything that surrounds them.

mod cmap;
mod deltas;
mod font;
mod pack;
mod picture;
mod points;

pub(crate) use cmap::{CharacterMap, Subtable};
pub(crate) use deltas::{DeltaSet, Region, Tent, infer, scalar};
pub(crate) use font::{Body, Component, Glyph, STANDARD_NAMES, Tag, Typeface};
pub(crate) use pack::{Pack, fault_in_name};
pub(crate) use picture::{Picture, Slot};
pub(crate) use points::{Contours, GridPoint};

use crate::curve::outline::Outline;

/// A font, a picture or a pack whose outlines are subdivision curves: what a `.taut` file holds.
#[derive(Clone, Debug, PartialEq)]
pub struct Document {
    pub(crate) version: Version,
    pub(crate) model: Model,
    /// The options that its source must be read with again, as `name=value` lines.
    pub(crate) recipe: String,
    pub(crate) content: Content,
}

/// The format version, which says what a document may hold and how its source was read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Version {
    One = 1,
    Two = 2,
}

impl Version {
    /// What the encoder writes.
    pub const LATEST: Self = Self::Two;

    pub fn from_number(number: u8) -> Option<Self> {
        [Self::One, Self::Two].into_iter().find(|&version| version as u8 == number)
    }
}

/// How a document is coded in its file. Every model holds the same documents, without loss.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Model {
    /// The fewest bytes. Its decoder carries 1.2 MB of statistics.
    #[default]
    Dense = 0,
    /// For pages and apps: about a sixth larger, several times quicker to read, and the only one
    /// that the browser package reads.
    Fast = 1,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Content {
    Picture(Picture),
    /// All its outlines have one grid.
    Font(Typeface<Outline>),
    Pack(Pack),
}

impl Picture {
    /// What it counts for against the limit on points.
    pub fn weight(&self) -> usize {
        self.outlines.iter().map(Outline::weight).sum()
    }
}

impl Glyph<Outline> {
    /// What it counts for against the limit on points.
    pub fn weight(&self) -> usize {
        let own = match &self.body {
            Body::Outline(outline) => outline.weight(),
            Body::Composite(components) => components.len(),
            Body::Points(contours) => contours.points.len(),
        };
        let of_set = |set: &DeltaSet| DeltaSet::weight(set.deltas.len(), &set.region);
        own + self.variations.iter().map(of_set).sum::<usize>()
    }
}

impl Document {
    /// The model that it was read in, and will be written in.
    pub fn model(&self) -> Model {
        self.model
    }

    /// The same document, to be written in another model. No outline changes.
    #[must_use]
    pub fn with_model(self, model: Model) -> Self {
        Self { model, ..self }
    }

    /// The size of a font's em in the units of its outlines; `None` for other documents.
    pub fn units_per_em(&self) -> Option<u16> {
        match &self.content {
            Content::Picture(_) | Content::Pack(_) => None,
            Content::Font(font) => Some(font.units_per_em),
        }
    }

    /// The stored outlines: a picture's in the order of its markup, a font's in glyph order, a
    /// pack's picture by picture.
    ///
    /// Composite glyphs, glyphs that kept their points and verbatim paths have none.
    /// To draw a glyph by its id,
    /// use a [`FontReader`](crate::FontReader).
    pub fn outlines(&self) -> impl Iterator<Item = &Outline> {
        let (paths, glyphs, pictures) = match &self.content {
            Content::Picture(picture) => (&picture.outlines[..], &[][..], &[][..]),
            Content::Font(font) => (&[][..], &font.glyphs[..], &[][..]),
            Content::Pack(pack) => (&[][..], &[][..], &pack.pictures[..]),
        };
        let packed = pictures.iter().flat_map(|(_, picture)| &picture.outlines);
        paths.iter().chain(glyphs.iter().filter_map(Glyph::outline)).chain(packed)
    }
}
