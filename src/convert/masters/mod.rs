//! The glyphs of a variable font: their exact masters, how those are put on the font's grid, and a
//! proof of how far that moves them anywhere in the design space. `docs/variable.md` explains it.

mod cubics;
mod distance;
mod font;
mod rounding;
mod space;

use kurbo::Vec2;

pub(crate) use font::{Proof, measure, store, unchanged};

use crate::curve::outline::Outline;
use crate::file::document::{Body, Contours, DeltaSet, Region};
use crate::restore::font::contours::on_grid;

/// One glyph throughout the design space, unrounded.
#[derive(Clone, Debug)]
pub(crate) struct Masters {
    /// Its contours or components. Their coordinates count for nothing; those of `base` do.
    pub body: Body<Outline>,
    /// Whether points off the curve come in pairs, as the controls of cubics.
    pub is_cubic: bool,
    /// Each point, or each component's offset, at the default place.
    pub base: Vec<Vec2>,
    pub sets: Vec<Master>,
    /// The same sets in `gvar`'s terms, if those can hold them without any rounding.
    pub exact: Option<Vec<DeltaSet>>,
    /// How far its curves may already be from the source's.
    pub slack: f64,
}

/// What one region adds at its peak.
#[derive(Clone, Debug)]
pub(crate) struct Master {
    pub region: Region,
    pub deltas: Vec<Vec2>,
    /// As in [`DeltaSet::phantoms`].
    pub phantoms: [Vec2; 2],
}

impl Masters {
    fn contours(&self) -> Option<&Contours> {
        match &self.body {
            Body::Points(contours) => Some(contours),
            Body::Outline(_) | Body::Composite(_) => None,
        }
    }

    /// The base, and then each set's deltas.
    fn layers(&self) -> impl Iterator<Item = &[Vec2]> {
        std::iter::once(&self.base[..]).chain(self.sets.iter().map(|set| &set.deltas[..]))
    }

    /// Its body and its sets, if `glyf` and `gvar` can hold them without any rounding.
    fn as_they_are(&self) -> Option<(Body<Outline>, Vec<DeltaSet>)> {
        Some((self.rounded_body()?, self.exact.clone()?))
    }

    fn rounded_body(&self) -> Option<Body<Outline>> {
        let base: Option<Vec<_>> = self.base.iter().map(|at| on_grid(at.to_point())).collect();
        Some(self.body_at(&base?))
    }

    /// Its body with these coordinates.
    fn body_at(&self, coordinates: &[[i16; 2]]) -> Body<Outline> {
        let mut body = self.body.clone();
        match &mut body {
            Body::Points(contours) => {
                contours.points.iter_mut().zip(coordinates).for_each(|(point, &at)| point.at = at)
            }
            Body::Composite(parts) => {
                parts.iter_mut().zip(coordinates).for_each(|(part, &at)| part.offset = at)
            }
            Body::Outline(_) => {}
        }
        body
    }
}

impl Master {
    /// The advance is rounded on its own, as it is in `HVAR`.
    fn rounded_phantoms(&self) -> Option<[[i16; 2]; 2]> {
        let [origin, end] = self.phantoms;
        let (start, advance) = (on_grid(origin.to_point())?, on_grid((end - origin).to_point())?);
        Some([start, [start[0].checked_add(advance[0])?, start[1].checked_add(advance[1])?]])
    }
}

pub(crate) fn vector([x, y]: [i16; 2]) -> Vec2 {
    Vec2::new(x.into(), y.into())
}

/// Each point of `contours` with the one after it.
fn edges(contours: &Contours) -> impl Iterator<Item = (usize, usize)> {
    contours
        .ranges()
        .flat_map(|range| range.clone().zip(range.clone().skip(1).chain([range.start])))
}
