//! [WOFF2](https://www.w3.org/TR/WOFF2/) compression.

use brotli::enc::BrotliEncoderParams;
use brotli::enc::backward_references::BrotliEncoderMode;
use skrifa::raw::tables::glyf::Glyph;
use skrifa::raw::{FontData, FontRead};
use ttf2woff2::EncodeOptions;

use crate::convert::font::container::guarded;
use crate::restore::font::assemble;
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, head, set, set_bits, u16_at, u32_at};

const QUALITY: u8 = 11;

/// Compresses a font at the highest quality, on one thread, and checks that it decompresses.
///
/// `transform` asks for the `glyf` transform, which needs long `loca` offsets to be safe.
pub(in crate::convert::font) fn pack(
    mut tables: Tables,
    transform: bool,
) -> Result<Vec<u8>, FontError> {
    if let Some(table) = tables.get_mut(b"head") {
        set_bits(table, head::FLAGS, head::TRANSFORMED, head::TRANSFORMED);
    }
    // Transformed, a font of blank glyphs would come back with an empty table, which browsers refuse.
    let transform = transform && tables.get(b"glyf").is_some_and(|glyf| glyf.len() > 1);
    let font = assemble(&tables);
    let overlaps = tables.get(b"glyf").zip(tables.get(b"loca")).filter(|_| transform);
    let overlaps = overlaps.and_then(|(glyf, loca)| overlap_bitmap(glyf, loca));
    let encode = |transform_glyf_loca, quality: u8| {
        let options = EncodeOptions { quality: quality.into(), transform_glyf_loca, threads: None };
        guarded(|| ttf2woff2::encode_with_options(&font, options))
    };
    let checked = |packed: Vec<u8>| guarded(|| wuff::decompress_woff2(&packed)).and(Some(packed));
    let transformed = match overlaps {
        Some(bitmap) => encode(true, 0).and_then(|draft| with_overlaps(&draft, &bitmap)),
        None => transform.then(|| encode(true, QUALITY)).flatten(),
    };
    // The second attempt is for a transform that fails.
    let packed = transformed.and_then(checked).or_else(|| checked(encode(false, QUALITY)?));
    packed.ok_or(FontError::Woff2)
}

/// A bit for each glyph that is simple and has the overlap flag, unless none has.
fn overlap_bitmap(glyf: &[u8], long_loca: &[u8]) -> Option<Vec<u8>> {
    let offsets = long_loca.as_chunks().0.iter().map(|&offset| u32::from_be_bytes(offset) as usize);
    let offsets = Vec::from_iter(offsets);
    let mut bitmap = vec![0; offsets.len().saturating_sub(1).div_ceil(8)];
    for (id, ends) in offsets.windows(2).enumerate() {
        if let Ok(Glyph::Simple(glyph)) = Glyph::read(FontData::new(glyf.get(ends[0]..ends[1])?))
            && glyph.has_overlapping_contours()
        {
            bitmap[id / 8] |= 0x80 >> (id % 8);
        }
    }
    bitmap.iter().any(|&bits| bits != 0).then_some(bitmap)
}

/// Compresses `draft` anew, with the `overlapSimpleBitmap` that its encoder leaves out.
fn with_overlaps(draft: &[u8], bitmap: &[u8]) -> Option<Vec<u8>> {
    const HEADER: usize = 48;
    const FILE_LENGTH: usize = 8;
    const TABLE_COUNT: usize = 12;
    const COMPRESSED_LENGTH: usize = 20;
    /// In the header of the transformed table.
    const OPTION_FLAGS: usize = 2;
    const GLYF: u8 = 10;
    const LOCA: u8 = 11;
    const OWN_TAG: u8 = 63;

    let (mut file, mut rest) = (draft.get(..HEADER)?.to_vec(), &draft[HEADER..]);
    let (mut offset, mut glyf) = (0, 0..0);
    for _ in 0..u16_at(draft, TABLE_COUNT)? {
        let tag = rest.first()? & OWN_TAG;
        file.extend(rest.split_off(..if tag == OWN_TAG { 5 } else { 1 })?);
        let mut length = take_base_128(&mut rest)?;
        if matches!(tag, GLYF | LOCA) {
            push_base_128(&mut file, length);
            length = take_base_128(&mut rest)?;
        }
        if tag == GLYF {
            glyf = offset..offset + length;
        }
        offset += length;
        push_base_128(&mut file, if tag == GLYF { length + bitmap.len() } else { length });
    }
    let (mut data, directory_end) = (Vec::new(), file.len());
    let mut stream = rest.get(..u32_at(draft, COMPRESSED_LENGTH)? as usize)?;
    brotli::BrotliDecompress(&mut stream, &mut data).ok()?;
    let mut data = [data.get(..glyf.end)?, bitmap, &data[glyf.end..]].concat();
    set_bits(&mut data, glyf.start + OPTION_FLAGS, 1, 1);
    let settings = BrotliEncoderParams {
        quality: QUALITY.into(),
        mode: BrotliEncoderMode::BROTLI_MODE_FONT,
        size_hint: data.len(),
        ..BrotliEncoderParams::default()
    };
    brotli::BrotliCompress(&mut &data[..], &mut file, &settings).ok()?;
    let compressed = file.len() - directory_end;
    file.resize(file.len().next_multiple_of(4), 0);
    for (field, length) in [(COMPRESSED_LENGTH, compressed), (FILE_LENGTH, file.len())] {
        set(&mut file, field, &u32::try_from(length).ok()?.to_be_bytes());
    }
    Some(file)
}

/// Reads a `UIntBase128`: seven bits to a byte, the highest first.
fn take_base_128(bytes: &mut &[u8]) -> Option<usize> {
    let digits = bytes.split_off(..=bytes.iter().position(|&byte| byte < 0x80)?)?;
    Some(digits.iter().fold(0, |value, digit| value << 7 | usize::from(digit & 0x7F)))
}

fn push_base_128(bytes: &mut Vec<u8>, value: usize) {
    for place in (0..=value.max(1).ilog2() / 7).rev() {
        bytes.push((value >> (7 * place)) as u8 & 0x7F | if place > 0 { 0x80 } else { 0 });
    }
}
