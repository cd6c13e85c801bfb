//! What Type 1 and CFF fonts say in their own dictionaries: style, embedding rights and notices.

use skrifa::Font;
use skrifa::font::Kind;
use skrifa::font::name::NameId;
use skrifa::raw::TableProvider;
use skrifa::raw::ps::cff::CffFontRef;
use ttf_parser::name_id;

use crate::convert::font::container::name_string;
use crate::convert::font::fields::os2;
use crate::convert::font::names::{self, Style};
use crate::file::document::Tag;
use crate::restore::font::FontError;
use crate::restore::font::fields::{Tables, set_u16};

/// The notices of a `CFF` table's top dictionary.
#[derive(Debug, PartialEq)]
pub(in crate::convert::font) struct Notices {
    pub notice: String,
    pub copyright: String,
}

impl Notices {
    /// Where they are stored if `name` does not imply them. No writer copies that table.
    const TAG: &Tag = b"CFF ";

    /// The stored notices, or else the trademark and the copyright of `name`.
    pub fn of(tables: &Tables) -> Self {
        let stored = tables.get(Self::TAG).map(|bytes| String::from_utf8_lossy(bytes));
        if let Some((notice, copyright)) = stored.as_ref().and_then(|text| text.split_once('\0')) {
            return Self { notice: notice.to_owned(), copyright: copyright.to_owned() };
        }
        let copyright = names::string(tables, name_id::COPYRIGHT_NOTICE).unwrap_or_default();
        let notice = names::string(tables, name_id::TRADEMARK).unwrap_or_else(|| copyright.clone());
        Self { notice, copyright }
    }

    fn in_source(source: &Font) -> Option<Self> {
        let cff = source.tables().cff().ok()?.offset_data();
        let metadata = CffFontRef::new_cff(cff.as_bytes(), 0, None).ok()?.metadata()?;
        let text = |text: Option<&str>| text.unwrap_or_default().replace('\0', "");
        Some(Self { notice: text(metadata.notice()), copyright: text(metadata.copyright()) })
    }
}

pub(super) fn keep_description(source: &Font, tables: &mut Tables) -> Result<(), FontError> {
    if !matches!(source.kind(), Kind::Sfnt(..)) {
        return name_style(source, tables);
    }
    let Some(Notices { notice, copyright }) = Notices::in_source(source) else {
        return Ok(());
    };
    let implied = Notices::of(tables);
    let is_lost = |text: &&String| {
        ![&implied.notice, &implied.copyright].iter().any(|kept| kept.contains(text.trim()))
    };
    if let Some(lost) = [&copyright, &notice].into_iter().find(is_lost) {
        if implied.copyright.is_empty() {
            names::replace(tables, &[(name_id::COPYRIGHT_NOTICE, Some(lost.clone()))])?;
        }
        tables.insert(*Notices::TAG, format!("{notice}\0{copyright}").into_bytes());
    }
    Ok(())
}

/// Gives a style beyond the four linked ones, such as Light or Demi Condensed, names of its own.
fn name_style(source: &Font, tables: &mut Tables) -> Result<(), FontError> {
    let own = |id| name_string(source, id).unwrap_or_default();
    let (family, full_name) = (own(NameId::FAMILY_NAME), own(NameId::FULL_NAME));
    let weight = own(NameId::SUBFAMILY_NAME);
    // Many old fonts call their regular weight Medium, and only here.
    let stated = if weight == "Medium" { "" } else { &weight };
    let described = full_name.strip_prefix(&family).filter(|rest| !rest.trim().is_empty());
    let was_italic = names::is_italic(tables);
    let style = Style::parse(described.unwrap_or(stated), was_italic);
    if family.is_empty() || style.is_linked() {
        return Ok(());
    }
    if let Some(table) = tables.get_mut(b"OS/2") {
        set_u16(table, os2::WEIGHT, source.default_attributes().weight.value() as u16);
    }
    style.name(&family, tables)
}
