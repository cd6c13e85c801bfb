//! The `.taut` file and the document that it holds. `docs/format.md` specifies them.

pub(crate) mod container;
pub(crate) mod dense;
pub(crate) mod document;
mod error;
mod recipe;
mod tolerance;

pub use container::Kind;
pub use dense::font::{FontReader, GlyphOutlines};
pub use error::{Damage, DecodeError};
pub(crate) use tolerance::font_tolerance;
pub use tolerance::{Tolerance, ToleranceError};

use container::Contents;
use dense::entropy::Ledger;
use dense::{font, picture};
use document::{Content, Document};

impl Document {
    /// Reads a `.taut` file.
    ///
    /// No input makes this panic, or use more than the [limits](crate::limits) allow.
    pub fn from_bytes(file: &[u8]) -> Result<Self, DecodeError> {
        let Contents { kind, recipe, body } = container::unwrap(file)?;
        let content = match kind {
            Kind::Picture => Content::Picture(picture::read(body)?),
            Kind::Font => Content::Font(font::read(body)?),
        };
        Ok(Self { recipe: recipe::unpack(recipe)?, content })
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
        }
    }

    pub(crate) fn to_bytes_and_ledger(&self) -> (Vec<u8>, Ledger) {
        let (body, ledger) = match &self.content {
            Content::Picture(picture) => picture::write(picture),
            Content::Font(font) => font::write(font),
        };
        let recipe = recipe::pack(&self.recipe);
        let contents = Contents { kind: self.kind(), recipe: &recipe, body: &body };
        (container::wrap(contents), ledger)
    }
}
