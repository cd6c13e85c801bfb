//! The rows of the table.

use serde::Serialize;

/// How one scheme did.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct SchemeResult {
    /// The scheme's [name](crate::scheme::Scheme::name).
    pub scheme: &'static str,
    /// How many edges each level makes of one edge.
    pub arity: usize,
    /// The smoothness of its limit with default parameters, such as `"C2"` or `"G1"`. `None` if
    /// that depends on the polygon.
    pub continuity: Option<&'static str>,
    /// Whether, with default parameters, its curve passes through every point of the polygon.
    pub interpolates: bool,
    /// The level that was measured.
    pub level: u32,
    /// How near and how fair its curves are.
    #[serde(flatten)]
    pub measures: Measures,
    /// The time to refine all the polygons on one thread: the only figure that varies from run to run.
    pub refine_seconds: f64,
}

/// How near and how fair a scheme's curves are. Distances are in tolerances.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Measures {
    /// The Hausdorff distance, contour by contour.
    pub worst_error: f64,
    /// The mean distance along the outlines.
    pub mean_error: f64,
    /// The pixels that change by more than a quarter, at 512 to the em or to the longer side.
    pub differing_pixels: usize,
    /// How many more times the contours change between turning left and right than they should.
    pub spurious_inflexions: usize,
    /// The largest change of curvature across one point, times the mean length of the curve along
    /// an edge of its polygon.
    pub curvature_jump: f64,
}
