//! What to compare.

use std::path::PathBuf;

use crate::convert::options::{EncodeOptions, Fit};

/// What to compare. Start from `CompareOptions::default()` and set what differs.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct CompareOptions {
    /// How a source is read and fitted. The default fit is [`Fit::Junctions`], whose points are
    /// the designer's: those of [`Fit::Compact`] are chosen to suit `tension`.
    pub encode: EncodeOptions,
    /// For a font, the text whose glyphs are compared. Default: a sample of its glyphs.
    pub text: Option<String>,
    /// The folder from which an SVG's linked images may be read. Default: none is read.
    pub resources: Option<PathBuf>,
    /// Parameters in place of the fitted or default ones, such as `("four-point.omega", "0.1")`.
    /// A name without a scheme is set wherever it means the same. A value is JSON or a bare word.
    pub parameters: Vec<(String, String)>,
}

impl Default for CompareOptions {
    fn default() -> Self {
        let encode = EncodeOptions { fit: Fit::Junctions, ..EncodeOptions::default() };
        Self { encode, text: None, resources: None, parameters: Vec::new() }
    }
}
