//! The wrapping of a file: magic, one header byte, the body and a checksum.

use super::document::{Model, Version};
use super::error::{Damage, DecodeError, Result};
use crate::limits;

/// The first byte occurs in no UTF-8 text.
pub(crate) const MAGIC: [u8; 2] = [0xF7, b'T'];

/// A file up to this size ends in a CRC-16, and a longer one in a CRC-32.
const SHORT_FILE: usize = 1024;

const CRC_16: crc::Crc<u16> = crc::Crc::<u16>::new(&crc::CRC_16_IBM_3740);

/// What a file holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// An SVG, or a bitmap that was traced to one.
    Picture,
    /// One face of a font.
    Font,
    /// Many pictures, each under a name.
    Pack,
}

/// A file whose checksum has been checked.
pub(super) struct Contents<'a> {
    pub version: Version,
    pub model: Model,
    pub kind: Kind,
    /// As `recipe::pack` gives it.
    pub recipe: &'a [u8],
    pub body: &'a [u8],
}

impl Kind {
    /// What a `.taut` file says that it holds, from its first three bytes. Nothing is checked.
    pub fn of(file: &[u8]) -> Option<Self> {
        let header = file.strip_prefix(&MAGIC)?.first()?;
        match header >> 1 & 3 {
            0 => Some(Self::Picture),
            1 => Some(Self::Font),
            2 if header >> 5 > Version::One as u8 => Some(Self::Pack),
            _ => None,
        }
    }
}

pub(super) fn wrap(Contents { version, model, kind, recipe, body }: Contents) -> Vec<u8> {
    let mut file = MAGIC.to_vec();
    file.push(
        (version as u8) << 5
            | (model as u8) << 3
            | (kind as u8) << 1
            | u8::from(!recipe.is_empty()),
    );
    if !recipe.is_empty() {
        write_varint(&mut file, recipe.len());
        file.extend(recipe);
    }
    file.extend(body);
    seal(file)
}

/// Appends the checksum.
pub(crate) fn seal(mut file: Vec<u8>) -> Vec<u8> {
    if file.len() + 2 <= SHORT_FILE {
        file.extend(CRC_16.checksum(&file).to_be_bytes());
    } else {
        file.extend(crc32fast::hash(&file).to_be_bytes());
    }
    file
}

pub(super) fn unwrap(file: &[u8]) -> Result<Contents<'_>, DecodeError> {
    limits::check(file.len(), limits::INPUT_BYTES, "bytes")?;
    let header = match file {
        [] => return Err(DecodeError::Empty),
        _ if !MAGIC.starts_with(&file[..file.len().min(2)]) => return Err(DecodeError::NotTaut),
        [_, _, header, _, _, ..] => *header,
        _ => return Err(Damage::EndsEarly.into()),
    };
    let newer = |feature, number| Err(DecodeError::Newer { feature, number });
    // A later version may end in another checksum, so this comes first.
    if header >> 5 > Version::LATEST as u8 {
        return newer("format", header >> 5);
    }
    let (sealed, checksum) =
        file.split_at(file.len() - if file.len() <= SHORT_FILE { 2 } else { 4 });
    let is_whole = match checksum.len() {
        2 => checksum == CRC_16.checksum(sealed).to_be_bytes(),
        _ => checksum == crc32fast::hash(sealed).to_be_bytes(),
    };
    let version = Version::from_number(header >> 5).filter(|_| is_whole).ok_or(Damage::Checksum)?;
    let model = match header >> 3 & 3 {
        0 => Model::Dense,
        1 => Model::Fast,
        number => return newer("model", number),
    };
    let Some(kind) = Kind::of(file) else {
        return newer("kind of document", header >> 1 & 3);
    };
    let mut cursor = Cursor(&sealed[MAGIC.len() + 1..]);
    let length = if header & 1 == 1 { cursor.varint()? } else { 0 };
    let recipe = cursor.take(length)?;
    Ok(Contents { version, model, kind, recipe, body: cursor.0 })
}

pub(super) fn unwrap_fast(file: &[u8]) -> Result<Contents<'_>, DecodeError> {
    Some(unwrap(file)?).filter(|contents| contents.model == Model::Fast).ok_or(DecodeError::NotFast)
}

/// Seven bits to a byte, the lowest first; the top bit says that more follow.
pub(super) fn write_varint(bytes: &mut Vec<u8>, mut value: usize) {
    while value >= 128 {
        bytes.push(value as u8 | 128);
        value >>= 7;
    }
    bytes.push(value as u8);
}

/// The bytes that are still to be read.
pub(super) struct Cursor<'a>(pub &'a [u8]);

impl<'a> Cursor<'a> {
    pub fn take(&mut self, count: usize) -> Result<&'a [u8]> {
        self.0.split_off(..count).ok_or(Damage::EndsEarly)
    }

    pub fn byte(&mut self) -> Result<u8> {
        Ok(self.take(1)?[0])
    }

    /// A number below 2^30.
    pub fn varint(&mut self) -> Result<usize> {
        let mut value = 0u64;
        for shift in (0..35).step_by(7) {
            let byte = self.byte()?;
            value |= u64::from(byte & 127) << shift;
            if byte < 128 && value < 1 << 30 {
                return Ok(value as usize);
            }
        }
        Err(Damage::OutOfRange)
    }
}
