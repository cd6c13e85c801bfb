//! From real numbers to the stored form: grids, points, directions and tensions. A decoder only
//! goes the other way.

use kurbo::{Point, Vec2};

use crate::curve::outline::{Direction, Grid, Node, Span, TensionScale};
use crate::curve::scheme::mirror_ghost;

impl Grid {
    /// The grid with this step, within a thousandth.
    pub fn with_step(step: f64) -> Option<Self> {
        let parts_of_ten = (Self::MAX_INDEX + 1..).map_while(Self::from_index);
        let mut grids = Self::at_most(step * 1.001).take(1).chain(parts_of_ten);
        grids.find(|grid| (grid.step() / step - 1.0).abs() <= 0.001)
    }

    /// The grids of the scale whose step is at most `step`, the coarsest first.
    pub fn at_most(step: f64) -> impl Iterator<Item = Self> {
        let above = (8.0 * libm::log2(step)).clamp(-1e4, Self::MAX_INDEX.into()) as i32 + 2;
        let indices = (-Self::MAX_INDEX..=above.min(Self::MAX_INDEX)).rev();
        indices.filter_map(Self::from_index).filter(move |grid| grid.step() <= step)
    }
}

impl Node {
    /// The one rule by which corners and line ends are rounded: halves go up.
    pub fn nearest(point: Point) -> Self {
        Self::new((point.x + 0.5).floor() as i32, (point.y + 0.5).floor() as i32)
    }
}

impl Direction {
    /// The angle from one direction to the next.
    pub const RADIANS: f64 = std::f64::consts::TAU / Self::TURN as f64;

    /// The direction nearest to a vector.
    pub fn of(vector: Vec2) -> Self {
        let (x, y) = (vector.x.abs(), vector.y.abs());
        let slope = (x.min(y) / x.max(y) * Self::SLOPES as f64 + 0.5) as usize;
        Self::unfold(slope, y > x, vector.x < 0.0, vector.y < 0.0)
    }

    pub fn reversed(self) -> Self {
        self.turned(Self::TURN / 2)
    }
}

impl TensionScale {
    /// The steps whose weight is nearest to `weight`.
    pub fn nearest(&self, weight: f64) -> i32 {
        let weight = weight.clamp(0.0, Self::MAX_WEIGHT);
        let below = ((weight - self.circular) / self.step).floor() as i32;
        let miss = |steps: i32| (self.weight(steps) - weight).abs();
        below + i32::from(miss(below + 1) < miss(below))
    }
}

impl Span {
    /// An edge that is a whole run.
    pub fn lone(from: Point, to: Point, [leave, arrive]: [Vec2; 2], steps: i32) -> Self {
        let (before, after) = (mirror_ghost(from, to, leave), mirror_ghost(to, from, arrive));
        let tension = TensionScale::new([before, from, to, after]).first_level(steps);
        Self {
            points: [before, before, from, to, after, after],
            tensions: [tension; 3],
            ends: [Some(leave), Some(arrive)],
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_direction_is_the_nearest_to_its_own_angle() {
        for index in 0..Direction::TURN {
            let vector = Vec2::from_angle(f64::from(index) * Direction::RADIANS);
            assert_eq!(Direction::of(vector), Direction::new(index));
        }
    }

    #[test]
    fn the_scale_holds_round_steps() {
        for step in [1.0, 1.5, 2.0, 3.0, 10.0, 0.5, 0.25, 0.1, 0.05, 0.025, 1.0 / 3.0] {
            assert_eq!(Grid::at_most(step).next().unwrap().step(), step);
        }
        assert_eq!(Grid::at_most(3.07).next().unwrap().step(), 3.0);
        assert_eq!(Grid::at_most(0.051).next().unwrap().steps_per_unit(), Some(20));
    }

    #[test]
    fn a_step_below_the_scale_has_no_grid() {
        for step in [0.0, 1e-30, f64::NAN] {
            assert_eq!(Grid::at_most(step).next(), None);
        }
    }
}
