//! Reads what `image` does not of a TIFF file: a palette, and whether a second page follows.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, RgbImage};
use tiff::decoder::{Decoder, Limits};
use tiff::tags::Tag;
use tiff::{ColorType, TiffError};

use crate::convert::bitmap::TraceError;
use crate::limits;

/// Values of `PhotometricInterpretation` (TIFF 6.0, sections 3 and 5).
const BLACK_IS_ZERO: u8 = 1;
const PALETTE: u8 = 3;

pub(super) fn has_more_pages(file: &[u8]) -> bool {
    Decoder::new(Cursor::new(file)).is_ok_and(|decoder| decoder.more_images())
}

/// The upright picture, if the file has a palette. The decoder refuses those, so it is given a copy
/// that says grey, and the levels that it finds are places in the palette.
pub(super) fn read_with_palette(file: &[u8]) -> Result<Option<DynamicImage>, TraceError> {
    let Some(at) = interpretation(file).filter(|&at| file[at] == PALETTE) else { return Ok(None) };
    let mut copy = file.to_vec();
    copy[at] = BLACK_IS_ZERO;
    let mut allowance = Limits::default();
    allowance.decoding_buffer_size = limits::PIXELS;
    let mut decoder = Decoder::new(Cursor::new(copy))?.with_limits(allowance);
    let (width, height) = decoder.dimensions()?;
    limits::check((width as usize).saturating_mul(height as usize), limits::PIXELS, "pixels")?;
    let unreadable = |cause: &str| TraceError::Unreadable(cause.to_owned());
    let ColorType::Gray(bits @ (1 | 2 | 4 | 8)) = decoder.colortype()? else {
        return Err(unreadable("a TIFF with a palette must have one sample of 1, 2, 4 or 8 bits"));
    };
    let (map, bits) = (decoder.get_tag_u16_vec(Tag::ColorMap)?, usize::from(bits));
    if map.len() < 3 << bits {
        return Err(unreadable("its palette is too short"));
    }
    // Some writers put 8-bit levels in the 16-bit fields.
    let shift = if map.iter().all(|&level| level < 256) { 0 } else { 8 };
    let stride = (width as usize * bits).div_ceil(8);
    let mut rows = vec![0; stride * height as usize];
    decoder.read_image_bytes(&mut rows)?;
    let mut image = DynamicImage::from(RgbImage::from_fn(width, height, |x, y| {
        let bit = x as usize * bits;
        let byte = usize::from(rows[y as usize * stride + bit / 8]);
        let place = byte >> (8 - bits - bit % 8) & ((1 << bits) - 1);
        [0, 1, 2].map(|channel| (map[channel * map.len() / 3 + place] >> shift) as u8).into()
    }));
    let turn = decoder.find_tag_unsigned(Tag::Orientation)?.and_then(Orientation::from_exif);
    image.apply_orientation(turn.unwrap_or(Orientation::NoTransforms));
    Ok(Some(image))
}

/// Where the low byte of the first page's `PhotometricInterpretation` is (TIFF 6.0, section 2).
fn interpretation(file: &[u8]) -> Option<usize> {
    let is_big_endian = *file.first()? == b'M';
    let number = |at: usize, size: usize| {
        let bytes = file.get(at..at.checked_add(size)?)?.iter();
        let push = |value: usize, &byte: &u8| value << 8 | usize::from(byte);
        Some(if is_big_endian { bytes.fold(0, push) } else { bytes.rev().fold(0, push) })
    };
    // BigTIFF has wider offsets and counts.
    let [word, count] = if number(2, 2)? == 42 { [4, 2] } else { [8, 8] };
    let directory = number(word, word)?;
    let entries =
        (0..number(directory, count)?).map(|entry| directory + count + entry * (4 + 2 * word));
    let tag = usize::from(Tag::PhotometricInterpretation.to_u16());
    let (entry, _) =
        entries.map_while(|at| Some((at, number(at, 2)?))).find(|entry| entry.1 == tag)?;
    Some(entry + 4 + word + usize::from(is_big_endian)).filter(|&at| at < file.len())
}

impl From<TiffError> for TraceError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::IoError(error) => image::ImageError::IoError(error).into(),
            other => Self::Unreadable(other.to_string()),
        }
    }
}
