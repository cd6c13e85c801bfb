//! Fitting tests.
