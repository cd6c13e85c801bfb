//! How an encoder picks the operations. The format leaves it free.

use super::matrices::{self, Matrix};
use super::words::{CANDIDATES, COPY, MATRIX, NUMBERS, REPEAT, Step, Words};
use crate::file::document::Tag;
use crate::file::fast::alphabets::{Alphabet, context, slot};
use crate::file::fast::channel::{Channel, Counts, Field, bits};
use crate::file::fast::range::Encoder;

/// A run is found by its first so many words, among so many earlier places with the same.
const KEY_WORDS: usize = 3;
const PLACES_TRIED: usize = 48;
const HEAD_BITS: u32 = 16;

/// A run this long is taken without looking for a better one.
const LONG_RUN: usize = 256;

/// The shortest runs at the same distance that are worth a length, outside a matrix and inside one.
const SHORTEST_REPEAT: usize = 16;
const SHORTEST_MATRIX_REPEAT: usize = 48;

/// What a copy costs in bits, besides those of its distance and length.
const COPY_BITS: u32 = 3;

/// The share of its words' bits that a copy is taken to save, since they would have taught the counts.
const COPY_WORTH: f64 = 0.8;

/// A word that is spelt out is taken to be this much likelier, since it will be the next time.
const SPELLING_BIAS: f32 = 2.0;

pub(super) struct Chooser {
    /// The dictionary and the tables.
    wanted: Vec<u16>,
    /// The last first, without overlaps.
    matrices: Vec<Matrix>,
    /// For each place, the last one before it whose words begin alike, or 0.
    earlier: Vec<u32>,
    /// The bits that all the words before each take when no run is copied. Empty while that is measured.
    bits_before: Vec<f64>,
}

impl Chooser {
    pub fn new(start: &Words, counts: &Counts, tables: &[(Tag, usize)], known: &[&[u8]]) -> Self {
        let (mut wanted, mut matrices) = (start.all.clone(), Vec::<Matrix>::new());
        for ((tag, _), table) in tables.iter().zip(known) {
            let first = wanted.len();
            let word =
                |pair: &[u8]| u16::from_be_bytes([pair[0], pair.get(1).copied().unwrap_or(0)]);
            wanted.extend(table.chunks(2).map(word));
            for matrix in if tag == b"GPOS" { matrices::find(&wanted[first..]) } else { Vec::new() }
            {
                if matrices.last().is_none_or(|last| last.end() <= first + matrix.start) {
                    matrices.push(Matrix { start: first + matrix.start, ..matrix });
                }
            }
        }
        matrices.reverse();
        let mut heads = vec![0; 1 << HEAD_BITS];
        let link = |(place, key): (u32, &[u16])| {
            let key = key.iter().fold(0, |hash, &word| context([hash, 0, word.into()]));
            std::mem::replace(&mut heads[slot(key, HEAD_BITS)], place)
        };
        let earlier = (0..).zip(wanted.windows(KEY_WORDS)).map(link).collect();
        let mut chooser =
            Self { wanted, matrices: matrices.clone(), earlier, bits_before: Vec::new() };
        let bits_before = chooser.measure(start.clone(), counts.clone());
        Self { matrices, bits_before, ..chooser }
    }

    /// A trial without copies, to learn what each would save.
    fn measure(&mut self, mut words: Words, mut counts: Counts) -> Vec<f64> {
        let (mut encoder, mut bits_before) = (Encoder::new(), vec![0.0; words.all.len() + 1]);
        while words.all.len() < self.wanted.len() {
            let step = self.next(&words, &mut counts);
            let channel = &mut Channel { coder: &mut encoder, counts: &mut counts };
            if words.code(channel, step, self.wanted.len()).is_err() {
                break;
            }
            bits_before.resize(words.all.len() + 1, encoder.bits());
        }
        bits_before
    }

    pub fn next(&mut self, words: &Words, counts: &mut Counts) -> Step {
        let at = words.all.len();
        let begun = words.is_in_matrix();
        self.matrices.pop_if(|matrix| matrix.end() <= at);
        let matrix = self.matrices.last().filter(|matrix| matrix.start <= at);
        // No run passes the end of a row, or the start of a matrix.
        let room = match (matrix, self.matrices.last()) {
            (Some(matrix), _) => matrix.width - (at - matrix.start) % matrix.width,
            (None, Some(next)) => next.start - at,
            (None, None) => self.wanted.len() - at,
        };
        let repeat = self.run(at, words.distance, room);
        let mut step = match matrix {
            Some(matrix) if !begun => {
                return Step {
                    operation: MATRIX,
                    length: matrix.width,
                    distance: matrix.height,
                    ..Step::default()
                };
            }
            Some(_) if repeat >= SHORTEST_MATRIX_REPEAT => {
                Step { operation: REPEAT, length: repeat, ..Step::default() }
            }
            Some(_) => self.single(words, counts),
            None => self.copy(at, repeat, room).unwrap_or_else(|| self.single(words, counts)),
        };
        if let Some(matrix) =
            matrix.filter(|matrix| step.length.max(1) == room && at + room < matrix.end())
        {
            step.rows_back = matrix.rows_back(&self.wanted, at + room);
        }
        step
    }

    fn run(&self, at: usize, distance: usize, room: usize) -> usize {
        let pairs = self.wanted[at..at + room].iter().zip(&self.wanted[at - distance..]);
        pairs.take_while(|(own, earlier)| own == earlier).count()
    }

    /// A run that saves bits, unless a better one begins at the next word.
    fn copy(&self, at: usize, repeat: usize, room: usize) -> Option<Step> {
        let saved =
            self.bits_before.get(at + repeat).map_or(0.0, |after| after - self.bits_before[at]);
        let repeated = (repeat >= SHORTEST_REPEAT).then_some(Step {
            operation: REPEAT,
            length: repeat,
            ..Step::default()
        });
        match self.best_copy(at, room) {
            Some((saving, step))
                if saving > saved && repeated.is_none_or(|_| step.length > 2 * repeat) =>
            {
                let later = self.best_copy(at + 1, room - 1).map_or(0.0, |(saving, _)| saving);
                (saving >= later || step.length >= LONG_RUN).then_some(step)
            }
            _ => repeated,
        }
    }

    fn best_copy(&self, at: usize, room: usize) -> Option<(f64, Step)> {
        let (mut best, before) = (None::<(f64, Step)>, self.bits_before.get(at)?);
        let earlier = |&place: &usize| {
            self.earlier.get(place).map(|&last| last as usize).filter(|&last| last > 0)
        };
        for place in std::iter::successors(earlier(&at), earlier).take(PLACES_TRIED) {
            let (distance, length) = (at - place, self.run(at, at - place, room));
            let cost = COPY_BITS + bits(distance as u32) + bits(length as u32);
            let saving = COPY_WORTH * (self.bits_before[at + length] - before) - f64::from(cost);
            if length >= KEY_WORDS && saving > best.map_or(0.0, |best| best.0) {
                best =
                    Some((saving, Step { operation: COPY, length, distance, ..Step::default() }));
            }
            if length >= LONG_RUN {
                break;
            }
        }
        best
    }

    /// The likeliest candidate that is right, or else the likeliest number.
    fn single(&self, words: &Words, counts: &mut Counts) -> Step {
        let (word, (row, narrow)) = (self.wanted[words.all.len()], words.situation());
        let mut best = (0.0, CANDIDATES);
        let mut offer = |chance: f32, operation| {
            if chance > best.0 {
                best = (chance, operation);
            }
        };
        let candidates = words.candidates();
        for operation in (0..CANDIDATES).filter(|&operation| candidates[operation] == word) {
            offer(counts.chance(Alphabet::Operation, row, narrow, operation), operation);
        }
        if !candidates.contains(&word) {
            let magnitudes = words.magnitudes();
            for (operation, field) in (CANDIDATES..).zip(NUMBERS) {
                let is_spelt = matches!(field, Field::Word | Field::NegativeWord);
                let chance = counts.chance(Alphabet::Operation, row, narrow, operation)
                    * counts.chance_of_number(field, magnitudes, words.operand(field, word));
                offer(if is_spelt { chance * SPELLING_BIAS } else { chance }, operation);
            }
        }
        Step { operation: best.1, word, ..Step::default() }
    }
}
