//! The choices that a conversion offers, and how a file remembers them.

use std::fmt::{self, Write};

use crate::convert::bitmap::TraceOptions;
use crate::convert::font::{FontSelection, Subset};
use crate::file::{Model, Tolerance};

/// The most that the default tolerance of an SVG may be, in displayed pixels.
const DEFAULT_PIXELS: f64 = 0.25;

/// The default tolerance of a bitmap, in its pixels. `benches/tracing.rs` measures the choice.
const BITMAP_PIXELS: f64 = 0.25;

/// How the stored points are chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fit {
    /// Few points, free to slide along the source, chosen by their cost in bits.
    #[default]
    Compact,
    /// The source's Bézier junctions, as in Algorithm 1 of Beccari, Casciola and Romani, with
    /// points added until the bound holds.
    Junctions,
}

/// How to convert. Start from `EncodeOptions::default()` and set what differs.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// Default: 0.1% of a font's em; 0.1% of an SVG's longer side, but at most 0.25 px;
    /// 0.25 px for a bitmap, measured from its traced edge.
    pub tolerance: Option<Tolerance>,
    /// Default: [`Fit::Compact`].
    pub fit: Fit,
    /// Default: the first face, at its default instance.
    pub font: FontSelection,
    /// Keeps only the glyphs of a font that some text needs. Default: all are kept.
    pub subset: Option<Subset>,
    /// Drops an SVG's comments, metadata and editor data. Default: they are kept.
    pub strip: bool,
    /// Default: all is chosen from the bitmap.
    pub trace: TraceOptions,
    /// Default: [`Model::Dense`].
    pub model: Model,
}

impl Tolerance {
    /// The default, as a share of the em or of a picture's longer side.
    const DEFAULT_SHARE: f64 = 0.001;

    /// The distance, where the em or the longer side is `size`.
    pub(crate) fn resolve(self, size: f64) -> f64 {
        if self.is_percent { self.amount * size / 100.0 } else { self.amount }
    }
}

impl EncodeOptions {
    /// The tolerance in font units.
    pub(crate) fn font_tolerance(&self, units_per_em: u16) -> f64 {
        let em = f64::from(units_per_em);
        self.tolerance.map_or(Tolerance::DEFAULT_SHARE * em, |tolerance| tolerance.resolve(em))
    }

    /// The tolerance in displayed pixels.
    pub(crate) fn svg_tolerance(&self, longer_side: f64) -> f64 {
        let default = (Tolerance::DEFAULT_SHARE * longer_side).min(DEFAULT_PIXELS);
        self.tolerance.map_or(default, |tolerance| tolerance.resolve(longer_side))
    }

    /// The tolerance in a bitmap's pixels.
    pub(crate) fn bitmap_tolerance(&self, longer_side: f64) -> f64 {
        self.tolerance.map_or(BITMAP_PIXELS, |tolerance| tolerance.resolve(longer_side))
    }

    /// What a file must remember so that its source can be read again in the same way: a
    /// `name=value` line for each such option that was set. The fit and `strip` are not needed.
    pub(crate) fn to_recipe(&self) -> String {
        let mut recipe = String::new();
        let mut line =
            |name: &str, value: &dyn fmt::Display| _ = writeln!(recipe, "{name}={value}");
        self.tolerance.iter().for_each(|tolerance| line("tolerance", tolerance));
        self.font.face.iter().for_each(|face| line("face", face));
        self.font.instance.iter().for_each(|instance| line("instance", instance));
        self.font.axes.iter().for_each(|(tag, value)| line("axis", &format_args!("{tag}={value}")));
        // The file's own `cmap` says which characters.
        self.subset.iter().for_each(|subset| line("subset", &subset.to_recipe()));
        self.trace.write_recipe(&mut line);
        recipe
    }

    /// Lines that are not understood are passed over: a later release may add some.
    pub(crate) fn from_recipe(recipe: &str) -> Self {
        let mut options = Self::default();
        for (name, value) in recipe.lines().filter_map(|line| line.split_once('=')) {
            let axis = || {
                value
                    .split_once('=')
                    .and_then(|(tag, value)| Some((tag.to_owned(), value.parse().ok()?)))
            };
            match name {
                "tolerance" => options.tolerance = value.parse().ok(),
                "face" => options.font.face = value.parse().ok(),
                "instance" => options.font.instance = Some(value.to_owned()),
                "axis" => options.font.axes.extend(axis()),
                "subset" => options.subset = Some(Subset::from_recipe(value)),
                _ => options.trace.read_recipe(name, value),
            }
        }
        options
    }
}
