//! Finds the outlines in an SVG file.

use std::ops::Range;

use kurbo::{BezPath, PathEl, Rect, Shape};
use usvg::roxmltree::{Document, Node};

use super::geometry::{self, Syntax};
use super::hazards::Hazards;
use super::markup::Markup;
use super::probe::{self, Layout, Target};
use super::slot::{Reason, Slot, Usage};
use super::usage::{self, Judge};
use super::{SvgError, SvgWarning, source, strip, xml};

/// The size that renderers assume for a picture that has none, in pixels.
const DEFAULT_SIDE: f64 = 100.0;

/// Renderers work in `f32`, where the square of anything larger overflows.
const LARGEST_COORDINATE: f64 = 1e18;

/// An SVG with its outlines located.
#[derive(Clone, Debug)]
pub(crate) struct Cut {
    /// The whole document, with LF line ends and a declaration that agrees with UTF-8.
    /// It never holds U+0000 to U+0008.
    pub text: String,
    /// The longer side of the picture in displayed pixels: finite and positive.
    pub longer_side: f64,
    /// The outlines in the order of their ranges, which do not overlap.
    pub slots: Vec<Slot>,
    pub warnings: Vec<SvgWarning>,
}

/// Reads an `.svg` or `.svgz` file. With `strip`, comments, metadata and editor data are dropped.
///
/// No other file, font or network address is opened.
pub(crate) fn cut(bytes: &[u8], strip: bool) -> Result<Cut, SvgError> {
    let mut text = source::read(bytes)?;
    if strip {
        text = strip::strip(&text)?;
    }
    let cut = Markup::with(&text, locate)?;
    Ok(Cut { text, ..cut })
}

/// Fills in everything but the text.
fn locate(markup: &Markup) -> Result<Cut, SvgError> {
    let outlines = read_outlines(markup.document)?;
    let targets: Vec<_> = outlines.iter().map(Outline::target).collect();
    let (longer_side, usages, warnings) = match probe::lay_out(markup, &targets) {
        Ok(layout) => (
            layout.longer_side,
            judge(markup, &layout, &outlines),
            Vec::new(),
        ),
        Err(SvgError::Layout(cause)) => {
            let usages = vec![Usage::Verbatim(Reason::UnknownScale, None); outlines.len()];
            (DEFAULT_SIDE, usages, vec![SvgWarning::NotLaidOut(cause)])
        }
        Err(error) => return Err(error),
    };
    let slots = outlines
        .into_iter()
        .zip(usages)
        .map(|(outline, usage)| outline.into_slot(usage));
    Ok(Cut {
        text: String::new(),
        longer_side,
        slots: slots.collect(),
        warnings,
    })
}

fn judge<'a>(markup: &Markup<'a>, layout: &Layout, outlines: &[Outline<'a>]) -> Vec<Usage> {
    let judge = Judge {
        hazards: &Hazards::find(markup),
        links: &markup.links,
        layout,
    };
    let seen = outlines.iter().zip(&layout.sightings);
    seen.map(|(outline, &sighting)| {
        judge.usage(outline.element, outline.bounds, sighting, outline.flaw)
    })
    .collect()
}

/// A slot before it is judged.
struct Outline<'a> {
    element: Node<'a, 'a>,
    range: Range<usize>,
    syntax: Syntax,
    path: BezPath,
    bounds: Rect,
    /// What is wrong with the data itself.
    flaw: Option<Reason>,
}

impl Outline<'_> {
    fn target(&self) -> Target {
        let is_drawable = !matches!(self.flaw, Some(Reason::Empty | Reason::ExtremeNumbers));
        Target {
            range: is_drawable.then(|| self.range.clone()),
            syntax: self.syntax,
            bounds: self.bounds,
        }
    }

    fn into_slot(self, usage: Usage) -> Slot {
        let id = xml::value(self.element, "id").map(str::to_owned);
        Slot {
            range: self.range,
            syntax: self.syntax,
            id,
            path: self.path,
            usage,
        }
    }
}

fn read_outlines<'a>(document: &'a Document<'a>) -> Result<Vec<Outline<'a>>, SvgError> {
    let mut outlines = Vec::new();
    let mut points = 0;
    for element in xml::elements(document) {
        let Some((attribute, syntax)) = geometry::data_attribute(element) else {
            continue;
        };
        let (path, complete) = geometry::parse(attribute.value(), syntax, points)?;
        points += path.elements().len();
        let range = attribute.range_value();
        let bounds = if path.is_finite() {
            path.bounding_box()
        } else {
            Rect::ZERO
        };
        let flaw = if !path.is_finite() || usage::reach(path.control_box()) > LARGEST_COORDINATE {
            Some(Reason::ExtremeNumbers)
        } else if path
            .iter()
            .all(|element| matches!(element, PathEl::MoveTo(_)))
        {
            Some(Reason::Empty)
        } else if involves_entity(document, &range) {
            Some(Reason::Entity)
        } else {
            (!complete).then_some(Reason::BadData)
        };
        outlines.push(Outline {
            element,
            range,
            syntax,
            path,
            bounds,
            flaw,
        });
    }
    // An element written in an entity comes early in the text, and may be there many times.
    outlines.sort_by_key(|outline| outline.range.start);
    outlines.dedup_by_key(|outline| outline.range.start);
    Ok(outlines)
}

/// Character references such as `&#10;` do not count: they are only a spelling.
fn involves_entity(document: &Document, range: &Range<usize>) -> bool {
    let mut references = document.input_text()[range.clone()].split('&').skip(1);
    xml::is_from_entity(document, range) || references.any(|name| !name.starts_with('#'))
}
