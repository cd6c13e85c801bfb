//! Decides whether an outline may be fitted, and at what scale.

use kurbo::{Affine, Rect};
use usvg::roxmltree::Node;

use super::hazards::{Hazard, Hazards};
use super::links::Links;
use super::probe::Layout;
use super::sighting::Sighting;
use super::slot::{Placement, Reason, Stroke, Usage};
use super::xml;

/// A bounding box is thin if a side is shorter than this many default tolerances.
const THIN_BOX: f64 = 10.0;

/// Coordinates are absurd beyond this many default tolerances from the origin.
const FARTHEST: f64 = 1e8;

/// The scales, in pixels per unit, that are not absurd.
const SCALES: std::ops::Range<f64> = 1e-12..1e12;

/// What is known about the whole document.
pub(super) struct Judge<'j, 'a> {
    pub hazards: &'j Hazards<'j, 'a>,
    pub links: &'j Links<'a>,
    pub layout: &'j Layout,
}

impl<'a> Judge<'_, 'a> {
    /// Judges the outline of `element`. `flaw` is a reason found in the data itself.
    pub fn usage(
        &self,
        element: Node<'a, 'a>,
        bounds: Rect,
        sighting: Option<Sighting>,
        flaw: Option<Reason>,
    ) -> Usage {
        let sighting = sighting.or_else(|| self.imagine_unused(element, bounds));
        let placement = sighting.map(|sighting| self.placement(element, bounds, sighting));
        let reason = flaw
            .or(self.hazards.everywhere)
            .or_else(|| self.reason_in_markup(element))
            .or_else(|| self.reason_in_layout(element, bounds, sighting?, placement?));
        match (reason, placement) {
            (None, Some(placement)) => Usage::Drawn(placement),
            (Some(Reason::ExtremeNumbers), _) => Usage::Verbatim(Reason::ExtremeNumbers, None),
            _ => Usage::Verbatim(reason.unwrap_or(Reason::UnknownScale), placement),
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
            (self.layout.longer_side / bounds.size().max_side()).max(self.layout.root_scale);
        scale.is_finite().then(|| Sighting {
            placement: Placement {
                to_display: Affine::scale(scale),
                scale,
                stroke: None,
            },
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
            placement.stroke.get_or_insert(assumed_stroke(bounds));
        }
        if let Some(stroke) = placement
            .stroke
            .as_mut()
            .filter(|_| has(Hazard::NonScalingStroke))
        {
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
        bounds: Rect,
        sighting: Sighting,
        placement: Placement,
    ) -> Option<Reason> {
        let has = |hazard| self.hazards.has(element, hazard);
        let tolerance = default_tolerance(self.layout.longer_side);
        let is_stroke_assumed = placement.stroke.is_some() && sighting.placement.stroke.is_none();
        if !SCALES.contains(&placement.scale)
            || reach(bounds) * placement.scale > FARTHEST * tolerance
        {
            Some(Reason::ExtremeNumbers)
        } else if sighting.dashed || (is_stroke_assumed && has(Hazard::Dashes)) {
            Some(Reason::Dashes)
        } else if placement.stroke.is_some() && has(Hazard::ChangingStroke) {
            Some(Reason::ChangingStroke)
        } else if sighting.thinnest_box < THIN_BOX * tolerance {
            Some(Reason::ThinBox)
        } else {
            None
        }
    }
}

/// 0.1% of the longer side, and at most a quarter of a pixel.
fn default_tolerance(longer_side: f64) -> f64 {
    (longer_side / 1000.0).min(0.25)
}

/// The largest coordinate in `bounds`, sign aside.
pub(super) fn reach(bounds: Rect) -> f64 {
    [bounds.x0, bounds.y0, bounds.x1, bounds.y1]
        .into_iter()
        .map(f64::abs)
        .fold(0.0, f64::max)
}

/// The stroke that a page might give an unpainted outline: that of a line icon, which is about a
/// tenth as wide as the drawing, with the default joins and caps.
fn assumed_stroke(bounds: Rect) -> Stroke {
    Stroke {
        half_width: bounds.size().max_side() / 20.0,
        miter_limit: Some(4.0),
        round_joins: false,
        round_caps: false,
    }
}
