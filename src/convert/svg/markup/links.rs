//! The references between the elements of a document.

use std::collections::HashMap;

use usvg::roxmltree::{Document, Node};

use super::css::{self, Declaration, Sheet};
use super::xml;
use crate::limits::{self, LimitError};

/// What an element takes from the one that it refers to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// A `use` draws a copy, which inherits its style.
    Instance,
    /// A gradient, a pattern, or a marker at an end: once for each shape that inherits it.
    PerShape,
    /// A marker at every vertex of each shape that inherits it.
    PerVertex,
    /// A clip, a mask, a filter, an `feImage` or a template: once for the whole element.
    Effect,
    /// Text or motion follows the other element's path.
    Guide,
}

impl Role {
    fn of_property(name: &str) -> Self {
        match name {
            "fill" | "stroke" | "marker-start" | "marker-end" => Self::PerShape,
            "marker" | "marker-mid" => Self::PerVertex,
            "offset" | "offset-path" | "shape-inside" | "shape-subtract" => Self::Guide,
            _ => Self::Effect,
        }
    }

    fn of_href(element: &str) -> Option<Self> {
        match element {
            "use" => Some(Self::Instance),
            "textPath" | "mpath" => Some(Self::Guide),
            "feImage" | "filter" | "pattern" | "linearGradient" | "radialGradient" | "tref" => {
                Some(Self::Effect)
            }
            _ => None,
        }
    }

    pub fn is_inherited(self) -> bool {
        matches!(self, Self::PerShape | Self::PerVertex)
    }
}

/// One reference.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link<'a> {
    pub role: Role,
    pub target: Node<'a, 'a>,
}

/// Every reference that may be followed when a document is drawn.
pub(crate) struct Links<'a> {
    /// The first and last element with each id. Renderers differ over which of them counts.
    by_id: HashMap<&'a str, [Node<'a, 'a>; 2]>,
    outgoing: Vec<Vec<Link<'a>>>,
    is_target: Vec<bool>,
}

impl<'a> Links<'a> {
    pub fn new(document: &'a Document<'a>, sheet: &Sheet) -> Result<Self, LimitError> {
        let mut by_id = HashMap::new();
        for element in xml::elements(document) {
            if let Some(id) = element.attribute("id") {
                by_id.entry(id).or_insert([element; 2])[1] = element;
            }
        }
        let nodes = xml::node_count(document);
        let mut links =
            Self { by_id, outgoing: vec![Vec::new(); nodes], is_target: vec![false; nodes] };
        let mut count = 0;
        for element in xml::elements(document) {
            let found = links.find(element, sheet);
            count += found.len();
            limits::check(count, limits::SVG_DRAWN_ELEMENTS, "references")?;
            found.iter().for_each(|link| links.is_target[xml::index(link.target)] = true);
            links.outgoing[xml::index(element)] = found;
        }
        Ok(links)
    }

    fn find(&self, element: Node<'a, 'a>, sheet: &Sheet) -> Vec<Link<'a>> {
        let by_href = Role::of_href(xml::name(element)).zip(xml::href(element));
        let declarations = sheet.declarations(element);
        let by_url = declarations.iter().flat_map(|Declaration { name, value, .. }| {
            css::url_ids(value).map(move |id| (Role::of_property(name), id))
        });
        let links = by_href.into_iter().chain(by_url);
        links
            .flat_map(|(role, id)| self.with_id(id).map(move |target| Link { role, target }))
            .collect()
    }

    /// The elements that `id` may stand for.
    pub fn with_id(&self, id: &str) -> impl Iterator<Item = Node<'a, 'a>> + use<'a> {
        let found = self.by_id.get(id).copied().into_iter();
        found.flat_map(|[first, last]| {
            [first, last].into_iter().take(if first == last { 1 } else { 2 })
        })
    }

    /// The references written on `element`.
    pub fn of(&self, element: Node) -> &[Link<'a>] {
        &self.outgoing[xml::index(element)]
    }

    /// The paints and markers that `element` may inherit from its ancestors.
    pub fn inherited(&self, element: Node<'a, 'a>) -> impl Iterator<Item = &Link<'a>> {
        let links = element.ancestors().skip(1).flat_map(|ancestor| self.of(ancestor));
        links.filter(|link| link.role.is_inherited())
    }

    /// Whether anything refers to `element`.
    pub fn is_target(&self, element: Node) -> bool {
        self.is_target[xml::index(element)]
    }
}
