//! Stores every glyph of a variable font, and measures a stored one.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use kurbo::{BezPath, Point};

use super::Masters;
use super::cubics::Pieces;
use super::distance::Distance;
use super::rounding::Rounding;
use super::space::Space;
use crate::convert::encode::Progress;
use crate::convert::font::variable::{Design, without_plain_advances};
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Contours, Glyph, Region, Typeface};
use crate::file::points::Settings;
use crate::limits;
use crate::restore::font::FontError;
use crate::restore::font::contours::OUT_OF_RANGE;
use crate::restore::font::parallel::each_glyph;

/// What the font's grid may add, in font units, where the masters do not lie on it.
const GRID_ALLOWANCE: f64 = 0.75;

/// The part of the tolerance that turning cubics into quadratics may use.
const CUBIC_SHARE: f64 = 0.75;

/// Sums of halves and quarters reach a limit exactly, but for the last digit.
const LAST_DIGIT: f64 = 1e-9;

const CANNOT_BE_ROUNDED: &str = "cannot be kept within the tolerance along so many axes; give a \
    larger tolerance, pin more axes, or pin them at their defaults";

/// Proven bounds on a font's distance from its source, in tolerances.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Proof {
    pub worst: f64,
    pub mean: f64,
    /// The worst glyph, and a point of it.
    pub glyph: usize,
    pub at: Point,
}

/// `source` is the font at its default place, and `design` has its masters.
pub(crate) fn store(
    source: &Typeface<BezPath>,
    design: &Design,
    tolerance: f64,
    progress: Progress,
) -> Result<(Typeface<Outline>, Proof), Error> {
    let (count, spaces, done, weight) =
        (source.glyphs.len(), Spaces::default(), AtomicUsize::new(0), AtomicUsize::new(0));
    let store_one = |id: usize, limit: f64| {
        let masters = design.masters(id)?;
        let space = spaces.of(&masters);
        let masters = masters.into_quadratics(Pieces::Within(CUBIC_SHARE * tolerance), &space);
        let own = &source.glyphs[id];
        let measured = |(body, variations)| {
            let (advance, overlaps) = (own.advance, overlaps(own, design, &body));
            let glyph = Glyph { advance, overlaps, body, variations };
            Some((Distance::between(&masters, &glyph, &space)?, glyph))
        };
        let rounded = Rounding::of(&masters, &space, step_for(tolerance), limit).and_then(measured);
        let stored = match rounded {
            Some(stored) if stored.0.worst <= limit + LAST_DIGIT => Some(stored),
            too_far => masters.as_they_are().and_then(measured).or(too_far),
        };
        let stored = stored.ok_or(FontError::glyph(id, OUT_OF_RANGE))?;
        let own = stored.1.weight();
        limits::check(weight.fetch_add(own, Ordering::Relaxed) + own, limits::POINTS, "points")?;
        progress(done.fetch_add(1, Ordering::Relaxed) + 1, count);
        Ok(stored)
    };

    // Components come first: the rounding of their offsets, and their scale, leave less for the rest.
    let whole = tolerance + allowance(design);
    let composites =
        each_glyph(count, |id| design.is_composite(id).then(|| store_one(id, whole)).transpose())?;
    let mut limits = vec![whole; count];
    for _ in 0..limits::COMPONENT_DEPTH {
        for (id, stored) in composites.iter().enumerate() {
            let Some((distance, Glyph { body: Body::Composite(parts), .. })) = stored else {
                continue;
            };
            for part in parts {
                let left = (limits[id] - distance.worst) / part.transform().spectral_norm();
                let limit = &mut limits[usize::from(part.glyph)];
                *limit = left.min(*limit);
            }
        }
    }
    let stored = each_glyph(count, |id| {
        composites[id].clone().map_or_else(|| store_one(id, limits[id]), Ok)
    })?;
    let (distances, glyphs): (Vec<_>, Vec<_>) = stored.into_iter().unzip();
    let proof = prove(&glyphs, &distances, design, tolerance);
    if proof.worst > 1.0 {
        return Err(FontError::glyph(proof.glyph, CANNOT_BE_ROUNDED).into());
    }
    Ok((with_glyphs(source, glyphs), proof))
}

/// The font with its source's own deltas wherever `gvar` can hold them, as a rival is measured.
pub(crate) fn unchanged(
    source: &Typeface<BezPath>,
    design: &Design,
    tolerance: f64,
) -> Result<Typeface<Outline>, FontError> {
    let spaces = Spaces::default();
    let glyphs = each_glyph(source.glyphs.len(), |id| {
        let masters = design.masters(id)?;
        let space = spaces.of(&masters);
        let masters = masters.into_quadratics(Pieces::Within(tolerance), &space);
        let stored = masters.as_they_are().or_else(|| Rounding::of(&masters, &space, 1, tolerance));
        let (body, variations) = stored.ok_or(FontError::glyph(id, OUT_OF_RANGE))?;
        let Glyph { advance, overlaps, .. } = source.glyphs[id];
        Ok(Glyph { advance, overlaps, body, variations })
    })?;
    Ok(Typeface { tables: source.tables.clone(), ..with_glyphs(source, glyphs) })
}

fn with_glyphs(source: &Typeface<BezPath>, glyphs: Vec<Glyph<Outline>>) -> Typeface<Outline> {
    let tables = without_plain_advances(&source.tables, &glyphs);
    let glyph_names = source.glyph_names.clone();
    Typeface { units_per_em: source.units_per_em, glyphs, glyph_names, tables }
}

/// Fails with [`Error::Mismatch`] if a glyph differs in more than where its points are.
pub(crate) fn measure(
    source: &Typeface<BezPath>,
    design: &Design,
    font: &Typeface<Outline>,
    tolerance: f64,
) -> Result<Proof, Error> {
    let (spaces, blank) = (Spaces::default(), Contours::default());
    let distances = each_glyph(font.glyphs.len(), |id| {
        let (masters, glyph) = (design.masters(id)?, &font.glyphs[id]);
        let space = spaces.of(&masters);
        let masters =
            masters.into_quadratics(Pieces::As(glyph.contours().unwrap_or(&blank)), &space);
        let own = &source.glyphs[id];
        let is_alike =
            (own.advance, overlaps(own, design, &glyph.body)) == (glyph.advance, glyph.overlaps);
        Ok(Distance::between(&masters, glyph, &space).filter(|_| is_alike))
    })?;
    let checked = distances.into_iter().enumerate().map(|(id, distance)| {
        distance.ok_or_else(|| {
            Error::Mismatch(format!(
                "the points, components, regions or metrics of glyph {id} differ"
            ))
        })
    });
    Ok(prove(&font.glyphs, &checked.collect::<Result<Vec<_>, _>>()?, design, tolerance))
}

/// Any contours of CFF2 may overlap, and TrueType's must say so.
fn overlaps(source: &Glyph<BezPath>, design: &Design, stored: &Body<Outline>) -> bool {
    source.overlaps || design.is_cubic() && matches!(stored, Body::Points(_))
}

fn allowance(design: &Design) -> f64 {
    if design.is_on_grid() { 0.0 } else { GRID_ALLOWANCE }
}

/// With an even step, a control often has a choice of two places that are equally near. Steps above
/// the tolerance would mostly be refused for turning an edge.
fn step_for(tolerance: f64) -> i32 {
    match (tolerance + LAST_DIGIT) as i32 {
        0 => 1,
        units => units.clamp(2, Settings::COARSEST.into()) & !1,
    }
}

/// The source's components have been checked for cycles, and `glyphs` has the same.
fn prove(
    glyphs: &[Glyph<Outline>],
    distances: &[Distance],
    design: &Design,
    tolerance: f64,
) -> Proof {
    fn total(id: usize, glyphs: &[Glyph<Outline>], distances: &[Distance]) -> f64 {
        let Body::Composite(parts) = &glyphs[id].body else { return distances[id].worst };
        let inner = parts.iter().map(|part| {
            part.transform().spectral_norm() * total(part.glyph.into(), glyphs, distances)
        });
        distances[id].worst + inner.fold(0.0, f64::max)
    }
    let totals = (0..glyphs.len()).map(|id| (id, total(id, glyphs, distances)));
    let (glyph, worst) =
        totals.fold((0, 0.0), |worst, own| if own.1 > worst.1 { own } else { worst });
    let edges = distances.iter().map(|distance| distance.edges).sum::<usize>().max(1);
    let mean = distances.iter().map(|distance| distance.sum).sum::<f64>() / edges as f64;
    let in_tolerances =
        |units: f64| (units - allowance(design) - 4.0 * LAST_DIGIT).max(0.0) / tolerance;
    Proof { worst: in_tolerances(worst), mean: in_tolerances(mean), glyph, at: distances[glyph].at }
}

/// Most glyphs have the same regions, and share the work of finding their vertices.
#[derive(Default)]
struct Spaces(Mutex<HashMap<Vec<Region>, Arc<Space>>>);

impl Spaces {
    /// So many are remembered.
    const KEPT: usize = 64;

    fn of(&self, masters: &Masters) -> Arc<Space> {
        let regions = Vec::from_iter(masters.sets.iter().map(|set| set.region.clone()));
        let known = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(space) = known().get(&regions) {
            return space.clone();
        }
        let space = Arc::new(Space::new(&Vec::from_iter(&regions)));
        let mut known = known();
        if known.len() == Self::KEPT {
            known.clear();
        }
        known.insert(regions, space.clone());
        space
    }
}
