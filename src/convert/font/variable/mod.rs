//! Reads a variable font's glyphs with all their masters.

mod advances;
mod cff2;
mod gvar;
mod nesting;
mod pins;
mod truetype;

use std::collections::BTreeMap;

use skrifa::Font;

pub(crate) use self::advances::without_plain_advances;
pub(super) use self::pins::{Pinned, Pins};
use super::FontWarning;
use crate::convert::masters::Masters;
use crate::file::document::{Body, Glyph};
use crate::limits;
use crate::restore::font::FontError;
use crate::restore::font::fields::Tables;

/// The source of a font whose axes are kept. Glyphs are read when they are asked for.
pub(crate) struct Design {
    font: Font,
    outlines: Outlines,
    pins: Pins,
    /// The source's id of each glyph that is kept, in order.
    ids: Vec<u16>,
}

enum Outlines {
    TrueType(gvar::Gvar),
    Cff2(cff2::Charstrings),
}

impl std::fmt::Debug for Design {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Design").field("pins", &self.pins).finish_non_exhaustive()
    }
}

impl Design {
    pub(super) fn new(font: &Font, tables: &Tables, pins: Pins) -> Result<Self, FontError> {
        limits::check(pins.axis_count(), limits::AXES, "axes")?;
        if tables.contains_key(b"VARC") {
            return Err(FontError::AxesCannotBeKept("its 'VARC' table has variable components"));
        }
        let outlines = match (tables.get(b"glyf"), tables.get(b"CFF2")) {
            (Some(_), _) => Outlines::TrueType(gvar::Gvar::new(font, tables, pins.axis_count())?),
            (None, Some(cff2)) => {
                Outlines::Cff2(cff2::Charstrings::new(cff2, tables, pins.axis_count())?)
            }
            (None, None) => {
                return Err(FontError::AxesCannotBeKept("it has no 'glyf' or 'CFF2' table"));
            }
        };
        let ids = (0..font.num_glyphs()).map(|id| id as u16).collect();
        Ok(Self { font: font.clone(), outlines, pins, ids })
    }

    /// Follows a subset, given the new id of each glyph that it keeps.
    pub(super) fn keep_glyphs(&mut self, new_ids: &BTreeMap<u16, u16>) {
        self.ids = new_ids.keys().copied().collect();
    }

    pub fn is_cubic(&self) -> bool {
        matches!(self.outlines, Outlines::Cff2(_))
    }

    /// Whether `glyf` and `gvar` can hold the masters without any rounding.
    pub fn is_on_grid(&self) -> bool {
        !self.is_cubic() && self.pins.are_at_defaults()
    }

    pub(super) fn warning(&self) -> Option<FontWarning> {
        (!self.is_on_grid()).then_some(FontWarning::MastersRounded)
    }

    /// Whether it has every glyph and every axis of the source.
    pub(super) fn is_whole(&self) -> bool {
        self.pins.are_none() && self.ids.len() == self.font.num_glyphs() as usize
    }

    /// Gives back their components to the `glyphs` that were written out at the default place, so
    /// that a subset keeps those.
    pub(super) fn keep_composites<O>(&self, glyphs: &mut [Glyph<O>]) -> Result<(), FontError> {
        for (id, glyph) in glyphs.iter_mut().enumerate() {
            if glyph.outline().is_some()
                && self.is_composite(id)
                && let Body::Composite(parts) = self.masters(id)?.body
            {
                glyph.body = Body::Composite(parts);
            }
        }
        Ok(())
    }

    pub fn is_composite(&self, id: usize) -> bool {
        !self.is_cubic() && truetype::is_composite(&self.font, self.ids[id])
    }

    pub fn masters(&self, id: usize) -> Result<Masters, FontError> {
        let mut masters = self.in_source(self.ids[id])?;
        if let Body::Composite(parts) = &mut masters.body {
            for part in parts {
                let kept = self.ids.binary_search(&part.glyph);
                part.glyph = kept.map_err(|_| FontError::damaged(b"glyf"))? as u16;
            }
        }
        Ok(masters)
    }

    /// By the source's glyph ids.
    fn in_source(&self, id: u16) -> Result<Masters, FontError> {
        let masters = self.pins.apply(match &self.outlines {
            Outlines::TrueType(gvar) => truetype::masters(&self.font, gvar, &self.pins, id)?,
            Outlines::Cff2(charstrings) => charstrings.masters(&self.font, id)?,
        });
        if self.is_on_grid() {
            return Ok(masters);
        }
        nesting::lifted(masters, |part| {
            truetype::is_composite(&self.font, part).then(|| self.in_source(part)).transpose()
        })
    }
}
