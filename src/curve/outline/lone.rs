//! Flattens an edge that is a whole run, as most are. The first levels have fixed sizes, so they
//! stay on the stack and their loops unroll.

use kurbo::{Point, Vec2};

use super::TensionScale;
use super::span::{insert, squared_distance_to_limit};
use crate::curve::scheme::{first_level_tension, mirror_ghost, next_tension, weight};

/// Appends the points after `from` of a polyline within `accuracy` of the limit curve. Fails,
/// with nothing appended, if that takes more than five levels.
#[inline]
pub(super) fn append(
    [from, to]: [Point; 2],
    ends: [Vec2; 2],
    steps: i32,
    accuracy: f64,
    polyline: &mut Vec<Point>,
) -> bool {
    let points = [mirror_ghost(from, to, ends[0]), from, to, mirror_ghost(to, from, ends[1])];
    let mut finish = |points: &[Point], w: f64| {
        let is_near = squared_distance_to_limit(points, w) <= accuracy * accuracy;
        if is_near {
            polyline.extend_from_slice(&points[2..points.len() - 1]);
        }
        is_near
    };
    let w = TensionScale::new(points).weight(steps);
    if finish(&points, w) {
        return true;
    }
    let level = Level { points, ends, tension: first_level_tension(w), w }.next::<5>();
    finish(&level.points, level.w) || {
        let level = level.next::<7>();
        finish(&level.points, level.w) || {
            let level = level.next::<11>();
            finish(&level.points, level.w) || {
                let level = level.next::<19>();
                finish(&level.points, level.w) || {
                    let level = level.next::<35>();
                    finish(&level.points, level.w)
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
