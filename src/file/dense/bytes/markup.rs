//! SVG markup: contexts from the element and attribute that a byte belongs to.

use super::{Flavour, Outlook, order};
use crate::file::dense::entropy::hash;

/// Deeper elements are not told apart.
const MAX_DEPTH: usize = 64;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Place {
    #[default]
    Text,
    ElementName,
    /// Inside a tag, after its name.
    Attributes,
    /// Inside a value that ends with this quote.
    Value(u8),
}

/// A rough parse of the markup so far. It need not be right, only the same on both sides.
#[derive(Clone, Debug, Default)]
pub(crate) struct Markup {
    place: Place,
    /// Digests of names: the open elements, this element, and the one before.
    open: Vec<u32>,
    element: u32,
    sibling: u32,
    is_end_tag: bool,
    /// This attribute's name so far, and the name of the one before.
    attribute: u32,
    last_attribute: u32,
    /// The value or text so far: exactly, and with all digits alike.
    value: u32,
    pattern: u32,
    word: u32,
    /// Where the last value of an attribute began, by a digest of its name.
    last_values: [u32; 32],
    /// How far that value has been followed, the byte there, and whether all has agreed.
    echo: (usize, u8, bool),
    /// Where the last word before this one began, and the byte that it would have here.
    recalled: (usize, u8),
    /// Where each word last began, by a digest of its start.
    words: Vec<u32>,
}

impl Markup {
    pub const CONTEXTS: usize = 9;

    fn advance_tag(&mut self, byte: u8, before: u8, end: usize) {
        match (self.place, byte) {
            (Place::Text, b'<') => {
                (self.sibling, self.element, self.is_end_tag) = (self.element, 0, false);
                (self.place, self.attribute, self.last_attribute) = (Place::ElementName, 0, 0);
            }
            (Place::ElementName | Place::Attributes, b'>') => {
                if self.is_end_tag {
                    self.open.pop();
                } else if !matches!(before, b'/' | b'?' | b'-') && self.open.len() < MAX_DEPTH {
                    self.open.push(self.element);
                }
                (self.place, self.value, self.pattern) = (Place::Text, 0, 0);
            }
            (Place::ElementName, b' ' | b'\n' | b'\t') => self.place = Place::Attributes,
            (Place::ElementName, _) => {
                self.is_end_tag |= byte == b'/' && before == b'<';
                self.element = hash([self.element, byte.into()]);
            }
            (Place::Attributes, b'"' | b'\'') => {
                (self.place, self.value, self.pattern) = (Place::Value(byte), 0, 0);
                let slot = &mut self.last_values[self.attribute as usize % 32];
                self.echo = (std::mem::replace(slot, end as u32) as usize, 0, true);
            }
            (Place::Attributes, b' ' | b'\n' | b'\t') => {}
            (Place::Attributes, _) => self.attribute = hash([self.attribute, byte.into()]),
            (Place::Value(quote), _) if byte == quote => {
                (self.place, self.last_attribute, self.attribute) =
                    (Place::Attributes, self.attribute, 0);
            }
            (Place::Value(_) | Place::Text, _) => {
                let class = if byte.is_ascii_digit() { b'0' } else { byte };
                self.value = hash([self.value, byte.into()]);
                self.pattern = self.pattern << 8 | u32::from(class);
                self.echo = (self.echo.0 + 1, 0, self.echo.2 && self.echo.1 == byte);
            }
        }
    }

    /// Follows the last word that began as this one does, whatever came before it.
    fn advance_word(&mut self, byte: u8, end: usize) {
        if !byte.is_ascii_alphanumeric() {
            (self.word, self.recalled.0) = (0, 0);
            return;
        }
        self.word = hash([self.word, byte.to_ascii_lowercase().into()]);
        self.words.resize(4096, 0);
        self.recalled.0 =
            std::mem::replace(&mut self.words[self.word as usize % 4096], end as u32) as usize;
    }
}

impl Flavour<{ Markup::CONTEXTS }> for Markup {
    const TRUSTED_REPEAT: u32 = 32;

    fn advance(&mut self, history: &[u8]) {
        let end = history.len();
        let (byte, before) = (history[end - 1], history[end.saturating_sub(2)]);
        self.advance_tag(byte, before, end);
        self.advance_word(byte, end);
        let at = |index: usize| history.get(index).copied().unwrap_or(0);
        (self.echo.1, self.recalled.1) = (at(self.echo.0), at(self.recalled.0));
    }

    fn outlook(&self, recent: u64) -> Outlook<{ Markup::CONTEXTS }> {
        let parent = self.open.last().copied().unwrap_or(0);
        let (mode, grammar) = match self.place {
            Place::Text => (
                0,
                [
                    hash([1, parent, self.pattern]),
                    hash([2, self.element, self.value]),
                    hash([3, self.open.len() as u32, self.value]),
                ],
            ),
            Place::ElementName => (
                1,
                [
                    hash([4, parent, self.element]),
                    hash([5, self.sibling, self.element]),
                    hash([6, self.element]),
                ],
            ),
            Place::Attributes => {
                let so_far = hash([self.attribute, recent as u8 as u32]);
                (
                    1,
                    [
                        hash([7, self.element, self.last_attribute, so_far]),
                        hash([8, self.last_attribute, so_far]),
                        hash([9, self.element, so_far]),
                    ],
                )
            }
            Place::Value(_) => (
                2,
                [
                    hash([10, self.attribute, self.value]),
                    hash([11, self.attribute, self.pattern]),
                    hash([12, self.value]),
                ],
            ),
        };
        let class = |byte: u8| match byte {
            b'0'..=b'9' => 0,
            b'a'..=b'z' => 1,
            b'A'..=b'Z' => 2,
            _ => u32::from(byte),
        };
        let last = class(recent as u8);
        Outlook {
            narrow: [
                order(recent, 1),
                order(recent, 2),
                order(recent, 3),
                order(recent, 4),
                order(recent, 6),
                hash([13, self.word, if self.word == 0 { last } else { 0 }]),
                grammar[0],
                grammar[1],
                grammar[2],
            ],
            broad: hash([14, mode, last]),
            guesses: [
                (self.echo.1, hash([15, mode, self.echo.2.into(), u32::from(self.value == 0)])),
                (self.recalled.1, hash([16, mode, u32::from(self.recalled.0 > 0), last.min(3)])),
            ],
            mode,
        }
    }
}
