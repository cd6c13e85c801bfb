//! The directions in which a run may end.

use std::sync::LazyLock;

use kurbo::Vec2;

use super::Node;

/// One of 4,096 evenly spaced directions, counted from the x axis towards the y axis.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Direction(u16);

const OCTANT: usize = Direction::TURN as usize / 8;

/// The unit vectors of one quadrant. Bisection needs only `sqrt`, which all platforms round alike.
static QUADRANT: LazyLock<Vec<Vec2>> = LazyLock::new(|| {
    let mut units = vec![Vec2::new(1.0, 0.0); 2 * OCTANT + 1];
    units[2 * OCTANT] = Vec2::new(0.0, 1.0);
    let mut gap = OCTANT;
    while gap > 0 {
        for index in (gap..2 * OCTANT).step_by(2 * gap) {
            let sum = units[index - gap] + units[index + gap];
            let length = sum.hypot2().sqrt();
            units[index] = Vec2::new(sum.x / length, sum.y / length);
        }
        gap /= 2;
    }
    units
});

/// The direction nearest to each slope.
static ARCTANGENT: LazyLock<Vec<u16>> = LazyLock::new(|| {
    let mut index = 0;
    let nearest = |slope: usize| {
        let ray = Vec2::new(Direction::SLOPES as f64, slope as f64);
        while (QUADRANT[index] + QUADRANT[index + 1]).cross(ray) > 0.0 {
            index += 1;
        }
        index as u16
    };
    (0..=Direction::SLOPES).map(nearest).collect()
});

impl Direction {
    /// The number of directions.
    pub const TURN: i32 = 4096;
    pub const QUARTER: i32 = Self::TURN / 4;

    /// Slopes from 0 to 1 are looked up in this many parts.
    pub const SLOPES: usize = 4096;

    /// The direction with this index, taken modulo a turn.
    pub fn new(index: i32) -> Self {
        Self((index & (Self::TURN - 1)) as u16)
    }

    /// The direction of a straight edge, found in integers. That of a zero edge is 0.
    pub fn of_chord(chord: Node) -> Self {
        let (x, y) = (chord.x.unsigned_abs(), chord.y.unsigned_abs());
        let (low, high) = (u64::from(x.min(y)), u64::from(x.max(y).max(1)));
        let slope = (low * Self::SLOPES as u64 + high / 2) / high;
        Self::unfold(slope as usize, y > x, chord.x < 0, chord.y < 0)
    }

    /// The direction of a slope of at most 1, reflected into its octant.
    pub fn unfold(slope: usize, steep: bool, leftward: bool, downward: bool) -> Self {
        let angle = i32::from(ARCTANGENT[slope]);
        let angle = if steep { Self::QUARTER - angle } else { angle };
        let angle = if leftward { Self::TURN / 2 - angle } else { angle };
        Self::new(if downward { -angle } else { angle })
    }

    pub fn index(self) -> i32 {
        self.0.into()
    }

    pub fn unit(self) -> Vec2 {
        let Vec2 { x, y } = QUADRANT[usize::from(self.0) % (2 * OCTANT)];
        match self.index() / Self::QUARTER {
            0 => Vec2::new(x, y),
            1 => Vec2::new(-y, x),
            2 => Vec2::new(-x, -y),
            _ => Vec2::new(y, -x),
        }
    }

    pub fn turned(self, by: i32) -> Self {
        Self::new(self.index() + by)
    }

    /// The shorter turn from `self` to `other`, with its sign.
    pub fn turn_to(self, other: Self) -> i32 {
        ((other.index() - self.index() + Self::TURN / 2) & (Self::TURN - 1)) - Self::TURN / 2
    }

    /// The nearest multiple of `spacing`, which is a power of two.
    pub fn rounded(self, spacing: i32) -> Self {
        Self::new((self.index() + spacing / 2) & -spacing)
    }

    pub fn is_multiple_of(self, spacing: i32) -> bool {
        self.index() & (spacing - 1) == 0
    }

    /// The spacing of the directions that are cheap to store beside an edge `length` steps long.
    ///
    /// Rounding to such a spacing moves the curve by up to about one grid step.
    pub fn spacing_for(length: i32) -> i32 {
        1 << (12_000 / length.max(1)).clamp(1, 256).ilog2()
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;

    #[test]
    fn units_match_sine_and_cosine() {
        for index in 0..Direction::TURN {
            let direction = Direction::new(index);
            let expected = Vec2::from_angle(TAU * f64::from(index) / 4096.0);
            assert!((direction.unit() - expected).hypot() < 1e-14);
        }
    }

    #[test]
    fn chords_match_the_arctangent() {
        for x in -40..=40 {
            for y in (-900..=900).step_by(7) {
                let turns = f64::from(y).atan2(x.into()) / TAU;
                let expected = Direction::new((turns * 4096.0).round() as i32);
                assert!(Direction::of_chord(Node::new(x, y)).turn_to(expected).abs() <= 1);
            }
        }
    }
}
