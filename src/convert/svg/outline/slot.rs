//! The outlines of a document, and how each is drawn.

use std::fmt;
use std::ops::Range;

use kurbo::{Affine, BezPath};

use super::geometry::Syntax;
use crate::convert::fit::Stroke;

/// An attribute that holds an outline.
#[derive(Clone, Debug)]
pub(crate) struct Slot {
    /// The attribute's value in the text, without its quotes.
    pub range: Range<usize>,
    pub syntax: Syntax,
    /// The element's `id`.
    pub id: Option<String>,
    /// The outline in the element's own coordinates, up to the first error in the data.
    /// Each subpath starts with a move, and may hold nothing else.
    pub path: BezPath,
    pub usage: Usage,
}

impl Slot {
    /// How the outline is drawn in the still picture, whether or not it may be fitted.
    pub fn placement(&self) -> Option<&Placement> {
        match &self.usage {
            Usage::Drawn(placement) => Some(placement),
            Usage::Verbatim(_, placement) => placement.as_ref(),
        }
    }
}

/// Whether an outline may be replaced by a close one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Usage {
    /// It may.
    Drawn(Placement),
    /// Its text must stay as it is. The placement is there if one is known.
    Verbatim(Reason, Option<Placement>),
}

/// The most demanding way in which an outline is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Placement {
    /// From own coordinates to displayed pixels, where the outline is largest. The offset is
    /// only approximate inside a marker, a pattern or a filter.
    pub to_display: Affine,
    /// The most displayed pixels per own unit, in any direction and anywhere it shows.
    pub scale: f64,
    pub stroke: Option<Stroke>,
}

/// Why an outline stays verbatim.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Reason {
    Empty,
    BadData,
    Entity,
    ExtremeNumbers,
    Script,
    SelectedByData,
    ExternalStyle,
    AnimatedData,
    Guide,
    Markers,
    Dashes,
    PathLength,
    ChangingScale,
    ChangingStroke,
    MagnifyingFilter,
    ThinBox,
    Flush,
    UnknownScale,
}

impl fmt::Display for Reason {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Self::Empty => "it has no segments",
            Self::BadData => "its data has an error",
            Self::Entity => "its data comes from an entity",
            Self::ExtremeNumbers => "its numbers are out of all proportion to the picture",
            Self::Script => "a script may read it",
            Self::SelectedByData => "a CSS selector tests path data",
            Self::ExternalStyle => "an external style sheet may restyle it",
            Self::AnimatedData => "its data is animated or set by CSS",
            Self::Guide => "text or motion follows it",
            Self::Markers => "markers sit on its vertices",
            Self::Dashes => "its dashes would drift",
            Self::PathLength => "it states its own length",
            Self::ChangingScale => "its scale depends on animation, CSS or fonts",
            Self::ChangingStroke => "its stroke depends on animation or CSS",
            Self::MagnifyingFilter => "a filter would magnify any change",
            Self::ThinBox => "a paint or effect follows its very thin bounding box",
            Self::Flush => "it lines up with a basic shape",
            Self::UnknownScale => "its scale is unknown",
        })
    }
}
