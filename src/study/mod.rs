//! Reports on a source: what it costs to store, and how the schemes compare on it.

mod compare;
mod stats;

pub use compare::{CompareOptions, Comparison, Measures, SchemeResult, compare};
pub use stats::{
    BezierCount, Breakdown, FitStats, Fits, Rivals, SourceKind, Stats, StatsOptions, SweepStep,
    stats, stats_with_progress,
};
