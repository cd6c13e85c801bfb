//! Draws stored points through any scheme.

use kurbo::{Affine, Point};

use super::run::{Run, runs};
use crate::convert::warning::Warning;
use crate::curve::outline::{Contour, Grid, Outline, Polyline};
use crate::curve::scheme::{Scheme, SchemeError};
use crate::error::Error;
use crate::limits;

/// Drawing never splits an edge into more parts than this.
const MOST_PARTS: f64 = 4096.0;

/// A contour as the polygons that every scheme starts from.
#[derive(Debug)]
pub(crate) struct Skeleton {
    runs: Vec<Run>,
    step: f64,
    pub closed: bool,
}

/// Why a point is in a [`Skeleton`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// It is stored, and the curve is smooth there.
    Smooth,
    /// It is stored, and is a corner or the end of a straight edge or of the contour.
    Cut,
    /// It was taken from the stored curve, because its polygon was too short to bend.
    Added,
}

/// A skeleton with a scheme fitted to each polygon.
pub(crate) struct Redrawing<'a> {
    skeleton: &'a Skeleton,
    /// `None` for a polygon that is drawn as it is stored.
    schemes: Vec<Option<Scheme>>,
}

/// One refined polygon, in the outline's units.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// A closed piece does not repeat its first point.
    pub points: Vec<Point>,
    pub closed: bool,
    /// How many curved edges its polygon has: none if it is a chain of straight edges.
    pub curved_edges: usize,
}

impl Skeleton {
    pub fn new(contour: &Contour, grid: Grid) -> Self {
        Self { runs: runs(contour), step: contour.step(grid), closed: contour.closed }
    }

    /// A polygon of at least two points, with no stored curve for a scheme to follow.
    pub fn of_polygon(points: &[Point], closed: bool) -> Self {
        let (points, arcs) = (points.to_vec(), Vec::new());
        let run = Run { points, closed, added_levels: 0, arcs, is_straight: false };
        Self { runs: vec![run], step: 1.0, closed }
    }

    pub fn curved_edges(&self) -> usize {
        self.runs.iter().map(curved_edges).sum()
    }

    /// Each point once, in the outline's units.
    pub fn marks(&self) -> Vec<(Point, Role)> {
        let mut marks = Vec::new();
        for run in &self.runs {
            marks.pop();
            for (index, &point) in run.points.iter().enumerate() {
                let is_end = !run.closed && (index == 0 || index + 1 == run.points.len());
                let role = match index % (1 << run.added_levels) {
                    0 if is_end || run.is_straight => Role::Cut,
                    0 => Role::Smooth,
                    _ => Role::Added,
                };
                marks.push((Affine::scale(self.step) * point, role));
            }
        }
        if self.closed && self.runs[0].points.len() > 1 && !self.runs[0].closed {
            marks.pop();
        }
        marks
    }

    /// Chooses the scheme's parameters so that it follows the stored curve as well as it can.
    pub fn fitted(&self, scheme: &Scheme) -> Redrawing<'_> {
        let fit = |run: &Run| {
            let is_as_stored = run.is_straight || (is_stored(scheme) && !run.arcs.is_empty());
            (!is_as_stored).then(|| fitted_to(run, scheme))
        };
        Redrawing { skeleton: self, schemes: self.runs.iter().map(fit).collect() }
    }

    /// Like [`Self::fitted`], and then `adjust` changes the scheme of each open or closed polygon.
    pub fn adjusted<E>(
        &self,
        scheme: &Scheme,
        adjust: impl Fn(Scheme, bool) -> Result<Scheme, E>,
    ) -> Result<Redrawing<'_>, E> {
        let fit = |run: &Run| {
            (!run.is_straight).then(|| adjust(fitted_to(run, scheme), run.closed)).transpose()
        };
        Ok(Redrawing {
            skeleton: self,
            schemes: self.runs.iter().map(fit).collect::<Result<_, _>>()?,
        })
    }
}

fn fitted_to(run: &Run, scheme: &Scheme) -> Scheme {
    if run.arcs.is_empty() {
        return scheme.clone();
    }
    scheme.fitted(&run.points, run.closed, &run.targets(), run.end_directions())
}

impl Redrawing<'_> {
    pub fn at_level(&self, level: u32) -> Result<Vec<Piece>, Error> {
        self.refine(|_, _| level)
    }

    /// Refines until the segments are about `accuracy` from the limit curve.
    fn within(&self, accuracy: f64) -> Result<Vec<Piece>, Error> {
        self.refine(|run, arity| {
            let ends = run.points.iter().zip(run.points.iter().cycle().skip(1));
            let edges = ends.take(curved_edges(run)).map(|(a, &b)| a.distance_squared(b));
            let longest = edges.fold(0.0, f64::max).sqrt() * self.skeleton.step;
            // In n parts, a half circle on a chord c strays by less than c / n².
            let parts = (longest / accuracy).sqrt().clamp(4.0, MOST_PARTS);
            (libm::log2(parts) / libm::log2(arity as f64)).ceil() as u32
        })
    }

    fn refine(&self, level_of: impl Fn(&Run, usize) -> u32) -> Result<Vec<Piece>, Error> {
        let arity = |scheme: &Option<Scheme>| scheme.as_ref().map_or(2, Scheme::arity);
        let jobs = || self.skeleton.runs.iter().zip(&self.schemes);
        let sizes = jobs().map(|(run, scheme)| {
            curved_edges(run).saturating_mul(arity(scheme).pow(level_of(run, arity(scheme))))
        });
        limits::check(sizes.fold(0, usize::saturating_add), limits::POINTS, "points")?;
        let refine = |(run, scheme): (&Run, &Option<Scheme>)| {
            let level = level_of(run, arity(scheme));
            let mut points = match scheme {
                None if run.is_straight => run.points.clone(),
                None => run.stored_curve(level),
                Some(scheme @ Scheme::Incenter(_)) => {
                    scheme.refine(&without_repeats(run), run.closed, level)?
                }
                Some(scheme) => scheme.refine(&run.points, run.closed, level)?,
            };
            points.iter_mut().for_each(|p| *p = (p.to_vec2() * self.skeleton.step).to_point());
            Ok(Piece { points, closed: run.closed, curved_edges: curved_edges(run) })
        };
        Ok(jobs().map(refine).collect::<Result<_, SchemeError>>()?)
    }
}

/// Whether this is the scheme that outlines are stored in, which then needs no fitting.
pub(super) fn is_stored(scheme: &Scheme) -> bool {
    matches!(scheme, Scheme::Tension(_))
}

/// `incenter` alone refuses an edge of no length, which a given polygon may have.
fn without_repeats(run: &Run) -> Vec<Point> {
    let mut points = run.points.clone();
    points.dedup();
    points.pop_if(|last| run.closed && *last == run.points[0]);
    points
}

/// The warning for outlines that have the compact fit's few points, if `scheme` is not theirs.
///
/// A file does not name its fit. But only the junction fit lets a run go through a point, and only
/// the compact fit stores a direction at every smooth one.
pub(super) fn sparseness<'a>(
    outlines: impl Iterator<Item = &'a Outline>,
    scheme: &Scheme,
) -> Option<Warning> {
    if is_stored(scheme) {
        return None;
    }
    let mut has_smooth_point = false;
    for pair in outlines.flat_map(|own| &own.contours).flat_map(|own| own.edges.windows(2)) {
        if let (Some(before), Some(after)) = (pair[0].curve, pair[1].curve) {
            has_smooth_point |= before.arrive? == after.leave?;
        }
    }
    has_smooth_point.then_some(Warning::CompactPoints(scheme.name()))
}

fn curved_edges(run: &Run) -> usize {
    if run.is_straight { 0 } else { run.points.len() - usize::from(!run.closed) }
}

/// The pieces of one contour end to end. If it is closed, it ends on a repeat of its first point.
pub(crate) fn joined(pieces: &[Piece]) -> Vec<Point> {
    let mut points = Vec::new();
    for piece in pieces {
        points.pop();
        points.extend_from_slice(&piece.points);
        points.extend(piece.points.first().filter(|_| piece.closed));
    }
    points
}

/// The outline through `scheme`, as segments about `accuracy` from the limit curve.
pub(super) fn polylines(
    outline: &Outline,
    scheme: &Scheme,
    accuracy: f64,
) -> Result<Vec<Polyline>, Error> {
    if is_stored(scheme) {
        return Ok(outline.to_polylines(accuracy));
    }
    let redraw = |contour: &Contour| {
        let pieces = Skeleton::new(contour, outline.grid).fitted(scheme).within(accuracy)?;
        Ok(Polyline { points: joined(&pieces), closed: contour.closed })
    };
    outline.contours.iter().map(redraw).collect()
}
