//! OpenType tables, which are mostly arrays of 16-bit numbers.

use super::{Flavour, Outlook};
use crate::file::dense::entropy::hash;

/// Places in a table up to this have statistics of their own: headers have fixed fields.
const HEADER_BYTES: u32 = 96;

#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    tag: u32,
    offset: u32,
}

impl Table {
    pub const CONTEXTS: usize = 4;
}

impl super::ByteModel<Table, { Table::CONTEXTS }> {
    pub fn begin_table(&mut self, tag: [u8; 4]) {
        self.flavour = Table { tag: u32::from_be_bytes(tag), offset: 0 };
    }
}

impl Flavour<{ Table::CONTEXTS }> for Table {
    const TRUSTED_REPEAT: u32 = 2;

    fn advance(&mut self, _: &[u8]) {
        self.offset += 1;
    }

    fn outlook(&self, recent: u64) -> Outlook<{ Table::CONTEXTS }> {
        let odd = self.offset & 1;
        let (high, words) = if odd == 1 { (recent as u8, recent >> 8) } else { (0, recent) };
        let [first, second, third] = [0, 16, 32].map(|shift| (words >> shift) as u16);
        let stage = 256 * odd + u32::from(high);
        // A list counts up word by word, or in records of two words.
        let next_in_list = first.wrapping_add(first.wrapping_sub(second));
        let steady = first.wrapping_sub(second) == second.wrapping_sub(third);
        let guess = |word: u16, context: u32| {
            let [upper, lower] = word.to_be_bytes();
            (
                if odd == 1 { lower } else { upper },
                hash([context, odd, u32::from(odd == 1 && upper == high)]),
            )
        };
        let rise = |a: u16, b: u16| {
            if a > b { 1 + (a - b).ilog2().min(8) / 2 } else { u32::from(a == b) * 6 }
        };
        let in_list = if steady { next_in_list } else { first.wrapping_add(1) };
        Outlook {
            narrow: [
                hash([0, stage, self.tag]),
                hash([1, stage, first.into()]),
                hash([2, stage, second.into()]),
                hash([3, stage, u32::from(first >> 8), u32::from(second >> 8), third.into()]),
            ],
            broad: if self.offset < HEADER_BYTES {
                hash([4, self.tag, self.offset])
            } else {
                hash([5, odd, u32::from(recent as u8).min(2)])
            },
            guesses: [
                guess(
                    in_list,
                    16 + rise(first, second) + 8 * rise(second, third) + 64 * u32::from(steady),
                ),
                guess(
                    second.wrapping_add(1),
                    256 + rise(second, (words >> 48) as u16) + 8 * rise(first, third),
                ),
            ],
            mode: odd,
        }
    }
}
