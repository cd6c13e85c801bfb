//! How much of each pixel one ink covers.

use super::lattice::Lattice;

/// Coverage from 0 to 255, in a frame of empty cells so that neighbours need no bounds.
pub(super) struct Field {
    pub width: usize,
    pub height: usize,
    pub cells: Vec<u8>,
    /// For each cell, whether a later layer paints over it. Empty if none does.
    covered: Vec<bool>,
}

impl Field {
    /// The width of the frame.
    pub const MARGIN: usize = 2;

    /// A field whose pixel at each index, counted row by row, has that `coverage`.
    pub fn new(lattice: Lattice, coverage: impl FnMut(usize) -> u8) -> Self {
        let Lattice { width, height } = lattice;
        Self { width, height, cells: framed(lattice, coverage), covered: Vec::new() }
    }

    pub fn covered_where(self, is_covered: impl Fn(usize) -> bool) -> Self {
        let lattice = Lattice { width: self.width, height: self.height };
        Self { covered: framed(lattice, is_covered), ..self }
    }

    #[inline]
    pub fn is_covered(&self, cell: usize) -> bool {
        self.covered.get(cell) == Some(&true)
    }

    pub fn stride(&self) -> usize {
        self.width + 2 * Self::MARGIN
    }
}

fn framed<T: Clone + Default>(
    Lattice { width, height }: Lattice,
    mut value: impl FnMut(usize) -> T,
) -> Vec<T> {
    let stride = width + 2 * Field::MARGIN;
    let mut cells = vec![T::default(); stride * (height + 2 * Field::MARGIN)];
    for (y, row) in cells.chunks_exact_mut(stride).skip(Field::MARGIN).take(height).enumerate() {
        for (x, cell) in row[Field::MARGIN..][..width].iter_mut().enumerate() {
            *cell = value(y * width + x);
        }
    }
    cells
}
