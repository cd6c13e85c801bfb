//! Reduces a font's tables to what the writers cannot derive.

use kurbo::{BezPath, Shape};
use skrifa::raw::TableProvider;
use skrifa::{Font, GlyphId};

use crate::convert::font::FontWarning;
use crate::convert::font::fields::{head, post};
use crate::file::document::{Body, Glyph, Tag};
use crate::restore::font::error::tag_name;
use crate::restore::font::fields::{Tables, hhea, round, set, set_bits};

/// Why a table is not kept.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Loss {
    /// The glyphs hold what it says.
    Nothing,
    Hinting,
    Signature,
    Named,
}

fn loss(tag: &Tag, data: &[u8]) -> Option<Loss> {
    match tag {
        _ if data.is_empty() => Some(Loss::Nothing),
        b"glyf" | b"loca" | b"CFF " | b"CFF2" | b"VARC" | b"hmtx" | b"maxp" => Some(Loss::Nothing),
        b"gvar" => Some(Loss::Nothing),
        b"cvt " | b"cvar" | b"fpgm" | b"prep" | b"hdmx" | b"LTSH" | b"VDMX" => Some(Loss::Hinting),
        // What ttfautohint and Visual TrueType leave behind.
        b"TTFA" | [b'T', b'S', b'I', _] => Some(Loss::Hinting),
        // A header alone is a placeholder that signs nothing.
        b"DSIG" if data.len() <= 8 => Some(Loss::Nothing),
        b"DSIG" => Some(Loss::Signature),
        // Patches and second copies of the outlines, and vertical origins without metrics.
        b"IFT " | b"IFTX" | b"GLYF" | b"LOCA" | b"GVAR" | b"MAXP" | b"VORG" => Some(Loss::Named),
        b"HHEA" | b"HMTX" | b"VHEA" | b"VMTX" => Some(Loss::Named),
        _ if !tag.iter().all(|byte| (b' '..=b'~').contains(byte)) => Some(Loss::Named),
        _ => None,
    }
}

/// Removes the tables that describe the source's outlines, and says what is lost with them.
pub(super) fn drop_stale(tables: &mut Tables, mut hinted: bool) -> Vec<FontWarning> {
    let vertical = has_vertical_metrics(tables);
    let mut signed = false;
    let mut named = Vec::new();
    tables.retain(|tag, data| {
        let unpaired = !vertical && matches!(tag, b"vhea" | b"vmtx");
        match loss(tag, data).or(unpaired.then_some(Loss::Named)) {
            None => return true,
            Some(Loss::Nothing) => {}
            Some(Loss::Hinting) => hinted = true,
            Some(Loss::Signature) => signed = true,
            Some(Loss::Named) => named.push(tag_name(tag)),
        }
        false
    });
    let warnings = [
        hinted.then_some(FontWarning::HintingDropped),
        signed.then_some(FontWarning::SignatureDropped),
        (!named.is_empty()).then_some(FontWarning::TablesDropped(named)),
    ];
    warnings.into_iter().flatten().collect()
}

fn has_vertical_metrics(tables: &Tables) -> bool {
    let holds = |tag, length| tables.get(tag).is_some_and(|table: &Vec<u8>| table.len() >= length);
    holds(b"vhea", hhea::LENGTH) && holds(b"vmtx", 4)
}

/// Rewrites `vmtx` as an advance height and a vertical origin per glyph.
///
/// A top side bearing is measured from the ink, which a fit moves; the origin stays.
pub(super) fn normalise_vertical_metrics(
    font: &Font,
    glyphs: &[Glyph<BezPath>],
    tables: &mut Tables,
) {
    if !has_vertical_metrics(tables) {
        return;
    }
    let states_origins = tables.remove(b"VORG").is_some() || tables.contains_key(b"glyf");
    let bearings = font.tables().vmtx().ok().filter(|_| !states_origins);
    let metrics = font.glyph_metrics();
    let mut table = Vec::with_capacity(4 * glyphs.len());
    for (id, glyph) in (0..).map(GlyphId::new).zip(glyphs) {
        let origin = match (bearings.as_ref().and_then(|vmtx| vmtx.side_bearing(id)), &glyph.body) {
            (Some(bearing), Body::Outline(path)) => f64::from(bearing) + path.bounding_box().y1,
            _ => metrics.v_origin_y_exact(id).to_f64(),
        };
        table.extend((round(metrics.v_advance_exact(id).to_f64()) as u16).to_be_bytes());
        table.extend((round(origin) as i16).to_be_bytes());
    }
    tables.insert(*b"vmtx", table);
}

/// Zeroes each field that the writers recompute, and cuts `post` to its header.
pub(super) fn clear_derived_fields(tables: &mut Tables) {
    if let Some(table) = tables.get_mut(b"head") {
        table.truncate(head::LENGTH);
        set(table, head::CHECKSUM, &[0; 4]);
        set(table, head::UNITS_PER_EM, &[0; 2]);
        set(table, head::BOUNDS, &[0; 8]);
        set(table, head::LOCA_FORMAT, &[0; 4]);
        set_bits(table, head::FLAGS, head::TRANSFORMED, 0);
    }
    for tag in [b"hhea", b"vhea"] {
        if let Some(table) = tables.get_mut(tag) {
            table.truncate(hhea::LENGTH);
            set(table, hhea::EXTREMES, &[0; 8]);
            set(table, hhea::METRIC_COUNT, &[0; 2]);
        }
    }
    if let Some(table) = tables.get_mut(b"post") {
        table.truncate(post::HEADER);
        set(table, 0, &[0; 4]);
        set(table, post::MEMORY_USE, &[0; 16]);
    }
}
