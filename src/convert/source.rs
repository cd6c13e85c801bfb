//! Tells an input's kind from its bytes, and reads it into Bézier paths.

use kurbo::BezPath;

use crate::convert::bitmap::{TraceOptions, TraceReport, TraceWarning, Traced, Tracing};
use crate::convert::font::FontSelection;
use crate::convert::font::variable::Design;
use crate::convert::options::EncodeOptions;
use crate::convert::svg::Cut;
use crate::convert::warning::Warning;
use crate::convert::{bitmap, font, json, svg};
use crate::error::Error;
use crate::file::container::MAGIC;
use crate::file::document::{CharacterMap, Typeface};
use crate::limits;

/// An input that has been read.
#[derive(Debug)]
pub(crate) struct Source {
    pub artwork: Artwork,
    /// In font units or displayed pixels.
    pub tolerance: f64,
    /// The options that bear on this kind of input.
    pub options: EncodeOptions,
    pub warnings: Vec<Warning>,
    /// How it was traced, if it is a bitmap.
    pub traced: Option<Tracing>,
}

#[derive(Debug)]
pub(crate) enum Artwork {
    Font(Typeface<BezPath>),
    /// A font whose axes are kept: its default instance, and its masters.
    Variable(Typeface<BezPath>, Design),
    Picture(Cut),
}

impl Source {
    pub fn read(bytes: &[u8], options: &EncodeOptions) -> Result<Self, Error> {
        limits::check(bytes.len(), limits::INPUT_BYTES, "bytes")?;
        if bytes.is_empty() {
            Err(Error::Empty)
        } else if font::is_font(bytes) {
            Self::read_font(bytes, options)
        } else if is_taut(bytes) || json::is_json(bytes) {
            Err(Error::NotASource)
        } else if is_bitmap(bytes) {
            Self::read_bitmap(bytes, options)
        } else if svg::is_svg(bytes) {
            Self::read_svg(bytes, options)
        } else {
            Err(Error::UnknownKind)
        }
    }

    /// Its warnings, and the one that the `report` on its trace calls for, unless they
    /// have already said why it is unlike the bitmap.
    pub fn warnings_with(&self, report: Option<TraceReport>) -> Vec<Warning> {
        let causes = [TraceWarning::Photograph, TraceWarning::Translucent, TraceWarning::Blank];
        let is_explained =
            causes.iter().any(|&cause| self.warnings.contains(&Warning::Trace(cause)));
        let wrong_at = report.and_then(|report| report.wrong_at).filter(|_| !is_explained);
        let unlike = wrong_at.map(|[x, y]| Warning::UnlikeBitmap { x, y });
        self.warnings.iter().cloned().chain(unlike).collect()
    }

    fn read_font(bytes: &[u8], options: &EncodeOptions) -> Result<Self, Error> {
        let font::Reading { typeface: mut font, mut design, mut warnings } =
            font::read_with_design(bytes, &options.font)?;
        let mut subset = options.subset.clone();
        if let Some(subset) = &mut subset {
            warnings.extend(subset.apply(&mut font, design.as_mut())?);
        }
        // In this one layout the coder can store the mappings instead of the bytes.
        if let Some(table) = font.tables.get_mut(b"cmap")
            && let Some(laid_out) = CharacterMap::parse(table).and_then(|map| map.to_bytes())
        {
            *table = laid_out;
        }
        Ok(Self {
            tolerance: options.font_tolerance(font.units_per_em),
            artwork: match design {
                Some(design) => Artwork::Variable(font, design),
                None => Artwork::Font(font),
            },
            options: EncodeOptions { subset, trace: TraceOptions::default(), ..options.clone() },
            traced: None,
            warnings: warnings.into_iter().map(Warning::Font).collect(),
        })
    }

    fn read_svg(bytes: &[u8], options: &EncodeOptions) -> Result<Self, Error> {
        let mut cut = svg::cut(bytes, options.strip)?;
        Ok(Self {
            tolerance: options.svg_tolerance(cut.size.max_side()),
            options: EncodeOptions {
                font: FontSelection::default(),
                subset: None,
                trace: TraceOptions::default(),
                ..options.clone()
            },
            traced: None,
            warnings: cut.warnings.drain(..).map(Warning::Svg).collect(),
            artwork: Artwork::Picture(cut),
        })
    }

    fn read_bitmap(bytes: &[u8], options: &EncodeOptions) -> Result<Self, Error> {
        let Traced { cut, tracing, warnings } = bitmap::trace(bytes, &options.trace)?;
        Ok(Self {
            tolerance: options.bitmap_tolerance(cut.size.max_side()),
            options: EncodeOptions {
                font: FontSelection::default(),
                subset: None,
                ..options.clone()
            },
            traced: Some(tracing),
            warnings: warnings.into_iter().map(Warning::Trace).collect(),
            artwork: Artwork::Picture(cut),
        })
    }
}

/// Whether the bytes begin as a PNG, JPEG, GIF, BMP, TIFF, WebP or PNM file does.
pub(crate) fn is_bitmap(bytes: &[u8]) -> bool {
    match bytes {
        [0x89, b'P', b'N', b'G', ..] | [0xFF, 0xD8, 0xFF, ..] => true,
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => true,
        [b'I', b'I', 42 | 43, 0, ..] | [b'M', b'M', 0, 42 | 43, ..] => true,
        [b'R', b'I', b'F', b'F', _, _, _, _, b'W', b'E', b'B', b'P', ..] => true,
        // Two letters could begin any text, so the length of the second header must be likely too.
        [b'B', b'M', rest @ ..] => matches!(rest.get(12..16), Some([12..=124, 0, 0, 0])),
        [b'P', b'1'..=b'7', next, ..] => next.is_ascii_whitespace() || *next == b'#',
        _ => false,
    }
}

/// Whether `bytes` begin as a `.taut` file does.
pub(crate) fn is_taut(bytes: &[u8]) -> bool {
    bytes.starts_with(&MAGIC)
}
