//! Decodes a bitmap file into upright pixels.

use std::io::{Cursor, ErrorKind};
use std::panic::catch_unwind;

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::colour::Pixel;
use crate::convert::bitmap::{TraceError, TraceWarning};
use crate::limits;

/// The most bytes that a decoder may hold for a pixel: four channels of 16 bits.
const PIXEL_BYTES: usize = 8;

/// A picture of at least one pixel.
pub(super) struct Bitmap {
    pub width: usize,
    pub height: usize,
    bytes: Vec<u8>,
}

impl Bitmap {
    pub fn read(file: &[u8]) -> Result<(Self, Vec<TraceWarning>), TraceError> {
        let failed = |_| Err(TraceError::Unreadable("its decoder failed".to_owned()));
        catch_unwind(|| decode(file)).unwrap_or_else(failed)
    }

    /// Row by row from the top.
    pub fn pixels(&self) -> &[Pixel] {
        self.bytes.as_chunks().0
    }

    /// The indexes of the four neighbours of a pixel. Past the border, its own stands in.
    pub fn neighbours(&self, index: usize) -> [usize; 4] {
        neighbours(index, self.width, self.pixels().len())
    }

    /// Whether it has grain or compression noise: a third of the changes along its rows are
    /// slight. Clean edges give changes of every size alike.
    pub fn is_noisy(&self) -> bool {
        let (mut slight, mut large) = (0usize, 0);
        for pair in self.pixels().windows(2).filter(|pair| pair[0] != pair[1]) {
            let is_slight = pair[0].iter().zip(pair[1]).all(|(a, b)| a.abs_diff(b) <= 8);
            *(if is_slight { &mut slight } else { &mut large }) += 1;
        }
        2 * slight > large
    }

    /// Whether more than a hundredth of what shows is partly transparent, edges aside.
    pub fn is_translucent(&self) -> bool {
        let pixels = self.pixels();
        let is_partial = |index: &usize| (24..232).contains(&pixels[*index][3]);
        let is_inland = |index: &usize| self.neighbours(*index).iter().all(is_partial);
        let partial = (0..pixels.len()).filter(is_partial).filter(is_inland).count();
        100 * partial > pixels.iter().filter(|pixel| pixel[3] > 0).count()
    }
}

/// Keeps only the marks whose four neighbours are marked too.
pub(super) fn eroded(marks: &[bool], width: usize) -> Vec<bool> {
    let is_kept = |index| neighbours(index, width, marks.len()).iter().all(|&other| marks[other]);
    (0..marks.len()).map(|index| marks[index] && is_kept(index)).collect()
}

/// Like [`Bitmap::neighbours`], in any grid of `count` cells.
pub(super) fn neighbours(index: usize, width: usize, count: usize) -> [usize; 4] {
    let column = index % width;
    [
        if column > 0 { index - 1 } else { index },
        if column + 1 < width { index + 1 } else { index },
        index.checked_sub(width).unwrap_or(index),
        if index + width < count { index + width } else { index },
    ]
}

fn decode(file: &[u8]) -> Result<(Bitmap, Vec<TraceWarning>), TraceError> {
    // The one signature that `image` does not know is BigTIFF's.
    let format = image::guess_format(file).unwrap_or(ImageFormat::Tiff);
    if lacks_its_end(file, format) {
        return Err(TraceError::CutOff);
    }
    let mut reader = ImageReader::with_format(Cursor::new(file), format);
    reader.limits(allowance());
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    let count = (width as usize).saturating_mul(height as usize);
    limits::check(count, limits::PIXELS, "pixels")?;
    if count == 0 {
        return Err(TraceError::Unreadable("it has no pixels".to_owned()));
    }
    if is_too_short(file, format, count) {
        return Err(TraceError::CutOff);
    }
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let has_alpha = decoder.color_type().has_alpha();
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    let (width, height) = (image.width() as usize, image.height() as usize);
    let mut bytes = match image {
        DynamicImage::ImageLuma8(grey) => grey
            .iter()
            .map(|&level| [level, level, level, 255])
            .collect::<Vec<_>>()
            .into_flattened(),
        other => other.into_rgba8().into_raw(),
    };
    if has_alpha {
        bytes.as_chunks_mut().0.iter_mut().for_each(premultiply);
    }
    let warning =
        has_more_frames(file, format).unwrap_or(false).then_some(TraceWarning::FirstFrame);
    Ok((Bitmap { width, height, bytes }, Vec::from_iter(warning)))
}

fn allowance() -> image::Limits {
    let mut allowance = image::Limits::no_limits();
    allowance.max_alloc = Some((PIXEL_BYTES * limits::PIXELS) as u64);
    allowance
}

fn premultiply(pixel: &mut Pixel) {
    let alpha = u16::from(pixel[3]);
    for channel in &mut pixel[..3] {
        *channel = ((u16::from(*channel) * alpha + 127) / 255) as u8;
    }
}

/// Whether the file cannot hold so many pixels. That is known before memory is spent on them.
fn is_too_short(file: &[u8], format: ImageFormat, pixels: usize) -> bool {
    /// Deflate packs at most 1032 bytes into one, and a byte holds at most 8 pixels.
    const DENSEST_PNG: usize = 1032 * 8;
    match format {
        ImageFormat::Png => file.len() < pixels / DENSEST_PNG,
        ImageFormat::Pnm => file.len() < pixels / 8,
        _ => false,
    }
}

/// Finds the cuts that can be seen without decoding. The JPEG decoder would fill one in silence.
fn lacks_its_end(file: &[u8], format: ImageFormat) -> bool {
    match format {
        ImageFormat::Jpeg => !jpeg_has_its_end(file),
        ImageFormat::WebP => {
            let length = file[4..].first_chunk().map_or(0, |&bytes| u32::from_le_bytes(bytes));
            file.len() - 8 < length as usize
        }
        _ => false,
    }
}

/// Walks the markers (ITU-T T.81, annex B), so as to pass over the end of any thumbnail.
fn jpeg_has_its_end(mut rest: &[u8]) -> bool {
    loop {
        rest = match rest {
            [] => return false,
            [0xFF, 0xD9, ..] => return true,
            [0xFF, 0xC0..=0xCF | 0xDA..=0xFE, high, low, ..] => {
                let length = usize::from(u16::from_be_bytes([*high, *low]));
                rest.get(2 + length..).unwrap_or_default()
            }
            [_, after @ ..] => after,
        };
    }
}

fn has_more_frames(file: &[u8], format: ImageFormat) -> Result<bool, ImageError> {
    let reader = Cursor::new(file);
    Ok(match format {
        ImageFormat::Png => PngDecoder::with_limits(reader, allowance())?.is_apng()?,
        ImageFormat::WebP => WebPDecoder::new(reader)?.has_animation(),
        ImageFormat::Gif => {
            let mut decoder = GifDecoder::new(reader)?;
            decoder.set_limits(allowance())?;
            decoder.into_frames().nth(1).is_some_and(|frame| frame.is_ok())
        }
        ImageFormat::Tiff => second_tiff_page(file).is_some_and(|offset| offset > 0),
        _ => false,
    })
}

/// The offset that follows the first directory (TIFF 6.0, section 2).
fn second_tiff_page(file: &[u8]) -> Option<usize> {
    let number = |at: usize, size: usize| {
        let bytes = file.get(at..at.checked_add(size)?)?.iter();
        let push = |value: usize, &byte: &u8| value << 8 | usize::from(byte);
        Some(if file[0] == b'M' { bytes.fold(0, push) } else { bytes.rev().fold(0, push) })
    };
    let directory = number(4, 4).filter(|_| number(2, 2) == Some(42))?;
    let entries = number(directory, 2)?;
    number(directory + 2 + 12 * entries, 4)
}

impl From<ImageError> for TraceError {
    fn from(error: ImageError) -> Self {
        let cause = error.to_string();
        let ends_early = match &error {
            ImageError::IoError(error) => error.kind() == ErrorKind::UnexpectedEof,
            _ => cause.to_lowercase().contains("end of file"),
        };
        if ends_early { Self::CutOff } else { Self::Unreadable(cause) }
    }
}
