//! The second pass over a contour: its directions, now that all its points are known.

use super::kind::{Axis, Joint, PolygonEdge, bits, half_octaves};
use crate::curve::outline::{Contour, Direction};
use crate::file::dense::entropy::{BitCoder, Part, Question, code_signed, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

/// One edge during this pass and the next. Its ends are numbered 0 for the start and 1 for the end.
#[derive(Clone, Copy, Debug)]
pub(super) struct Bend {
    pub edge: PolygonEdge,
    heading: Direction,
    pub length: i32,
    pub directions: [Option<Direction>; 2],
    pub tension: i32,
    /// What the most similar earlier edge had, and how similar it was, from 0 to 3.
    pub like_turns: [i32; 2],
    pub like_tension: i32,
    pub likeness: u32,
}

impl Bend {
    pub fn new(edge: PolygonEdge) -> Self {
        Self {
            edge,
            heading: Direction::of_chord(edge.chord),
            length: edge.chord.length(),
            directions: [None, edge.axis.direction(edge.chord)],
            tension: 0,
            like_turns: [0; 2],
            like_tension: 0,
            likeness: 0,
        }
    }

    /// The turn from the chord to the direction at one end.
    pub fn turn(&self, end: usize) -> Option<i32> {
        self.directions[end].map(|direction| self.heading.turn_to(direction))
    }

    /// The direction at `end` that would make the edge symmetric.
    fn mirrored(&self, end: usize) -> Option<Direction> {
        self.turn(1 - end).map(|turn| self.heading.turned(-turn))
    }

    fn like_direction(&self, end: usize) -> Direction {
        self.heading.turned(self.like_turns[end])
    }

    /// The same for all edges whose chords are equal, up to mirroring.
    pub fn signature(&self) -> u32 {
        hash([self.edge.chord.x.unsigned_abs(), self.edge.chord.y.unsigned_abs()])
    }
}

/// A direction to be coded, and what is known about it.
struct Forecast {
    /// What it is coded relative to.
    centre: Direction,
    spacing: i32,
    /// A turn whose sign is taken as positive, so that mirror images share their statistics.
    turn: i32,
    guesses: [Direction; 3],
    /// What sort of place this is, and how far the first guess may be trusted.
    situation: u32,
    likeness: u32,
    length: i32,
    signature: u32,
}

/// Fills in the directions. `known` is the contour being written. Fails on an impossible joint.
pub(super) fn code_directions(
    channel: &mut Channel<impl BitCoder>,
    bends: &mut [Bend],
    closed: bool,
    known: &Contour,
) -> Option<()> {
    channel.coder.charge(Part::Directions);
    let count = bends.len();
    let before = |index: usize| (index + count - 1) % count;
    let stored = |index: usize, end: usize| {
        let curve = known.edges.get(index).and_then(|edge| edge.curve);
        curve.and_then(|curve| [curve.leave, curve.arrive][end]).unwrap_or_default()
    };
    for index in 0..count {
        let (previous, own) = (bends[before(index)], bends[index]);
        match (own.edge.joint, previous.edge.curved, own.edge.curved) {
            (Joint::Corner, ..) => {}
            (Joint::Through, true, true) if previous.edge.axis == Axis::Neither => {}
            (Joint::Smooth, true, true) => bends[index].directions[0] = previous.directions[1],
            (Joint::Smooth, false, true) => bends[index].directions[0] = Some(previous.heading),
            (Joint::Smooth, true, false) => bends[before(index)].directions[1] = Some(own.heading),
            _ => return None,
        }
    }
    // Smooth joins first: two chords foretell them well, and they in turn foretell the corners.
    for index in 0..count {
        let own = bends[index];
        if own.edge.joint == Joint::Smooth && own.edge.curved && own.directions[0].is_none() {
            let forecast = smooth_forecast(&bends[before(index)], &own);
            let direction = Some(code_direction(channel, &forecast, stored(index, 0)));
            (bends[before(index)].directions[1], bends[index].directions[0]) =
                (direction, direction);
        }
    }
    for index in
        (0..count).filter(|&index| known.edges.get(index).is_none_or(|edge| edge.curve.is_some()))
    {
        let after = (index + 1) % count;
        let ends_run = [index, after].map(|joint| bends[joint].edge.joint == Joint::Corner);
        for end in 0..2 {
            if bends[index].edge.curved && ends_run[end] && bends[index].directions[end].is_none() {
                let has_neighbour = closed || [index > 0, after > 0][end];
                let neighbour = has_neighbour.then(|| &bends[[before(index), after][end]]);
                let forecast = corner_forecast(
                    &bends[index],
                    end,
                    neighbour,
                    &bends[[after, before(index)][end]],
                );
                let own = &mut bends[index];
                own.directions[end] =
                    Some(code_corner(channel, own, end, &forecast, stored(index, end)));
            }
        }
    }
    Some(())
}

fn smooth_forecast(before: &Bend, after: &Bend) -> Forecast {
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
        situation: u32::from(mirrors[0].is_some())
            + 2 * u32::from(mirrors[1].is_some())
            + 16 * balance as u32,
        likeness: before.likeness.max(after.likeness),
        length: before.length.max(after.length),
        signature: hash([before.signature(), after.signature()]),
    }
}

/// `neighbour` lies across the corner, and `opposite` at the edge's other end.
fn corner_forecast(own: &Bend, end: usize, neighbour: Option<&Bend>, opposite: &Bend) -> Forecast {
    let beyond = neighbour.map(|bend| bend.directions[1 - end].unwrap_or(bend.heading));
    let corner = beyond.map_or(0, |beyond| own.heading.turn_to(beyond));
    let mirrored = own.mirrored(end);
    // At a thin tip the two sides are nearly opposite; elsewhere they often meet squarely.
    let square = beyond.map_or(own.heading, |beyond| {
        let quarters = (corner + Direction::QUARTER / 2).div_euclid(Direction::QUARTER);
        beyond.turned(-quarters * Direction::QUARTER)
    });
    let far_turn = own.heading.turn_to(opposite.heading);
    let shape = match mirrored {
        Some(_) => (corner * own.turn(1 - end).unwrap_or(0).signum()).div_euclid(512) + 4,
        None => corner.abs() / 512 + 4 * i32::from(far_turn * corner > 0),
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
        situation: 4 + u32::from(mirrored.is_some()) + 2 * end as u32 + 16 * shape as u32,
        likeness: own.likeness,
        length: own.length,
        signature: hash([own.signature(), own.turn(1 - end).map_or(u32::MAX, i32::unsigned_abs)]),
    }
}

/// At its start a curve may be level or upright, which the first pass has said only of its end.
fn code_corner(
    channel: &mut Channel<impl BitCoder>,
    own: &Bend,
    end: usize,
    forecast: &Forecast,
    known: Direction,
) -> Direction {
    let level = forecast.centre.rounded(Direction::QUARTER);
    if end == 0 {
        let steps_away = bits(forecast.centre.turn_to(level) / forecast.spacing);
        let liked = forecast.guesses[0].turn_to(level).abs() < forecast.spacing;
        let contexts = [
            hash([steps_away, own.edge.axis as u32, forecast.situation & 15]),
            hash([
                liked.into(),
                forecast.likeness,
                u32::from(forecast.guesses[1] == level),
                steps_away.min(2),
            ]),
        ];
        if channel.flag(Field::IsLevel, known == level, contexts, forecast.signature) {
            return level;
        }
    }
    code_direction(channel, forecast, known)
}

fn code_direction(
    channel: &mut Channel<impl BitCoder>,
    forecast: &Forecast,
    known: Direction,
) -> Direction {
    let field = Field::Direction as u32;
    let halvings = |direction: Direction| {
        let zeros = (direction.index() | forecast.spacing).trailing_zeros();
        (forecast.spacing.trailing_zeros() - zeros) as i32
    };
    let mut spacing = forecast.spacing;
    while spacing > 1 {
        let done = (forecast.spacing / spacing).ilog2().min(3);
        let contexts = [
            hash([done, forecast.situation & 15, half_octaves(forecast.length)]),
            hash([
                done,
                forecast.likeness,
                u32::from(forecast.likeness == 3 && halvings(forecast.guesses[0]) > done as i32),
            ]),
        ];
        if !channel.flag(
            Field::FinerDirection,
            !known.is_multiple_of(spacing),
            contexts,
            hash([forecast.signature, done]),
        ) {
            break;
        }
        spacing /= 2;
    }
    // On a halved lattice only the new directions are possible.
    let (step, phase) =
        if spacing < forecast.spacing { (2 * spacing, spacing) } else { (spacing, 0) };
    let base = forecast.centre.turned(-phase).rounded(step).turned(phase);
    let sign = if forecast.turn < 0 { -1 } else { 1 };
    let eighths =
        |direction: Direction| (8 * sign * base.turn_to(direction)) >> step.trailing_zeros();
    let guesses = forecast.guesses.map(|guess| (eighths(guess) + 4) >> 3);
    let (situation, size) = (forecast.situation, bits(forecast.turn / step));
    let broad = [
        hash([field, 0, situation, size]),
        hash([field, 1, situation & 15, eighths(forecast.centre) as u32 >> 1, size.min(3)]),
        hash([field, 2, situation & 15, step as u32, phase.min(1) as u32]),
    ];
    let near = [
        hash([field, 3, forecast.likeness, situation & 4]),
        hash([field, 4, situation & 15]),
        hash([field, 5, situation & 15]),
    ];
    let narrow = [
        hash([field, 6, forecast.signature, situation & 15, step as u32]),
        hash([field, 7, base.index() as u32, sign as u32, situation & 15, bits(forecast.length)]),
    ];
    let steps = code_signed(eighths(known) >> 3, 2, |question, answer| {
        let bucket = question.signed_bucket();
        let hint = |i: usize| {
            near[i].wrapping_add(
                Question::RELATIONS * (question.level.min(2) + 3 * u32::from(question.split == 1))
                    + question.relation(guesses[i]),
            )
        };
        let [a, b, c] = broad.map(|context| context.wrapping_add(bucket));
        let narrow = narrow.map(|context| context ^ question.address());
        channel.bit(
            answer,
            [a, b, c, hint(0), hint(1), hint(2)],
            narrow,
            Set::Direction.plus(forecast.likeness),
        )
    });
    base.turned((sign * steps).wrapping_mul(step) % Direction::TURN)
}
