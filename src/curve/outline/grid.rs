//! The lattice that stored points lie on.

use std::ops::{Add, Sub};

use kurbo::Point;

/// A grid step, as an index into a scale with eight steps to the octave.
///
/// Index 0 is one unit. Upwards the steps are 9/8, 10/8 ... 2, 18/8 ...; downwards they are the
/// reciprocals of those. So small whole numbers and round fractions of a unit are all there.
///
/// Tracers count ten units to the pixel, so four more grids divide ten units evenly.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Grid(i16);

impl Grid {
    /// No step is larger than this many tolerances.
    pub const COARSEST: f64 = 1.5;

    /// Steps run from 2^-60 to 2^60 units.
    pub const MAX_INDEX: i32 = 480;

    /// The grids past the end of the scale divide ten units into this many steps.
    const PARTS_OF_TEN: [u64; 4] = [3, 6, 7, 9];

    pub fn from_index(index: i32) -> Option<Self> {
        let indices = -Self::MAX_INDEX..=Self::MAX_INDEX + Self::PARTS_OF_TEN.len() as i32;
        indices.contains(&index).then_some(Self(index as i16))
    }

    pub fn index(self) -> i32 {
        self.0.into()
    }

    /// The distance between grid lines, in the source's units.
    pub fn step(self) -> f64 {
        let (units, steps) = self.ratio();
        units as f64 / steps as f64
    }

    /// How many steps make one unit, if that is a whole number. For a step above one unit that
    /// is not whole, how many make ten units.
    pub fn steps_per_unit(self) -> Option<i32> {
        let (units, steps) = self.ratio();
        let steps = if self.0 > 0 && !self.is_round() { 10 * steps } else { steps };
        i32::try_from(steps / units).ok().filter(|_| steps.is_multiple_of(units))
    }

    /// A number of steps in units, rounded towards zero, in integers.
    pub fn whole_units(self, count: i32) -> i32 {
        let (units, steps) = self.ratio();
        let exact = i128::from(count) * i128::from(units) / i128::from(steps);
        exact.clamp(i32::MIN.into(), i32::MAX.into()) as i32
    }

    /// Whether the step, or its reciprocal, is a whole number.
    pub fn is_round(self) -> bool {
        let (units, steps) = self.ratio();
        units.is_multiple_of(steps) || steps.is_multiple_of(units)
    }

    /// So many units are so many steps.
    fn ratio(self) -> (u64, u64) {
        let height = self.0.unsigned_abs();
        let eighths = || (8 + u64::from(height % 8)) << (height / 8);
        match self.index() - Self::MAX_INDEX {
            parts @ 1.. => (10, Self::PARTS_OF_TEN[parts as usize - 1]),
            _ if self.0 < 0 => (8, eighths()),
            _ => (eighths(), 8),
        }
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
