//! A font's other tables, in groups that are coded apart.

use super::Tables;
use super::directory::Group;
use crate::file::coding::{Encoding, FontDecoding};
use crate::file::container::Cursor;
use crate::file::document::Tag;
use crate::file::error::{Damage, DecodeError, Place};
use crate::{limits, parallel};

/// A table this long has a group to itself, so that another thread can take it.
const LARGE_TABLE: usize = 8 << 10;

/// Sorts tables into groups, leaving out `cmap` if it is stored with the characters.
pub(crate) fn groups(tables: &Tables, without_cmap: bool) -> Vec<Vec<(Tag, &[u8])>> {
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

pub(super) fn write(tables: &[(Tag, &[u8])], model: &dyn Encoding) -> Group<Vec<u8>> {
    let total = tables.iter().map(|(_, data)| data.len()).sum();
    let coded = model.tables(tables);
    // A stream as long as its tables is those tables, uncoded.
    let stream = if coded.len() < total {
        coded
    } else {
        tables.iter().flat_map(|table| table.1).copied().collect()
    };
    Group { tables: tables.iter().map(|&(tag, data)| (tag, data.len())).collect(), stream }
}

/// The tables of each group that holds one that is `wanted`.
pub(super) fn read(
    groups: &[Group<&[u8]>],
    model: &dyn FontDecoding,
    wanted: impl Fn(&Tag) -> bool,
) -> Result<Tables, DecodeError> {
    let mut groups: Vec<_> =
        groups.iter().filter(|group| group.tables.iter().any(|(tag, _)| wanted(tag))).collect();
    // The longest goes first, so that the threads end together.
    groups.sort_unstable_by_key(|group| std::cmp::Reverse(group.stream.len()));
    let mut tables = Tables::new();
    for (group, read) in groups.iter().zip(parallel::map(&groups, |group| read_group(group, model)))
    {
        let read = read.map_err(|damage| damage.at(Place::Table(group.tables[0].0)))?;
        for ((tag, _), table) in group.tables.iter().zip(read) {
            tables.insert(*tag, table);
        }
    }
    Ok(tables)
}

fn read_group(group: &Group<&[u8]>, model: &dyn FontDecoding) -> Result<Vec<Vec<u8>>, Damage> {
    if group.stream.len() != group.tables.iter().map(|&(_, length)| length).sum::<usize>() {
        return model.tables(group.stream, &group.tables);
    }
    let mut rest = Cursor(group.stream);
    group.tables.iter().map(|&(_, length)| Ok(rest.take(length)?.to_vec())).collect()
}
