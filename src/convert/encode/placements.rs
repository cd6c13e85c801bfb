//! Where a glyph is drawn besides on its own: as a component, and as a layer of a colour glyph.

use kurbo::{Affine, Rect};
use skrifa::font::glyph::color::{Brush, ColorVersion, CompositeMode, PaintSink};
use skrifa::raw::types::{BoundingBox, Matrix};
use skrifa::{Font, GlyphId};

use crate::error::Error;
use crate::file::document::{Body, Glyph, Typeface};
use crate::limits;
use crate::restore::font::assemble;
use crate::restore::font::composite::leaves;
use crate::restore::font::fields::Tables;

/// A glyph that is enlarged by less than this counts as not enlarged: 2.14 numbers cannot hold a
/// rotation exactly. The fitter's own margin is far wider.
const ROUNDING_OF_ROTATIONS: f64 = 1.0002;

/// A layer counts as enlarged by at most this. Only a sliver of a larger one can be in view.
const LARGEST_LAYER: f64 = 256.0;

/// All the places of one glyph's own outline.
#[derive(Clone, Debug)]
pub(crate) struct Placements {
    /// The most that it is enlarged anywhere; at least 1.
    pub scale: f64,
    /// Each clip box that it is painted in, with the map from the glyph to the box's coordinates.
    pub clips: Vec<(Affine, Rect)>,
    /// Each x at which an upright edge would join the next glyph or the last.
    pub joints: Vec<f64>,
    pub is_component: bool,
}

impl Placements {
    /// Those of each glyph as a component.
    pub fn in_composites<O>(font: &Typeface<O>) -> Result<Vec<Self>, Error> {
        let alone = |glyph: &Glyph<O>| {
            let joints = vec![0.0, glyph.advance.into()];
            Self { scale: 1.0, clips: Vec::new(), joints, is_component: false }
        };
        let mut all = Vec::from_iter(font.glyphs.iter().map(alone));
        for id in (0..all.len()).filter(|&id| matches!(font.glyphs[id].body, Body::Composite(_))) {
            for (transform, leaf) in leaves(font, id)? {
                all[leaf].enlarge(stretch(transform));
                all[leaf].is_component = true;
                if let [a @ (1.0 | -1.0), _, 0.0, _, shift, _] = transform.as_coeffs() {
                    let ends = [0.0, font.glyphs[id].advance.into()];
                    all[leaf].joints.extend(ends.map(|x| (x - shift) * a));
                }
            }
        }
        for Self { joints, .. } in &mut all {
            joints.sort_by(f64::total_cmp);
            joints.dedup();
        }
        Ok(all)
    }

    /// Those of each glyph as a component and as a layer.
    pub fn of<O>(font: &Typeface<O>) -> Result<Vec<Self>, Error> {
        let mut all = Self::in_composites(font)?;
        let colr = font.tables.get_key_value(b"COLR").map(|(tag, table)| (*tag, table.clone()));
        let Some(colours) = colr.and_then(|colr| Font::new(assemble(&Tables::from([colr])), 0))
        else {
            return Ok(all);
        };
        let (glyphs, mut work) = (colours.color_glyphs(), 0);
        for id in (0..all.len() as u32).map(GlyphId::new) {
            let Some(glyph) = glyphs.get_with_version(id, ColorVersion::V1) else { continue };
            let clip = glyph.clip_box().map(|BoundingBox { x_min, y_min, x_max, y_max }| {
                Rect::new(x_min.into(), y_min.into(), x_max.into(), y_max.into())
            });
            let mut painter = Painter::default();
            // A damaged paint is drawn as far as it can be, or not at all.
            _ = glyph.paint(&mut painter);
            work += painter.steps;
            for (outer, layer) in painter.layers {
                for (inner, leaf) in leaves(font, layer).unwrap_or_default() {
                    all[leaf].enlarge(stretch(outer * inner).min(LARGEST_LAYER));
                    all[leaf].clips.extend(clip.map(|clip| (outer * inner, clip)));
                    work += 1;
                }
                limits::check(work, limits::POINTS, "colour paints")?;
            }
            limits::check(work, limits::POINTS, "colour paints")?;
        }
        Ok(all)
    }

    fn enlarge(&mut self, scale: f64) {
        if scale > ROUNDING_OF_ROTATIONS {
            self.scale = self.scale.max(scale);
        }
    }
}

/// The larger singular value.
fn stretch(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    let length = |x: f64, y: f64| (x * x + y * y).sqrt();
    (length(a + d, b - c) + length(a - d, b + c)) / 2.0
}

/// Notes the glyphs that one colour glyph is painted through.
#[derive(Default)]
struct Painter {
    transforms: Vec<Affine>,
    layers: Vec<(Affine, usize)>,
    steps: usize,
}

impl Painter {
    fn transform(&self) -> Affine {
        self.transforms.last().copied().unwrap_or_default()
    }
}

impl PaintSink for Painter {
    fn push_transform(&mut self, Matrix { xx, yx, xy, yy, dx, dy }: Matrix<f32>) {
        self.steps += 1;
        self.transforms
            .push(self.transform() * Affine::new([xx, yx, xy, yy, dx, dy].map(f64::from)));
    }

    fn pop_transform(&mut self) {
        self.transforms.pop();
    }

    fn push_clip_glyph(&mut self, glyph: GlyphId) {
        self.layers.push((self.transform(), glyph.to_u32() as usize));
    }

    fn fill(&mut self, _: Brush<'_>) {
        self.steps += 1;
    }

    fn push_clip_box(&mut self, _: BoundingBox<f32>) {}

    fn pop_clip(&mut self) {}

    fn push_layer(&mut self, _: CompositeMode) {}
}
