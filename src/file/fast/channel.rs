//! Symbols and numbers, coded with weights that adapt.

use super::alphabets::{Alphabet, Rows, Statistics, context};
use super::range::Coder;

/// What a number is. Each field has its own trained rows, and its own record of popular values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    // These have guesses.
    Form,
    Original,
    Component,
    OffsetY,
    OffsetX,
    Setting,
    Advance,
    Glyph,
    Same,
    // These have none.
    Count,
    Gap,
    Excess,
    Word,
    NegativeWord,
    FromFirst,
    FromSecond,
    FromThird,
    FromMatch,
    Length,
    Distance,
    RowsBack,
}

impl Field {
    const COUNT: usize = Self::RowsBack as usize + 1;

    /// The trained rows of [`Alphabet::Guess`] that each field with guesses has.
    const CASES: usize = 8;
}

/// The size class that is followed by a number's 32 bits.
const HUGE: usize = 32;

/// A number below this is weighted within its class by how often its field has had it.
const POPULAR: usize = 1024;
const UNSEEN_WEIGHT: u32 = 3;
const POPULARITY_STEP: u16 = 8;
const POPULARITY_LIMIT: u16 = 300;

/// The most that being the favourite adds to a weight. It keeps totals within the coder's range.
const MOST_FAVOUR: u32 = 1 << 20;

/// The symbol of a small signed number that says that the rest follows as a number.
const LARGE: u32 = 19;

/// All the counts that a stream adapts.
#[derive(Clone, Debug)]
pub(crate) struct Counts {
    rows: Rows,
    popularity: Vec<u16>,
}

impl Counts {
    pub fn new(statistics: Statistics) -> Self {
        Self { rows: Rows::new(statistics), popularity: vec![0; Field::COUNT * POPULAR] }
    }

    /// How likely a symbol is, for an encoder that has a choice.
    pub fn chance(&mut self, alphabet: Alphabet, row: usize, context: u32, symbol: usize) -> f32 {
        let rows = self.rows.pair(alphabet, row, context);
        rows.weight(symbol) as f32 / rows.total() as f32
    }

    /// How likely a number below 65,536 is.
    pub fn chance_of_number(&mut self, field: Field, narrow: u32, value: u32) -> f32 {
        let (class, context) = (class_of(value), context([field as u32, narrow]));
        let (first, width) = members(class);
        let within = match self.popular(field, first, width) {
            Some(seen) => weight(seen[(value - first) as usize]) as f32 / total(seen) as f32,
            None => 1.0 / width as f32,
        };
        within * self.chance(Alphabet::Number, field as usize, context, class)
    }

    fn popular(&mut self, field: Field, first: u32, width: u32) -> Option<&mut [u16]> {
        let values = &mut self.popularity[field as usize * POPULAR..][..POPULAR];
        values.get_mut(first as usize..(first + width) as usize)
    }
}

fn weight(seen: u16) -> u32 {
    u32::from(seen) + UNSEEN_WEIGHT
}

fn total(seen: &[u16]) -> u32 {
    seen.iter().copied().map(weight).sum()
}

/// A symbol that is expected, and by how many quarters its weight grows.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Favourite {
    pub symbol: usize,
    pub quarters: u32,
}

/// A coder together with the counts that feed it.
pub(crate) struct Channel<'a, C> {
    pub coder: &'a mut C,
    pub counts: &'a mut Counts,
}

impl<C: Coder> Channel<'_, C> {
    /// A symbol, from a trained `row` and the learnt row of a `context`.
    #[inline(always)]
    pub fn symbol(&mut self, alphabet: Alphabet, row: usize, context: u32, known: usize) -> usize {
        self.favouring(Favourite::default(), alphabet, row, context, known)
    }

    #[inline(always)]
    pub fn favouring(
        &mut self,
        favourite: Favourite,
        alphabet: Alphabet,
        row: usize,
        context: u32,
        known: usize,
    ) -> usize {
        let rows = self.counts.rows.pair(alphabet, row, context);
        let favour = ((rows.weight(favourite.symbol) * favourite.quarters) >> 2).min(MOST_FAVOUR);
        let weight = |own| rows.weight(own) + if own == favourite.symbol { favour } else { 0 };
        let symbol = self.coder.choose(known, rows.total() + favour, rows.symbols().map(weight));
        rows.count(symbol);
        self.coder.observe(alphabet, row, symbol);
        symbol
    }

    /// Any number: its size class, then its place in the class.
    pub fn number(&mut self, field: Field, narrow: u32, known: u32) -> u32 {
        let context = context([field as u32, narrow]);
        let class =
            self.symbol(Alphabet::Number, field as usize, context, class_of(known).min(HUGE));
        if class == HUGE {
            let high = self.coder.uniform(known >> 16, 1 << 16);
            return high << 16 | self.coder.uniform(known & 0xFFFF, 1 << 16);
        }
        let (first, width) = members(class);
        let known = known.wrapping_sub(first);
        match self.counts.popular(field, first, width) {
            _ if width == 1 => first,
            None => first + self.coder.uniform(known, width),
            Some(seen) => {
                let weights = seen.iter().copied().map(weight);
                let place = self.coder.choose(known as usize, total(seen), weights);
                seen[place] += POPULARITY_STEP;
                if seen[place] > POPULARITY_LIMIT {
                    seen.iter_mut().for_each(|count| *count >>= 1);
                }
                first + place as u32
            }
        }
    }

    /// A signed number that is seldom far from zero.
    #[inline(always)]
    pub fn small(&mut self, alphabet: Alphabet, row: usize, context: u32, known: i32) -> i32 {
        let known = folded(known);
        let value = self.symbol(alphabet, row, context, known.min(LARGE) as usize) as u32;
        unfolded(match value {
            LARGE => self.number(Field::Excess, 0, known.wrapping_sub(LARGE)).wrapping_add(LARGE),
            _ => value,
        })
    }

    /// One of four alternatives. `case` is below 8.
    pub fn option(&mut self, field: Field, case: u32, narrow: u32, known: usize) -> usize {
        let row = field as usize * Field::CASES + case as usize;
        self.symbol(Alphabet::Guess, row, context([row as u32, narrow]), known)
    }

    /// A number that is likely to be one of `guesses`, or else near `base`.
    pub fn guessed(
        &mut self,
        (field, case, narrow): (Field, u32, u32),
        guesses: [i32; 3],
        base: i32,
        known: i32,
    ) -> i32 {
        let [a, b, c] = guesses;
        let agreement = u32::from(a == b) + 2 * u32::from(a == c) + 4 * u32::from(b == c);
        let right = guesses.iter().position(|&guess| guess == known).unwrap_or(guesses.len());
        match guesses.get(self.option(field, case, context([narrow, agreement]), right)) {
            Some(&guess) => guess,
            None => {
                let difference = self.number(field, case, folded(known.wrapping_sub(base)));
                base.wrapping_add(unfolded(difference))
            }
        }
    }
}

/// A number's size in half octaves. The classes begin at 0, 1, 2, 3, 4, 6, 8, 12, 16, 24 ...
#[inline]
pub(crate) fn class_of(value: u32) -> usize {
    match bits(value) {
        ..=2 => value as usize,
        bits => (2 * bits - 4 + (value >> (bits - 2))) as usize,
    }
}

/// The first number of a class, and how many it has.
#[inline]
pub(crate) fn members(class: usize) -> (u32, u32) {
    let width = 1 << (class / 2).saturating_sub(1);
    (if class < 4 { class as u32 } else { (2 + class as u32 % 2) * width }, width)
}

/// How many binary digits a number has.
#[inline]
pub(crate) fn bits(value: u32) -> u32 {
    32 - value.leading_zeros()
}

/// 0, -1, 1, -2, 2 ... as 0, 1, 2, 3, 4 ...
pub(crate) fn folded(value: i32) -> u32 {
    (value << 1 ^ value >> 31) as u32
}

pub(crate) fn unfolded(value: u32) -> i32 {
    (value >> 1) as i32 ^ -((value & 1) as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_classes_follow_one_another_without_a_gap() {
        let mut next = 0;
        for class in 0..HUGE {
            let (first, width) = members(class);
            assert_eq!((first, class_of(first), class_of(first + width - 1)), (next, class, class));
            next += width;
        }
        assert_eq!(next, 1 << 16);
    }
}
