//! Every segment so far, and the two that most likely foretell the next.
//!
//! Outlines repeat themselves: serifs, stems, and the two halves of a bowl. No pointer is stored.
//! Both ends try the same few earlier places, and score each by the last two segments.

use super::segment::{Kind, Likeness, Match, Segment, Shape, distance, heading, size, swap};
use crate::curve::outline::{Direction, Node};
use crate::file::fast::alphabets::{context, slot};
use crate::file::fast::channel::bits;

const TABLE_BITS: u32 = 13;

/// What a place scores before it is compared: any place, each of the first four segments in a
/// row that a match got right, and mirror images about the last edge and about its end.
const ANY_PLACE: i32 = 2;
const EACH_HIT: i32 = 6;
const MIRROR_IN_EDGE: i32 = 18;
const MIRROR_IN_POINT: i32 = 30;

/// What a bit of agreement scores in the last segment, and in the one before.
const LAST_AGREES: i32 = 4;
const EARLIER_AGREES: i32 = 3;

/// The bits of agreement that a line loses against a curve.
const OTHER_SHAPE: i32 = 10;

/// The score for standing at the same height, as the serifs of a font do.
const SAME_HEIGHT: i32 = 18;

/// What a match foretells. The default is no guess.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Guess {
    pub source: Match,
    pub chord: Node,
    score: i32,
}

impl Guess {
    /// From 0, for no guess, to 5.
    pub fn quality(&self) -> usize {
        [0, 16, 30, 44, 64].into_iter().filter(|&least| self.score > least).count()
    }
}

#[derive(Clone, Debug)]
pub(super) struct History {
    /// It begins with two empty moves, so that every segment has two before it.
    pub segments: Vec<Segment>,
    /// The latest segment of each exact size, and of each rough size, height and pair of tokens.
    by_size: Vec<u32>,
    by_outline: Vec<u32>,
    /// The best guess and the second best, whose sizes differ.
    pub guesses: [Guess; 2],
    /// How many segments in a row a guess was right about.
    pub hits: i32,
}

impl History {
    pub fn new() -> Self {
        Self {
            segments: vec![Segment::default(); 2],
            by_size: vec![0; 1 << TABLE_BITS],
            by_outline: vec![0; 1 << TABLE_BITS],
            guesses: Default::default(),
            hits: 0,
        }
    }

    /// The segment so many places before the next: 1 is the latest.
    pub fn back(&self, count: usize) -> &Segment {
        &self.segments[self.segments.len() - count]
    }

    /// Adds a segment that was coded with the help of `guess`, and guesses the next one, which is
    /// a move if this one `closes` its contour.
    pub fn push(&mut self, chord: Node, to: Node, kind: Kind, guess: Guess, closes: bool) {
        let (index, own) = (self.segments.len(), size(chord, false));
        let token = (9 * kind.symbol() + heading(chord)) as u8;
        let latest = |table: &mut [u32], key: u32| {
            std::mem::replace(&mut table[slot(key, TABLE_BITS)], index as u32) as usize
        };
        let [short, long] = [own.x.min(own.y), own.x.max(own.y)].map(|side| side as u32);
        let twin = latest(&mut self.by_size, context([short, long, kind.shape.is_curve().into()]));
        let swapped = self.segments[twin].chord.x.abs() != own.x;
        let has_twin = twin > 0 && size(self.segments[twin].chord, swapped) == own;
        let rough = 32 * bits(own.x as u32) + bits(own.y as u32);
        let key = context([self.back(1).token.into(), token.into(), rough, to.y as u32]);
        let cousin = latest(&mut self.by_outline, key);

        let miss = distance(chord, guess.chord);
        let (like, likeness) = match guess.score {
            1.. if miss == 0 => (guess.source, Likeness::Same),
            _ if has_twin => (Match { index: twin as u32, ..Match::default() }, Likeness::SameSize),
            1.. if miss < (short + long) / 2 => (guess.source, Likeness::Near),
            _ => Default::default(),
        };
        let (angle, directions) = (Direction::default(), [None; 2]);
        let segment =
            Segment { chord, to, kind, token, like, likeness, angle, directions, tension: 0 };
        self.segments.push(segment);
        self.hits = if likeness == Likeness::Same { self.hits + 1 } else { 0 };

        let mut search = Search { segments: &self.segments, closes, best: Default::default() };
        if guess.score > 0 {
            let Match { index, backward, swapped, .. } = guess.source;
            search.consider(
                index as usize,
                backward,
                swapped,
                ANY_PLACE + EACH_HIT * self.hits.min(4),
            );
        }
        // A match that has just been right is trusted, which saves most of the work in a repeat.
        if self.hits == 0 || search.best[0].score == 0 {
            search.consider(index, true, false, MIRROR_IN_EDGE);
            search.consider(index + 1, true, false, MIRROR_IN_POINT);
            if has_twin {
                search.consider(twin, false, swapped, ANY_PLACE);
                search.consider(twin, true, swapped, ANY_PLACE);
            }
            search.consider(cousin, false, false, ANY_PLACE);
        }
        self.guesses = search.best.map(|guess| self.with_signs(guess));
    }

    /// Flips a guess as the last two segments are flipped against those that they match.
    #[inline]
    fn with_signs(&self, guess: Guess) -> Guess {
        if guess.score == 0 {
            return guess;
        }
        let Match { index, backward, swapped, .. } = guess.source;
        let (newest, last) = (self.segments.len() - 1, self.back(1));
        let behind = |count| if backward { index as usize + count } else { index as usize - count };
        let (x, y) = if behind(1) >= newest {
            let is_level = match behind(1) == newest {
                true => last.chord.y == 0,
                false => last.kind.shape != Shape::EndsUpright,
            };
            if is_level { (1, -1) } else { (-1, 1) }
        } else {
            let flip = |count: usize| {
                let (own, other) = (self.back(count).chord, self.segments[behind(count)].chord);
                let other = swap(other, swapped);
                Node::new(own.x.signum() * other.x.signum(), own.y.signum() * other.y.signum())
            };
            let (first, second) = (flip(1), flip(2));
            let x = if first.x == 0 { second.x } else { first.x };
            let y = if first.y == 0 { second.y } else { first.y };
            // Where a sign is unknown, the contour is taken to turn the way that its match does.
            let hand = if backward == swapped { 1 } else { -1 };
            let x = if x != 0 {
                x
            } else if y != 0 {
                y * hand
            } else {
                1
            };
            (x, if y != 0 { y } else { x * hand })
        };
        let chord = swap(self.segments[index as usize].chord, swapped);
        Guess {
            source: Match { mirrored: (x != y) != swapped, ..guess.source },
            chord: Node::new(x * chord.x, y * chord.y),
            ..guess
        }
    }

    /// The kind of edge that a match foretells.
    pub fn kind_of(&self, Match { index, backward, swapped, .. }: Match) -> Kind {
        let index = index as usize;
        let mut kind = self.segments[index].kind;
        if backward {
            // It ends where its match began, and begins where its match ended.
            let before = &self.segments[index - 1];
            kind.shape = match before.kind.shape {
                _ if !kind.shape.is_curve() => kind.shape,
                Shape::Line if kind.smooth && before.chord.y == 0 => Shape::EndsLevel,
                Shape::Line if kind.smooth && before.chord.x == 0 => Shape::EndsUpright,
                shape if kind.smooth && shape.is_curve() => shape,
                _ => Shape::Curve,
            };
            kind.smooth = self.segments.get(index + 1).is_none_or(|after| after.kind.smooth);
        }
        Kind { shape: if swapped { kind.shape.swapped() } else { kind.shape }, ..kind }
    }
}

/// The best two places so far. Until [`History::with_signs`], their chords are sizes.
struct Search<'a> {
    segments: &'a [Segment],
    closes: bool,
    best: [Guess; 2],
}

impl Search<'_> {
    /// Tries the segment that follows, or precedes, the one `aligned` with the newest.
    #[inline(always)]
    fn consider(&mut self, aligned: usize, backward: bool, swapped: bool, mut score: i32) {
        let (segments, newest) = (self.segments, self.segments.len() - 1);
        if aligned < 2 {
            return;
        }
        let (next, earlier) =
            if backward { (aligned - 1, aligned + 1) } else { (aligned + 1, aligned - 1) };
        if (segments[next].kind.shape == Shape::Move) != self.closes {
            return;
        }
        if aligned < newest {
            let agreement = |own: &Segment, other: &Segment| {
                let sides = size(own.chord, false);
                let miss = distance(sides, size(other.chord, swapped));
                let differs = own.kind.shape.is_curve() != other.kind.shape.is_curve();
                bits((sides.x + sides.y) as u32) as i32 - bits(miss) as i32 + i32::from(miss == 0)
                    - if differs { OTHER_SHAPE } else { 0 }
            };
            let (last, before) = (&segments[newest], &segments[newest - 1]);
            score += LAST_AGREES * agreement(last, &segments[aligned]);
            if last.kind.shape != Shape::Move {
                score += EARLIER_AGREES * agreement(before, &segments[earlier]);
            }
            if !backward && !swapped && last.to.y == segments[aligned].to.y {
                score += SAME_HEIGHT;
            }
        }
        let [first, second] = self.best;
        if score > second.score {
            let source = Match { index: next as u32, backward, swapped, mirrored: false };
            let own = Guess { source, chord: size(segments[next].chord, swapped), score };
            self.best = match (score > first.score, first.score > 0 && own.chord == first.chord) {
                (true, true) => [own, second],
                (true, false) => [own, first],
                (false, true) => [first, second],
                (false, false) => [first, own],
            };
        }
    }
}
