//! The kind of an edge, as a series of questions.

use super::kind::{Axis, Joint, PolygonEdge, bits, heading};
use super::matcher::Guess;
use super::walk::{Verdict, Walk};
use crate::curve::outline::Node;
use crate::file::dense::entropy::{BitCoder, address, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

impl Walk {
    /// Codes all of an edge but the sizes of its sides. The chord that comes back holds only
    /// signs, unless it was foretold or closes the contour.
    pub fn code_kind(
        &self,
        channel: &mut Channel<impl BitCoder>,
        guesses: &[Guess; 2],
        verdict: Verdict,
        known: PolygonEdge,
    ) -> PolygonEdge {
        let (previous, home) = (&self.previous[0], self.start - self.pen);
        let foretold = (verdict == Verdict::Same).then_some(guesses[0].edge);
        let mut quiz = Quiz::new(self, guesses, verdict, known);
        let last = match foretold {
            Some(edge) if self.closed && edge.chord != home => false,
            _ => quiz.ask_last(channel),
        };
        let curved = match foretold {
            Some(edge) => {
                quiz.line = 1 + heading(edge.chord);
                edge.curved
            }
            None => quiz.ask(channel, 1, 1 + u32::from(last), |edge| edge.curved),
        };
        let may_join = if self.edges == 0 { self.closed } else { curved || previous.curved };
        let may_run_on =
            curved && (self.edges == 0 || (previous.curved && previous.axis == Axis::Neither));
        let sort = 2 * u32::from(curved) + u32::from(last);
        let joint =
            match may_join && quiz.ask(channel, 2, 3 + sort, |edge| edge.joint != Joint::Corner) {
                true if may_run_on
                    && quiz.ask(channel, 3, 5 + sort, |edge| edge.joint == Joint::Through) =>
                {
                    Joint::Through
                }
                true => Joint::Smooth,
                false => Joint::Corner,
            };
        quiz.line += 16 * (1 + sort + 4 * joint as u32);
        let chord = match foretold {
            _ if last && self.closed => home,
            Some(edge) => edge.chord,
            None => quiz.ask_signs(channel),
        };
        let quadrant = u32::from(chord.x > 0) + 2 * u32::from(chord.y > 0);
        let axis =
            match curved && quiz.ask(channel, 8, 8 + quadrant, |edge| edge.axis != Axis::Neither) {
                true if quiz.ask(channel, 9, 12 + quadrant, |edge| edge.axis == Axis::X) => Axis::X,
                true => Axis::Y,
                false => Axis::Neither,
            };
        PolygonEdge { chord, curved, joint, axis, last }
    }
}

/// The questions about one edge's kind.
struct Quiz<'a> {
    walk: &'a Walk,
    guesses: &'a [Guess; 2],
    verdict: Verdict,
    known: PolygonEdge,
    broad: [u32; 3],
    narrow: [u32; 1],
    /// With a question's slot, it stands for the answers so far.
    line: u32,
    /// Whether each guess has been right so far.
    agree: [bool; 2],
}

impl<'a> Quiz<'a> {
    const FIELD: u32 = Field::EdgeKind as u32;

    fn new(walk: &'a Walk, guesses: &'a [Guess; 2], verdict: Verdict, known: PolygonEdge) -> Self {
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
        let leads_home = self.guesses.iter().any(|guess| guess.edge.chord == home);
        let share =
            bits(home.length()).wrapping_sub(bits((walk.bounds[1] - walk.bounds[0]).length()));
        let is_level = home.x == 0 || home.y == 0;
        let broad = [
            self.broad[2],
            hash([field, 8, progress, bits(home.length()), is_level.into()]),
            hash([field, 9, progress, leads_home.into(), self.verdict as u32, share]),
            hash([field, 10, heading(home), walk.tokens & 0xFF]),
            self.opinions(0, |edge| edge.last),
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
        let x = match self.ask(channel, 4, 0, |edge| edge.chord.x > 0) {
            true => 1,
            false => -i32::from(self.ask(channel, 5, 1, |edge| edge.chord.x < 0)),
        };
        let y = match self.ask(channel, 6, (3 + x) as u32, |edge| edge.chord.y > 0) {
            true => 1,
            false => -i32::from(self.ask(channel, 7, (6 + x) as u32, |edge| edge.chord.y < 0)),
        };
        Node::new(x, y)
    }

    #[inline(always)]
    fn ask(
        &mut self,
        channel: &mut Channel<impl BitCoder>,
        question: u32,
        slot: u32,
        answer: fn(&PolygonEdge) -> bool,
    ) -> bool {
        let says = self.guesses.each_ref().map(|guess| answer(&guess.edge));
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
    fn opinions(&self, question: u32, answer: fn(&PolygonEdge) -> bool) -> u32 {
        let [best, second] = self.guesses;
        let vote =
            |i: usize| u32::from(answer(&self.guesses[i].edge)) + 2 * u32::from(self.agree[i]);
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
