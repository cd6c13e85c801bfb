//! The symbols of kept points and deltas, as binary decisions.

use crate::curve::outline::Outline;
use crate::file::dense::entropy::{BitCoder, Predictor, address, hash};
use crate::file::document::Glyph;
use crate::file::error::Result;
use crate::file::fast::channel::{bits, members};
use crate::file::points::{Field, LARGE, PointModel, RIVALS, Settings, Symbols};

/// There are two to this power more biases and counters than entries in a memory.
const EXTRA_BITS: u32 = 2;

/// What each counter's opinion is weighted by at first, in 4096ths.
const FIRST_WEIGHT: i16 = 300;

#[derive(Clone, Debug)]
pub(super) struct PointCoder {
    pub model: PointModel,
    predictor: Predictor,
}

impl PointCoder {
    pub fn new(settings: Settings) -> Self {
        let bits = u32::from(settings.memory_bits) + EXTRA_BITS;
        Self {
            model: PointModel::new(settings, true),
            predictor: Predictor::untrained(bits, FIRST_WEIGHT),
        }
    }

    pub fn code(
        &mut self,
        coder: &mut impl BitCoder,
        glyph: &mut Glyph<Outline>,
        known: Option<&Glyph<Outline>>,
    ) -> Result<()> {
        let predictor = &mut self.predictor;
        match known {
            Some(_) => {
                self.model.code(&mut Decisions::<_, true> { coder, predictor }, glyph, known)
            }
            None => self.model.code(&mut Decisions::<_, false> { coder, predictor }, glyph, None),
        }
    }
}

struct Decisions<'a, C, const WRITES: bool> {
    coder: &'a mut C,
    predictor: &'a mut Predictor,
}

impl<C: BitCoder, const WRITES: bool> Decisions<'_, C, WRITES> {
    /// Each of the `given` contexts picks a bias, and each of the last `COUNTED` a counter too.
    fn search<const ALL: usize, const COUNTED: usize>(
        &mut self,
        field: Field,
        known: u32,
        given: [u32; ALL],
    ) -> u32 {
        let contexts: [u32; ALL] =
            std::array::from_fn(|i| hash([16 * field as u32 + i as u32, given[i]]));
        let (mut low, mut high) = (0, field.alphabet());
        while high - low > 1 {
            // The first symbols are the likeliest, and are asked about one by one.
            let split = if low < 3 && field != Field::Token { low + 1 } else { low.midpoint(high) };
            let all = contexts.map(|context| context ^ address(split >> 4, split & 15));
            let counted: [u32; COUNTED] = std::array::from_fn(|i| all[ALL - COUNTED + i]);
            let set = 4 * field as usize + low.min(3) as usize;
            let is_upper = self.predictor.code(self.coder, known >= split, all, counted, set);
            (low, high) = if is_upper { (split, high) } else { (low, split) };
        }
        low
    }
}

impl<C: BitCoder, const WRITES: bool> Symbols for Decisions<'_, C, WRITES> {
    const WRITES: bool = WRITES;
    const MIXES: bool = true;

    fn symbol(
        &mut self,
        field: Field,
        known: u32,
        broad: u32,
        narrow: u32,
        further: impl FnOnce() -> [u32; 4],
    ) -> u32 {
        let [a, b, c, d] = further();
        self.search::<7, 6>(field, known, [0, broad, narrow, a, b, c, d])
    }

    fn delta(
        &mut self,
        known: u32,
        broad: u32,
        narrow: u32,
        further: impl FnOnce() -> [u32; 4 + RIVALS],
    ) -> u32 {
        let [a, b, c, d, e, f, g, h, i] = further();
        self.search::<12, 9>(Field::Delta, known, [0, broad, narrow, a, b, c, d, e, f, g, h, i])
    }

    fn near_rivals(&mut self, known: u32, class: u32, rivals: [Option<u32>; RIVALS]) -> u32 {
        if class == LARGE {
            return self.within_class(known, class);
        }
        let (least, width) = members(class as usize);
        (0..width.ilog2()).rev().fold(least, |low, place| {
            let split = low + (1 << place);
            let relation = |rival: u32| match place {
                // The last bit is the sign.
                0 => 2 * bits((rival / 2).abs_diff(low / 2)) + rival % 2,
                _ => ((rival as i32 - split as i32) >> place).clamp(-4, 3) as u32,
            };
            let contexts: [u32; RIVALS] = std::array::from_fn(|i| {
                hash([128 + i as u32, place.min(2), rivals[i].map_or(99, relation)])
            });
            if self.predictor.code(self.coder, known >= split, contexts, [], 0) {
                split
            } else {
                low
            }
        })
    }

    fn uniform(&mut self, known: u32, count: u32) -> u32 {
        (0..count.ilog2()).rev().fold(0, |value, bit| {
            2 * value + u32::from(self.coder.code_even(known >> bit & 1 == 1))
        })
    }

    fn weighted(&mut self, known: u32, weights: &[u32]) -> u32 {
        let sum = |low: usize, high: usize| u64::from(weights[low..high].iter().sum::<u32>());
        let (mut low, mut high) = (0, weights.len());
        while high - low > 1 {
            let split = low.midpoint(high);
            let chance = (sum(split, high) << 16) / sum(low, high);
            let is_upper = self.coder.code(known as usize >= split, chance as u32);
            (low, high) = if is_upper { (split, high) } else { (low, split) };
        }
        low as u32
    }

    fn is_overrun(&self) -> bool {
        self.coder.is_overrun()
    }
}
