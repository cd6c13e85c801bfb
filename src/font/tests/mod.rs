//! Tests that read and write whole fonts.

mod support;
