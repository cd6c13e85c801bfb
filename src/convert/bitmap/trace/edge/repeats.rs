//! Reuses an outline wherever it explains another boundary nearly as well as its own.
//!
//! Exact copies are stored once, so on a page of text this saves most of the time and the bytes.

use std::collections::BTreeMap;

use kurbo::{Affine, BezPath, Line, ParamCurve, PathSeg, Point, Rect, Vec2};

use super::boundary::Sample;
use super::length;

/// Copies are moved by whole steps of the grid that the default tolerance gives.
pub(super) const STEPS_PER_PIXEL: f64 = 3.0;

/// How many outlines of larger area are looked at, and as many of smaller.
const CANDIDATES: usize = 48;

/// How many of those are measured in full.
const TRIALS: usize = 3;

/// A boundary of more samples than this is not a letter, and is not worth remembering.
const MOST_SAMPLES: usize = 4096;

/// How much worse than its own samples a copy may fit others, in grains: at the worst sample, and
/// in the root of the mean square.
const EXTRA_REACH: f64 = 0.6;
const EXTRA_MISFIT: f64 = 0.36;

/// What can be compared at a glance.
#[derive(Clone, Copy)]
pub(super) struct Figure {
    /// Negative for a hole.
    area: f64,
    centre: Point,
    /// From the centre.
    bounds: Rect,
}

/// How far samples lie from an outline.
#[derive(Clone, Copy)]
struct Misfit {
    mean_square: f64,
    worst: f64,
}

struct Original {
    figure: Figure,
    path: BezPath,
    sides: Vec<Line>,
    misfit: Misfit,
    grain: f64,
}

/// The outlines so far, by area and then by age.
#[derive(Default)]
pub(super) struct Repeats(BTreeMap<(i64, usize), Original>);

impl Figure {
    /// `None` for a boundary that must be its own: a long one, or one on the picture's border.
    pub fn of(samples: &[Sample]) -> Option<Self> {
        let origin = samples[0].point;
        let (mut area, mut moment, mut bounds) = (0.0, Vec2::ZERO, Rect::ZERO);
        for pair in samples.windows(2) {
            let (from, to) = (pair[0].point - origin, pair[1].point - origin);
            area += 0.5 * from.cross(to);
            moment += (from + to) * (from.cross(to) / 6.0);
            bounds = bounds.union_pt(to.to_point());
        }
        let is_free = samples.len() <= MOST_SAMPLES && !samples.iter().any(Sample::is_on_border);
        let centre = moment / area;
        (is_free && area != 0.0).then(|| Self {
            area,
            centre: origin + centre,
            bounds: bounds - centre,
        })
    }

    fn key(&self) -> i64 {
        (16.0 * self.area) as i64
    }

    /// The move that takes this figure nearest to `other`.
    fn move_to(&self, other: &Self) -> Vec2 {
        ((other.centre - self.centre) * STEPS_PER_PIXEL).round() / STEPS_PER_PIXEL
    }

    /// The largest gap between the sides of the two figures' boxes, after that move.
    fn gap_to(&self, other: &Self) -> f64 {
        let slip = self.centre + self.move_to(other) - other.centre;
        let (a, b) = (self.bounds + slip, other.bounds);
        let gaps = [a.x0 - b.x0, a.y0 - b.y0, a.x1 - b.x1, a.y1 - b.y1];
        gaps.into_iter().fold(0.0, |widest, gap| gap.abs().max(widest))
    }
}

impl Repeats {
    pub fn remember(&mut self, figure: Figure, path: &BezPath, samples: &[Sample], grain: f64) {
        let sides = sides(path);
        if let Some(misfit) = misfit(samples, Vec2::ZERO, &sides, 1.0 + grain) {
            let original = Original { figure, path: path.clone(), sides, misfit, grain };
            self.0.insert((figure.key(), self.0.len()), original);
        }
    }

    /// A copy of an earlier outline that suits these samples, if there is one.
    pub fn find(&self, figure: &Figure, samples: &[Sample], grain: f64) -> Option<BezPath> {
        let key = (figure.key(), usize::MAX);
        let larger = self.0.range(key..).take(CANDIDATES);
        let near = self.0.range(..key).rev().take(CANDIDATES).chain(larger);
        let mut likely: Vec<(f64, &Original)> = near
            .map(|(_, original)| (original.figure.gap_to(figure), original))
            .filter(|(gap, original)| *gap < 1.2 * grain && original.grain == grain)
            .filter(|(_, original)| (0.8..1.25).contains(&(original.figure.area / figure.area)))
            .collect();
        likely.sort_by(|a, b| a.0.total_cmp(&b.0));
        likely.into_iter().take(TRIALS).find_map(|(_, original)| {
            let shift = original.figure.move_to(figure);
            let reach =
                original.misfit.worst.min(2.0 * grain).min(0.7) + EXTRA_REACH * grain.min(0.5);
            let misfit = misfit(samples, shift, &original.sides, reach)?;
            let excess = misfit.mean_square - original.misfit.mean_square;
            (excess < (EXTRA_MISFIT * grain).powi(2))
                .then(|| Affine::translate(shift) * &original.path)
        })
    }
}

/// A polygon along the path, through points about a pixel apart on its curves.
fn sides(path: &BezPath) -> Vec<Line> {
    let cut = |segment: PathSeg| {
        let reach = length(segment.end() - segment.start());
        let count =
            if matches!(segment, PathSeg::Line(_)) { 1 } else { 2 + (reach / 1.5) as usize };
        let at = move |index: usize| segment.eval(index as f64 / count as f64);
        (0..count).map(move |index| Line::new(at(index), at(index + 1)))
    };
    path.segments().flat_map(cut).collect()
}

/// Follows the samples around a polygon that is moved by `shift`. Fails if one is out of `reach`.
fn misfit(samples: &[Sample], shift: Vec2, sides: &[Line], reach: f64) -> Option<Misfit> {
    let distance_squared = |index: usize, point: Point| {
        let Line { p0, p1 } = sides[index % sides.len()];
        let share = ((point - p0).dot(p1 - p0) / (p1 - p0).hypot2().max(1e-12)).clamp(0.0, 1.0);
        point.distance_squared(p0.lerp(p1, share))
    };
    let nearest = |indexes: std::ops::Range<usize>, point: Point| {
        indexes
            .map(|index| (distance_squared(index, point), index))
            .min_by(|a, b| a.0.total_cmp(&b.0))
    };
    let (_, mut side) = nearest(0..sides.len(), samples[0].point - shift)?;
    let (mut total, mut worst) = (0.0, 0.0);
    for sample in samples {
        let square;
        (square, side) = nearest(side..side + 4, sample.point - shift)?;
        if square > reach * reach {
            return None;
        }
        (total, worst) = (total + square, square.max(worst));
    }
    Some(Misfit { mean_square: total / samples.len() as f64, worst: worst.sqrt() })
}
