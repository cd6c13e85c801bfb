//! A font's glyphs as one SVG.

use std::fmt::Write;

use kurbo::BezPath;

use super::{decimals, path_data, svg_path};
use crate::curve::outline::Outline;
use crate::file::document::Typeface;
use crate::restore::font::parallel::each_glyph;
use crate::restore::font::{FontError, composite, names};
use crate::restore::layout::Layout;

/// The size of the em on the sheet, in pixels.
const EM_PIXELS: f64 = 48.0;

pub(crate) fn to_svg(font: &Typeface<Outline>) -> Result<String, FontError> {
    let advances: Vec<u16> = font.glyphs.iter().map(|glyph| glyph.advance).collect();
    let Layout { page, glyphs } = Layout::sheet(&font.tables, font.units_per_em, &advances);
    let data = each_glyph(glyphs.len(), |id| {
        let (_, place) = glyphs[id];
        let parts = composite::flattened(font, id)?;
        let kept = composite::kept_path(font, id)?;
        let path: BezPath = parts
            .iter()
            .flat_map(|&(transform, outline)| place * transform * svg_path(outline))
            .chain(place * &kept)
            .collect();
        let decimals = parts.iter().map(|(_, outline)| decimals(outline)).max().unwrap_or(0);
        // Implied points lie on halves.
        let decimals = decimals.max((!kept.is_empty()).into());
        Ok(path_data(&path, decimals))
    })?;
    let scale = EM_PIXELS / f64::from(font.units_per_em);
    let (width, height) = ((page.width() * scale).ceil(), (page.height() * scale).ceil());
    let view = format!("{} {} {} {}", page.x0, page.y0, page.width(), page.height());
    let mut sheet = format!(
        "<svg height=\"{height}\" viewBox=\"{view}\" width=\"{width}\" \
         xmlns=\"http://www.w3.org/2000/svg\">\n{}\n",
        title(&names::family_name(&font.tables).unwrap_or_default())
    );
    for (id, data) in data.into_iter().enumerate().filter(|(_, data)| !data.is_empty()) {
        let name = font.glyph_names.get(id).map_or(id.to_string(), |name| format!("{id} {name}"));
        _ = writeln!(sheet, "<path d=\"{data}\" id=\"glyph-{id}\">\n{}\n</path>", title(&name));
    }
    Ok(sheet + "</svg>\n")
}

/// A `title` that holds `text`. XML has no way to write most control characters.
fn title(text: &str) -> String {
    let is_unwritable =
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}');
    let text = text.replace(is_unwritable, "\u{FFFD}");
    format!(
        "<title>{}</title>",
        text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
    )
}
