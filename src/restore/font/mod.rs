//! A typeface to a TrueType file.

pub(crate) mod composite;
pub(crate) mod contours;
pub(crate) mod error;
pub(crate) mod fields;
mod glyf;
pub(crate) mod metrics;
pub(crate) mod names;
pub(crate) mod parallel;
pub(crate) mod post;
mod sfnt;
pub(crate) mod variable;

pub use self::error::FontError;
use self::fields::{Tables, head, hhea, os2, post::HEADER, set, set_bits, set_u16};
pub(crate) use self::glyf::{Loca, PointsOf};
use self::metrics::Bounds;
pub(crate) use self::sfnt::assemble;
use crate::file::document::{Tag, Typeface};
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

/// Builds a TTF. `points_of` gives each outline's points.
pub(crate) fn to_ttf<O: Sync>(
    font: &Typeface<O>,
    points_of: impl PointsOf<O>,
) -> Result<Vec<u8>, FontError> {
    check(font)?;
    Ok(assemble(&truetype_tables(font, Loca::Smallest, points_of)?))
}

/// Refuses a typeface whose tables cannot make a font. It may come from an edited file.
pub(crate) fn check<O>(font: &Typeface<O>) -> Result<(), FontError> {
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
pub(crate) fn truetype_tables<O: Sync>(
    font: &Typeface<O>,
    loca: Loca,
    points_of: impl PointsOf<O>,
) -> Result<Tables, FontError> {
    let (outlines, post) = crate::parallel::join(
        || glyf::build(font, loca, &points_of),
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
    variable::add_tables(font, &mut tables)?;
    Ok(tables)
}

/// The kept tables, with `head` and the metrics filled in.
pub(crate) fn shared_tables<O>(
    font: &Typeface<O>,
    bounds: &[Option<Bounds>],
    long_loca: bool,
) -> Tables {
    const OUTLINES: [&Tag; 5] = [b"glyf", b"loca", b"CFF ", b"CFF2", b"VORG"];
    let mut tables = Tables::new();
    for (tag, table) in &font.tables {
        if !table.is_empty() && !OUTLINES.contains(&tag) {
            tables.insert(*tag, table.clone());
        }
    }
    if let Some(table) = tables.get_mut(b"head") {
        set_u16(table, head::UNITS_PER_EM, font.units_per_em);
        set(table, head::BOUNDS, &Bounds::around(bounds).unwrap_or_default().to_bytes());
        set_u16(table, head::LOCA_FORMAT, long_loca.into());
        set_bits(table, head::FLAGS, head::TRANSFORMED, 0);
    }
    metrics::add(font, bounds, &mut tables);
    tables
}
