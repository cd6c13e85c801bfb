//! Finds in the markup what the layout of a still picture does not show.

use usvg::roxmltree::Node;

use crate::convert::svg::markup::Markup;
use crate::convert::svg::markup::css::{self, Declaration, Origin};
use crate::convert::svg::markup::links::Role;
use crate::convert::svg::markup::xml;
use crate::convert::svg::outline::slot::Reason;

/// Something that may be true of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hazard {
    AnimatedData,
    Guide,
    Markers,
    /// A dash array is set here or above, though it may be overruled.
    Dashes,
    /// A stroke may be switched on.
    LaterStroke,
    ChangingStroke,
    NonScalingStroke,
    ChangingScale,
    /// It may be drawn at any angle.
    Turns,
    MagnifyingFilter,
}

impl Hazard {
    fn bit(self) -> u16 {
        1 << self as u16
    }

    /// Whether it passes to the patterns, clips and so on that an element draws.
    fn reaches_resources(self) -> bool {
        matches!(self, Self::ChangingScale | Self::Turns | Self::MagnifyingFilter)
    }
}

/// The hazards of every element, including those it inherits.
pub(super) struct Hazards<'m, 'a> {
    markup: &'m Markup<'a>,
    bits: Vec<u16>,
    /// A reason that holds for every outline in the document.
    pub everywhere: Option<Reason>,
}

impl<'m, 'a> Hazards<'m, 'a> {
    pub fn find(markup: &'m Markup<'a>) -> Self {
        let bits = vec![0; xml::node_count(markup.document)];
        let mut hazards = Self { markup, bits, everywhere: reason_everywhere(markup) };
        let elements = || xml::elements(markup.document);
        // Layout loads no font or image, so the boxes around those are unknown.
        let unknown_boxes =
            elements().any(|element| matches!(xml::name(element), "text" | "image"));
        for element in elements() {
            for declaration in markup.sheet.declarations(element) {
                hazards.read_declaration(element, declaration);
            }
            hazards.read_element(element, unknown_boxes);
        }
        hazards
    }

    pub fn has(&self, element: Node, hazard: Hazard) -> bool {
        self.bits[xml::index(element)] & hazard.bit() != 0
    }

    fn read_element(&mut self, element: Node<'a, 'a>, unknown_boxes: bool) {
        let links = &self.markup.links;
        let in_box_units = |name| xml::value(element, name) == Some("objectBoundingBox");
        match xml::name(element) {
            "animate" | "set" | "animateColor" | "animateTransform" | "animateMotion" => {
                self.read_animation(element)
            }
            "marker" => self.spread(element, Hazard::Turns),
            "text" | "tspan" | "textPath" => {
                let all = links.of(element).iter().chain(links.inherited(element));
                for link in all.filter(|link| xml::name(link.target) == "pattern") {
                    self.spread(link.target, Hazard::ChangingScale);
                }
            }
            "clipPath" | "mask"
                if unknown_boxes
                    && (in_box_units("clipPathUnits") || in_box_units("maskContentUnits")) =>
            {
                self.spread(element, Hazard::ChangingScale);
            }
            _ => {}
        }
        for link in links.of(element) {
            if link.role == Role::Guide {
                self.spread(link.target, Hazard::Guide);
            } else if xml::name(link.target) == "filter" && magnifies(link.target) {
                self.spread(element, Hazard::MagnifyingFilter);
            }
        }
    }

    fn read_declaration(&mut self, element: Node<'a, 'a>, declaration: Declaration<'a>) {
        if let Some(hazard) = hazard_of(element, declaration) {
            self.spread(element, hazard);
        }
        if declaration.origin == Origin::Conditional {
            css::url_ids(declaration.value).for_each(|id| self.spread_from_id(id));
        }
    }

    fn read_animation(&mut self, animation: Node<'a, 'a>) {
        let targets: Vec<_> = match xml::href(animation) {
            Some(id) => self.markup.links.with_id(id).collect(),
            None => animation.parent_element().into_iter().collect(),
        };
        let name = xml::value(animation, "attributeName").unwrap_or_default().trim();
        let values = ["from", "to", "by", "values"].map(|key| xml::value(animation, key));
        for target in targets {
            match xml::name(animation) {
                "animateMotion" => self.spread(target, Hazard::Turns),
                "animateTransform" => {
                    self.spread(target, transform_animation_hazard(animation, target))
                }
                _ => {
                    for value in values.iter().flatten().flat_map(|list| list.split(';')) {
                        let value = value.trim();
                        self.read_declaration(
                            target,
                            Declaration { name, value, origin: Origin::Conditional },
                        );
                        if let Some(id) = value.strip_prefix('#').filter(|_| name.ends_with("href"))
                        {
                            self.spread_from_id(id);
                        }
                    }
                }
            }
        }
    }

    /// Notes that the element with `id` may be drawn in a place that layout does not see.
    fn spread_from_id(&mut self, id: &str) {
        for target in self.markup.links.with_id(id) {
            self.spread(target, Hazard::ChangingScale);
        }
    }

    /// Gives `hazard` to `source` and to everything that is drawn as part of it.
    fn spread(&mut self, source: Node<'a, 'a>, hazard: Hazard) {
        if self.has(source, hazard) {
            return;
        }
        let links = &self.markup.links;
        let mut pending = vec![source];
        if hazard.reaches_resources() {
            pending.extend(links.inherited(source).map(|link| link.target));
        }
        while let Some(element) = pending.pop() {
            if !self.has(element, hazard) {
                self.bits[xml::index(element)] |= hazard.bit();
                let passes = |role| role == Role::Instance || hazard.reaches_resources();
                pending.extend(element.children().filter(Node::is_element));
                pending.extend(
                    links
                        .of(element)
                        .iter()
                        .filter(|link| passes(link.role))
                        .map(|link| link.target),
                );
            }
        }
    }
}

fn reason_everywhere(markup: &Markup) -> Option<Reason> {
    let is_scripted = |element: Node| {
        let has_code = element.has_children()
            || element.attributes().any(|a| matches!(a.name(), "href" | "src"));
        let is_handler = |name: &str| name.starts_with("on");
        (element.tag_name().name() == "script" && has_code)
            || element.attributes().any(|a| a.namespace().is_none() && is_handler(a.name()))
    };
    let mut instructions = markup.document.root().children().filter_map(|node| node.pi());
    // Web fonts, by far the most common import, do not touch paths.
    let mut imports = markup.css.split("@import").skip(1).filter_map(|rest| rest.split(';').next());
    if xml::elements(markup.document).any(is_scripted) {
        Some(Reason::Script)
    } else if markup.sheet.selects_on_data() {
        Some(Reason::SelectedByData)
    } else if instructions.any(|pi| pi.target == "xml-stylesheet")
        || imports.any(|url| !url.contains("font"))
    {
        Some(Reason::ExternalStyle)
    } else {
        None
    }
}

fn hazard_of(element: Node, declaration: Declaration) -> Option<Hazard> {
    let Declaration { name, value, origin } = declaration;
    let changes = origin == Origin::Conditional;
    let in_css = origin != Origin::Attribute;
    let is_set = !matches!(value, "" | "none" | "inherit");
    let is_nested = element.parent_element().is_some();
    Some(match name.trim_start_matches("-webkit-") {
        "d" | "points" => Hazard::AnimatedData,
        "marker" | "marker-start" | "marker-mid" | "marker-end" if is_set => Hazard::Markers,
        "stroke-dasharray" if is_set && changes => Hazard::ChangingStroke,
        "stroke-dasharray" if is_set => Hazard::Dashes,
        "stroke-width" | "stroke-linejoin" | "stroke-linecap" | "stroke-miterlimit" if changes => {
            Hazard::ChangingStroke
        }
        "stroke" if is_set && changes => Hazard::LaterStroke,
        "vector-effect" if value == "non-scaling-stroke" => Hazard::NonScalingStroke,
        "transform" if in_css => return css_transform_hazard(element, declaration),
        "rotate" | "offset-path" if in_css && is_set => Hazard::Turns,
        "scale" | "zoom" | "perspective" if in_css && is_set => Hazard::ChangingScale,
        "width" | "height" if in_css && is_nested => Hazard::ChangingScale,
        "viewBox"
        | "preserveAspectRatio"
        | "class"
        | "markerWidth"
        | "markerHeight"
        | "patternTransform"
        | "r"
        | "rx"
        | "ry"
            if changes =>
        {
            Hazard::ChangingScale
        }
        _ => return None,
    })
}

fn css_transform_hazard(element: Node, declaration: Declaration) -> Option<Hazard> {
    let Declaration { value, origin, .. } = declaration;
    if origin == Origin::Css && value.parse::<svgtypes::Transform>().is_ok() {
        return None;
    }
    let mut functions = value.split(')').map(str::trim).filter(|call| !call.is_empty());
    let is_rigid = functions
        .all(|call| call == "none" || call.starts_with("rotate") || call.starts_with("translate"));
    // The property replaces the attribute, along with any scaling that it did.
    let replaces_attribute = origin == Origin::Conditional && element.has_attribute("transform");
    Some(if is_rigid && !replaces_attribute { Hazard::Turns } else { Hazard::ChangingScale })
}

fn transform_animation_hazard(animation: Node, target: Node) -> Hazard {
    let is_rigid = matches!(animation.attribute("type"), None | Some("translate" | "rotate"));
    let replaces_attribute = animation.attribute("additive") != Some("sum")
        && (target.has_attribute("transform") || target.has_attribute("patternTransform"));
    if is_rigid && !replaces_attribute { Hazard::Turns } else { Hazard::ChangingScale }
}

/// Whether a filter can turn a small move of its input into a large one.
fn magnifies<'a>(filter: Node<'a, 'a>) -> bool {
    let is_magnifier = |primitive| matches!(xml::name(primitive), "feDisplacementMap" | "feTile");
    // A filter with a template may take its primitives from there.
    filter.children().any(is_magnifier) || xml::href(filter).is_some()
}
