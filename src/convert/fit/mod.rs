//! Béziers to subdivision outlines, within a tolerance.
//!
//! A contour is cut at its corners and straight edges (`cuts`, `joins`). Each smooth stretch
//! between cuts is fitted, as `strategy` chooses, by `junctions` or by `search`, or borrows the
//! edges of a like one (`catalogue`, `precedent`). Each edge is then proved by `check`, and
//! `contour` joins them up. Below this file all lengths are in grid steps.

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
mod precedent;
mod search;
mod settings;
pub(crate) mod skew_cost;
mod source;
mod strategy;
mod stretch;
mod trail;
mod workspace;

use rayon::prelude::*;

pub(crate) use borders::mark_shared;
pub(crate) use grid::{choose_grid, stored_corner};
pub(crate) use settings::{Method, Settings, Stroke};
pub(crate) use source::Shape;

use crate::curve::outline::{Contour, Edge, Outline};
use catalogue::Catalogue;
use chain::Chain;
use cuts::Cuts;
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
}

/// A shape to be fitted.
#[derive(Debug)]
pub(crate) struct Job {
    shape: Shape,
    settings: Settings,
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
        Self { shape, settings, first_tries }
    }

    /// `number` is that of its first stretch in the catalogue.
    fn fit(
        &self,
        catalogue: &Catalogue,
        mut number: usize,
        workspace: &mut Workspace,
    ) -> Option<Fitted> {
        let mut fitted = Fitted::default();
        fitted.outline.grid = self.settings.grid;
        for (subpath, first_try) in self.shape.subpaths.iter().zip(&self.first_tries) {
            let (cuts, settings) = first_try.as_ref()?;
            let mut numbers = number..;
            number += cuts.pieces().filter(|piece| !cuts.segments[piece.start].straight).count();
            let borrowing = attempt(cuts, 0, settings, workspace, |stretch, workspace| {
                catalogue.fit(numbers.next()?, stretch, settings, workspace)
            });
            let mut retry = |retry: u8| {
                let (cuts, settings) = cut(subpath, retry, &self.settings)?;
                attempt(&cuts, retry, &settings, workspace, |stretch, workspace| {
                    strategy::fit(stretch, None, &settings, workspace)
                })
            };
            let (mut contour, mut chain) =
                borrowing.or_else(|| (1..=RETRIES).find_map(&mut retry))?;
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
}

/// A subpath on a grid that is halved `retry` more times than the settings ask, and the settings
/// in steps of that grid.
fn cut(subpath: &source::Subpath, retry: u8, settings: &Settings) -> Option<(Cuts, Settings)> {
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
) -> Option<(Contour, Chain)> {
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
