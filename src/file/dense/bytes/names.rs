//! Glyph names, one to a line.

use super::{Flavour, Outlook, order};
use crate::file::dense::entropy::hash;

#[derive(Clone, Debug, Default)]
pub(crate) struct Names {
    /// The name so far, and the one before it.
    current: Vec<u8>,
    previous: Vec<u8>,
    /// Digests of the name so far, and of its part after the last dot or underscore.
    whole: u32,
    part: u32,
    /// The previous name's last part, which is often a suffix that this one shares.
    suffix: u32,
}

impl Names {
    pub const CONTEXTS: usize = 6;
    pub const END: u8 = b'\n';
}

impl Flavour<{ Names::CONTEXTS }> for Names {
    const TRUSTED_REPEAT: u32 = 32;

    fn advance(&mut self, history: &[u8]) {
        let byte = history[history.len() - 1];
        if byte == Self::END {
            self.previous = std::mem::take(&mut self.current);
            (self.suffix, self.whole, self.part) = (self.part, 0, 0);
        } else {
            self.current.push(byte);
            self.whole = hash([self.whole, byte.into()]);
            self.part =
                if matches!(byte, b'.' | b'_') { 1 } else { hash([self.part, byte.into()]) };
        }
    }

    fn outlook(&self, recent: u64) -> Outlook<{ Names::CONTEXTS }> {
        let above = self.previous.get(self.current.len()).copied().unwrap_or(Self::END);
        let alike = self.previous.iter().zip(&self.current).rev();
        let run = alike.take_while(|(a, b)| a.eq_ignore_ascii_case(b)).count();
        let in_step = run == self.current.len();
        let left = self.previous.len().saturating_sub(self.current.len()).min(2) as u32;
        let standing = run.min(3) as u32 + 4 * u32::from(in_step) + 8 * left;
        Outlook {
            narrow: [
                order(recent, 1),
                order(recent, 2),
                order(recent, 4),
                hash([5, self.whole]),
                hash([6, self.part, self.suffix]),
                hash([7, above.into(), u32::from(in_step), recent as u8 as u32]),
            ],
            broad: hash([8, self.current.len().min(2) as u32]),
            guesses: [(above, hash([9, standing])), (above.wrapping_add(1), hash([10, standing]))],
            mode: u32::from(in_step),
        }
    }
}
