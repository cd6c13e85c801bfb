//! The encoder's search for an earlier contour that a new one resembles.

use std::collections::HashMap;

use super::order::Token;
use super::symbols::{digits, key};
use crate::file::document::GridPoint;

/// So many of the latest contours with the right tokens are compared.
const CANDIDATES: usize = 48;

#[derive(Clone, Debug, Default)]
pub(super) struct Templates {
    /// For each contour so far, the steps from point to point.
    steps: Vec<Vec<i32>>,
    /// The contours that have the same tokens after their first, and the latest with the same steps.
    alike: HashMap<Vec<Token>, Vec<usize>>,
    equal: HashMap<u32, usize>,
}

impl Templates {
    /// Adds a contour, and returns the number of the earlier one that would save the most.
    pub fn add(&mut self, tokens: &[Token], points: &[GridPoint]) -> Option<usize> {
        let step = |pair: &[GridPoint]| {
            [0, 1].map(|axis| i32::from(pair[1].at[axis]) - i32::from(pair[0].at[axis]))
        };
        let steps: Vec<i32> = points.windows(2).flat_map(step).collect();
        let number = self.steps.len();
        let alike = self.alike.entry(tokens[1..].to_vec()).or_default();
        let digest = steps.iter().fold(0, |digest, &step| key([digest, step as u32]));
        let equal = self.equal.insert(digest, number);
        let equal = equal.filter(|equal| alike.binary_search(equal).is_ok());
        // In about half bits: a near guess saves leading digits, and each token is saved whole.
        let saving = |earlier: usize| {
            let saved = |(&own, &other): (&i32, &i32)| {
                1 + (digits(own) as i32 - digits(2 * (own - other)) as i32).max(-1)
            };
            let cost = 2 * digits((number - earlier) as i32) as i32;
            (steps.iter().zip(&self.steps[earlier]).map(saved).sum::<i32>() - cost, earlier)
        };
        let best = alike.iter().rev().take(CANDIDATES).copied().chain(equal).map(saving).max();
        alike.push(number);
        self.steps.push(steps);
        best.filter(|&(saving, _)| saving > 0).map(|(_, earlier)| earlier)
    }
}
