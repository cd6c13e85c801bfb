//! Cuts a stored contour into the polygons that any scheme can refine.
//!
//! Edges that meet smoothly are joined, whether or not a direction is stored between them, so
//! that a scheme which cannot follow directions still has neighbours to bend towards.

use kurbo::{Line, ParamCurveNearest, Point, Vec2};

use crate::curve::outline::{Contour, Refiner, Span};

/// Two edges meet smoothly if their directions differ by less than this many radians: about 1°.
const SMOOTH: f64 = 0.0175;

/// The level at which the stored curve stands in for its limit when parameters are fitted.
const TARGET_LEVEL: u32 = 5;

/// A polygon between two cuts, or a whole contour that has none. Lengths are in grid steps.
#[derive(Debug)]
pub(super) struct Run {
    /// A closed run does not repeat its first point.
    pub points: Vec<Point>,
    pub closed: bool,
    /// How many levels of the stored curve `points` holds besides the stored points.
    pub added_levels: u32,
    /// Empty for a chain of straight edges, and for a polygon that was given as it is.
    pub arcs: Vec<StoredArc>,
    /// Whether no scheme may bend it.
    pub is_straight: bool,
}

/// A curved edge as it is stored.
#[derive(Clone, Debug)]
pub(super) struct StoredArc {
    span: Span,
    /// The edge at [`TARGET_LEVEL`], both ends included.
    dense: Vec<Point>,
    directions: [Vec2; 2],
}

struct Side {
    chord: Line,
    arc: Option<StoredArc>,
}

/// The runs of a contour, end to end. A closed contour begins at a cut if it has one.
pub(super) fn runs(contour: &Contour) -> Vec<Run> {
    let mut refiner = Refiner::default();
    let mut sides: Vec<Side> =
        (0..contour.edges.len()).map(|index| Side::new(contour, index, &mut refiner)).collect();
    let Some(last) = sides.len().checked_sub(1) else {
        let points = vec![contour.start.point()];
        return vec![Run {
            points,
            closed: false,
            added_levels: 0,
            arcs: Vec::new(),
            is_straight: true,
        }];
    };
    if contour.closed {
        let before = |index: usize| &sides[index.checked_sub(1).unwrap_or(last)];
        match (0..=last).find(|&index| !before(index).runs_into(&sides[index])) {
            Some(cut) => sides.rotate_left(cut),
            None => return vec![Run::new(&sides, true)],
        }
    }
    sides.chunk_by(Side::runs_into).map(|sides| Run::new(sides, false)).collect()
}

impl Side {
    fn new(contour: &Contour, index: usize, refiner: &mut Refiner) -> Self {
        let chord = Line::new(contour.from(index).point(), contour.edges[index].to.point());
        // No scheme can bend an edge of no length.
        let arc = contour.span(index).filter(|_| chord.p0 != chord.p1).map(|span| {
            refiner.start(&span);
            refiner.refine_to(TARGET_LEVEL);
            let dense = refiner.points().to_vec();
            let directions = [0, dense.len() - 1].map(|end| refiner.tangent(end));
            StoredArc { span, dense, directions }
        });
        Self { chord, arc }
    }

    fn runs_into(&self, next: &Self) -> bool {
        match (&self.arc, &next.arc) {
            (Some(own), Some(next)) => {
                (own.directions[1] - next.directions[0]).hypot2().sqrt() < SMOOTH
            }
            (own, next) => own.is_none() && next.is_none(),
        }
    }
}

impl StoredArc {
    /// Whether its first-level point lies less than half as far from the chord as the curve gets,
    /// as in the middle of an S.
    fn middle_hides_bend(&self) -> bool {
        let chord = Line::new(self.dense[0], self.dense[self.dense.len() - 1]);
        let squared_height = |&point: &Point| chord.nearest(point, 0.0).distance_sq;
        let highest = self.dense.iter().map(squared_height).fold(0.0, f64::max);
        4.0 * squared_height(&self.dense[self.dense.len() / 2]) < highest
    }
}

impl Run {
    fn new(sides: &[Side], closed: bool) -> Self {
        let arcs: Vec<StoredArc> = sides.iter().filter_map(|side| side.arc.clone()).collect();
        let is_flat = arcs.len() == 1 + usize::from(closed);
        let added_levels = match is_flat {
            true => 1 + u32::from(arcs.iter().any(StoredArc::middle_hides_bend)),
            false => 0,
        };
        let mut run =
            Self { points: Vec::new(), closed, added_levels, is_straight: arcs.is_empty(), arcs };
        run.points = if run.is_straight {
            let end = sides.last().filter(|_| !closed).map(|side| side.chord.p1);
            sides.iter().map(|side| side.chord.p0).chain(end).collect()
        } else {
            run.stored_curve(0)
        };
        run
    }

    /// The directions of travel at the ends of an open curve.
    pub fn end_directions(&self) -> Option<[Vec2; 2]> {
        let (first, last) = self.arcs.first().zip(self.arcs.last()).filter(|_| !self.closed)?;
        Some([first.directions[0], last.directions[1]])
    }

    /// The stored curve along each edge of the polygon.
    pub fn targets(&self) -> Vec<Vec<Point>> {
        let stride = 1 << (TARGET_LEVEL - self.added_levels);
        let parts = self.arcs.iter().flat_map(|arc| arc.dense.windows(stride + 1).step_by(stride));
        parts.map(<[Point]>::to_vec).collect()
    }

    /// The stored curve, `levels` deeper than the polygon.
    pub fn stored_curve(&self, levels: u32) -> Vec<Point> {
        let (mut refiner, mut points) = (Refiner::default(), Vec::new());
        for arc in &self.arcs {
            refiner.start(&arc.span);
            refiner.refine_to(self.added_levels + levels);
            points.pop();
            points.extend_from_slice(refiner.points());
        }
        points.truncate(points.len() - usize::from(self.closed));
        points
    }
}
