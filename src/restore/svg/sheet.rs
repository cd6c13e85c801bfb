//! A font's glyphs as one SVG.

use ::svg::node::element::{Path, Title};
use kurbo::BezPath;
use rayon::prelude::*;

use super::{Layout, decimals, svg_path};
use crate::document::Typeface;
use crate::error::Error;
use crate::font;
use crate::outline::Outline;

/// The size of the em on the sheet, in pixels.
const EM_PIXELS: f64 = 48.0;

pub(super) fn to_svg(font: &Typeface<Outline>) -> Result<String, Error> {
    let advances: Vec<u16> = font.glyphs.iter().map(|glyph| glyph.advance).collect();
    let Layout { page, glyphs } = Layout::sheet(&font.tables, font.units_per_em, &advances);
    let draw = |(id, place): (u16, kurbo::Affine)| {
        let parts = font::flattened(font, id.into())?;
        let path: BezPath = parts
            .iter()
            .flat_map(|&(transform, outline)| place * transform * svg_path(outline))
            .collect();
        let decimals = parts.iter().map(|(_, outline)| decimals(outline)).max().unwrap_or(0);
        Ok::<_, Error>(crate::svg::path_data(&path, decimals))
    };
    let data: Vec<String> = glyphs.into_par_iter().map(draw).collect::<Result<_, _>>()?;
    let scale = EM_PIXELS / f64::from(font.units_per_em);
    let mut sheet = ::svg::Document::new()
        .set("viewBox", (page.x0, page.y0, page.width(), page.height()))
        .set("width", (page.width() * scale).ceil())
        .set("height", (page.height() * scale).ceil())
        .add(title(&font::family_name(&font.tables).unwrap_or_default()));
    for (id, data) in data.into_iter().enumerate().filter(|(_, data)| !data.is_empty()) {
        let name = font.glyph_names.get(id).map_or(id.to_string(), |name| format!("{id} {name}"));
        sheet = sheet
            .add(Path::new().set("id", format!("glyph-{id}")).set("d", data).add(title(&name)));
    }
    Ok(format!("{sheet}\n"))
}

/// `svg` escapes markup, but XML has no way to write most control characters.
fn title(text: &str) -> Title {
    Title::new(text.replace(
        |letter: char| letter.is_control() || matches!(letter, '\u{FFFE}' | '\u{FFFF}'),
        "\u{FFFD}",
    ))
}
