//! Decides whether an outline may be fitted, and at what scale.

mod flush;
mod hazards;
pub(super) mod probe;
mod sighting;
mod zigzag;

use kurbo::{Affine, Rect};
use usvg::roxmltree::Node;

use super::markup::Markup;
use super::markup::links::Links;
use super::markup::xml;
use super::outline::Outline;
use super::outline::slot::{Placement, Reason, Usage};
use crate::convert::fit::Stroke;
use hazards::{Hazard, Hazards};
use probe::Layout;
use sighting::Sighting;

/// A bounding box is thin if a side is shorter than this many default tolerances.
const THIN_BOX: f64 = 10.0;

/// Coordinates are absurd beyond this many default tolerances from the origin.
const FARTHEST: f64 = 1e8;

/// The scales, in pixels per unit, that are not absurd.
const SCALES: std::ops::Range<f64> = 1e-12..1e12;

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
        tolerance: (layout.size.max_side() / 1000.0).min(0.25),
    };
    let seen = outlines.iter().zip(&layout.sightings);
    seen.map(|(outline, &sighting)| judge.usage(outline, sighting)).collect()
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
    fn usage(&self, outline: &Outline<'a>, sighting: Option<Sighting>) -> Usage {
        let &Outline { element, bounds, .. } = outline;
        let reason =
            outline.flaw.or(self.hazards.everywhere).or_else(|| self.reason_in_markup(element));
        let sighting = sighting.or_else(|| self.imagine_unused(element, bounds));
        let Some(sighting) = sighting.filter(|_| outline.is_drawable()) else {
            return Usage::Verbatim(reason.unwrap_or(Reason::UnknownScale), None);
        };
        let placement = self.placement(element, bounds, sighting);
        let is_in_range = SCALES.contains(&placement.scale)
            && outline.reach * placement.scale <= FARTHEST * self.tolerance
            && placement.to_display.is_finite();
        if !is_in_range {
            return Usage::Verbatim(Reason::ExtremeNumbers, None);
        }
        let slack = self.tolerance / 4.0;
        let is_flush =
            || self.layout.basic_sides.line_up_with(&outline.path, placement.to_display, slack);
        let reason = reason.or_else(|| self.reason_in_layout(element, sighting, placement));
        match reason.or_else(|| is_flush().then_some(Reason::Flush)) {
            Some(reason) => Usage::Verbatim(reason, Some(placement)),
            None => Usage::Drawn(placement),
        }
    }

    /// A definition that nothing uses is treated as if it filled the picture, or stood at the
    /// root if that is larger.
    fn imagine_unused(&self, element: Node<'a, 'a>, bounds: Rect) -> Option<Sighting> {
        let is_definition = |node| {
            matches!(
                xml::name(node),
                "defs" | "symbol" | "clipPath" | "mask" | "pattern" | "marker"
            )
        };
        if !element.ancestors().any(is_definition)
            || element.ancestors().any(|node| self.links.is_target(node))
        {
            return None;
        }
        let scale =
            (self.layout.size.max_side() / bounds.size().max_side()).max(self.layout.root_scale);
        scale.is_finite().then(|| Sighting {
            placement: Placement { to_display: Affine::scale(scale), scale, stroke: None },
            turned_scale: scale,
            dashed: false,
            filled: false,
            thinnest_box: f64::INFINITY,
        })
    }

    fn placement(&self, element: Node, bounds: Rect, sighting: Sighting) -> Placement {
        let has = |hazard| self.hazards.has(element, hazard);
        let mut placement = sighting.placement;
        if has(Hazard::Turns) {
            placement.scale = placement.scale.max(sighting.turned_scale);
        }
        if !sighting.filled || has(Hazard::LaterStroke) {
            placement.stroke.get_or_insert(assumed_stroke(bounds, placement.scale));
        }
        if let Some(stroke) = placement.stroke.as_mut().filter(|_| has(Hazard::NonScalingStroke)) {
            // Browsers take the width in pixels; other renderers ignore the effect.
            stroke.half_width = stroke.half_width.max(stroke.half_width / placement.scale);
        }
        placement
    }

    fn reason_in_markup(&self, element: Node<'a, 'a>) -> Option<Reason> {
        let found = [
            (Hazard::AnimatedData, Reason::AnimatedData),
            (Hazard::Guide, Reason::Guide),
            (Hazard::Markers, Reason::Markers),
            (Hazard::ChangingScale, Reason::ChangingScale),
            (Hazard::MagnifyingFilter, Reason::MagnifyingFilter),
        ]
        .into_iter()
        .find_map(|(hazard, reason)| self.hazards.has(element, hazard).then_some(reason));
        found.or(xml::attribute(element, "pathLength").map(|_| Reason::PathLength))
    }

    fn reason_in_layout(
        &self,
        element: Node,
        sighting: Sighting,
        placement: Placement,
    ) -> Option<Reason> {
        let has = |hazard| self.hazards.has(element, hazard);
        let is_stroke_assumed = placement.stroke.is_some() && sighting.placement.stroke.is_none();
        if sighting.dashed || (is_stroke_assumed && has(Hazard::Dashes)) {
            Some(Reason::Dashes)
        } else if placement.stroke.is_some() && has(Hazard::ChangingStroke) {
            Some(Reason::ChangingStroke)
        } else if sighting.thinnest_box < THIN_BOX * self.tolerance {
            Some(Reason::ThinBox)
        } else {
            None
        }
    }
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
