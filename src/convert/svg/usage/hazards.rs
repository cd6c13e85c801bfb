//! Finds in the markup what the layout of a still picture does not show.

use usvg::roxmltree::Node;

use crate::convert::svg::markup::Markup;
use crate::convert::svg::markup::css::{self, Certainty, Declaration};
use crate::convert::svg::markup::links::Role;
use crate::convert::svg::markup::xml;
use crate::convert::svg::outline::reason::Reason;

/// Something that may be true of an element.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Hazard {
    AnimatedData,
    Guide,
    Markers,
    /// A dash array is set here or above, though it may be overruled.
    Dashes,
    /// A stroke or no fill is set here or above, though it may be overruled.
    LineArt,
    /// A stroke may be switched on.
    LaterStroke,
    ChangingStroke,
    NonScalingStroke,
    ChangingScale,
    /// It may be drawn at any angle.
    Turns,
    MagnifyingFilter,
    /// A `use` draws it.
    Copied,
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
        let links = elements().flat_map(|element| markup.links.of(element));
        for link in links.filter(|link| link.role == Role::Instance) {
            hazards.spread(link.target, Hazard::Copied);
        }
        for element in elements() {
            let declarations = markup.sheet.declarations(element);
            let is_transformed = declarations.iter().any(is_firm_transform);
            for declaration in &declarations {
                hazards.read_declaration(element, declaration, is_transformed);
            }
            hazards.read_element(element, unknown_boxes);
        }
        // Markers grow with the stroke, and either may be inherited through a `use`.
        let has_both =
            |own| hazards.has(own, Hazard::Markers) && hazards.has(own, Hazard::ChangingStroke);
        if elements().any(has_both) {
            for marker in elements().filter(|&element| xml::name(element) == "marker") {
                hazards.spread(marker, Hazard::ChangingScale);
            }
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

    /// `is_transformed` tells whether layout gives the element a transform.
    fn read_declaration(&mut self, element: Node<'a, 'a>, own: &Declaration, is_transformed: bool) {
        let is_unsure = match own.certainty {
            Certainty::Sure => false,
            Certainty::OutsideCopies => self.has(element, Hazard::Copied),
            Certainty::Unsure => true,
        };
        for &hazard in hazards_of(element, own, is_unsure, is_transformed) {
            self.spread(element, hazard);
        }
        if is_unsure {
            css::url_ids(&own.value).for_each(|id| self.spread_from_id(id));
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
                        let certainty = Certainty::Unsure;
                        let own = Declaration { name: name.into(), value: value.into(), certainty };
                        self.read_declaration(target, &own, true);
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
    let links_style = |element: Node| {
        let relation = element.attribute("rel").filter(|_| element.tag_name().name() == "link");
        relation.is_some_and(|relation| relation.to_ascii_lowercase().contains("stylesheet"))
    };
    if markup.sheet.selects_on_data() {
        Some(Reason::SelectedByData)
    } else if xml::elements(markup.document).any(is_scripted) {
        Some(Reason::Script)
    } else if markup.sheet.is_partial
        || instructions.any(|pi| pi.target == "xml-stylesheet")
        || xml::elements(markup.document).any(links_style)
    {
        Some(Reason::ExternalStyle)
    } else {
        None
    }
}

/// Whatever is not known to be harmless puts the scale in doubt.
fn hazards_of(
    element: Node,
    Declaration { name, value, .. }: &Declaration,
    is_unsure: bool,
    is_transformed: bool,
) -> &'static [Hazard] {
    let is_set = !matches!(&**value, "" | "none" | "inherit");
    match &**name {
        "d" | "points" => &[Hazard::AnimatedData],
        "marker" | "marker-start" | "marker-mid" | "marker-end" if is_set => &[Hazard::Markers],
        "stroke-dasharray" if is_set && is_unsure => &[Hazard::ChangingStroke, Hazard::LineArt],
        "stroke-dasharray" if is_set => &[Hazard::Dashes, Hazard::LineArt],
        "stroke-width" | "stroke-linejoin" | "stroke-linecap" | "stroke-miterlimit"
            if is_unsure =>
        {
            &[Hazard::ChangingStroke]
        }
        "stroke" if is_set && is_unsure => &[Hazard::LaterStroke],
        "stroke" if is_set => &[Hazard::LineArt],
        "fill" if value == "none" => &[Hazard::LineArt],
        "vector-effect" if value == "non-scaling-stroke" => &[Hazard::NonScalingStroke],
        // The property replaces any other transform, along with the scaling that it did.
        "transform" if is_unsure && is_transformed => &[Hazard::ChangingScale],
        "transform" if is_unsure || !takes_transform(element) => {
            if is_rigid(value) {
                &[Hazard::Turns]
            } else {
                &[Hazard::ChangingScale]
            }
        }
        "rotate" | "offset" | "offset-path" | "offset-distance" | "offset-rotate" => {
            &[Hazard::Turns]
        }
        // A page may show the whole picture at any size.
        "width" | "height" if element.parent_element().is_none() => &[],
        // What these refer to is put in doubt by itself.
        "clip-path" | "mask" | "filter" if !value.contains("var(") => &[],
        "fill" => &[],
        _ if is_unsure && is_set && !css::is_inert(name) => &[Hazard::ChangingScale],
        _ => &[],
    }
}

fn is_firm_transform(declaration: &Declaration) -> bool {
    declaration.name == "transform" && declaration.certainty != Certainty::Unsure
}

/// Whether all renderers apply a `transform` to this kind of element. They differ over `svg`,
/// `symbol` and `pattern`, among others.
fn takes_transform(element: Node) -> bool {
    let shapes = ["path", "rect", "circle", "ellipse", "line", "polygon", "polyline"];
    let others = ["g", "a", "use", "switch", "clipPath", "text", "image"];
    shapes.contains(&xml::name(element)) || others.contains(&xml::name(element))
}

/// Whether a transform only moves and turns.
fn is_rigid(transform: &str) -> bool {
    let calls = transform.split(')').map(|call| call.trim_matches([' ', ',']));
    calls.filter(|call| !call.is_empty()).all(|call| {
        let is_plain = call.matches('(').count() == 1;
        call == "none"
            || (is_plain && (call.starts_with("rotate") || call.starts_with("translate")))
    })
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
