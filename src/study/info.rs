//! What a `.taut` file holds, without its source.

use serde::Serialize;

use super::stats::Breakdown;
use crate::convert::encode::Summary;
use crate::convert::options::EncodeOptions;
use crate::convert::{font, svg};
use crate::curve::outline::Outline;
use crate::error::Error;
use crate::file::document::{Body, Content, Document, Picture, Typeface};
use crate::file::{Kind, Model};
use crate::restore::font::error::tag_name;
use crate::restore::font::names;
use crate::restore::font::variable::{Axis, axes};

const STYLE: u16 = 2;
const TYPOGRAPHIC_STYLE: u16 = 17;

/// The result of [`info`].
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// What the file holds.
    #[serde(serialize_with = "lower_case")]
    pub kind: Kind,
    /// How it is coded.
    #[serde(serialize_with = "lower_case")]
    pub model: Model,
    /// The version of the format.
    pub version: u8,
    /// The size of the file.
    pub bytes: usize,
    /// In font units or displayed pixels; for a pack, the largest of its pictures'.
    ///
    /// A file does not say whether it was traced. If it was, and no tolerance was chosen, the
    /// tolerance was 0.25 px instead.
    pub tolerance: f64,
    /// The options that it remembers, such as `tolerance=0.5` or `axis=wght=700`.
    pub options: Vec<String>,
    /// The number of stored points of subdivision outlines.
    pub points: usize,
    /// The number of their edges that are curved.
    pub curves: usize,
    /// Present for a font.
    pub font: Option<FontInfo>,
    /// The one picture, or each of a pack's.
    pub pictures: Vec<PictureInfo>,
    /// Where the bytes go.
    pub breakdown: Breakdown,
}

/// What a font holds.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FontInfo {
    /// The family's name, in English if it has one.
    pub family: Option<String>,
    /// The style's name, such as `Bold`.
    pub style: Option<String>,
    /// The size of the em.
    pub units_per_em: u16,
    /// The number of glyphs.
    pub glyphs: usize,
    /// How many of them are made of other glyphs.
    pub composite_glyphs: usize,
    /// How many of them keep their source's points.
    pub kept_glyphs: usize,
    /// The number of characters that have a glyph.
    pub characters: usize,
    /// Empty unless it is a variable font.
    pub axes: Vec<Axis>,
    /// The tags of the stored tables.
    pub tables: Vec<String>,
}

/// A picture, alone or in a pack.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PictureInfo {
    /// Its name, if it is in a pack.
    pub name: Option<String>,
    /// In displayed pixels.
    pub width: f64,
    /// In displayed pixels.
    pub height: f64,
    /// The number of paths that are stored as outlines.
    pub paths: usize,
}

/// Describes a `.taut` file. It is decoded whole, and coded again to see where the bytes go.
///
/// ```
/// let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" width="48" height="24">
///     <path d="M2 20C2 2 22 2 22 20z"/></svg>"#;
/// let file = tautline::encode(svg, &Default::default())?.document.to_bytes();
///
/// let info = tautline::info(&file)?;
/// assert_eq!((info.kind, info.pictures[0].width), (tautline::Kind::Picture, 48.0));
/// # Ok::<(), tautline::Error>(())
/// ```
pub fn info(file: &[u8]) -> Result<Info, Error> {
    let document = Document::from_bytes(file)?;
    let options = EncodeOptions::from_recipe(&document.recipe);
    let (font, pictures) = match &document.content {
        Content::Font(font) => (Some(FontInfo::of(font)), Vec::new()),
        Content::Picture(picture) => (None, vec![PictureInfo::of(None, picture)?]),
        Content::Pack(pack) => {
            let each = pack.pictures.iter().map(|(name, picture)| {
                PictureInfo::of(Some(name), picture).map_err(|error| error.in_picture(name))
            });
            (None, each.collect::<Result<_, _>>()?)
        }
    };
    let longest = pictures.iter().map(|own| own.width.max(own.height)).fold(0.0, f64::max);
    let Summary { points, tensions: curves, .. } = Summary::of(&document);
    Ok(Info {
        kind: document.kind(),
        model: document.model,
        version: document.version as u8,
        bytes: file.len(),
        tolerance: match &font {
            Some(font) => options.font_tolerance(font.units_per_em),
            None => options.svg_tolerance(longest),
        },
        options: document.recipe.lines().map(str::to_owned).collect(),
        points,
        curves,
        font,
        pictures,
        breakdown: Breakdown::of(&document.to_bytes_and_ledger().1, file.len()),
    })
}

impl FontInfo {
    fn of(font: &Typeface<Outline>) -> Self {
        let tables = &font.tables;
        let bodies = || font.glyphs.iter().map(|glyph| &glyph.body);
        Self {
            family: names::family_name(tables),
            style: names::string(tables, TYPOGRAPHIC_STYLE)
                .or_else(|| names::string(tables, STYLE)),
            units_per_em: font.units_per_em,
            glyphs: font.glyphs.len(),
            composite_glyphs: bodies().filter(|body| matches!(body, Body::Composite(_))).count(),
            kept_glyphs: bodies().filter(|body| matches!(body, Body::Points(_))).count(),
            characters: font::characters(tables).len(),
            axes: axes::of(tables).unwrap_or_default(),
            tables: tables.keys().map(tag_name).collect(),
        }
    }
}

impl PictureInfo {
    fn of(name: Option<&String>, picture: &Picture) -> Result<Self, Error> {
        // A picture that states no size takes that of its paths.
        let size =
            svg::displayed_size(&svg::fill_slots(picture, |outline| (outline.to_path(), 6)))?;
        let (width, height, paths) = (size.width, size.height, picture.outlines.len());
        Ok(Self { name: name.cloned(), width, height, paths })
    }
}

fn lower_case<S: serde::Serializer>(
    variant: &impl std::fmt::Debug,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(&format!("{variant:?}").to_lowercase())
}
