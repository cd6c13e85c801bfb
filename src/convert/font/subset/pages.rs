//! The text in the files of a site.

use std::borrow::Cow;
use std::collections::HashMap;
use std::sync::LazyLock;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};

use crate::convert::text::{self, Form, TextError};

/// HTML requires a declaration to lie within so many bytes of the start.
const DECLARATION_BYTES: usize = 1024;

/// `&CounterClockwiseContourIntegral;`
const LONGEST_REFERENCE: usize = 33;

/// A file's text with its references resolved, or `None` if the file is binary.
pub(super) fn read(file: &[u8]) -> Result<Option<String>, TextError> {
    let (form, body) = Form::detect(file);
    if form.units(body).any(|unit| unit == 0) {
        return Ok(None);
    }
    // The "binary data bytes" of the MIME Sniffing Standard. A minified script may hold some.
    let is_binary = |unit| matches!(unit, 0..=8 | 0x0B | 0x0E..=0x1A | 0x1C..=0x1F);
    match decode(file) {
        Ok(text) => Ok(Some(resolve(&text))),
        Err(_) if form.units(body).any(is_binary) => Ok(None),
        Err(error) => Err(error),
    }
}

fn decode(file: &[u8]) -> Result<Cow<'_, str>, TextError> {
    match (text::decode(file), declared_encoding(file)) {
        // Legacy text is hardly ever valid UTF-8 by chance, so such a declaration is stale.
        (Ok(text), _) if !text.is_ascii() => Ok(text),
        (_, Some(encoding)) => text::decode_legacy(file, encoding),
        (unicode, None) => unicode,
    }
}

/// The legacy encoding in an XML declaration, a `meta` element or an `@charset` rule.
fn declared_encoding(file: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&file[..file.len().min(DECLARATION_BYTES)]).to_lowercase();
    let after_keys = ["encoding", "charset"].into_iter().flat_map(|key| start.split(key).skip(1));
    let mut labels = after_keys.filter_map(|rest| {
        let value = rest.trim_start_matches([' ', '\t', '\r', '\n', '=', '"', '\'']);
        value.split(|letter: char| !letter.is_alphanumeric() && !"-_:.".contains(letter)).next()
    });
    let encoding = labels.find_map(|label| Encoding::for_label(label.as_bytes()))?;
    (encoding.output_encoding() != UTF_8).then_some(encoding)
}

/// Replaces HTML's character references, and adds what the escapes of CSS and scripts stand for.
fn resolve(text: &str) -> String {
    let (mut resolved, mut extra) = (String::with_capacity(text.len()), String::new());
    let mut rest = text;
    while let Some(at) = rest.find(['&', '\\']) {
        resolved += &rest[..at];
        rest = &rest[at..];
        let follows_quote = resolved.ends_with(['"', '\'']);
        match numeric(rest).or_else(|| named(rest)).or_else(|| escape(rest, follows_quote)) {
            Some((meaning, length)) => {
                resolved += &meaning;
                // Without a semicolon it may be plain text after all, as in `?a=1&copy=2`.
                if !rest[..length].ends_with(';') {
                    extra += &rest[..length];
                }
                rest = &rest[length..];
            }
            None => {
                resolved += &rest[..1];
                rest = &rest[1..];
            }
        }
    }
    resolved + rest + &extra
}

/// What the start of some text stands for, and its length in bytes.
type Reference = (String, usize);

/// The number at the start of `text`, of at most `most` digits, and what follows it.
fn number(text: &str, radix: u32, most: usize) -> Option<(u32, &str)> {
    let digits = text.chars().take(most).take_while(|digit| digit.is_digit(radix)).count();
    Some((u32::from_str_radix(&text[..digits], radix).ok()?, &text[digits..]))
}

/// `&#233;` or `&#xE9;`
fn numeric(text: &str) -> Option<Reference> {
    let digits = text.strip_prefix("&#")?;
    let (code, rest) = match digits.strip_prefix(['x', 'X']) {
        Some(digits) => number(digits, 16, LONGEST_REFERENCE)?,
        None => number(digits, 10, LONGEST_REFERENCE)?,
    };
    let meaning = match code {
        // HTML reads these control characters as old pages meant them.
        0x80..=0x9F => WINDOWS_1252.decode(&[code as u8]).0.into_owned(),
        _ => char::from_u32(code)?.into(),
    };
    Some((meaning, text.len() - rest.strip_prefix(';').unwrap_or(rest).len()))
}

/// `&eacute;`, or one of the old names that need no semicolon. The longest counts.
fn named(text: &str) -> Option<Reference> {
    static NAMES: LazyLock<HashMap<&str, &str>> = LazyLock::new(|| {
        entities::ENTITIES.iter().map(|entity| (entity.entity, entity.characters)).collect()
    });
    let name = text.strip_prefix('&')?.bytes().take(LONGEST_REFERENCE);
    let longest = name.take_while(u8::is_ascii_alphanumeric).count() + "&;".len();
    (0..=longest)
        .rev()
        .find_map(|length| Some((NAMES.get(text.get(..length)?)?.to_string(), length)))
}

/// `\u00E9`, `\u{E9}` or `\xE9` in a script, or `"\f101"` in a style sheet.
fn escape(text: &str, follows_quote: bool) -> Option<Reference> {
    let unit = |text| number(str::strip_prefix(text, "\\u")?, 16, 4);
    let (code, rest) = if let Some(digits) = text.strip_prefix("\\u{") {
        number(digits, 16, 6)?
    } else if let Some((first, rest)) = unit(text) {
        match (first, unit(rest)) {
            (0xD800..0xDC00, Some((second @ 0xDC00..0xE000, rest))) => {
                (0x10000 + ((first - 0xD800) << 10) + (second - 0xDC00), rest)
            }
            _ => (first, rest),
        }
    } else if let Some(digits) = text.strip_prefix("\\x") {
        number(digits, 16, 2)?
    } else {
        // Within a string, letters alone are more likely a word, as in `\begin`.
        let (code, rest) = number(text.strip_prefix('\\')?, 16, 6)?;
        let has_digit = text[..text.len() - rest.len()].contains(|own: char| own.is_ascii_digit());
        (follows_quote || has_digit).then_some((code, rest))?
    };
    Some((char::from_u32(code)?.into(), text.len() - rest.len()))
}
