//! Models of byte strings: SVG markup, font tables and glyph names.

mod markup;
mod names;
mod table;

pub(super) use markup::Markup;
pub(super) use names::Names;
pub(super) use table::Table;

use super::entropy::{BitCoder, Predictor, hash};
use super::scalars::{Channel, Set};

/// Repeats are looked up by this many bytes, the longer first.
const REPEAT_ORDERS: [usize; 2] = [12, 4];

/// What a kind of string knows about its own structure. `N` is its number of narrow contexts.
pub(crate) trait Flavour<const N: usize> {
    /// A repeat at least this long is first asked about whole, which saves seven decisions.
    const TRUSTED_REPEAT: u32;

    /// Takes in the last byte of `history`.
    fn advance(&mut self, history: &[u8]);

    /// `recent` holds the last eight bytes, the latest lowest.
    fn outlook(&self, recent: u64) -> Outlook<N>;
}

/// The contexts of the next byte.
pub(crate) struct Outlook<const N: usize> {
    narrow: [u32; N],
    broad: u32,
    /// Bytes that it may be, or be near, each with a context that says how likely that is.
    guesses: [(u8, u32); 2],
    /// 0 to 2: which weights to use.
    mode: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct ByteModel<F, const N: usize> {
    flavour: F,
    history: Vec<u8>,
    recent: u64,
    /// Where each run of bytes last ended.
    seen: Vec<u32>,
    /// The place in `history` that the text seems to be repeating, and for how long it has.
    repeat: usize,
    repeat_length: u32,
    /// A bit for each recent byte that the repeat got wrong, the latest lowest.
    misses: u32,
}

impl<F: Flavour<N>, const N: usize> ByteModel<F, N> {
    pub fn new(flavour: F, index_bits: u32) -> Self {
        Self {
            flavour,
            history: Vec::new(),
            recent: 0,
            seen: vec![0; 1 << index_bits],
            repeat: 0,
            repeat_length: 0,
            misses: 0,
        }
    }

    /// Learns from text that is not coded.
    pub fn prime(&mut self, predictor: &mut Predictor, text: &[u8]) {
        let mut channel = Channel { coder: &mut Listener, predictor };
        text.iter().for_each(|&byte| _ = self.code(&mut channel, byte));
    }

    pub fn code(&mut self, channel: &mut Channel<impl BitCoder>, known: u8) -> u8 {
        let outlook = self.flavour.outlook(self.recent);
        let expected = self.history.get(self.repeat).copied().filter(|_| self.repeat > 0);
        let length = (self.repeat_length + 1).ilog2().min(7);
        let mut trust = 1 + length + 8 * (self.misses & 0xFF).count_ones().min(3);
        if let Some(expected) = expected.filter(|_| self.repeat_length >= F::TRUSTED_REPEAT) {
            let broad = [hash([1, trust, outlook.mode]), hash([2, outlook.broad, expected.into()])];
            let narrow = outlook.narrow.map(|context| hash([context, expected.into()]));
            if channel.bit(known == expected, broad, narrow, Set::BYTE.plus(outlook.mode)) {
                self.push(expected);
                return expected;
            }
            trust = 0;
        }
        let repeat =
            (expected.unwrap_or(0), hash([3, expected.map_or(99, |_| trust), outlook.mode]));
        let guesses = [repeat, outlook.guesses[0], outlook.guesses[1]];
        let strength = if trust == 0 { 3 } else { length.min(5) / 2 };
        let (mut narrow, mut partial) = (outlook.narrow, 1u32);
        for place in (0..8).rev() {
            if place == 3 {
                narrow = narrow.map(|context| hash([context, partial]));
            }
            // Each half of a byte keeps its counters side by side, for the cache's sake.
            let within_half = if place > 3 { partial } else { partial & (7 >> place) | 8 >> place };
            let opinion = |(guess, context): (u8, u32)| {
                let gap = ((u32::from(guess) + 256) >> place) as i32 - 2 * partial as i32;
                context.wrapping_add(8 * place + (gap.clamp(-2, 3) + 2) as u32)
            };
            let [a, b, c] = guesses.map(opinion);
            let on_track = (u32::from(repeat.0) + 256) >> (place + 1) == partial;
            let set = 3 + outlook.mode + 3 * if on_track { 1 + strength } else { 0 };
            let broad = [outlook.broad.wrapping_add(partial), a, b, c];
            let bit = channel.bit(
                known >> place & 1 == 1,
                broad,
                narrow.map(|context| context ^ within_half),
                Set::BYTE.plus(set),
            );
            partial = 2 * partial + u32::from(bit);
        }
        self.push(partial as u8);
        partial as u8
    }

    /// Adds a byte to the history without coding it.
    pub fn push(&mut self, byte: u8) {
        let hit = self.repeat > 0 && self.history.get(self.repeat) == Some(&byte);
        self.history.push(byte);
        self.recent = self.recent << 8 | u64::from(byte);
        self.flavour.advance(&self.history);
        // A repeat survives a few wrong bytes: records often differ in one field only.
        self.misses = self.misses << 1 | u32::from(!hit);
        self.repeat_length = if hit { self.repeat_length + 1 } else { 0 };
        self.repeat =
            if self.repeat > 0 && self.misses & 0xFF != 0xFF { self.repeat + 1 } else { 0 };
        for order in REPEAT_ORDERS {
            self.look_up(order);
        }
    }

    fn look_up(&mut self, order: usize) {
        let end = self.history.len();
        let Some(tail) = end.checked_sub(order).map(|start| &self.history[start..]) else {
            return;
        };
        let word = |four: &[u8]| u32::from_le_bytes([four[0], four[1], four[2], four[3]]);
        let key = tail.chunks_exact(4).fold(0, |key, four| hash([key, word(four)]));
        let slot = key as usize & (self.seen.len() - 1);
        let earlier = std::mem::replace(&mut self.seen[slot], end as u32) as usize;
        if earlier == self.repeat || self.repeat_length >= 32 {
            return;
        }
        let pairs = self.history[..earlier].iter().rev().zip(self.history.iter().rev());
        let length = pairs.take(32).take_while(|(a, b)| a == b).count() as u32;
        if length >= order as u32 && length > self.repeat_length {
            (self.repeat, self.repeat_length, self.misses) = (earlier, length, 0);
        }
    }
}

/// A coder that only lets the model hear the text.
struct Listener;

impl BitCoder for Listener {
    fn code(&mut self, bit: bool, _: u32) -> bool {
        bit
    }
}

/// The last `order` bytes as a context.
fn order(recent: u64, order: u32) -> u32 {
    let bytes = recent << (64 - 8 * order);
    hash([order.wrapping_add(bytes as u32), (bytes >> 32) as u32])
}
