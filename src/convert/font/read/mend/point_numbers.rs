//! Layout tables may name a glyph's point by its number, which a fit makes stale.

use skrifa::Font;
use skrifa::raw::tables::gdef::{self as stored, CaretValue as StoredCaret};
use skrifa::raw::tables::kerx::{Subtable4Actions, SubtableKind};
use skrifa::raw::{FontData, FontRead, TableProvider};
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::gdef::{CaretValue, Gdef};

use crate::convert::font::read::truetype::points;
use crate::convert::font::{FontWarning, instance};
use crate::file::document::Tag;
use crate::restore::font::error::tag_name;
use crate::restore::font::fields::{Tables, round, u16_at};

/// More carets than this are a sign of records that overlap, and are not worth the work.
const MOST_CARETS: usize = 1 << 18;

/// Apple's tables that hold point numbers if their format, at offset 4, is one of these.
const APPLE_FORMATS: [(&Tag, &[u16]); 3] = [(b"bsln", &[2, 3]), (b"lcar", &[1]), (b"opbd", &[1])];

/// Turns point numbers into coordinates, and warns of those that cannot be.
pub(super) fn replace(source: &Font, tables: &mut Tables) -> Vec<FontWarning> {
    instance::drop_point_numbers(tables);
    let mut warnings = Vec::new();
    let mut stale = Vec::new();
    if let Some(table) = tables.get_mut(b"GDEF")
        && let Ok(gdef) = stored::Gdef::read(FontData::new(table))
    {
        let attaches = matches!(gdef.attach_list(), Some(Ok(list)) if list.glyph_count() > 0);
        let numbers_carets = carets(&gdef).any(|caret| matches!(caret, StoredCaret::Format2(_)));
        if attaches || numbers_carets {
            match without_point_numbers(&gdef, source) {
                Some(rewritten) => {
                    *table = rewritten;
                    warnings.extend(attaches.then_some(FontWarning::AttachmentPointsDropped));
                }
                None => stale.push(b"GDEF"),
            }
        }
    }
    for (tag, formats) in APPLE_FORMATS {
        let format = tables.get(tag).and_then(|table| u16_at(table, 4));
        stale.extend(format.filter(|format| formats.contains(format)).map(|_| tag));
    }
    stale.extend(kerx_names_points(source).then_some(b"kerx"));
    let stale = Vec::from_iter(stale.into_iter().map(tag_name));
    warnings.extend((!stale.is_empty()).then_some(FontWarning::StalePointNumbers(stale)));
    warnings
}

fn carets<'a>(gdef: &stored::Gdef<'a>) -> impl Iterator<Item = StoredCaret<'a>> + use<'a> {
    let list = gdef.lig_caret_list().into_iter().flatten();
    let ligatures = list.flat_map(|list| list.lig_glyphs().iter().flatten());
    ligatures.flat_map(|ligature| ligature.caret_values().iter()).take(MOST_CARETS).flatten()
}

/// Ligatures may share a caret's record and not its place, so the table is laid out anew.
///
/// The list of attachment points only tells a shaper which points the anchors name, so it goes.
fn without_point_numbers(stored: &stored::Gdef, source: &Font) -> Option<Vec<u8>> {
    let attached = stored.attach_list().into_iter().flatten().flat_map(|list| {
        list.attach_points().iter().flatten().map(|points| usize::from(points.point_count()))
    });
    if carets(stored).count() + attached.sum::<usize>() >= MOST_CARETS {
        return None;
    }
    let mut gdef: Gdef = stored.to_owned_table();
    gdef.attach_list.clear();
    let outlines = source.outline_glyphs();
    if let Some(list) = gdef.lig_caret_list.as_mut() {
        for (glyph, ligature) in list.coverage.iter().zip(&mut list.lig_glyphs) {
            let points = outlines.get(glyph).and_then(|outline| points(&outline));
            for caret in &mut ligature.caret_values {
                if let CaretValue::Format2(numbered) = &**caret {
                    let number = usize::from(numbered.caret_value_point_index);
                    // Shapers put a caret at zero if its point is not there.
                    let x = points.as_ref().and_then(|points| Some(points.get(number)?.x));
                    **caret = CaretValue::format_1(round(x.unwrap_or(0.0)) as i16);
                }
            }
        }
    }
    write_fonts::dump_table(&gdef).ok()
}

fn kerx_names_points(source: &Font) -> bool {
    source.tables().kerx().is_ok_and(|kerx| {
        kerx.subtables().iter().map_while(Result::ok).any(|subtable| {
            matches!(subtable.kind(), Ok(SubtableKind::Format4(attachment))
                if matches!(attachment.actions, Subtable4Actions::ControlPoints(_)))
        })
    })
}
