//! Flags and numbers that have no model of their own.

use super::entropy::{BitCoder, Predictor, Question, code_signed, hash};

/// What is being coded. Its number is part of each context, so the numbers never change.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Field {
    MoreContours = 1,
    IsCopy = 2,
    IsClosed = 3,
    HasEdges = 4,
    Halvings = 5,
    StartX = 6,
    StartY = 7,
    Grid = 8,
    Referent = 9,
    OffsetX = 10,
    OffsetY = 11,
    IsComposite = 12,
    Overlaps = 13,
    Advance = 14,
    MoreComponents = 15,
    ComponentFlags = 16,
    Matrix = 17,
    FinerDirection = 18,
    IsLevel = 19,
    Count = 20,
    Character = 21,
    MappedGlyph = 22,
    NameForm = 23,
    /// In no file: it prices the Bézier control.
    #[cfg(feature = "convert")]
    Skew = 24,
    Coordinate = 25,
    EdgeKind = 26,
    Direction = 27,
    Tension = 28,
    Foretold = 29,
}

/// The first set of counter weights for each kind of decision. Bytes have predictors of their
/// own, so their sets overlap those of outlines.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Set {
    Flag = 0,
    Guess = 1,
    Number = 2,
    Small = 3,
    Kind = 4,
    Last = 6,
    Side = 8,
    Direction = 16,
    Tension = 20,
    Start = 24,
    Foretold = 28,
}

impl Set {
    pub const BYTE: Self = Self::Kind;

    pub fn plus(self, variant: u32) -> usize {
        self as usize + variant as usize
    }
}

/// A coder together with the predictor that feeds it.
pub(crate) struct Channel<'a, C> {
    pub coder: &'a mut C,
    pub predictor: &'a mut Predictor,
}

impl<C: BitCoder> Channel<'_, C> {
    #[inline(always)]
    pub fn bit<const B: usize, const N: usize>(
        &mut self,
        bit: bool,
        broad: [u32; B],
        narrow: [u32; N],
        set: usize,
    ) -> bool {
        self.predictor.code(self.coder, bit, broad, narrow, set)
    }

    /// A flag, from two broad contexts and a narrow one.
    pub fn flag(
        &mut self,
        field: Field,
        flag: bool,
        [first, second]: [u32; 2],
        narrow: u32,
    ) -> bool {
        let field = field as u32;
        let broad = [hash([field]), hash([field, 1, first]), hash([field, 2, second])];
        self.bit(
            flag,
            broad,
            [hash([field, first, second]), hash([field, 3, narrow])],
            Set::Flag.plus(0),
        )
    }

    /// A number that is likely to be one of `guesses`, or near one, or to have been seen before
    /// in one of the `narrow` contexts.
    pub fn number(
        &mut self,
        field: Field,
        value: i32,
        guesses: [i32; 3],
        kind: u32,
        narrow: [u32; 2],
    ) -> i32 {
        let (field, base) = (field as u32, hash([field as u32, kind]));
        let narrow = [base, hash([base, 1, narrow[0]]), hash([base, 2, narrow[1]])];
        let agreement = |guess: i32| {
            guesses.iter().fold(0, |mask, &other| 2 * mask + u32::from(other == guess))
        };
        for (index, &guess) in guesses.iter().enumerate() {
            if guesses[..index].contains(&guess) {
                continue;
            }
            let which = agreement(guess);
            let broad = [hash([field, 3, which]), hash([base, 4, which])];
            let [any, first, second] = narrow.map(|context| hash([context, 5, guess as u32]));
            if self.bit(
                value == guess,
                broad,
                [any, first, second, hash([narrow[1], 6, which])],
                Set::Guess.plus(0),
            ) {
                return guess;
            }
        }
        let near: [u32; 3] = std::array::from_fn(|index| hash([field, 7, index as u32]));
        code_signed(value, 16, |question, answer| {
            let place = |index: usize| {
                near[index].wrapping_add(
                    question.level.min(9) * Question::RELATIONS + question.relation(guesses[index]),
                )
            };
            let bucket = base.wrapping_add(question.signed_bucket());
            let narrow = narrow.map(|context| context ^ question.address());
            self.bit(answer, [bucket, place(0), place(1), place(2)], narrow, Set::Number.plus(0))
        })
    }

    /// A number that is usually small, from one context.
    pub fn small(&mut self, field: Field, value: i32, context: u32) -> i32 {
        let (broad, narrow) = (hash([field as u32, 8]), hash([field as u32, 9, context]));
        if self.bit(value == 0, [broad], [!narrow], Set::Small.plus(0)) {
            return 0;
        }
        code_signed(value, 2, |question, answer| {
            let bucket = broad.wrapping_add(1 + question.signed_bucket());
            self.bit(answer, [bucket], [narrow ^ question.address()], Set::Small.plus(0))
        })
    }
}
