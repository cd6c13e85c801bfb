//! Tells unevenly lit paper from a third tone.

/// The classes between the ground and the ink. As many lie beyond the ground.
const CLASSES: usize = 32;

/// Flat pixels with less ink than the first are the ground, and with more than the second the ink.
const OWN_TONES: [f32; 2] = [0.1, 0.8];

/// A histogram of the pixels that lie in flat areas, by their share of ink.
pub(super) struct Flats([usize; 2 * CLASSES + 1]);

impl Default for Flats {
    fn default() -> Self {
        Self([0; 2 * CLASSES + 1])
    }
}

impl Flats {
    /// The most that shade may move the ground, as a share of the contrast. Much more would be ink.
    pub const DEEPEST_SHADE: f32 = 0.35;

    /// `share` is from -1 to 1.
    pub fn add(&mut self, share: f32) {
        self.0[class(share)] += 1;
    }

    /// How many are neither ink nor ground. Shade fades into the ground through every class
    /// between, whereas a third tone stands apart.
    pub fn of_other_tones(&self) -> usize {
        let [lightest, darkest] = [-Self::DEEPEST_SHADE, Self::DEEPEST_SHADE].map(class);
        let total: usize = self.0[lightest..=darkest].iter().sum();
        let is_gap = |class: &usize| 200 * self.0[*class] <= total;
        let [ground, ink] = OWN_TONES;
        let first = (lightest..class(0.0)).rfind(is_gap).unwrap_or(lightest).min(class(-ground));
        let last = (class(0.0) + 1..darkest).find(is_gap).unwrap_or(darkest).max(class(ground));
        self.0[..first].iter().chain(&self.0[last + 1..class(ink)]).sum()
    }
}

fn class(share: f32) -> usize {
    ((share + 1.0) * CLASSES as f32 + 0.5) as usize
}
