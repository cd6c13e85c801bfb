//! A pack's names as one text, and a picture's own name inside its markup.

use crate::file::document::{Picture, fault_in_name};
use crate::file::error::{Damage, Result};
use crate::limits;

/// A line starts with how many characters it shares with the name before, added to this.
const NONE_SHARED: u8 = b'0';
const MOST_SHARED: u8 = b'~';

/// Stands for the last part of the picture's name. XML forbids it.
const OWN_NAME: char = '\u{3}';

/// A shorter name is cheaper to spell, and turns up by chance.
const SHORTEST_MARKED: usize = 3;

/// The names as the markup of a picture that has no outlines.
pub(super) fn to_list<'a>(names: impl Iterator<Item = &'a str>) -> Picture {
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
        let previous = names.last().map_or("", String::as_str).chars();
        let name = previous.take((first - NONE_SHARED).into()).collect::<String>() + &line[1..];
        if names.len() == limits::PICTURES {
            return Err(Damage::OutOfRange);
        } else if fault_in_name(&name).is_some() {
            return Err(Damage::BadName);
        }
        names.push(name);
    }
    let mut sorted: Vec<&String> = names.iter().collect();
    sorted.sort_unstable();
    if sorted.windows(2).any(|pair| pair[0] == pair[1]) { Err(Damage::BadName) } else { Ok(names) }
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

/// The bytes that the markup has once it is [`unmarked`].
pub(super) fn unmarked_length(picture: &Picture, name: &str) -> usize {
    let growth = picture.markup.matches(OWN_NAME).count().saturating_mul(last_part(name).len() - 1);
    growth.saturating_add(picture.markup.len())
}

pub(super) fn unmarked(picture: Picture, name: &str) -> Picture {
    Picture { markup: picture.markup.replace(OWN_NAME, last_part(name)), ..picture }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_name_spells_only_what_differs_from_the_one_before() {
        let names = ["flèche/bas", "flèche/haut", "flèches"];
        assert_eq!(to_list(names.into_iter()).markup, "0flèche/bas\n7haut\n6s\n");
        assert_eq!(from_list("0flèche/bas\n7haut\n6s\n").unwrap(), names);
    }

    #[test]
    fn a_stored_name_cannot_leave_its_folder_or_repeat() {
        let lists = ["", "0a", "\n", "0\n", "0../a\n", "0a/.. /b\n", "0/a\n", "0a//b\n", "0a\\b\n"];
        for list in
            lists.into_iter().chain(["0C:a\n", "0a\u{1}\n", "0a\n1\n", "0..a\n2/b\n", "éa\n"])
        {
            assert_eq!(from_list(list), Err(Damage::BadName), "{list:?}");
        }
    }
}
