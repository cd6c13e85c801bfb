//! Plans longer segments for a path that would restore larger than its source.
//!
//! A decoder knows only the stored curve, so by itself it must follow that closely, ripples and
//! all. The encoder can see where one segment over several edges is as near to the source.

use std::ops::Range;

use kurbo::{Affine, BezPath, Point, Rect, SvgArc, Vec2};

use crate::convert::fit::Settings;
use crate::convert::svg;
use crate::convert::verify::measure::{Index, flatten};
use crate::curve::outline::{Contour, Outline, Refiner, Segment, Segmenter};
use crate::file::document::Slot;
use crate::restore::svg::{outline_data, segmenter_for};

/// A plan must save so many restored bytes for each byte that it adds to the file.
const SAVING: usize = 12;

/// About the bytes that the mark of a plan adds.
const MARK_BYTES: usize = 2;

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
    let restored_bytes = |plan| outline_data(outline, Slot::PathData, plan).len();
    let unplanned = restored_bytes("");
    if unplanned <= source.range.len() {
        return String::new();
    }
    let mut plan = String::new();
    for (contour, subpath) in outline.contours.iter().zip(source.path.subpaths()) {
        let in_steps =
            Affine::scale(1.0 / contour.step(outline.grid)) * BezPath::from_vec(subpath.to_vec());
        let source = flatten(&in_steps, FLATNESS).concat();
        let mut planner = Planner {
            contour,
            source: &source,
            nearest: Index::new(&source),
            tolerance: settings.tolerance / outline.grid.step(),
            segmenter: segmenter_for(contour, outline.grid),
            refiner: Refiner::default(),
        };
        planner.append_to(&mut plan);
    }
    let plan = plan.trim_end_matches('0');
    let pays = restored_bytes(plan) + SAVING * (MARK_BYTES + plan.len()) <= unplanned;
    if pays { plan.to_owned() } else { String::new() }
}

/// One contour beside its source. All lengths are in grid steps.
struct Planner<'a> {
    contour: &'a Contour,
    source: &'a [Point],
    nearest: Index<'a>,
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
        let mut longest = 0;
        for count in 1..Slot::PLAN_RADIX as usize {
            // One failure may be chance, but two mean that the source has changed its course.
            if count > longest + 2 || (count > 1 && !self.is_smooth_at(first + count - 1)) {
                break;
            }
            if self.passes(first..first + count) {
                longest = count;
            }
        }
        let saves_nothing = longest == 1 && self.segmenter.follow(self.contour, first).len() == 1;
        if saves_nothing { 0 } else { longest }
    }

    /// Whether there is an edge `index`, and it continues a curve without a corner.
    fn is_smooth_at(&self, index: usize) -> bool {
        let curve = |index: usize| self.contour.edges.get(index)?.curve;
        curve(index - 1).zip(curve(index)).is_some_and(|(a, b)| a.arrive == b.leave)
    }

    /// Whether the segment that a decoder would write for `edges` is near the source, both ways.
    fn passes(&mut self, edges: Range<usize>) -> bool {
        let Some(segment) = self.segmenter.span(self.contour, edges.clone()) else { return false };
        let from = self.contour.from(edges.start).point();
        let written = polyline(from, segment);
        let mut stored = vec![from];
        for span in edges.filter_map(|index| self.contour.span(index)) {
            self.refiner.start(&span);
            self.refiner.refine_within(FLATNESS);
            stored.extend_from_slice(&self.refiner.points()[1..]);
        }
        let mut farthest = |points: &[Point]| {
            points.iter().map(|&point| self.nearest.distance(point)).fold(0.0, f64::max)
        };
        let limit = BOUND * self.tolerance - ROUNDING;
        if farthest(&written) > limit.min(farthest(&stored) + LOOSENING) {
            return false;
        }
        // The part of the source that the edges stand for lies within the tolerance of them.
        let reach = self.tolerance + 2.0 * FLATNESS;
        let bounds = stored.iter().fold(Rect::from_points(from, from), |all, &p| all.union_pt(p));
        let bounds = bounds.inflate(reach, reach);
        let (mut stored, mut written) = (Index::new(&stored), Index::new(&written));
        let mut nearby = self.source.iter().filter(|&&point| bounds.contains(point));
        nearby.all(|&point| stored.distance(point) > reach || written.distance(point) <= limit)
    }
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
