//! Decodes a bitmap file into upright pixels.

use std::io::{Cursor, ErrorKind};
use std::panic::catch_unwind;

use image::codecs::{gif::GifDecoder, png::PngDecoder, webp::WebPDecoder};
use image::metadata::Orientation;
use image::{AnimationDecoder, DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::bitmap::Bitmap;
use super::colour::Pixel;
use super::lattice::Lattice;
use super::tiff;
use crate::convert::bitmap::{TraceError, TraceWarning};
use crate::limits;

/// The most bytes that a decoder may hold for a pixel: four channels of 16 bits.
const PIXEL_BYTES: usize = 8;

/// The first picture in a file.
pub(super) fn read(file: &[u8]) -> Result<(Bitmap, Vec<TraceWarning>), TraceError> {
    let failed = |_| Err(TraceError::Unreadable("its decoder failed".to_owned()));
    catch_unwind(|| decode(file)).unwrap_or_else(failed)
}

fn decode(file: &[u8]) -> Result<(Bitmap, Vec<TraceWarning>), TraceError> {
    if file.starts_with(b"\x89PNG") && file.len() >= 8 && &file[4..8] != b"\r\n\x1A\n" {
        let cause = "it is a PNG whose line ends were converted as text; copy it again as binary";
        return Err(TraceError::Unreadable(cause.to_owned()));
    }
    // The one signature that `image` does not know is BigTIFF's.
    let format = image::guess_format(file).unwrap_or(ImageFormat::Tiff);
    if lacks_its_end(file, format) {
        return Err(TraceError::CutOff);
    }
    let with_palette =
        if format == ImageFormat::Tiff { tiff::read_with_palette(file)? } else { None };
    let image = with_palette.map_or_else(|| upright(file, format), Ok)?;
    let has_alpha = image.color().has_alpha();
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
    Ok((
        Bitmap::new(Lattice { width, height }, bytes, format == ImageFormat::Jpeg),
        Vec::from_iter(warning),
    ))
}

fn upright(file: &[u8], format: ImageFormat) -> Result<DynamicImage, TraceError> {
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
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    Ok(image)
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
        ImageFormat::Tiff => tiff::has_more_pages(file),
        _ => false,
    })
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
