//! Which coordinates are likely: those met often, those met just now, and whole units.

use crate::file::fast::channel::{class_of, members};
use crate::file::fast::range::Coder;

/// A side below this is weighted by where it would end.
pub(super) const REACH: u32 = 1024;

/// Coordinates are told apart modulo this. A side's reach is spare at each end, so that the
/// coordinates of a class always lie side by side.
const PERIOD: i32 = 4096;
const AXIS_LENGTH: usize = PERIOD as usize + 2 * REACH as usize;

/// The weight of a coordinate that has not been met.
const UNSEEN: u32 = 24;

/// What the popularity of an x, and of a y, tends to. Heights recur from glyph to glyph.
const MOST_POPULAR_X: u16 = 68;
const MOST_POPULAR_Y: u16 = 218;

/// One of the last few coordinates weighs so many times its popularity, and so much more.
const RECENT: usize = 32;
const RECENT_FACTOR: u16 = 9;
const RECENT_BONUS: u16 = 62;

/// By how far a guess is trusted: the quarters by which the weight of the guessed side grows, and
/// the eighths for its neighbours. Sides two away get half of that.
const GUESSED: [u32; 4] = [0, 5, 34, 42];
const NEXT_TO_GUESSED: [u32; 4] = [0, 21, 42, 96];

/// The belief that points lie on whole units begins at this, and tends to the most or to 0.
const FIRST_BELIEF: u32 = 24;
const MOST_BELIEF: u32 = 107;

#[derive(Clone, Debug)]
pub(super) struct Coordinates {
    popularity: Vec<u16>,
    /// The popularity, or more for a recent coordinate.
    weights: Vec<u16>,
    /// The places of the recent ones, as a ring.
    recent: [u16; RECENT],
    newest: usize,
    /// The steps in a unit, where whole units are likely; otherwise 0.
    pub unit: i32,
    belief: u32,
    /// Room for the weights of one class.
    class: Vec<u32>,
}

/// A side that is to be coded: along which axis, from where, which way, and what is guessed.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub axis: usize,
    pub from: i32,
    pub sign: i32,
    pub guess: u32,
    /// From 0, for no guess, to 3.
    pub trust: usize,
}

fn place(axis: usize, coordinate: i32) -> usize {
    axis * AXIS_LENGTH + REACH as usize + ((coordinate + REACH as i32) & (PERIOD - 1)) as usize
}

impl Coordinates {
    pub fn new() -> Self {
        Self {
            popularity: vec![0; 2 * AXIS_LENGTH],
            weights: vec![0; 2 * AXIS_LENGTH],
            recent: [0; RECENT],
            newest: 0,
            unit: 0,
            belief: FIRST_BELIEF,
            class: vec![0; members(class_of(REACH - 1)).1 as usize],
        }
    }

    pub fn note(&mut self, axis: usize, coordinate: i32) {
        let place = place(axis, coordinate);
        if self.weights[place] == self.popularity[place] {
            self.newest = (self.newest + 1) % RECENT;
            let oldest = std::mem::replace(&mut self.recent[self.newest], place as u16);
            self.weights[usize::from(oldest)] = self.popularity[usize::from(oldest)];
        }
        let popularity = &mut self.popularity[place];
        *popularity += ([MOST_POPULAR_X, MOST_POPULAR_Y][axis] - *popularity) >> 4;
        self.weights[place] = RECENT_FACTOR * *popularity + RECENT_BONUS;
    }

    pub fn forget_recent(&mut self) {
        for place in std::mem::take(&mut self.recent).map(usize::from) {
            self.weights[place] = self.popularity[place];
        }
    }

    /// Codes a side's length, given its size class.
    #[inline]
    pub fn code(&mut self, coder: &mut impl Coder, side: Side, class: usize, known: u32) -> u32 {
        let (first, width) = members(class);
        if width == 1 {
            return first;
        }
        let (weights, pen) = (&mut self.class[..width as usize], place(side.axis, side.from));
        let fill = |(weight, &seen): (&mut u32, &u16)| *weight = UNSEEN + u32::from(seen);
        if side.sign > 0 {
            weights.iter_mut().zip(&self.weights[pen + first as usize..]).for_each(fill);
        } else {
            weights
                .iter_mut()
                .zip(self.weights[..=pen - first as usize].iter().rev())
                .for_each(fill);
        }
        // The first length that ends on a whole unit, counted from the start of the class.
        let whole =
            (self.unit > 0).then(|| (-side.sign * side.from - first as i32).rem_euclid(self.unit));
        if let Some(whole) = whole {
            let bonus = self.belief * self.unit as u32;
            let lengths = weights.iter_mut().skip(whole as usize).step_by(self.unit as usize);
            lengths.for_each(|weight| *weight += bonus);
        }
        if side.trust > 0 && class_of(side.guess) == class {
            let (exact, near) = (2 * GUESSED[side.trust], NEXT_TO_GUESSED[side.trust]);
            let from = (side.guess - first).wrapping_sub(2);
            for (index, eighths) in (0..).zip([near / 2, near, exact, near, near / 2]) {
                if let Some(weight) = weights.get_mut(from.wrapping_add(index) as usize) {
                    *weight += (*weight * eighths) >> 3;
                }
            }
        }
        let known = known.wrapping_sub(first) as usize;
        let place = coder.choose(known, weights.iter().sum(), weights.iter().copied());
        if let Some(whole) = whole.filter(|&whole| whole < width as i32) {
            let goal = if place as i32 % self.unit == whole { MOST_BELIEF } else { 0 };
            self.belief = if goal > 0 {
                self.belief + (goal - self.belief) / 8
            } else {
                self.belief * 5 / 8 + 1
            };
        }
        first + place as u32
    }
}
