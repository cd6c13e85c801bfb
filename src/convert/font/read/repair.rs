//! Mends what rasterisers pass over but the font parser would refuse or misread.

use crate::convert::font::fields::head;
use crate::restore::font::fields::{Tables, u16_at};

/// The bytes of a glyph's header: its number of contours, and its box.
const HEADER: usize = 10;

/// Returns whether the tables changed.
pub(super) fn truetype(tables: &mut Tables) -> bool {
    // `VORG` belongs to CFF outlines, and must be ignored beside any others.
    let had_origins = tables.contains_key(b"glyf") && tables.remove(b"VORG").is_some();
    empty_bare_headers(tables).is_some() || had_origins
}

/// Removes each glyph record that is only a header of no contours, if there are any.
fn empty_bare_headers(tables: &mut Tables) -> Option<()> {
    let is_long = u16_at(tables.get(b"head")?, head::LOCA_FORMAT)? != 0;
    let (width, unit) = if is_long { (4, 1) } else { (2, 2) };
    let offset = |bytes: &[u8]| unit * bytes.iter().fold(0, |sum, &b| sum << 8 | usize::from(b));
    let offsets = Vec::from_iter(tables.get(b"loca")?.chunks_exact(width).map(offset));
    let glyf = tables.get(b"glyf")?;
    let records = || offsets.windows(2).map(|ends| glyf.get(ends[0]..ends[1]));
    let is_bare =
        |record: &[u8]| (HEADER..HEADER + 2).contains(&record.len()) && record[..2] == [0; 2];
    records().flatten().any(is_bare).then_some(())?;
    let (mut new_glyf, mut loca) = (Vec::new(), vec![0; width]);
    for record in records() {
        new_glyf.extend(Some(record?).filter(|record| !is_bare(record)).unwrap_or_default());
        loca.extend(&((new_glyf.len() / unit) as u32).to_be_bytes()[4 - width..]);
    }
    new_glyf.resize(new_glyf.len().max(1), 0);
    tables.extend([(*b"glyf", new_glyf), (*b"loca", loca)]);
    Some(())
}
