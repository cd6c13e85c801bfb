//! The characters that a subset is asked to keep.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use skrifa::raw::collections::IntSet;
use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::canonical_combining_class;

use super::characters::Repertoire;
use super::pages;
use crate::convert::text::TextError;
use crate::file::document::Typeface;

/// The characters to keep of a font. Text made of them shapes as it does with the whole font.
///
/// ```
/// let mut subset = tautline::Subset::default();
/// subset.add_unicodes("U+20-7E,2013")?;
/// subset.add_text("Café");
/// subset.add_file(b"<p>5&nbsp;&euro;</p>")?;
/// assert!(subset.contains('€'));
///
/// let mut options = tautline::EncodeOptions::default();
/// options.subset = Some(subset);
/// # Ok::<(), tautline::SubsetError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Subset {
    codes: IntSet<u32>,
    /// Once the subset is settled, so that nothing is to be added: the accents among `codes` that
    /// take no part in layout.
    pub(super) absorbed: Option<BTreeSet<char>>,
}

/// A subset cannot be made.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SubsetError {
    /// This is not a code point or a rising range of them.
    #[error("{0:?} is not a range of Unicode; write hexadecimal, such as U+20-7E,2013 or U+4??")]
    BadRange(String),
    /// A file of text is not in the encoding that it declares, or declares none and is not UTF-8.
    #[error("{0}; save it as UTF-8, or declare its encoding")]
    Text(#[from] TextError),
    /// No character was asked for.
    #[error("the subset is empty: its text has no characters")]
    Empty,
    /// The font has none of the characters. Holds the first few.
    #[error("the font has none of the subset's characters: {0}")]
    NoneFound(String),
    /// A table is damaged, or its subset does not fit the format. Holds its tag.
    #[error("the '{0}' table cannot be subset; it may be damaged")]
    Table(String),
}

impl Subset {
    /// Adds hexadecimal code points and ranges between commas or spaces, as pyftsubset and CSS
    /// spell them: `U+20-7E,2013 0x2026 U+4??`.
    pub fn add_unicodes(&mut self, ranges: &str) -> Result<(), SubsetError> {
        let words = ranges.split(|letter: char| letter.is_whitespace() || ",;".contains(letter));
        let parsed: Vec<_> = words
            .filter(|word| !word.is_empty())
            .map(|word| parse_range(word).ok_or_else(|| SubsetError::BadRange(word.to_owned())))
            .collect::<Result<_, _>>()?;
        parsed.into_iter().for_each(|range| self.codes.insert_range(range));
        Ok(())
    }

    /// Adds the characters of `text`, however its accents are spelt.
    pub fn add_text(&mut self, text: &str) {
        // A mark that composes stands only for its letter, not for every letter that it might
        // follow. It comes back as a part of that letter.
        let is_absorbed = |letter: char| {
            canonical_combining_class(letter) != 0 && std::iter::once(letter).nfc().eq([letter])
        };
        let letters = text.chars().filter(|&letter| !is_absorbed(letter)).chain(text.nfc());
        self.codes.extend_unsorted(letters.filter(|letter| !letter.is_control()).map(u32::from));
    }

    /// Adds the text of a page, a script, a style sheet or any other file of text, with its
    /// character references and escapes resolved. Returns `false`, and adds nothing, if the file
    /// is binary.
    ///
    /// The encoding is UTF-8, UTF-16, UTF-32, or one that the file declares as XML, HTML or CSS do.
    pub fn add_file(&mut self, file: &[u8]) -> Result<bool, SubsetError> {
        let text = pages::read(file)?;
        text.iter().for_each(|text| self.add_text(text));
        Ok(text.is_some())
    }

    /// Whether this character was added.
    pub fn contains(&self, character: char) -> bool {
        self.codes.contains(character.into())
    }

    /// What a file must remember of a settled subset besides its `cmap`: the absorbed accents.
    pub(crate) fn to_recipe(&self) -> String {
        let codes = self.absorbed.iter().flatten().copied().map(u32::from).collect();
        Self { codes, absorbed: None }.to_css().replace("U+", "")
    }

    /// It has no characters until [`Self::take_characters_of`] gives it some.
    pub(crate) fn from_recipe(value: &str) -> Self {
        let codes = value.split(',').filter_map(parse_range).flatten();
        Self { codes: IntSet::empty(), absorbed: Some(codes.filter_map(char::from_u32).collect()) }
    }

    /// Makes this the subset that gave `font`.
    pub(crate) fn take_characters_of<O>(&mut self, font: &Typeface<O>) {
        let characters = Repertoire::of(&font.tables, font.glyphs.len()).characters();
        self.codes = characters.into_iter().map(u32::from).collect();
    }

    pub(super) fn characters(&self) -> impl Iterator<Item = char> {
        self.codes.iter().filter_map(char::from_u32)
    }

    /// As the value of CSS's `unicode-range`.
    pub(super) fn to_css(&self) -> String {
        let spell = |range: RangeInclusive<u32>| match range.into_inner() {
            (first, last) if first == last => format!("U+{first:X}"),
            (first, last) => format!("U+{first:X}-{last:X}"),
        };
        self.codes.iter_ranges().map(spell).collect::<Vec<_>>().join(",")
    }
}

fn parse_range(word: &str) -> Option<RangeInclusive<u32>> {
    const LAST: u32 = char::MAX as u32;
    if word == "*" {
        return Some(0..=LAST);
    }
    let code = |text: &str, wildcard: &str| {
        let text = text.to_ascii_lowercase().replace('?', wildcard);
        let prefixes = ["u+", "0x", "\\u", "\\x", "uni", "u"];
        let digits = prefixes.iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(&text);
        u32::from_str_radix(digits, 16).ok().filter(|&code| code <= LAST)
    };
    let (first, last) = word.split_once('-').unwrap_or((word, word));
    Some(code(first, "0")?..=code(last, "f")?).filter(|range| !range.is_empty())
}
