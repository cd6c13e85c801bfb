//! A binary range coder with 16-bit probabilities.

/// A probability of 1, which no decision has.
pub(super) const CERTAIN: u32 = 1 << 16;

/// A byte is shifted out whenever the range falls below this.
const MIN_RANGE: u32 = 1 << 24;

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

impl Ledger {
    pub fn bits(&self, part: Part) -> f64 {
        self.0[part as usize]
    }

    pub fn add_bytes(&mut self, part: Part, bytes: usize) {
        self.0[part as usize] += 8.0 * bytes as f64;
    }

    pub fn add(&mut self, other: &Self) {
        self.0 = std::array::from_fn(|part| self.0[part] + other.0[part]);
    }
}

/// Either end of the coder. Each model is written once, against this trait: it passes the value
/// to be written, which a decoder ignores, and goes on with the value that comes back.
pub(crate) trait BitCoder {
    /// Codes a decision that is true with probability `chance / 65536`.
    fn code(&mut self, bit: bool, chance: u32) -> bool;

    /// Says what the following decisions are for.
    fn charge(&mut self, _part: Part) {}

    /// Whether more has been read than any encoder wrote.
    fn is_overrun(&self) -> bool {
        false
    }

    fn code_even(&mut self, bit: bool) -> bool {
        self.code(bit, CERTAIN / 2)
    }
}

#[derive(Debug)]
pub(crate) struct Encoder {
    bytes: Vec<u8>,
    low: u32,
    range: u32,
    ledger: Ledger,
    /// The part being charged, and the position at which that began.
    account: (Part, f64),
}

impl Encoder {
    pub fn new() -> Self {
        Self {
            bytes: Vec::new(),
            low: 0,
            range: u32::MAX,
            ledger: Ledger::default(),
            account: (Part::default(), 0.0),
        }
    }

    /// Ends on the fewest bytes that decode rightly when zeros follow them.
    pub fn finish(mut self) -> (Vec<u8>, Ledger) {
        self.charge(Part::default());
        let to_no_byte = self.low.wrapping_neg();
        if to_no_byte < self.range {
            self.raise(to_no_byte);
        } else {
            self.raise(to_no_byte % MIN_RANGE);
            self.bytes.push((self.low >> 24) as u8);
        }
        (self.bytes, self.ledger)
    }

    #[inline]
    fn raise(&mut self, by: u32) {
        let mut carry;
        (self.low, carry) = self.low.overflowing_add(by);
        let mut written = self.bytes.iter_mut().rev();
        while carry && let Some(byte) = written.next() {
            (*byte, carry) = byte.overflowing_add(1);
        }
    }
}

impl BitCoder for Encoder {
    #[inline]
    fn code(&mut self, bit: bool, chance: u32) -> bool {
        let split = (self.range >> 16) * chance;
        self.raise(if bit { 0 } else { split });
        self.range = if bit { split } else { self.range - split };
        while self.range < MIN_RANGE {
            self.bytes.push((self.low >> 24) as u8);
            self.low <<= 8;
            self.range <<= 8;
        }
        bit
    }

    fn charge(&mut self, part: Part) {
        // A float's bits are its logarithm within 0.09, and the errors cancel over a file.
        let log_range = f64::from((self.range as f32).to_bits()) / f64::from(1 << 23) - 127.0;
        let position = 8.0 * self.bytes.len() as f64 + 32.0 - log_range;
        let (charged, since) = std::mem::replace(&mut self.account, (part, position));
        self.ledger.0[charged as usize] += position - since;
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Decoder<'a> {
    bytes: &'a [u8],
    read: usize,
    /// How far the coded number lies above the bottom of the range.
    offset: u32,
    range: u32,
}

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        let mut decoder = Self { bytes, read: 0, offset: 0, range: u32::MAX };
        (0..4).for_each(|_| decoder.shift_in());
        decoder
    }

    #[inline]
    fn shift_in(&mut self) {
        self.offset = self.offset << 8 | u32::from(self.bytes.get(self.read).copied().unwrap_or(0));
        self.read += 1;
    }
}

impl BitCoder for Decoder<'_> {
    #[inline]
    fn code(&mut self, _: bool, chance: u32) -> bool {
        let split = (self.range >> 16) * chance;
        let bit = self.offset < split;
        self.offset -= if bit { 0 } else { split };
        self.range = if bit { split } else { self.range - split };
        while self.range < MIN_RANGE {
            self.shift_in();
            self.range <<= 8;
        }
        bit
    }

    fn is_overrun(&self) -> bool {
        self.read > self.bytes.len() + 4
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn decisions_come_back_at_their_entropy(
            decisions in prop::collection::vec((any::<bool>(), 1..CERTAIN), 0..400),
        ) {
            let mut encoder = Encoder::new();
            let mut entropy = 0.0;
            for &(bit, chance) in &decisions {
                encoder.code(bit, chance);
                let likelihood = f64::from(if bit { chance } else { CERTAIN - chance });
                entropy += 16.0 - likelihood.log2();
            }
            let (bytes, _) = encoder.finish();
            prop_assert!(bytes.len() as f64 <= entropy / 8.0 + 1.3);
            let mut decoder = Decoder::new(&bytes);
            for &(bit, chance) in &decisions {
                prop_assert_eq!(decoder.code(false, chance), bit);
            }
            prop_assert!(!decoder.is_overrun());
        }
    }
}
