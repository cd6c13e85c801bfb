//! The sizes of a source in other formats.

use std::io::{self, Read};

use serde::Serialize;

use super::SourceKind;
use crate::convert::font::{variable_woff2, woff2_of, woff2_rival};
use crate::convert::source::{Artwork, Source};
use crate::error::Error;

const BUFFER: usize = 1 << 16;
const BROTLI_QUALITY: u32 = 11;
/// The largest window that every Brotli decoder accepts.
const BROTLI_WINDOW_BITS: u32 = 24;

/// The bytes that a source takes in other formats.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Rivals {
    /// The file as it is.
    pub source: usize,
    /// Under gzip at level 9. For an SVG this is its text: inflated, and stripped if ours is.
    pub gzip: usize,
    /// The same under Brotli at quality 11.
    pub brotli: usize,
    /// For a font, the same face, instance and subset as WOFF2, with the `glyf` transform and no hinting.
    pub woff2: Option<usize>,
    /// For a bitmap, the SVG that the compact file decodes to, under Brotli at quality 11.
    pub traced_svg_brotli: Option<usize>,
    /// The least of these. In a total, it is the sum of each file's least.
    pub smallest: usize,
}

impl Rivals {
    /// Each format that applies, with its name for a table or a plot.
    #[doc(hidden)] // For the command's tables: the names may change.
    pub fn named(&self) -> impl Iterator<Item = (&'static str, usize)> + use<> {
        let sizes = [
            ("source", Some(self.source)),
            ("gzip 9", Some(self.gzip)),
            ("Brotli 11", Some(self.brotli)),
            ("unhinted WOFF2", self.woff2),
            ("traced SVG + Brotli", self.traced_svg_brotli),
        ];
        sizes.into_iter().filter_map(|(name, bytes)| Some((name, bytes?)))
    }

    /// The name of the smallest, or "best of each" in a total where no one format always is.
    #[doc(hidden)]
    pub fn smallest_name(&self) -> &'static str {
        self.named().find(|rival| rival.1 == self.smallest).map_or("best of each", |rival| rival.0)
    }

    pub(super) fn measure(input: &[u8], source: &Source, kind: SourceKind) -> Result<Self, Error> {
        let plain = match &source.artwork {
            Artwork::Picture(cut) if kind == SourceKind::Svg => cut.text.as_bytes(),
            _ => input,
        };
        let woff2 = || match &source.artwork {
            Artwork::Font(font) if source.options.subset.is_some() => Some(woff2_of(font)),
            Artwork::Font(_) => Some(woff2_rival(input, &source.options.font)),
            Artwork::Variable(font, design) => {
                Some(variable_woff2(input, &source.options.font, (font, design), source.tolerance))
            }
            Artwork::Picture(_) => None,
        };
        let (woff2, brotli) = rayon::join(woff2, || brotli_size(plain));
        let (woff2, brotli, gzip) = (woff2.transpose()?, brotli?, gzip_size(plain)?);
        let smallest = [gzip, brotli].into_iter().chain(woff2).fold(input.len(), usize::min);
        Ok(Self { source: input.len(), gzip, brotli, woff2, traced_svg_brotli: None, smallest })
    }

    pub(super) fn add_trace(&mut self, svg: &str) -> Result<(), Error> {
        let size = brotli_size(svg.as_bytes())?;
        self.traced_svg_brotli = Some(size);
        self.smallest = self.smallest.min(size);
        Ok(())
    }

    pub(super) fn plus(self, other: Self) -> Self {
        let both = |a: Option<usize>, b: Option<usize>| Some(a? + b?);
        Self {
            source: self.source + other.source,
            gzip: self.gzip + other.gzip,
            brotli: self.brotli + other.brotli,
            woff2: both(self.woff2, other.woff2),
            traced_svg_brotli: both(self.traced_svg_brotli, other.traced_svg_brotli),
            smallest: self.smallest + other.smallest,
        }
    }
}

fn gzip_size(plain: &[u8]) -> Result<usize, Error> {
    let packed = drain(flate2::read::GzEncoder::new(plain, flate2::Compression::best()));
    checked_size("gzip", plain, packed, |packed| drain(flate2::read::GzDecoder::new(packed)))
}

fn brotli_size(plain: &[u8]) -> Result<usize, Error> {
    // A window larger than the input only costs memory. Its top 16 bytes cannot be used.
    let window = ((plain.len() + 16).ilog2() + 1).clamp(16, BROTLI_WINDOW_BITS);
    let packed = drain(brotli::CompressorReader::new(plain, BUFFER, BROTLI_QUALITY, window));
    checked_size("Brotli", plain, packed, |packed| drain(brotli::Decompressor::new(packed, BUFFER)))
}

fn checked_size(
    format: &'static str,
    plain: &[u8],
    packed: io::Result<Vec<u8>>,
    unpack: impl Fn(&[u8]) -> io::Result<Vec<u8>>,
) -> Result<usize, Error> {
    let sound = packed.ok().filter(|packed| unpack(packed).is_ok_and(|back| back == plain));
    sound.map(|packed| packed.len()).ok_or(Error::RoundTrip(format))
}

fn drain(mut reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    reader.read_to_end(&mut bytes).map(|_| bytes)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn bytes_that_do_not_come_back_have_no_size() {
        let size = |back: &[u8]| checked_size("x", b"plain", Ok(vec![0; 3]), |_| Ok(back.to_vec()));
        assert_eq!(size(b"plain").ok(), Some(3));
        assert!(matches!(size(b"plane"), Err(Error::RoundTrip("x"))));
    }
}
