//! The built-in data of model 1. It is part of the format and never changes.

use super::alphabets::Statistics;

pub(crate) const FONTS: Statistics = Statistics(include_str!("statistics/fonts.txt"));

pub(crate) const PICTURES: Statistics = Statistics(include_str!("statistics/pictures.txt"));

/// Markup that the text model reads before a picture. `@` and `^` stand for the marks of path data
/// and of points, and `$` for the end of a picture.
pub(super) const VOCABULARY: &str = include_str!("statistics/vocabulary.txt");

/// What the tables of a font may copy from before their start.
pub(super) const DICTIONARY: &str = include_str!("statistics/dictionary.txt");
