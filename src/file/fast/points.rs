//! The symbols of kept points and deltas, from rows of counts that start flat.

use super::alphabets::{Layout, layout};
use super::glyphs::Glyphs;
use super::range::Coder;
use super::series::Series;
use crate::curve::outline::Outline;
use crate::file::document::Glyph;
use crate::file::error::Result;
use crate::file::ledger::Part;
use crate::file::points::{Field, PointModel, Settings, Symbols};

/// Broad contexts take the place of trained rows.
const fn layout_of(field: Field) -> Layout {
    let learnt_bits = if matches!(field, Field::Delta) { 12 } else { 10 };
    layout(field.alphabet() as usize, (field.broad_contexts() as usize, learnt_bits), 12, 10, 36)
}

/// Codes each glyph, and then its points and deltas if the font has any.
#[derive(Clone, Debug)]
pub(super) struct WithPoints {
    glyphs: Glyphs,
    points: Option<(PointModel, Rows)>,
}

/// For each field, its broad rows and its learnt rows.
#[derive(Clone, Debug)]
struct Rows([[Vec<u16>; 2]; Field::ALL.len()]);

impl WithPoints {
    pub fn new(glyphs: Glyphs, settings: Option<Settings>) -> Self {
        Self {
            glyphs,
            points: settings.map(|settings| (PointModel::new(settings, false), Rows::new())),
        }
    }
}

impl Series for WithPoints {
    type Item = Glyph<Outline>;

    fn allow(&mut self, points: usize) {
        self.glyphs.allow(points);
        self.points.iter_mut().for_each(|(model, _)| model.allow(points));
    }

    fn code(
        &mut self,
        coder: &mut impl Coder,
        id: usize,
        known: Option<&Self::Item>,
    ) -> Result<Self::Item> {
        let mut glyph = self.glyphs.code(coder, id, known)?;
        if let Some((model, rows)) = &mut self.points {
            coder.charge(Part::Coordinates);
            model.code(&mut Counted { coder, rows }, &mut glyph, known)?;
        }
        Ok(glyph)
    }
}

impl Rows {
    fn new() -> Self {
        Self(Field::ALL.map(|field| {
            let Layout { symbols, trained_rows, learnt_bits, .. } = layout_of(field);
            let flat = [vec![1; symbols], vec![symbols as u16]].concat();
            [flat.repeat(trained_rows), vec![0; flat.len() << learnt_bits]]
        }))
    }
}

struct Counted<'a, C> {
    coder: &'a mut C,
    rows: &'a mut Rows,
}

impl<C: Coder> Symbols for Counted<'_, C> {
    const WRITES: bool = C::WRITES;

    #[inline(always)]
    fn symbol(
        &mut self,
        field: Field,
        known: u32,
        broad: u32,
        narrow: u32,
        _: impl FnOnce() -> [u32; 4],
    ) -> u32 {
        let [broad_rows, learnt_rows] = &mut self.rows.0[field as usize];
        let rows = layout_of(field).pair(broad_rows, learnt_rows, broad as usize, narrow);
        let weights = rows.symbols().map(|symbol| rows.weight(symbol));
        let symbol = self.coder.choose(known as usize, rows.total(), weights);
        rows.count(symbol);
        symbol as u32
    }

    #[inline]
    fn uniform(&mut self, known: u32, count: u32) -> u32 {
        self.coder.uniform(known, count)
    }

    fn weighted(&mut self, known: u32, weights: &[u32]) -> u32 {
        self.coder.choose(known as usize, weights.iter().sum(), weights.iter().copied()) as u32
    }

    fn is_overrun(&self) -> bool {
        self.coder.check().is_err()
    }
}
