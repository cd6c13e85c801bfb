//! Béziers to subdivision outlines, within a tolerance.
//!
//! A contour is cut at its corners and straight edges (`cuts`, `joins`). Each smooth stretch
//! between cuts is fitted, as `strategy` chooses, by `junctions` or by `search`, or borrows the
//! edges of a like one (`catalogue`, `precedent`). Each edge is then proved by `check`, and
//! `contour` joins them up. Where a thin stroke (`strokes`) has changed its `weight`, its sides
//! are fitted again. Apart from those two, below this file all lengths are in grid steps.

mod borders;
mod catalogue;
mod chain;
mod check;
mod contour;
mod control;
mod cost;
mod cuts;
mod grid;
mod joins;
mod junctions;
mod knots;
mod link;
mod locus;
mod precedent;
mod rays;
mod search;
mod settings;
pub(crate) mod skew_cost;
mod source;
mod strategy;
mod stretch;
mod strokes;
mod trail;
mod weight;
mod workspace;

use kurbo::BezPath;
use rayon::prelude::*;

pub(crate) use borders::{joined_to, mark_shared};
pub(crate) use grid::{choose_grid, stored_corner};
pub(crate) use settings::{Method, Settings, Stroke};
pub(crate) use source::Shape;
pub(crate) use strokes::Weight;

use crate::curve::outline::{Contour, Edge, Outline};
use crate::file::document::Contours;
use crate::restore::font::contours::step;
use catalogue::Catalogue;
use chain::Chain;
use cuts::Cuts;
use source::Subpath;
use stretch::Stretch;
use workspace::Workspace;

/// How many times a contour's grid is halved before the fitter gives up.
const RETRIES: u8 = 8;

/// After this many halvings a thin contour is taken as it comes.
const RETRIES_FOR_INK: u8 = 3;

/// No contour spans more grid steps than this: a longer edge could not be checked.
const MAX_STEPS: f64 = (1 << 24) as f64;

/// An outline, and how good it is.
#[derive(Clone, Debug, Default)]
pub(crate) struct Fitted {
    pub outline: Outline,
    /// An upper bound on the Hausdorff distance from the source, in the path's own units.
    pub error: f64,
    /// The Bézier control's extra number for each curved edge.
    pub skews: Vec<i32>,
    /// Whether its long, thin strokes keep their weight.
    pub keeps_weight: bool,
}

/// A contour, and the rest of its chain.
type FittedContour = (Contour, Chain);

impl Fitted {
    /// The glyph as a font will hold it, if one can.
    pub fn restored_glyph(&self, method: Method) -> Option<BezPath> {
        let Outline { grid, contours } = &self.outline;
        if method == Method::BezierControl {
            let mut skews = self.skews.iter().copied();
            let paths = contours.iter().map(|contour| control::path(contour, *grid, &mut skews));
            return Some(paths.flatten().collect());
        }
        let contours = Contours::following(&self.outline).ok()?;
        let mut steps = contours.points.windows(2).map(|pair| step(pair[0].at, pair[1].at));
        steps.all(|step| step.is_some()).then(|| contours.to_path())
    }
}

/// A shape to be fitted.
#[derive(Debug)]
pub(crate) struct Job {
    shape: Shape,
    settings: Settings,
    weight: Weight,
    /// The path whose weight is kept, if the shape was moved from it.
    unmoved: Option<BezPath>,
    /// Each subpath on the grid that the settings ask for.
    first_tries: Vec<Option<(Cuts, Settings)>>,
}

/// Fits shapes in parallel, calling `on_done` after each. A shape fails if it is too large for
/// its tolerance, or has a stroked detail too small for any grid.
pub(crate) fn fit_all(jobs: &[Job], on_done: impl Fn() + Sync) -> Vec<Option<Fitted>> {
    let catalogue = Catalogue::new(&Vec::from_iter(jobs.iter().map(|job| &job.first_tries[..])));
    let fit = |workspace: &mut Workspace, (index, job): (usize, &Job)| {
        let fitted = job.fit(&catalogue, catalogue.first_of(index), workspace);
        on_done();
        fitted
    };
    jobs.par_iter().enumerate().map_init(Workspace::default, fit).collect()
}

impl Job {
    pub fn new(shape: Shape, settings: Settings) -> Self {
        let first_tries = shape.subpaths.iter().map(|subpath| cut(subpath, 0, &settings)).collect();
        Self {
            shape,
            settings,
            weight: Weight::of_fill(settings.tolerance),
            unmoved: None,
            first_tries,
        }
    }

    /// Its thin strokes are held to this, instead of to what suits a picture's fill.
    pub fn with_weight(self, weight: Weight, unmoved: Option<BezPath>) -> Self {
        Self { weight, unmoved, ..self }
    }

    /// `number` is that of its first stretch in the catalogue.
    fn fit(
        &self,
        catalogue: &Catalogue,
        mut number: usize,
        workspace: &mut Workspace,
    ) -> Option<Fitted> {
        let (mut contours, mut first_numbers) = (Vec::new(), Vec::new());
        for (subpath, first_try) in self.shape.subpaths.iter().zip(&self.first_tries) {
            let (cuts, settings) = first_try.as_ref()?;
            first_numbers.push(number);
            let mut numbers = number..;
            number += cuts.pieces().filter(|piece| !cuts.segments[piece.start].straight).count();
            let borrowing = attempt(cuts, 0, settings, workspace, |stretch, workspace| {
                catalogue.fit(numbers.next()?, stretch, settings, workspace)
            });
            contours.push(borrowing.or_else(|| self.retry(subpath, 1, workspace))?);
        }
        let keeps_weight = self.settings.stroke.is_some()
            || self.settings.is_traced
            || self.keep_weight(&mut contours, &first_numbers, catalogue, workspace);
        let mut fitted = Fitted { keeps_weight, ..Fitted::default() };
        fitted.outline.grid = self.settings.grid;
        for (subpath, (mut contour, mut chain)) in self.shape.subpaths.iter().zip(contours) {
            if contour.edges.is_empty() && !contour.closed && !subpath.segments.is_empty() {
                // A subpath of no length draws its caps, which a bare move does not.
                contour.edges.push(Edge { to: contour.start, curve: None });
            }
            if self.settings.is_glyph {
                contour::start_at_the_bottom(&mut contour, &mut chain.skews);
            }
            fitted.error = fitted.error.max(chain.error * contour.step(self.settings.grid));
            fitted.skews.extend(chain.skews);
            fitted.outline.contours.push(contour);
        }
        Some(fitted)
    }

    /// Fits a subpath on the coarsest grid that holds it, halved at least `first` more times.
    fn retry(
        &self,
        subpath: &Subpath,
        first: u8,
        workspace: &mut Workspace,
    ) -> Option<FittedContour> {
        (first..=RETRIES).find_map(|retry| {
            let (cuts, settings) = cut(subpath, retry, &self.settings)?;
            attempt(&cuts, retry, &settings, workspace, |stretch, workspace| {
                Some(strategy::fit(stretch, &[], &settings, workspace)?.0)
            })
        })
    }
}

/// A subpath on a grid that is halved `retry` more times than the settings ask, and the settings
/// in steps of that grid.
fn cut(subpath: &Subpath, retry: u8, settings: &Settings) -> Option<(Cuts, Settings)> {
    let halvings =
        settings.halvings.checked_add(retry).filter(|&count| count <= Contour::MAX_HALVINGS)?;
    let step = settings.grid.step() / f64::from(1u32 << halvings);
    if subpath.reach() / step > MAX_STEPS {
        return None;
    }
    let in_steps = Settings {
        tolerance: settings.tolerance / settings.grid.step(),
        stroke: settings
            .stroke
            .map(|stroke| Stroke { half_width: stroke.half_width / step, ..stroke }),
        halvings,
        ..*settings
    };
    let subpath = subpath.in_steps(step);
    if let Some(stroke) = in_steps.stroke.filter(|pen| !(pen.round_joins && pen.round_caps)) {
        let mut ends = subpath.segments.iter().flat_map(|segment| [*segment, segment.reversed()]);
        if retry == 0 && ends.any(|end| end.starts_with_hook(stroke.half_width, in_steps.tolerance))
        {
            return None;
        }
    }
    Some((Cuts::new(subpath, &in_steps), in_steps))
}

/// Fails if this grid is too coarse for the contour.
fn attempt(
    cuts: &Cuts,
    retry: u8,
    settings: &Settings,
    workspace: &mut Workspace,
    mut fit: impl FnMut(&Stretch, &mut Workspace) -> Option<Chain>,
) -> Option<FittedContour> {
    let (contour, chain) = contour::assemble(cuts, |stretch| fit(stretch, workspace))?;
    let collapses = contour.edges.is_empty() && !cuts.segments.is_empty();
    let fails = chain.error > settings.tolerance
        || (collapses && settings.is_glyph && retry < RETRIES)
        || (retry < RETRIES_FOR_INK
            && !contour::keeps_its_ink(cuts, &contour, &mut workspace.refiner));
    (!fails).then_some((Contour { halvings: settings.halvings, ..contour }, chain))
}

#[cfg(test)]
mod tests;
