//! The choices that tracing offers.

use std::fmt;
use std::num::NonZeroU8;
use std::str::FromStr;

/// How to trace a bitmap. Start from `TraceOptions::default()` and set what differs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TraceOptions {
    /// Default: two-tone if a threshold or `invert` is set, and otherwise chosen from the picture.
    pub mode: Option<TraceMode>,
    /// In two-tone art, grey levels below this one are dark. Default: midway between the tones.
    pub threshold: Option<NonZeroU8>,
    /// In two-tone art, takes the light tone for the ink. Default: the dark tone, unless there is
    /// no threshold and the dark tone holds most of the picture and of its border.
    pub invert: bool,
    /// Patches and holes of at most this many pixels are dropped. Default: 0 in two tones and 2
    /// in colour; in a noisy picture, 2 and 12. In colour the default spares clear dots.
    pub speckle: Option<u32>,
    /// Leaves out the ground: in two tones the tone that is not the ink, and otherwise the colour
    /// that holds most of the border, wherever it is. Default: only a white ground of two-tone art.
    pub no_background: bool,
    /// Chooses the mode as the tracer of version 1 files did, which saw neither pixel art, uneven
    /// light nor a second ink. That gives their two-tone traces again.
    pub(crate) is_for_version_one: bool,
}

/// The kind of art that a bitmap is traced as.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum TraceMode {
    /// One ink on one ground.
    TwoTone,
    /// Layers of colour. When asked for, they are flat, and at most so many. When reported, they
    /// are just so many, gradients included.
    Colour(ColourCount),
    /// Every pixel as a square of its own colour, for pixel art and codes.
    Pixels,
}

/// A number of colours, from 1 to 64. The default is 16.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct ColourCount(pub(super) u8);

/// A number of colours is out of range.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a number of colours is a whole number from 1 to {}", ColourCount::MAX)]
#[non_exhaustive]
pub struct ColourCountError;

impl ColourCount {
    /// Each colour takes a pass over the picture.
    const MAX: u8 = 64;

    /// Fails unless `count` is from 1 to 64.
    pub fn new(count: u8) -> Result<Self, ColourCountError> {
        (1..=Self::MAX).contains(&count).then_some(Self(count)).ok_or(ColourCountError)
    }

    /// The number.
    pub fn get(self) -> u8 {
        self.0
    }
}

impl Default for ColourCount {
    fn default() -> Self {
        Self(16)
    }
}

impl FromStr for ColourCount {
    type Err = ColourCountError;

    fn from_str(text: &str) -> Result<Self, ColourCountError> {
        Self::new(text.trim().parse().map_err(|_| ColourCountError)?)
    }
}

impl fmt::Display for TraceMode {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TwoTone => formatter.write_str("two tones"),
            Self::Pixels => formatter.write_str("exact pixels"),
            Self::Colour(ColourCount(1)) => formatter.write_str("1 colour"),
            Self::Colour(ColourCount(count)) => write!(formatter, "{count} colours"),
        }
    }
}

impl TraceOptions {
    /// Gives `line` the name and value of each option that is not at its default.
    pub(crate) fn write_recipe(&self, line: &mut impl FnMut(&str, &dyn fmt::Display)) {
        match self.mode {
            Some(TraceMode::TwoTone) => line("tones", &2),
            Some(TraceMode::Colour(count)) => line("colors", &count.get()),
            Some(TraceMode::Pixels) => line("pixels", &1),
            None => {}
        }
        self.threshold.iter().for_each(|level| line("threshold", level));
        self.invert.then(|| line("invert", &1));
        self.speckle.iter().for_each(|pixels| line("speckle", pixels));
        self.no_background.then(|| line("ground", &0));
    }

    /// Takes in one line of a recipe, if it is about tracing.
    pub(crate) fn read_recipe(&mut self, name: &str, value: &str) {
        match name {
            "tones" if value == "2" => self.mode = Some(TraceMode::TwoTone),
            "colors" => self.mode = value.parse().ok().map(TraceMode::Colour),
            "threshold" => self.threshold = value.parse().ok(),
            "invert" => self.invert = value == "1",
            "speckle" => self.speckle = value.parse().ok(),
            "pixels" if value == "1" => self.mode = Some(TraceMode::Pixels),
            "ground" => self.no_background = value == "0",
            _ => {}
        }
    }
}
