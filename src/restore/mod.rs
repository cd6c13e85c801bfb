//! A document to a TrueType font or an SVG, with no dependency beyond the decoder's.

pub(crate) mod font;
pub(crate) mod layout;
pub(crate) mod svg;

/// Exported Béziers lie within this many tolerances of the stored curve.
const EXPORT_SHARE: f64 = 0.25;
