//! The lattice that stored points lie on.

use std::ops::{Add, Sub};

use kurbo::Point;

/// A grid step, as a rung on a ladder with eight rungs to the octave.
///
/// Rung 0 is one unit. Upwards the steps are 9/8, 10/8 ... 2, 18/8 ...; downwards they are the
/// reciprocals of those. So small whole numbers and round fractions of a unit are all there.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Grid(i16);

impl Grid {
    /// No step is larger than this many tolerances.
    pub const COARSEST: f64 = 1.5;

    /// Steps run from 2^-60 to 2^60 units.
    const MAX_RUNG: i32 = 480;

    pub fn from_rung(rung: i32) -> Option<Self> {
        (rung.unsigned_abs() <= Self::MAX_RUNG as u32).then_some(Self(rung as i16))
    }

    /// The coarsest grid whose step is at most `step`.
    pub fn at_most(step: f64) -> Option<Self> {
        let above = (8.0 * libm::log2(step)).clamp(-1e4, 1e4) as i32 + 2;
        let mut rungs = (above - 5..=above).rev().filter_map(Self::from_rung);
        rungs.find(|grid| grid.step() <= step)
    }

    pub fn rung(self) -> i32 {
        self.0.into()
    }

    /// The distance between grid lines, in the source's units.
    pub fn step(self) -> f64 {
        let size = self.eighths() as f64 / 8.0;
        if self.0 < 0 { 1.0 / size } else { size }
    }

    /// How many steps make one unit, if that is a whole number.
    pub fn steps_per_unit(self) -> Option<i32> {
        let whole = self.0 <= 0 && self.eighths().is_multiple_of(8);
        i32::try_from(self.eighths() / 8).ok().filter(|_| whole)
    }

    /// A number of steps in units, rounded towards zero, in integers.
    pub fn whole_units(self, steps: i32) -> i32 {
        let (steps, eighths) = (i128::from(steps), i128::from(self.eighths()));
        let units = if self.0 < 0 { steps * 8 / eighths } else { steps * eighths / 8 };
        units.clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }

    /// Whether the step, or its reciprocal, is a whole number.
    pub fn is_round(self) -> bool {
        self.eighths().is_multiple_of(8)
    }

    fn eighths(self) -> u64 {
        let height = self.0.unsigned_abs();
        (8 + u64::from(height % 8)) << (height / 8)
    }
}

/// A grid point, or the difference of two, in steps.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Node {
    pub x: i32,
    pub y: i32,
}

impl Node {
    /// The largest size of a coordinate. It leaves room for sums of differences.
    pub const RANGE: i32 = 1 << 27;

    pub const fn new(x: i32, y: i32) -> Self {
        Self { x, y }
    }

    /// The one rule by which corners and line ends are rounded: halves go up.
    pub fn nearest(point: Point) -> Self {
        Self::new((point.x + 0.5).floor() as i32, (point.y + 0.5).floor() as i32)
    }

    pub fn point(self) -> Point {
        Point::new(self.x.into(), self.y.into())
    }

    pub fn is_in_range(self) -> bool {
        self.x.unsigned_abs().max(self.y.unsigned_abs()) <= Self::RANGE as u32
    }

    /// The length of a difference, within 7%, in integers.
    pub fn length(self) -> i32 {
        let (x, y) = (self.x.abs(), self.y.abs());
        x.max(y) + x.min(y) * 3 / 8
    }
}

impl Add for Node {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Node {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_ladder_holds_round_steps() {
        for step in [1.0, 1.5, 2.0, 3.0, 10.0, 0.5, 0.25, 0.1, 0.05, 0.025, 1.0 / 3.0] {
            assert_eq!(Grid::at_most(step).unwrap().step(), step);
        }
        assert_eq!(Grid::at_most(3.07).unwrap().step(), 3.0);
        assert_eq!(Grid::at_most(0.051).unwrap().steps_per_unit(), Some(20));
    }

    #[test]
    fn a_step_off_the_ladder_has_no_grid() {
        for step in [0.0, 1e-30, 1e30, f64::NAN] {
            assert_eq!(Grid::at_most(step), None);
        }
    }
}
