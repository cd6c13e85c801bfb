//! What has been seen of the coordinates, and the start of a contour, which is coded from that.

use super::edge::{bits, half_octaves, pair};
use super::marks::{Histogram, Marks};
use crate::curve::outline::Node;
use crate::file::dense::entropy::{BitCoder, Question, code_signed, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

/// An outline's marks are dropped between contours once it has more points than this.
const CROWD: u32 = 40;

#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    /// The x and y of the points nearby: in this outline, unless it is crowded.
    nearby: [Marks; 2],
    /// The sizes of those edges' sides.
    sides: Marks,
    pub crowd: u32,
    /// The x and y of all points so far.
    all: [Histogram; 2],
    /// Grid steps in one unit of the source, or 0 if that is no whole number above 1.
    pub unit: i32,
    /// For each recent coordinate, whether it was a whole number of units; the latest is lowest.
    pub whole: u32,
}

/// A coordinate that is coded as a distance from `origin`.
#[derive(Clone, Copy)]
pub(super) struct Ray {
    /// 0 for x, 1 for y.
    pub axis: usize,
    pub origin: i32,
    pub sign: i32,
}

/// The distances just short of a question's split, and as many from it on.
#[derive(Clone, Copy)]
pub(super) struct Window {
    /// The base-2 logarithm of how many.
    pub width: u32,
    split: i32,
}

impl Window {
    #[inline]
    pub fn of(question: Question) -> Self {
        Self { width: question.level.min(6), split: question.split }
    }

    /// The least distance in each half.
    #[inline]
    fn distances(self) -> [i32; 2] {
        [self.split - (1 << self.width), self.split]
    }

    /// The least coordinate in each half.
    #[inline]
    fn coordinates(self, ray: Ray) -> [i32; 2] {
        let last = (1 << self.width) - 1;
        self.distances()
            .map(|first| if ray.sign > 0 { ray.origin + first } else { ray.origin - first - last })
    }
}

impl Places {
    pub fn forget_nearby(&mut self) {
        (self.nearby, self.sides, self.crowd) = Default::default();
    }

    pub fn begin_contour(&mut self, start: Node) {
        if self.crowd > CROWD {
            self.forget_nearby();
        }
        self.note(start, Node::default());
    }

    pub fn note(&mut self, point: Node, chord: Node) {
        self.crowd += 1;
        for axis in 0..2 {
            let (place, side) = (pair(point)[axis], pair(chord)[axis]);
            self.nearby[axis].insert(place);
            if side != 0 {
                self.sides.insert(side.abs());
                self.all[axis].insert(place);
                self.whole = self.whole << 1 | u32::from(self.unit > 0 && place % self.unit == 0);
            }
        }
    }

    /// Whether nearby points share a point's x, and its y, as a number below 4.
    pub fn alignment(&self, point: Node) -> u32 {
        2 * self.nearby[0].count(point.x, 1) + self.nearby[1].count(point.y, 1)
    }

    /// How many nearby points lie in each half, as a number below 9.
    #[inline]
    pub fn neighbours(&self, ray: Ray, window: Window) -> u32 {
        let [near, far] = window
            .coordinates(ray)
            .map(|first| self.nearby[ray.axis].count(first, 1 << window.width));
        3 * near + far
    }

    /// Whether a nearby edge has a side in each half, as a number below 4.
    #[inline]
    pub fn like_sides(&self, window: Window) -> u32 {
        let [short, long] =
            window.distances().map(|first| self.sides.count(first, 1 << window.width).min(1));
        2 * short + long
    }

    /// How the points so far are shared between a question's two answers, as a number below 51.
    #[inline]
    pub fn popularity(&self, ray: Ray, Question { low, split, high, .. }: Question) -> u32 {
        let rank = |distance: i32| {
            self.all[ray.axis]
                .at_most(ray.origin + ray.sign * distance.min(1 << 20) - i32::from(ray.sign > 0))
        };
        let [inner, outer] = [low, high].map(|end| rank(end).abs_diff(rank(split)) as i32);
        let lean = half_octaves(inner + 1) as i32 - half_octaves(outer + 1) as i32;
        17 * (bits(inner + outer).min(8) / 3) + (lean.clamp(-8, 8) + 8) as u32
    }

    /// Whether each half holds a whole or a half unit, and a whole length, as a number below 36.
    #[inline]
    pub fn roundness(&self, ray: Ray, window: Window) -> u32 {
        if self.unit == 0 {
            return 0;
        }
        let (length, unit) = (1 << window.width, self.unit);
        let holds = |first: i32| match (-first).rem_euclid(unit) {
            gap if gap < length => 2,
            gap => u32::from((0..length).contains(&(gap - unit / 2))),
        };
        let ([near, far], [short, long]) =
            (window.coordinates(ray).map(holds), window.distances().map(holds));
        3 * near + far + 9 * (2 * (short / 2) + long / 2)
    }

    /// Codes where a contour starts, y first. Bit 0 of `situation` is set for an outline's first.
    pub fn code_start(
        &self,
        channel: &mut Channel<impl BitCoder>,
        known: Node,
        guesses: [Node; 3],
        situation: u32,
    ) -> Node {
        let (mut start, is_first) = ([0; 2], situation & 1);
        for (axis, field) in [(1, Field::StartY as u32), (0, Field::StartX as u32)] {
            let y = start[1];
            let miss = |guess: Node| if axis == 1 { 0 } else { 1 + bits(y - guess.y).min(7) / 2 };
            let hints = [0, 1, 2].map(|i| {
                (pair(guesses[i])[axis], hash([field, i as u32, situation, miss(guesses[i])]))
            });
            let by_bucket = hash([field, 3, is_first, bits(guesses[1].length())]);
            let seen = hash([field, 4, is_first]);
            let y_is_whole = self.unit > 0 && y % self.unit == 0;
            let in_units = hash([field, 5, (self.whole & 255).count_ones() / 2, y_is_whole.into()]);
            let narrow = [
                hash([field, 6, is_first]),
                hash([field, 7, y as u32, is_first]),
                hash([field, 8, guesses[1].y as u32, y as u32]),
            ];
            start[axis] = code_signed(pair(known)[axis], 16, |question, answer| {
                let ray = Ray { axis, origin: 0, sign: if question.negative { -1 } else { 1 } };
                let window = Window::of(question);
                let [a, b, c] = hints.map(|(guess, context)| {
                    context.wrapping_add(
                        question.level.min(8) * Question::RELATIONS + question.relation(guess),
                    )
                });
                let broad = [
                    by_bucket.wrapping_add(question.signed_bucket()),
                    a,
                    b,
                    c,
                    seen.wrapping_add(9 * window.width + self.neighbours(ray, window)),
                    in_units.wrapping_add(9 * window.width + self.roundness(ray, window) % 9),
                ];
                let narrow = narrow.map(|context| context ^ question.address());
                channel.bit(answer, broad, narrow, Set::Start.plus(question.level.min(3)))
            });
        }
        Node::new(start[0], start[1])
    }
}
