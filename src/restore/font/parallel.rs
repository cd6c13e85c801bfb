//! Work on every glyph at once.

use std::sync::atomic::{AtomicUsize, Ordering};

use super::error::FontError;

/// Runs `job` for each glyph id. An error is that of the lowest id, at any thread count.
pub(crate) fn each_glyph<T: Send>(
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
    crate::parallel::map_range(count, attempt).into_iter().flatten().collect()
}
