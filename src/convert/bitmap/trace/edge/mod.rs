//! Coverage to outlines: corners, straight edges and smooth curves.
//!
//! `boundary` walks around the ink and places a sample in each pixel that the edge crosses.
//! `pieces` divides the samples into lines and arcs (`circle`), `joints` decides how those meet,
//! and `spline` settles the curves between the corners. `repeats` reuses outlines that recur.
//! All lengths are in pixels. The grain is the size of detail that is taken for noise, and
//! `benches/tracing.rs` measures the choice of the constants.

mod boundary;
mod circle;
mod joints;
mod pieces;
mod repeats;
mod spline;

use kurbo::{BezPath, PathEl, Point, Rect, Shape};

use super::field::Field;
use crate::convert::bitmap::TraceError;
use boundary::{Boundary, Sample};
use repeats::{Figure, Repeats, STEPS_PER_PIXEL};

/// The finest grain of an edge with grey levels: in a clean picture, and in a noisy one.
const LEAST_GRAIN: [f64; 2] = [0.2, 0.35];

/// The grain of such an edge, in standard deviations of its samples.
const GRAIN_PER_NOISE: f64 = 2.5;

/// Small letters look like noise, and a coarser grain would deform them.
const MOST_SOFT_GRAIN: f64 = 0.45;

/// The grain of an edge without grey levels, which must swallow the steps of its staircase.
const HARD_GRAIN: f64 = 0.9;

/// The fewest samples in a run that shows, and in a hidden one.
const SHORTEST_RUN: [usize; 2] = [3, 5];

/// What to leave out of a trace.
#[derive(Clone, Copy, Debug)]
pub(super) struct Style {
    /// Patches and holes of at most this many pixels are dropped.
    pub speckle: u32,
    /// Whether lines and gaps that cover less than half of any pixel are kept.
    pub keeps_hairlines: bool,
    /// Whether the picture has grain or compression noise.
    pub is_noisy: bool,
}

/// The outlines of the ink. Holes run the other way round.
pub(super) fn outline(field: &Field, style: Style) -> Result<BezPath, TraceError> {
    let boundaries = boundary::find(field, style)?;
    let noise = noise(&boundaries);
    let least = LEAST_GRAIN[usize::from(style.is_noisy)];
    let soft_grain = (GRAIN_PER_NOISE * noise).clamp(least, MOST_SOFT_GRAIN);
    let (mut path, mut repeats) = (BezPath::new(), Repeats::default());
    for Boundary { mut samples, is_hard, turns } in boundaries {
        let grain = if is_hard { HARD_GRAIN } else { soft_grain };
        let figure = Figure::of(&samples);
        let outline = if is_hard && turns == 4 {
            rectangle(&samples)
        } else if let Some(copy) = figure.and_then(|figure| repeats.find(&figure, &samples, grain))
        {
            copy
        } else {
            let outline = contour(&mut samples, grain).iter().map(rounded).collect();
            figure
                .into_iter()
                .for_each(|figure| repeats.remember(figure, &outline, &samples, grain));
            outline
        };
        path.extend(outline);
    }
    Ok(path)
}

/// A piece must save the square of `grain` in squared error to be worth having.
fn contour(samples: &mut [Sample], grain: f64) -> BezPath {
    if !start_at_a_run(samples) {
        start_at_sharpest_turn(samples);
    }
    let polygon = polygon(samples);
    let keeps_the_ink = |path: &BezPath| (0.75..1.7).contains(&(path.area() / polygon.area()));
    let fit = |grain: f64| {
        let pieces = pieces::divide(samples, grain)?;
        let spans = joints::connect(samples, &pieces, grain);
        Some(spline::settle(spans, samples)).filter(keeps_the_ink)
    };
    // A shape about as thin as the grain can be smoothed away.
    [1.0, 0.5, 0.2].into_iter().find_map(|share| fit(share * grain)).unwrap_or(polygon)
}

/// The scatter of the samples across the edges, from the median change of their bend.
fn noise(boundaries: &[Boundary]) -> f64 {
    let bend = |three: [Point; 3]| {
        let chord = three[2] - three[0];
        chord.cross(three[1] - three[0]) / length(chord).max(1.0)
    };
    let change = |run: &[Sample; 7]| {
        let [first, second] = [[0, 2, 4], [2, 4, 6]].map(|at| bend(at.map(|at| run[at].point)));
        (first - second).abs()
    };
    let soft = boundaries.iter().filter(|boundary| !boundary.is_hard);
    let mut changes: Vec<f64> =
        soft.flat_map(|soft| soft.samples.as_chunks().0).map(change).collect();
    if changes.len() < 16 {
        return 0.0;
    }
    // Real corners and bends change it too, so the lowest third is taken. For normal noise the
    // change has a deviation of the root of 5, and a third of it lies within 0.43 of that.
    let third = changes.len() / 3;
    *changes.select_nth_unstable_by(third, f64::total_cmp).1 / (0.43 * 5f64.sqrt())
}

/// If the boundary is partly hidden, starts it where that changes. Short runs join their neighbours.
fn start_at_a_run(samples: &mut [Sample]) -> bool {
    let start_at_a_change = |samples: &mut [Sample]| {
        let change = samples.windows(2).position(|pair| pair[0].is_hidden != pair[1].is_hidden);
        change.inspect(|before| samples.rotate_left(before + 1)).is_some()
    };
    for is_hidden in [true, false] {
        if start_at_a_change(samples) {
            let runs = samples.chunk_by_mut(|a, b| a.is_hidden == b.is_hidden);
            let short = runs.filter(|run| {
                run[0].is_hidden == is_hidden && run.len() < SHORTEST_RUN[usize::from(is_hidden)]
            });
            short.flatten().for_each(|sample| sample.is_hidden = !is_hidden);
        }
    }
    start_at_a_change(samples)
}

/// The pieces begin and end at the first sample, which does least harm at a corner.
fn start_at_sharpest_turn(samples: &mut [Sample]) {
    let count = samples.len();
    let bluntness = |index: usize| {
        let at = |offset: usize| samples[(index + offset) % count].point;
        let (before, after) = (at(0) - at(3 * count - 3), at(3) - at(0));
        before.dot(after) / (before.hypot2() * after.hypot2()).sqrt().max(1e-9)
    };
    let turns = (0..count).map(|index| (bluntness(index), index));
    samples.rotate_left(turns.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |turn| turn.1));
}

fn polygon(samples: &[Sample]) -> BezPath {
    closed(samples.iter().map(|sample| sample.point))
}

/// Whole pixels in a rectangle are meant as one, however few they are.
fn rectangle(samples: &[Sample]) -> BezPath {
    let first = Rect::from_points(samples[0].point, samples[0].point);
    let bounds = samples.iter().fold(first, |bounds, sample| bounds.union_pt(sample.point));
    let Rect { x0, y0, x1, y1 } = bounds.round();
    let mut corners = [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from);
    if polygon(samples).area() < 0.0 {
        corners.reverse();
    }
    closed(corners.into_iter())
}

fn closed(mut corners: impl Iterator<Item = Point>) -> BezPath {
    let start = corners.next().map(PathEl::MoveTo);
    start.into_iter().chain(corners.map(PathEl::LineTo)).chain([PathEl::ClosePath]).collect()
}

/// Drops the noise of arithmetic, so that the ends of a level line have equal coordinates.
fn rounded(element: PathEl) -> PathEl {
    const PARTS: f64 = 1024.0 * STEPS_PER_PIXEL;
    let round = |point: Point| ((point.to_vec2() * PARTS).round() / PARTS).to_point();
    match element {
        PathEl::MoveTo(to) => PathEl::MoveTo(round(to)),
        PathEl::LineTo(to) => PathEl::LineTo(round(to)),
        PathEl::CurveTo(a, b, to) => PathEl::CurveTo(round(a), round(b), round(to)),
        other => other,
    }
}

/// The length of a vector, the same on every platform.
#[inline]
fn length(vector: kurbo::Vec2) -> f64 {
    vector.hypot2().sqrt()
}
