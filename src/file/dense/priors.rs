//! The built-in statistics of model 0. They are part of the format and never change: new ones
//! take a new model number.

use super::entropy::Prior;

/// Everything that a coder knows before it has seen a file.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Priors<'a> {
    pub glyphs: Prior<'a>,
    pub icons: Prior<'a>,
    pub traces: Prior<'a>,
    pub tables: Prior<'a>,
    pub text: Prior<'a>,
}

pub(crate) const BUILT_IN: Priors = Priors {
    glyphs: Prior(include_bytes!("priors/glyphs.bin")),
    icons: Prior(include_bytes!("priors/icons.bin")),
    traces: Prior(include_bytes!("priors/traces.bin")),
    tables: Prior(include_bytes!("priors/tables.bin")),
    text: Prior(include_bytes!("priors/text.bin")),
};

/// Markup that the markup model reads before each picture. `§` and `¶` stand for the marks of
/// path data and of points, and `¤` for the end of a picture.
pub(crate) const VOCABULARY: &str = include_str!("priors/vocabulary.txt");

/// The usual name of each common character: a hexadecimal code point and a name on each line.
pub(crate) const GLYPH_NAMES: &str = include_str!("priors/glyph-names.txt");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_statistics_of_model_0_are_frozen() {
        for (bytes, checksum) in [
            (BUILT_IN.glyphs.0, 0x07E9_298F),
            (BUILT_IN.icons.0, 0xA930_1273),
            (BUILT_IN.traces.0, 0xB5F7_616E),
            (BUILT_IN.tables.0, 0xE4B5_2A70),
            (BUILT_IN.text.0, 0x57CD_3DD1),
            (VOCABULARY.as_bytes(), 0x7911_0DBB),
            (GLYPH_NAMES.as_bytes(), 0xA25F_F49B),
        ] {
            assert_eq!(crc32fast::hash(bytes), checksum);
        }
    }
}
