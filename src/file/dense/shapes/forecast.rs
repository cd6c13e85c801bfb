//! Predicts a direction from the chords round it.

use super::bends::Bend;
use super::edge::bits;
use crate::curve::outline::Direction;
use crate::file::dense::entropy::hash;

/// 45 degrees.
const OCTANT: i32 = Direction::QUARTER / 2;

/// Where a direction is, and which of the edges there has its other end known already.
#[derive(Clone, Copy)]
pub(super) enum Site {
    Smooth { far_ends_known: [bool; 2] },
    Corner { end: usize, far_end_known: bool },
}

impl Site {
    /// A number below 8.
    pub fn context(self) -> u32 {
        match self {
            Self::Smooth { far_ends_known: [before, after] } => {
                u32::from(before) + 2 * u32::from(after)
            }
            Self::Corner { end, far_end_known } => 4 + u32::from(far_end_known) + 2 * end as u32,
        }
    }

    /// The same without the detail.
    pub fn rough_context(self) -> u32 {
        if matches!(self, Self::Corner { .. }) { 4 } else { 0 }
    }
}

/// A direction to be coded, and what is known about it.
pub(super) struct Forecast {
    /// What it is coded relative to.
    pub centre: Direction,
    /// The usual spacing of directions for an edge of this length.
    pub spacing: i32,
    /// A turn whose sign is taken as positive, so that mirror images share their statistics.
    pub turn: i32,
    pub guesses: [Direction; 3],
    pub site: Site,
    /// At a smooth joint, how the two chords compare in length; at a corner, its angle in octants.
    pub shape: u32,
    /// How far the first guess may be trusted, from 0 to 3.
    pub likeness: u32,
    pub length: i32,
    /// The same wherever the same chords meet.
    pub signature: u32,
}

pub(super) fn smooth_forecast(before: &Bend, after: &Bend) -> Forecast {
    let turn = before.heading.turn_to(after.heading);
    let lengths = [before, after].map(|bend| i64::from(bend.length) + 1);
    // The tangent of the circle through the three points.
    let centre =
        before.heading.turned((i64::from(turn) * lengths[0] / (lengths[0] + lengths[1])) as i32);
    let like = if before.likeness >= after.likeness {
        before.like_direction(1)
    } else {
        after.like_direction(0)
    };
    let mirrors = [before.mirrored(1), after.mirrored(0)];
    let balance = (bits(before.length) as i32 - bits(after.length) as i32).clamp(-2, 2) + 2;
    Forecast {
        centre,
        spacing: Direction::spacing_for(before.length.max(after.length)),
        turn,
        guesses: [like, mirrors[0].unwrap_or(before.heading), mirrors[1].unwrap_or(after.heading)],
        site: Site::Smooth { far_ends_known: mirrors.map(|mirror| mirror.is_some()) },
        shape: balance as u32,
        likeness: before.likeness.max(after.likeness),
        length: before.length.max(after.length),
        signature: hash([before.signature(), after.signature()]),
    }
}

/// `neighbour` lies across the corner, and `opposite` at the edge's other end.
pub(super) fn corner_forecast(
    own: &Bend,
    end: usize,
    neighbour: Option<&Bend>,
    opposite: &Bend,
) -> Forecast {
    let beyond = neighbour.map(|bend| bend.directions[1 - end].unwrap_or(bend.heading));
    let corner = beyond.map_or(0, |beyond| own.heading.turn_to(beyond));
    let mirrored = own.mirrored(end);
    // At a thin tip the two sides are nearly opposite; elsewhere they often meet squarely.
    let square = beyond.map_or(own.heading, |beyond| {
        let quarters = (corner + OCTANT).div_euclid(Direction::QUARTER);
        beyond.turned(-quarters * Direction::QUARTER)
    });
    let far_turn = own.heading.turn_to(opposite.heading);
    // The sign of a corner means something only beside the way that the edge itself bends.
    let shape = match mirrored {
        Some(_) => (corner * own.turn(1 - end).unwrap_or(0).signum()).div_euclid(OCTANT) + 4,
        None => corner.abs() / OCTANT + 4 * i32::from(far_turn * corner > 0),
    };
    Forecast {
        centre: mirrored.unwrap_or(own.heading),
        spacing: Direction::spacing_for(own.length),
        turn: own.turn(1 - end).map_or(corner, |turn| -turn),
        guesses: [
            own.like_direction(end),
            square,
            if mirrored.is_some() { own.heading } else { own.heading.rounded(Direction::QUARTER) },
        ],
        site: Site::Corner { end, far_end_known: mirrored.is_some() },
        shape: shape as u32,
        likeness: own.likeness,
        length: own.length,
        signature: hash([own.signature(), own.turn(1 - end).map_or(u32::MAX, i32::unsigned_abs)]),
    }
}
