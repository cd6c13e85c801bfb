//! An account of what an encoder spends its bits on.

/// What a decision is spent on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Part {
    Coordinates,
    Tensions,
    Directions,
    /// Edge kinds, contour ends, references and advances.
    #[default]
    Structure,
    Markup,
    Tables,
}

/// The bits spent on each [`Part`].
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ledger([f64; 6]);

impl std::ops::Index<Part> for Ledger {
    type Output = f64;

    fn index(&self, part: Part) -> &f64 {
        &self.0[part as usize]
    }
}

impl Ledger {
    pub fn add_bytes(&mut self, part: Part, bytes: usize) {
        self.0[part as usize] += 8.0 * bytes as f64;
    }

    pub fn add(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|part| self.0[part] + other.0[part]);
    }
}

/// Charges the bits that a range coder writes to one [`Part`] after another.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Account {
    pub ledger: Ledger,
    part: Part,
    /// The position, in bits, at which the charging of `part` began.
    since: f64,
}

impl Account {
    /// Turns to `part` at a [`position`].
    pub fn charge(&mut self, part: Part, position: f64) {
        self.ledger.0[self.part as usize] += position - self.since;
        (self.part, self.since) = (part, position);
    }
}

/// The bits that a range coder has spent, when `bytes` are written and `range` is left of `full`.
pub(super) fn position(bytes: usize, range: u32, full: u32) -> f64 {
    // A float's bits are its logarithm within 0.09, and the errors cancel over a file.
    let log = |range: u32| f64::from((range as f32).to_bits()) / f64::from(1 << 23);
    8.0 * bytes as f64 + log(full) - log(range)
}
