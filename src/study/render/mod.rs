//! Draws a `.taut` file straight from the subdivision, refined as deep as the pixels need.

mod contact;
mod font;
mod picture;
mod redraw;
mod run;
mod sketch;
#[cfg(test)]
mod tests;
mod text;

use std::num::NonZeroU32;
use std::path::PathBuf;

use resvg::tiny_skia::Pixmap;

pub(crate) use font::{fill, missing_characters};
pub(crate) use picture::polyline_path;
pub(crate) use redraw::{Piece, Redrawing, Role, Skeleton, joined};
pub(crate) use sketch::Sketch;

use crate::convert::encode::encode;
use crate::convert::font::{FontSelection, is_font};
use crate::convert::options::{EncodeOptions, Fit};
use crate::convert::source::{is_bitmap, is_taut};
use crate::convert::svg::is_svg;
use crate::convert::warning::Warning;
use crate::curve::scheme::Scheme;
use crate::error::Error;
use crate::file::document::{Content, Document};
use crate::file::{DecodeError, FontReader, Model, PackReader};

/// How far a drawn edge may be from the limit curve, in pixels.
const ACCURACY: f64 = 0.04;

/// How to draw. Start from `RenderOptions::default()` and set what differs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct RenderOptions {
    /// The width in pixels. Default: a picture's own; for a font, a size that is easy to read.
    pub width: Option<NonZeroU32>,
    /// For a font, the text to shape and draw. Default: a sheet of all its glyphs.
    pub text: Option<String>,
    /// For a variable font, the instance to draw. Default: the font's default instance.
    pub font: FontSelection,
    /// For a pack, the one picture to draw. Default: a contact sheet of all.
    pub name: Option<String>,
    /// The folder from which an SVG's linked images may be read. Default: none is read.
    pub resources: Option<PathBuf>,
    /// The scheme that refines the stored points. Default: `tension`, which is the stored curve.
    ///
    /// Only its kind counts: the parameters are fitted to the stored curve or take their
    /// defaults, as `docs/compare.md` says. No other scheme keeps the error bound.
    pub scheme: Scheme,
}

/// The result of [`render`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rendered {
    /// A PNG file: a font in black on white, a picture on a transparent ground.
    pub png: Vec<u8>,
    /// The width in pixels.
    pub width: u32,
    /// The height in pixels.
    pub height: u32,
    /// What could not be drawn.
    pub warnings: Vec<Warning>,
}

/// Draws a `.taut` file. For text, only the blocks that hold its glyphs are decoded.
///
/// A source is encoded first: a bitmap with the default options, and a font or an SVG with
/// [`Fit::Junctions`], whose points suit every scheme.
pub fn render(file: &[u8], options: &RenderOptions) -> Result<Rendered, Error> {
    let fit = if is_bitmap(file) {
        Fit::Compact
    } else if !is_taut(file) && (is_font(file) || is_svg(file)) {
        Fit::Junctions
    } else if options.font == FontSelection::default() {
        return render_stored(file, options);
    } else {
        let instance = Document::from_bytes(file)?.to_instance(&options.font)?;
        return render_stored(&instance.with_model(Model::Fast).to_bytes(), options);
    };
    let font = options.font.clone();
    let encoded = encode(file, &EncodeOptions { fit, font, ..EncodeOptions::default() })?;
    let mut rendered = render_stored(&encoded.document.to_bytes(), options)?;
    if fit == Fit::Junctions {
        rendered.warnings.retain(|warning| !matches!(warning, Warning::CompactPoints(_)));
    }
    rendered.warnings.splice(..0, encoded.warnings);
    Ok(rendered)
}

fn render_stored(file: &[u8], options: &RenderOptions) -> Result<Rendered, Error> {
    if let Some(name) = &options.name {
        let (pixmap, warnings) = draw_document(&PackReader::new(file)?.picture(name)?, options)?;
        return Rendered::new(&pixmap, warnings);
    }
    let (pixmap, warnings) = match (&options.text, FontReader::new(file)) {
        (Some(text), Ok(reader)) => font::draw_text(reader, text, options)?,
        (_, Ok(_) | Err(DecodeError::NotAFont)) => {
            draw_document(&Document::from_bytes(file)?, options)?
        }
        (_, Err(error)) => return Err(error.into()),
    };
    Rendered::new(&pixmap, warnings)
}

fn draw_document(
    document: &Document,
    options: &RenderOptions,
) -> Result<(Pixmap, Vec<Warning>), Error> {
    match &document.content {
        Content::Font(font) => font::draw_sheet(font, options),
        Content::Pack(pack) => {
            contact::draw(pack, &EncodeOptions::from_recipe(&document.recipe), options)
        }
        Content::Picture(picture) => {
            picture::draw(picture, &EncodeOptions::from_recipe(&document.recipe), options)
        }
    }
}

impl Rendered {
    pub(crate) fn new(pixmap: &Pixmap, warnings: Vec<Warning>) -> Result<Self, Error> {
        let png = pixmap.encode_png().map_err(|error| Error::Png(error.to_string()))?;
        Ok(Self { png, width: pixmap.width(), height: pixmap.height(), warnings })
    }
}
