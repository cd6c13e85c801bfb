//! How far a stored glyph can be from its masters.
//!
//! Both have the same points, so the gap between their curves is itself a curve, whose points are
//! the errors. Halved once, each of its quadratics lies within the hull of its new controls.

use kurbo::{Point, Vec2};

use super::space::Space;
use super::{Masters, edges, vector};
use crate::curve::outline::Outline;
use crate::file::document::{Body, Contours, Glyph, infer};

/// For each point, how far it is off in each layer.
#[derive(Debug)]
pub(super) struct Errors {
    layers: usize,
    by_point: Vec<Vec2>,
}

impl Errors {
    pub fn none(masters: &Masters) -> Self {
        let layers = 1 + masters.sets.len();
        Self { layers, by_point: vec![Vec2::ZERO; layers * masters.base.len()] }
    }

    pub fn of(&self, point: usize) -> &[Vec2] {
        &self.by_point[point * self.layers..][..self.layers]
    }

    pub fn of_mut(&mut self, point: usize) -> &mut [Vec2] {
        &mut self.by_point[point * self.layers..][..self.layers]
    }

    /// A bound on the gap along the part of the curve that two neighbouring points make.
    pub fn along(&self, contours: &Contours, (from, to): (usize, usize), space: &Space) -> f64 {
        let parts = match [from, to].map(|point| contours.points[point].on_curve) {
            [true, true] => &[0.0][..],
            [true, false] => &[0.0, 0.5],
            [false, true] => &[0.5],
            [false, false] => &[0.25, 0.75],
        };
        let pairs = || self.of(from).iter().zip(self.of(to));
        if pairs().all(|(&a, &b)| a == Vec2::ZERO && b == Vec2::ZERO) {
            return 0.0;
        }
        let bound =
            |&part: &f64| space.bound(&Vec::from_iter(pairs().map(|(a, &b)| a.lerp(b, part))));
        parts.iter().map(bound).fold(0.0, f64::max)
    }
}

/// Bounds on the distance of one glyph's own points or offsets from its source's, in font units.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Distance {
    pub worst: f64,
    /// Near where that is, at the default place.
    pub at: Point,
    /// The sum of the bounds of its edges, and their number.
    pub sum: f64,
    pub edges: usize,
}

impl Distance {
    /// `None` if they do not have the same points, components, regions and advances.
    pub fn between(masters: &Masters, glyph: &Glyph<Outline>, space: &Space) -> Option<Self> {
        let base: Vec<[i16; 2]> = match &glyph.body {
            Body::Points(contours) => contours.points.iter().map(|point| point.at).collect(),
            Body::Composite(parts) => parts.iter().map(|part| part.offset).collect(),
            Body::Outline(outline) => outline.contours.is_empty().then(Vec::new)?,
        };
        let mut sets = masters.sets.iter().zip(&glyph.variations);
        let is_alike = (matches!(glyph.body, Body::Outline(_))
            || masters.body_at(&base) == glyph.body)
            && (masters.base.len(), masters.sets.len()) == (base.len(), glyph.variations.len())
            && sets.all(|(own, set)| {
                own.region == set.region && own.rounded_phantoms() == Some(set.phantoms)
            });
        is_alike.then_some(())?;

        let mut errors = Errors::none(masters);
        let deltas = glyph.variations.iter().map(|set| infer(&set.deltas, glyph.contours()));
        let stored = std::iter::once(base.into_iter().map(vector).collect()).chain(deltas);
        for (layer, (stored, exact)) in stored.zip(masters.layers()).enumerate() {
            for (point, (&stored, &exact)) in stored.iter().zip(exact).enumerate() {
                errors.of_mut(point)[layer] = stored - exact;
            }
        }
        let bounds: Vec<f64> = match glyph.contours() {
            Some(contours) => {
                edges(contours).map(|edge| errors.along(contours, edge, space)).collect()
            }
            None => (0..masters.base.len()).map(|part| space.bound(errors.of(part))).collect(),
        };
        let mut distance =
            Self { sum: bounds.iter().sum(), edges: bounds.len(), ..Self::default() };
        for (&bound, at) in bounds.iter().zip(&masters.base) {
            if bound > distance.worst {
                (distance.worst, distance.at) = (bound, at.to_point());
            }
        }
        distance.worst += masters.unavoidable_error(space);
        Some(distance)
    }
}

impl Masters {
    /// The slack, and how far the rounding of its origin can slide the whole glyph.
    pub(super) fn unavoidable_error(&self, space: &Space) -> f64 {
        let origins = self.sets.iter().map(|set| set.phantoms[0].x);
        let errors = origins.map(|origin| Vec2::new((origin + 0.5).floor() - origin, 0.0));
        self.slack + space.bound(&Vec::from_iter(std::iter::once(Vec2::ZERO).chain(errors)))
    }
}
