//! Flattens an edge that is a whole run, as most are.
//!
//! Its weights are a chain of square roots and divisions in which each waits for the last, so the
//! first is looked up. Levels that cannot be enough are not measured. The first levels have fixed
//! sizes, so they stay on the stack and their loops unroll.

use std::sync::LazyLock;

use kurbo::{Point, Vec2};

use super::span::{insert, squared_distance_to_limit};
use super::{Direction, TensionScale};
use crate::curve::scheme::{first_level_tension, mirror_ghost, next_tension, weight};

/// The weight that draws a circle, for each turn up to a half.
static CIRCULAR: LazyLock<Vec<f64>> = LazyLock::new(|| {
    let of_turn = |turn| TensionScale::circular(Direction::new(turn).unit().x);
    (0..=Direction::TURN / 2).map(of_turn).collect()
});

/// Appends the points after `from` of a polyline within `accuracy` of the limit curve. Fails, with
/// nothing appended, if that takes more than five levels or if an end does not point ahead.
#[inline(always)]
pub(super) fn append(
    [from, to]: [Point; 2],
    [leave, arrive]: [Direction; 2],
    steps: i32,
    accuracy: f64,
    polyline: &mut Vec<Point>,
) -> bool {
    let (ends, chord, limit) = ([leave.unit(), arrive.unit()], to - from, accuracy * accuracy);
    let along = ends.map(|end| 2.0 * chord.dot(end));
    if along[0].min(along[1]) < 0.01 {
        return false;
    }
    // What `TensionScale::new` comes to between two mirrored ghosts.
    let lever = along[0] * ends[0] - along[1] * ends[1];
    let bends = ends.map(|end| (2.0 * chord.cross(end)).powi(2));
    let reach = lever.hypot2().max((bends[0] + bends[1]) / 2.0).max(16.0).sqrt();
    let circular = CIRCULAR[leave.turn_to(arrive).unsigned_abs() as usize];
    let w = (circular + f64::from(steps) / reach).clamp(0.0, TensionScale::MAX_WEIGHT);

    // A level about quarters the distance.
    let may_do = |level: u32| bends[0].max(bends[1]) <= limit * f64::from(16u32.pow(level + 1));
    let mut finish = |level: u32, points: &[Point], w: f64| {
        let is_near = may_do(level) && squared_distance_to_limit(points, w) <= limit;
        if is_near {
            polyline.extend_from_slice(&points[2..points.len() - 1]);
        }
        is_near
    };
    let points = [to - along[0] * ends[0], from, to, from + along[1] * ends[1]];
    if finish(0, &points, w) {
        return true;
    }
    let level = Level { points, ends, tension: first_level_tension(w), w }.next::<5>();
    finish(1, &level.points, level.w) || {
        let level = level.next::<7>();
        finish(2, &level.points, level.w) || {
            let level = level.next::<11>();
            finish(3, &level.points, level.w) || {
                let level = level.next::<19>();
                finish(4, &level.points, level.w) || {
                    let level = level.next::<35>();
                    finish(5, &level.points, level.w)
                }
            }
        }
    }
}

/// The points of one level between their two ghosts, with the tension and weight that refine it.
struct Level<const N: usize> {
    points: [Point; N],
    ends: [Vec2; 2],
    tension: f64,
    w: f64,
}

impl<const N: usize> Level<N> {
    /// `M` is `2 N - 3`.
    #[inline(always)]
    fn next<const M: usize>(&self) -> Level<M> {
        let mut points = [self.points[N - 2]; M];
        for edge in 0..N - 3 {
            points[2 * edge + 1] = self.points[edge + 1];
            points[2 * edge + 2] = insert(&self.points[edge..], self.w);
        }
        points[0] = mirror_ghost(points[1], points[2], self.ends[0]);
        points[M - 1] = mirror_ghost(points[M - 2], points[M - 3], self.ends[1]);
        let tension = next_tension(self.tension);
        Level { points, ends: self.ends, tension, w: weight(tension) }
    }
}
