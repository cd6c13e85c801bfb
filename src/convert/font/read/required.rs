//! Makes the tables that browsers require, for Type 1, bare CFF and stripped OpenType fonts.

use std::collections::BTreeMap;

use kurbo::{BezPath, Rect, Shape};
use skrifa::Font;
use skrifa::font::Kind;
use skrifa::font::name::NameId;
use ttf_parser::{PlatformId, cmap, name_id};
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::head::{Flags, Head, MacStyle};
use write_fonts::tables::hhea::Hhea;
use write_fonts::tables::os2::{Os2, SelectionFlags};
use write_fonts::types::{Fixed, GlyphId};

use super::legacy_cmap;
use crate::convert::font::FontWarning;
use crate::convert::font::container::name_string;
use crate::convert::font::fields::{os2, post};
use crate::convert::font::instance::average_width;
use crate::convert::font::names;
use crate::file::document::{Body, Glyph, Tag};
use crate::restore::font::error::{FontError, tag_name};
use crate::restore::font::fields::{Tables, set, words};

/// Adds each required table that is missing or unusable. Warns if the source should have had it.
///
/// `embedding` is the `fsType` that the font states outside `OS/2`.
pub(super) fn complete(
    font: &Font,
    glyphs: &[Glyph<BezPath>],
    embedding: Option<u16>,
    tables: &mut Tables,
) -> Result<Option<FontWarning>, FontError> {
    let mut lacking = vec![b"OS/2", b"cmap", b"head", b"hhea", b"name", b"post"];
    lacking.retain(|tag| !tables.get(*tag).is_some_and(|table| is_usable(tag, table)));
    if lacking.is_empty() {
        return Ok(None);
    }
    let facts = Facts::of(font, glyphs, tables);
    for &tag in &lacking {
        let table = match tag {
            b"OS/2" => {
                let made = Os2 { fs_type: embedding.unwrap_or(0), ..facts.os2(glyphs) };
                let mut table = write_fonts::dump_table(&made).ok();
                // Apple's first version ends before the line metrics. What it does say still holds.
                let stated = tables.get(tag).and_then(|old| old.get(2..old.len() & !1));
                if let Some((table, stated)) = table.as_mut().zip(stated) {
                    set(table, 2, stated);
                }
                table
            }
            b"cmap" => facts.cmap(),
            b"head" => write_fonts::dump_table(&facts.head()).ok(),
            b"hhea" => write_fonts::dump_table(&facts.hhea()).ok(),
            b"post" => Some(facts.post()),
            _ => {
                names::replace(tables, &facts.names())?;
                continue;
            }
        };
        tables.insert(*tag, table.ok_or(FontError::unwritable(tag))?);
    }
    let tags = lacking.into_iter().map(tag_name).collect();
    Ok(matches!(font.kind(), Kind::Sfnt(..)).then_some(FontWarning::TablesRebuilt(tags)))
}

fn is_usable(tag: &Tag, table: &[u8]) -> bool {
    match tag {
        b"OS/2" => table.len() >= os2::SHORTEST,
        b"cmap" => cmap::Table::parse(table)
            .is_some_and(|cmap| cmap.subtables.into_iter().any(suits_browsers)),
        b"name" => ttf_parser::name::Table::parse(table).is_some(),
        b"post" => table.len() >= post::HEADER,
        _ => true,
    }
}

/// Whether the OpenType Sanitizer accepts this as a font's only character map.
fn suits_browsers(subtable: cmap::Subtable) -> bool {
    use cmap::Format::{ManyToOneRangeMappings, SegmentMappingToDeltaValues, SegmentedCoverage};
    matches!(
        (subtable.platform_id, subtable.encoding_id, subtable.format),
        (PlatformId::Unicode, 0..=3, SegmentMappingToDeltaValues(_))
            | (PlatformId::Unicode, 3 | 4, SegmentedCoverage(_))
            | (PlatformId::Windows, 0 | 1, SegmentMappingToDeltaValues(_))
            | (PlatformId::Windows, 10, SegmentedCoverage(_) | ManyToOneRangeMappings(_))
    )
}

/// What a font says of itself outside the missing tables.
struct Facts<'a> {
    font: &'a Font,
    characters: BTreeMap<char, GlyphId>,
    /// The box around every outline and the origin.
    ink: Rect,
    italic_angle: Fixed,
    bold: bool,
    italic: bool,
}

impl<'a> Facts<'a> {
    fn of(font: &'a Font, glyphs: &[Glyph<BezPath>], tables: &Tables) -> Self {
        let ink = glyphs.iter().fold(Rect::ZERO, |ink, glyph| match &glyph.body {
            Body::Outline(path) => ink.union(path.bounding_box()),
            Body::Points(contours) => ink.union(contours.to_path().bounding_box()),
            Body::Composite(_) => ink,
        });
        let mappings = match tables.get(b"cmap").and_then(|table| legacy_cmap::characters(table)) {
            Some(legacy) => legacy.into_iter().map(|(c, id)| (c.into(), id.into())).collect(),
            None => Vec::from_iter(font.charmap().unicodes()),
        };
        let characters = mappings
            .into_iter()
            .filter(|&(code, glyph)| {
                code != 0xFFFF && (1..font.num_glyphs()).contains(&glyph.to_u32())
            })
            .filter_map(|(code, glyph)| Some((char::from_u32(code)?, glyph)))
            .collect();
        let italic_angle = font.style_metrics().italic_angle.unwrap_or_default();
        // Either name may abbreviate the style.
        let name = [NameId::FULL_NAME, NameId::POSTSCRIPT_NAME]
            .map(|id| name_string(font, id).unwrap_or_default())
            .concat();
        let italic = italic_angle != Fixed::ZERO || name.contains("Italic");
        Self {
            font,
            characters,
            ink: ink.expand(),
            italic_angle,
            bold: name.contains("Bold"),
            italic,
        }
    }

    /// A share of the em, in font units.
    fn em(&self, share: f64) -> i16 {
        (f64::from(self.font.units_per_em()) * share).round() as i16
    }

    /// The ascent and descent: the font's own, or else enough for its ink and for one em.
    fn line(&self) -> (i16, i16) {
        match self.font.metrics().hhea_line.filter(|_| matches!(self.font.kind(), Kind::Sfnt(..))) {
            Some(line) => (line.ascender.to_f64() as i16, line.descender.to_f64() as i16),
            None => (self.em(0.8).max(self.ink.y1 as i16), self.em(-0.2).min(self.ink.y0 as i16)),
        }
    }

    fn head(&self) -> Head {
        let mut mac_style = MacStyle::empty();
        if self.bold {
            mac_style |= MacStyle::BOLD;
        }
        if self.italic {
            mac_style |= MacStyle::ITALIC;
        }
        let flags = Flags::BASELINE_AT_Y_0 | Flags::LSB_AT_X_0;
        Head { font_revision: Fixed::ONE, flags, mac_style, lowest_rec_ppem: 8, ..Head::default() }
    }

    fn hhea(&self) -> Hhea {
        let (ascent, descent) = self.line();
        Hhea {
            ascender: ascent.into(),
            descender: descent.into(),
            caret_slope_rise: self.em(1.0),
            caret_slope_run: self.em(libm::tan(-self.italic_angle.to_f64().to_radians())),
            ..Hhea::default()
        }
    }

    fn os2(&self, glyphs: &[Glyph<BezPath>]) -> Os2 {
        let (ascent, descent) = self.line();
        let index = |c: Option<&char>| c.map_or(0, |&c| u16::try_from(c).unwrap_or(u16::MAX));
        Os2 {
            x_avg_char_width: average_width(glyphs),
            us_weight_class: if self.bold { 700 } else { 400 },
            us_width_class: 5,
            y_subscript_x_size: self.em(0.65),
            y_subscript_y_size: self.em(0.6),
            y_subscript_y_offset: self.em(0.075),
            y_superscript_x_size: self.em(0.65),
            y_superscript_y_size: self.em(0.6),
            y_superscript_y_offset: self.em(0.35),
            y_strikeout_size: self.em(0.05),
            y_strikeout_position: self.em(0.3),
            fs_selection: match (self.bold, self.italic) {
                (false, false) => SelectionFlags::REGULAR,
                (false, true) => SelectionFlags::ITALIC,
                (true, false) => SelectionFlags::BOLD,
                (true, true) => SelectionFlags::BOLD | SelectionFlags::ITALIC,
            },
            us_first_char_index: index(self.characters.keys().next()),
            us_last_char_index: index(self.characters.keys().next_back()),
            s_typo_ascender: ascent,
            s_typo_descender: descent,
            us_win_ascent: self.ink.y1.max(ascent.into()) as u16,
            us_win_descent: -self.ink.y0.min(descent.into()) as u16,
            ..Os2::default()
        }
    }

    fn post(&self) -> Vec<u8> {
        let style = self.font.style_metrics();
        let (position, thickness) = match style.underline {
            Some(line) => (line.position.to_f64() as i16, line.thickness.to_f64() as i16),
            None => (self.em(-0.1), self.em(0.05)),
        };
        let mut table = vec![0; post::HEADER];
        set(&mut table, post::ITALIC_ANGLE, &self.italic_angle.to_be_bytes());
        set(&mut table, post::UNDERLINE_POSITION, &position.to_be_bytes());
        set(&mut table, post::UNDERLINE_THICKNESS, &thickness.to_be_bytes());
        set(
            &mut table,
            post::FIXED_PITCH,
            &u32::from(style.is_fixed_pitch == Some(true)).to_be_bytes(),
        );
        table
    }

    fn cmap(&self) -> Option<Vec<u8>> {
        if self.characters.is_empty() {
            // One Windows subtable of format 4, holding only the segment that ends every such table.
            return Some(words([0, 1, 3, 1, 0, 12, 4, 24, 0, 2, 2, 0, 0, 0xFFFF, 0, 0xFFFF, 1, 0]));
        }
        write_fonts::dump_table(&Cmap::from_mappings(self.characters.clone()).ok()?).ok()
    }

    fn names(&self) -> Vec<(u16, Option<String>)> {
        let own = |id| name_string(self.font, NameId::new(id)).filter(|name| !name.is_empty());
        let postscript =
            names::postscript_name(&own(name_id::POST_SCRIPT_NAME).unwrap_or_default());
        let or_postscript = |id| (id, own(id).or(Some(postscript.clone())));
        vec![
            (name_id::COPYRIGHT_NOTICE, own(name_id::COPYRIGHT_NOTICE)),
            or_postscript(name_id::FAMILY),
            (name_id::SUBFAMILY, Some(names::linked_style(self.bold, self.italic).to_owned())),
            or_postscript(name_id::UNIQUE_ID),
            or_postscript(name_id::FULL_NAME),
            (name_id::VERSION, own(name_id::VERSION).or(Some("Version 1.0".to_owned()))),
            or_postscript(name_id::POST_SCRIPT_NAME),
            (name_id::TRADEMARK, own(name_id::TRADEMARK)),
        ]
    }
}
