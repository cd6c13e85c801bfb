//! A document's outputs: those of `restore`, and those that need `convert`.

#[cfg(feature = "convert")]
use crate::convert::font::write::{to_otf, to_woff2};
use crate::error::Error;
use crate::file::document::{Content, Contours, Document};
use crate::file::{DecodeError, read_fast_font};
use crate::restore::font::{self, FontFormat};
use crate::restore::svg;

/// Restores a TTF from a `.taut` font of the [fast model](crate::Model::Fast).
///
/// The bytes are those of [`Document::to_font`]. A program that calls only this links the least:
/// no dense model, and no code for pictures or other font formats.
pub fn restore_fast_font(file: &[u8]) -> Result<Vec<u8>, Error> {
    Ok(font::to_ttf(&read_fast_font(file)?, Contours::following)?)
}

impl Document {
    /// Builds a font file. Fails if the document is a picture.
    ///
    /// Its curves lie within 1.25 tolerances and 0.75 font unit of the source.
    /// Without the `convert` feature, only [`FontFormat::Ttf`] can be built.
    pub fn to_font(&self, format: FontFormat) -> Result<Vec<u8>, Error> {
        let Content::Font(font) = &self.content else {
            return Err(DecodeError::NotAFont.into());
        };
        Ok(match format {
            FontFormat::Ttf => font::to_ttf(font, Contours::following)?,
            #[cfg(feature = "convert")]
            FontFormat::Otf => to_otf(font, crate::Outline::to_path)?,
            #[cfg(feature = "convert")]
            FontFormat::Woff2 => to_woff2(font, Contours::following)?,
            #[cfg(not(feature = "convert"))]
            FontFormat::Otf | FontFormat::Woff2 => return Err(Error::NeedsConvert),
        })
    }

    /// A picture with its markup as it was, a sheet of a font's glyphs, or a pack as a sprite sheet:
    /// a `symbol` for each picture, whose id is its name. That last needs the `convert` feature.
    ///
    /// Its curves lie within 1.25 tolerances of the source.
    pub fn to_svg(&self) -> Result<String, Error> {
        match &self.content {
            Content::Picture(picture) => Ok(svg::restore(picture)),
            Content::Font(font) => Ok(svg::sheet::to_svg(font)?),
            #[cfg(feature = "convert")]
            Content::Pack(pack) => crate::convert::svg::sprite_sheet(pack),
            #[cfg(not(feature = "convert"))]
            Content::Pack(_) => Err(Error::NeedsConvert),
        }
    }

    /// [`Document::to_svg`] with gzip: the bytes of an `.svgz` file.
    #[cfg(feature = "convert")]
    pub fn to_svgz(&self) -> Result<Vec<u8>, Error> {
        use std::io::Write;
        let mut gzip = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::best());
        let written = gzip.write_all(self.to_svg()?.as_bytes()).and_then(|()| gzip.finish());
        Ok(written.expect("writing to memory does not fail"))
    }
}
