//! Curved edges as the arcs and cubics of SVG path data. All lengths are in grid steps.
//!
//! The browser package repeats this arithmetic bit for bit: `docs/format/svg.md` states its order.

use std::ops::Range;

use kurbo::{CubicBez, Point, Vec2};

use super::cubic::{self, Piece, SAMPLE_LEVELS, length};
use super::{Contour, Curve, Refiner};

/// How far a segment that the encoder has checked against the source may be from the stored curve.
const PLANNED_ACCURACY: f64 = 3.0;

/// Such a segment is fitted to the points of this many levels.
const PLANNED_LEVELS: u32 = 3;

/// The share of the accuracy that an arc may use: rounding moves it further than a cubic.
const ARC_SHARE: f64 = 0.45;

/// The chords of arcs, in radii. Rounding shifts the centre of a flatter or a fuller one too far.
const ARC_CHORDS: Range<f64> = 0.1..1.75;

/// One command of path data. It starts where the last one ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Segment {
    /// Two handles and the end.
    Cubic([Point; 3]),
    /// Less than half a turn, from x towards y if `sweep`. Without a radius it is a quarter of an
    /// upright ellipse.
    Arc { to: Point, radius: Option<f64>, sweep: bool },
}

impl Segment {
    /// A quarter of the smallest tolerance that a grid can have, less what rounding to decimals
    /// takes.
    pub const ACCURACY: f64 = 0.138;

    /// The most that an end of a segment turns from the stored direction, in radians.
    pub const SWING: f64 = 0.01;

    fn cubic(CubicBez { p1, p2, p3, .. }: CubicBez) -> Self {
        Self::Cubic([p1, p2, p3])
    }
}

/// Turns curved edges into segments, reusing its buffers.
#[derive(Debug, Default)]
pub(crate) struct Segmenter {
    arcs: bool,
    refiner: Refiner,
    samples: Vec<Point>,
    cubics: Vec<(CubicBez, f64)>,
}

impl Segmenter {
    /// Without `arcs` it gives only cubics.
    pub fn new(arcs: bool) -> Self {
        Self { arcs, ..Self::default() }
    }

    /// Segments that follow edge `index` closely: none if it is straight.
    pub fn follow(&mut self, contour: &Contour, index: usize) -> Vec<Segment> {
        let Some(span) = contour.span(index) else { return Vec::new() };
        if self.arcs
            && let Some(arc) = quarter(contour, index).or_else(|| {
                circular(self.piece(contour, index..index + 1, SAMPLE_LEVELS)?, Segment::ACCURACY)
            })
        {
            return vec![arc];
        }
        cubic::fit(&span, Segment::ACCURACY, &mut self.refiner, &mut self.cubics);
        self.cubics.iter().map(|&(cubic, _)| Segment::cubic(cubic)).collect()
    }

    /// One segment that follows all of `edges` loosely, if they are curved and there is one.
    pub fn span(&mut self, contour: &Contour, edges: Range<usize>) -> Option<Segment> {
        let arcs = self.arcs;
        let piece = self.piece(contour, edges, PLANNED_LEVELS)?;
        circular(piece, PLANNED_ACCURACY).filter(|_| arcs).or_else(|| {
            let (cubic, error) = piece.with_free_handles(Segment::ACCURACY);
            let keeps = |handle: Vec2, unit| unit_cross(handle, unit) <= Segment::SWING;
            let is_close = error <= PLANNED_ACCURACY
                && keeps(cubic.p1 - cubic.p0, piece.tangents[0])
                && keeps(cubic.p3 - cubic.p2, piece.tangents[1]);
            is_close.then(|| Segment::cubic(cubic))
        })
    }

    /// `None` unless there are such edges and all are curved.
    fn piece(&mut self, contour: &Contour, edges: Range<usize>, levels: u32) -> Option<Piece<'_>> {
        contour.edges.get(edges.clone())?;
        self.samples.clear();
        self.samples.push(contour.from(edges.start).point());
        let mut tangents: Option<[Vec2; 2]> = None;
        for index in edges {
            self.refiner.start(&contour.span(index)?);
            self.refiner.refine_to(levels);
            self.samples.extend_from_slice(&self.refiner.points()[1..]);
            let own = cubic::end_tangents(&self.refiner);
            tangents.get_or_insert(own)[1] = own[1];
        }
        Some(Piece { samples: &self.samples, tangents: tangents? })
    }
}

/// The sine of the angle between a vector and a unit vector, sign aside.
fn unit_cross(vector: Vec2, unit: Vec2) -> f64 {
    vector.cross(unit).abs() / length(vector)
}

/// The edge as a quarter of an upright ellipse, which the predicted tension draws exactly.
fn quarter(contour: &Contour, index: usize) -> Option<Segment> {
    let edge = contour.edges[index];
    let Curve { leave, arrive, tension } = edge.curve?;
    let (leave, arrive) = (leave?.unit(), arrive?.unit());
    let chord = (edge.to - contour.from(index)).point().to_vec2();
    let is_quarter = tension == 0
        && leave.x * leave.y == 0.0
        && leave.dot(arrive) == 0.0
        && chord.dot(leave) > 0.0
        && chord.dot(arrive) > 0.0;
    let sweep = leave.cross(arrive) > 0.0;
    is_quarter.then(|| Segment::Arc { to: edge.to.point(), radius: None, sweep })
}

/// The arc through the ends and the middle sample of a piece, if it is close enough.
fn circular(Piece { samples, tangents }: Piece, accuracy: f64) -> Option<Segment> {
    let (from, to) = (samples[0], samples[samples.len() - 1]);
    let (chord, middle) = (to - from, samples[samples.len() / 2]);
    let (power, height) = ((middle - from).dot(middle - to), chord.cross(middle - from));
    let centre = from + chord * 0.5 + chord.turn_90() * (power / (2.0 * height));
    let radius = length(from - centre);
    let is_along =
        |end: Point, unit: Vec2| (end - centre).dot(unit).abs() <= Segment::SWING * radius;
    let is_on = |&sample: &Point| (length(sample - centre) - radius).abs() <= ARC_SHARE * accuracy;
    let is_arc = power < 0.0
        && ARC_CHORDS.contains(&(length(chord) / radius))
        && is_along(from, tangents[0])
        && is_along(to, tangents[1])
        && samples.iter().all(is_on);
    is_arc.then_some(Segment::Arc { to, radius: Some(radius), sweep: height < 0.0 })
}
