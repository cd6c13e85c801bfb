//! The first pass over a contour: the kind and the end point of each edge.

use super::kind::{Axis, Joint, Stride, bits, heading, pair};
use super::matcher::Guess;
use super::places::Places;
use super::sides::Side;
use crate::codec::entropy::{BitCoder, Part, address, hash};
use crate::codec::scalars::{Channel, Field, Set};
use crate::outline::Node;

/// A guess is asked about whole if it is this good, or has been right this often in a row.
const GOOD_QUALITY: u32 = 4;
const GOOD_RUN: u32 = 2;

/// How far the coding of a contour has come.
pub(super) struct Walk {
    pub start: Node,
    pub pen: Node,
    pub closed: bool,
    pub edges: u32,
    /// The last two edges, the latest first.
    pub previous: [Stride; 2],
    /// The tokens of the last edges, a byte each, the latest lowest.
    pub tokens: u32,
    /// The last corner, line end or extreme. Sliding points lie on coarse lattices through it.
    pub anchor: Node,
    /// The last slanted straight edge, to which later ones are often parallel.
    pub slant: Node,
    /// The corners of the box round the contour so far.
    pub bounds: [Node; 2],
    /// A bit for each recent edge that the matcher foretold, the latest lowest.
    foretold: u32,
}

/// Whether an edge has the chord and the kind of the best guess.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verdict {
    NotAsked = 0,
    Differs = 1,
    Same = 2,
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
            foretold: 0,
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
        let verdict = self.code_verdict(channel, places, guesses, known);
        let mut stride = self.code_kind(channel, guesses, verdict, known);
        let previous = self.previous[0];
        if stride.joint == Joint::Corner || !previous.curved || previous.axis != Axis::Neither {
            self.anchor = self.pen;
        }
        if verdict != Verdict::Same && !(stride.last && self.closed) {
            channel.coder.charge(Part::Coordinates);
            // The level coordinate of an extreme is the surer one, so it goes first.
            let first = usize::from(stride.axis != Axis::Y);
            let mut sides = pair(stride.chord);
            for (axis, is_second) in [(first, false), (1 - first, true)] {
                if sides[axis] != 0 {
                    let other =
                        (is_second || sides[1 - axis] == 0).then_some(sides[1 - axis].abs());
                    let side = Side { walk: self, places, guesses, verdict, stride, axis, other };
                    sides[axis] *= side.code(channel, pair(known.chord)[axis].abs());
                }
            }
            stride.chord = Node::new(sides[0], sides[1]);
        }
        self.foretold = self.foretold << 1 | u32::from(stride.chord == guesses[0].stride.chord);
        self.advance(stride);
        places.note(self.pen, stride.chord);
        stride
    }

    fn advance(&mut self, stride: Stride) {
        let (chord, [low, high]) = (stride.chord, self.bounds);
        self.pen = self.pen + chord;
        self.edges += 1;
        self.previous = [stride, self.previous[0]];
        self.tokens = self.tokens << 8 | (stride.token() + 1);
        if !stride.curved && chord.x != 0 && chord.y != 0 {
            self.slant = chord;
        }
        let Node { x, y } = self.pen;
        self.bounds =
            [Node::new(low.x.min(x), low.y.min(y)), Node::new(high.x.max(x), high.y.max(y))];
    }

    /// Where the guess is good, one decision stands for the twenty that would spell it out.
    fn code_verdict(
        &self,
        channel: &mut Channel<impl BitCoder>,
        places: &Places,
        [best, second]: &[Guess; 2],
        known: Stride,
    ) -> Verdict {
        if best.quality < GOOD_QUALITY && (best.run < GOOD_RUN || best.quality == 0) {
            return Verdict::NotAsked;
        }
        let (field, Stride { chord, curved, .. }) = (Field::Foretold as u32, best.stride);
        let (to, previous) = (self.pen + chord, self.previous[0].chord);
        let in_place = u32::from(to.x == best.to.x) + 2 * u32::from(to.y == best.to.y);
        let run = bits(best.run as i32).min(5);
        let straight = u32::from(chord.x == 0) + 2 * u32::from(chord.y == 0);
        let broad = [
            hash([field, 0, best.quality, run, second.quality]),
            hash([field, 1, self.foretold & 31, best.pointer.manner()]),
            hash([
                field,
                2,
                places.alignment(to),
                straight,
                in_place,
                (to == self.start).into(),
                best.stride.last.into(),
            ]),
            hash([field, 3, bits(chord.length()), best.stride.class(), run.min(2)]),
        ];
        let size = |chord: Node| hash([chord.x.unsigned_abs(), chord.y.unsigned_abs()]);
        let narrow = [
            hash([field, 4, size(chord)]),
            hash([field, 5, size(chord), size(previous), size(self.previous[1].chord)]),
        ];
        let is_same = known.chord == chord && known.curved == curved;
        if channel.bit(is_same, broad, narrow, Set::Foretold.plus(0)) {
            Verdict::Same
        } else {
            Verdict::Differs
        }
    }

    /// Codes all of a stride but the sizes of its sides. The chord that comes back holds only
    /// signs, unless it was foretold or closes the contour.
    fn code_kind(
        &self,
        channel: &mut Channel<impl BitCoder>,
        guesses: &[Guess; 2],
        verdict: Verdict,
        known: Stride,
    ) -> Stride {
        let (previous, home) = (&self.previous[0], self.start - self.pen);
        let foretold = (verdict == Verdict::Same).then_some(guesses[0].stride);
        let mut quiz = Quiz::new(self, guesses, verdict, known);
        let last = match foretold {
            Some(stride) if self.closed && stride.chord != home => false,
            _ => quiz.ask_last(channel),
        };
        let curved = match foretold {
            Some(stride) => {
                quiz.line = 1 + heading(stride.chord);
                stride.curved
            }
            None => quiz.ask(channel, 1, 1 + u32::from(last), |stride| stride.curved),
        };
        let may_join = if self.edges == 0 { self.closed } else { curved || previous.curved };
        let may_run_on =
            curved && (self.edges == 0 || (previous.curved && previous.axis == Axis::Neither));
        let sort = 2 * u32::from(curved) + u32::from(last);
        let joint = match may_join
            && quiz.ask(channel, 2, 3 + sort, |stride| stride.joint != Joint::Corner)
        {
            true if may_run_on
                && quiz.ask(channel, 3, 5 + sort, |stride| stride.joint == Joint::Through) =>
            {
                Joint::Through
            }
            true => Joint::Smooth,
            false => Joint::Corner,
        };
        quiz.line += 16 * (1 + sort + 4 * joint as u32);
        let chord = match foretold {
            _ if last && self.closed => home,
            Some(stride) => stride.chord,
            None => quiz.ask_signs(channel),
        };
        let quadrant = u32::from(chord.x > 0) + 2 * u32::from(chord.y > 0);
        let axis = match curved
            && quiz.ask(channel, 8, 8 + quadrant, |stride| stride.axis != Axis::Neither)
        {
            true if quiz.ask(channel, 9, 12 + quadrant, |stride| stride.axis == Axis::X) => Axis::X,
            true => Axis::Y,
            false => Axis::Neither,
        };
        Stride { chord, curved, joint, axis, last }
    }
}

/// The questions about one edge's kind.
struct Quiz<'a> {
    walk: &'a Walk,
    guesses: &'a [Guess; 2],
    verdict: Verdict,
    known: Stride,
    broad: [u32; 3],
    narrow: [u32; 1],
    /// With a question's slot, it stands for the answers so far.
    line: u32,
    /// Whether each guess has been right so far.
    agree: [bool; 2],
}

impl<'a> Quiz<'a> {
    const FIELD: u32 = Field::EdgeKind as u32;

    fn new(walk: &'a Walk, guesses: &'a [Guess; 2], verdict: Verdict, known: Stride) -> Self {
        let (field, previous, home) = (Self::FIELD, walk.previous[0], walk.start - walk.pen);
        let slid = walk.pen - walk.anchor;
        let lattice = (slid.x | slid.y).trailing_zeros().min(3);
        let broad = [
            hash([field, 0, walk.tokens & 0xFF, steepness(previous.chord)]),
            hash([field, 1, previous.class(), bits(previous.chord.length()), lattice]),
            hash([field, 2, heading(home), heading(previous.chord), bits(home.length()) / 2]),
        ];
        let narrow = [hash([field, 3, walk.tokens & 0xFFFF])];
        let agree = guesses.each_ref().map(|guess| guess.quality > 0);
        Self { walk, guesses, verdict, known, broad, narrow, line: 0, agree }
    }

    fn ask_last(&mut self, channel: &mut Channel<impl BitCoder>) -> bool {
        let (field, walk) = (Self::FIELD, self.walk);
        let home = walk.start - walk.pen;
        let progress = walk.edges.min(4) + 5 * u32::from(walk.closed);
        let leads_home = self.guesses.iter().any(|guess| guess.stride.chord == home);
        let share =
            bits(home.length()).wrapping_sub(bits((walk.bounds[1] - walk.bounds[0]).length()));
        let is_level = home.x == 0 || home.y == 0;
        let broad = [
            self.broad[2],
            hash([field, 8, progress, bits(home.length()), is_level.into()]),
            hash([field, 9, progress, leads_home.into(), self.verdict as u32, share]),
            hash([field, 10, heading(home), walk.tokens & 0xFF]),
            self.opinions(0, |stride| stride.last),
        ];
        let last =
            channel.bit(self.known.last, broad, self.narrow, Set::Last.plus(self.is_sure().into()));
        if last && walk.closed {
            self.broad[0] =
                hash([field, 11, heading(home), steepness(home), walk.previous[0].class()]);
        }
        last
    }

    fn ask_signs(&mut self, channel: &mut Channel<impl BitCoder>) -> Node {
        let x = match self.ask(channel, 4, 0, |stride| stride.chord.x > 0) {
            true => 1,
            false => -i32::from(self.ask(channel, 5, 1, |stride| stride.chord.x < 0)),
        };
        let y = match self.ask(channel, 6, (3 + x) as u32, |stride| stride.chord.y > 0) {
            true => 1,
            false => -i32::from(self.ask(channel, 7, (6 + x) as u32, |stride| stride.chord.y < 0)),
        };
        Node::new(x, y)
    }

    #[inline(always)]
    fn ask(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        question: u32,
        slot: u32,
        answer: fn(&Stride) -> bool,
    ) -> bool {
        let says = self.guesses.each_ref().map(|guess| answer(&guess.stride));
        let bit = self.code(channel, answer(&self.known), slot, self.opinions(question, answer));
        self.agree = [0, 1].map(|i| self.agree[i] && says[i] == bit);
        bit
    }

    fn code(
        &self,
        channel: &mut Channel<impl BitCoder>,
        answer: bool,
        slot: u32,
        opinions: u32,
    ) -> bool {
        let address = address(self.line, slot);
        let [a, b, c] = self.broad.map(|context| context ^ address);
        let narrow = self.narrow.map(|context| context ^ address);
        channel.bit(answer, [a, b, c, opinions], narrow, Set::Kind.plus(self.is_sure().into()))
    }

    fn is_sure(&self) -> bool {
        self.verdict == Verdict::Same
    }

    /// What the two guesses would answer, and how far they may be trusted.
    #[inline(always)]
    fn opinions(&self, question: u32, answer: fn(&Stride) -> bool) -> u32 {
        let [best, second] = self.guesses;
        let vote =
            |i: usize| u32::from(answer(&self.guesses[i].stride)) + 2 * u32::from(self.agree[i]);
        let trust = if self.is_sure() {
            8 + best.pointer.manner() % 2
        } else {
            best.quality + 16 * (second.quality / 2)
        };
        hash([
            Self::FIELD,
            12 + question,
            vote(0) + 4 * vote(1) + 16 * self.verdict as u32 + 64 * trust,
        ])
    }
}

/// How many more bits x has than y, held within 3.
fn steepness(chord: Node) -> u32 {
    (bits(chord.x) as i32 - bits(chord.y) as i32).clamp(-3, 3) as u32
}
