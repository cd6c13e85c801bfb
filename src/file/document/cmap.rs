//! The `cmap` table as plain mappings, and one fixed way to lay those out again.
//!
//! <https://learn.microsoft.com/typography/opentype/spec/cmap>

/// A character map.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct CharacterMap {
    /// Platform, encoding and index of the subtable.
    pub records: Vec<[u16; 3]>,
    /// In the order that the records first name them.
    pub subtables: Vec<Subtable>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Subtable {
    /// Format 12 if `wide`, else format 4. The characters rise.
    Mapping { wide: bool, pairs: Vec<(u32, u16)> },
    /// Any other, as it is.
    Bytes(Vec<u8>),
}

impl CharacterMap {
    pub const MAX_RECORDS: usize = 64;

    /// The most pairs and bytes in all subtables together.
    pub const MAX_ENTRIES: usize = 1 << 21;

    /// Fails on a table that is damaged or beyond the limits above.
    pub fn parse(table: &[u8]) -> Option<Self> {
        let count =
            Some(usize::from(word(table, 2)?)).filter(|&count| count <= Self::MAX_RECORDS)?;
        let (mut map, mut offsets, mut room) = (Self::default(), Vec::new(), Self::MAX_ENTRIES);
        for at in (0..count).map(|index| 4 + 8 * index) {
            let offset = long(table, at + 4)? as usize;
            let index = offsets.iter().position(|&seen| seen == offset).unwrap_or(offsets.len());
            if index == offsets.len() {
                let subtable = Subtable::parse(table.get(offset..)?)?;
                room = room.checked_sub(subtable.entries())?;
                offsets.push(offset);
                map.subtables.push(subtable);
            }
            map.records.push([word(table, at)?, word(table, at + 2)?, index as u16]);
        }
        Some(map)
    }

    /// Fails if a record names no subtable, or a mapping does not fit its format.
    pub fn to_bytes(&self) -> Option<Vec<u8>> {
        let subtables: Vec<Vec<u8>> =
            self.subtables.iter().map(Subtable::to_bytes).collect::<Option<_>>()?;
        let mut table = words([0, self.records.len() as u16]);
        for &[platform, encoding, index] in &self.records {
            let (before, _) =
                subtables.split_at_checked(index.into()).filter(|(_, rest)| !rest.is_empty())?;
            let offset = 4 + 8 * self.records.len() + before.iter().map(Vec::len).sum::<usize>();
            table.extend(words([platform, encoding]));
            table.extend((offset as u32).to_be_bytes());
        }
        table.extend(subtables.concat());
        Some(table)
    }

    /// The pairs of the last subtable that has any.
    pub fn last_pairs(&self) -> &[(u32, u16)] {
        self.subtables.iter().rev().find_map(Subtable::pairs).unwrap_or_default()
    }

    /// The largest Unicode mapping.
    pub fn unicode(&self) -> &[(u32, u16)] {
        let records =
            self.records.iter().filter(|record| matches!(record, [0, ..] | [3, 1 | 10, _]));
        let mappings =
            records.filter_map(|record| self.subtables.get(usize::from(record[2]))?.pairs());
        mappings.max_by_key(|pairs| pairs.len()).unwrap_or_default()
    }
}

impl Subtable {
    /// As both models code it: its form (0 for bytes, 1 for format 4, 2 for format 12), its pairs
    /// and its bytes. A decoder, which knows none, gets blanks.
    pub fn parts(known: Option<&Self>) -> (usize, &[(u32, u16)], &[u8]) {
        match known {
            Some(Self::Mapping { wide, pairs }) => (1 + usize::from(*wide), pairs, &[]),
            Some(Self::Bytes(bytes)) => (0, &[], bytes),
            None => (0, &[], &[]),
        }
    }

    pub fn pairs(&self) -> Option<&[(u32, u16)]> {
        match self {
            Self::Mapping { pairs, .. } => Some(pairs),
            Self::Bytes(_) => None,
        }
    }

    fn entries(&self) -> usize {
        match self {
            Self::Mapping { pairs, .. } => pairs.len(),
            Self::Bytes(bytes) => bytes.len(),
        }
    }

    fn parse(data: &[u8]) -> Option<Self> {
        let format = word(data, 0)?;
        let length = match format {
            0..=6 => word(data, 2)?.into(),
            14 => long(data, 2)?,
            _ => long(data, 4)?,
        };
        let data = data.get(..length as usize)?;
        let pairs = match format {
            4 if word(data, 4)? == 0 => segment_pairs(data),
            12 if long(data, 8)? == 0 => group_pairs(data),
            _ => None,
        };
        let mapping = pairs.map(|pairs| Self::Mapping { wide: format == 12, pairs });
        Some(
            mapping
                .filter(|mapping| mapping.to_bytes().is_some())
                .unwrap_or_else(|| Self::Bytes(data.to_vec())),
        )
    }

    fn to_bytes(&self) -> Option<Vec<u8>> {
        match self {
            Self::Mapping { wide: false, pairs } => format_4(pairs),
            Self::Mapping { wide: true, pairs } => Some(format_12(pairs)),
            Self::Bytes(bytes) => Some(bytes.clone()),
        }
    }
}

fn word(data: &[u8], at: usize) -> Option<u16> {
    data.get(at..)?.first_chunk().copied().map(u16::from_be_bytes)
}

fn long(data: &[u8], at: usize) -> Option<u32> {
    data.get(at..)?.first_chunk().copied().map(u32::from_be_bytes)
}

fn words(words: impl IntoIterator<Item = u16>) -> Vec<u8> {
    words.into_iter().flat_map(u16::to_be_bytes).collect()
}

/// The pairs of a format 4 subtable whose segments are in order.
fn segment_pairs(data: &[u8]) -> Option<Vec<(u32, u16)>> {
    let column = usize::from(word(data, 6)?);
    let (mut pairs, mut next) = (Vec::new(), 0);
    for at in (0..column).step_by(2) {
        let field = |index: usize| word(data, 16 + index * column + at);
        let (last, first, delta, offset) = (word(data, 14 + at)?, field(1)?, field(2)?, field(3)?);
        if u32::from(first) < std::mem::replace(&mut next, u32::from(last) + 1) || last < first {
            return None;
        }
        for character in first..=last.min(0xFFFE) {
            let listed =
                16 + 3 * column + at + usize::from(offset) + 2 * usize::from(character - first);
            let glyph = if offset == 0 {
                Some(character)
            } else {
                Some(word(data, listed)?).filter(|&glyph| glyph != 0)
            };
            pairs.extend(
                glyph
                    .map(|glyph| (character.into(), glyph.wrapping_add(delta)))
                    .filter(|pair| pair.1 != 0),
            );
        }
    }
    Some(pairs)
}

/// The pairs of a format 12 subtable whose groups are in order.
fn group_pairs(data: &[u8]) -> Option<Vec<(u32, u16)>> {
    let (mut pairs, mut next) = (Vec::new(), 0);
    for at in (0..long(data, 12)? as usize).map(|index| 16 + 12 * index) {
        let (first, last, glyph) = (long(data, at)?, long(data, at + 4)?, long(data, at + 8)?);
        if first < next || last < first || last > char::MAX as u32 {
            return None;
        }
        next = last + 1;
        let glyphs = u16::try_from(glyph).ok()?..=u16::try_from(glyph + (last - first)).ok()?;
        pairs.extend((first..).zip(glyphs).filter(|pair| pair.1 != 0));
    }
    Some(pairs)
}

/// Runs in which both the character and the glyph count up.
fn runs(pairs: &[(u32, u16)]) -> impl Iterator<Item = &[(u32, u16)]> {
    pairs.chunk_by(|a, b| a.0 + 1 == b.0 && a.1.checked_add(1) == Some(b.1))
}

fn format_12(pairs: &[(u32, u16)]) -> Vec<u8> {
    let groups: Vec<u32> =
        runs(pairs).flat_map(|run| [run[0].0, run[run.len() - 1].0, run[0].1.into()]).collect();
    let header = [12 << 16, 16 + 4 * groups.len() as u32, 0, groups.len() as u32 / 3];
    header.into_iter().chain(groups).flat_map(u32::to_be_bytes).collect()
}

fn format_4(pairs: &[(u32, u16)]) -> Option<Vec<u8>> {
    // A segment costs as much as four listed glyphs, so short runs that lie close share a list.
    const SHORT: usize = 4;
    if pairs.last().is_some_and(|last| last.0 >= 0xFFFF) {
        return None;
    }
    let runs: Vec<_> = runs(pairs).chain([&[(0xFFFF, 0)][..]]).collect();
    let shares = |a: &&[(u32, u16)], b: &&[(u32, u16)]| {
        a.len().max(b.len()) <= SHORT
            && b[0].0 - a[a.len() - 1].0 <= SHORT as u32
            && b[0].0 < 0xFFFF
    };
    let segments: Vec<_> = runs.chunk_by(shares).collect();
    let (mut columns, mut list) = ([const { Vec::new() }; 4], Vec::new());
    for (index, segment) in segments.iter().enumerate() {
        let ((first, glyph), &(last, _)) = (segment[0][0], segment.last()?.last()?);
        let (mut delta, mut offset) = (glyph.wrapping_sub(first as u16), 0);
        if segment.len() > 1 {
            let start = list.len();
            (delta, offset) = (0, 2 * (segments.len() - index + start));
            list.resize(start + (last - first) as usize + 1, 0);
            segment
                .concat()
                .into_iter()
                .for_each(|(character, glyph)| list[start + (character - first) as usize] = glyph);
        }
        for (column, value) in
            columns.iter_mut().zip([last as u16, first as u16, delta, offset as u16])
        {
            column.push(value);
        }
    }
    let length = u16::try_from(16 + 8 * segments.len() + 2 * list.len()).ok()?;
    let (doubled, selector) = (2 * segments.len() as u16, segments.len().ilog2() as u16);
    let header = [4, length, 0, doubled, 2 << selector, selector, doubled - (2 << selector)];
    columns[0].push(0);
    Some(words(header.into_iter().chain(columns.concat()).chain(list)))
}
