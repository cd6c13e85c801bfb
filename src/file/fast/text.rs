//! The model of markup: earlier places with the same last bytes vote on the next.
//!
//! The places that share the longest context vote first, and one symbol says whether their choice
//! is right. If it is not, shorter contexts vote among the other bytes, as in PPM (Cleary and Witten,
//! 1984). There are no counts for each context, so reading the vocabulary takes no time.

use super::alphabets::{Alphabet, context, slot};
use super::channel::{Channel, bits};
use super::range::Coder;
use crate::file::error::{Damage, Result};

/// For each round of voting: how many last bytes a place must share, and how many places are tried.
const ROUNDS: [(usize, usize); 5] = [(12, 6), (5, 8), (3, 12), (2, 16), (1, 24)];

/// Shared bytes beyond this many count for no more.
const LONGEST: usize = 32;

const HEAD_BITS: u32 = 15;

/// Places further back than this do not vote.
const WINDOW: usize = 1 << 16;

/// A byte's count after its class of byte grows by this, and all are halved past the limit.
const SEEN_STEP: u16 = 16;
const SEEN_LIMIT: u16 = 1340;

/// What each vote that was outvoted adds to a byte's count, when every round has been wrong.
const VOTE_WEIGHT: u32 = 192;

/// A place's vote is divided by this plus the number of later places, so that the latest count most.
const RECENCY: u32 = 3;

#[derive(Clone, Debug)]
pub(super) struct Text {
    /// It begins with zeros, so that every place has its longest context.
    bytes: Vec<u8>,
    /// The latest place after each hashed context.
    heads: Vec<u32>,
    /// For each place in the window and each round, how far back that context last came, or 0.
    links: Vec<[u16; ROUNDS.len()]>,
    /// How often each byte has followed each class of byte.
    seen: Vec<[u16; 256]>,
    /// A bit for each recent byte that the first vote got wrong.
    surprises: u32,
}

/// Digits, small letters, capitals and the rest.
fn class(byte: u8) -> usize {
    match byte {
        b'0'..=b'9' => 0,
        b'a'..=b'z' => 1,
        b'A'..=b'Z' => 2,
        _ => 3,
    }
}

impl Text {
    /// Ends each text. It occurs in no UTF-8.
    pub const END: u8 = 0xFF;

    /// A model that has read `vocabulary`.
    pub fn new(vocabulary: impl Iterator<Item = u8>) -> Self {
        let mut text = Self {
            bytes: vec![0; LONGEST],
            heads: vec![0; 1 << HEAD_BITS],
            links: vec![Default::default(); LONGEST + 1],
            seen: vec![[1; 256]; 4],
            surprises: 0,
        };
        vocabulary.for_each(|byte| text.push(byte));
        text
    }

    fn push(&mut self, byte: u8) {
        let seen = &mut self.seen[class(self.bytes[self.bytes.len() - 1])];
        seen[usize::from(byte)] += SEEN_STEP;
        if seen[usize::from(byte)] > SEEN_LIMIT {
            seen.iter_mut().for_each(|count| *count = count.div_ceil(2));
        }
        self.bytes.push(byte);
        let (place, mut links) = (self.bytes.len(), [0; ROUNDS.len()]);
        let (mut hash, mut hashed) = (0, 0);
        for (link, &(order, _)) in links.iter_mut().zip(&ROUNDS).rev() {
            for &byte in self.bytes[place - order..place - hashed].iter().rev() {
                hash = context([hash + 1, byte.into()]) & 0x3FFF_FFFF;
            }
            hashed = order;
            let last = std::mem::replace(&mut self.heads[slot(hash, HEAD_BITS)], place as u32);
            *link = if last == 0 { 0 } else { u16::try_from(place - last as usize).unwrap_or(0) };
        }
        match self.links.get_mut(place % WINDOW) {
            Some(oldest) => *oldest = links,
            None => self.links.push(links),
        }
    }

    pub fn code(&mut self, channel: &mut Channel<impl Coder>, known: &str) -> Result<String> {
        let start = self.bytes.len();
        for index in 0..=crate::limits::INPUT_BYTES {
            let byte =
                self.code_byte(channel, known.as_bytes().get(index).copied().unwrap_or(Self::END));
            channel.coder.check()?;
            self.push(byte);
            if byte == Self::END {
                let text = self.bytes[start..start + index].to_vec();
                return String::from_utf8(text).map_err(|_| Damage::BadText);
            }
        }
        Err(Damage::OutOfRange)
    }

    fn code_byte(&mut self, channel: &mut Channel<impl Coder>, known: u8) -> u8 {
        let (bytes, end) = (&self.bytes[..], self.bytes.len());
        let (mut votes, mut is_refused, mut refusals) = ([0u32; 256], [false; 256], 0);
        let last = bytes[end - 1];
        self.surprises <<= 1;
        for (round, (order, tries)) in ROUNDS.into_iter().enumerate() {
            let (mut place, mut best, mut longest, mut total, mut voters) =
                (end, None::<u8>, 0, 0, 0);
            let mut own = [0u32; 256];
            for age in 0..tries as u32 {
                let link = usize::from(self.links[place % WINDOW][round]);
                place -= link;
                if link == 0 || end - place >= WINDOW {
                    break;
                }
                let byte = bytes[place];
                let length = shared_length(bytes, place);
                if length >= order && !is_refused[usize::from(byte)] {
                    let vote = (length * length) as u32 * 16 / (age + RECENCY) + 1;
                    own[usize::from(byte)] += vote;
                    votes[usize::from(byte)] += 1;
                    (total, voters, longest) = (total + vote, voters + 1, longest.max(length));
                    if best.is_none_or(|best| own[usize::from(byte)] > own[usize::from(best)]) {
                        best = Some(byte);
                    }
                }
            }
            let Some(best) = best else {
                continue;
            };
            // How far the voters agree: from 0 to 4 by the share, or 5 to 7 if all do, by their number.
            let agreement = match own[usize::from(best)] * 5 / total {
                5 => 4 + bits(voters).min(3),
                fifths => fifths,
            };
            let situation = if refusals > 0 {
                4
            } else {
                class(best).min(1) + 2 * usize::from(self.surprises & 6 != 0)
            };
            let row = (8 * round + agreement as usize) * 5 + situation;
            let narrow =
                context([last.into(), best.into(), refusals.min(1), (longest == LONGEST).into()]);
            if channel.symbol(Alphabet::Vote, row, narrow, usize::from(known == best)) == 1 {
                return best;
            }
            (is_refused[usize::from(best)], refusals) = (true, refusals + 1);
            self.surprises |= 1;
        }
        let seen = &self.seen[class(last)];
        let weight = |byte: usize| match is_refused[byte] {
            true => 0,
            false => u32::from(seen[byte]) + VOTE_WEIGHT * votes[byte],
        };
        channel.coder.choose(known.into(), (0..256).map(weight).sum(), (0..256).map(weight)) as u8
    }
}

/// How many bytes before `place` equal the last ones.
fn shared_length(bytes: &[u8], place: usize) -> usize {
    let before = |end: usize| bytes[end - LONGEST..end].iter().rev();
    before(place).zip(before(bytes.len())).take_while(|(a, b)| a == b).count()
}
