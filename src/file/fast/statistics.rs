//! The built-in data of model 1. It is part of the format and never changes.

use super::alphabets::Statistics;

pub(crate) const FONTS: Statistics = Statistics(include_str!("statistics/fonts.txt"));

pub(crate) const PICTURES: Statistics = Statistics(include_str!("statistics/pictures.txt"));

/// Markup that the text model reads before a picture. `@`, `^` and `~` stand for the marks of path
/// data, of points and of planned path data, and `$` for the end of a picture.
pub(super) const VOCABULARY: &str = include_str!("statistics/vocabulary.txt");

/// What the tables of a font may copy from before their start.
pub(super) const DICTIONARY: &str = include_str!("statistics/dictionary.txt");

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_built_in_data_is_what_the_specification_names() {
        let specification = include_str!("../../../docs/format/fast.md");
        for (name, data) in [
            ("fonts", FONTS.0),
            ("pictures", PICTURES.0),
            ("vocabulary", VOCABULARY),
            ("dictionary", DICTIONARY),
        ] {
            let row = format!("| `{name}.txt` | `{:08X}` |", crc32fast::hash(data.as_bytes()));
            assert!(specification.contains(&row), "{row}");
        }
    }

    #[cfg(feature = "convert")]
    #[test]
    fn the_built_in_data_fits_in_8_kb_after_brotli() {
        let (data, mut packed) =
            ([FONTS.0, PICTURES.0, VOCABULARY, DICTIONARY].concat(), Vec::new());
        brotli::BrotliCompress(&mut data.as_bytes(), &mut packed, &Default::default()).unwrap();
        assert!(packed.len() <= 8000, "{}", packed.len());
    }
}
