//! Decodes text in any Unicode encoding form.

use std::borrow::Cow;

use encoding_rs::Encoding;

/// Bytes that are not valid text in the encoding that they claim or appear to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("not valid {encoding} text at line {line}, column {column}")]
pub struct TextError {
    encoding: &'static str,
    line: usize,
    column: usize,
}

impl TextError {
    /// The line, and the character within it, both counted from 1.
    pub fn position(&self) -> (usize, usize) {
        (self.line, self.column)
    }

    /// An error just after `valid`, the text that was decoded so far.
    pub(crate) fn after(valid: &str, encoding: &'static str) -> Self {
        let (line, column) = end_position(valid);
        Self { encoding, line, column }
    }
}

/// The line and column, counted from 1, of the character that follows `text`.
pub(crate) fn end_position(text: &str) -> (usize, usize) {
    let last_line = text.rsplit('\n').next().unwrap_or_default();
    (text.matches('\n').count() + 1, last_line.chars().count() + 1)
}

/// A Unicode encoding form with its byte order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Utf8,
    Utf16Le,
    Utf16Be,
    Utf32Le,
    Utf32Be,
}

impl Form {
    /// Finds the form of `bytes`, and returns them without their byte-order mark.
    ///
    /// JSON and XML start with an ASCII character, so without a mark its zero bytes give the
    /// form away (XML 1.0, appendix F).
    pub(crate) fn detect(bytes: &[u8]) -> (Self, &[u8]) {
        match bytes {
            [0xEF, 0xBB, 0xBF, rest @ ..] => (Self::Utf8, rest),
            [0xFF, 0xFE, 0, 0, rest @ ..] => (Self::Utf32Le, rest),
            [0, 0, 0xFE, 0xFF, rest @ ..] => (Self::Utf32Be, rest),
            [0xFF, 0xFE, rest @ ..] => (Self::Utf16Le, rest),
            [0xFE, 0xFF, rest @ ..] => (Self::Utf16Be, rest),
            [1..=0x7F, 0, 0, 0, ..] => (Self::Utf32Le, bytes),
            [0, 0, 0, 1..=0x7F, ..] => (Self::Utf32Be, bytes),
            [1..=0x7F, 0, ..] => (Self::Utf16Le, bytes),
            [0, 1..=0x7F, ..] => (Self::Utf16Be, bytes),
            _ => (Self::Utf8, bytes),
        }
    }

    /// The code units of `bytes`, without a last incomplete one.
    pub(crate) fn units(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        bytes.chunks_exact(self.unit_bytes()).map(move |unit| match self {
            Self::Utf16Le | Self::Utf32Le => unit.iter().rev().fold(0, push),
            _ => unit.iter().fold(0, push),
        })
    }

    fn unit_bytes(self) -> usize {
        match self {
            Self::Utf8 => 1,
            Self::Utf16Le | Self::Utf16Be => 2,
            Self::Utf32Le | Self::Utf32Be => 4,
        }
    }
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. The mark is dropped.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, TextError> {
    let (form, body) = Form::detect(bytes);
    let cut_off = (body.len() % form.unit_bytes() != 0).then_some(None);
    match form {
        Form::Utf8 => std::str::from_utf8(body).map(Cow::Borrowed).map_err(|error| {
            TextError::after(&String::from_utf8_lossy(&body[..error.valid_up_to()]), "UTF-8")
        }),
        Form::Utf16Le | Form::Utf16Be => {
            let characters = char::decode_utf16(form.units(body).map(|unit| unit as u16));
            collect(characters.map(Result::ok).chain(cut_off), "UTF-16")
        }
        Form::Utf32Le | Form::Utf32Be => {
            collect(form.units(body).map(char::from_u32).chain(cut_off), "UTF-32")
        }
    }
}

/// Decodes text in a legacy encoding, such as Latin-1 or Shift JIS.
pub(crate) fn decode_legacy<'a>(
    bytes: &'a [u8],
    encoding: &'static Encoding,
) -> Result<Cow<'a, str>, TextError> {
    let (text, damaged) = encoding.decode_without_bom_handling(bytes);
    if damaged {
        let valid = text.split(char::REPLACEMENT_CHARACTER).next().unwrap_or_default();
        return Err(TextError::after(valid, encoding.name()));
    }
    Ok(text)
}

fn collect(
    characters: impl Iterator<Item = Option<char>>,
    encoding: &'static str,
) -> Result<Cow<'static, str>, TextError> {
    let mut text = String::new();
    for character in characters {
        text.push(character.ok_or_else(|| TextError::after(&text, encoding))?);
    }
    Ok(Cow::Owned(text))
}

#[cfg(test)]
mod tests {
    use super::*;

    const SAMPLE: &str = "{\"é\": \"漢𝄞\"}";

    #[test]
    fn every_form_decodes_with_and_without_a_mark() {
        for text in [SAMPLE.to_owned(), format!("\u{FEFF}{SAMPLE}")] {
            let forms: [Vec<u8>; 5] = [
                text.bytes().collect(),
                text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
                text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
                text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
                text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
            ];
            for bytes in forms {
                assert_eq!(decode(&bytes).unwrap(), SAMPLE);
            }
        }
    }

    #[test]
    fn damage_is_reported_with_its_place() {
        let message = |bytes: &[u8]| decode(bytes).unwrap_err().to_string();
        assert_eq!(message(b"{\n \xE9"), "not valid UTF-8 text at line 2, column 2");
        assert_eq!(message(b"{\0\x00\xD8}\0"), "not valid UTF-16 text at line 1, column 2");
        assert_eq!(message(b"{\0}"), "not valid UTF-16 text at line 1, column 2");
        assert_eq!(message(b"{\0\0\0\0\0\x11\0"), "not valid UTF-32 text at line 1, column 2");
    }
}
