//! The buffers of the fitter, which are kept so that a fit allocates little.

use super::chain::Link;
use super::knots::Knot;
use super::trail::Trail;
use crate::curve::outline::Refiner;

/// Buffers that one thread reuses from fit to fit.
#[derive(Debug, Default)]
pub(super) struct Workspace {
    pub trail: Trail,
    pub refiner: Refiner,
    pub knots: Vec<Knot>,
    /// One for each knot.
    pub routes: Vec<Route>,
}

/// The cheapest way found to one knot.
#[derive(Clone, Copy, Debug)]
pub(super) struct Route {
    /// Infinite if there is none.
    pub bits: f32,
    /// The knot before, and the edge from it; `None` is a straight edge.
    pub previous: usize,
    pub link: Option<Link>,
    /// The bound on that edge's error, once it has passed the full check.
    pub error: Option<f64>,
    /// The first knot that proved to be far out of reach from here.
    pub horizon: usize,
    /// How far the edges tried from here have missed since one last fitted, in tolerances.
    pub shortfall: f64,
}

impl Route {
    pub const NONE: Self = Self {
        bits: f32::INFINITY,
        previous: 0,
        link: None,
        error: None,
        horizon: usize::MAX,
        shortfall: 0.0,
    };
}
