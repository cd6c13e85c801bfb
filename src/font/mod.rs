//! Reads and rebuilds font files.
