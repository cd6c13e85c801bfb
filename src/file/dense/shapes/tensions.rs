//! The last pass over a contour: its tensions, now that its directions are known.

use super::bends::Bend;
use super::edge::half_octaves;
use crate::curve::outline::{Contour, Direction};
use crate::file::dense::entropy::{BitCoder, Part, Question, code_signed, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

/// Fills in the tensions.
pub(super) fn code_tensions(
    channel: &mut Channel<impl BitCoder>,
    bends: &mut [Bend],
    known: &Contour,
) {
    channel.coder.charge(Part::Tensions);
    let field = Field::Tension as u32;
    let mut previous = 0;
    for (index, bend) in bends.iter_mut().enumerate().filter(|(_, bend)| bend.edge.curved) {
        let turns = [bend.turn(0), bend.turn(1).map(|turn| -turn)];
        let [a, b] = turns.map(|turn| turn.unwrap_or(256));
        // About how far the curve stands off its chord, in grid steps.
        let bulge =
            half_octaves(((i64::from(bend.length) * i64::from(a.abs() + b.abs())) >> 12) as i32);
        let lopsided = 8 * (a - b).abs() / (a.abs() + b.abs() + 1);
        let level_ends = bend
            .directions
            .iter()
            .flatten()
            .filter(|d| d.is_multiple_of(Direction::QUARTER))
            .count() as u32;
        let in_run = turns.iter().filter(|turn| turn.is_none()).count() as u32;
        let broad = [
            hash([field, 0, bulge, level_ends, in_run]),
            hash([field, 1, bulge / 2, lopsided as u32, (a + b).unsigned_abs() / 256]),
            hash([field, 2, bulge / 2, i32::clamp(previous, -3, 3) as u32, bend.edge.joint as u32]),
        ];
        let near = hash([field, 3, bend.likeness, bulge / 4]);
        let narrow = [
            hash([field, 4, bend.signature(), a.unsigned_abs() + b.unsigned_abs()]),
            hash([field, 5, bulge, bend.edge.token(), level_ends]),
        ];
        let stored = known.edges.get(index).and_then(|edge| edge.curve).unwrap_or_default();
        bend.tension = code_signed(stored.tension, 2, |question, answer| {
            let [a, b, c] = broad.map(|context| context.wrapping_add(question.signed_bucket()));
            let hint = near.wrapping_add(
                Question::RELATIONS * question.bucket.min(2) + question.relation(bend.like_tension),
            );
            let narrow = narrow.map(|context| context ^ question.address());
            channel.bit(answer, [a, b, c, hint], narrow, Set::Tension.plus(bend.likeness))
        });
        previous = bend.tension;
    }
}
