//! The physical unit that a drawing states its size in.

use std::fmt;

use svgtypes::{Length, LengthUnit};
use usvg::roxmltree::Node;

/// A unit in which parts are drawn to measure. It displays as its symbol.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PhysicalUnit {
    /// `mm`
    Millimetre,
    /// `cm`
    Centimetre,
    /// `in`
    Inch,
}

impl PhysicalUnit {
    /// The unit of the root element's `width`, or else of its `height`.
    pub(super) fn of(root: Node) -> Option<Self> {
        let side = root.attribute("width").or(root.attribute("height"))?;
        match side.trim().parse::<Length>().ok()?.unit {
            LengthUnit::Mm => Some(Self::Millimetre),
            LengthUnit::Cm => Some(Self::Centimetre),
            LengthUnit::In => Some(Self::Inch),
            _ => None,
        }
    }

    /// Its length in displayed pixels, of which CSS has 96 to the inch.
    pub fn pixels(self) -> f64 {
        match self {
            Self::Millimetre => 96.0 / 25.4,
            Self::Centimetre => 96.0 / 2.54,
            Self::Inch => 96.0,
        }
    }

    /// Round sizes are whole numbers of so many parts of it: tenths, their halves, which centre a
    /// size, and the sixteenths of an inch.
    pub(crate) fn round_parts(self) -> f64 {
        if self == Self::Inch { 80.0 } else { 20.0 }
    }
}

impl fmt::Display for PhysicalUnit {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Inch => "in",
        })
    }
}
