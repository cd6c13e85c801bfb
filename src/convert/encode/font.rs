//! Fits the glyphs of a font.
//!
//! Each is fitted on the font's grid and then judged as it will be restored. One that has lost
//! its weight or another of its `traits` goes on to a finer grid, and at last keeps its points.

use kurbo::{BezPath, PathEl, PathSeg, Point};
use rayon::prelude::*;

use super::heights::Heights;
use super::placements::Placements;
use super::{Fitting, Progress, fit_all, traits};
use crate::convert::fit::{self, Fitted, Job, Method, Settings, Shape, Weight};
use crate::curve::outline::{Grid, Outline};
use crate::error::Error;
use crate::file::document::{Body, Content, Contours, Glyph, Typeface};

/// A grid is tried on about so many glyphs, and is too coarse for the font if this share fails.
const SAMPLE: usize = 64;
const TOO_MANY: f64 = 0.1;

/// How many times a glyph's grid is halved for the sake of its traits.
const FINER_GRIDS: u8 = 3;

/// No glyph is fitted again on a step of fewer font units: the restored curve would be the same.
const FINEST_STEP: f64 = 0.3;

/// Whether a glyph that no fit does justice to may keep its TrueType points.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Points {
    MayBeKept,
    AreFitted,
}

pub(crate) fn fit(
    font: &Typeface<BezPath>,
    tolerance: f64,
    method: Method,
    points: Points,
    progress: Progress,
) -> Result<Fitting, Error> {
    let fitter = Fitter::new(font, tolerance, method, points)?;
    let (mut glyphs, mut worst_error, mut skews) = (Vec::new(), 0.0, Vec::new());
    for (glyph, stored) in font.glyphs.iter().zip(fitter.store_all(progress)?) {
        let (Stored { body, error, skews: own, .. }, variations) =
            (stored, glyph.variations.clone());
        skews.extend(matches!(body, Body::Outline(_)).then_some(own));
        glyphs.push(Glyph { advance: glyph.advance, overlaps: glyph.overlaps, body, variations });
        worst_error = (error / tolerance).max(worst_error);
    }
    let (glyph_names, tables) = (font.glyph_names.clone(), font.tables.clone());
    let content =
        Content::Font(Typeface { units_per_em: font.units_per_em, glyphs, glyph_names, tables });
    Ok(Fitting { content, worst_error, verbatim: Default::default(), skews })
}

/// One glyph's own outline, as the file will hold it.
struct Stored {
    body: Body<Outline>,
    /// A bound on the distance from the source where the glyph is largest, in font units.
    error: f64,
    skews: Vec<i32>,
    /// Whether it keeps its weight and its traits.
    is_true: bool,
}

impl Stored {
    fn unfitted(body: Body<Outline>, error: f64) -> Self {
        Self { body, error, skews: Vec::new(), is_true: true }
    }
}

struct Fitter<'a> {
    font: &'a Typeface<BezPath>,
    placements: Vec<Placements>,
    points: Points,
    /// The promised tolerance. That of `settings` may be finer.
    tolerance: f64,
    settings: Settings,
    heights: Heights,
}

impl<'a> Fitter<'a> {
    /// Takes the coarsest grid of whole units on which most glyphs come out true. A glyph on a
    /// grid of its own costs much more, for the coder has seen nothing like it.
    fn new(
        font: &'a Typeface<BezPath>,
        tolerance: f64,
        method: Method,
        points: Points,
    ) -> Result<Self, Error> {
        let paths = || font.glyphs.iter().filter_map(Glyph::outline);
        let corners = || paths().flat_map(BezPath::elements).filter_map(line_end);
        let grid = fit::choose_grid(tolerance, true, corners).ok_or(Error::NoGrid)?;
        let settings = Settings {
            method: Method::Compact,
            grid,
            tolerance,
            halvings: 0,
            stroke: None,
            is_glyph: true,
            is_traced: false,
        };
        let (placements, heights) = (Placements::of(font)?, Heights::default());
        let mut fitter = Self { font, placements, points, tolerance, settings, heights };
        let inked = Vec::from_iter(
            (0..font.glyphs.len())
                .filter(|&id| fitter.path(id).is_some_and(|path| !path.is_empty())),
        );
        let sample = Vec::from_iter(inked.iter().copied().step_by(inked.len() / SAMPLE + 1));
        while let Some(finer) = finer_grid(fitter.settings.grid) {
            let trial = fitter.fit(&sample, 0, &|_, _| ());
            let failures = trial.iter().flatten().filter(|stored| !stored.is_true).count();
            if failures as f64 <= TOO_MANY * sample.len() as f64 {
                break;
            }
            fitter.settings.grid = finer;
            fitter.settings.tolerance = tolerance.min(Grid::COARSEST * finer.step());
        }
        fitter.settings.method = method;
        fitter.heights = Heights::of(paths(), fitter.settings.grid);
        Ok(fitter)
    }

    fn path(&self, id: usize) -> Option<&'a BezPath> {
        self.font.glyphs[id].outline()
    }

    fn has_curves(&self, id: usize) -> bool {
        self.path(id)
            .is_some_and(|path| path.segments().any(|own| !matches!(own, PathSeg::Line(_))))
    }

    fn store_all(&self, progress: Progress) -> Result<Vec<Stored>, Error> {
        let as_it_is = |glyph: &Glyph<BezPath>| match &glyph.body {
            Body::Composite(components) => {
                Some(Stored::unfitted(Body::Composite(components.clone()), 0.0))
            }
            Body::Points(contours) => Some(Stored::unfitted(Body::Points(contours.clone()), 0.0)),
            Body::Outline(_) => None,
        };
        let mut all = Vec::from_iter(self.font.glyphs.iter().map(as_it_is));
        for halvings in 0..=FINER_GRIDS {
            let is_open = |&id: &usize| !all[id].as_ref().is_some_and(|stored| stored.is_true);
            let mut open = Vec::from_iter((0..all.len()).filter(is_open));
            open.retain(|&id| {
                // Below one unit a finer fit gains little, for the restored curve is rounded. Nor
                // does the first, where the glyph is enlarged and that rounding with it.
                let is_too_fine = self.step(id, halvings) < 1.0
                    && (halvings > 0 || self.placements[id].scale > 1.0 && self.has_curves(id));
                let kept = is_too_fine.then(|| self.keep(id)).flatten();
                kept.map(|kept| all[id] = Some(kept)).is_none()
            });
            open.retain(|&id| all[id].is_none() || self.step(id, halvings) > FINEST_STEP);
            let fits = self.fit(&open, halvings, if halvings == 0 { progress } else { &|_, _| () });
            for (id, stored) in open.into_iter().zip(fits) {
                all[id] = stored.or(all[id].take());
            }
        }
        (0..)
            .zip(all)
            .map(|(id, stored): (u32, _)| stored.ok_or(Error::Unfittable(id as u16)))
            .collect()
    }

    /// The bound must hold where the glyph is enlarged too.
    fn halvings(&self, id: usize, more: u8) -> u8 {
        libm::log2(self.placements[id].scale).ceil() as u8 + more
    }

    fn step(&self, id: usize, more_halvings: u8) -> f64 {
        self.settings.grid.step() / libm::exp2(self.halvings(id, more_halvings).into())
    }

    /// The heights that a glyph moves to as it leaves the font's grid: none if that, with the
    /// `error` of its fit, would break the bound, or if a clip box holds it where it is.
    fn heights_for(&self, id: usize, path: &BezPath, error: f64) -> Heights {
        let (heights, Placements { scale, clips, .. }) =
            (self.heights.in_path(path), &self.placements[id]);
        let may_move =
            clips.is_empty() && (error + heights.largest_move()) * scale <= self.tolerance;
        if may_move { heights } else { Heights::default() }
    }

    /// Fits these glyphs, on a grid that is halved so many more times than their scale asks.
    fn fit(&self, ids: &[usize], more_halvings: u8, progress: Progress) -> Vec<Option<Stored>> {
        let (jobs, moves): (Vec<_>, Vec<_>) =
            ids.par_iter().map(|&id| self.job(id, more_halvings)).unzip();
        let fits = fit_all(&jobs, progress);
        drop(jobs);
        let store = |((&id, moved), fitted): ((&usize, f64), Option<Fitted>)| {
            let fitted = fitted?;
            let is_true = self.is_true(id, &fitted, more_halvings, moved);
            let error = (fitted.error + moved) * self.placements[id].scale;
            Some(Stored {
                body: Body::Outline(fitted.outline),
                error,
                skews: fitted.skews,
                is_true,
            })
        };
        ids.par_iter().zip(moves).zip(fits).map(store).collect()
    }

    /// Also gives how far the glyph was moved to the font's heights.
    fn job(&self, id: usize, more_halvings: u8) -> (Job, f64) {
        let blank = BezPath::new();
        let (path, halvings) = (self.path(id).unwrap_or(&blank), self.halvings(id, more_halvings));
        let settings = Settings { halvings, ..self.settings };
        let weight = Weight::of_glyph(self.tolerance, self.font.units_per_em);
        if halvings == 0 {
            return (Job::new(Shape::new(path), settings).with_weight(weight, None), 0.0);
        }
        let heights = self.heights_for(id, path, settings.tolerance / libm::exp2(halvings.into()));
        let job = Job::new(Shape::new(&heights.apply(path)), settings);
        (job.with_weight(weight, Some(path.clone())), heights.largest_move())
    }

    /// Whether a fit keeps its weight and its traits once it is restored.
    fn is_true(&self, id: usize, fitted: &Fitted, more_halvings: u8, moved: f64) -> bool {
        let Some((path, restored)) = self.path(id).zip(fitted.restored_glyph(self.settings.method))
        else {
            return false;
        };
        let step = self.step(id, more_halvings);
        // The fitter halves a contour's grid by itself where it must, and its heights then stray.
        let has_strayed = self.halvings(id, more_halvings) == 0
            && fitted.outline.contours.iter().any(|contour| contour.halvings > 0)
            && self.heights.in_path(path).largest_move() > 0.0;
        // Rounding a finer fit to the font's grid can undo its smooth joins.
        let has_kink =
            || step < 1.0 && traits::has_new_kink(path, &restored, 3.0 * self.tolerance + 1.5);
        fitted.keeps_weight
            && !has_strayed
            && !has_kink()
            && traits::are_kept(path, &restored, step + 2.0 * moved, &self.placements[id])
    }

    /// The glyph with its own points, if it has TrueType's and may keep them.
    fn keep(&self, id: usize) -> Option<Stored> {
        let path = self.path(id).filter(|_| self.points == Points::MayBeKept)?;
        let mut contours =
            Contours::exactly(path).filter(|contours| !contours.points.is_empty())?;
        // A move of more than a unit would change the weight of a thin bar.
        let heights = Some(self.heights_for(id, path, 0.0)).filter(|own| own.largest_move() <= 1.0);
        let (heights, placements) = (heights.unwrap_or_default(), &self.placements[id]);
        heights.move_points(&mut contours);
        // A decoder turns no kept contour round, and a component may cut a hole on purpose.
        let contours = if placements.is_component { contours } else { contours.turned_clockwise() };
        let error = heights.largest_move() * placements.scale;
        Some(Stored::unfitted(Body::Points(contours), error))
    }
}

/// The next finer grid of whole units.
fn finer_grid(grid: Grid) -> Option<Grid> {
    Grid::at_most(grid.step())
        .take_while(|finer| finer.step() >= 1.0)
        .find(|finer| finer.is_round() && finer.step() <= 0.7 * grid.step())
}

fn line_end(element: &PathEl) -> Option<Point> {
    element.end_point().filter(|_| !matches!(element, PathEl::QuadTo(..)))
}
