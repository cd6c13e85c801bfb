//! Sets lines of text on a page.

use std::collections::BTreeMap;

use kurbo::{Point, Rect};

use crate::convert::font;
use crate::file::document::Tag;
use crate::restore::layout::{Layout, line_box, upright_at};

impl Layout {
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
