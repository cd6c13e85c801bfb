//! Many pictures, each under a name.

use super::{Content, Document, Picture};
use crate::limits;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pack {
    /// At least one. The names rise, and each passes [`fault_in_name`].
    pub pictures: Vec<(String, Picture)>,
}

/// Why `name` is not a path that stays inside its folder on every system, if it is not.
pub(crate) fn fault_in_name(name: &str) -> Option<&'static str> {
    let is_unwritable =
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}');
    let has_part = |test: fn(&str) -> bool| name.split('/').any(test);
    if name.len() > limits::NAME_BYTES {
        Some("it is over the limit of 1024 bytes")
    } else if name.contains(is_unwritable) {
        Some("it holds a control character")
    } else if name.contains('\\') {
        Some("it holds a backslash")
    } else if has_part(|part| part.bytes().all(|byte| byte == b'.' || byte == b' ')) {
        // Windows drops dots and spaces from the end of a part.
        Some("a part of it is empty, or only dots and spaces")
    } else if has_part(|part| matches!(part.as_bytes(), [_, b':', ..])) {
        Some("a part of it starts as a drive does")
    } else {
        None
    }
}

impl Document {
    /// Each picture of a pack with its name. Other documents have none.
    ///
    /// To get one picture from a file without decoding the rest, use a [`PackReader`](crate::PackReader).
    pub fn pictures(&self) -> impl ExactSizeIterator<Item = (&str, Self)> {
        let pictures = match &self.content {
            Content::Pack(pack) => &pack.pictures[..],
            _ => &[],
        };
        pictures.iter().map(|(name, picture)| {
            (name.as_str(), self.with_content(Content::Picture(picture.clone())))
        })
    }

    /// A document that was made in the same way.
    pub(crate) fn with_content(&self, content: Content) -> Self {
        Self { version: self.version, model: self.model, recipe: self.recipe.clone(), content }
    }
}
