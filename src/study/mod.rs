//! Ways to look at outlines: pixels, sizes beside rivals, and the schemes side by side.

mod compare;
mod curvature;
mod follow;
pub(crate) mod info;
pub mod polygon;
pub(crate) mod render;
mod stats;
#[cfg(test)]
mod training;

pub use compare::{CompareOptions, Comparison, Measures, SchemeResult, compare};
pub use stats::{
    BezierCount, Breakdown, FitStats, Fits, ModelSizes, Rivals, SourceKind, Stats, StatsOptions,
    SweepStep, stats, stats_with_progress,
};
