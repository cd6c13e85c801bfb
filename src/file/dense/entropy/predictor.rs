//! Context mixing: the probability of a decision, from many contexts at once.
//!
//! The logit is a sum of two kinds of term. A *bias* belongs to a broad context, is learnt by
//! gradient descent, and starts from a trained value. A *counter* belongs to a narrow context,
//! starts empty, and remembers what followed it; its logit is weighted by how often it was seen.

use super::logistic::{squash, stretch};
use super::range::BitCoder;

/// The most counters behind one decision.
const MAX_COUNTERS: usize = 9;

/// A counter counts its sightings up to this, and from then on forgets at a steady rate.
const MAX_COUNT: u32 = 15;

/// How many sets of weights a model may choose from.
const SETS: usize = 32;

/// One weight for each set, counter and count.
type Weights = [[[i32; MAX_COUNT as usize + 1]; MAX_COUNTERS]; SETS];

/// How far a counter moves towards what it sees, by its count, in 16 fractional bits.
const COUNTER_RATES: [i32; 16] = {
    let mut rates = [0; 16];
    let mut count = 0;
    while count < 16 {
        rates[count] = 2 * 65536 / (2 * count as i32 + 3);
        count += 1;
    }
    rates
};

/// A bias's rate of learning by its evidence, as in Adagrad: one over the root.
static BIAS_RATES: [i16; 1024] = {
    let mut rates = [0; 1024];
    let mut index = 0;
    while index < 1024 {
        rates[index] = (1600 * 256 / ((index as u32 + 4) << 16).isqrt()) as i16;
        index += 1;
    }
    rates
};

/// A counter that has seen nothing: a probability of a half, and a count of 0.
const EMPTY: u32 = 2048 << 4;

/// A smaller error than this, in 65,536ths, teaches too little to be worth the time.
const NEGLIGIBLE: i32 = 1024;

/// Folds values into a context.
#[inline]
pub(crate) fn hash<const N: usize>(values: [u32; N]) -> u32 {
    let fold = |state: u32, value: u32| {
        let mixed = (state ^ value).wrapping_mul(0x2C1B_3C6D);
        mixed ^ (mixed >> 15)
    };
    values.into_iter().fold(0x9E37_79B9, fold)
}

/// Joined to a context by exclusive or, picks one of the 16 slots of a line. Decisions that
/// follow each other share a line, for the cache's sake.
#[inline]
pub(crate) fn address(line: u32, slot: u32) -> u32 {
    line.wrapping_mul(0x9E37_79B1) << 4 | slot
}

/// A context's place in a table whose length is a power of two.
#[inline(always)]
fn slot<T>(table: &mut [T], context: u32) -> &mut T {
    &mut table[context as usize & (table.len() - 1)]
}

#[derive(Clone, Copy, Debug, Default)]
struct Bias {
    /// In 4096ths of a logit.
    value: i16,
    /// The sum of the squared errors that it has learnt from, in 256ths.
    evidence: u16,
}

/// Trained starting values for a [`Predictor`].
///
/// The bytes are a signed value in 32nds and a root of evidence for each bias, then the weights
/// in 4096ths as little-endian 16-bit numbers.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Prior<'a>(pub &'a [u8]);

#[derive(Clone, Debug)]
pub(crate) struct Predictor {
    biases: Vec<Bias>,
    /// The high 16 bits of the context, a 12-bit probability and a 4-bit count.
    counters: Vec<u32>,
    /// In 16 fractional bits.
    weights: Box<Weights>,
    /// Learning is slowed by two to this power.
    calm: u32,
}

impl Predictor {
    /// A predictor with `2^counter_bits` counters.
    pub fn new(Prior(prior): Prior, counter_bits: u32) -> Self {
        let (biases, weights) = prior.split_at(prior.len() - size_of::<Weights>() / 2);
        let bias = |pair: &[u8]| Bias {
            value: i16::from(pair[0] as i8) << 7,
            evidence: u16::from(pair[1]).pow(2),
        };
        let mut predictor = Self {
            biases: biases.chunks_exact(2).map(bias).collect(),
            counters: vec![0; 1 << counter_bits],
            weights: Box::new([[[0; 16]; MAX_COUNTERS]; SETS]),
            calm: 0,
        };
        let slots = predictor.weights.as_flattened_mut().as_flattened_mut();
        for (weight, pair) in slots.iter_mut().zip(weights.chunks_exact(2)) {
            *weight = i32::from(i16::from_le_bytes([pair[0], pair[1]])) << 4;
        }
        predictor
    }

    /// A copy with `2^counter_bits` empty counters.
    pub fn with_counters(&self, counter_bits: u32) -> Self {
        Self {
            biases: self.biases.clone(),
            counters: vec![0; 1 << counter_bits],
            weights: self.weights.clone(),
            calm: self.calm,
        }
    }

    /// A predictor with `2^bits` biases and counters that knows nothing. Every weight is `weight`
    /// 4096ths. It learns at half the rate, for all its many biases move at once.
    pub fn untrained(bits: u32, weight: i16) -> Self {
        Self {
            biases: vec![Bias::default(); 1 << bits],
            counters: vec![0; 1 << bits],
            weights: Box::new([[[i32::from(weight) << 4; 16]; MAX_COUNTERS]; SETS]),
            calm: 1,
        }
    }

    /// Codes one decision and learns from it. `set` picks the counters' weights.
    #[inline(always)]
    pub fn code<const BIASES: usize, const COUNTERS: usize>(
        &mut self,
        coder: &mut impl BitCoder,
        bit: bool,
        broad: [u32; BIASES],
        narrow: [u32; COUNTERS],
        set: usize,
    ) -> bool {
        let (biases, counters) = (&mut self.biases[..], &mut self.counters[..]);
        assert!(!biases.is_empty() && !counters.is_empty());
        let weights = &mut self.weights[set % SETS];

        // Predict. The sum is in 4096ths of a logit, and `squash` takes 256ths.
        let mut sum = 0;
        for context in broad {
            sum += i32::from(slot(biases, context).value);
        }
        let (mut states, mut inputs) = ([0; COUNTERS], [0; COUNTERS]);
        for i in 0..COUNTERS {
            let found = *slot(counters, narrow[i]);
            let is_ours = (found ^ narrow[i]) >> 16 == 0 && found != 0;
            states[i] = if is_ours { found & 0xFFFF } else { EMPTY };
            inputs[i] = stretch(states[i] >> 4);
            sum += (weights[i][states[i] as usize & 15] >> 4).wrapping_mul(inputs[i]) >> 8;
        }
        let chance = squash(sum >> 4);
        let bit = coder.code(bit, chance as u32);

        // Learn. The gradient of the coding cost is the error times each input.
        let error = (i32::from(bit) << 16) - chance;
        if error.abs() > NEGLIGIBLE {
            let evidence = (((error >> 4) * (error >> 4)) >> 16) as u16;
            let error = error >> self.calm;
            for context in broad {
                let bias = slot(biases, context);
                let change = (error * i32::from(BIAS_RATES[usize::from(bias.evidence >> 6)])
                    + (1 << 15))
                    >> 16;
                bias.value = bias.value.saturating_add(change as i16);
                bias.evidence = bias.evidence.saturating_add(evidence);
            }
            for i in 0..COUNTERS {
                let weight = &mut weights[i][states[i] as usize & 15];
                *weight = weight.wrapping_add((error * inputs[i] + (1 << 13)) >> 14);
            }
        }
        // Count. A counter of another context is simply replaced.
        let target = if bit { 4095 } else { 0 };
        for i in 0..COUNTERS {
            let (chance, count) = ((states[i] >> 4) as i32, states[i] & 15);
            let chance =
                chance + (((target - chance) * COUNTER_RATES[count as usize] + (1 << 15)) >> 16);
            let state = (chance as u32) << 4 | (count + 1).min(MAX_COUNT);
            *slot(counters, narrow[i]) = narrow[i] & 0xFFFF_0000 | state;
        }
        bit
    }
}

/// What the trainer needs: a predictor's state as numbers, and numbers as a prior.
#[cfg(test)]
impl Predictor {
    pub const WEIGHTS: usize = size_of::<Weights>() / 4;

    /// Each bias and then each weight, in logits.
    pub fn parameters(&self) -> impl Iterator<Item = f32> {
        let biases = self.biases.iter().map(|bias| f32::from(bias.value) / 4096.0);
        let weights = self.weights.as_flattened().as_flattened();
        biases.chain(weights.iter().map(|&weight| weight as f32 / 65536.0))
    }

    /// Each bias's sum of squared errors.
    pub fn evidence(&self) -> impl Iterator<Item = f32> {
        self.biases.iter().map(|bias| f32::from(bias.evidence) / 256.0)
    }

    pub fn prior_bytes(parameters: &[f32], evidence: &[f32]) -> Vec<u8> {
        let (biases, weights) = parameters.split_at(evidence.len());
        let bias = |(value, evidence): (&f32, &f32)| {
            [(value * 32.0).round() as i8 as u8, (evidence * 256.0).sqrt() as u8]
        };
        let weight = |weight: &f32| ((weight * 4096.0).round() as i16).to_le_bytes();
        biases.iter().zip(evidence).flat_map(bias).chain(weights.iter().flat_map(weight)).collect()
    }
}
