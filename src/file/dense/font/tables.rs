//! A font's other tables, in groups that are coded apart.

use std::collections::BTreeMap;

use super::directory::Group;
use crate::file::dense::bytes::{ByteModel, Table};
use crate::file::dense::entropy::{BitCoder, Decoder, Encoder, Predictor, Prior};
use crate::file::dense::priors::BUILT_IN;
use crate::file::dense::scalars::Channel;
use crate::file::document::Tag;
use crate::file::error::{Damage, Result};
use crate::limits;

/// A table this long has a group to itself, so that another thread can take it.
const LARGE_TABLE: usize = 8 << 10;

pub(super) type Tables<'a> = Vec<(Tag, &'a [u8])>;

/// Sorts tables into groups, leaving out `cmap` if it is stored with the characters.
pub(crate) fn groups(tables: &BTreeMap<Tag, Vec<u8>>, without_cmap: bool) -> Vec<Tables<'_>> {
    let mut groups = vec![Vec::new()];
    for (tag, data) in tables.iter().filter(|(tag, _)| !(without_cmap && *tag == b"cmap")) {
        if data.len() >= LARGE_TABLE && groups.len() < limits::STREAMS {
            groups.push(vec![(*tag, &data[..])]);
        } else {
            groups[0].push((*tag, &data[..]));
        }
    }
    groups
}

pub(super) fn write(tables: &Tables) -> Group<Vec<u8>> {
    let total = tables.iter().map(|(_, data)| data.len()).sum();
    let (mut coder, mut encoder) = (TableCoder::new(BUILT_IN.tables, total), Encoder::new());
    for &(tag, data) in tables {
        coder.code(&mut encoder, tag, data, data.len());
    }
    let (coded, _) = encoder.finish();
    // A stream as long as its tables is those tables, uncoded.
    let stream = if coded.len() < total {
        coded
    } else {
        tables.iter().flat_map(|table| table.1).copied().collect()
    };
    Group { tables: tables.iter().map(|&(tag, data)| (tag, data.len())).collect(), stream }
}

pub(super) fn read(group: &Group<&[u8]>) -> Result<Vec<(Tag, Vec<u8>)>> {
    let total = group.tables.iter().map(|&(_, length)| length).sum();
    if group.stream.len() == total {
        let mut rest = crate::file::container::Cursor(group.stream);
        return group
            .tables
            .iter()
            .map(|&(tag, length)| Ok((tag, rest.take(length)?.to_vec())))
            .collect();
    }
    let (mut coder, mut decoder) =
        (TableCoder::new(BUILT_IN.tables, total), Decoder::new(group.stream));
    let tables = group
        .tables
        .iter()
        .map(|&(tag, length)| (tag, coder.code(&mut decoder, tag, &[], length)))
        .collect();
    if decoder.is_overrun() { Err(Damage::EndsEarly) } else { Ok(tables) }
}

pub(crate) struct TableCoder {
    pub predictor: Predictor,
    model: ByteModel<Table, { Table::CONTEXTS }>,
}

impl TableCoder {
    /// A coder with room for about `total` bytes.
    pub fn new(prior: Prior, total: usize) -> Self {
        let bits = (total + 1).ilog2();
        Self {
            predictor: Predictor::new(prior, (bits + 3).clamp(14, 22)),
            model: ByteModel::new(Table::default(), bits.clamp(10, 22)),
        }
    }

    /// Stops short if the stream runs out.
    pub fn code(
        &mut self,
        coder: &mut impl BitCoder,
        tag: Tag,
        known: &[u8],
        length: usize,
    ) -> Vec<u8> {
        self.model.begin_table(tag);
        let mut channel = Channel { coder, predictor: &mut self.predictor };
        let mut data = Vec::new();
        while data.len() < length && !channel.coder.is_overrun() {
            data.push(self.model.code(&mut channel, known.get(data.len()).copied().unwrap_or(0)));
        }
        data
    }
}
