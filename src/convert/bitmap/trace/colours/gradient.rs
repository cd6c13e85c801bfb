//! Fits a linear or a radial gradient to samples of an area.
//!
//! Given a sweep, the best colours at evenly spaced stops follow by linear least squares. So only
//! the sweep is searched for: an angle, or a focus and the shape of its rings.

use std::f32::consts::PI;

use crate::convert::bitmap::trace::colour::Colour;
use crate::convert::bitmap::trace::lattice::{Place, spaced};
use crate::convert::bitmap::trace::paint::{Gradient, Stop, Sweep};

pub(super) type Sample = (Place, Colour);

/// The samples and the stops by which sweeps are compared.
const TRIAL_SAMPLES: usize = 256;
const TRIAL_STOPS: usize = 9;

/// The stops that a gradient starts with, before those that add nothing are dropped.
const FINE_STOPS: usize = 33;

/// An area that needs more stops than this is a pattern.
const MOST_STOPS: usize = 12;

/// The samples keep this far from the area's edge, in pixels, and the gradient must reach it.
const RIM: f32 = 2.0;

/// A sweep with more parameters must leave at most this share of a plainer one's error.
const WORTH: f32 = 0.8;

/// A focus stays this far within its rings. Renderers disagree on one that does not.
const MOST_DRIFT: f32 = 0.9;

/// The plainest gradient that misses the samples by at most `tolerance`, if there is one.
pub(super) fn fit(samples: &[Sample], tolerance: f32) -> Option<Gradient> {
    let trial: Vec<Sample> = spaced(samples, TRIAL_SAMPLES).collect();
    let sweep = best_sweep(&trial);
    let mut stops = settle(sweep, samples, &even_stops(sweep, samples, FINE_STOPS));
    let least = error(&Gradient { sweep, stops: stops.clone() }, samples);
    if least > tolerance {
        return None;
    }
    let enough = (1.1 * least + 0.3).min(tolerance);
    let few: Vec<Sample> = spaced(samples, 2 * TRIAL_SAMPLES).collect();
    while let Some(weakest) = weakest_stop(&stops) {
        let mut distances: Vec<f32> = stops.iter().map(|stop| stop.distance).collect();
        distances.remove(weakest);
        let fewer = Gradient { sweep, stops: settle(sweep, &few, &distances) };
        if error(&fewer, samples) > enough {
            break;
        }
        stops = fewer.stops;
    }
    (stops.len() <= MOST_STOPS).then_some(Gradient { sweep, stops })
}

/// The root of the mean squared distance from the samples' colours.
pub(super) fn error(gradient: &Gradient, samples: &[Sample]) -> f32 {
    let squares =
        samples.iter().map(|(place, colour)| gradient.at(*place).distance_squared(*colour));
    (squares.sum::<f32>() / samples.len() as f32).sqrt()
}

/// The inner stop that lies nearest to the blend of its neighbours.
fn weakest_stop(stops: &[Stop]) -> Option<usize> {
    let loss = |three: &[Stop]| {
        let without = three[0].towards(three[2], three[1].distance);
        without.distance_squared(three[1].colour) * (three[2].distance - three[0].distance)
    };
    let losses = stops.windows(3).map(loss).zip(1..);
    losses.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, index)| index)
}

fn best_sweep(samples: &[Sample]) -> Sweep {
    let misfit = |sweep: Sweep| {
        let stops = settle(sweep, samples, &even_stops(sweep, samples, TRIAL_STOPS));
        error(&Gradient { sweep, stops }, samples)
    };
    let linear =
        |[angle]: [f32; 1]| Sweep::Linear { direction: [libm::cosf(angle), libm::sinf(angle)] };
    let angles = (0..16u8).map(|step| [f32::from(step) * PI / 16.0]);
    let (line_error, angle) = descend(angles, [PI / 32.0], |angle| misfit(linear(angle)));

    let [(left, right), (top, bottom)] =
        [0, 1].map(|axis| extent(samples.iter().map(|(place, _)| place[axis])));
    let steps = [(right - left) / 4.0 + 1.0, (bottom - top) / 4.0 + 1.0];
    let centres = (0..49u8).map(|cell| {
        let [column, row] = [cell % 7, cell / 7].map(|part| f32::from(part) - 1.0);
        [left + column * steps[0], top + row * steps[1]]
    });
    let round = |focus: Place| Sweep::Radial { focus, aspect: 1.0, drift: [0.0; 2] };
    let (round_error, [x, y]) = descend(centres, steps, |centre| misfit(round(centre)));

    let oval = |[x, y, stretch]: [f32; 3]| Sweep::Radial {
        focus: [x, y],
        aspect: libm::expf(stretch),
        drift: [0.0; 2],
    };
    let of_box = [left.midpoint(right), top.midpoint(bottom), libm::logf(steps[1] / steps[0])];
    let starts = [[x, y, 0.0], of_box].into_iter();
    let (oval_error, shape) = descend(starts, [steps[0], steps[1], 0.25], |at| misfit(oval(at)));

    // The focus, and the centre of the ring that is as wide as the area. That is often its outline.
    let radius = 2.0 * steps[0].max(steps[1]);
    let ball = |[x, y, cx, cy]: [f32; 4]| {
        let [u, v] = [cx - x, cy - y];
        let scale = 1.0 / radius.max((u * u + v * v).sqrt() / MOST_DRIFT);
        Sweep::Radial { focus: [x, y], aspect: 1.0, drift: [u * scale, v * scale] }
    };
    let by_brightness = |a: &&Sample, b: &&Sample| a.1.grey().total_cmp(&b.1.grey());
    let highlight = samples.iter().max_by(by_brightness).map_or([x, y], |(place, _)| *place);
    let starts = [[x, y], highlight].map(|[x, y]| [x, y, of_box[0], of_box[1]]).into_iter();
    let (ball_error, lean) = descend(starts, [radius / 8.0; 4], |at| misfit(ball(at)));

    let others =
        [(round_error, round([x, y])), (oval_error, oval(shape)), (ball_error, ball(lean))];
    let better = |best: (f32, Sweep), other: (f32, Sweep)| {
        if other.0 + 0.1 < WORTH * best.0 { other } else { best }
    };
    others.into_iter().fold((line_error, linear(angle)), better).1
}

/// Compass search from the best of `starts`: the least cost that it finds, and where.
fn descend<const N: usize>(
    starts: impl Iterator<Item = [f32; N]>,
    mut steps: [f32; N],
    cost: impl Fn([f32; N]) -> f32,
) -> (f32, [f32; N]) {
    const HALVINGS: usize = 8;
    const MOST_MOVES: usize = 6;
    let lower = |best: (f32, [f32; N]), at: [f32; N]| {
        let own = cost(at);
        if own < best.0 { (own, at) } else { best }
    };
    let mut best = starts.fold((f32::INFINITY, [0.0; N]), lower);
    for _ in 0..HALVINGS {
        for _ in 0..MOST_MOVES {
            let before = best;
            let moves = (0..2 * N).map(|turn| {
                let mut at = before.1;
                at[turn / 2] += steps[turn / 2] * [1.0, -1.0][turn % 2];
                at
            });
            best = moves.fold(before, lower);
            if best.0 == before.0 {
                break;
            }
        }
        steps = steps.map(|step| step / 2.0);
    }
    best
}

fn extent(values: impl Iterator<Item = f32>) -> (f32, f32) {
    values.fold((f32::MAX, f32::MIN), |(least, most), value| (least.min(value), most.max(value)))
}

fn even_stops(sweep: Sweep, samples: &[Sample], count: usize) -> Vec<f32> {
    let (least, most) = extent(samples.iter().map(|(place, _)| sweep.distance(*place)));
    let floor = if matches!(sweep, Sweep::Radial { .. }) { 0.0 } else { f32::MIN };
    let (from, to) = ((least - RIM).max(floor), most + RIM);
    (0..count).map(|stop| from + (to - from) * stop as f32 / (count - 1) as f32).collect()
}

/// The best colours at these distances. The normal equations are tridiagonal (Thomas's algorithm).
fn settle(sweep: Sweep, samples: &[Sample], distances: &[f32]) -> Vec<Stop> {
    /// Ties each stop to the next, so that one without samples is defined.
    const TIE: f32 = 0.01;
    let last = distances.len() - 1;
    let (mut diagonal, mut beside) = (vec![2.0 * TIE; last + 1], vec![-TIE; last]);
    (diagonal[0], diagonal[last]) = (TIE, TIE);
    let mut colours = vec![Colour::CLEAR; last + 1];
    for &(place, colour) in samples {
        let distance = sweep.distance(place);
        let at = distances[1..last].partition_point(|&stop| stop < distance);
        let late = (distance - distances[at]) / (distances[at + 1] - distances[at]);
        let early = 1.0 - late;
        diagonal[at] += early * early;
        diagonal[at + 1] += late * late;
        beside[at] += early * late;
        colours[at] = colours[at] + colour * early;
        colours[at + 1] = colours[at + 1] + colour * late;
    }
    for at in 0..last {
        let factor = beside[at] / diagonal[at];
        diagonal[at + 1] -= factor * beside[at];
        colours[at + 1] = colours[at + 1] - colours[at] * factor;
    }
    colours[last] = colours[last] * (1.0 / diagonal[last]);
    for at in (0..last).rev() {
        colours[at] = (colours[at] - colours[at + 1] * beside[at]) * (1.0 / diagonal[at]);
    }
    let stop = |(&distance, colour): (&f32, Colour)| Stop { distance, colour: colour.in_gamut() };
    distances.iter().zip(colours).map(stop).collect()
}
