//! Decides whether an outline may be fitted, and at what scale.

mod flush;
mod hazards;
pub(super) mod probe;
mod sighting;
mod zigzag;

use kurbo::{Affine, BezPath, PathEl, Rect, Size};
use usvg::roxmltree::Node;

use super::markup::Markup;
use super::markup::links::Links;
use super::markup::xml;
use super::outline::Outline;
use super::outline::level::has_hairline;
use super::outline::reason::Reason;
use super::outline::slot::{Placement, Usage};
use crate::convert::fit::Stroke;
use crate::convert::options::EncodeOptions;
use hazards::{Hazard, Hazards};
use probe::Layout;
use sighting::Sighting;

/// A bounding box is thin if a side is shorter than this many default tolerances.
const THIN_BOX: f64 = 10.0;

/// Coordinates are absurd beyond this many default tolerances from the origin.
const FARTHEST: f64 = 1e8;

/// Data is read differently if a browser's sums stray by this many default tolerances.
const DRIFT: f64 = 0.5;

/// The scales, in pixels per unit, that are not absurd.
const SCALES: std::ops::Range<f64> = 1e-12..1e12;

/// The tolerance by which outlines are judged, in displayed pixels, whichever is asked for.
pub(super) fn default_tolerance(size: Size) -> f64 {
    EncodeOptions::default().svg_tolerance(size.max_side())
}

/// The usage of each of `outlines`.
pub(super) fn judge<'a>(
    markup: &Markup<'a>,
    layout: &Layout,
    outlines: &[Outline<'a>],
) -> Vec<Usage> {
    let judge = Judge {
        hazards: Hazards::find(markup),
        links: &markup.links,
        layout,
        tolerance: default_tolerance(layout.size),
    };
    let seen = outlines.iter().zip(&layout.sightings);
    let mut usages: Vec<Usage> = seen.map(|(outline, &own)| judge.usage(outline, own)).collect();
    let paths: Vec<&BezPath> = outlines.iter().map(|outline| &outline.path).collect();
    let flush = layout.neighbours.flush(&paths, &usages, judge.tolerance);
    for (usage, is_flush) in usages.iter_mut().zip(flush) {
        if let (Usage::Drawn(placement), true) = (*usage, is_flush) {
            *usage = Usage::Doubtful(Reason::Flush, placement);
        }
    }
    usages
}

/// What is known about the whole document.
struct Judge<'j, 'a> {
    hazards: Hazards<'j, 'a>,
    links: &'j Links<'a>,
    layout: &'j Layout,
    /// The default tolerance in pixels.
    tolerance: f64,
}

impl<'a> Judge<'_, 'a> {
    fn usage(&self, outline: &Outline<'a>, seen: Option<Sighting>) -> Usage {
        let sighting = seen.or_else(|| self.imagine(outline));
        let Some(sighting) = sighting.filter(|_| outline.is_drawable()) else {
            return Usage::Verbatim(outline.flaw.unwrap_or(Reason::UnknownScale), None);
        };
        let placement = self.placement(outline, sighting);
        let is_in_range = SCALES.contains(&placement.scale)
            && outline.reach * placement.scale <= FARTHEST * self.tolerance
            && placement.to_display.is_finite();
        if !is_in_range {
            return Usage::Verbatim(Reason::ExtremeNumbers, None);
        }
        let is_lost = seen.is_none() && !self.is_unused(outline.element);
        let reasons = self.reasons(outline, sighting, placement);
        // The strictest reasons come first.
        match reasons.chain(is_lost.then_some(Reason::UnknownScale)).min() {
            Some(reason) if reason.allows_fine_fit() => Usage::Doubtful(reason, placement),
            Some(reason) => Usage::Verbatim(reason, Some(placement)),
            None => Usage::Drawn(placement),
        }
    }

    /// Whether the element is part of a definition that nothing in the document uses.
    fn is_unused(&self, element: Node<'a, 'a>) -> bool {
        let is_definition = |node| {
            matches!(
                xml::name(node),
                "defs" | "symbol" | "clipPath" | "mask" | "pattern" | "marker"
            )
        };
        element.ancestors().any(is_definition)
            && !element.ancestors().any(|node| self.links.is_target(node))
    }

    /// An outline that layout does not reach is treated as if it filled the picture, or stood at
    /// the root if that is larger.
    fn imagine(&self, outline: &Outline) -> Option<Sighting> {
        let scale = self.layout.size.max_side() / outline.bounds.size().max_side();
        let scale = scale.max(self.layout.root_scale);
        scale.is_finite().then(|| Sighting {
            placement: Placement { to_display: Affine::scale(scale), scale, stroke: None },
            turned_scale: scale,
            dashed: false,
            filled: !self.hazards.has(outline.element, Hazard::LineArt),
            thinnest_box: f64::INFINITY,
        })
    }

    fn placement(&self, outline: &Outline<'a>, sighting: Sighting) -> Placement {
        let has = |hazard| self.hazards.has(outline.element, hazard);
        let mut placement = sighting.placement;
        if has(Hazard::Turns) {
            placement.scale = placement.scale.max(sighting.turned_scale);
        }
        // The page that uses a sprite sheet may be what strokes its line icons.
        let is_line_icon = || {
            has_loose_ends(&outline.path, self.tolerance / placement.scale)
                && self.is_unused(outline.element)
        };
        if !sighting.filled || has(Hazard::LaterStroke) || is_line_icon() {
            placement.stroke.get_or_insert(assumed_stroke(outline.bounds, placement.scale));
        }
        if let Some(stroke) = placement.stroke.as_mut().filter(|_| has(Hazard::NonScalingStroke)) {
            // Browsers take the width in pixels; other renderers ignore the effect.
            stroke.half_width = stroke.half_width.max(stroke.half_width / placement.scale);
        }
        placement
    }

    /// Everything that speaks against the usual fit.
    fn reasons(
        &self,
        outline: &Outline<'a>,
        sighting: Sighting,
        placement: Placement,
    ) -> impl Iterator<Item = Reason> {
        let has = |hazard| self.hazards.has(outline.element, hazard);
        let is_stroke_assumed = placement.stroke.is_some() && sighting.placement.stroke.is_none();
        let is_hairline = placement.stroke.is_none()
            && has_hairline(&outline.path, placement.to_display, self.tolerance);
        let tests = [
            (outline.drift * placement.scale > DRIFT * self.tolerance, Reason::BadData),
            (has(Hazard::AnimatedData), Reason::AnimatedData),
            (has(Hazard::Markers), Reason::Markers),
            (has(Hazard::MagnifyingFilter), Reason::MagnifyingFilter),
            (sighting.thinnest_box < THIN_BOX * self.tolerance, Reason::ThinBox),
            (has(Hazard::Guide), Reason::Guide),
            (sighting.dashed || (is_stroke_assumed && has(Hazard::Dashes)), Reason::Dashes),
            (xml::attribute(outline.element, "pathLength").is_some(), Reason::PathLength),
            (has(Hazard::ChangingScale), Reason::ChangingScale),
            (placement.stroke.is_some() && has(Hazard::ChangingStroke), Reason::ChangingStroke),
            (is_hairline, Reason::Hairline),
        ];
        let found = tests.into_iter().filter_map(|(holds, reason)| holds.then_some(reason));
        found.chain(outline.flaw).chain(self.hazards.everywhere)
    }
}

/// Whether a subpath is open, and ends further than `tolerance` from its start.
fn has_loose_ends(path: &BezPath, tolerance: f64) -> bool {
    path.subpaths().any(|subpath| {
        let [start, end] =
            [subpath.first(), subpath.last()].map(|own| own.and_then(PathEl::end_point));
        start.zip(end).is_some_and(|(start, end)| (end - start).hypot2().sqrt() > tolerance)
    })
}

/// The stroke that a page might give an unpainted outline: that of a line icon, which is about a
/// tenth as wide as the drawing and never quite zero, with the default joins and caps.
fn assumed_stroke(bounds: Rect, scale: f64) -> Stroke {
    Stroke {
        half_width: (bounds.size().max_side() / 20.0).max(0.05 / scale),
        miter_limit: Some(4.0),
        round_joins: false,
        round_caps: false,
    }
}
