//! Keeps only the glyphs that some text can reach. `docs/subsets.md` says what survives.
//!
//! The result depends only on the font, on the characters in the new `cmap`, and on which accents
//! are absorbed. So a file need not store what was asked for.

mod characters;
mod kern;
mod layout;
mod pages;
mod request;
mod spellings;

use std::collections::{BTreeMap, BTreeSet};

use characters::Repertoire;
pub use request::{Subset, SubsetError};
use spellings::Fallbacks;

use super::FontWarning;
use super::variable::Design;
use crate::file::document::{Body, Content, Document, Tag, Typeface};
use crate::restore::font::error::tag_name;
use crate::restore::font::fields::Tables;

/// The new id of each glyph that is kept, by its old one. The order of glyphs stays.
type NewIds = BTreeMap<u16, u16>;

/// Tables that name no glyph. Of `CFF ` only the notices are left, and of `prep` dropout control.
const UNCHANGED: [&Tag; 13] = [
    b"CFF ", b"MVAR", b"STAT", b"avar", b"fvar", b"gasp", b"head", b"hhea", b"meta", b"post",
    b"prep", b"trak", b"vhea",
];

/// Tables that only say how the font was made or printed. Nothing is lost with them.
const NEEDLESS: [&Tag; 3] = [b"FFTM", b"PCLT", b"webf"];

/// So many characters are shown in a message.
const SHOWN: usize = 8;

impl Subset {
    /// Cuts `font` down to the glyphs that this text can reach, and renumbers them. That settles
    /// the subset.
    pub(crate) fn apply<O>(
        &mut self,
        font: &mut Typeface<O>,
        design: Option<&mut Design>,
    ) -> Result<Vec<FontWarning>, SubsetError> {
        let repertoire = Repertoire::of(&font.tables, font.glyphs.len());
        let present = repertoire.characters();
        let missing = self.check_against(&present)?;
        let (wanted, absorbed) = match self.absorbed.take() {
            Some(absorbed) => (self.characters().collect(), absorbed),
            None => (
                spellings::needed(self, &present, &Fallbacks::of(font.tables.get(b"GSUB"))),
                spellings::absorbed_marks(self, &present),
            ),
        };
        let unwritable = || SubsetError::Table("cmap".to_owned());
        let accents = repertoire.glyphs_of(&absorbed);
        let cmap = repertoire.to_cmap().ok_or_else(unwritable)?;
        let (new_ids, mut tables) = layout::subset(font, cmap, &(&wanted - &absorbed), &accents)?;
        let mut kept = Repertoire::of(&tables, new_ids.len());
        kept.extend(accents.iter().filter_map(|(mark, id)| Some((*mark, *new_ids.get(id)?))));
        tables.insert(*b"cmap", kept.to_cmap().ok_or_else(unwritable)?);
        self.absorbed = Some(absorbed);
        keep_glyphs(font, &new_ids)?;
        design.into_iter().for_each(|design| design.keep_glyphs(&new_ids));
        let dropped = replace_tables(&mut font.tables, tables, &new_ids);
        let dropped = (!dropped.is_empty()).then_some(FontWarning::TablesNotSubset(dropped));
        Ok(missing.into_iter().chain(dropped).collect())
    }

    /// Warns of the characters that the font lacks, and fails if it lacks all that can be seen.
    fn check_against(&self, font: &BTreeSet<char>) -> Result<Option<FontWarning>, SubsetError> {
        let (covered, missing): (Vec<char>, Vec<char>) =
            self.characters().partition(|&letter| spellings::is_covered(letter, font));
        let shown = |&letter: &char| match letter.is_alphanumeric() {
            true => format!("{letter} (U+{:04X})", u32::from(letter)),
            false => format!("U+{:04X}", u32::from(letter)),
        };
        let mut first = missing.iter().take(SHOWN).map(shown).collect::<Vec<_>>().join(", ");
        if missing.len() > SHOWN {
            first += ", ...";
        }
        let is_blank = |&letter: &char| {
            letter.is_whitespace() || spellings::is_covered(letter, &BTreeSet::new())
        };
        match missing.len() {
            0 if covered.iter().all(|letter| is_blank(letter) && !font.contains(letter)) => {
                Err(SubsetError::Empty)
            }
            0 => Ok(None),
            _ if covered.iter().all(is_blank) => Err(SubsetError::NoneFound(first)),
            count => Ok(Some(FontWarning::CharactersMissing { count, first })),
        }
    }
}

impl Document {
    /// The characters that a font has, as the value of CSS's `unicode-range`: `U+20-7E,U+2013`.
    /// `None` if the document is not a font.
    pub fn unicode_range(&self) -> Option<String> {
        let Content::Font(font) = &self.content else { return None };
        let mut all = Subset::default();
        all.take_characters_of(font);
        Some(all.to_css())
    }
}

fn keep_glyphs<O>(font: &mut Typeface<O>, new_ids: &NewIds) -> Result<(), SubsetError> {
    let numbered = (0..=u16::MAX).zip(std::mem::take(&mut font.glyphs));
    font.glyphs = numbered.filter(|(id, _)| new_ids.contains_key(id)).map(|kept| kept.1).collect();
    font.glyph_names.clear();
    for glyph in &mut font.glyphs {
        let Body::Composite(components) = &mut glyph.body else { continue };
        for component in components {
            let new_id = new_ids.get(&component.glyph);
            component.glyph = *new_id.ok_or(SubsetError::Table("glyf".to_owned()))?;
        }
    }
    Ok(())
}

/// Replaces `tables` with those of the subset. Returns the tags of those that had to be dropped,
/// because they may name glyphs by their old ids.
fn replace_tables(tables: &mut Tables, subset: Tables, new_ids: &NewIds) -> Vec<String> {
    let whole = std::mem::replace(tables, subset);
    let has_other_kerning = whole.get(b"GPOS").is_some_and(|gpos| kern::is_superseded(gpos));
    let mut dropped = Vec::new();
    for (tag, table) in whole {
        let subset = match &tag {
            tag if layout::TABLES.contains(&tag) || NEEDLESS.contains(&tag) => continue,
            tag if UNCHANGED.contains(&tag) => Some(table),
            b"kern" if has_other_kerning => continue,
            b"kern" => kern::subset(&table, new_ids),
            // The reader has laid it out as four bytes for each glyph.
            b"vmtx" => {
                let rows = new_ids.keys().map(|&id| table.chunks_exact(4).nth(id.into()));
                rows.collect::<Option<Vec<_>>>().map(|rows| rows.concat())
            }
            _ => None,
        };
        match subset {
            Some(subset) => _ = tables.insert(tag, subset),
            None => dropped.push(tag_name(&tag)),
        }
    }
    dropped
}
