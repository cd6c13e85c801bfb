//! The outlines of a document, and how each is drawn.

use std::ops::Range;

use kurbo::{Affine, BezPath};

use super::geometry::Syntax;
use super::reason::Reason;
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
            Usage::Drawn(placement) | Usage::Doubtful(_, placement) => Some(placement),
            Usage::Verbatim(_, placement) => placement.as_ref(),
        }
    }
}

/// Whether an outline may be replaced by a close one.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Usage {
    /// It may.
    Drawn(Placement),
    /// Its scale or its length is in doubt, so it may be replaced only by a very close one.
    Doubtful(Reason, Placement),
    /// Its text must stay as it is. The placement is there if one is known.
    Verbatim(Reason, Option<Placement>),
}

impl Usage {
    /// What keeps the outline from the usual fit, if anything does.
    pub fn reason(self) -> Option<Reason> {
        match self {
            Self::Drawn(_) => None,
            Self::Doubtful(reason, _) | Self::Verbatim(reason, _) => Some(reason),
        }
    }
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
