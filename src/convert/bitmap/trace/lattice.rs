//! Finds the neighbours of pixels that are counted row by row.

/// A pixel's centre, or any other place in a picture.
pub(super) type Place = [f32; 2];

/// The size of a picture. Past its border, the nearest pixel stands in for a neighbour.
#[derive(Clone, Copy, Debug)]
pub(super) struct Lattice {
    pub width: usize,
    pub height: usize,
}

impl Lattice {
    pub fn count(self) -> usize {
        self.width * self.height
    }

    /// The column and the row.
    #[inline]
    pub fn cell(self, index: usize) -> [usize; 2] {
        // Dividing 32 bits is several times quicker, and the limit on pixels allows it.
        let (index, width) = (index as u32, self.width as u32);
        [(index % width) as usize, (index / width) as usize]
    }

    #[inline]
    pub fn centre(self, index: usize) -> Place {
        self.cell(index).map(|part| part as f32 + 0.5)
    }

    /// Left, right, above and below.
    #[inline]
    pub fn sides(self, index: usize) -> [usize; 4] {
        let [x, y] = self.cell(index);
        [
            index - usize::from(x > 0),
            index + usize::from(x + 1 < self.width),
            if y > 0 { index - self.width } else { index },
            if y + 1 < self.height { index + self.width } else { index },
        ]
    }

    /// The sides, and then the corners.
    #[inline]
    pub fn ring(self, index: usize) -> [usize; 8] {
        let [left, right, up, down] = self.sides(index);
        let corner = |row: usize, column: usize| row + column - index;
        let [a, b] = [corner(up, left), corner(up, right)];
        [left, right, up, down, a, b, corner(down, left), corner(down, right)]
    }

    pub fn border(self) -> impl Iterator<Item = usize> {
        let (width, count) = (self.width, self.count());
        let columns = (0..count).step_by(width).flat_map(move |left| [left, left + width - 1]);
        (0..width).chain(count - width..count).chain(columns)
    }

    /// The `value` that most pixels of the border have.
    pub fn commonest_on_border<T: Copy + Ord>(self, value: impl Fn(usize) -> T) -> T {
        let mut values = Vec::from_iter(self.border().map(value));
        values.sort_unstable();
        values.chunk_by(T::eq).max_by_key(|run| run.len()).map_or(values[0], |run| run[0])
    }

    /// Makes `patch` the pixels that hang together with `start` and that `claim` takes. It must
    /// take none twice. `neighbours` is [`Self::sides`] or [`Self::ring`].
    pub fn flood<const N: usize>(
        self,
        start: usize,
        neighbours: impl Fn(Self, usize) -> [usize; N],
        patch: &mut Vec<u32>,
        mut claim: impl FnMut(usize) -> bool,
    ) {
        patch.clear();
        patch.extend(claim(start).then_some(start as u32));
        let mut done = 0;
        while let Some(&index) = patch.get(done) {
            for other in neighbours(self, index as usize) {
                if claim(other) {
                    patch.push(other as u32);
                }
            }
            done += 1;
        }
    }
}

/// The items of a list at even steps: at least `count` of them, or all, and fewer than twice that.
pub(super) fn spaced<T: Copy>(items: &[T], count: usize) -> impl Iterator<Item = T> + Clone {
    items.iter().copied().step_by((items.len() / count).max(1))
}

/// The value that `share` of the others lie below, or 0 if there are none.
pub(super) fn quantile(values: impl Iterator<Item = f32>, share: f32) -> f32 {
    let mut values: Vec<f32> = values.collect();
    let Some(last) = values.len().checked_sub(1) else { return 0.0 };
    *values.select_nth_unstable_by((last as f32 * share + 0.5) as usize, f32::total_cmp).1
}
