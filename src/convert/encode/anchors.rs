//! Chooses among grids by the coordinates that must not move.
//!
//! A level edge on a whole or half pixel is crisp there and blurred anywhere else. A part that is
//! drawn in millimetres may be cut to those sizes. And a fill that shrinks back from the edge of
//! the picture leaves a pale line along it.

use std::collections::HashMap;

use kurbo::{Affine, Axis, ParamCurve, PathSeg, Point};

use crate::convert::fit::stored_corner;
use crate::convert::svg::{Cut, Placement, Slot, is_on_half_pixel, level_axis};
use crate::curve::outline::Grid;

/// The rungs of the ladder of grids in one octave.
const OCTAVE: usize = 8;

/// So many octaves of finer grids are tried for coordinates that were put where they are on purpose.
const OCTAVES: usize = 9;

/// An edge that moves by this many tolerances, or this many pixels, is as crisp as it was.
const CRISP: [f64; 2] = [1.0 / 16.0, 1.0 / 128.0];

/// If less than this share of the level edges lie on half pixels, they do so by chance.
const PIXEL_SHARE: f64 = 1.0 / 8.0;

/// If less than this share of the coordinates are round sizes, the drawing was not made to measure.
const MEASURED_SHARE: f64 = 1.0 / 3.0;

/// A gap of this many tolerances along the edge of the picture does not show.
const UNSEEN: f64 = 0.15;

/// Coordinates, in the paths' own units, that must stay within `slack`.
#[derive(Default)]
struct Anchors {
    values: Vec<f64>,
    slack: f64,
    /// How many grids are worth trying for them.
    tries: usize,
}

impl Anchors {
    fn hold_on(&self, grid: Grid) -> bool {
        let stored = |value: f64| stored_corner(Point::new(value, 0.0), grid).x;
        self.values.iter().all(|&value| (stored(value) - value).abs() <= self.slack)
    }
}

/// Paths of one scale.
pub(super) struct Group<'a> {
    pub cut: &'a Cut,
    pub paths: Vec<(&'a Slot, Placement)>,
    /// In displayed pixels.
    pub pixels: f64,
    /// The same tolerance in the paths' own units.
    pub tolerance: f64,
}

/// The grids from `coarsest` down.
fn ladder(coarsest: Grid) -> impl Iterator<Item = Grid> {
    let finer = Grid::at_most(coarsest.step()).filter(move |&grid| grid != coarsest);
    [coarsest].into_iter().chain(finer)
}

impl Group<'_> {
    /// The grid of each path. They all share one, unless the crisp edges of some need a far finer
    /// grid than the rest do.
    pub fn grids(&self, coarsest: Grid) -> Vec<Grid> {
        let for_all = self.grid(coarsest);
        if 2.0 * for_all.step() >= coarsest.step() || self.round_sizes().tries > 0 {
            return vec![for_all; self.paths.len()];
        }
        let mut is_demanding = self.demanding_paths(coarsest);
        self.add_those_that_meet(&mut is_demanding);
        let grids = [false, true].map(|part| {
            let own = self.paths.iter().zip(&is_demanding).filter(|(_, own)| **own == part);
            Self { paths: own.map(|(path, _)| *path).collect(), ..*self }.grid(coarsest)
        });
        is_demanding.into_iter().map(|part| grids[usize::from(part)]).collect()
    }

    /// Whether each path has a crisp edge off that grid of the first octave which suits the most.
    fn demanding_paths(&self, coarsest: Grid) -> Vec<bool> {
        let edges_of = |&path: &_| Self { paths: vec![path], ..*self }.crisp_edges();
        let edges: Vec<Anchors> = self.paths.iter().map(edges_of).collect();
        let size = |misses: &Vec<bool>| -> usize {
            let missing = self.paths.iter().zip(misses).filter(|(_, misses)| **misses);
            missing.map(|((slot, _), _)| slot.path.elements().len()).sum()
        };
        let misses = |grid| edges.iter().map(|own| !own.hold_on(grid)).collect();
        ladder(coarsest).take(OCTAVE).map(misses).min_by_key(size).unwrap_or_default()
    }

    /// Marks each path that has a vertex or a level line in common with a marked one, and so on.
    /// On two grids they would come apart.
    fn add_those_that_meet(&self, marked: &mut [bool]) {
        let places_of = |number: usize| {
            let (slot, Placement { to_display, .. }) = self.paths[number];
            let offset = to_display.translation();
            let key = move |own: [Option<f64>; 2]| {
                let own = own.map(|value| Some((64.0 * value? / self.tolerance).round() as i64));
                (own, [offset.x, offset.y].map(f64::to_bits))
            };
            slot.path.segments().flat_map(move |segment| {
                let line = level_axis(segment, self.tolerance).map(|axis| {
                    [Axis::Horizontal, Axis::Vertical]
                        .map(|own| (own == axis).then(|| segment.start().get_coord(axis)))
                });
                let ends = [segment.start(), segment.end()].map(|end| [Some(end.x), Some(end.y)]);
                ends.into_iter().chain(line).map(key)
            })
        };
        let mut owners: HashMap<_, Vec<usize>> = HashMap::new();
        for number in 0..marked.len() {
            places_of(number).for_each(|place| owners.entry(place).or_default().push(number));
        }
        let mut pending: Vec<usize> = (0..marked.len()).filter(|&number| marked[number]).collect();
        while let Some(number) = pending.pop() {
            let others = places_of(number).filter_map(|place| owners.remove(&place)).flatten();
            pending.extend(others.filter(|&other| !std::mem::replace(&mut marked[other], true)));
        }
    }

    /// The coarsest grid from `coarsest` down that keeps the most of what must not move.
    fn grid(&self, coarsest: Grid) -> Grid {
        // A trace has no sizes and no crisp edges to keep, other than its frame.
        let wanted = (!self.cut.is_traced).then(|| [self.round_sizes(), self.crisp_edges()]);
        let mut grids: Vec<Grid> = ladder(coarsest).take(OCTAVES * OCTAVE).collect();
        for anchors in wanted.iter().flatten() {
            if grids.iter().take(anchors.tries).any(|&grid| anchors.hold_on(grid)) {
                grids.retain(|&grid| anchors.hold_on(grid));
            }
        }
        grids.retain(|&grid| grid == coarsest || self.keeps_corners(grid));
        let frame = self.frame_corners();
        let first = grids.first().copied().unwrap_or(coarsest);
        let still_covers = |grid: &Grid| {
            frame.iter().all(|&(corner, to_display, edge)| {
                self.covers(to_display * stored_corner(corner, *grid), edge)
            })
        };
        let mut near = grids.into_iter().take_while(|grid| 2.0 * grid.step() > first.step());
        near.find(still_covers).unwrap_or(first)
    }

    fn segments(&self) -> impl Iterator<Item = (PathSeg, &Placement)> {
        let paths = self.paths.iter();
        paths.flat_map(|(slot, placement)| slot.path.segments().map(move |own| (own, placement)))
    }

    /// Whether rounding leaves every junction within the tolerance.
    fn keeps_corners(&self, grid: Grid) -> bool {
        let stays_near =
            |point: Point| stored_corner(point, grid).distance(point) < 0.96 * self.tolerance;
        grid.step() < 1.35 * self.tolerance || self.segments().all(|(own, _)| stays_near(own.end()))
    }

    /// The coordinates of the level and upright edges that lie on whole or half pixels.
    fn crisp_edges(&self) -> Anchors {
        let (mut values, mut level_edges) = (Vec::new(), 0);
        let tolerance = self.cut.default_tolerance();
        for (segment, placement) in self.segments() {
            let Some(axis) = level_axis(segment, tolerance / placement.scale) else { continue };
            level_edges += 1;
            if is_on_half_pixel(placement.to_display * segment, tolerance) {
                values.push(segment.start().get_coord(axis));
            }
        }
        let is_chance = (values.len() as f64) < PIXEL_SHARE * f64::from(level_edges);
        let slack = (CRISP[0] * tolerance).min(CRISP[1]) * self.tolerance / self.pixels;
        Anchors { values, slack, tries: if is_chance { OCTAVE } else { usize::MAX } }
    }

    /// The coordinates that are round sizes in the unit of a drawing that states one.
    fn round_sizes(&self) -> Anchors {
        let Some(unit) = self.cut.unit else { return Anchors::default() };
        let parts = unit.round_parts() * self.pixels / self.tolerance / unit.pixels();
        let points = self.segments().flat_map(|(segment, _)| [segment.start(), segment.end()]);
        let mut values: Vec<f64> = points.flat_map(|point| [point.x, point.y]).collect();
        let count = values.len() as f64;
        values.retain(|value| (value * parts - (value * parts).round()).abs() < 0.005);
        let is_measured = values.len() as f64 >= MEASURED_SHARE * count;
        Anchors { values, slack: 0.005 / parts, tries: if is_measured { usize::MAX } else { 0 } }
    }

    /// Whether a displayed point is on or beyond one of the four edges of the picture.
    fn covers(&self, point: Point, edge: usize) -> bool {
        let size = self.cut.size;
        [point.x, point.y, size.width - point.x, size.height - point.y][edge]
            <= UNSEEN * self.pixels
    }

    /// The ends of the fills' straight sides that cover an edge of the picture, and that edge.
    fn frame_corners(&self) -> Vec<(Point, Affine, usize)> {
        let mut corners = Vec::new();
        for (segment, &Placement { to_display, stroke, .. }) in self.segments() {
            let (PathSeg::Line(line), None) = (segment, stroke) else { continue };
            let ends = [line.p0, line.p1];
            let is_covered =
                |&edge: &usize| ends.iter().all(|&p| self.covers(to_display * p, edge));
            for edge in (0..4).filter(is_covered) {
                corners.extend(ends.map(|end| (end, to_display, edge)));
            }
        }
        corners
    }
}
