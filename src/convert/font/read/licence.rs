//! What a font's licence says about embedding it and about changing it.

use ttf_parser::name_id;

use super::mend::Notices;
use crate::convert::font::fields::os2;
use crate::convert::font::{FontWarning, names};
use crate::restore::font::fields::{Tables, u16_at};

/// Bits of [`fsType`](https://learn.microsoft.com/typography/opentype/spec/os2#fstype).
const RESTRICTED: u16 = 0x2;
const PREVIEW_AND_PRINT: u16 = 0x4;
const EDITABLE: u16 = 0x8;
const BITMAPS_ONLY: u16 = 0x200;

pub(super) fn warnings(tables: &Tables) -> impl Iterator<Item = FontWarning> + use<> {
    let fs_type = tables.get(b"OS/2").and_then(|table| u16_at(table, os2::EMBEDDING)).unwrap_or(0);
    // Of several usage bits, the least restrictive counts.
    let is_restricted = fs_type & BITMAPS_ONLY != 0
        || (fs_type & (RESTRICTED | PREVIEW_AND_PRINT) != 0 && fs_type & EDITABLE == 0);
    let Notices { notice, copyright } = Notices::of(tables);
    let ids = [name_id::COPYRIGHT_NOTICE, name_id::TRADEMARK, name_id::LICENSE];
    let texts = ids.into_iter().filter_map(|id| names::string(tables, id));
    let is_reserved = texts.chain([notice, copyright]).any(|text| reserves_a_name(&text));
    let embedding = is_restricted.then_some(FontWarning::EmbeddingRestricted { fs_type });
    embedding.into_iter().chain(is_reserved.then_some(FontWarning::ReservedFontName))
}

/// The `fsType` that PostScript code states as `/FSType 4 def`.
pub(super) fn stated_embedding(code: &[u8]) -> Option<u16> {
    const KEY: &[u8] = b"/FSType";
    let start = code.windows(KEY.len()).position(|word| word == KEY)? + KEY.len();
    let rest = code[start..].trim_ascii_start();
    let digits = rest.iter().take_while(|byte| byte.is_ascii_digit()).count();
    str::from_utf8(&rest[..digits]).ok()?.parse().ok()
}

/// The Open Font License defines the term in its own text. A name is reserved ahead of that.
fn reserves_a_name(text: &str) -> bool {
    let text = Vec::from_iter(text.split_whitespace()).join(" ").to_lowercase();
    let heading = text.split("preamble").next().unwrap_or_default();
    heading.match_indices("reserved font name").any(|(at, _)| {
        !["no ", "without ", "without a "].iter().any(|denial| heading[..at].ends_with(denial))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_statement_ahead_of_the_licence_reserves_a_name() {
        assert!(reserves_a_name("Copyright A, with Reserved\nFont Name \"Case\"."));
        assert!(!reserves_a_name("Copyright A, with no Reserved Font Name."));
        assert!(!reserves_a_name("Copyright A. PREAMBLE ... \"Reserved Font Name\" refers to"));
    }
}
