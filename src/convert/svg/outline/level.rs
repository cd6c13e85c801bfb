//! Level and upright edges, which are crisp on a whole or half pixel and blurred anywhere else.

use kurbo::{Affine, Axis, BezPath, ParamCurve, PathSeg};

/// An edge that is shorter than this many tolerances is too short to look crisp.
const SHORTEST: f64 = 4.0;

/// Coordinates that differ by this many tolerances were meant to be equal.
const EQUAL: f64 = 1.0 / 128.0;

/// A hairline is thinner than the first of these, in tolerances, and longer than the second.
const HAIRLINE: [f64; 2] = [4.0, 32.0];

/// Each side is compared with at most this many others, which keeps the time linear.
const MOST_TRIES: usize = 16;

/// The axis of the coordinate that does not change along a level or upright edge.
pub(crate) fn level_axis(segment: PathSeg, tolerance: f64) -> Option<Axis> {
    let cubic = segment.to_cubic();
    let is_constant = |&axis: &Axis| {
        let offsets =
            [cubic.p1, cubic.p2, cubic.p3].map(|point| (point - cubic.p0).get_coord(axis));
        offsets.iter().all(|offset| offset.abs() <= EQUAL * tolerance)
    };
    let is_long = (cubic.p3 - cubic.p0).hypot2().sqrt() >= SHORTEST * tolerance;
    [Axis::Horizontal, Axis::Vertical].into_iter().find(is_constant).filter(|_| is_long)
}

/// Whether a segment in displayed pixels is level or upright, and on a whole or half pixel.
pub(crate) fn is_on_half_pixel(segment: PathSeg, tolerance: f64) -> bool {
    level_axis(segment, tolerance).is_some_and(|axis| {
        let halves = 2.0 * segment.start().get_coord(axis);
        (halves - halves.round()).abs() <= 2.0 * EQUAL * tolerance
    })
}

/// Whether a polygon has two long sides, level or upright, that are very close and not both on
/// half pixels. Browsers round each side to a quarter of a device pixel, so the least move can add
/// or take away much of the ink between them.
pub(crate) fn has_hairline(path: &BezPath, to_display: Affine, tolerance: f64) -> bool {
    if !path.segments().all(|segment| matches!(segment, PathSeg::Line(_))) {
        return false;
    }
    let [thin, long] = HAIRLINE.map(|size| size * tolerance);
    let has_one = |across: Axis, along: Axis| {
        let displayed = path.segments().map(|segment| to_display * segment);
        let place = |side: &PathSeg| side.start().get_coord(across);
        let range = |side: &PathSeg| {
            let [from, to] = [side.start(), side.end()].map(|end| end.get_coord(along));
            from.min(to)..from.max(to)
        };
        let overlap = |a: &PathSeg, b: &PathSeg| {
            range(a).end.min(range(b).end) - range(a).start.max(range(b).start)
        };
        let is_side = |own: &PathSeg| {
            level_axis(*own, tolerance) == Some(across) && overlap(own, own) >= long
        };
        let mut sides: Vec<PathSeg> = displayed.filter(is_side).collect();
        sides.sort_by(|a, b| place(a).total_cmp(&place(b)));
        sides.iter().enumerate().any(|(index, own)| {
            sides[index + 1..].iter().take(MOST_TRIES).any(|other| {
                (EQUAL * tolerance..thin).contains(&(place(other) - place(own)))
                    && overlap(own, other) >= long
                    && !(is_on_half_pixel(*own, tolerance) && is_on_half_pixel(*other, tolerance))
            })
        })
    };
    has_one(Axis::Horizontal, Axis::Vertical) || has_one(Axis::Vertical, Axis::Horizontal)
}
