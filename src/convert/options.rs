//! The choices that a conversion offers, and how a file remembers them.

use std::fmt::{self, Write};
use std::str::FromStr;

use crate::font::FontSelection;
use crate::trace::TraceOptions;

/// The default tolerance, as a share of the em or of a picture's longer side.
const DEFAULT_SHARE: f64 = 0.001;

/// The most that the default tolerance of an SVG may be, in displayed pixels.
const DEFAULT_PIXELS: f64 = 0.25;

/// The default tolerance of a bitmap, in its pixels. `benches/tracing.rs` measures the choice.
const BITMAP_PIXELS: f64 = 0.25;

/// How far a stored curve may lie from its source, both ways (the Hausdorff distance).
///
/// The bound is guaranteed, and holds for the curve that a decoder computes.
///
/// ```
/// # use tautline::Tolerance;
/// assert_eq!("0.5".parse(), Tolerance::units(0.5));
/// assert_eq!("0.05%".parse(), Tolerance::percent(0.05));
/// assert!("0".parse::<Tolerance>().is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tolerance {
    amount: f64,
    is_percent: bool,
}

/// A tolerance is not a number above zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error(
    "a tolerance is a number above zero: 0.5 for font units or pixels, 0.05% for a share of the size"
)]
#[non_exhaustive]
pub struct ToleranceError;

impl Tolerance {
    /// A distance in font units, or in displayed pixels.
    pub fn units(amount: f64) -> Result<Self, ToleranceError> {
        let is_valid = amount.is_finite() && amount > 0.0;
        is_valid.then_some(Self { amount, is_percent: false }).ok_or(ToleranceError)
    }

    /// A percentage of the em, or of the picture's longer side.
    pub fn percent(amount: f64) -> Result<Self, ToleranceError> {
        Self::units(amount).map(|_| Self { amount, is_percent: true })
    }

    /// The distance, where the em or the longer side is `size`.
    pub(crate) fn resolve(self, size: f64) -> f64 {
        if self.is_percent { self.amount * size / 100.0 } else { self.amount }
    }
}

impl FromStr for Tolerance {
    type Err = ToleranceError;

    fn from_str(text: &str) -> Result<Self, ToleranceError> {
        let number = |text: &str| text.trim().parse().map_err(|_| ToleranceError);
        match text.trim().strip_suffix('%') {
            Some(amount) => Self::percent(number(amount)?),
            None => Self::units(number(text)?),
        }
    }
}

impl fmt::Display for Tolerance {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}{}", self.amount, if self.is_percent { "%" } else { "" })
    }
}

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
    /// Drops an SVG's comments, metadata and editor data. Default: they are kept.
    pub strip: bool,
    /// Default: all is chosen from the bitmap.
    pub trace: TraceOptions,
}

impl EncodeOptions {
    /// The tolerance in font units.
    pub(crate) fn font_tolerance(&self, units_per_em: u16) -> f64 {
        let em = f64::from(units_per_em);
        self.tolerance.map_or(DEFAULT_SHARE * em, |tolerance| tolerance.resolve(em))
    }

    /// The tolerance in displayed pixels.
    pub(crate) fn svg_tolerance(&self, longer_side: f64) -> f64 {
        let default = (DEFAULT_SHARE * longer_side).min(DEFAULT_PIXELS);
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
                _ => options.trace.read_recipe(name, value),
            }
        }
        options
    }
}
