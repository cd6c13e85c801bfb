//! [WOFF2](https://www.w3.org/TR/WOFF2/) compression.

use ttf2woff2::{BrotliQuality, EncodeOptions};

use crate::convert::font::container::guarded;
use crate::restore::font::assemble;
use crate::restore::font::error::FontError;
use crate::restore::font::fields::{Tables, head, set_bits};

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
    let attempt = |transform_glyf_loca| {
        let options =
            EncodeOptions { quality: BrotliQuality::from(11), transform_glyf_loca, threads: None };
        let packed = guarded(|| ttf2woff2::encode_with_options(&font, options))?;
        guarded(|| wuff::decompress_woff2(&packed)).and(Some(packed))
    };
    // The second attempt is for a transform that fails.
    let first = if transform { attempt(true) } else { None };
    first.or_else(|| attempt(false)).ok_or(FontError::Woff2)
}
