//! Finds the borders that contours share, so that both sides are fitted alike.

use std::collections::{HashMap, HashSet};

use kurbo::Point;

use super::settings::{Settings, Stroke};
use super::source::{Segment, Shape, Subpath, in_steps};
use crate::curve::outline::Grid;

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

/// Who has one segment.
#[derive(Clone, Copy, Default)]
struct Owners {
    count: u32,
    /// A sum that tells one set of contours from another.
    digest: u64,
    /// What all their strokes amount to.
    stroke: Option<Stroke>,
}

impl Shape {
    /// Whether [`mark_shared`] found a curve that another contour has too.
    pub fn has_border(&self) -> bool {
        self.shared_segments().any(|segment| !segment.straight)
    }

    /// Whether it found a curve or a line.
    pub fn shares_a_segment(&self) -> bool {
        self.shared_segments().next().is_some()
    }

    fn shared_segments(&self) -> impl Iterator<Item = &Segment> {
        self.subpaths.iter().flat_map(|subpath| &subpath.segments).filter(|own| own.shared)
    }
}

/// Whether each of `shapes` is `chosen`, or is joined to a chosen one by a chain of borders.
pub(crate) fn joined_to(mut chosen: Vec<bool>, shapes: &[(Shape, Settings)]) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..chosen.len()).filter(|&number| chosen[number]).collect();
    if pending.is_empty() {
        return chosen;
    }
    let keys_of = |number: usize| {
        let (shape, settings) = &shapes[number];
        shape.shared_segments().map(|segment| key(segment, settings.grid))
    };
    let mut owners: HashMap<[Place; 2], Vec<usize>> = HashMap::new();
    for number in 0..shapes.len() {
        keys_of(number).for_each(|key| owners.entry(key).or_default().push(number));
    }
    while let Some(number) = pending.pop() {
        let others = keys_of(number).filter_map(|key| owners.remove(&key)).flatten();
        pending.extend(others.filter(|&other| !std::mem::replace(&mut chosen[other], true)));
    }
    chosen
}

/// Marks the segments that several contours have, and pins the points where a border begins,
/// ends or changes hands. A shape is fitted for the strokes of those that it borders on, too.
pub(crate) fn mark_shared(shapes: &mut [(Shape, Settings)]) {
    let owners = owners(shapes);
    let mut pins: HashSet<Place> = HashSet::new();
    for (shape, Settings { grid, stroke, .. }) in shapes.iter_mut() {
        let owners_of = |subpath: &Subpath| {
            Vec::from_iter(subpath.segments.iter().map(|segment| owners[&key(segment, *grid)]))
        };
        let owned: Vec<Vec<Owners>> = shape.subpaths.iter().map(owners_of).collect();
        *stroke = owned.iter().flatten().map(|owners| owners.stroke).fold(*stroke, Stroke::union);
        for (subpath, owned) in shape.subpaths.iter_mut().zip(owned) {
            for (segment, owners) in subpath.segments.iter_mut().zip(&owned) {
                segment.shared = owners.count > 1;
            }
            pins.extend(pins_of(subpath, &owned, *grid, stroke.is_some()));
        }
    }
    if pins.is_empty() {
        return;
    }
    for (shape, settings) in shapes {
        for subpath in &mut shape.subpaths {
            let mut after_shared = subpath.segments.last().is_some_and(|last| last.shared);
            for segment in &mut subpath.segments {
                let on_border =
                    std::mem::replace(&mut after_shared, segment.shared) || segment.shared;
                segment.pinned =
                    on_border && pins.contains(&place(segment.cubic.p0, settings.grid));
            }
        }
    }
}

fn owners(shapes: &[(Shape, Settings)]) -> HashMap<[Place; 2], Owners> {
    let mut all: HashMap<[Place; 2], Owners> = HashMap::new();
    let mut number = 0u64;
    for (shape, settings) in shapes {
        for subpath in &shape.subpaths {
            number += 1;
            let digest =
                number.wrapping_mul(0x9E37_79B9_7F4A_7C15).rotate_left(29).wrapping_mul(number | 1);
            for segment in &subpath.segments {
                let owners = all.entry(key(segment, settings.grid)).or_default();
                owners.count += 1;
                owners.digest = owners.digest.wrapping_add(digest);
                owners.stroke = Stroke::union(owners.stroke, settings.stroke);
            }
        }
    }
    all
}

fn pins_of(subpath: &Subpath, owners: &[Owners], grid: Grid, keeps_start: bool) -> Vec<Place> {
    let segments = &subpath.segments;
    let (Some(first), Some(last)) = (segments.first(), segments.last()) else {
        return Vec::new();
    };
    let changes_hands = |&index: &usize| {
        let before = (index + segments.len() - 1) % segments.len();
        owners[index].digest != owners[before].digest
            && (segments[index].shared || segments[before].shared)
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
