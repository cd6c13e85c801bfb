//! How true a trace is to its pixels.

use serde::Serialize;

/// A trace, drawn at its bitmap's size and set beside the pixels. These figures are measured, and
/// no bound on them is promised.
///
/// A ground that the trace leaves out is drawn too, and light that was evened out is even in both.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct TraceReport {
    /// The mean over all pixels of the largest difference in a channel, in levels out of 255.
    pub mean_difference: f64,
    /// The share of the pixels, from 0 to 1, for which one picture has a colour that is 48 levels
    /// or more from all that the other has within a pixel.
    pub wrong_share: f64,
    /// The column and row near which most of those lie, if they are enough to be plainly wrong.
    pub wrong_at: Option<[u32; 2]>,
    /// How many of the trace's colours are gradients.
    pub gradients: usize,
    /// Whether the picture was taken for unevenly lit paper, and its light evened out.
    pub is_light_evened: bool,
}
