//! Has `skera` find the glyphs that some characters can reach, and subset the tables that name them.

use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};

use skera::{Plan, SubsetFlags};
use skera_fonts::FontRef;
use skera_fonts::collections::IntSet;
use skera_fonts::types::{NameId, Tag as SkeraTag};

use super::{NewIds, SubsetError};
use crate::file::document::{Body, Tag, Typeface};
use crate::restore::font::assemble;
use crate::restore::font::error::tag_name;
use crate::restore::font::fields::{Tables, head, set_u16, words};

/// The tables that `skera` subsets for us.
pub(super) const TABLES: [&Tag; 14] = [
    b"BASE", b"CBDT", b"CBLC", b"COLR", b"CPAL", b"GDEF", b"GPOS", b"GSUB", b"HVAR", b"OS/2",
    b"VVAR", b"cmap", b"name", b"sbix",
];

/// Tables that it reads to find the names that are in use.
const NAMING_TABLES: [&Tag; 2] = [b"STAT", b"fvar"];

/// Copyright, family, style, identifier, full name, version, PostScript name, the address of the
/// licence, and the typographic family and style. Names that a table refers to are kept as well.
const NAME_IDS: [u16; 10] = [0, 1, 2, 3, 4, 5, 6, 14, 16, 17];

/// The new id of each glyph that `characters` can reach, and those of [`TABLES`] that still say
/// something. `cmap` takes the place of the font's own. The glyphs of `accents` are kept too,
/// but no lookup is followed from them.
pub(super) fn subset<O>(
    font: &Typeface<O>,
    cmap: Vec<u8>,
    characters: &BTreeSet<char>,
    accents: &[(char, u16)],
) -> Result<(NewIds, Tables), SubsetError> {
    let mut tables = skeleton(font, accents);
    tables.insert(*b"cmap", cmap);
    let file = assemble(&tables);
    // It unwraps what it reads from some damaged tables.
    let outcome = catch_unwind(AssertUnwindSafe(|| run(&file, characters)));
    let (new_ids, subset) = outcome.unwrap_or(Err(*b"GSUB")).map_err(unsubsettable)?;
    // It leaves out a table that it cannot read, as it does one that has become empty.
    let always_kept = [b"GPOS", b"GSUB", b"OS/2", b"cmap", b"name"];
    match always_kept.into_iter().find(|&tag| tables.contains_key(tag) && !subset.contains_key(tag))
    {
        Some(&lost) => Err(unsubsettable(lost)),
        None => Ok((new_ids, subset)),
    }
}

fn unsubsettable(tag: Tag) -> SubsetError {
    SubsetError::Table(tag_name(&tag))
}

/// Fails with the tag of the table at fault.
fn run(file: &[u8], characters: &BTreeSet<char>) -> Result<(NewIds, Tables), Tag> {
    let font = FontRef::new(file).map_err(|_| *b"head")?;
    let mut unwanted = IntSet::<SkeraTag>::all();
    unwanted.remove_all(TABLES.map(SkeraTag::new));
    let plan = Plan::new(
        &IntSet::empty(),
        &characters.iter().copied().map(u32::from).collect(),
        &font,
        SubsetFlags::SUBSET_FLAGS_NO_PRUNE_UNICODE_RANGES,
        &unwanted,
        &IntSet::all(),
        &IntSet::all(),
        &NAME_IDS.map(NameId::new).into_iter().collect(),
        &IntSet::all(),
    );
    let subset = skera::subset_font(&font, &plan).map_err(|error| match error {
        skera::SubsetError::SubsetTableError(tag) => tag.to_be_bytes(),
        _ => *b"cmap",
    })?;
    let subset = FontRef::new(&subset).map_err(|_| *b"head")?;
    let table =
        |tag: &Tag| Some((*tag, subset.table_data(SkeraTag::new(tag))?.as_bytes().to_vec()));
    let ids = plan.old_to_new_glyph_mapping();
    Ok((
        ids.map(|(old, new)| (old.to_u32() as u16, new.to_u32() as u16)).collect(),
        TABLES.into_iter().filter_map(table).collect(),
    ))
}

/// The font with every outline blank, but with its composites, so that their parts are kept.
/// The `accents` pose as parts of glyph 0, which every subset has.
fn skeleton<O>(font: &Typeface<O>, accents: &[(char, u16)]) -> Tables {
    const COMPOSITE: u16 = -1_i16 as u16;
    const MORE_COMPONENTS: u16 = 0x20;
    let (mut glyf, mut loca) = (Vec::new(), vec![0; 4]);
    let mut extra: Vec<u16> = accents.iter().map(|&(_, glyph)| glyph).collect();
    for glyph in &font.glyphs {
        let mut parts = std::mem::take(&mut extra);
        if let Body::Composite(components) = &glyph.body {
            parts.extend(components.iter().map(|component| component.glyph));
        }
        if !parts.is_empty() {
            glyf.extend(words([COMPOSITE, 0, 0, 0, 0]));
            for (place, &part) in (1..).zip(&parts) {
                let flags = if place < parts.len() { MORE_COMPONENTS } else { 0 };
                glyf.extend(words([flags, part, 0]));
            }
        }
        loca.extend((glyf.len() as u32).to_be_bytes());
    }
    let mut head = vec![0; head::LENGTH];
    set_u16(&mut head, head::LOCA_FORMAT, 1);
    let maxp = words([0, 0x5000, font.glyphs.len() as u16]);
    let read = TABLES.into_iter().chain(NAMING_TABLES);
    read.filter_map(|tag| Some((*tag, font.tables.get(tag)?.clone())))
        .chain([(*b"glyf", glyf), (*b"head", head), (*b"loca", loca), (*b"maxp", maxp)])
        .collect()
}
