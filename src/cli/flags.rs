//! The flags that several commands share.

use std::num::NonZeroU8;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use tautline::scheme::Scheme;
use tautline::{
    ColourCount, EncodeOptions, Fit, FontSelection, Model, Tolerance, TraceMode, TraceOptions,
};

/// The files that are taken from a folder of sources.
pub const SOURCE_EXTENSIONS: &[&str] = &[
    "ttf", "otf", "woff", "woff2", "ttc", "otc", "pfb", "pfa", "svg", "svgz", "png", "jpg", "jpeg",
    "gif", "bmp", "tif", "tiff", "webp", "pbm", "pgm", "ppm", "pnm", "pam",
];

/// Those of them that are not fonts.
pub const PICTURE_EXTENSIONS: &[&str] = SOURCE_EXTENSIONS.split_at(8).1;

/// Those that are bitmaps.
pub const BITMAP_EXTENSIONS: &[&str] = PICTURE_EXTENSIONS.split_at(2).1;

// How a source is read. A doc comment here would replace each command's own in the help.
#[derive(Args)]
pub struct SourceFlags {
    /// The most that an outline may move: 0.5 in font units or displayed pixels, 0.05% of the em
    /// or the longer side [default: 0.1%, and for an SVG at most 0.25 px; for a bitmap 0.25 px]
    #[arg(short, long, value_name = "T", allow_hyphen_values = true)]
    tolerance: Option<Tolerance>,

    /// How the file is coded [default: dense]
    #[arg(long, value_enum)]
    pub model: Option<ModelFlag>,

    /// The face of a font collection, counted from 0 [default: 0]
    #[arg(long, value_name = "N", help_heading = "Fonts")]
    face: Option<u32>,

    #[command(flatten)]
    instance: InstanceFlags,

    /// Keep a variable font variable; --axis then pins one axis and leaves the rest
    #[arg(long, conflicts_with = "instance", help_heading = "Fonts")]
    keep_axes: bool,

    /// Drop comments, metadata and editor data
    #[arg(long, help_heading = "SVG")]
    strip: bool,

    #[command(flatten)]
    bitmap: BitmapFlags,
}

// Which instance of a variable font is meant.
#[derive(Args)]
pub struct InstanceFlags {
    /// A named instance of a variable font, such as "Bold"
    #[arg(long, value_name = "NAME", help_heading = "Fonts")]
    instance: Option<String>,

    /// A value on an axis of a variable font, such as wght=700; may be repeated
    #[arg(long, value_name = "TAG=VALUE", value_parser = axis, value_delimiter = ',', help_heading = "Fonts")]
    axis: Vec<(String, f32)>,
}

impl InstanceFlags {
    pub fn selection(&self) -> FontSelection {
        let mut selection = FontSelection::default();
        (selection.instance, selection.axes) = (self.instance.clone(), self.axis.clone());
        selection
    }
}

// How a bitmap is traced.
#[derive(Args)]
pub struct BitmapFlags {
    /// Trace one ink on one ground [default: chosen from the picture]
    #[arg(long, help_heading = "Bitmaps")]
    two_tone: bool,

    /// Trace in at most N flat colours, from 1 to 64 [default for colour art: 32, and gradients]
    #[arg(long, alias = "colours", value_name = "N", conflicts_with_all = ["two_tone", "threshold", "invert"], help_heading = "Bitmaps")]
    colors: Option<ColourCount>,

    /// Trace in two tones, with grey levels below this one (1 to 255) as the dark tone
    #[arg(long, value_name = "LEVEL", value_parser = threshold, help_heading = "Bitmaps")]
    threshold: Option<NonZeroU8>,

    /// Trace in two tones, with the light tone as the ink
    #[arg(long, help_heading = "Bitmaps")]
    invert: bool,

    /// Drop patches and holes of at most this many pixels [default: 0, or in colour 2; in a noisy
    /// picture 2, or in colour 12]
    #[arg(long, value_name = "PIXELS", help_heading = "Bitmaps")]
    speckle: Option<u32>,

    /// Trace every pixel as a square of its own colour, for pixel art and codes
    #[arg(long, conflicts_with_all = ["two_tone", "colors", "threshold", "invert", "speckle"], help_heading = "Bitmaps")]
    pixels: bool,

    /// Leave the ground out, so that it is transparent
    #[arg(long, help_heading = "Bitmaps")]
    no_background: bool,
}

impl BitmapFlags {
    pub fn options(&self) -> TraceOptions {
        let mut options = TraceOptions::default();
        options.mode = (self.colors.map(TraceMode::Colour))
            .or(self.two_tone.then_some(TraceMode::TwoTone))
            .or(self.pixels.then_some(TraceMode::Pixels));
        options.threshold = self.threshold;
        options.invert = self.invert;
        options.speckle = self.speckle;
        options.no_background = self.no_background;
        options
    }
}

impl SourceFlags {
    pub fn options(&self, fit: FitFlag) -> EncodeOptions {
        let mut options = EncodeOptions::default();
        options.tolerance = self.tolerance;
        options.fit = match fit {
            FitFlag::Compact => Fit::Compact,
            FitFlag::Junctions => Fit::Junctions,
        };
        options.model = match self.model {
            None | Some(ModelFlag::Dense) => Model::Dense,
            Some(ModelFlag::Fast) => Model::Fast,
        };
        options.font = self.instance.selection();
        (options.font.face, options.font.keep_axes) = (self.face, self.keep_axes);
        options.strip = self.strip;
        options.trace = self.bitmap.options();
        options
    }
}

#[derive(Clone, Copy, ValueEnum)]
pub enum ModelFlag {
    /// The fewest bytes
    Dense,
    /// For pages and apps: a little larger, and read by a tiny, quick decoder
    Fast,
}

#[derive(Clone, Copy, Default, ValueEnum)]
pub enum FitFlag {
    /// Few points, free to slide, chosen by their cost in bits
    #[default]
    Compact,
    /// The source's Bézier junctions: Algorithm 1 of Beccari, Casciola and Romani
    Junctions,
}

/// Lists the schemes in the help, in completions and after a wrong name.
pub fn scheme_names() -> impl TypedValueParser<Value = Scheme> {
    let name = |scheme: Scheme| PossibleValue::new(scheme.name()).help(scheme.summary());
    PossibleValuesParser::new(Scheme::all().into_iter().map(name))
        .try_map(|name| name.parse::<Scheme>())
}

fn threshold(text: &str) -> Result<NonZeroU8, &'static str> {
    text.trim().parse().map_err(|_| "a threshold is a grey level from 1 to 255, such as 128")
}

fn axis(text: &str) -> Result<(String, f32), &'static str> {
    let parse = |(tag, value): (&str, &str)| {
        Some((tag.to_owned(), value.parse().ok().filter(|value: &f32| value.is_finite())?))
    };
    text.split_once('=').and_then(parse).ok_or("write the axis and a number, such as wght=700")
}
