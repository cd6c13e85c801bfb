//! Measures a document with its references expanded, without expanding them.

use usvg::roxmltree::{Document, Node};

use super::links::{Link, Links, Role};
use super::xml;
use crate::convert::svg::outline::geometry;
use crate::limits::{self, LimitError};

/// Each copy of an element has its text and attributes (embedded images, say) read again.
/// This many bytes of them count as one point.
const BYTES_PER_POINT: usize = 16;

/// No shape counts as having fewer vertices than this, the most that a probe gives it.
const LEAST_VERTICES: usize = 25;

/// The elements that take a paint.
const SHAPES: [&str; 11] = [
    "path", "polygon", "polyline", "line", "rect", "circle", "ellipse", "text", "tspan", "tref",
    "textPath",
];

/// The size of an element with all that it draws. Counts saturate.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Expansion {
    /// Elements, with each `use` expanded.
    pub elements: usize,
    /// Shapes and runs of text, with each `use` expanded.
    shapes: usize,
    /// Vertices of shapes, with each `use` expanded.
    vertices: usize,
    /// Elements, with every reference expanded.
    pub drawn: usize,
    /// Points, with every reference expanded.
    pub points: usize,
    /// Levels of nesting, with every reference expanded.
    pub depth: usize,
    /// Whether a reference leads back to where it came from. `usvg` may then go round the circle
    /// until it reaches its own limit on depth.
    pub is_circular: bool,
}

impl Expansion {
    /// Measures `document`, and fails as soon as it is past a limit.
    pub fn of<'a>(document: &'a Document<'a>, links: &Links<'a>) -> Result<Self, LimitError> {
        let known = vec![None; xml::node_count(document)];
        Measurer { links, known }.measure(document.root_element(), 1)
    }

    fn of_single(element: Node) -> Self {
        let points = match geometry::data_attribute(element) {
            Some((data, syntax)) => geometry::count(data.value(), syntax),
            None => geometry::arc_pieces(largest_radius(element)),
        };
        let is_shape = SHAPES.contains(&xml::name(element));
        let others = element.attributes().filter(|a| !matches!(a.name(), "d" | "points"));
        let texts = element.children().filter(Node::is_text).filter_map(|child| child.text());
        let bytes: usize = others.map(|a| a.value()).chain(texts).map(str::len).sum();
        Self {
            elements: 1,
            shapes: usize::from(is_shape),
            vertices: if is_shape { points.max(LEAST_VERTICES) } else { 0 },
            drawn: 1,
            points: points.saturating_add(bytes / BYTES_PER_POINT),
            depth: 1,
            is_circular: false,
        }
    }

    /// Adds a child, or the copy that a `use` makes.
    fn add_content(&mut self, content: Self) {
        self.elements = self.elements.saturating_add(content.elements);
        self.shapes = self.shapes.saturating_add(content.shapes);
        self.vertices = self.vertices.saturating_add(content.vertices);
        self.add_drawn(content, 1, 1);
    }

    /// Adds `other`, drawn `times` times and `below` levels down.
    fn add_drawn(&mut self, other: Self, times: usize, below: usize) {
        self.drawn = self.drawn.saturating_add(other.drawn.saturating_mul(times));
        self.points = self.points.saturating_add(other.points.saturating_mul(times));
        self.depth = self.depth.max(other.depth + below);
        self.is_circular |= other.is_circular;
    }

    /// How often an element of this size draws the target of `link`.
    fn repeats(&self, link: &Link) -> usize {
        match (link.role, xml::name(link.target)) {
            (_, "linearGradient" | "radialGradient") => 0,
            (Role::PerShape, _) => self.shapes,
            (Role::PerVertex, _) => self.vertices,
            _ => 1,
        }
    }

    fn check(&self) -> Result<(), LimitError> {
        limits::check(self.elements, limits::SVG_ELEMENTS, "elements once each `use` is expanded")?;
        limits::check(
            self.drawn,
            limits::SVG_DRAWN_ELEMENTS,
            "elements once references are expanded",
        )?;
        limits::check(self.points, limits::POINTS, "points once references are expanded")?;
        check_depth(self.depth)
    }
}

fn largest_radius<'a>(element: Node<'a, 'a>) -> f64 {
    let radii = ["r", "rx", "ry"].into_iter().filter_map(|name| xml::value(element, name));
    let radii = radii.filter_map(|radius| radius.parse::<svgtypes::Length>().ok());
    // The renderer skips a shape whose radius does not fit an `f32`.
    radii.map(|radius| radius.number.min(f32::MAX.into())).fold(0.0, f64::max)
}

fn check_depth(depth: usize) -> Result<(), LimitError> {
    limits::check(depth, limits::SVG_REFERENCE_DEPTH, "levels of nested references")
}

struct Measurer<'m, 'a> {
    links: &'m Links<'a>,
    known: Vec<Option<Expansion>>,
}

impl<'a> Measurer<'_, 'a> {
    fn measure(&mut self, element: Node<'a, 'a>, depth: usize) -> Result<Expansion, LimitError> {
        if let Some(known) = self.known[xml::index(element)] {
            return Ok(known);
        }
        check_depth(depth)?;
        // A reference that leads back here draws nothing.
        self.known[xml::index(element)] =
            Some(Expansion { is_circular: true, ..Expansion::default() });
        let links = self.links;
        let (instances, resources): (Vec<&Link>, Vec<&Link>) =
            links.of(element).iter().partition(|link| link.role == Role::Instance);

        let mut total = Expansion::of_single(element);
        let children = element.children().filter(Node::is_element);
        for content in children.chain(instances.first().map(|link| link.target)) {
            total.add_content(self.measure(content, depth + 1)?);
        }
        // The content of a resource inherits from where it is written, not from where it is drawn.
        let is_resource = matches!(xml::name(element), "marker" | "pattern" | "mask");
        let inherited = is_resource.then(|| links.inherited(element)).into_iter().flatten();
        let content_depth = total.depth;
        for link in resources.into_iter().chain(inherited) {
            let resource = self.measure(link.target, depth + 1)?;
            let below = if link.role.is_inherited() { content_depth } else { 1 };
            total.add_drawn(resource, total.repeats(link), below);
        }
        total.check()?;
        self.known[xml::index(element)] = Some(total);
        Ok(total)
    }
}
