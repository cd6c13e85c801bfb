//! The size of one side of an edge's chord. Most of a file's bits go here.

use super::edge::{Axis, Joint, PolygonEdge, bits, half_octaves, heading, pair};
use super::matcher::Guess;
use super::places::{Places, Ray, Window};
use super::walk::{Prediction, Walk};
use crate::curve::outline::Node;
use crate::file::dense::entropy::{BitCoder, Question, code_magnitude, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

const FIELD: u32 = Field::Coordinate as u32;

/// Sliding points lie on lattices of up to 2 to this power.
const LATTICE_LEVELS: u32 = 3;

/// A side that is about to be coded, with all that is known.
pub(super) struct Side<'a> {
    pub walk: &'a Walk,
    pub places: &'a Places,
    pub guesses: &'a [Guess; 2],
    pub prediction: Prediction,
    /// Its chord holds only signs.
    pub edge: PolygonEdge,
    /// 0 for x, 1 for y.
    pub axis: usize,
    /// The size of the other side, if that is known.
    pub other: Option<i32>,
}

impl Side<'_> {
    pub fn code(&self, channel: &mut Channel<impl BitCoder>, known: i32) -> i32 {
        let (places, axis, role, stage) =
            (self.places, self.axis as u32, self.role(), self.stage());
        let ray = Ray {
            axis: self.axis,
            origin: self.along(self.walk.pen),
            sign: self.along(self.edge.chord),
        };
        let (by_bucket, narrow, hints) = (self.by_bucket(), self.narrow(), self.hints());
        // Coordinates recur: within an outline (`seen`), across a font (`popular`), on the
        // fitter's lattices (`sliding`), and at whole units of the source (`in_units`).
        let seen = hash([FIELD, 7, stage, axis, places.crowd.min(32) / 12]);
        let popular = hash([FIELD, 8, role, axis]);
        let sliding = hash([FIELD, 9, role, self.other_lattice(), self.edge.joint as u32]);
        let slid = self.along(self.walk.pen - self.walk.anchor) * ray.sign;
        let in_units =
            hash([FIELD, 10, stage, places.whole & 3, (places.whole >> 2 & 63).count_ones() / 2]);
        code_magnitude(known, 16, false, |question, answer| {
            let (Question { level, bucket, .. }, window) = (question, Window::of(question));
            let phase = if level < LATTICE_LEVELS { (slid + question.low) as u32 % 8 } else { 0 };
            let hint = |(guess, context): (i32, u32)| {
                context.wrapping_add(window.width * Question::RELATIONS + question.relation(guess))
            };
            // Each sum is a number in mixed radix: a factor is the count of the values after it.
            let broad = [
                by_bucket.wrapping_add(bucket),
                hint(hints[0]),
                hint(hints[1]),
                hint(hints[2]),
                hint(hints[3]),
                seen.wrapping_add(
                    36 * window.width
                        + 9 * places.like_sides(window)
                        + places.neighbours(ray, window),
                ),
                popular.wrapping_add(51 * level.min(4) + places.popularity(ray, question)),
                sliding.wrapping_add(8 * level.min(LATTICE_LEVELS) + phase),
                in_units.wrapping_add(36 * level.min(3) + places.roundness(ray, window)),
            ];
            let narrow = narrow.map(|context| context ^ question.address());
            let is_possible = (question.low..question.high).contains(&hints[0].0);
            let is_sure = is_possible && self.guesses[0].quality > 2;
            channel.bit(
                answer,
                broad,
                narrow,
                Set::Side.plus(level.min(3) + 4 * u32::from(is_sure)),
            )
        })
    }

    fn along(&self, node: Node) -> i32 {
        pair(node)[self.axis]
    }

    fn across(&self, node: Node) -> i32 {
        pair(node)[1 - self.axis].abs()
    }

    /// 0 for a line along the axis, 1 for another line, 2 for a curve to an extreme's level, 3
    /// for one along that level, and 4 for another curve.
    fn role(&self) -> u32 {
        match (self.edge.curved, self.edge.axis) {
            (false, _) => u32::from(self.other != Some(0)),
            (true, Axis::Neither) => 4,
            (true, level) => 2 + u32::from((level == Axis::X) == (self.axis == 0)),
        }
    }

    fn stage(&self) -> u32 {
        self.role() + 5 * u32::from(self.other.is_some())
    }

    /// The level of the lattice through the anchor that the other coordinate lies on.
    fn other_lattice(&self) -> u32 {
        let slid = pair(self.walk.pen - self.walk.anchor)[1 - self.axis];
        let level =
            |other: i32| (slid + other * pair(self.edge.chord)[1 - self.axis]).trailing_zeros();
        self.other.map_or(LATTICE_LEVELS + 1, |other| level(other).min(LATTICE_LEVELS))
    }

    /// The context for the side's rough size.
    fn by_bucket(&self) -> u32 {
        let other_size = self.other.map_or(0, |other| 1 + half_octaves(other));
        let setting = self.walk.previous[0].axis as u32 ^ (3 * self.axis as u32);
        hash([FIELD, 0, self.role(), self.edge.joint as u32, setting, other_size])
    }

    /// Contexts in which the very same size is likely to recur.
    fn narrow(&self) -> [u32; 2] {
        let (axis, edge) = (self.axis as u32, self.edge);
        let other = self.other.map_or(u32::MAX, |other| other as u32);
        let tokens =
            if self.other.is_none_or(|other| other == 0) { self.walk.last_tokens(2) } else { 0 };
        [
            hash([FIELD, 1, axis, edge.curved.into(), other, tokens]),
            hash([
                FIELD,
                2,
                axis,
                self.along(edge.chord) as u32,
                self.role(),
                self.along(self.walk.pen) as u32,
            ]),
        ]
    }

    /// Sizes that it may have or be near, each with a context that says how likely that is.
    fn hints(&self) -> [(i32, u32); 4] {
        let ([best, second], stage, previous) = (self.guesses, self.stage(), self.walk.previous[0]);
        let size = |guess: &Guess| self.along(guess.edge.chord).abs();
        let after_level = previous.axis != Axis::Neither || !previous.curved;
        [
            (size(best), hash([FIELD, 3, self.trust(best), self.prediction as u32])),
            (size(second), hash([FIELD, 4, self.trust(second)])),
            (
                self.sloped(),
                hash([FIELD, 5, stage, self.edge.joint as u32, previous.curved.into()]),
            ),
            (
                self.other.unwrap_or(self.across(previous.chord)),
                hash([FIELD, 6, stage, after_level.into()]),
            ),
        ]
    }

    fn trust(&self, guess: &Guess) -> u32 {
        let miss = |other: i32| 1 + bits(self.across(guess.edge.chord) - other).min(3);
        let is_alike = guess.edge.curved == self.edge.curved
            && heading(guess.edge.chord) == heading(self.edge.chord);
        if is_alike {
            8 + 8 * self.other.map_or(0, miss) + guess.quality
        } else {
            guess.quality / 4
        }
    }

    /// With one side known, a line may be parallel to another, and a curve go on as it was.
    /// Otherwise the side may equal that of the edge before last.
    fn sloped(&self) -> i32 {
        let goes_on = self.edge.curved || self.edge.joint != Joint::Corner;
        let slope = if goes_on { self.walk.previous[0].chord } else { self.walk.slant };
        match (self.other, self.across(slope)) {
            (Some(other @ 1..), run @ 1..) => {
                (i64::from(other) * i64::from(self.along(slope).abs()) / i64::from(run))
                    .min(1 << 28) as i32
            }
            _ => self.along(self.walk.previous[1].chord).abs(),
        }
    }
}
