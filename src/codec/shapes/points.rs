//! The first pass over a contour: the kind and the end point of each edge.

use super::kind::{Axis, Joint, Stride, bits, half_octaves, heading};
use super::marks::{Histogram, Marks};
use super::matcher::Guess;
use crate::codec::entropy::{BitCoder, Part, Question, code_magnitude, code_signed, hash};
use crate::codec::scalars::{Channel, FIRST_FREE_SET, Field};
use crate::outline::Node;

const KIND_SETS: usize = FIRST_FREE_SET;
const COORDINATE_SETS: usize = KIND_SETS + 4;
const START_SETS: usize = FIRST_FREE_SET + 20;

/// What has been seen of the coordinates.
#[derive(Clone, Debug, Default)]
pub(super) struct Places {
    /// The x and y of the points nearby: in this outline, unless it is crowded.
    nearby: [Marks; 2],
    /// The sizes of those edges' sides.
    sides: Marks,
    crowd: u32,
    /// The x and y of all points so far.
    all: [Histogram; 2],
    /// Grid steps in one unit of the source, or 0 if that is no whole number above 1.
    pub unit: i32,
    /// For each recent coordinate, whether it was a whole number of units; the latest is lowest.
    whole: u32,
}

impl Places {
    pub fn forget_nearby(&mut self) {
        (self.nearby, self.sides, self.crowd) = Default::default();
    }

    pub fn begin_contour(&mut self, start: Node) {
        if self.crowd > crate::tune(39, 40.0) as u32 {
            self.forget_nearby();
        }
        self.note(start, Node::default());
    }

    /// Codes where a contour starts.
    pub fn code_start(
        &self,
        channel: &mut Channel<impl BitCoder>,
        known: Node,
        guesses: [Node; 3],
        situation: u32,
    ) -> Node {
        let mut start = [0; 2];
        for (axis, field) in [(1, Field::StartY as u32), (0, Field::StartX as u32)] {
            let miss = |index: usize| {
                if axis == 1 { 0 } else { 1 + bits(start[1] - guesses[index].y).min(7) / 2 }
            };
            let hints: [(i32, u32); 3] = std::array::from_fn(|i| {
                (pair(guesses[i])[axis], hash([field, i as u32, situation, miss(i)]))
            });
            let (by_rung, seen) = (
                hash([field, 3, situation & 1, bits(guesses[1].length())]),
                hash([field, 4, situation & 1]),
            );
            let in_units = hash([
                field,
                5,
                (self.whole & 255).count_ones() / 2,
                u32::from(self.unit > 0 && start[1] % self.unit == 0),
            ]);
            let narrow = [
                hash([field, 6, situation & 1]),
                hash([field, 7, start[1] as u32, situation & 1]),
                hash([field, 8, guesses[1].y as u32, start[1] as u32]),
            ];
            start[axis] = code_signed(pair(known)[axis], 16, |question, answer| {
                let (width, sign) = (question.level.min(6), if question.negative { -1 } else { 1 });
                let hint = |i: usize| {
                    hints[i].1.wrapping_add(
                        question.level.min(8) * Question::RELATIONS + question.relation(hints[i].0),
                    )
                };
                let halves = halves(0, sign, question.split, 1 << width);
                let [near, far] = halves.map(|first| self.nearby[axis].count(first, 1 << width));
                let broad = [
                    by_rung.wrapping_add(2 * question.rung + u32::from(question.negative)),
                    hint(0),
                    hint(1),
                    hint(2),
                    seen.wrapping_add(9 * width + 3 * near + far),
                    in_units.wrapping_add(
                        9 * width
                            + 3 * self.roundness(halves[0], 1 << width)
                            + self.roundness(halves[1], 1 << width),
                    ),
                ];
                channel.bit(
                    answer,
                    broad,
                    narrow.map(|context| hash([context, question.identity()])),
                    START_SETS + question.level.min(3) as usize,
                )
            });
        }
        Node::new(start[0], start[1])
    }

    /// 2 if the `length` coordinates from `first` include a whole unit, 1 if half a unit, else 0.
    fn roundness(&self, first: i32, length: i32) -> u32 {
        if self.unit == 0 {
            return 0;
        }
        let gap = (-first).rem_euclid(self.unit);
        if gap < length { 2 } else { u32::from((0..length).contains(&(gap - self.unit / 2))) }
    }

    fn note(&mut self, point: Node, chord: Node) {
        self.crowd += 1;
        for (axis, (place, side)) in
            [(point.x, chord.x), (point.y, chord.y)].into_iter().enumerate()
        {
            self.nearby[axis].insert(place);
            if side != 0 {
                self.sides.insert(side.abs());
                self.all[axis].insert(place);
                self.whole = self.whole << 1 | u32::from(self.unit > 0 && place % self.unit == 0);
            }
        }
    }
}

/// How far the coding of a contour has come.
pub(super) struct Walk {
    pub start: Node,
    pub pen: Node,
    pub closed: bool,
    pub edges: u32,
    /// The last two edges, the latest first.
    previous: [Stride; 2],
    /// The tokens of the last edges, a byte each, the latest lowest.
    tokens: u64,
    /// Where the present smooth stretch began. Sliding points lie on coarse lattices through it.
    anchor: Node,
    /// The last slanted straight edge, to which later ones are often parallel.
    slant: Node,
    /// The corners of the box round the contour so far.
    bounds: [Node; 2],
}

impl Walk {
    pub fn new(start: Node, closed: bool) -> Self {
        Self {
            start,
            pen: start,
            closed,
            edges: 0,
            previous: Default::default(),
            tokens: 0,
            anchor: start,
            slant: Node::default(),
            bounds: [start; 2],
        }
    }

    /// Codes the next edge and moves to its end.
    pub fn code_stride(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        places: &mut Places,
        guesses: &[Guess; 2],
        known: Stride,
    ) -> Stride {
        channel.coder.charge(Part::Structure);
        let mut stride = self.code_kind(channel, guesses, known);
        if stride.joint == Joint::Corner || !self.previous[0].curved {
            self.anchor = self.pen;
        }
        if !(stride.last && self.closed) {
            channel.coder.charge(Part::Coordinates);
            // The level coordinate of an extreme is the surer one, so it goes first.
            let first = usize::from(stride.axis != Axis::Y);
            let (mut sides, known) = (pair(stride.chord), pair(known.chord));
            for (axis, is_second) in [(first, false), (1 - first, true)] {
                if sides[axis] != 0 {
                    let other =
                        (is_second || sides[1 - axis] == 0).then_some(sides[1 - axis].abs());
                    let side = Side { axis, sign: sides[axis], other, stride: &stride };
                    sides[axis] *=
                        self.code_side(channel, places, guesses, &side, known[axis].abs());
                }
            }
            stride.chord = Node::new(sides[0], sides[1]);
        }
        self.advance(stride);
        places.note(self.pen, stride.chord);
        stride
    }

    fn advance(&mut self, stride: Stride) {
        let (chord, [low, high]) = (stride.chord, self.bounds);
        self.pen = self.pen + chord;
        self.edges += 1;
        self.previous = [stride, self.previous[0]];
        self.tokens = self.tokens << 8 | u64::from(stride.token() + 1);
        if !stride.curved && chord.x != 0 && chord.y != 0 {
            self.slant = chord;
        }
        let Node { x, y } = self.pen;
        self.bounds =
            [Node::new(low.x.min(x), low.y.min(y)), Node::new(high.x.max(x), high.y.max(y))];
    }

    /// Codes all of a stride but the sizes of its sides: the chord that comes back holds only
    /// signs, unless it closes the contour.
    fn code_kind(
        &self,
        channel: &mut Channel<impl BitCoder>,
        guesses: &[Guess; 2],
        known: Stride,
    ) -> Stride {
        let field = Field::EdgeKind as u32;
        let (previous, home) = (&self.previous[0], self.start - self.pen);
        let [one, two, three] = [0xFF, 0xFFFF, 0xFF_FFFF].map(|mask| self.tokens as u32 & mask);
        let size = |chord: Node| bits(chord.x).div_ceil(2) + 8 * bits(chord.y).div_ceil(2);
        let progress = self.edges.min(4) + 5 * u32::from(self.closed);
        let broad = [
            hash([field, 0, one]),
            hash([field, 1, one, size(previous.chord)]),
            hash([field, 2, heading(home), heading(previous.chord), bits(home.length()) / 2]),
        ];
        let narrow = [
            hash([field, 3, two]),
            hash([field, 4, three, bits(previous.chord.length())]),
            hash([field, 5, self.tokens as u32, (self.tokens >> 32) as u32 & 0xFF]),
            hash([field, 6, one, previous.chord.x as u32, previous.chord.y as u32]),
        ];
        let mut broad = broad;
        let leads_home = guesses.iter().any(|guess| guess.stride.chord == home);
        let ending = [
            hash([field, 7, progress, bits(home.length()), u32::from(home.x == 0 || home.y == 0)]),
            hash([
                field,
                8,
                progress,
                leads_home.into(),
                bits(home.length()).wrapping_sub(bits((self.bounds[1] - self.bounds[0]).length())),
            ]),
        ];
        let votes = guesses.each_ref().map(|guess| guess.quality);
        let (mut path, mut agree) = (1, votes.map(|quality| quality > 0));
        let mut ask = |question: u32, answer: fn(&Stride) -> bool| {
            let says = guesses.each_ref().map(|guess| answer(&guess.stride));
            let vote = |i: usize| u32::from(says[i]) + 2 * u32::from(agree[i]) + 4 * votes[i];
            let opinions = hash([field, 9, question, vote(0), vote(1) & 3, vote(1) >> 3]);
            let salt = (path as u32).wrapping_mul(0x9E37_79B1) >> 20;
            let [a, b, c] = broad.map(|context| context.wrapping_add(salt));
            let (b, c) = if question == 0 { (ending[0], ending[1]) } else { (b, c) };
            let narrow = narrow.map(|context| context.wrapping_add(salt));
            let set =
                KIND_SETS + usize::from(agree[0] && votes[0] > 4) + 2 * usize::from(question == 0);
            let bit = channel.bit(answer(&known), [a, b, c, opinions], narrow, set);
            agree = [0, 1].map(|i| agree[i] && (says[i] == bit || question == 0));
            path = path * 3 + 1 + u64::from(bit) + 7 * u64::from(question);
            if question == 0 && bit && self.closed {
                broad[1] = hash([field, 10, heading(home), previous.class()]);
            }
            bit
        };
        let last = ask(0, |stride| stride.last);
        let curved = ask(1, |stride| stride.curved);
        let may_join = if self.edges == 0 { self.closed } else { curved || previous.curved };
        let may_run_on =
            curved && (self.edges == 0 || (previous.curved && previous.axis == Axis::Neither));
        let joint = match may_join && ask(2, |stride| stride.joint != Joint::Corner) {
            true if may_run_on && ask(3, |stride| stride.joint == Joint::Through) => Joint::Through,
            true => Joint::Smooth,
            false => Joint::Corner,
        };
        let chord = if last && self.closed {
            home
        } else {
            let x =
                if ask(4, |s| s.chord.x > 0) { 1 } else { -i32::from(ask(5, |s| s.chord.x < 0)) };
            let y =
                if ask(6, |s| s.chord.y > 0) { 1 } else { -i32::from(ask(7, |s| s.chord.y < 0)) };
            Node::new(x, y)
        };
        let axis = match curved && ask(8, |stride| stride.axis != Axis::Neither) {
            true if ask(9, |stride| stride.axis == Axis::X) => Axis::X,
            true => Axis::Y,
            false => Axis::Neither,
        };
        Stride { chord, curved, joint, axis, last }
    }

    fn code_side(
        &self,
        channel: &mut Channel<impl BitCoder>,
        places: &Places,
        guesses: &[Guess; 2],
        side: &Side,
        known: i32,
    ) -> i32 {
        let &Side { axis, sign, other, stride } = side;
        let field = Field::Coordinate as u32;
        let along = |node: Node| pair(node)[axis];
        let across = |node: Node| pair(node)[1 - axis].abs();
        let (origin, previous) = (along(self.pen), &self.previous[0]);
        let distance_to = |node: Node| (along(node) - origin) * sign;

        // 0: a line along the axis, 1: another line, 2: to an extreme's level, 3: along it, 4: another curve.
        let role = match (stride.curved, stride.axis) {
            (false, _) => u32::from(other != Some(0)),
            (true, Axis::Neither) => 4,
            (true, level) => 2 + u32::from((level == Axis::X) == (axis == 0)),
        };
        let stage = role + 5 * u32::from(other.is_some());
        let other_size = other.map_or(0, |other| 1 + half_octaves(other));
        let (exact_other, token) = (other.map_or(u32::MAX, |other| other as u32), stride.token());
        let by_rung = [
            hash([field, 0, axis as u32, token]),
            hash([
                field,
                1,
                role,
                stride.joint as u32,
                previous.axis as u32 ^ axis as u32 * 3,
                other_size,
            ]),
            hash([
                field,
                2,
                stage,
                previous.curved.into(),
                bits(along(previous.chord)),
                bits(across(previous.chord)),
            ]),
        ];
        let narrow = [
            hash([field, 3, axis as u32, stride.class(), stage]),
            hash([
                field,
                4,
                axis as u32,
                stride.curved.into(),
                exact_other,
                if other.is_none_or(|other| other == 0) { self.tokens as u32 & 0xFFFF } else { 0 },
            ]),
            hash([
                field,
                5,
                token,
                along(previous.chord).unsigned_abs(),
                across(previous.chord) as u32,
                exact_other,
            ]),
            hash([field, 6, axis as u32, sign as u32, role, origin as u32]),
        ];

        let trust = |guess: &Guess| {
            let miss = other.map_or(0, |other| 1 + bits(across(guess.stride.chord) - other).min(3));
            let same_kind = guess.stride.curved == stride.curved
                && heading(guess.stride.chord) == heading(stride.chord);
            if same_kind { 8 + 8 * miss + guess.quality } else { guess.quality / 4 }
        };
        // With one side known, a straight edge may be parallel to another, and a curve go on as it was.
        let slope = if stride.curved || stride.joint != Joint::Corner {
            previous.chord
        } else {
            self.slant
        };
        let sloped = match (other, across(slope)) {
            (Some(other), run @ 1..) if other > 0 => {
                (i64::from(other) * i64::from(along(slope).abs()) / i64::from(run)).min(1 << 28)
                    as i32
            }
            _ => along(self.previous[1].chord).abs(),
        };
        let far_side = self.bounds[usize::from(sign > 0)];
        let hints = [
            (along(guesses[0].stride.chord).abs(), hash([field, 7, trust(&guesses[0])])),
            (along(guesses[1].stride.chord).abs(), hash([field, 8, trust(&guesses[1])])),
            (
                distance_to(guesses[0].to),
                hash([
                    field,
                    9,
                    axis as u32,
                    guesses[0].quality,
                    u32::from(distance_to(guesses[0].to) == along(guesses[0].stride.chord).abs()),
                ]),
            ),
            (sloped, hash([field, 10, stage, stride.joint as u32, previous.curved.into()])),
            (
                distance_to(self.start),
                hash([
                    field,
                    11,
                    role,
                    u32::from(guesses[0].stride.last),
                    bits(across(self.start - self.pen)).min(5) / 2,
                ]),
            ),
            (distance_to(far_side), hash([field, 12, role, axis as u32, self.edges.min(8) / 3])),
            (
                other.unwrap_or(across(previous.chord)),
                hash([
                    field,
                    13,
                    stage,
                    u32::from(previous.axis != Axis::Neither || !previous.curved),
                ]),
            ),
        ];
        let seen = hash([field, 14, stage, axis as u32, places.crowd.min(32) / 12]);
        let popular = hash([field, 15, role, axis as u32]);
        let other_lattice = other.map_or(3, |other| {
            let offset =
                pair(self.pen - self.anchor)[1 - axis] + other * pair(stride.chord)[1 - axis];
            offset.trailing_zeros().min(2)
        });
        let sliding = hash([field, 16, role, other_lattice, stride.joint as u32]);
        let in_units =
            hash([field, 17, stage, places.whole & 3, (places.whole >> 2 & 63).count_ones() / 2]);

        code_magnitude(known, 16, false, |question, answer| {
            let Question { low, split, high, level, rung, .. } = question;
            let width = level.min(6);
            let hint = |index: usize| {
                hints[index]
                    .1
                    .wrapping_add(width * Question::RELATIONS + question.relation(hints[index].0))
            };
            let length = 1 << width;
            let halves = halves(origin, sign, split, length);
            let [near, far] = halves.map(|first| places.nearby[axis].count(first, length as u32));
            let [short, long] = [split - length, split]
                .map(|first| places.sides.count(first, length as u32).min(1));
            let rank = |distance: i32| {
                places.all[axis]
                    .at_most(origin + sign * distance.min(1 << 20) - i32::from(sign > 0))
            };
            let [inner, outer] =
                [rank(low).abs_diff(rank(split)), rank(split).abs_diff(rank(high))];
            let lean = (half_octaves(inner as i32 + 1) as i32
                - half_octaves(outer as i32 + 1) as i32)
                .clamp(-8, 8)
                + 8;
            let lattice = if level < 2 {
                let offset = (origin + sign * low - along(self.anchor)) * sign;
                sliding.wrapping_add(4 * level + (offset & 3) as u32)
            } else {
                sliding.wrapping_add(8)
            };
            let whole = if places.unit > 0 {
                let holds = |first: i32| places.roundness(first, length);
                let whole_length = |first: i32| holds(first) / 2;
                let state = 3 * holds(halves[0])
                    + holds(halves[1])
                    + 9 * (2 * whole_length(split - length) + whole_length(split));
                in_units.wrapping_add(36 * level.min(3) + state)
            } else {
                lattice.wrapping_add(16)
            };
            let broad = [
                by_rung[0].wrapping_add(rung),
                by_rung[1].wrapping_add(rung),
                by_rung[2].wrapping_add(rung),
                hint(0),
                hint(1),
                hint(2),
                hint(3),
                hint(4),
                hint(5),
                hint(6),
                seen.wrapping_add(36 * width + 9 * (2 * short + long) + 3 * near + far),
                popular.wrapping_add(
                    17 * (3 * level.min(4) + bits((inner + outer) as i32).min(8) / 3) + lean as u32,
                ),
                lattice,
                whole,
            ];
            let salt = (split as u32).wrapping_mul(0x9E37_79B1) >> 20;
            let sure = question.relation(hints[0].0) < 10 && guesses[0].quality > 4;
            channel.bit(
                answer,
                broad,
                narrow.map(|context| context.wrapping_add(salt)),
                COORDINATE_SETS + level.min(3) as usize + 4 * usize::from(sure),
            )
        })
    }
}

/// One side of an edge's chord, about to be coded.
struct Side<'a> {
    /// 0 for x, 1 for y.
    axis: usize,
    sign: i32,
    /// The size of the other side, if that is known.
    other: Option<i32>,
    stride: &'a Stride,
}

/// The least coordinate of the `length` on the near side of a split, and of those on its far side.
fn halves(origin: i32, sign: i32, split: i32, length: i32) -> [i32; 2] {
    if sign > 0 {
        [origin + split - length, origin + split]
    } else {
        [origin - split + 1, origin - split + 1 - length]
    }
}

fn pair(node: Node) -> [i32; 2] {
    [node.x, node.y]
}
