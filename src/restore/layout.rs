//! Where glyphs go on a page: in lines of text, or on a sheet.

use std::collections::BTreeMap;

use kurbo::{Affine, Point, Rect};

use crate::document::Tag;
use crate::font;

/// Glyphs on a page, in font units with y downwards.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub page: Rect,
    /// Each glyph's id, and the map from its own coordinates to the page.
    pub glyphs: Vec<(u16, Affine)>,
}

/// The ascent and the height of a line, with a fallback for fonts that state none.
fn line_box(tables: &BTreeMap<Tag, Vec<u8>>, em: f64) -> (f64, f64) {
    let (ascent, descent) = font::line_metrics(tables);
    if ascent - descent < em / 2.0 { (0.9 * em, 1.2 * em) } else { (ascent, ascent - descent) }
}

fn upright_at(origin: Point) -> Affine {
    Affine::FLIP_Y.then_translate(origin.to_vec2())
}

impl Layout {
    /// Every glyph in order of id, each in the middle of a cell, on a page that is about square.
    pub fn sheet(tables: &BTreeMap<Tag, Vec<u8>>, units_per_em: u16, advances: &[u16]) -> Self {
        let em = f64::from(units_per_em);
        let (ascent, height) = line_box(tables, em);
        let (width, height) = (1.3 * em, height + 0.1 * em);
        let columns = ((advances.len() as f64 * height / width).sqrt().ceil() as usize)
            .clamp(1, advances.len().max(1));
        let place = |(id, &advance): (usize, &u16)| {
            let x = ((id % columns) as f64 + 0.5) * width - f64::from(advance) / 2.0;
            let y = (id / columns) as f64 * height + ascent;
            (id as u16, upright_at(Point::new(x.round(), y.round())))
        };
        let rows = advances.len().div_ceil(columns).max(1);
        Self {
            page: Rect::new(0.0, 0.0, columns as f64 * width, rows as f64 * height)
                .inflate(0.2 * em, 0.2 * em)
                .round(),
            glyphs: advances.iter().enumerate().map(place).collect(),
        }
    }

    /// Lines of text, shaped with the font's own layout tables.
    pub fn text(
        tables: &BTreeMap<Tag, Vec<u8>>,
        units_per_em: u16,
        glyph_count: usize,
        advance_of: impl Fn(u16) -> u16,
        text: &str,
    ) -> Self {
        let em = f64::from(units_per_em);
        let (ascent, height) = line_box(tables, em);
        let (mut page, mut glyphs) = (Rect::new(0.0, 0.0, 0.0, height), Vec::new());
        for (row, line) in text.lines().enumerate() {
            let line = font::shape(tables, units_per_em, glyph_count, &advance_of, line);
            let baseline = row as f64 * height + ascent;
            glyphs.extend(line.glyphs.iter().map(|placed| {
                (placed.glyph, upright_at(Point::new(placed.x, baseline - placed.y)))
            }));
            page = page.union_pt(Point::new(line.advance, (row + 1) as f64 * height));
        }
        Self { page: page.inflate(0.1 * em, 0.1 * em), glyphs }
    }
}
