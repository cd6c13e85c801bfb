//! Turns the bytes of an SVG file into UTF-8 text.

use std::borrow::Cow;
use std::io::Read;
use std::ops::Range;

use encoding_rs::{Encoding, REPLACEMENT, UTF_8};
use flate2::read::MultiGzDecoder;

use crate::convert::svg::SvgError;
use crate::convert::text::{self, Form};
use crate::limits;

const GZIP_MAGIC: [u8; 2] = [0x1F, 0x8B];

/// Whether `bytes` look like gzip or XML. Only their start is read.
pub(crate) fn is_svg(bytes: &[u8]) -> bool {
    let (form, body) = Form::detect(bytes);
    let mut characters = form.units(body).map(char::from_u32);
    let first = characters.find(|c| !c.is_some_and(|c| c.is_ascii_whitespace()));
    first == Some(Some('<')) || bytes.starts_with(&GZIP_MAGIC)
}

/// Inflates and decodes a file. The text has LF line ends and a declaration that agrees with it.
pub(crate) fn read(bytes: &[u8]) -> Result<String, SvgError> {
    limits::check(bytes.len(), limits::INPUT_BYTES, "bytes of input")?;
    let bytes = inflate(bytes)?;
    let mut text = decode(&bytes)?.into_owned();
    if text.contains('\r') {
        text = text.replace("\r\n", "\n").replace('\r', "\n");
    }
    if let Some(label) = encoding_label(text.as_bytes())
        && !text[label.clone()].eq_ignore_ascii_case("UTF-8")
    {
        text.replace_range(label, "UTF-8");
    }
    limits::check(text.len(), limits::INPUT_BYTES, "bytes of text as UTF-8")?;
    Ok(text)
}

fn inflate(bytes: &[u8]) -> Result<Cow<'_, [u8]>, SvgError> {
    if !bytes.starts_with(&GZIP_MAGIC) {
        return Ok(Cow::Borrowed(bytes));
    }
    let damaged = |error: std::io::Error| SvgError::Gzip(error.to_string());
    let stream = || MultiGzDecoder::new(bytes).take(limits::INPUT_BYTES as u64 + 1);
    // Measuring first means that a bomb is refused without any memory being spent on it.
    let length = std::io::copy(&mut stream(), &mut std::io::sink()).map_err(damaged)? as usize;
    limits::check(length, limits::INPUT_BYTES, "bytes once inflated")?;
    let mut inflated = Vec::with_capacity(length);
    stream().read_to_end(&mut inflated).map_err(damaged)?;
    Ok(Cow::Owned(inflated))
}

fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, SvgError> {
    // A byte-order mark or a wide encoding hides the declaration here, and so overrules it.
    let Some(label) = encoding_label(bytes).map(|range| &bytes[range]) else {
        return Ok(text::decode(bytes)?);
    };
    match Encoding::for_label(label).filter(|&encoding| encoding != REPLACEMENT) {
        // This includes files that claim UTF-16 in single bytes, a common slip of XML writers.
        Some(encoding) if encoding.output_encoding() == UTF_8 => Ok(text::decode(bytes)?),
        Some(encoding) => Ok(text::decode_legacy(bytes, encoding)?),
        None if bytes.is_ascii() => Ok(text::decode(bytes)?),
        None => Err(SvgError::UnknownEncoding(String::from_utf8_lossy(label).into_owned())),
    }
}

/// Where the XML declaration names the encoding, without the quotes.
fn encoding_label(bytes: &[u8]) -> Option<Range<usize>> {
    const KEY: &[u8] = b"encoding";
    if !bytes.strip_prefix(b"<?xml")?.first()?.is_ascii_whitespace() {
        return None;
    }
    let declaration = &bytes[..bytes.iter().position(|&byte| byte == b'>')?];
    let key = declaration.windows(KEY.len()).position(|word| word == KEY)?;
    let quote_from = |from: usize| (from..declaration.len()).find(|&i| b"\"'".contains(&bytes[i]));
    let start = quote_from(key)? + 1;
    Some(start..quote_from(start)?)
}
