//! The `.taut` file. `docs/format.md` specifies it.
//!
//! `container` wraps a body that `picture` or `font` writes. They use the models in `shapes`,
//! `bytes` and `scalars`, which turn values into decisions for `entropy`.

mod bytes;
mod container;
#[cfg(feature = "convert")]
mod control;
mod entropy;
mod error;
mod font;
mod picture;
mod priors;
mod recipe;
mod scalars;
mod shapes;
#[cfg(all(test, feature = "convert"))]
pub(crate) mod training;

pub use container::Kind;
#[cfg(feature = "convert")]
pub(crate) use container::is_taut;
#[cfg(feature = "convert")]
pub(crate) use control::skew_bits;
pub(crate) use entropy::Ledger;
#[cfg(feature = "convert")]
pub(crate) use entropy::Part;
pub use error::{Damage, DecodeError};
pub use font::{FontReader, GlyphOutlines};

use crate::document::{Content, Document};
use container::Contents;

type Result<T, E = Damage> = std::result::Result<T, E>;

/// Why the models cannot fail when they write.
const WELL_FORMED: &str = "a document is well formed and within the limits";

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
