//! A pack's names as lists of text, and a picture's own name inside its markup.

use std::sync::atomic::{AtomicUsize, Ordering};

use crate::file::document::{Picture, fault_in_name};
use crate::file::error::{Damage, Result};
use crate::limits::{self, LimitError};

/// The names in each list but the last. Lists are coded apart, for in a set of simple icons all the
/// names together are a thirtieth of the work.
pub(super) const LIST_NAMES: usize = 256;

/// A line starts with how many characters it shares with the name before, added to this.
const NONE_SHARED: u8 = b'0';
const MOST_SHARED: u8 = b'~';

/// Stands for the last part of the picture's name. XML forbids it, and it is no slot's mark.
const OWN_NAME: char = '\u{8}';

/// A shorter name is cheaper to spell, and turns up by chance.
const SHORTEST_MARKED: usize = 3;

/// For each list, a short text that sorts after the names before it, and not after its own.
pub(super) fn keys<'a>(names: &[&'a str]) -> impl Iterator<Item = &'a [u8]> {
    (0..names.len()).step_by(LIST_NAMES).map(|first| {
        let name = names[first].as_bytes();
        let shared =
            |before: usize| names[before].bytes().zip(name).take_while(|(a, b)| a == *b).count();
        &name[..first.checked_sub(1).map_or(0, |before| shared(before) + 1)]
    })
}

/// Rising names as the markup of a picture that has no outlines.
pub(super) fn to_list(names: &[&str]) -> Picture {
    let (mut markup, mut previous) = (String::new(), "");
    for name in names {
        let pairs = previous.chars().zip(name.chars()).take((MOST_SHARED - NONE_SHARED).into());
        let shared = pairs.take_while(|(a, b)| a == b).count();
        markup.push(char::from(NONE_SHARED + shared as u8));
        markup.extend(name.chars().skip(shared).chain(['\n']));
        previous = name;
    }
    Picture { markup, outlines: Vec::new() }
}

pub(super) fn from_list(list: &str) -> Result<Vec<String>> {
    let mut names: Vec<String> = Vec::new();
    for line in list.strip_suffix('\n').ok_or(Damage::BadName)?.split('\n') {
        let Some(first @ NONE_SHARED..=MOST_SHARED) = line.bytes().next() else {
            return Err(Damage::BadName);
        };
        let previous = names.last().map_or("", String::as_str);
        let name =
            previous.chars().take((first - NONE_SHARED).into()).collect::<String>() + &line[1..];
        if names.len() == LIST_NAMES || *name <= *previous || fault_in_name(&name).is_some() {
            return Err(Damage::BadName);
        }
        names.push(name);
    }
    Ok(names)
}

fn last_part(name: &str) -> &str {
    name.rsplit('/').next().unwrap_or(name)
}

/// The picture with a mark wherever a value or a text ends in its name, as in `class="icon-home"`.
/// The markup of a set's icons is then often the same.
pub(super) fn marked(picture: &Picture, name: &str) -> Picture {
    let (name, text) = (last_part(name), &picture.markup);
    let (mut markup, mut copied) = (String::new(), 0);
    for (start, _) in text.match_indices(name).filter(|_| name.len() >= SHORTEST_MARKED) {
        let end = start + name.len();
        if text[..start].ends_with(['"', '-', '_', ' ', '>'])
            && text[end..].starts_with(['"', ' ', '<'])
        {
            markup += &text[std::mem::replace(&mut copied, end)..start];
            markup.push(OWN_NAME);
        }
    }
    Picture { markup: markup + &text[copied..], outlines: picture.outlines.clone() }
}

pub(super) fn unmarked(
    picture: Picture,
    name: &str,
    count: &MarkupCount,
) -> Result<Picture, LimitError> {
    let name = last_part(name);
    count.add(picture.markup.len())?;
    count.add(picture.markup.matches(OWN_NAME).count().saturating_mul(name.len() - 1))?;
    Ok(Picture { markup: picture.markup.replace(OWN_NAME, name), ..picture })
}

/// The bytes of markup so far, on all threads.
#[derive(Default)]
pub(super) struct MarkupCount(AtomicUsize);

impl MarkupCount {
    pub fn add(&self, bytes: usize) -> Result<(), LimitError> {
        let total = self.0.fetch_add(bytes, Ordering::Relaxed).saturating_add(bytes);
        limits::check(total, limits::INPUT_BYTES, "bytes of markup")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_spells_only_what_differs_from_the_one_before() {
        let names = ["flèche/bas", "flèche/haut", "flèches"];
        assert_eq!(to_list(&names).markup, "0flèche/bas\n7haut\n6s\n");
        assert_eq!(from_list("0flèche/bas\n7haut\n6s\n").unwrap(), names);
    }

    #[test]
    fn a_stored_name_cannot_leave_its_folder_or_repeat() {
        let lists = ["", "0a", "\n", "0\n", "0../a\n", "0a/.. /b\n", "0/a\n", "0a//b\n", "0a\\b\n"];
        for list in lists.into_iter().chain([
            "0C:a\n",
            "0a\u{1}\n",
            "0a\n1\n",
            "0b\n0a\n",
            "0..a\n2/b\n",
            "éa\n",
        ]) {
            assert_eq!(from_list(list), Err(Damage::BadName), "{list:?}");
        }
    }
}
