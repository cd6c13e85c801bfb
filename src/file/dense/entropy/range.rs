//! A binary range coder with 16-bit probabilities.

use crate::file::coding::{Stream, Written};
use crate::file::ledger::{Account, Ledger, Part, position};

/// A probability of 1, which no decision has.
pub(super) const CERTAIN: u32 = 1 << 16;

/// A byte is shifted out whenever the range falls below this.
const MIN_RANGE: u32 = 1 << 24;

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
    written: Written,
    range: u32,
    account: Account,
}

impl Encoder {
    pub fn new() -> Self {
        Self { written: Written::default(), range: u32::MAX, account: Account::default() }
    }

    /// Ends on the fewest bytes that decode rightly when zeros follow them.
    pub fn finish(mut self) -> (Vec<u8>, Ledger) {
        self.charge(Part::default());
        let to_no_byte = self.written.low.wrapping_neg();
        if to_no_byte < self.range {
            self.written.raise(to_no_byte);
        } else {
            self.written.raise(to_no_byte % MIN_RANGE);
            self.written.shift_out();
        }
        (self.written.bytes, self.account.ledger)
    }
}

impl BitCoder for Encoder {
    #[inline]
    fn code(&mut self, bit: bool, chance: u32) -> bool {
        let split = (self.range >> 16) * chance;
        self.written.raise(if bit { 0 } else { split });
        self.range = if bit { split } else { self.range - split };
        while self.range < MIN_RANGE {
            self.written.shift_out();
            self.range <<= 8;
        }
        bit
    }

    fn charge(&mut self, part: Part) {
        self.account.charge(part, position(self.written.bytes.len(), self.range, u32::MAX));
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Decoder<'a>(pub Stream<'a>);

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Stream::new(bytes, u32::MAX))
    }
}

impl BitCoder for Decoder<'_> {
    #[inline]
    fn code(&mut self, _: bool, chance: u32) -> bool {
        let stream = &mut self.0;
        let split = (stream.range >> 16) * chance;
        let bit = stream.offset < split;
        stream.offset -= if bit { 0 } else { split };
        stream.range = if bit { split } else { stream.range - split };
        while stream.range < MIN_RANGE {
            stream.shift_in();
            stream.range <<= 8;
        }
        bit
    }

    fn is_overrun(&self) -> bool {
        self.0.is_overrun()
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
