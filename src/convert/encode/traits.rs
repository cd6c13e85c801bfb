//! What a restored glyph must keep beyond the bound and its weight: its joining edges, its box,
//! its smooth joins, and its place within clip boxes.

use kurbo::{Affine, BezPath, CubicBez, PathSeg, Point, Rect, Shape, Vec2};

use super::placements::Placements;

/// An extreme counts as drawn if the handles reach no further than this beyond it, in font units.
const ON_EXTREME: f64 = 0.01;

/// A join shows as a kink if it turns by so many degrees more than the source does.
const KINK: f64 = 4.0;

/// From so many degrees on a join is plainly a corner, and a few more do not show.
const CORNER: f64 = 15.0;

/// Whether a glyph keeps its joining edges, its box and its clips once it is `restored` from a grid of `step` units.
pub(super) fn are_kept(
    source: &BezPath,
    restored: &BezPath,
    step: f64,
    placements: &Placements,
) -> bool {
    let ink = source.bounding_box();
    let keeps_joint = |&x: &f64| !has_edge_at(source, x) || touches(restored, x);
    let is_in_clip = |&(transform, clip): &(Affine, Rect)| {
        // No more is cut off than is of the source, but for half a unit.
        let room = clip.union((transform * source).bounding_box()).inflate(0.5, 0.5);
        room.contains_rect((transform * restored).bounding_box())
    };
    placements.joints.iter().all(keeps_joint)
        && keeps_box(ink, source.control_box(), restored.control_box(), step)
        && placements.clips.iter().all(is_in_clip)
}

fn has_edge_at(path: &BezPath, x: f64) -> bool {
    path.segments().any(|segment| {
        matches!(segment, PathSeg::Line(line) if line.p0.x == x && line.p1.x == x && line.p0 != line.p1)
    })
}

fn touches(path: &BezPath, x: f64) -> bool {
    path.iter().filter_map(|element| element.end_point()).any(|point| point.x == x)
}

/// A font states the box of its points. On a side where the source has one at the extreme of its
/// `ink`, that box may grow only by the rounding to both grids.
fn keeps_box(ink: Rect, before: Rect, after: Rect, step: f64) -> bool {
    let [ink, before, after] =
        [ink, before, after].map(|rect| [-rect.x0, -rect.y0, rect.x1, rect.y1]);
    let growth = step / 2.0 + 1.0;
    (0..4).all(|side| before[side] > ink[side] + ON_EXTREME || after[side] <= before[side] + growth)
}

/// Whether a join of `restored` turns visibly more than any of the source within `reach` of it.
pub(super) fn has_new_kink(source: &BezPath, restored: &BezPath, reach: f64) -> bool {
    let mut old = turns(source);
    old.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
    let is_new = |&(at, turn): &(Point, f64)| {
        let from_left = &old[old.partition_point(|(own, _)| own.x < at.x - reach)..];
        let mut near = from_left.iter().take_while(|(own, _)| own.x <= at.x + reach);
        turn > KINK
            && !near.any(|&(own, old)| {
                (turn - old <= KINK || old >= CORNER) && own.distance_squared(at) <= reach * reach
            })
    };
    turns(restored).iter().any(is_new)
}

/// Each join of a path's closed contours that turns at all, with its turn in degrees.
fn turns(path: &BezPath) -> Vec<(Point, f64)> {
    let mut turns = Vec::new();
    for contour in path.subpaths() {
        let ends = Vec::from_iter(kurbo::segments(contour.iter().copied()).filter_map(ends));
        for (&(_, _, before), &(at, after, _)) in ends.iter().zip(ends.iter().cycle().skip(1)) {
            let (sine, cosine) = (before.cross(after).abs(), before.dot(after));
            turns.extend(
                (sine > 1e-6 || cosine < 0.0).then(|| (at, libm::atan2(sine, cosine).to_degrees())),
            );
        }
    }
    turns
}

/// Where a segment starts, and the ways that it leaves and arrives, unless it has no length.
fn ends(segment: PathSeg) -> Option<(Point, Vec2, Vec2)> {
    let CubicBez { p0, p1, p2, p3 } = segment.to_cubic();
    let first = |reaches: [Vec2; 3]| reaches.into_iter().find(|reach| reach.hypot2() > 1e-12);
    Some((p0, first([p1 - p0, p2 - p0, p3 - p0])?, first([p3 - p2, p3 - p1, p3 - p0])?))
}
