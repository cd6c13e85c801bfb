//! Sets a font's glyphs beside their source's, once all else is found to be the same.

use kurbo::{Affine, BezPath};

use super::{Pair, Stored, mismatch};
use crate::convert::encode::Placements;
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Tag, Typeface};

/// Version 1 misread these for some fonts: legacy character maps, a short `OS/2`, `VORG` beside
/// `glyf`, and the style of an instance.
const CORRECTED_TABLES: [&Tag; 6] = [b"OS/2", b"cmap", b"head", b"hhea", b"name", b"vmtx"];

pub(super) fn glyph_pairs<'a>(
    source: &'a Typeface<BezPath>,
    font: &'a Typeface<Outline>,
    is_version_1: bool,
) -> Result<Vec<Pair<'a>>, Error> {
    if source.glyphs.len() != font.glyphs.len() {
        return Err(mismatch(format!(
            "the source has {} glyphs and the file {}",
            source.glyphs.len(),
            font.glyphs.len()
        )));
    }
    if source.units_per_em != font.units_per_em || source.glyph_names != font.glyph_names {
        return Err(mismatch("their units per em or glyph names differ"));
    }
    let mut tags = source.tables.keys().chain(font.tables.keys());
    if let Some(tag) = tags.find(|&tag| source.tables.get(tag) != font.tables.get(tag)) {
        let cause = match is_version_1 && CORRECTED_TABLES.contains(&tag) {
            true => "; the file is of format version 1, which misread that table in some fonts",
            false => "",
        };
        return Err(mismatch(format!("their {} tables differ{cause}", tag.escape_ascii())));
    }
    // Version 1 made no promise for colour layers that are enlarged.
    let placements = if is_version_1 { Placements::in_composites } else { Placements::of }(source)?;
    let mut pairs = Vec::new();
    for (index, (original, glyph)) in source.glyphs.iter().zip(&font.glyphs).enumerate() {
        let differ = |what: &str| Err(mismatch(format!("the {what} of glyph {index} differ")));
        let (source, stored) = match (&original.body, &glyph.body) {
            _ if original.advance != glyph.advance => return differ("advances"),
            _ if original.overlaps != glyph.overlaps => return differ("overlap flags"),
            (Body::Outline(path), Body::Outline(outline)) => (path, Stored::Glyph(outline)),
            (Body::Outline(path), Body::Points(contours)) => (path, Stored::Points(contours)),
            (Body::Composite(a), Body::Composite(b)) if a == b => continue,
            _ => return differ("components"),
        };
        let (name, scale) = (font.glyph_names.get(index), placements[index].scale);
        pairs.push(Pair { index, name, source, stored, scale, to_display: Affine::IDENTITY });
    }
    Ok(pairs)
}
