//! The kind of an edge: all of a [`PolygonEdge`] but the sizes of its chord's sides.

use super::edge::{Axis, Joint, PolygonEdge, bits, heading};
use super::matcher::Guess;
use super::walk::{Prediction, Walk};
use crate::curve::outline::Node;
use crate::file::dense::entropy::{BitCoder, address, hash};
use crate::file::dense::scalars::{Channel, Field, Set};

const FIELD: u32 = Field::EdgeKind as u32;

/// One yes-or-no fact about an edge. Its number is part of a context.
#[derive(Clone, Copy)]
enum Fact {
    Last = 0,
    Curved = 1,
    Joined = 2,
    Through = 3,
    XRises = 4,
    XFalls = 5,
    YRises = 6,
    YFalls = 7,
    AlongAxis = 8,
    AlongX = 9,
}

impl Fact {
    #[inline(always)]
    fn holds_for(self, edge: &PolygonEdge) -> bool {
        match self {
            Self::Last => edge.last,
            Self::Curved => edge.curved,
            Self::Joined => edge.joint != Joint::Corner,
            Self::Through => edge.joint == Joint::Through,
            Self::XRises => edge.chord.x > 0,
            Self::XFalls => edge.chord.x < 0,
            Self::YRises => edge.chord.y > 0,
            Self::YFalls => edge.chord.y < 0,
            Self::AlongAxis => edge.axis != Axis::Neither,
            Self::AlongX => edge.axis == Axis::X,
        }
    }

    /// Each fact has a slot for each way that the facts before it can have come out. Those up to
    /// the joint share one line of slots, and the rest share another.
    #[inline(always)]
    fn slot(self, so_far: &PolygonEdge) -> u32 {
        let Node { x, y } = so_far.chord;
        let quadrant = u32::from(x > 0) + 2 * u32::from(y > 0);
        match self {
            Self::Last => 0,
            Self::Curved => 1 + u32::from(so_far.last),
            Self::Joined => 3 + sort(so_far),
            Self::Through => 5 + sort(so_far),
            Self::XRises => 0,
            Self::XFalls => 1,
            Self::YRises => (3 + x) as u32,
            Self::YFalls => (6 + x) as u32,
            Self::AlongAxis => 8 + quadrant,
            Self::AlongX => 12 + quadrant,
        }
    }
}

/// Codes the facts about one edge's kind, skipping those that follow from the others.
pub(super) struct KindCoder<'a> {
    walk: &'a Walk,
    guesses: &'a [Guess; 2],
    prediction: Prediction,
    /// The edge being written.
    known: PolygonEdge,
    /// The edge as far as it has been coded.
    edge: PolygonEdge,
    broad: [u32; 3],
    narrow: [u32; 1],
    /// With a fact's slot, it stands for the answers so far.
    line: u32,
    /// Whether each guess has been right so far.
    agree: [bool; 2],
}

impl<'a> KindCoder<'a> {
    pub fn new(
        walk: &'a Walk,
        guesses: &'a [Guess; 2],
        prediction: Prediction,
        known: PolygonEdge,
    ) -> Self {
        let (previous, home) = (walk.previous[0], walk.home());
        // A point on a coarse lattice through the anchor has slid along a curve, which goes on.
        let slid = walk.pen - walk.anchor;
        let lattice = (slid.x | slid.y).trailing_zeros().min(3);
        let broad = [
            hash([FIELD, 0, walk.last_tokens(1), steepness(previous.chord)]),
            hash([FIELD, 1, previous.class(), bits(previous.chord.length()), lattice]),
            hash([FIELD, 2, heading(home), heading(previous.chord), bits(home.length()) / 2]),
        ];
        let narrow = [hash([FIELD, 3, walk.last_tokens(2)])];
        let agree = guesses.each_ref().map(|guess| guess.quality > 0);
        let edge = PolygonEdge::default();
        Self { walk, guesses, prediction, known, edge, broad, narrow, line: 0, agree }
    }

    /// The chord that comes back holds only signs, unless it was foretold or closes the contour.
    pub fn code(mut self, channel: &mut Channel<impl BitCoder>) -> PolygonEdge {
        let (closed, home) = (self.walk.closed, self.walk.home());
        let foretold = self.is_hit().then_some(self.guesses[0].edge);
        let may_be_last = !closed || foretold.is_none_or(|edge| edge.chord == home);
        self.edge.last = may_be_last && self.code_last(channel);
        self.edge.curved = match foretold {
            Some(edge) => {
                self.line = 1 + heading(edge.chord);
                edge.curved
            }
            None => self.ask(channel, Fact::Curved),
        };
        self.edge.joint = self.code_joint(channel);
        // So far the line is below 16.
        self.line += 16 * (1 + sort(&self.edge) + 4 * self.edge.joint as u32);
        match foretold {
            _ if self.edge.last && closed => self.edge.chord = home,
            Some(edge) => self.edge.chord = edge.chord,
            None => {
                self.edge.chord.x = self.code_sign(channel, Fact::XRises, Fact::XFalls);
                self.edge.chord.y = self.code_sign(channel, Fact::YRises, Fact::YFalls);
            }
        }
        if self.edge.curved && self.ask(channel, Fact::AlongAxis) {
            self.edge.axis = if self.ask(channel, Fact::AlongX) { Axis::X } else { Axis::Y };
        }
        self.edge
    }

    /// Has contexts of its own: a contour tends to end once the way home is short or level.
    fn code_last(&mut self, channel: &mut Channel<impl BitCoder>) -> bool {
        let (walk, home) = (self.walk, self.walk.home());
        let progress = walk.edges.min(4) + 5 * u32::from(walk.closed);
        let leads_home = self.guesses.iter().any(|guess| guess.edge.chord == home);
        let diagonal = walk.bounds[1] - walk.bounds[0];
        let share_of_box = bits(home.length()).wrapping_sub(bits(diagonal.length()));
        let is_level = home.x == 0 || home.y == 0;
        let broad = [
            self.broad[2],
            hash([FIELD, 8, progress, bits(home.length()), is_level.into()]),
            hash([FIELD, 9, progress, leads_home.into(), self.prediction as u32, share_of_box]),
            hash([FIELD, 10, heading(home), walk.last_tokens(1)]),
            self.votes(Fact::Last),
        ];
        let set = Set::Last.plus(self.is_hit().into());
        let last = channel.bit(self.known.last, broad, self.narrow, set);
        if last && walk.closed {
            // The chord is known, and says more about the rest than the edge before does.
            self.broad[0] =
                hash([FIELD, 11, heading(home), steepness(home), walk.previous[0].class()]);
        }
        last
    }

    fn code_joint(&mut self, channel: &mut Channel<impl BitCoder>) -> Joint {
        let (walk, previous, curved) = (self.walk, self.walk.previous[0], self.edge.curved);
        // What comes before the first edge is the last, which is not known yet.
        let is_first = walk.edges == 0;
        let may_join = if is_first { walk.closed } else { curved || previous.curved };
        let may_run_on =
            curved && (is_first || (previous.curved && previous.axis == Axis::Neither));
        if !(may_join && self.ask(channel, Fact::Joined)) {
            Joint::Corner
        } else if may_run_on && self.ask(channel, Fact::Through) {
            Joint::Through
        } else {
            Joint::Smooth
        }
    }

    #[inline(always)]
    fn code_sign(&mut self, channel: &mut Channel<impl BitCoder>, rises: Fact, falls: Fact) -> i32 {
        if self.ask(channel, rises) { 1 } else { -i32::from(self.ask(channel, falls)) }
    }

    #[inline(always)]
    fn ask(&mut self, channel: &mut Channel<impl BitCoder>, fact: Fact) -> bool {
        let slot = fact.slot(&self.edge);
        let bit = self.code_bit(channel, fact.holds_for(&self.known), slot, self.votes(fact));
        for (agrees, guess) in self.agree.iter_mut().zip(self.guesses) {
            *agrees &= fact.holds_for(&guess.edge) == bit;
        }
        bit
    }

    fn code_bit(
        &self,
        channel: &mut Channel<impl BitCoder>,
        bit: bool,
        slot: u32,
        votes: u32,
    ) -> bool {
        let address = address(self.line, slot);
        let [a, b, c] = self.broad.map(|context| context ^ address);
        let narrow = self.narrow.map(|context| context ^ address);
        channel.bit(bit, [a, b, c, votes], narrow, Set::Kind.plus(self.is_hit().into()))
    }

    fn is_hit(&self) -> bool {
        self.prediction == Prediction::Hit
    }

    /// A context of what the two guesses say of a fact, and how far they may be trusted.
    #[inline(always)]
    fn votes(&self, fact: Fact) -> u32 {
        let [best, second] = self.guesses;
        let [first_vote, second_vote] = [0, 1].map(|i| {
            u32::from(fact.holds_for(&self.guesses[i].edge)) + 2 * u32::from(self.agree[i])
        });
        // Qualities are below 8. After a hit, only reading backwards leaves the ends in doubt.
        let trust = if self.is_hit() {
            8 + u32::from(best.pointer.backwards)
        } else {
            best.quality + 16 * (second.quality / 2)
        };
        let state = first_vote + 4 * second_vote + 16 * self.prediction as u32 + 64 * trust;
        hash([FIELD, 12 + fact as u32, state])
    }
}

/// Whether an edge is curved and whether it is the last, as a number below 4.
fn sort(edge: &PolygonEdge) -> u32 {
    2 * u32::from(edge.curved) + u32::from(edge.last)
}

/// How many more bits x has than y, held within 3.
fn steepness(chord: Node) -> u32 {
    (bits(chord.x) as i32 - bits(chord.y) as i32).clamp(-3, 3) as u32
}
