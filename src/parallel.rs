//! Work shared between threads where `rayon` is built in. Results always come in order.

pub(crate) use implementation::{join, map, map_range};

#[cfg(feature = "convert")]
mod implementation {
    pub(crate) use rayon::join;
    use rayon::prelude::*;

    /// For a few large jobs: any thread may take any one.
    pub(crate) fn map<T: Sync, R: Send>(
        items: &[T],
        work: impl Fn(&T) -> R + Send + Sync,
    ) -> Vec<R> {
        items.par_iter().with_max_len(1).map(work).collect()
    }

    /// For many small jobs, which threads take in runs.
    pub(crate) fn map_range<R: Send>(
        count: usize,
        work: impl Fn(usize) -> R + Send + Sync,
    ) -> Vec<R> {
        // Left to itself, `rayon` makes so few runs that one thread ends long after the others.
        const RUNS: usize = 256;
        (0..count).into_par_iter().with_max_len(count.div_ceil(RUNS)).map(work).collect()
    }
}

#[cfg(not(feature = "convert"))]
mod implementation {
    pub(crate) fn join<A, B>(first: impl FnOnce() -> A, second: impl FnOnce() -> B) -> (A, B) {
        (first(), second())
    }

    pub(crate) fn map<T, R>(items: &[T], work: impl Fn(&T) -> R) -> Vec<R> {
        items.iter().map(work).collect()
    }

    pub(crate) fn map_range<R>(count: usize, work: impl Fn(usize) -> R) -> Vec<R> {
        (0..count).map(work).collect()
    }
}
