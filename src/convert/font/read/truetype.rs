//! What `glyf` records hold besides contours: components, overlap flags and instructions.

use kurbo::{Point, Vec2};
use skrifa::font::glyph::outline::{OutlineGlyph, OutlineGlyphs, UnscaledOutlineSink};
use skrifa::raw::TableProvider;
use skrifa::raw::tables::glyf::{self, Anchor, CompositeGlyphFlags as Flags, PointFlags};
use skrifa::{DrawMemory, Font, GlyphId};

use crate::file::document::Component;
use crate::restore::font::composite::{self, Node};
use crate::restore::font::error::FontError;
use crate::restore::font::fields::coordinate;

/// One entry of `glyf`; `None` for a blank glyph.
pub(super) struct GlyfEntry<'a>(Option<glyf::Glyph<'a>>);

/// Every glyph's record, checked so that drawing them all takes bounded work.
pub(super) fn records(font: &Font) -> Result<Vec<GlyfEntry<'_>>, FontError> {
    let tables = font.tables();
    let glyf = tables.glyf().map_err(|_| FontError::damaged(b"glyf"))?;
    let loca = tables.loca(None).map_err(|_| FontError::damaged(b"loca"))?;
    let record = |index: u32| {
        let entry = loca.get(GlyphId::new(index), &glyf);
        let entry = entry.ok_or(FontError::glyph(index as usize, "has a damaged outline"))?;
        Ok(GlyfEntry(entry.into_glyph()))
    };
    let records = (0..font.num_glyphs()).map(record).collect::<Result<Vec<_>, FontError>>()?;
    let nodes = records.iter().enumerate().map(|(index, record)| record.node(index));
    composite::expansions(&nodes.collect::<Result<Vec<_>, _>>()?)?;
    Ok(records)
}

impl GlyfEntry<'_> {
    fn node(&self, index: usize) -> Result<Node, FontError> {
        match &self.0 {
            None => Ok(Node::default()),
            Some(glyf::Glyph::Simple(glyph)) => {
                Ok(Node { points: glyph.num_points(), ..Node::default() })
            }
            Some(glyf::Glyph::Composite(glyph)) => {
                // The parser stops quietly at a cut-off component.
                if glyph
                    .components()
                    .last()
                    .is_none_or(|last| last.flags.contains(Flags::MORE_COMPONENTS))
                {
                    return Err(FontError::glyph(index, "has a damaged list of components"));
                }
                let parts = glyph.components().map(|part| part.glyph.to_u32() as usize).collect();
                Ok(Node { parts, ..Node::default() })
            }
        }
    }

    pub fn overlaps(&self) -> bool {
        match &self.0 {
            None => false,
            Some(glyf::Glyph::Simple(glyph)) => {
                glyph.num_points() > 0 && glyph.has_overlapping_contours()
            }
            Some(glyf::Glyph::Composite(glyph)) => {
                glyph.components().any(|part| part.flags.contains(Flags::OVERLAP_COMPOUND))
            }
        }
    }

    pub fn is_hinted(&self) -> bool {
        match &self.0 {
            None => false,
            Some(glyf::Glyph::Simple(glyph)) => !glyph.instructions().is_empty(),
            Some(glyf::Glyph::Composite(glyph)) => {
                glyph.instructions().is_some_and(|code| !code.is_empty())
            }
        }
    }

    /// The components with plain offsets. `None` if there are none, or no offsets place them right.
    ///
    /// Matched points, scaled offsets, variation deltas and the side bearings of both glyphs all
    /// move a component. So each offset is taken from where the rasteriser puts the points.
    pub fn components(
        &self,
        outlines: &OutlineGlyphs,
        whole: &OutlineGlyph,
    ) -> Option<Vec<Component>> {
        let Some(glyf::Glyph::Composite(glyph)) = &self.0 else {
            return None;
        };
        let placed = points(whole)?;
        let mut rest = &placed[..];
        let resolve = |part: glyf::Component| {
            let own = points(&outlines.get(part.glyph)?)?;
            let placed = rest.split_off(..own.len())?;
            place(as_declared(&part)?, &own, placed)
        };
        glyph.components().map(resolve).collect()
    }
}

pub(in crate::convert::font) fn as_declared(part: &glyf::Component) -> Option<Component> {
    let matrix = part.transform;
    Some(Component {
        glyph: part.glyph.to_u32().try_into().ok()?,
        offset: match part.anchor {
            Anchor::Offset { x, y } => [x, y],
            Anchor::Point { .. } => [0, 0],
        },
        matrix: [matrix.xx, matrix.yx, matrix.xy, matrix.yy].map(|entry| entry.to_bits()),
        gives_metrics: part.flags.contains(Flags::USE_MY_METRICS),
        rounds_offset: part.flags.contains(Flags::ROUND_XY_TO_GRID),
    })
}

/// `component` with an offset that takes its `own` points to the `placed` ones.
fn place(component: Component, own: &[Point], placed: &[Point]) -> Option<Component> {
    // The rasteriser rounds each product of a coordinate and a matrix entry to a whole unit.
    let [_, b, c, _] = component.matrix;
    let rounding = if b == 0 && c == 0 { 0.501 } else { 1.001 };
    let misses = |component: &Component| {
        let transform = component.transform();
        own.iter().zip(placed).map(move |(&own, &placed)| placed - transform * own)
    };
    let fits = |component: &Component| {
        misses(component).all(|miss| miss.x.abs().max(miss.y.abs()) <= rounding)
    };
    let mean =
        misses(&component).fold(Vec2::ZERO, |sum, miss| sum + miss) / own.len().max(1) as f64;
    if fits(&component) && mean.x.abs().max(mean.y.abs()) <= 0.501 {
        return Some(component);
    }
    let [x, y] = component.offset.map(f64::from);
    let offset = [coordinate(x + mean.x)?, coordinate(y + mean.y)?];
    Some(Component { offset, ..component }).filter(fits)
}

/// A glyph's points in the order of their numbers, with its components written out.
pub(super) fn points(glyph: &OutlineGlyph) -> Option<Vec<Point>> {
    struct Points(Vec<Point>);
    impl UnscaledOutlineSink for Points {
        fn start_contour(&mut self) {}
        fn point(&mut self, x: i32, y: i32, _: PointFlags) {
            self.0.push(Point::new(x.into(), y.into()));
        }
        fn end_contour(&mut self) {}
    }
    let mut points = Points(Vec::new());
    glyph.draw_unscaled(DrawMemory::Scratch, &mut points).ok()?;
    Some(points.0)
}
