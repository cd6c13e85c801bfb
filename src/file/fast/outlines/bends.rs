//! The second pass over a contour: its directions and tensions, now that its points are known.

use super::segment::{Likeness, Segment};
use crate::curve::outline::{Contour, Curve, Direction};
use crate::file::error::{Damage, Result};
use crate::file::fast::alphabets::{Alphabet, context};
use crate::file::fast::channel::{Channel, Field, bits, class_of};
use crate::file::fast::range::Coder;
use crate::file::ledger::Part;

/// The symbols of [`Alphabet::Lattice`]. Those from the last on count halvings of the spacing.
const AS_MATCHED: usize = 0;
const ON_AXIS: usize = 1;
const RUNS_THROUGH: usize = 2;
const USUAL_SPACING: usize = 3;

/// Where a direction is.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Site {
    SmoothJoin,
    /// A corner of a curve whose other end has no direction yet.
    FirstCorner,
    SecondCorner,
}

/// A direction that is to be coded, and what is known about it.
struct Forecast {
    site: Site,
    /// The segment whose match is asked, and which end of it this is.
    index: usize,
    end: usize,
    /// What it is coded relative to.
    centre: Direction,
    /// A turn whose sign is taken as positive, so that mirror images share their statistics.
    turn: i32,
    length: i32,
}

/// Fills in the segments from `first` on, which are the edges of one contour.
pub(super) fn code(
    channel: &mut Channel<impl Coder>,
    segments: &mut [Segment],
    first: usize,
    known: &Contour,
) -> Result<()> {
    let edges = first..segments.len();
    let before = |index: usize| if index == first { edges.end - 1 } else { index - 1 };
    let stored = |index: usize| -> Curve {
        known.edges.get(index - first).and_then(|edge| edge.curve).unwrap_or_default()
    };
    for edge in &mut segments[first..] {
        edge.angle = Direction::of_chord(edge.chord);
        edge.directions = match edge.kind.shape.is_curve() {
            true => [None, edge.kind.shape.arrival(edge.chord)],
            false => [Some(edge.angle); 2],
        };
    }
    // Smooth joins first: two chords foretell them well, and they in turn foretell the corners.
    channel.coder.charge(Part::Directions);
    for index in edges.clone() {
        let (previous, own) = (&segments[before(index)], &segments[index]);
        if !own.kind.smooth {
            continue;
        }
        let mut direction = own.directions[0].or(previous.directions[1]);
        if direction.is_none() {
            let turn = previous.angle.turn_to(own.angle);
            let [behind, ahead] = [previous.length() + 1, own.length() + 1];
            let end = usize::from(previous.likeness >= own.likeness);
            let forecast = Forecast {
                site: Site::SmoothJoin,
                index: [index, before(index)][end],
                end,
                // The tangent of the circle through the three points.
                centre: previous.angle.turned(turn * behind / (behind + ahead)),
                turn,
                length: behind.max(ahead) - 1,
            };
            direction = code_direction(channel, segments, &forecast, stored(index).leave);
        }
        (segments[before(index)].directions[1], segments[index].directions[0]) =
            (direction, direction);
    }
    for index in edges.clone() {
        if !segments[index].kind.shape.is_curve() {
            continue;
        }
        channel.coder.charge(Part::Directions);
        let (curve, after) =
            (stored(index), if index + 1 == edges.end { first } else { index + 1 });
        for (end, joint, known) in [(0, index, curve.leave), (1, after, curve.arrive)] {
            let own = &segments[index];
            if own.directions[end].is_some() || segments[joint].kind.smooth {
                continue;
            }
            let far = own.turn(1 - end);
            let forecast = Forecast {
                site: if far.is_some() { Site::SecondCorner } else { Site::FirstCorner },
                index,
                end,
                // The direction that would make the curve symmetric.
                centre: own.angle.turned(-far.unwrap_or(0)),
                turn: far.map_or(own.angle.turn_to(segments[before(index)].angle), |far| -far),
                length: own.length(),
            };
            let direction = code_direction(channel, segments, &forecast, known);
            segments[index].directions[end] = Some(direction.ok_or(Damage::ImpossibleJoint)?);
        }
        channel.coder.charge(Part::Tensions);
        segments[index].tension = code_tension(channel, segments, index, curve.tension);
        if segments[index].tension.unsigned_abs() >= Curve::TENSION_RANGE {
            return Err(Damage::OutOfRange);
        }
    }
    Ok(())
}

fn code_direction(
    channel: &mut Channel<impl Coder>,
    segments: &[Segment],
    &Forecast { site, index, end, centre, turn, length }: &Forecast,
    known: Option<Direction>,
) -> Option<Direction> {
    let own = &segments[index];
    let like = &segments[own.like.index as usize];
    let matched = like
        .turn(end ^ usize::from(own.like.backward))
        .filter(|_| own.likeness == Likeness::Same && like.kind.shape.is_curve())
        .map(|turn| own.angle.turned(if own.like.mirrored { -turn } else { turn }));
    let (usual, axis) = (Direction::spacing_for(length), centre.rounded(Direction::QUARTER));
    let from_axis = bits(centre.turn_to(axis).unsigned_abs() >> usual.ilog2()).min(3) as usize;
    let row = 12 * usize::from(matched.is_some()) + 4 * site as usize + from_axis;
    let shape = own.kind.shape as u32;
    let narrow = context([row as u32, (matched == Some(axis)).into(), usual as u32, shape]);
    let lattice = known.map_or(RUNS_THROUGH, |known| match () {
        () if matched == Some(known) => AS_MATCHED,
        () if known == axis => ON_AXIS,
        () => USUAL_SPACING + (usual.ilog2() - (known.index() | usual).trailing_zeros()) as usize,
    });
    let (spacing, phase) = match channel.symbol(Alphabet::Lattice, row, narrow, lattice) {
        AS_MATCHED => return matched,
        ON_AXIS => return Some(axis),
        RUNS_THROUGH => return None,
        USUAL_SPACING => (usual, 0),
        // On a halved lattice only the new directions are possible.
        finer => {
            let phase = (usual >> (finer - USUAL_SPACING)).max(1);
            (2 * phase, phase)
        }
    };
    let (base, shift) = (centre.turned(-phase).rounded(spacing).turned(phase), spacing.ilog2());
    let sign = if turn < 0 { -1 } else { 1 };
    let steps_to =
        |direction: Direction, parts: i32| (parts * sign * base.turn_to(direction)) >> shift;
    let size = bits(turn.unsigned_abs() >> shift).min(7);
    let narrow = context([site as u32, size, (steps_to(centre, 4) + 2) as u32, shape, end as u32]);
    let row = 4 * site as usize + size as usize / 2;
    let steps =
        channel.small(Alphabet::Turn, row, narrow, known.map_or(0, |known| steps_to(known, 1)));
    Some(base.turned(sign * (steps % Direction::TURN) * spacing))
}

fn code_tension(
    channel: &mut Channel<impl Coder>,
    segments: &[Segment],
    index: usize,
    known: i32,
) -> i32 {
    let own = &segments[index];
    let like = &segments[own.like.index as usize];
    // Inside a run the turn is taken to be a sixteenth of a circle.
    let turning: i32 = [0, 1].map(|end| own.turn(end).map_or(256, i32::abs)).iter().sum();
    // About how far the curve stands off its chord.
    let bulge = class_of((own.length() * turning) as u32 >> 12).min(14) as u32;
    let is_on_axis = |end: &&Direction| end.is_multiple_of(Direction::QUARTER);
    let on_axes = own.directions.iter().flatten().filter(is_on_axis).count() as u32;
    let likeness = if like.kind.shape.is_curve() { own.likeness } else { Likeness::Unlike };
    if likeness > Likeness::Near {
        let is_same = usize::from(known == like.tension);
        if channel.option(Field::Same, likeness as u32, bulge, is_same) == 1 {
            return like.tension;
        }
    }
    let narrow = match likeness {
        Likeness::Near => context([like.tension as u32, bulge / 4, 99]),
        _ => context([bulge, on_axes, turning as u32 >> 8]),
    };
    channel.small(Alphabet::Tension, (2 * bulge + on_axes / 2) as usize, narrow, known)
}
