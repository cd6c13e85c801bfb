//! A font as glyphs, and its other tables in base64.

use std::collections::BTreeMap;

use base64::prelude::{BASE64_STANDARD, Engine};
use serde::{Deserialize, Serialize};

use super::contour::{self, ContourForm, is_default};
use super::points::{self, KeptForm, SetForm};
use super::{invalid, read_grid};
use crate::curve::outline::{Grid, Outline};
use crate::error::Error;
use crate::file::document::{Body, Component, Glyph, Tag, Typeface, Version};
use crate::limits;
use crate::restore::font::composite::leaves;

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub(super) struct FontForm {
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
    units_per_em: std::num::NonZeroU16,
    grid: f64,
    glyphs: Vec<GlyphForm>,
    tables: BTreeMap<String, String>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct GlyphForm {
    #[serde(skip_serializing_if = "Option::is_none")]
    name: Option<String>,
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
    advance: u16,
    #[serde(default, skip_serializing_if = "is_default")]
    overlaps: bool,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    contours: Vec<ContourForm>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    components: Vec<ComponentForm>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    kept: Vec<KeptForm>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    variations: Vec<SetForm>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct ComponentForm {
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
    glyph: u16,
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
    x: i16,
    #[serde(deserialize_with = "crate::convert::json::whole::deserialize")]
    y: i16,
    #[serde(skip_serializing_if = "Option::is_none")]
    matrix: Option<[f64; 4]>,
    #[serde(default, skip_serializing_if = "is_default")]
    gives_metrics: bool,
    #[serde(default, skip_serializing_if = "is_default")]
    rounds_offset: bool,
}

impl FontForm {
    pub fn new(font: &Typeface<Outline>) -> Self {
        let glyph = |(id, glyph): (usize, &Glyph<Outline>)| GlyphForm {
            name: font.glyph_names.get(id).cloned(),
            advance: glyph.advance,
            overlaps: glyph.overlaps,
            contours: glyph.outline().map(contour::write).unwrap_or_default(),
            components: match &glyph.body {
                Body::Composite(components) => components.iter().map(ComponentForm::new).collect(),
                Body::Outline(_) | Body::Points(_) => Vec::new(),
            },
            kept: glyph.contours().map(points::write).unwrap_or_default(),
            variations: glyph.variations.iter().map(SetForm::new).collect(),
        };
        let table = |(tag, data): (&Tag, &Vec<u8>)| {
            (tag.iter().copied().map(char::from).collect(), BASE64_STANDARD.encode(data))
        };
        Self {
            units_per_em: font.units_per_em.try_into().unwrap_or(std::num::NonZeroU16::MIN),
            grid: font
                .glyphs
                .iter()
                .find_map(Glyph::outline)
                .map_or(1.0, |outline| outline.grid.step()),
            glyphs: font.glyphs.iter().enumerate().map(glyph).collect(),
            tables: font.tables.iter().map(table).collect(),
        }
    }

    pub fn read(self, version: Version) -> Result<Typeface<Outline>, Error> {
        limits::check(self.glyphs.len(), limits::GLYPHS, "glyphs")?;
        if self.glyphs.is_empty() {
            return Err(invalid("a font has at least one glyph"));
        }
        let is_fitted = |form: &GlyphForm| form.kept.is_empty() && form.variations.is_empty();
        if version == Version::One && !self.glyphs.iter().all(is_fitted) {
            return Err(invalid("`kept` and `variations` need `\"format\": 2`"));
        }
        let grid = read_grid(self.grid)?;
        let glyph = |(id, form): (usize, &GlyphForm)| {
            form.read(grid).map_err(|cause| invalid(format_args!("glyph {id}: {cause}")))
        };
        let table = |(tag, data): (&String, &String)| {
            let bytes = read_tag(tag)
                .ok_or_else(|| invalid(format_args!("the table tag {tag:?} is not four bytes")))?;
            Ok::<_, Error>((
                bytes,
                BASE64_STANDARD
                    .decode(data)
                    .map_err(|cause| invalid(format_args!("table {tag:?}: {cause}")))?,
            ))
        };
        let font = Typeface {
            units_per_em: self.units_per_em.get(),
            glyphs: self.glyphs.iter().enumerate().map(glyph).collect::<Result<_, _>>()?,
            glyph_names: self.glyphs.iter().filter_map(|glyph| glyph.name.clone()).collect(),
            tables: self.tables.iter().map(table).collect::<Result<_, _>>()?,
        };
        if ![0, font.glyphs.len()].contains(&font.glyph_names.len()) {
            return Err(invalid("either every glyph has a name or none has"));
        }
        (0..font.glyphs.len()).try_for_each(|id| leaves(&font, id).map(drop))?;
        points::check_regions(&font)?;
        Ok(font)
    }
}

/// Each character of a tag stands for the byte of its number.
fn read_tag(text: &str) -> Option<Tag> {
    let bytes: Option<Vec<u8>> = text.chars().map(|letter| letter.try_into().ok()).collect();
    bytes?.try_into().ok()
}

impl GlyphForm {
    fn read(&self, grid: Grid) -> Result<Glyph<Outline>, String> {
        if self.name.as_ref().is_some_and(|name| name.chars().count() > 255) {
            return Err("its name is over 255 characters long".to_owned());
        }
        let body = match (&self.contours[..], &self.components[..], &self.kept[..]) {
            (contours, [], []) => Body::Outline(contour::read(contours, grid)?),
            ([], [], kept) => Body::Points(points::read(kept)?),
            ([], components, []) => Body::Composite(
                components.iter().map(ComponentForm::read).collect::<Result<_, _>>()?,
            ),
            (_, _, []) => return Err("it has both contours and components".to_owned()),
            _ => return Err("it has kept points beside contours or components".to_owned()),
        };
        let variations = points::read_sets(&self.variations, &body)?;
        Ok(Glyph { advance: self.advance, overlaps: self.overlaps, body, variations })
    }
}

impl ComponentForm {
    fn new(component: &Component) -> Self {
        let &Component { glyph, offset: [x, y], matrix, gives_metrics, rounds_offset } = component;
        let matrix =
            (matrix != Component::IDENTITY).then(|| matrix.map(|entry| f64::from(entry) / 16384.0));
        Self { glyph, x, y, matrix, gives_metrics, rounds_offset }
    }

    fn read(&self) -> Result<Component, String> {
        let &Self { glyph, x, y, matrix, gives_metrics, rounds_offset } = self;
        if matrix.iter().flatten().any(|entry| !(-2.0..2.0).contains(entry)) {
            return Err("a component's matrix must lie from -2 to below 2".to_owned());
        }
        let matrix = matrix.map_or(Component::IDENTITY, |matrix| {
            matrix.map(|entry| (entry * 16384.0).round() as i16)
        });
        Ok(Component { glyph, offset: [x, y], matrix, gives_metrics, rounds_offset })
    }
}
