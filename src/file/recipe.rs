//! The options that a file was made with. They are text, with one byte for each usual name.

use super::error::{Damage, Result};

/// The first name's byte. It and those above it occur in no UTF-8 text.
const FIRST_NAME: u8 = 0xF5;

const NAMES: [&str; 9] = [
    "tolerance=",
    "face=",
    "instance=",
    "axis=",
    "tones=",
    "colors=",
    "threshold=",
    "invert=",
    "speckle=",
];

/// Whether the font was cut down to some text.
pub(super) fn is_subset(recipe: &str) -> bool {
    recipe.lines().any(|line| line.starts_with("subset="))
}

/// Shortens the names, and leaves out the last line's end.
pub(super) fn pack(recipe: &str) -> Vec<u8> {
    let shorten = |line: &str| {
        let short = NAMES
            .iter()
            .zip(FIRST_NAME..)
            .find_map(|(name, byte)| Some([&[byte], line.strip_prefix(name)?.as_bytes()].concat()));
        short.unwrap_or_else(|| line.into())
    };
    let lines = recipe.split('\n').filter(|line| !line.is_empty());
    lines.map(shorten).collect::<Vec<_>>().join(&b'\n')
}

pub(super) fn unpack(packed: &[u8]) -> Result<String> {
    let mut recipe = Vec::new();
    for line in packed.split(|&byte| byte == b'\n').filter(|line| !line.is_empty()) {
        match NAMES.get(usize::from(line[0].wrapping_sub(FIRST_NAME))) {
            Some(name) => recipe.extend([name.as_bytes(), &line[1..], b"\n"].concat()),
            None => recipe.extend([line, b"\n"].concat()),
        }
    }
    String::from_utf8(recipe).map_err(|_| Damage::BadText)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_take_one_byte_and_others_stay_text() {
        let recipe = "tolerance=0.5\naxis=wght=700\nfrom-later=é\n";
        assert_eq!(pack(recipe), b"\xF50.5\n\xF8wght=700\nfrom-later=\xC3\xA9");
        assert_eq!(unpack(&pack(recipe)).unwrap(), recipe);
        assert_eq!(unpack(b"\xFF1"), Err(Damage::BadText));
    }
}
