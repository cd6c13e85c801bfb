//! Plans longer segments for a path that would restore larger than its source.
//!
//! A decoder knows only the stored curve, so by itself it must follow that closely, ripples and
//! all. The encoder can see where one segment over several edges is as near to the source.

use std::ops::Range;

use kurbo::{Affine, BezPath, Point, Rect, SvgArc, Vec2};

use crate::convert::fit::{Settings, Weight};
use crate::convert::svg;
use crate::convert::verify::measure::{Index, flatten};
use crate::curve::outline::{Contour, Outline, Refiner, Segment, Segmenter};
use crate::file::document::Slot;
use crate::restore::svg::outline::{outline_data, segmenter_for};

/// A plan must save so many restored bytes for each byte that it adds to the file.
const SAVING: usize = 12;

/// About the bytes that the mark of a plan adds.
const MARK_BYTES: usize = 2;

/// A plan of more digits than this is long.
const LONG: usize = 32;

/// The time grows with the square of a contour's length, so one with more edges gets no plan.
const MOST_EDGES: usize = 2000;

/// Curves are flattened to within this many grid steps.
const FLATNESS: f64 = 0.01;

/// The promised 1.25 tolerances, less room for measuring only at samples.
const BOUND: f64 = 1.2;

/// The most that rounding to decimals moves a segment, in grid steps.
const ROUNDING: f64 = 0.1;

/// A segment is at most this many grid steps further from the source than the edges that it spans,
/// so what was fitted more closely than the tolerance stays close.
const LOOSENING: f64 = 0.25;

/// The plan for the outline that was fitted to a path: empty unless it pays.
pub(super) fn plan(source: &svg::Slot, outline: &Outline, settings: &Settings) -> String {
    let swings_too_far = settings.stroke.is_some_and(|pen| {
        let arm = pen.half_width * pen.miter_limit.unwrap_or(1.0);
        !(pen.round_joins && pen.round_caps) && Segment::SWING * arm > settings.tolerance
    });
    if swings_too_far || outline.tension_count() == 0 {
        return String::new();
    }
    let restored_bytes = |plan: &str| outline_data(outline, Slot::PathData, plan).len();
    let unplanned = restored_bytes("");
    if unplanned <= source.range.len().max(SAVING * (MARK_BYTES + 2)) {
        return String::new();
    }
    let mut plan = String::new();
    for (contour, subpath) in outline.contours.iter().zip(source.path.subpaths()) {
        if contour.edges.iter().all(|edge| edge.curve.is_none()) {
            continue;
        }
        let in_steps =
            Affine::scale(1.0 / contour.step(outline.grid)) * BezPath::from_vec(subpath.to_vec());
        let source = flatten(&in_steps, FLATNESS).concat();
        let mut planner = Planner {
            contour,
            source: &source,
            nearest: Index::new(&source),
            errors: vec![None; contour.edges.len()],
            tolerance: settings.tolerance / outline.grid.step(),
            segmenter: segmenter_for(contour, outline.grid),
            refiner: Refiner::default(),
        };
        planner.append_to(&mut plan);
    }
    // A long plan shows in the size of the file, so it goes only about as far as it must.
    while plan.len() > LONG && restored_bytes(&plan[..plan.len() / 2]) <= source.range.len() {
        plan.truncate(plan.len() / 2);
    }
    let plan = plan.trim_end_matches('0');
    let planned = outline_data(outline, Slot::PathData, plan);
    let pays = planned.len() + SAVING * (MARK_BYTES + plan.len()) <= unplanned;
    let keeps_weight = || {
        let is_kept = |drawn| Weight::of_fill(settings.tolerance).is_kept(&source.path, &drawn);
        settings.stroke.is_some() || BezPath::from_svg(&planned).is_ok_and(is_kept)
    };
    if pays && keeps_weight() { plan.to_owned() } else { String::new() }
}

/// One contour beside its source. All lengths are in grid steps.
struct Planner<'a> {
    contour: &'a Contour,
    source: &'a [Point],
    nearest: Index<'a>,
    /// The distance of each edge from the source, once it is needed.
    errors: Vec<Option<f64>>,
    tolerance: f64,
    segmenter: Segmenter,
    refiner: Refiner,
}

impl Planner<'_> {
    fn append_to(&mut self, plan: &mut String) {
        let (edges, mut index) = (&self.contour.edges, 0);
        while index < edges.len() {
            let mut count = 0;
            if edges[index].curve.is_some() {
                count = if edges.len() <= MOST_EDGES { self.longest_from(index) } else { 0 };
                plan.extend(char::from_digit(count as u32, Slot::PLAN_RADIX));
            }
            index += count.max(1);
        }
    }

    /// The most edges from `first` on that one segment can span, or 0 if that saves nothing.
    fn longest_from(&mut self, first: usize) -> usize {
        let mut candidates: Vec<(usize, Vec<Point>)> = Vec::new();
        for count in 2..Slot::PLAN_RADIX as usize {
            let longest = candidates.last().map_or(1, |(count, _)| *count);
            // One failure may be chance, but two mean that the source has changed its course.
            if count > longest + 2 || !self.is_smooth_at(first + count - 1) {
                break;
            }
            candidates.extend(self.near_source(first..first + count).map(|own| (count, own)));
        }
        // The check the other way is dearer and seldom fails, so it is left to the last.
        let mut longest_first = candidates.iter().rev();
        match longest_first.find(|(count, own)| self.covers_source(first..first + count, own)) {
            Some((count, _)) => *count,
            None if self.segmenter.follow(self.contour, first).len() == 1 => 0,
            None => {
                let written = self.near_source(first..first + 1);
                written.is_some_and(|own| self.covers_source(first..first + 1, &own)).into()
            }
        }
    }

    /// Whether there is an edge `index`, and it continues a curve without a corner.
    fn is_smooth_at(&self, index: usize) -> bool {
        let curve = |index: usize| self.contour.edges.get(index)?.curve;
        curve(index - 1).zip(curve(index)).is_some_and(|(a, b)| a.arrive == b.leave)
    }

    fn limit(&self) -> f64 {
        BOUND * self.tolerance - ROUNDING
    }

    /// The segment that a decoder would write for `edges`, if all of it is near the source.
    fn near_source(&mut self, edges: Range<usize>) -> Option<Vec<Point>> {
        let segment = self.segmenter.span(self.contour, edges.clone())?;
        let written = polyline(self.contour.from(edges.start).point(), segment);
        let (limit, mut unmeasured, mut allowed) = (self.limit(), edges, LOOSENING);
        for &point in &written {
            let distance = self.nearest.distance_above(allowed.min(limit), point);
            if distance > limit {
                return None;
            }
            while distance > allowed {
                allowed = allowed.max(self.error_of(unmeasured.next()?) + LOOSENING);
            }
        }
        Some(written)
    }

    /// How far a stored edge strays from the source.
    fn error_of(&mut self, edge: usize) -> f64 {
        *self.errors[edge].get_or_insert_with(|| {
            let points = stored(self.contour, edge..edge + 1, &mut self.refiner);
            points
                .into_iter()
                .fold(0.0, |most, point| self.nearest.distance_above(most, point).max(most))
        })
    }

    /// Whether the part of the source that `edges` stand for is all near `written`.
    fn covers_source(&mut self, edges: Range<usize>, written: &[Point]) -> bool {
        let stored = stored(self.contour, edges, &mut self.refiner);
        // That part lies within the tolerance of them.
        let (limit, reach) = (self.limit(), self.tolerance + 2.0 * FLATNESS);
        let start = Rect::from_points(stored[0], stored[0]);
        let bounds = stored.iter().fold(start, |all, &p| all.union_pt(p)).inflate(reach, reach);
        let (mut stored, mut written) = (Index::new(&stored), Index::new(written));
        let mut nearby = self.source.iter().filter(|&&point| bounds.contains(point));
        nearby.all(|&point| {
            written.distance_above(limit, point) <= limit || stored.distance(point) > reach
        })
    }
}

/// Curved edges as a polyline.
fn stored(contour: &Contour, edges: Range<usize>, refiner: &mut Refiner) -> Vec<Point> {
    let mut points = vec![contour.from(edges.start).point()];
    for span in edges.filter_map(|index| contour.span(index)) {
        refiner.start(&span);
        refiner.refine_within(FLATNESS);
        points.extend_from_slice(&refiner.points()[1..]);
    }
    points
}

fn polyline(from: Point, segment: Segment) -> Vec<Point> {
    let mut path = BezPath::new();
    path.move_to(from);
    match segment {
        Segment::Cubic([first, second, to]) => path.curve_to(first, second, to),
        Segment::Arc { to, radius, sweep } => {
            let radii = radius.map_or(to - from, Vec2::splat);
            let arc = SvgArc { from, to, radii, x_rotation: 0.0, large_arc: false, sweep };
            svg::append_arc(&mut path, &arc);
        }
    }
    flatten(&path, FLATNESS).concat()
}
