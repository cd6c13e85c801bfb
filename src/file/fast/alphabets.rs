//! The sets of symbols, and the counts from which their weights come.
//!
//! A symbol's weight comes from two rows of counts. A *trained row* starts from the built-in
//! statistics. A *learnt row* starts empty, is found by hashing a narrower context, and forgets soon.

/// What a symbol says. The statistics hold the trained rows in this order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Alphabet {
    /// What comes next in an outline.
    Contour,
    /// Where an edge's chord comes from.
    Source,
    /// The signs of a chord.
    Heading,
    /// Line or curve, how it joins the last edge, and whether it ends along an axis.
    Kind,
    /// The size class of one side of a chord.
    Side,
    /// Which directions the next one is among.
    Lattice,
    /// A direction's place on its lattice.
    Turn,
    Tension,
    /// Which of three guesses is right, if any.
    Guess,
    /// The size class of a number.
    Number,
    /// How the next word of a table is made.
    Operation,
    /// Whether the byte that text's history votes for is right.
    Vote,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Layout {
    pub symbols: usize,
    pub trained_rows: usize,
    /// There are `2^learnt_bits` learnt rows.
    pub learnt_bits: u32,
    /// What a symbol adds to its trained row.
    pub increment: u16,
    /// What one count of a learnt row weighs, in 256ths of the trained row's total.
    pub share: u32,
    /// A learnt row is halved when its total passes this.
    pub memory: u16,
}

pub(super) const fn layout(
    symbols: usize,
    rows: (usize, u32),
    increment: u16,
    share: u32,
    memory: u16,
) -> Layout {
    Layout { symbols, trained_rows: rows.0, learnt_bits: rows.1, increment, share, memory }
}

/// By [`Alphabet`]: symbols, (trained rows, bits of learnt rows), increment, share, memory.
pub(crate) const LAYOUTS: [Layout; 12] = [
    layout(6, (20, 8), 32, 22, 9),
    layout(4, (288, 10), 10, 21, 22),
    layout(9, (82, 10), 60, 20, 12),
    layout(8, (97, 10), 150, 7, 30),
    layout(21, (80, 10), 55, 13, 11),
    layout(12, (24, 8), 16, 10, 60),
    layout(20, (12, 8), 45, 10, 60),
    layout(20, (30, 8), 66, 6, 15),
    layout(4, (72, 9), 8, 80, 9),
    layout(33, (21, 9), 68, 21, 17),
    layout(18, (104, 10), 86, 32, 12),
    layout(2, (200, 10), 20, 10, 20),
];

/// For each alphabet, where its trained rows and its learnt rows begin; then the sum of all sizes.
/// A row is a count for each symbol, then their total.
const STARTS: ([[usize; 2]; LAYOUTS.len()], usize) = {
    let (mut starts, mut end, mut index) = ([[0; 2]; LAYOUTS.len()], 0, 0);
    while index < LAYOUTS.len() {
        let Layout { symbols, trained_rows, learnt_bits, .. } = LAYOUTS[index];
        starts[index] = [end, end + trained_rows * (symbols + 1)];
        end = starts[index][1] + ((symbols + 1) << learnt_bits);
        index += 1;
    }
    (starts, end)
};

/// A trained row is halved when its total passes this.
const TRAINED_MEMORY: u16 = 12_000;

/// The counts that the letters `a` to `f` stand for in the statistics. Their square roots are about
/// evenly spaced, which loses the fewest bits. Sixteen levels would save 0.3%, and take twice the room.
pub(crate) const LEVELS: [u16; 6] = [8, 80, 300, 720, 1400, 2500];

/// Built-in statistics: a line for each alphabet, with a letter for each count of its trained rows.
/// Those for fonts lack the last line, since a font has no markup.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Statistics<'a>(pub &'a str);

/// The rows of every alphabet.
#[derive(Clone, Debug)]
pub(crate) struct Rows(Vec<u16>);

/// The two rows that weigh one symbol.
pub(super) struct RowPair<'a> {
    layout: Layout,
    trained: &'a mut [u16],
    learnt: &'a mut [u16],
    /// The weight of one learnt count.
    scale: u32,
}

impl Rows {
    pub fn new(statistics: Statistics) -> Self {
        let mut counts = vec![0; STARTS.1];
        for ((layout, [start, _]), line) in LAYOUTS.iter().zip(STARTS.0).zip(statistics.0.lines()) {
            let rows = counts[start..].chunks_exact_mut(layout.symbols + 1);
            for (row, letters) in rows.zip(line.as_bytes().chunks(layout.symbols)) {
                for (count, letter) in row.iter_mut().zip(letters) {
                    *count = LEVELS[usize::from(letter - b'a')];
                }
                row[layout.symbols] = row.iter().sum();
            }
        }
        Self(counts)
    }

    #[inline(always)]
    pub(super) fn pair(&mut self, alphabet: Alphabet, row: usize, context: u32) -> RowPair<'_> {
        let (layout, [first, second]) = (LAYOUTS[alphabet as usize], STARTS.0[alphabet as usize]);
        let (trained, learnt) = self.0.split_at_mut(second);
        layout.pair(&mut trained[first..], learnt, row, context)
    }
}

impl Layout {
    /// Picks one of an alphabet's `trained` rows, and one of its `learnt` rows.
    #[inline(always)]
    pub(super) fn pair<'a>(
        self,
        trained: &'a mut [u16],
        learnt: &'a mut [u16],
        row: usize,
        context: u32,
    ) -> RowPair<'a> {
        let (width, slot) = (self.symbols + 1, slot(context, self.learnt_bits));
        let trained = &mut trained[row * width..][..width];
        let scale = ((u32::from(trained[self.symbols]) * self.share) >> 8) + 1;
        RowPair { layout: self, trained, learnt: &mut learnt[slot * width..][..width], scale }
    }
}

impl RowPair<'_> {
    #[inline(always)]
    pub fn weight(&self, symbol: usize) -> u32 {
        u32::from(self.trained[symbol]) + self.scale * u32::from(self.learnt[symbol])
    }

    #[inline(always)]
    pub fn total(&self) -> u32 {
        self.weight(self.layout.symbols)
    }

    #[inline(always)]
    pub fn symbols(&self) -> std::ops::Range<usize> {
        0..self.layout.symbols
    }

    #[inline(always)]
    pub fn count(self, symbol: usize) {
        let Layout { symbols: total, increment, memory, .. } = self.layout;
        self.trained[symbol] += increment;
        self.trained[total] += increment;
        if self.trained[total] > TRAINED_MEMORY {
            // Rounding up leaves every symbol possible.
            halve(self.trained, 1);
        }
        self.learnt[symbol] += 1;
        self.learnt[total] += 1;
        if self.learnt[total] > memory {
            halve(self.learnt, 0);
        }
    }
}

#[inline(always)]
fn halve(row: &mut [u16], rounding: u16) {
    if let [counts @ .., total] = row {
        counts.iter_mut().for_each(|count| *count = (*count + rounding) >> 1);
        *total = counts.iter().sum();
    }
}

/// Several small numbers as one.
#[inline(always)]
pub(crate) fn context<const N: usize>(parts: [u32; N]) -> u32 {
    parts.into_iter().fold(0, |sum, part| sum.wrapping_mul(1021).wrapping_add(part))
}

/// A context's place among `2^bits`, by Fibonacci hashing.
#[inline(always)]
pub(crate) fn slot(context: u32, bits: u32) -> usize {
    (context.wrapping_mul(0x9E37_79B1) >> (32 - bits)) as usize
}
