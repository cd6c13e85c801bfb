//! Binarisation: a whole number as a series of yes-or-no questions, "is it at least this much?"
//!
//! As in an Elias gamma code, the first questions find the power of two and the rest the bits.

use super::predictor::address;

/// Magnitudes are below this.
const CEILING: i32 = 1 << 29;

/// One question. The value is known to lie in `low..high`; is it at least `split`?
#[derive(Clone, Copy, Debug)]
pub(crate) struct Question {
    pub low: i32,
    pub split: i32,
    pub high: i32,
    /// The base-2 logarithm of `split - low`.
    pub level: u32,
    /// A number below 128 that lumps together the questions on a value's low bits.
    pub bucket: u32,
    /// The magnitude is that of a negative value.
    pub negative: bool,
}

impl Question {
    /// The number of values that [`Self::relation`] can take.
    pub const RELATIONS: u32 = 24;

    /// How far a guess lies from the split, in quarters of `split - low` or else in ones.
    #[inline]
    pub fn relation(&self, guess: i32) -> u32 {
        let guess = if self.negative { guess.wrapping_neg() } else { guess };
        let quarters = guess.wrapping_sub(self.split) >> self.level.saturating_sub(2);
        (quarters.clamp(-12, 11) + 12) as u32
    }

    /// The bucket and the sign together.
    #[inline]
    pub fn signed_bucket(&self) -> u32 {
        2 * self.bucket + u32::from(self.negative)
    }

    /// Tells the questions about one value apart, with those that follow each other in one line.
    #[inline]
    pub fn address(&self) -> u32 {
        let (sign, octave) = (u32::from(self.negative), self.split.ilog2());
        if self.high > 2 * self.low {
            return address(sign, octave.min(15));
        }
        // The leading bits that are known, cut into groups of four.
        let known = self.low as u32 >> (self.level + 1);
        let depth = known.ilog2() % 4;
        address(((known >> depth) << 5 | octave) << 1 | sign, (1 << depth) | (known % (1 << depth)))
    }
}

/// Codes a magnitude of 1 or more. `typical`, which is 2 or 16, is the first split.
///
/// The questions find its power of two, then halve what is left.
#[inline(always)]
pub(crate) fn code_magnitude(
    magnitude: i32,
    typical: i32,
    negative: bool,
    mut ask: impl FnMut(Question, bool) -> bool,
) -> i32 {
    let (mut low, mut high) = (1, CEILING);
    while high - low > 1 {
        let octave = low.ilog2();
        let halving = high <= 2 * low;
        // Large values skip octaves at first: 16, then 4 or 64.
        let split = match (low, high) {
            _ if halving => low + (high - low) / 2,
            (1, CEILING) => typical,
            (1, 16) => 4,
            (16, CEILING) if typical == 16 => 64,
            _ => 2 * low,
        };
        let level = (split - low).ilog2();
        // Eight buckets to an octave: one for finding it, one for its second bit, two for its
        // third, and four for the rest.
        let bucket = match octave.wrapping_sub(level) {
            _ if !halving => 8 * split.ilog2().min(15),
            1 => 8 * octave.min(15) + 1,
            2 => 8 * octave.min(15) + 2 + (low >> (level + 1) & 1) as u32,
            _ => 8 * octave.min(15) + 4 + level.min(3),
        };
        let at_least =
            ask(Question { low, split, high, level, bucket, negative }, magnitude >= split);
        (low, high) = if at_least { (split, high) } else { (low, split) };
    }
    low
}

/// Codes any value: is it above zero, if not is it below zero, and then its magnitude.
#[inline(always)]
pub(crate) fn code_signed(
    value: i32,
    typical: i32,
    mut ask: impl FnMut(Question, bool) -> bool,
) -> i32 {
    for negative in [false, true] {
        let signed = if negative { -value } else { value };
        let question = Question {
            low: if negative { 0 } else { -CEILING },
            split: 1,
            high: CEILING,
            level: 0,
            bucket: u32::from(negative),
            negative,
        };
        if ask(question, signed > 0) {
            let magnitude = code_magnitude(signed, typical, negative, &mut ask);
            return if negative { -magnitude } else { magnitude };
        }
    }
    0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_answers_alone_give_the_value_back() {
        for typical in [2, 16] {
            for value in (-300..300).chain([CEILING - 1, 1 - CEILING, 65536]) {
                let mut answers = Vec::new();
                let record = |question: Question, answer| {
                    assert!(question.bucket < 128);
                    assert!(question.relation(value) < Question::RELATIONS);
                    answers.push(answer);
                    answer
                };
                assert_eq!(code_signed(value, typical, record), value);
                let mut answers = answers.into_iter();
                assert_eq!(code_signed(0, typical, |_, _| answers.next().unwrap()), value);
            }
        }
    }
}
