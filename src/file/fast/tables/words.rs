//! The operations that make a table's words.

use crate::file::error::{Damage, Result};
use crate::file::fast::alphabets::{Alphabet, context};
use crate::file::fast::channel::{Channel, Field, bits, folded, unfolded};
use crate::file::fast::range::Coder;

/// The symbols of [`Alphabet::Operation`]. Those below this take one of [`Words::candidates`].
pub(super) const CANDIDATES: usize = 9;

/// The next six code a number, which is the word, its complement, or its difference from an earlier one.
pub(super) const NUMBERS: [Field; 6] = [
    Field::Word,
    Field::NegativeWord,
    Field::FromFirst,
    Field::FromSecond,
    Field::FromThird,
    Field::FromMatch,
];

/// Copies a run from the same distance as before, or from a new one.
pub(super) const REPEAT: usize = 15;
pub(super) const COPY: usize = 16;

/// Begins a matrix, such as the kerning between two sets of classes.
pub(super) const MATRIX: usize = 17;

const SHORTEST_RUN: usize = 2;

/// Words are told apart modulo this in the tables of successors.
const SUCCESSORS: usize = 4096;

/// An operation that is to be written, with those of its operands that it needs.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Step {
    pub operation: usize,
    pub word: u16,
    /// The size of a run, or the width of a matrix.
    pub length: usize,
    /// Where a run comes from, or the height of a matrix.
    pub distance: usize,
    /// If a row of a matrix begins after this step, how far up the row is that it resembles.
    pub rows_back: usize,
}

/// What one column of a matrix has held.
#[derive(Clone, Copy, Debug, Default)]
struct Column {
    last_value: u16,
    /// A bit for each of the last rows in which it was not zero.
    filled: u8,
}

#[derive(Clone, Debug)]
pub(super) struct Words {
    pub all: Vec<u16>,
    /// The word this far back is the *match*.
    pub distance: usize,
    /// The last word that was not zero.
    last_value: u16,
    /// The last value after each last value, after each second word back, and in place of each match.
    successors: Vec<u16>,
    /// The last two operations, the latest first.
    operations: [usize; 2],
    /// A bit for each recent word that equalled its match, leaving out those where both were zero.
    hits: u8,
    /// A bit for each recent word that was not zero.
    filled: u8,
    /// The matrix that is being filled, if any: its columns, the next of them, and where it ends.
    columns: Vec<Column>,
    column: usize,
    matrix_end: usize,
}

impl Words {
    pub fn new(dictionary: Vec<u16>) -> Self {
        Self {
            all: dictionary,
            distance: 1,
            last_value: 0,
            successors: vec![0; 3 * SUCCESSORS],
            operations: [0; 2],
            hits: 0,
            filled: 0,
            columns: Vec::new(),
            column: 0,
            matrix_end: 0,
        }
    }

    #[inline(always)]
    fn back(&self, distance: usize) -> u16 {
        self.all[self.all.len() - distance]
    }

    pub fn is_in_matrix(&self) -> bool {
        self.all.len() < self.matrix_end
    }

    /// The next word's column, if it is in a matrix.
    #[inline(always)]
    fn column(&self) -> Option<Column> {
        self.is_in_matrix().then(|| self.columns[self.column])
    }

    #[inline(always)]
    fn successor_slots(&self) -> [usize; 3] {
        let above = self.column().map_or(0, |column| 37 * usize::from(column.last_value));
        let keys = [
            usize::from(self.last_value) + above,
            self.back(2).into(),
            self.back(self.distance).into(),
        ];
        std::array::from_fn(|table| table * SUCCESSORS + keys[table] % SUCCESSORS)
    }

    /// The words that an operation can make alone.
    #[inline(always)]
    pub fn candidates(&self) -> [u16; CANDIDATES] {
        let [after_value, after_second, for_match] =
            self.successor_slots().map(|slot| self.successors[slot]);
        [
            0,
            self.back(self.distance),
            self.last_value,
            self.column().map_or(self.back(2), |column| column.last_value),
            self.back(1).wrapping_add(1),
            self.back(2).wrapping_add(1),
            after_value,
            after_second,
            for_match,
        ]
    }

    /// The number that makes `word` by the operation of `field`.
    pub fn operand(&self, field: Field, word: u16) -> u32 {
        match field {
            Field::Word => word.into(),
            Field::NegativeWord => (!word).into(),
            _ => folded((word.wrapping_sub(self.base(field)) as i16).into()),
        }
    }

    fn base(&self, field: Field) -> u16 {
        self.back(match field {
            Field::FromFirst => 1,
            Field::FromSecond => 2,
            Field::FromThird => 3,
            _ => self.distance,
        })
    }

    /// The trained row and the context of the next operation.
    #[inline(always)]
    pub fn situation(&self) -> (usize, u32) {
        let (first, matched) = (self.back(1), self.back(self.distance));
        let [last, earlier] = self.operations;
        let Some(Column { last_value, filled }) = self.column() else {
            let row = 4 * last + 2 * usize::from(matched == 0) + usize::from(first > 0x7FFF);
            return (row, context([last as u32, earlier as u32, (first > self.back(3)).into()]));
        };
        let row = 72
            + 4 * usize::from(self.hits & 7)
            + 2 * usize::from(matched == 0)
            + usize::from(first == 0);
        let density =
            context([filled.count_ones(), (filled & 1).into(), self.filled.count_ones().min(4)]);
        let agreement =
            u32::from(matched == last_value) + 2 * u32::from(matched == self.last_value);
        (row, context([density, row as u32 % 16, agreement + 20]))
    }

    /// The context of an operation's number: the sizes of the words that it most resembles.
    #[inline]
    pub fn magnitudes(&self) -> u32 {
        let magnitude = |word: u16| if word > 0x7FFF { 14 } else { bits(word.into()).min(13) };
        match (self.column(), self.back(self.distance)) {
            (Some(column), 0) => 256 + magnitude(column.last_value),
            (Some(_), matched) => 256 + magnitude(matched),
            (None, _) => 16 * magnitude(self.back(1)) + magnitude(self.back(2)),
        }
    }

    /// Codes one operation. The tables end at `end`.
    #[inline]
    pub fn code(
        &mut self,
        channel: &mut Channel<impl Coder>,
        known: Step,
        end: usize,
    ) -> Result<()> {
        let (row, narrow) = self.situation();
        let operation = channel.symbol(Alphabet::Operation, row, narrow, known.operation);
        self.operations = [operation, self.operations[0]];
        let (room, in_matrix) = (end - self.all.len(), self.is_in_matrix());
        let mut count = |field: Field, narrow: u32, least: usize, known: usize, most: usize| {
            let number = channel.number(field, narrow, known.wrapping_sub(least) as u32);
            Some(least.saturating_add(number as usize))
                .filter(|&count| count <= most)
                .ok_or(Damage::OutOfRange)
        };
        match operation {
            REPEAT | COPY => {
                if operation == COPY {
                    self.distance = count(Field::Distance, 0, 1, known.distance, self.all.len())?;
                }
                let narrow = 2 * operation as u32 + u32::from(in_matrix);
                for _ in 0..count(Field::Length, narrow, SHORTEST_RUN, known.length, room)? {
                    self.push(self.back(self.distance));
                }
                self.hits = self.hits << 1 | 1;
            }
            MATRIX if in_matrix => return Err(Damage::OutOfRange),
            MATRIX => {
                let width = count(Field::Count, 1, 1, known.length, room)?;
                let height = count(Field::Count, 1, 1, known.distance, room / width)?;
                (self.columns, self.column) = (vec![Column::default(); width], 0);
                self.matrix_end = self.all.len() + width * height;
            }
            _ => {
                let word = match NUMBERS.get(operation.wrapping_sub(CANDIDATES)) {
                    None => self.candidates()[operation],
                    Some(&field) => {
                        let number = channel.number(
                            field,
                            self.magnitudes(),
                            self.operand(field, known.word),
                        );
                        match field {
                            Field::Word => number as u16,
                            Field::NegativeWord => !number as u16,
                            _ => self.base(field).wrapping_add(unfolded(number) as u16),
                        }
                    }
                };
                let matched = self.back(self.distance);
                if word | matched != 0 {
                    self.hits = self.hits << 1 | u8::from(word == matched);
                }
                self.push(word);
            }
        }
        if self.is_in_matrix() && self.column == 0 {
            // With no row to resemble, the match is the word before.
            let rows = channel.number(Field::RowsBack, 0, known.rows_back as u32) as usize;
            self.distance = rows.saturating_mul(self.columns.len()).max(1);
            if self.distance > self.all.len() {
                return Err(Damage::OutOfRange);
            }
        }
        channel.coder.check()
    }

    #[inline(always)]
    fn push(&mut self, word: u16) {
        if word != 0 {
            for slot in self.successor_slots() {
                self.successors[slot] = word;
            }
            self.last_value = word;
        }
        if self.is_in_matrix() {
            let column = &mut self.columns[self.column];
            column.filled = column.filled << 1 | u8::from(word != 0);
            column.last_value = if word == 0 { column.last_value } else { word };
            self.filled = self.filled << 1 | u8::from(word != 0);
            self.column = if self.column + 1 == self.columns.len() { 0 } else { self.column + 1 };
        }
        self.all.push(word);
    }
}
