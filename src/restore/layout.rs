//! Where glyphs go on a page.

use std::collections::BTreeMap;

use kurbo::{Affine, Point, Rect};

use super::font::fields::{hhea, i16_at, os2};
use crate::file::document::Tag;

/// Glyphs on a page, in font units with y downwards.
#[derive(Clone, Debug)]
pub(crate) struct Layout {
    pub page: Rect,
    /// Each glyph's id, and the map from its own coordinates to the page.
    pub glyphs: Vec<(u16, Affine)>,
}

/// The ascent and the descent in font units, y upwards: the descent is usually negative.
///
/// They come from `hhea`, or from `OS/2` if that has none; both are zero if neither has.
pub(crate) fn line_metrics(tables: &BTreeMap<Tag, Vec<u8>>) -> (f64, f64) {
    let stated = |(tag, at): (&Tag, usize)| {
        let table = tables.get(tag)?;
        i16_at(table, at).zip(i16_at(table, at + 2)).filter(|&line| line != (0, 0))
    };
    let places = [(b"hhea", hhea::ASCENDER), (b"OS/2", os2::TYPO_ASCENDER)];
    let (ascent, descent) = places.into_iter().find_map(stated).unwrap_or_default();
    (ascent.into(), descent.into())
}

/// The ascent and the height of a line, with a fallback for fonts that state none.
pub(crate) fn line_box(tables: &BTreeMap<Tag, Vec<u8>>, em: f64) -> (f64, f64) {
    let (ascent, descent) = line_metrics(tables);
    if ascent - descent < em / 2.0 { (0.9 * em, 1.2 * em) } else { (ascent, ascent - descent) }
}

pub(crate) fn upright_at(origin: Point) -> Affine {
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
}
