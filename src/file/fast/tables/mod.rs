//! The model of OpenType tables, which are mostly arrays of 16-bit words.
//!
//! One operation makes each word, or copies a run of them. `words` has the operations, and an
//! encoder picks among them in `choose`.

mod choose;
mod matrices;
mod words;

use super::channel::Channel;
use super::range::Coder;
use super::statistics::DICTIONARY;
use crate::file::document::Tag;
use crate::file::error::Result;
use choose::Chooser;
use words::{Step, Words};

/// Codes tables that have these tags and lengths as one run of words, each padded to a whole word.
pub(crate) fn code<C: Coder>(
    channel: &mut Channel<C>,
    tables: &[(Tag, usize)],
    known: &[&[u8]],
) -> Result<Vec<Vec<u8>>> {
    let mut words = Words::new(dictionary());
    let mut chooser = C::WRITES.then(|| Chooser::new(&words, channel.counts, tables, known));
    let start = words.all.len();
    let end = start + tables.iter().map(|(_, length)| length.div_ceil(2)).sum::<usize>();
    while words.all.len() < end {
        let step = match &mut chooser {
            Some(chooser) => chooser.next(&words, channel.counts),
            None => Step::default(),
        };
        words.code(channel, step, end)?;
    }
    let mut rest = &words.all[start..];
    let table = |&(_, length): &(Tag, usize)| {
        let own = rest.split_off(..length.div_ceil(2)).unwrap_or_default();
        let mut bytes: Vec<u8> =
            own.iter().map(|word| word.to_be_bytes()).collect::<Vec<_>>().into_flattened();
        bytes.truncate(length);
        bytes
    };
    Ok(tables.iter().map(table).collect())
}

/// The words that stand before the first: a line of tags, two letters to a word, then text as the
/// `name` table spells it.
fn dictionary() -> Vec<u16> {
    let (tags, text) = DICTIONARY.split_once('\n').unwrap_or_default();
    let tags = tags.as_bytes().as_chunks().0.iter().copied().map(u16::from_be_bytes);
    tags.chain(text.bytes().map(u16::from)).collect()
}
