//! Finds the class matrices of a `GPOS` table, for an encoder. A wrong find costs only bytes.
//!
//! <https://learn.microsoft.com/typography/opentype/spec/gpos#pair-adjustment-positioning-format-2-class-pair-adjustment>

const PAIR_ADJUSTMENT: u16 = 2;
const EXTENSION: u16 = 9;

/// A smaller matrix does not repay its header.
const FEWEST_CELLS: usize = 32;

/// No real font has more subtables, and a crafted one could name billions.
const MOST_SUBTABLES: usize = 1 << 16;

/// A row is compared with at most this many above it.
const ROWS_TRIED: usize = 256;

/// In words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Matrix {
    pub start: usize,
    pub width: usize,
    pub height: usize,
}

/// The matrices of a table, in order. They may overlap.
pub(super) fn find(table: &[u16]) -> Vec<Matrix> {
    let word = |at: usize| table.get(at).copied().unwrap_or(0);
    // Offsets count bytes.
    let follow = |from: usize, at: usize| from + usize::from(word(at)) / 2;
    let list = follow(0, 4);
    let subtables = (0..usize::from(word(list))).flat_map(|index| {
        let lookup = follow(list, list + 1 + index);
        (0..usize::from(word(lookup + 2))).map(move |index| {
            match follow(lookup, lookup + 3 + index) {
                at if word(lookup) == EXTENSION => {
                    (word(at + 1), follow(at, at + 3) + (usize::from(word(at + 2)) << 15))
                }
                at => (word(lookup), at),
            }
        })
    });
    let matrix = |(kind, at): (u16, usize)| {
        let record = (word(at + 2).count_ones() + word(at + 3).count_ones()) as usize;
        let (start, height, width) =
            (at + 8, usize::from(word(at + 6)), record * usize::from(word(at + 7)));
        let fits = (FEWEST_CELLS..=table.len().saturating_sub(start))
            .contains(&width.saturating_mul(height));
        (kind == PAIR_ADJUSTMENT && word(at) == 2 && fits).then_some(Matrix {
            start,
            width,
            height,
        })
    };
    let mut matrices: Vec<_> = subtables.take(MOST_SUBTABLES).filter_map(matrix).collect();
    matrices.sort_unstable();
    matrices
}

impl Matrix {
    pub fn end(&self) -> usize {
        self.start + self.width * self.height
    }

    /// How far above the row that begins at `at` the most similar one is, or 0 if there is none.
    pub fn rows_back(&self, words: &[u16], at: usize) -> usize {
        let own = &words[at..at + self.width];
        let cost = |back: &usize| {
            // A value that must be spelt out costs about three times a zero in place of one.
            let cell = |(&own, &other): (&u16, &u16)| {
                u32::from(own != other) * if own == 0 { 2 } else { 4 }
                    + u32::from((own == 0) != (other == 0))
            };
            own.iter().zip(&words[at - back * self.width..]).map(cell).sum::<u32>()
                + 2 * back.ilog2()
        };
        (1..=ROWS_TRIED.min((at - self.start) / self.width)).min_by_key(cost).unwrap_or(0)
    }
}
