//! Reports on a source or a document.

mod compare;

pub use compare::{CompareOptions, Comparison, Measures, SchemeResult, compare};
