//! How fair a curve is: its inflexions and its jumps in curvature.

use kurbo::{Point, Vec2};

use crate::study::curvature;

/// A turn back counts once it exceeds this many radians, so that rounding does not: about 1°.
const LEAST_SWING: f64 = 0.0175;

/// How often a polyline changes between turning left and turning right, corners included.
pub(super) fn inflexions(points: &[Point], closed: bool) -> usize {
    let mut chords: Vec<Vec2> = points.windows(2).map(|pair| pair[1] - pair[0]).collect();
    // What is left of a repeated point after rounding has no direction to speak of.
    let longest = chords.iter().map(|chord| chord.hypot2()).fold(0.0, f64::max);
    chords.retain(|chord| chord.hypot2() > 1e-16 * longest);
    chords.extend(chords.first().copied().filter(|_| closed));
    let turn = |pair: &[Vec2]| libm::atan2(pair[0].cross(pair[1]), pair[0].dot(pair[1]));
    let turns: Vec<f64> = chords.windows(2).map(turn).collect();
    let mut swings = Swings::default();
    if closed {
        // A first lap finds which way the curve is turning where it begins.
        swings.count(&turns);
    }
    swings.count(&turns)
}

/// Follows the direction of travel, as an angle from where it began.
#[derive(Default)]
struct Swings {
    angle: f64,
    /// The extremes since the last change of side.
    lowest: f64,
    highest: f64,
    turns_left: Option<bool>,
}

impl Swings {
    fn count(&mut self, turns: &[f64]) -> usize {
        turns.iter().filter(|&&turn| self.changes_side(turn)).count()
    }

    fn changes_side(&mut self, turn: f64) -> bool {
        self.angle += turn;
        (self.lowest, self.highest) = (self.lowest.min(self.angle), self.highest.max(self.angle));
        let is_left = turn > 0.0;
        let swing = if is_left { self.angle - self.lowest } else { self.highest - self.angle };
        if swing <= LEAST_SWING || self.turns_left == Some(is_left) {
            return false;
        }
        (self.lowest, self.highest) = (self.angle, self.angle);
        self.turns_left.replace(is_left).is_some()
    }
}

/// The largest difference in curvature between the two neighbours of a point, times the curve's
/// length over `edges`. That makes it the same at any size, so that specks do not decide it.
pub(super) fn curvature_jump(points: &[Point], closed: bool, edges: usize) -> f64 {
    let mut curvatures: Vec<f64> = curvature::along(points, closed).collect();
    if closed {
        curvatures.extend_from_within(..curvatures.len().min(2));
    }
    let jump = curvatures.windows(3).map(|k| (k[2] - k[0]).abs()).fold(0.0, f64::max);
    let ends = points.iter().zip(points.iter().cycle().skip(1));
    let chords = ends.take(points.len() - usize::from(!closed));
    jump * chords.map(|(a, &b)| a.distance_squared(b).sqrt()).sum::<f64>() / edges as f64
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::*;

    fn sampled(curve: impl Fn(f64) -> Point) -> Vec<Point> {
        (0..=600).map(|index| curve(f64::from(index) / 600.0)).collect()
    }

    #[test]
    fn a_sine_wave_has_an_inflexion_at_each_inner_zero() {
        let wave = |height: f64| sampled(|t| Point::new(t, height * (5.0 * PI * t).sin()));
        assert_eq!(inflexions(&wave(0.1), false), 4);
        assert_eq!(inflexions(&wave(1e-4), false), 0, "it swings by less than a degree");
    }

    #[test]
    fn a_flower_has_two_inflexions_a_petal_wherever_it_starts() {
        for phase in [0.0, 0.4, 1.0, 2.0] {
            let flower = |depth: f64| {
                let radius = |angle: f64| 1.0 + depth * (5.0 * angle + phase).cos();
                sampled(|t| (radius(TAU * t) * Vec2::from_angle(TAU * t)).to_point())
            };
            assert_eq!([0.0, 0.3].map(|depth| inflexions(&flower(depth), true)), [0, 10]);
        }
    }

    #[test]
    fn the_jump_from_a_line_to_an_arc_is_the_same_at_any_size() {
        for radius in [0.01, 50.0] {
            let hook = sampled(|t| match 2.0 * t - 1.0 {
                along if along < 0.0 => Point::new(radius, radius * along),
                angle => (radius * Vec2::from_angle(angle)).to_point(),
            });
            assert!((curvature_jump(&hook, false, 2) - 1.0).abs() < 1e-3);
            assert!(curvature_jump(&hook[300..], false, 1) < 1e-6);
        }
    }
}
