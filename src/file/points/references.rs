//! The encoder's search for an earlier set that a new one is nearly a multiple of.

use super::symbols::digits;

/// So many of a glyph's latest sets are compared.
const CANDIDATES: usize = 64;

/// A gain of 1 is two to this power.
pub(super) const GAIN_BITS: u32 = 6;

/// In about half bits: what a reference costs, and what one at an unusual distance costs besides.
const COST: i64 = 10;
const UNUSUAL_COST: i64 = 14;

/// An earlier set of the same glyph.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Reference {
    /// How many sets back it is; 0 for none.
    pub distance: usize,
    pub gain: i32,
}

impl Reference {
    /// `earlier` holds the rows of the earlier sets, end to end.
    pub fn best(row: &[i32], earlier: &[i32], usual_distance: usize) -> Self {
        let dot = |a: &[i32], b: &[i32]| -> i64 {
            a.iter().zip(b).map(|(&a, &b)| i64::from(a) * i64::from(b)).sum()
        };
        let cost = |other: &[i32], gain: i32| -> i64 {
            let miss = |(own, other): (&i32, &i32)| own - ((other * gain + 32) >> GAIN_BITS);
            row.iter().zip(other).map(|pair| i64::from(digits(miss(pair)))).sum()
        };
        let mut best = (cost(row, 0), Self::default());
        for (distance, other) in (1..).zip(earlier.rchunks(row.len()).take(CANDIDATES)) {
            let doubled = (dot(row, other) << (GAIN_BITS + 1)) / dot(other, other).max(1);
            let gain = ((doubled + doubled.signum()) / 2).clamp(-1024, 1024) as i32;
            let naming = COST + UNUSUAL_COST * i64::from(distance != usual_distance);
            if gain != 0 && naming < best.0 && naming + cost(other, gain) < best.0 {
                best = (naming + cost(other, gain), Self { distance, gain });
            }
        }
        best.1
    }
}
