//! Single glyphs of a variable font, anywhere in its design space.

use kurbo::{Affine, Vec2};

use super::axes::{self, Axis};
use super::store::{ADVANCE_MAP, METRICS_STORE, Store, item, linked};
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Glyph, infer, scalar};
use crate::file::{FontReader, GlyphOutlines};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::round;

/// A place in a font's design space. It comes from [`FontReader::instance`], and suits that font.
#[derive(Clone, Debug, PartialEq)]
pub struct Instance {
    place: Vec<i16>,
    /// What each advance grows by, if `HVAR` says so and not the glyphs' own deltas.
    advances: Option<Vec<f64>>,
}

impl FontReader<'_> {
    /// The axes of a variable font; none for a static one.
    pub fn axes(&self) -> Result<Vec<Axis>, Error> {
        if !self.has_table(b"fvar") {
            return Ok(Vec::new());
        }
        Ok(axes::of(&self.tables(&[*b"fvar"])?)?)
    }

    /// The place where these axes have these values, such as `("wght", 700.0)`, and the others
    /// their defaults. Fails if the font lacks an axis, or a value is outside its range.
    pub fn instance(&self, values: &[(&str, f32)]) -> Result<Instance, Error> {
        let tables = self.tables(&[*b"fvar", *b"avar", *b"HVAR"])?;
        let axes = axes::of(&tables)?;
        let mut settings: Vec<f32> = axes.iter().map(|axis| axis.default).collect();
        values.iter().try_for_each(|&(tag, value)| axes::set(&axes, &mut settings, tag, value))?;
        let place = axes::normalise(&axes, &settings, &tables)?;
        let advances = |hvar: &Vec<u8>| {
            let store = Store::parse(linked(hvar, METRICS_STORE)?)?;
            let growth = |id| Some(store.delta_at(item(linked(hvar, ADVANCE_MAP), id)?, &place));
            (0..self.glyph_count().into()).map(growth).collect::<Option<Vec<_>>>()
        };
        let hvar = tables.get(b"HVAR").filter(|hvar| !hvar.is_empty());
        let advances =
            hvar.map(|hvar| advances(hvar).ok_or(FontError::damaged(b"HVAR"))).transpose()?;
        Ok(Instance { place, advances })
    }

    /// Like [`glyph`](Self::glyph), at a place in the design space. Points are not rounded.
    pub fn glyph_at(&mut self, id: u16, instance: &Instance) -> Result<GlyphOutlines, Error> {
        let mut drawn = self.glyph_moved(id, |glyph| instance.moves(glyph))?;
        let [origin, end] = instance.phantoms(self.stored(id)?);
        let growth = instance.advances.as_ref().and_then(|advances| advances.get(usize::from(id)));
        drawn.advance = round(f64::from(drawn.advance) + growth.unwrap_or(&(end - origin))) as u16;

        // A rasteriser slides the glyph back to its origin, which a component may give.
        let mut giver = id;
        while let Body::Composite(parts) = &self.stored(giver)?.body
            && let Some(part) = parts.iter().rfind(|part| part.gives_metrics)
        {
            giver = part.glyph;
        }
        let slide = Affine::translate((-instance.phantoms(self.stored(giver)?)[0], 0.0));
        drawn.kept.apply_affine(slide);
        drawn.parts.iter_mut().for_each(|(place, _)| *place = slide * *place);
        Ok(drawn)
    }
}

impl Instance {
    /// How far each point or component has moved. Empty if none has.
    fn moves(&self, glyph: &Glyph<Outline>) -> Vec<Vec2> {
        let mut moves = Vec::new();
        for set in &glyph.variations {
            let share = scalar(&set.region, &self.place);
            if share != 0.0 {
                moves.resize(set.deltas.len(), Vec2::ZERO);
                let deltas = infer(&set.deltas, glyph.contours());
                moves.iter_mut().zip(deltas).for_each(|(sum, delta)| *sum += share * delta);
            }
        }
        moves
    }

    /// How far the origin and the end of the advance have moved along x.
    fn phantoms(&self, glyph: &Glyph<Outline>) -> [f64; 2] {
        [0, 1].map(|phantom| {
            let sets = glyph.variations.iter();
            sets.map(|set| scalar(&set.region, &self.place) * f64::from(set.phantoms[phantom][0]))
                .sum()
        })
    }
}
