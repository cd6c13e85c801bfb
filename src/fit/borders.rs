//! Finds the borders that contours share, so that both sides are fitted alike.

use std::collections::{HashMap, HashSet};

use kurbo::Point;

use super::source::{Segment, Shape, Subpath, in_steps};
use crate::outline::Grid;

type Place = (Grid, [i64; 2]);

fn place(point: Point, grid: Grid) -> Place {
    let point = in_steps(point, grid.step());
    (grid, [point.x, point.y].map(|value| (value * 64.0 + 0.37) as i64))
}

/// The same for a segment and its reverse.
fn key(segment: &Segment, grid: Grid) -> [Place; 2] {
    let cubic = segment.cubic;
    let sum = |a: Point, b: Point| place(a + (b.to_vec2() * 0.618), grid);
    let ends = [sum(cubic.p0, cubic.p1), sum(cubic.p3, cubic.p2)];
    [ends[0].min(ends[1]), ends[0].max(ends[1])]
}

/// Marks the segments that several contours have, and pins the points where a border begins,
/// ends or changes hands. Each shape comes with the grid that it will be fitted on, and with
/// whether its contours keep their starts.
pub(crate) fn mark_shared(shapes: &mut [(&mut Shape, Grid, bool)]) {
    let mut subpaths: Vec<(&mut Subpath, Grid, bool)> = Vec::new();
    for (shape, grid, keeps_start) in shapes {
        subpaths.extend(shape.subpaths.iter_mut().map(|subpath| (subpath, *grid, *keeps_start)));
    }
    // For each segment, how many have it and a digest of who they are.
    let mut owners: HashMap<[Place; 2], (u32, u64)> = HashMap::new();
    for (number, (subpath, grid, _)) in (1u64..).zip(&subpaths) {
        for segment in &subpath.segments {
            let (count, digest) = owners.entry(key(segment, *grid)).or_default();
            *count += 1;
            *digest = digest.wrapping_add(
                number.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29).wrapping_mul(number | 1),
            );
        }
    }
    let mut pins: HashSet<Place> = HashSet::new();
    for (subpath, grid, keeps_start) in &mut subpaths {
        let owned: Vec<(u32, u64)> =
            subpath.segments.iter().map(|s| owners[&key(s, *grid)]).collect();
        for (segment, (count, _)) in subpath.segments.iter_mut().zip(&owned) {
            segment.shared = *count > 1;
        }
        pins.extend(pins_of(subpath, &owned, *grid, *keeps_start));
    }
    if pins.is_empty() {
        return;
    }
    for (subpath, grid, _) in &mut subpaths {
        let mut after_shared = subpath.segments.last().is_some_and(|last| last.shared);
        for segment in &mut subpath.segments {
            let on_border = std::mem::replace(&mut after_shared, segment.shared) || segment.shared;
            segment.pinned = on_border && pins.contains(&place(segment.cubic.p0, *grid));
        }
    }
}

fn pins_of(subpath: &Subpath, owners: &[(u32, u64)], grid: Grid, keeps_start: bool) -> Vec<Place> {
    let segments = &subpath.segments;
    let (Some(first), Some(last)) = (segments.first(), segments.last()) else {
        return Vec::new();
    };
    let changes_hands = |&index: &usize| {
        let before = (index + segments.len() - 1) % segments.len();
        owners[index] != owners[before] && (segments[index].shared || segments[before].shared)
    };
    let start_of = |index: usize| place(segments[index].cubic.p0, grid);
    let mut pins: Vec<Place> = (0..segments.len()).filter(changes_hands).map(start_of).collect();
    if keeps_start || !subpath.closed {
        pins.extend(first.shared.then(|| start_of(0)));
        pins.extend(last.shared.then(|| place(last.cubic.p3, grid)));
    } else if pins.is_empty() && first.shared {
        // An island and its hole need one seam, wherever each of them starts.
        pins.extend((0..segments.len()).map(start_of).min());
    }
    pins
}
