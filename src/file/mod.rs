//! The `.taut` file and the document that it holds. `docs/format.md` specifies them.

mod coding;
pub(crate) mod container;
pub(crate) mod dense;
pub(crate) mod document;
mod error;
pub(crate) mod fast;
pub(crate) mod font;
pub(crate) mod ledger;
mod pack;
pub(crate) mod points;
mod recipe;
mod tolerance;

pub use container::Kind;
pub use document::Model;
pub use error::{Damage, DecodeError, Place};
pub use font::{FontReader, GlyphOutlines};
pub use pack::PackReader;
pub use tolerance::{Tolerance, ToleranceError};

use crate::curve::outline::Outline;
use coding::{Decoding, Encoding};
use container::Contents;
use document::{Content, Document, Typeface};
use ledger::Ledger;

impl Document {
    /// Reads a `.taut` file.
    ///
    /// No input makes this panic, or use more than the [limits](crate::limits) allow.
    pub fn from_bytes(file: &[u8]) -> Result<Self, DecodeError> {
        let contents = container::unwrap(file)?;
        Self::read(&contents, contents.model.decoding())
    }

    /// Reads a `.taut` file of the [fast model](Model::Fast), and refuses any other.
    ///
    /// A program that reads files only through this, [`restore_fast_font`](crate::restore_fast_font),
    /// [`FontReader::new_fast`] or [`PackReader::new_fast`] does not link the dense model and its
    /// 1.2 MB of statistics.
    pub fn from_fast_bytes(file: &[u8]) -> Result<Self, DecodeError> {
        Self::read(&container::unwrap_fast(file)?, &fast::Fast)
    }

    fn read(contents: &Contents, decoding: &dyn Decoding) -> Result<Self, DecodeError> {
        let &Contents { version, model, kind, recipe, body } = contents;
        let content = match kind {
            Kind::Picture => decoding.picture(body).map(Content::Picture).map_err(Into::into),
            Kind::Font => font::read(body, version, decoding).map(Content::Font),
            Kind::Pack => pack::read(body, decoding).map(Content::Pack),
        };
        let content = content.map_err(|error| error.in_version(version))?;
        Ok(Self { version, model, recipe: recipe::unpack(recipe)?, content })
    }

    /// Writes a `.taut` file. The same document always gives the same bytes.
    pub fn to_bytes(&self) -> Vec<u8> {
        self.to_bytes_and_ledger().0
    }

    /// What the document is.
    pub fn kind(&self) -> Kind {
        match self.content {
            Content::Picture(_) => Kind::Picture,
            Content::Font(_) => Kind::Font,
            Content::Pack(_) => Kind::Pack,
        }
    }

    pub(crate) fn to_bytes_and_ledger(&self) -> (Vec<u8>, Ledger) {
        let (version, model, encoding) = (self.version, self.model, self.model.encoding());
        let (body, ledger) = match &self.content {
            Content::Picture(picture) => encoding.picture(picture),
            Content::Font(font) => font::write(font, recipe::is_subset(&self.recipe), encoding),
            Content::Pack(pack) => pack::write(pack, encoding),
        };
        let recipe = recipe::pack(&self.recipe);
        let contents = Contents { version, model, kind: self.kind(), recipe: &recipe, body: &body };
        (container::wrap(contents), ledger)
    }
}

/// Reads a font of the fast model, and so needs no code for pictures.
pub(crate) fn read_fast_font(file: &[u8]) -> Result<Typeface<Outline>, DecodeError> {
    let Contents { version, kind: Kind::Font, body, .. } = container::unwrap_fast(file)? else {
        return Err(DecodeError::NotAFont);
    };
    font::read(body, version, &fast::Fast)
}

impl Model {
    fn decoding(self) -> &'static dyn Decoding {
        match self {
            Self::Dense => &dense::Dense,
            Self::Fast => &fast::Fast,
        }
    }

    fn encoding(self) -> &'static dyn Encoding {
        match self {
            Self::Dense => &dense::Dense,
            Self::Fast => &fast::Fast,
        }
    }
}
