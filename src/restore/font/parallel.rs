//! Work on every glyph at once.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::error::FontError;

/// Runs `job` for each glyph id. An error is that of the lowest id, at any thread count.
pub(super) fn each_glyph<T: Send>(
    count: usize,
    job: impl Fn(usize) -> Result<T, FontError> + Sync,
) -> Result<Vec<T>, FontError> {
    let first_failure = AtomicUsize::new(usize::MAX);
    let attempt = |id| {
        (id < first_failure.load(Ordering::Relaxed)).then(|| {
            job(id).inspect_err(|_| {
                first_failure.fetch_min(id, Ordering::Relaxed);
            })
        })
    };
    let results: Vec<_> = (0..count).into_par_iter().map(attempt).collect();
    results.into_iter().flatten().collect()
}
