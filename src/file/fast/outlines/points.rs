//! The first pass over a contour: the chord and the kind of each segment.

use super::coordinates::{Coordinates, REACH, Side};
use super::history::{Guess, History};
use super::segment::{Kind, Shape, heading, signs, size};
use crate::curve::outline::Node;
use crate::file::error::{Damage, Result};
use crate::file::fast::alphabets::{Alphabet, context};
use crate::file::fast::channel::{Channel, Favourite, Field, class_of};
use crate::file::fast::range::Coder;
use crate::file::ledger::Part;

/// The symbols of [`Alphabet::Source`]. The last closes a contour, or ends an open one.
const SPELT: usize = 0;
const BEST_GUESS: usize = 1;
const SECOND_GUESS: usize = 2;
const LAST: usize = 3;

/// The size class that stands for all sides from [`REACH`] on.
const LONG: usize = 20;

/// How much the best guess's heading is favoured, by its quality.
const HEADING_FAVOUR: [u32; 6] = [0, 1, 1, 9, 30, 50];

/// How much a guess's kind and size class are favoured, by the trust in it.
const KIND_FAVOUR: [u32; 3] = [0, 2, 24];
const SIDE_FAVOUR: [u32; 4] = [0, 5, 23, 30];

/// What the next segment is to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Expected {
    /// The move to a contour's start. The first in its space is made from the origin.
    Move { is_first: bool },
    /// An edge of an open contour.
    Open,
    /// An edge of a closed contour, which began at `start` and has so many `edges` already.
    Closed { start: Node, edges: usize },
}

/// A segment that is to be written. An open contour ends in one more, of which only `is_last` counts.
#[derive(Clone, Copy, Default)]
pub(super) struct Known {
    pub chord: Node,
    pub kind: Kind,
    pub is_last: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Points {
    pub history: History,
    pub coordinates: Coordinates,
    pub pen: Node,
}

impl Points {
    /// Codes a segment, and returns whether its contour has ended.
    pub fn code(
        &mut self,
        channel: &mut Channel<impl Coder>,
        expected: Expected,
        known: Known,
    ) -> Result<bool> {
        channel.coder.charge(Part::Structure);
        let [best, second] = self.history.guesses;
        let is_move = matches!(expected, Expected::Move { .. });
        let home = match expected {
            Expected::Closed { start, .. } => start - self.pen,
            _ => Node::default(),
        };
        let foretells = |guess: &Guess, chord: Node| guess.quality() > 0 && guess.chord == chord;
        let situation = match expected {
            Expected::Move { .. } => 0,
            Expected::Open => 1,
            Expected::Closed { edges: ..2, .. } => 2,
            _ if foretells(&best, home) || foretells(&second, home) => 3,
            _ => 4 + usize::from(home.x == 0 || home.y == 0),
        };
        let last = u32::from(self.history.back(1).token);
        let trust = (4 * best.quality() + [0, 1, 1, 2, 2, 3][second.quality()]) * 2
            + usize::from(self.history.hits > 0);
        let narrow =
            context([last, heading(home) as u32, best.quality() as u32 / 2, situation as u32]);
        let source = channel.symbol(
            Alphabet::Source,
            6 * trust + situation,
            narrow,
            match () {
                () if known.is_last => LAST,
                () if foretells(&best, known.chord) => BEST_GUESS,
                () if foretells(&second, known.chord) => SECOND_GUESS,
                () => SPELT,
            },
        );
        if source == LAST && expected == Expected::Open {
            self.history.guesses = Default::default();
            return Ok(true);
        }
        let (chord, kind, guess) = if source == SPELT {
            self.spell(channel, expected, known)
        } else {
            let guess = match source {
                SECOND_GUESS => second,
                LAST if foretells(&second, home) => second,
                _ => best,
            };
            let chord = if source == LAST { home } else { guess.chord };
            let kind = match () {
                () if is_move => Kind::default(),
                () if foretells(&guess, chord) => self.code_copied_kind(channel, guess, known.kind),
                () => self.code_kind(channel, chord, Favourite::default(), known.kind),
            };
            (chord, kind, guess)
        };
        self.pen = self.pen + chord;
        if !self.pen.is_in_range() {
            return Err(Damage::OutOfRange);
        }
        for (axis, side, coordinate) in [(0, chord.x, self.pen.x), (1, chord.y, self.pen.y)] {
            if side != 0 || is_move {
                self.coordinates.note(axis, coordinate);
            }
        }
        self.history.push(chord, self.pen, kind, guess, source == LAST && !is_move);
        Ok(source == LAST)
    }

    fn code_copied_kind(
        &self,
        channel: &mut Channel<impl Coder>,
        guess: Guess,
        known: Kind,
    ) -> Kind {
        let foretold = self.history.kind_of(guess.source).symbol() % 8;
        let row = 81 + 2 * foretold + usize::from(guess.source.backward);
        let narrow =
            context([row as u32, self.history.back(1).token.into(), heading(guess.chord) as u32]);
        Kind::from_symbol(channel.symbol(Alphabet::Kind, row, narrow, known.symbol()))
    }

    /// The kind of an edge whose chord has the signs of `chord`.
    #[inline(always)]
    fn code_kind(
        &self,
        channel: &mut Channel<impl Coder>,
        chord: Node,
        favourite: Favourite,
        known: Kind,
    ) -> Kind {
        let (last, before) = (self.history.back(1), self.history.back(2));
        // Along each axis the edge stands still, goes on as the last one did, or sets out anew.
        let change = |own: i32, last: i32| match own.signum() {
            0 => 0,
            sign => 1 + usize::from(sign != last.signum()),
        };
        let row = 9 * last.kind.symbol()
            + 3 * change(chord.x, last.chord.x)
            + change(chord.y, last.chord.y);
        let narrow = context([before.token.into(), last.token.into(), heading(chord) as u32]);
        Kind::from_symbol(channel.favouring(favourite, Alphabet::Kind, row, narrow, known.symbol()))
    }

    /// Codes a chord that no guess foretold: its heading, the kind, and its two sides.
    fn spell(
        &mut self,
        channel: &mut Channel<impl Coder>,
        expected: Expected,
        known: Known,
    ) -> (Node, Kind, Guess) {
        let [best, second] = self.history.guesses;
        let [last, before] = [1, 2].map(|count| u32::from(self.history.back(count).token));
        let (row, narrow) = match expected {
            Expected::Move { is_first: true } => (81, 81),
            // No edge has an empty chord in practice, so a later move takes that row.
            Expected::Move { is_first: false } => (4, context([last, 81])),
            _ => (last as usize, context([before, last])),
        };
        let favourite =
            Favourite { symbol: heading(best.chord), quarters: HEADING_FAVOUR[best.quality()] };
        let own =
            channel.favouring(favourite, Alphabet::Heading, row, narrow, heading(known.chord));
        let sign = signs(own);
        let points_so = |guess: &Guess| guess.quality() > 0 && heading(guess.chord) == own;
        let (guess, mut trust) = match () {
            () if points_so(&best) => (best, 1 + usize::from(best.quality() > 2)),
            () if points_so(&second) => (second, 1),
            () => (best, 0),
        };
        let mut kind = Kind::default();
        if !matches!(expected, Expected::Move { .. }) {
            let foretold = self.history.kind_of(guess.source);
            let favourite =
                Favourite { symbol: foretold.symbol() % 8, quarters: KIND_FAVOUR[trust] };
            kind = self.code_kind(channel, sign, favourite, known.kind);
            if foretold.shape.is_curve() != kind.shape.is_curve() {
                trust = 0;
            }
        }

        channel.coder.charge(Part::Coordinates);
        let pair = |node: Node| [node.x, node.y];
        let (signs, guessed, wanted) =
            (pair(sign), pair(size(guess.chord, false)), pair(size(known.chord, false)));
        // The side across an extreme is the surer one, so it goes first.
        let first = usize::from(kind.shape != Shape::EndsUpright);
        let mut sides = [0; 2];
        for axis in [first, 1 - first].into_iter().filter(|&axis| signs[axis] != 0) {
            let role = match kind.shape {
                Shape::Line => usize::from(signs[1 - axis] != 0),
                Shape::Curve => 2 + usize::from(kind.smooth),
                Shape::EndsLevel | Shape::EndsUpright => 4 + usize::from(axis == first),
                Shape::Move => 6 + usize::from(expected == Expected::Move { is_first: true }),
            };
            let other = class_of(sides[1 - axis] as u32);
            let company = match other {
                0 => usize::from(signs[1 - axis] == 0),
                _ => other.div_ceil(2).clamp(2, 9),
            };
            let hint = match (other, axis) {
                (0, 0) => last,
                // Many strokes go from one of a few heights to another.
                (0, _) => context([self.pen.y as u32 >> 3, (sign.y + 1) as u32]),
                _ => 81 + other as u32,
            };
            let narrow = context([hint, role as u32, axis as u32]);
            let side = Side {
                axis,
                from: pair(self.pen)[axis],
                sign: signs[axis],
                guess: guessed[axis] as u32,
                trust,
            };
            let length =
                self.code_side(channel, side, (10 * role + company, narrow), wanted[axis] as u32);
            // The other side's guess is as good as this one proved.
            if trust > 0 {
                trust = if length.abs_diff(side.guess) < 4 { 3 } else { 1 };
            }
            sides[axis] = length as i32;
        }
        (Node::new(sign.x * sides[0], sign.y * sides[1]), kind, guess)
    }

    #[inline]
    fn code_side(
        &mut self,
        channel: &mut Channel<impl Coder>,
        side: Side,
        (row, narrow): (usize, u32),
        known: u32,
    ) -> u32 {
        let class = |length: u32| class_of(length).min(LONG);
        let favourite = Favourite { symbol: class(side.guess), quarters: SIDE_FAVOUR[side.trust] };
        match channel.favouring(favourite, Alphabet::Side, row, narrow, class(known)) {
            // A side of 29 bits ends out of range, and one of more could overflow.
            LONG => {
                REACH + channel.number(Field::Excess, 1, known.wrapping_sub(REACH)).min(1 << 29)
            }
            class => self.coordinates.code(channel.coder, side, class, known),
        }
    }
}
