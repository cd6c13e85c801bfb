//! Walks a laid-out probe and sums up the places where each outline shows.

use kurbo::Affine;
use usvg::roxmltree::Document;
use usvg::{Group, LineCap, LineJoin, Node, Paint};

use super::flush::{Instance, Neighbours};
use super::zigzag;
use crate::convert::fit::Stroke;
use crate::convert::svg::markup::xml;
use crate::convert::svg::outline::slot::Placement;

/// All the places where one outline shows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Sighting {
    pub placement: Placement,
    /// A bound on the scale that holds however the groups around the outline are turned.
    pub turned_scale: f64,
    pub dashed: bool,
    pub filled: bool,
    /// The thinnest bounding box that a paint or an effect follows, in displayed pixels.
    pub thinnest_box: f64,
}

impl Sighting {
    /// Allows for the whole picture being shown `factor` times larger.
    pub fn zoom(&mut self, factor: f64) {
        self.placement.scale *= factor;
        self.turned_scale *= factor;
    }

    fn union(self, other: Self) -> Self {
        let (a, b) = (self.placement, other.placement);
        let larger = if b.scale > a.scale { b } else { a };
        Self {
            placement: Placement { stroke: Stroke::union(a.stroke, b.stroke), ..larger },
            turned_scale: self.turned_scale.max(other.turned_scale),
            dashed: self.dashed || other.dashed,
            filled: self.filled || other.filled,
            thinnest_box: self.thinnest_box.min(other.thinnest_box),
        }
    }
}

/// Adds each zigzag in `tree` to the entry of `sightings` that it names, and everything that
/// is drawn to `neighbours`.
pub(super) fn collect(
    tree: &usvg::Tree,
    source: &Document,
    sightings: &mut [Option<Sighting>],
    neighbours: &mut Neighbours,
) {
    let mut walker = Walker { sightings, neighbours, box_paints: false, box_effects: false };
    for element in xml::elements(source) {
        let in_user_space = |name| xml::value(element, name) == Some("userSpaceOnUse");
        let in_box = |name| xml::value(element, name) == Some("objectBoundingBox");
        let defaults_to_box =
            |name| in_box(name) || !(in_user_space(name) || xml::href(element).is_some());
        match xml::name(element) {
            "linearGradient" | "radialGradient" => {
                walker.box_paints |= defaults_to_box("gradientUnits")
            }
            "pattern" => {
                walker.box_paints |=
                    defaults_to_box("patternUnits") || in_box("patternContentUnits")
            }
            "clipPath" => walker.box_effects |= in_box("clipPathUnits"),
            "mask" => {
                walker.box_effects |= defaults_to_box("maskUnits") || in_box("maskContentUnits")
            }
            "filter" => {
                walker.box_effects |= defaults_to_box("filterUnits") || in_box("primitiveUnits")
            }
            _ => {}
        }
    }
    let display =
        Frame { to_display: Affine::IDENTITY, turned_scale: 1.0, thinnest_box: f64::INFINITY };
    walker.children(tree.root(), display);
}

/// A coordinate system, and what surrounds it.
#[derive(Clone, Copy)]
struct Frame {
    to_display: Affine,
    turned_scale: f64,
    thinnest_box: f64,
}

impl Frame {
    fn inside(self, transform: usvg::Transform) -> Self {
        let usvg::Transform { sx, ky, kx, sy, tx, ty } = transform;
        let step = Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from));
        Self {
            to_display: self.to_display * step,
            turned_scale: self.turned_scale * largest_scale(step),
            ..self
        }
    }

    /// Notes that something follows `bounds` and shows up to `reach` outside it.
    ///
    /// Out there a change of the box is magnified by 1 + 2 reach / side, so the box counts as
    /// thinner by as much, less a factor of 2 that is too little to see.
    fn following(self, bounds: Option<usvg::Rect>, reach: f64) -> Self {
        let Some(bounds) = bounds else { return self };
        let [a, b, c, d, ..] = self.to_display.as_coeffs();
        let sides = [(bounds.width(), libm::hypot(a, b)), (bounds.height(), libm::hypot(c, d))];
        let thickness = sides.map(|(side, scale)| match f64::from(side) {
            // Level lines stay level, so a box without height stays as it is.
            0.0 => f64::INFINITY,
            side => side * scale / (0.5 + reach / side).max(1.0),
        });
        Self { thinnest_box: thickness.into_iter().fold(self.thinnest_box, f64::min), ..self }
    }
}

/// The larger singular value of the linear part.
fn largest_scale(transform: Affine) -> f64 {
    let [a, b, c, d, ..] = transform.as_coeffs();
    (libm::hypot(a + d, b - c) + libm::hypot(a - d, b + c)) / 2.0
}

struct Walker<'s> {
    sightings: &'s mut [Option<Sighting>],
    neighbours: &'s mut Neighbours,
    /// Whether any paint of the document is in bounding-box units. The tree does not say which.
    box_paints: bool,
    /// The same for clips, masks and filters.
    box_effects: bool,
}

impl Walker<'_> {
    fn children(&mut self, parent: &Group, frame: Frame) {
        for node in parent.children() {
            match node {
                Node::Group(group) => self.group(node, group, frame.inside(group.transform())),
                Node::Path(path) => self.path(path, frame),
                Node::Image(_) | Node::Text(_) => {}
            }
        }
    }

    fn group(&mut self, node: &Node, group: &Group, frame: Frame) {
        let mut walked = Vec::new();
        for clip in std::iter::successors(group.clip_path(), |clip| clip.clip_path()) {
            self.children(clip.root(), frame.inside(clip.transform()));
            walked.push(clip.root());
        }
        for mask in std::iter::successors(group.mask(), |mask| mask.mask()) {
            self.children(mask.root(), frame);
            walked.push(mask.root());
        }
        // The content of an `feImage` is only exposed this way, along with clips and masks.
        node.subroots(|root| {
            if !walked.iter().any(|&known| std::ptr::eq(known, root)) {
                self.children(root, frame);
            }
        });
        let follows_box = self.box_effects && !(walked.is_empty() && group.filters().is_empty());
        self.children(
            group,
            if follows_box { frame.following(group.bounding_box(), 0.0) } else { frame },
        );
    }

    fn path(&mut self, path: &usvg::Path, mut frame: Frame) {
        let stroke = path.stroke().map(stroke_of);
        let fill_paint = path.fill().map(|fill| (fill.paint(), 0.0));
        let stroke_paint = path.stroke().map(usvg::Stroke::paint).zip(stroke.map(|s| s.half_width));
        for (paint, reach) in fill_paint.into_iter().chain(stroke_paint) {
            if let Paint::Pattern(pattern) = paint {
                self.children(pattern.root(), frame.inside(pattern.transform()));
            }
            if self.box_paints && !matches!(paint, Paint::Color(_)) {
                frame = frame.following(Some(path.data().bounds()), reach);
            }
        }
        let Some(outline) = zigzag::read(path).filter(|&number| number < self.sightings.len())
        else {
            return self.neighbours.add_basic_shape(path.data(), frame.to_display);
        };
        let filled = path.fill().is_some();
        self.neighbours.instances.push(Instance { outline, to_display: frame.to_display, filled });
        let sighting = Sighting {
            placement: Placement {
                to_display: frame.to_display,
                scale: largest_scale(frame.to_display),
                stroke,
            },
            turned_scale: frame.turned_scale,
            dashed: path.stroke().is_some_and(|stroke| stroke.dasharray().is_some()),
            filled,
            thinnest_box: frame.thinnest_box,
        };
        let entry = &mut self.sightings[outline];
        *entry = Some(entry.map_or(sighting, |earlier| earlier.union(sighting)));
    }
}

fn stroke_of(stroke: &usvg::Stroke) -> Stroke {
    let is_mitered = matches!(stroke.linejoin(), LineJoin::Miter | LineJoin::MiterClip);
    Stroke {
        half_width: f64::from(stroke.width().get()) / 2.0,
        miter_limit: is_mitered.then(|| stroke.miterlimit().get().into()),
        round_joins: stroke.linejoin() == LineJoin::Round,
        round_caps: stroke.linecap() == LineCap::Round,
    }
}
