//! The built-in statistics of model 0. They are part of the format and never change: new ones
//! take a new model number.

use super::entropy::Prior;

/// Everything that a coder knows before it has seen a file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Priors<'a> {
    pub glyphs: Prior<'a>,
    pub paths: Prior<'a>,
    pub tables: Prior<'a>,
    pub text: Prior<'a>,
}

pub(super) static BUILT_IN: std::sync::LazyLock<Priors> = std::sync::LazyLock::new(|| {
    let load = |name: &str| {
        Some(Prior(std::fs::read(format!("{}/{name}.bin", std::env::var("P").ok()?)).ok()?.leak()))
    };
    Priors {
        glyphs: load("glyphs").unwrap_or(FROZEN.glyphs),
        paths: load("paths").unwrap_or(FROZEN.paths),
        tables: load("tables").unwrap_or(FROZEN.tables),
        text: load("text").unwrap_or(FROZEN.text),
    }
});
const FROZEN: Priors = Priors {
    glyphs: Prior(include_bytes!("priors/glyphs.bin")),
    paths: Prior(include_bytes!("priors/paths.bin")),
    tables: Prior(include_bytes!("priors/tables.bin")),
    text: Prior(include_bytes!("priors/text.bin")),
};

/// Markup that the markup model reads before each picture. `§` and `¶` stand for the marks of
/// path data and of points, and `¤` for the end of a picture.
pub(super) const VOCABULARY: &str = include_str!("priors/vocabulary.txt");

/// The usual name of each common character: a hexadecimal code point and a name on each line.
pub(super) const GLYPH_NAMES: &str = include_str!("priors/glyph-names.txt");
