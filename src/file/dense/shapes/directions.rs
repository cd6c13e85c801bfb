//! The second pass over a contour: its directions, once all its points are known.

use super::bends::Bend;
use super::edge::{Axis, Joint, bits, half_octaves};
use super::forecast::{Forecast, corner_forecast, smooth_forecast};
use crate::curve::outline::{Contour, Direction};
use crate::file::dense::entropy::{BitCoder, Part, Question, code_signed, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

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
    // Directions that follow from the joints cost nothing.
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
            hash([steps_away, own.edge.axis as u32, forecast.site.context()]),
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

/// The spacing of the lattice that a direction lies on: the usual one, halved by a flag at a time.
fn code_spacing(
    channel: &mut Channel<impl BitCoder>,
    forecast: &Forecast,
    known: Direction,
) -> i32 {
    let halvings = |direction: Direction| {
        let zeros = (direction.index() | forecast.spacing).trailing_zeros();
        (forecast.spacing.trailing_zeros() - zeros) as i32
    };
    let mut spacing = forecast.spacing;
    while spacing > 1 {
        let done = (forecast.spacing / spacing).ilog2().min(3);
        let contexts = [
            hash([done, forecast.site.context(), half_octaves(forecast.length)]),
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
    spacing
}

/// A direction, as steps along its lattice from the point nearest the forecast.
fn code_direction(
    channel: &mut Channel<impl BitCoder>,
    forecast: &Forecast,
    known: Direction,
) -> Direction {
    let field = Field::Direction as u32;
    let spacing = code_spacing(channel, forecast, known);
    // On a halved lattice only the new directions are possible.
    let (step, phase) =
        if spacing < forecast.spacing { (2 * spacing, spacing) } else { (spacing, 0) };
    let base = forecast.centre.turned(-phase).rounded(step).turned(phase);
    let sign = if forecast.turn < 0 { -1 } else { 1 };
    // Distances from the base, in eighths of a step.
    let eighths =
        |direction: Direction| (8 * sign * base.turn_to(direction)) >> step.trailing_zeros();
    let guesses = forecast.guesses.map(|guess| (eighths(guess) + 4) >> 3);
    let (site, size) = (forecast.site.context(), bits(forecast.turn / step));
    let broad = [
        hash([field, 0, site + 16 * forecast.shape, size]),
        hash([field, 1, site, eighths(forecast.centre) as u32 >> 1, size.min(3)]),
        hash([field, 2, site, step as u32, phase.min(1) as u32]),
    ];
    let near = [
        hash([field, 3, forecast.likeness, forecast.site.rough_context()]),
        hash([field, 4, site]),
        hash([field, 5, site]),
    ];
    let narrow = [
        hash([field, 6, forecast.signature, site, step as u32]),
        hash([field, 7, base.index() as u32, sign as u32, site, bits(forecast.length)]),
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
