//! A range coder for symbols with whole weights. Its range has 30 bits, which JavaScript engines
//! hold as small integers.

use super::alphabets::Alphabet;
use crate::file::coding::{Stream, Written};
use crate::file::error::{Damage, Result};
use crate::file::ledger::{Account, Ledger, Part, position};

const FULL_RANGE: u32 = 1 << 30;

/// A byte is shifted out whenever the range falls below this. No total of weights is larger.
const MIN_RANGE: u32 = 1 << 22;

/// Either end of the coder. Each model is written once, against this trait: it passes the value
/// to be written as `known`, which a decoder ignores, and goes on with the value that comes back.
pub(crate) trait Coder {
    /// Whether `known` values are real. It spares a decoder the search for them.
    const WRITES: bool;

    /// Codes a place in a list of `weights`, whose sum is `total`.
    fn choose(&mut self, known: usize, total: u32, weights: impl Iterator<Item = u32>) -> usize;

    /// Codes a number below `count`, all being equally likely.
    fn uniform(&mut self, known: u32, count: u32) -> u32;

    /// Says what the following symbols are for.
    fn charge(&mut self, _part: Part) {}

    /// Tells a trainer which symbol came in which trained row.
    fn observe(&mut self, _alphabet: Alphabet, _row: usize, _symbol: usize) {}

    /// Fails once a decoder has read what no encoder wrote.
    fn check(&self) -> Result<()> {
        Ok(())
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
        Self { written: Written::default(), range: FULL_RANGE, account: Account::default() }
    }

    /// Ends on the fewest bytes that decode rightly when zeros follow them.
    pub fn finish(mut self) -> (Vec<u8>, Ledger) {
        self.charge(Part::default());
        let to_no_byte = self.written.low.wrapping_neg();
        let rise_for = |bytes: usize| to_no_byte & (u32::MAX >> (8 * bytes));
        let count = (0..2).take_while(|&bytes| rise_for(bytes) >= self.range).count();
        self.written.raise(rise_for(count));
        (0..count).for_each(|_| self.written.shift_out());
        (self.written.bytes, self.account.ledger)
    }

    /// How many bits have been written, within a tenth of one.
    pub fn bits(&self) -> f64 {
        position(self.written.bytes.len(), self.range, FULL_RANGE)
    }

    fn narrow(&mut self, below: u32, weight: u32, total: u32) {
        debug_assert!(weight > 0 && below + weight <= total && total <= MIN_RANGE);
        let unit = self.range / total;
        self.written.raise(unit * below);
        self.range = unit * weight;
        while self.range < MIN_RANGE {
            self.written.shift_out();
            self.range <<= 8;
        }
    }
}

impl Coder for Encoder {
    const WRITES: bool = true;

    #[inline]
    fn choose(
        &mut self,
        known: usize,
        total: u32,
        mut weights: impl Iterator<Item = u32>,
    ) -> usize {
        let below = weights.by_ref().take(known).sum();
        self.narrow(below, weights.next().unwrap_or(0), total);
        known
    }

    fn uniform(&mut self, known: u32, count: u32) -> u32 {
        self.narrow(known, 1, count);
        known
    }

    fn charge(&mut self, part: Part) {
        self.account.charge(part, self.bits());
    }
}

#[derive(Debug)]
pub(crate) struct Decoder<'a>(pub Stream<'a>);

impl<'a> Decoder<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(Stream::new(bytes, FULL_RANGE))
    }

    #[inline]
    fn narrow(&mut self, offset: u32, range: u32) {
        let stream = &mut self.0;
        (stream.offset, stream.range) = (offset, range);
        while stream.range < MIN_RANGE {
            stream.shift_in();
            stream.range <<= 8;
        }
    }

    /// The offset lies above every symbol. Zeros are read until the next check fails.
    #[cold]
    fn give_up(&mut self) {
        self.0 = Stream { bytes: &[], read: usize::MAX / 2, offset: 0, range: FULL_RANGE };
    }
}

impl Coder for Decoder<'_> {
    const WRITES: bool = false;

    #[inline(always)]
    fn choose(&mut self, _: usize, total: u32, weights: impl Iterator<Item = u32>) -> usize {
        let (unit, mut offset) = (self.0.range / total, self.0.offset);
        for (symbol, weight) in weights.enumerate() {
            let range = unit * weight;
            if offset < range {
                self.narrow(offset, range);
                return symbol;
            }
            offset -= range;
        }
        self.give_up();
        0
    }

    fn uniform(&mut self, _: u32, count: u32) -> u32 {
        let unit = self.0.range / count;
        let value = self.0.offset / unit;
        if value >= count {
            self.give_up();
            return 0;
        }
        self.narrow(self.0.offset - value * unit, unit);
        value
    }

    fn check(&self) -> Result<()> {
        if self.0.is_overrun() { Err(Damage::EndsEarly) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::sample::Index;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn symbols_come_back_at_their_entropy(
            choices in prop::collection::vec((prop::collection::vec(1..900u32, 1..9), any::<Index>()), 0..300),
        ) {
            let (mut encoder, mut entropy) = (Encoder::new(), 0.0);
            for (weights, index) in &choices {
                let total: u32 = weights.iter().sum();
                encoder.choose(index.index(weights.len()), total, weights.iter().copied());
                entropy += (f64::from(total) / f64::from(*index.get(weights))).log2();
            }
            let (bytes, _) = encoder.finish();
            prop_assert!(bytes.len() as f64 <= entropy / 8.0 + 1.5);
            let mut decoder = Decoder::new(&bytes);
            for (weights, index) in &choices {
                let read = decoder.choose(0, weights.iter().sum(), weights.iter().copied());
                prop_assert_eq!(read, index.index(weights.len()));
            }
            prop_assert_eq!(decoder.check(), Ok(()));
        }
    }

    #[test]
    fn an_offset_above_every_symbol_is_damage() {
        let mut decoder = Decoder::new(&[0x40]);
        decoder.uniform(0, 2);
        assert_eq!(decoder.check(), Err(Damage::EndsEarly));
    }
}
