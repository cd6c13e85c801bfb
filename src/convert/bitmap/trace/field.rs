//! How much of each pixel one ink covers.

/// Coverage from 0 to 255, in a frame of empty cells so that neighbours need no bounds.
pub(super) struct Field {
    pub width: usize,
    pub height: usize,
    pub cells: Vec<u8>,
}

impl Field {
    /// The width of the frame.
    pub const MARGIN: usize = 2;

    /// A field whose pixel at each index, counted row by row, has that `coverage`.
    pub fn new(width: usize, height: usize, coverage: impl Fn(usize) -> u8) -> Self {
        let stride = width + 2 * Self::MARGIN;
        let mut cells = vec![0; stride * (height + 2 * Self::MARGIN)];
        let rows = cells.chunks_exact_mut(stride).skip(Self::MARGIN).take(height);
        for (y, row) in rows.enumerate() {
            for (x, cell) in row[Self::MARGIN..][..width].iter_mut().enumerate() {
                *cell = coverage(y * width + x);
            }
        }
        Self { width, height, cells }
    }

    pub fn stride(&self) -> usize {
        self.width + 2 * Self::MARGIN
    }
}
