//! The outlines of a document as they are written, before layout.

pub(super) mod arc;
pub(super) mod geometry;
pub(super) mod level;
pub(super) mod reason;
pub(super) mod slot;

use std::ops::Range;

use kurbo::{BezPath, PathEl, Rect, Shape};
use usvg::roxmltree::{Document, Node};

use super::markup::xml;
use crate::limits::LimitError;
use geometry::{Data, Syntax};
use reason::Reason;
use slot::{Slot, Usage};

/// Renderers work in `f32`, where the square of anything much larger overflows.
const LARGEST_COORDINATE: f64 = 1e18;

/// A slot before it is judged.
pub(super) struct Outline<'a> {
    pub element: Node<'a, 'a>,
    pub range: Range<usize>,
    pub syntax: Syntax,
    pub path: BezPath,
    /// The box around the curve, not around its handles.
    pub bounds: Rect,
    /// The largest coordinate of any point or handle, sign aside.
    pub reach: f64,
    /// How far a browser's sums of relative coordinates stray from the exact ones.
    pub drift: f64,
    /// What is wrong with the data itself.
    pub flaw: Option<Reason>,
}

impl<'a> Outline<'a> {
    /// Reads every outline of `document`, in the order of the text.
    pub fn all(document: &'a Document<'a>) -> Result<Vec<Self>, LimitError> {
        let mut outlines = Vec::new();
        let mut points = 0;
        for element in xml::elements(document) {
            if let Some((attribute, syntax)) = geometry::data_attribute(element) {
                let data = geometry::parse(attribute.value(), syntax, points)?;
                points += data.path.elements().len();
                outlines.push(Self::new(element, attribute.range_value(), syntax, data));
            }
        }
        // An element written in an entity comes early in the text, and may be there many times.
        outlines.sort_by_key(|outline| outline.range.start);
        outlines.dedup_by_key(|outline| outline.range.start);
        Ok(outlines)
    }

    fn new(
        element: Node<'a, 'a>,
        range: Range<usize>,
        syntax: Syntax,
        Data { path, is_sound, drift }: Data,
    ) -> Self {
        let Rect { x0, y0, x1, y1 } = path.control_box();
        let reach = [x0, y0, x1, y1].into_iter().map(f64::abs).fold(0.0, f64::max);
        let is_extreme = !path.is_finite() || reach > LARGEST_COORDINATE;
        let flaw = if is_extreme {
            Some(Reason::ExtremeNumbers)
        } else if path.iter().all(|element| matches!(element, PathEl::MoveTo(_))) {
            Some(Reason::Empty)
        } else if involves_entity(element.document(), &range) {
            Some(Reason::Entity)
        } else {
            (!is_sound).then_some(Reason::BadData)
        };
        let bounds = if is_extreme { Rect::ZERO } else { path.bounding_box() };
        Self { element, range, syntax, path, bounds, reach, drift, flaw }
    }

    /// Whether a renderer would make a path of it.
    pub fn is_drawable(&self) -> bool {
        !matches!(self.flaw, Some(Reason::Empty | Reason::ExtremeNumbers))
    }

    pub fn into_slot(self, usage: Usage) -> Slot {
        let id = xml::value(self.element, "id").map(str::to_owned);
        Slot { range: self.range, syntax: self.syntax, id, path: self.path, usage }
    }
}

/// Character references such as `&#10;` do not count: they are only a spelling.
fn involves_entity(document: &Document, range: &Range<usize>) -> bool {
    let is_in_doctype = range.start < document.root_element().range().start;
    let mut references = document.input_text()[range.clone()].split('&').skip(1);
    is_in_doctype || references.any(|name| !name.starts_with('#'))
}
