//! What the model of deltas knows about each point of a glyph, along one axis.

use super::order::{Token, Visit, starts_contour, visits_along};
use super::symbols::key;
use crate::file::document::{Body, Contours, Glyph};

/// The length of a normal.
const NORMAL: i32 = 256;

/// What a delta belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Role {
    Anchor,
    /// An anchor with the same coordinate as the one before.
    Level,
    Control,
    /// A control whose deltas are all coded in whole steps.
    CoarseControl,
    ContourStart,
    Origin,
    Advance,
    Component,
}

impl Role {
    pub const COUNT: usize = Self::Component as usize + 1;
}

/// One point, component or phantom point along one axis, through all of a glyph's sets.
#[derive(Clone, Copy, Debug)]
pub(super) struct Track {
    pub visit: Visit,
    pub share: i32,
    pub role: Role,
    /// Its coordinate less that of its near anchor.
    pub size: i32,
    /// What its deltas may be proportional to: its distance along the axis, which follows width,
    /// and its normal, which follows weight.
    pub geometry: [i32; 2],
    /// Its own coordinate and normal.
    pub place_and_normal: [i32; 2],
    /// Keys for points that have the same shape, and the same coordinate, and have moved alike.
    pub shape: u32,
    pub place: u32,
    /// Two bits for how each recent delta was coded.
    pub outcomes: u32,
}

impl Track {
    /// Mirror images have deltas of opposite signs.
    pub fn sign(&self) -> i32 {
        self.size >> 31 | 1
    }
}

/// The tracks along x and along y, in the order of coding. The two phantom points are numbered
/// after the glyph's own.
pub(super) fn of<O>(glyph: &Glyph<O>) -> [Vec<Track>; 2] {
    let (tokens, own): (_, Vec<[i16; 2]>) = match &glyph.body {
        Body::Points(contours) => {
            (Token::all_of(contours), contours.points.iter().map(|point| point.at).collect())
        }
        Body::Composite(parts) => {
            (vec![Token::ALONE; parts.len()], parts.iter().map(|part| part.offset).collect())
        }
        Body::Outline(_) => (Vec::new(), Vec::new()),
    };
    let (origin, advance) = (own.len(), own.len() + 1);
    let coordinates = [0, 1].map(|axis| {
        let phantoms = [0, [i32::from(glyph.advance), 0][axis]];
        own.iter().map(|at| i32::from(at[axis])).chain(phantoms).collect::<Vec<_>>()
    });
    [0, 1].map(|axis| {
        let (along, across) = (&coordinates[axis][..], &coordinates[1 - axis][..]);
        let mut normals = vec![0; along.len()];
        let mut rightmost = origin;
        if let Body::Points(contours) = &glyph.body {
            fill_normals(contours, along, across, &mut normals);
            rightmost = (0..origin)
                .filter(|_| axis == 0)
                .max_by_key(|&point| along[point])
                .unwrap_or(origin);
        }
        let track = |visit: Visit| {
            let Visit { point, from, to, near } = visit;
            let (share, size) = (visit.share(along), along[point] - along[near]);
            let role = match &glyph.body {
                _ if point == origin => Role::Origin,
                _ if point == advance => Role::Advance,
                Body::Composite(_) => Role::Component,
                _ if starts_contour(&tokens, point) => Role::ContourStart,
                _ if visit.is_control() => Role::Control,
                _ if size == 0 => Role::Level,
                _ => Role::Anchor,
            };
            let shape = match role {
                Role::Control => [size.unsigned_abs(), along[to].abs_diff(along[from])],
                _ => [size.unsigned_abs(), across[point].abs_diff(across[from])],
            };
            let side = if point < origin { normals[point].signum() } else { role as i32 };
            Track {
                visit,
                share,
                role,
                size,
                geometry: [along, &normals]
                    .map(|values| values[point] - visit.interpolate(share, values)),
                place_and_normal: [along[point], normals[point]],
                shape: key([axis as u32, role as u32, shape[0], shape[1]]),
                place: key([2 + axis as u32, along[point] as u32, side as u32]),
                outcomes: 0,
            }
        };
        let visits =
            std::iter::once(Visit::anchor(origin, origin)).chain(visits_along(&tokens, axis));
        visits.chain([Visit::anchor(advance, rightmost)]).map(track).collect()
    })
}

/// The part along one axis of each point's normal, roughly: both of its edges push it outwards.
fn fill_normals(contours: &Contours, along: &[i32], across: &[i32], normals: &mut [i32]) {
    let push = |from: usize, to: usize| {
        let rise = across[to] - across[from];
        NORMAL * rise / (rise.abs() + (along[to] - along[from]).abs()).max(1)
    };
    for range in contours.ranges() {
        let mut arriving = push(range.end - 1, range.start);
        for point in range.clone() {
            let leaving = push(point, if point + 1 == range.end { range.start } else { point + 1 });
            normals[point] = (arriving + leaving).clamp(-NORMAL, NORMAL);
            arriving = leaving;
        }
    }
}
