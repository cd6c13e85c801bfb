//! What keeps an outline from the usual fit.

use std::collections::BTreeMap;

/// How many outlines there are for each reason.
pub(crate) type Reasons = BTreeMap<Reason, usize>;

/// Why an SVG path was kept as text. It displays as a phrase that can follow "because of".
///
/// The reasons from [`Script`](Self::Script) on rule out only the usual fit. Such a path is
/// fitted very finely, and is kept as text only if that is smaller.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum VerbatimReason {
    /// It has no segments.
    Empty,
    /// Its data has an error, or a spelling that browsers and other readers take differently.
    BadData,
    /// Its data comes from an entity, which may be shared.
    Entity,
    /// Its numbers are out of all proportion to the picture.
    ExtremeNumbers,
    /// A CSS selector tests path data.
    SelectedByData,
    /// Its data is animated or set by CSS.
    AnimatedData,
    /// Markers sit on its vertices.
    Markers,
    /// A filter would magnify any change.
    MagnifyingFilter,
    /// A paint or an effect follows its very thin bounding box.
    ThinBox,
    /// No grid holds it, as when a wide stroke magnifies a tiny hook.
    FineDetail,
    /// A script may read or restyle it.
    Script,
    /// An external style sheet may restyle it.
    ExternalStyle,
    /// Text or motion follows it.
    Guide,
    /// Its dashes would drift.
    Dashes,
    /// It states its own length.
    PathLength,
    /// Its scale depends on animation, on fonts or on CSS that is not understood.
    ChangingScale,
    /// Its stroke depends on animation or on CSS that is not understood.
    ChangingStroke,
    /// It is never laid out.
    UnknownScale,
    /// It fills a hairline, whose weight in a browser depends on just where its sides are.
    Hairline,
    /// It shares a side with a neighbour that a fit would not move alike.
    Flush,
}

pub(crate) use VerbatimReason as Reason;

impl Reason {
    /// Whether a very close fit draws the same.
    pub(crate) fn allows_fine_fit(self) -> bool {
        self >= Self::Script
    }
}

impl std::fmt::Display for Reason {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.write_str(match self {
            Self::Empty => "no segments",
            Self::BadData => "data that renderers read differently",
            Self::Entity => "data from an entity",
            Self::ExtremeNumbers => "numbers out of all proportion",
            Self::SelectedByData => "a CSS selector on path data",
            Self::AnimatedData => "data that is animated or set by CSS",
            Self::Markers => "markers",
            Self::MagnifyingFilter => "a filter that magnifies changes",
            Self::ThinBox => "an effect on a very thin box",
            Self::FineDetail => "detail too fine for any grid",
            Self::Script => "a script",
            Self::ExternalStyle => "an external style sheet",
            Self::Guide => "text or motion along the path",
            Self::Dashes => "dashes",
            Self::PathLength => "a pathLength",
            Self::ChangingScale => "a scale that depends on animation, CSS or fonts",
            Self::ChangingStroke => "a stroke that depends on animation or CSS",
            Self::UnknownScale => "an unknown scale",
            Self::Hairline => "a hairline",
            Self::Flush => "a side shared with a neighbour",
        })
    }
}
