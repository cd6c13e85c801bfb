//! A typeface to a TrueType, OpenType or WOFF2 file.

mod cff;
mod charstring;
mod contours;
mod glyf;
mod metrics;
mod post;
mod woff2;

use kurbo::BezPath;
use rayon::prelude::*;
use write_fonts::FontBuilder;

pub(super) use self::glyf::Loca;
use self::metrics::Bounds;
pub(super) use self::woff2::pack;
use super::error::FontError;
use super::fields::{Tables, head, hhea, os2, post::HEADER, set, set_bits, set_u16, words};
use crate::document::{Body, Glyph, Tag, Typeface};
use crate::limits;

/// The most tables that leave room for ours within the 16-bit sizes of a table directory.
const TABLES: usize = 4000;

/// A kind of font file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FontFormat {
    /// OpenType with quadratic `glyf` outlines. Composite glyphs stay composites.
    Ttf,
    /// OpenType with cubic `CFF` outlines.
    Otf,
    /// [`Ttf`](Self::Ttf), compressed for the web.
    Woff2,
}

/// The curves that a format holds besides lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Curves {
    /// An on-curve point at the exact middle of its two controls is left implied.
    Quadratic,
    Cubic,
}

/// Builds a font file. `path_of` gives each outline as closed contours in unrounded font units.
pub(crate) fn write<O: Sync>(
    font: &Typeface<O>,
    format: FontFormat,
    path_of: impl Fn(&O, Curves) -> BezPath + Sync,
) -> Result<Vec<u8>, FontError> {
    check(font)?;
    let quadratic = |outline: &O| path_of(outline, Curves::Quadratic);
    let tables = match format {
        FontFormat::Ttf => truetype_tables(font, Loca::Smallest, quadratic)?,
        FontFormat::Otf => cff_tables(font, |outline| path_of(outline, Curves::Cubic))?,
        FontFormat::Woff2 => {
            // The encoder's glyf transform loses the overlap flags of simple glyphs.
            let flagged =
                font.glyphs.iter().any(|g| g.overlaps && matches!(g.body, Body::Outline(_)));
            return pack(truetype_tables(font, Loca::Long, quadratic)?, !flagged);
        }
    };
    Ok(assemble(&tables))
}

/// Refuses a typeface whose tables cannot make a font. It may come from an edited file.
fn check<O>(font: &Typeface<O>) -> Result<(), FontError> {
    if font.glyphs.is_empty() {
        return Err(FontError::NoOutlines);
    }
    limits::check(font.glyphs.len(), limits::GLYPHS, "glyphs")?;
    limits::check(font.tables.len(), TABLES, "tables")?;
    limits::check(
        font.tables.values().map(Vec::len).sum(),
        limits::INPUT_BYTES,
        "bytes of tables",
    )?;
    if !head::EM_RANGE.contains(&font.units_per_em) {
        return Err(FontError::UnitsPerEm(font.units_per_em));
    }
    if ![0, font.glyphs.len()].contains(&font.glyph_names.len()) {
        return Err(FontError::damaged(b"post"));
    }
    let mut required = vec![
        (b"OS/2", os2::SHORTEST),
        (b"cmap", 4),
        (b"head", head::LENGTH),
        (b"hhea", hhea::LENGTH),
        (b"name", 6),
        (b"post", HEADER),
    ];
    if font.tables.contains_key(b"vhea") || font.tables.contains_key(b"vmtx") {
        required.extend([(b"vhea", hhea::LENGTH), (b"vmtx", 4 * font.glyphs.len())]);
    }
    required.into_iter().try_for_each(|(tag, length)| match font.tables.get(tag) {
        Some(table) if table.len() >= length => Ok(()),
        Some(_) => Err(FontError::damaged(tag)),
        None => Err(FontError::missing(tag)),
    })
}

/// Every table of a font with `glyf` outlines.
pub(super) fn truetype_tables<O: Sync>(
    font: &Typeface<O>,
    loca: Loca,
    path_of: impl Fn(&O) -> BezPath + Sync,
) -> Result<Tables, FontError> {
    let (outlines, post) = rayon::join(
        || glyf::build(font, loca, &path_of),
        || post::build(&font.tables, &font.glyph_names),
    );
    let outlines = outlines?;
    let mut tables = shared_tables(font, &outlines.bounds, outlines.long_loca);
    tables.extend([
        (*b"glyf", outlines.glyf),
        (*b"loca", outlines.loca),
        (*b"maxp", outlines.maxp),
        (*b"post", post?),
    ]);
    Ok(tables)
}

/// Every table of a font with `CFF` outlines.
pub(super) fn cff_tables<O: Sync>(
    font: &Typeface<O>,
    path_of: impl Fn(&O) -> BezPath + Sync,
) -> Result<Tables, FontError> {
    let mut font = with_paths(font, path_of);
    if font.glyphs.len() == 1 {
        // The OpenType Sanitizer refuses a CFF table with only one glyph.
        add_blank_glyph(&mut font);
    }
    let font = &font;
    let (cff, bounds) = cff::build(font)?;
    let mut tables = shared_tables(font, &bounds, false);
    let maxp = words([0, 0x5000, font.glyphs.len() as u16]);
    tables.extend([(*b"CFF ", cff), (*b"maxp", maxp), (*b"post", post::build(&font.tables, &[])?)]);
    tables.extend(metrics::vertical_origins(font).map(|table| (*b"VORG", table)));
    Ok(tables)
}

fn with_paths<O: Sync>(
    font: &Typeface<O>,
    path_of: impl Fn(&O) -> BezPath + Sync,
) -> Typeface<BezPath> {
    let convert = |glyph: &Glyph<O>| Glyph {
        advance: glyph.advance,
        overlaps: glyph.overlaps,
        body: match &glyph.body {
            Body::Outline(outline) => Body::Outline(path_of(outline)),
            Body::Composite(parts) => Body::Composite(parts.clone()),
        },
    };
    Typeface {
        units_per_em: font.units_per_em,
        glyphs: font.glyphs.par_iter().map(convert).collect(),
        glyph_names: font.glyph_names.clone(),
        tables: font.tables.clone(),
    }
}

fn add_blank_glyph(font: &mut Typeface<BezPath>) {
    font.glyphs.push(Glyph { advance: 0, overlaps: false, body: Body::Outline(BezPath::new()) });
    font.glyph_names.resize(font.glyphs.len(), ".null".to_owned());
    if let Some(metrics) = font.tables.get_mut(b"vmtx") {
        metrics.resize(4 * font.glyphs.len(), 0);
    }
}

/// The kept tables, with `head` and the metrics filled in.
fn shared_tables<O>(font: &Typeface<O>, bounds: &[Option<Bounds>], long_loca: bool) -> Tables {
    const OUTLINES: [&Tag; 5] = [b"glyf", b"loca", b"CFF ", b"CFF2", b"VORG"];
    let mut tables = font.tables.clone();
    tables.retain(|tag, table| !table.is_empty() && !OUTLINES.contains(&tag));
    if let Some(table) = tables.get_mut(b"head") {
        set_u16(table, head::UNITS_PER_EM, font.units_per_em);
        set(table, head::BOUNDS, &Bounds::around(bounds).unwrap_or_default().to_bytes());
        set_u16(table, head::LOCA_FORMAT, long_loca.into());
        set_bits(table, head::FLAGS, head::TRANSFORMED, 0);
    }
    metrics::add(font, bounds, &mut tables);
    tables
}

/// The tables under a directory, with their checksums.
pub(super) fn assemble(tables: &Tables) -> Vec<u8> {
    let mut builder = FontBuilder::new();
    for (tag, table) in tables {
        builder.add_raw(skrifa::Tag::new(tag), &table[..]);
    }
    builder.build()
}
