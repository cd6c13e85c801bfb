//! Which coordinates have occurred, for asking whether a range holds any of them.

const PERIOD: usize = 4096;

/// A set of whole numbers, modulo [`PERIOD`].
#[derive(Clone, Debug)]
pub(super) struct Marks([u64; PERIOD / 64]);

impl Default for Marks {
    fn default() -> Self {
        Self([0; PERIOD / 64])
    }
}

impl Marks {
    pub fn insert(&mut self, value: i32) {
        let place = value as usize % PERIOD;
        self.0[place / 64] |= 1 << (place % 64);
    }

    /// How many members are among the `length` numbers from `first`: 0, 1 or 2 for more.
    /// `length` is from 1 to 64.
    #[inline]
    pub fn count(&self, first: i32, length: u32) -> u32 {
        let place = first as usize % PERIOD;
        let [low, high] =
            [place / 64, (place / 64 + 1) % self.0.len()].map(|word| u128::from(self.0[word]));
        let members = (((high << 64 | low) >> (place % 64)) as u64) << (64 - length);
        u32::from(members != 0) + u32::from(members & members.wrapping_sub(1) != 0)
    }
}

/// How often each of [`PERIOD`] numbers has occurred. Any other counts as the nearest of them.
#[derive(Clone, Debug)]
pub(super) struct Histogram {
    /// The count of each number and of those before it in its run of 64.
    within: Vec<u32>,
    /// The count of all runs before each.
    before: [u32; PERIOD / 64],
}

impl Default for Histogram {
    fn default() -> Self {
        Self { within: vec![0; PERIOD], before: [0; PERIOD / 64] }
    }
}

impl Histogram {
    pub fn insert(&mut self, value: i32) {
        let place = Self::place(value);
        self.within[place..=place | 63].iter_mut().for_each(|count| *count += 1);
        self.before[place / 64 + 1..].iter_mut().for_each(|count| *count += 1);
    }

    /// How many values were at most `value`.
    #[inline]
    pub fn at_most(&self, value: i32) -> u32 {
        let place = Self::place(value);
        self.before[place / 64] + self.within[place]
    }

    fn place(value: i32) -> usize {
        (value + PERIOD as i32 / 4).clamp(0, PERIOD as i32 - 1) as usize
    }
}
