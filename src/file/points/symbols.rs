//! What the model of kept points asks of an entropy coder, and how numbers become symbols.

use super::RIVALS;
pub(super) use crate::file::fast::alphabets::context as key;
use crate::file::fast::alphabets::slot;
use crate::file::fast::channel::{bits, class_of, members};
pub(super) use crate::file::fast::channel::{folded, unfolded};

/// What a symbol says. Each field has statistics of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Field {
    Contour,
    Token,
    Anchor,
    ControlForm,
    Control,
    Count,
    Flag,
    Delta,
}

impl Field {
    pub const ALL: [Self; 8] = {
        use Field::*;
        [Contour, Token, Anchor, ControlForm, Control, Count, Flag, Delta]
    };

    /// The number of its symbols.
    pub const fn alphabet(self) -> u32 {
        match self {
            Self::Token => 36,
            Self::Contour | Self::Anchor | Self::Delta => 2 + CLASSES,
            Self::ControlForm => 3,
            Self::Control | Self::Count => CLASSES,
            Self::Flag => 2,
        }
    }

    /// The number of its broad contexts.
    pub const fn broad_contexts(self) -> u32 {
        match self {
            Self::Contour => 2,
            Self::Token => 19,
            Self::Anchor => 20,
            Self::ControlForm => 6,
            Self::Control => 36,
            Self::Count => 6,
            Self::Flag => 16,
            Self::Delta => 320,
        }
    }
}

/// Either end of either model's coder. It is given the value to be written, which a decoder
/// ignores, and returns the value that was coded.
pub(crate) trait Symbols {
    /// Whether this end writes, and so has choices to make.
    const WRITES: bool;

    /// Whether it mixes many contexts, and so has a use for rival guesses.
    const MIXES: bool = false;

    /// `narrow` is any number. Only the dense model asks for the `further` contexts.
    fn symbol(
        &mut self,
        field: Field,
        known: u32,
        broad: u32,
        narrow: u32,
        further: impl FnOnce() -> [u32; 4],
    ) -> u32;

    /// A symbol of [`Field::Delta`], which has more `further` contexts.
    #[inline(always)]
    fn delta(
        &mut self,
        known: u32,
        broad: u32,
        narrow: u32,
        _further: impl FnOnce() -> [u32; 4 + RIVALS],
    ) -> u32 {
        self.symbol(Field::Delta, known, broad, narrow, || [0; 4])
    }

    /// Like [`Self::within_class`], for a number that may be near one of its rivals.
    #[inline(always)]
    fn near_rivals(&mut self, known: u32, class: u32, _rivals: [Option<u32>; RIVALS]) -> u32 {
        self.within_class(known, class)
    }

    /// One of `count` equally likely values. `count` is a power of two, up to 1024.
    fn uniform(&mut self, known: u32, count: u32) -> u32;

    /// An index into `weights`, which are at most 256 numbers from 16 to 4095.
    fn weighted(&mut self, known: u32, weights: &[u32]) -> u32;

    /// Whether more has been read than any encoder wrote.
    fn is_overrun(&self) -> bool;

    fn flag(&mut self, known: bool, broad: u32, narrow: u32) -> bool {
        self.symbol(Field::Flag, known.into(), broad, key([broad, narrow]), || [broad; 4]) == 1
    }

    /// A number below 2^20.
    fn count(&mut self, known: u32, broad: u32, narrow: u32) -> u32 {
        let class =
            self.symbol(Field::Count, class(known), broad, key([broad, narrow]), || [broad; 4]);
        self.within_class(known, class)
    }

    /// The rest of a number whose class has been coded.
    #[inline]
    fn within_class(&mut self, known: u32, class: u32) -> u32 {
        match class {
            0..4 => class,
            LARGE => self.uniform(known >> 10, 1024) << 10 | self.uniform(known & 1023, 1024),
            _ => {
                let (least, width) = members(class as usize);
                least + self.uniform(known.wrapping_sub(least), width)
            }
        }
    }
}

/// The class of all numbers from 2048 on.
pub(crate) const LARGE: u32 = 22;
const CLASSES: u32 = LARGE + 1;

/// The number of binary digits in a number's magnitude.
#[inline]
pub(super) fn digits(number: i32) -> u32 {
    bits(number.unsigned_abs())
}

#[inline]
pub(super) fn class(number: u32) -> u32 {
    (class_of(number) as u32).min(LARGE)
}

/// The number that last went with each key, unless another key has taken its place.
#[derive(Clone, Debug)]
pub(super) struct Memory {
    /// The low half of twice the key plus 1, above the low half of the number.
    entries: Vec<u32>,
    bits: u32,
}

impl Memory {
    pub fn new(bits: u32) -> Self {
        Self { entries: vec![0; 1 << bits], bits }
    }

    #[inline]
    pub fn get(&self, key: u32) -> Option<i32> {
        let entry = self.entries[slot(key, self.bits)];
        (entry >> 16 == (key << 1 | 1) & 0xFFFF).then_some((entry as i16).into())
    }

    #[inline]
    pub fn set(&mut self, key: u32, number: i32) {
        self.entries[slot(key, self.bits)] = (key << 1 | 1) << 16 | u32::from(number as u16);
    }
}

/// 0 for no guess, 1 or 2 for only the first or the second, 3 if they differ and 4 if they agree.
#[inline]
pub(super) fn agreement([first, second]: [Option<i32>; 2]) -> u32 {
    u32::from(first.is_some())
        + 2 * u32::from(second.is_some())
        + u32::from(first.is_some() && first == second)
}
