//! Learns from `usvg` how each outline is drawn.
//!
//! Its tree does not say which element a path came from. So it is given a copy of the document in
//! which each outline is a zigzag between two corners of its bounding box that spells its number.
//! The copy's CSS is cut down to what `usvg` reads as a browser does.

use kurbo::Size;
use svgtypes::{Length, LengthUnit, ViewBox};
use usvg::roxmltree::Node;

use super::flush::Neighbours;
use super::sighting::{self, Sighting};
use super::zigzag;
use crate::convert::svg::SvgError;
use crate::convert::svg::markup::xml::{self, Edit};
use crate::convert::svg::markup::{self, Markup};
use crate::convert::svg::outline::Outline;

/// What a browser or an editor can show with one click.
const SHOW_HIDDEN: &str = "* { display: inline !important; visibility: visible !important }";

/// The result of laying out a document.
pub(crate) struct Layout {
    /// In displayed pixels.
    pub size: Size,
    /// Displayed pixels per user unit of the root.
    pub root_scale: f64,
    /// One entry for each outline.
    pub(super) sightings: Vec<Option<Sighting>>,
    pub(super) neighbours: Neighbours,
}

/// Lays out the document and reports on each of `outlines`.
pub(crate) fn lay_out(markup: &Markup, outlines: &[Outline]) -> Result<Layout, SvgError> {
    let (text, root) = (markup.document.input_text(), markup.document.root_element());
    let (edits, css) = markup.sheet.for_layout(markup.document);
    let probe = with_zigzags(root, outlines, edits);
    let mut sightings = vec![None; outlines.len()];
    let mut neighbours = Neighbours::default();
    let mut look = |probe: &str, style_sheet: Option<&str>| {
        markup::guarded(|| {
            let tree = tree(probe, style_sheet)?;
            sighting::collect(&tree, markup.document, &mut sightings, &mut neighbours);
            Ok(tree.size())
        })
    };

    let mut size = look(&probe, Some(&css))?;
    if is_sized_by_content(root) {
        size = markup::guarded(|| tree(text, None)).map_or(size, |real| real.size());
    }
    let size = Size::new(size.width().into(), size.height().into());
    let root_scale =
        view_box(root).map_or(1.0, |view| (size.width / view.w).min(size.height / view.h));

    let symbols = unused_symbols(markup, size.max_side() / root_scale);
    let may_hide =
        ["display", "visibility"].iter().any(|name| probe.contains(name) || css.contains(name));
    if (may_hide || !symbols.is_empty()) && !outlines.is_empty() {
        look(&appended(probe, markup, &symbols), Some(&[SHOW_HIDDEN, &css].concat()))?;
    }
    let zoom = view_zoom(markup, size, root_scale);
    for sighting in sightings.iter_mut().flatten() {
        sighting.zoom(zoom);
    }
    Ok(Layout { size, root_scale, sightings, neighbours })
}

fn with_zigzags<'a>(root: Node<'a, 'a>, outlines: &[Outline], mut edits: Vec<Edit>) -> String {
    edits.extend(without_zero_size(root));
    for (number, outline) in outlines.iter().enumerate() {
        let zigzag = || zigzag::write(number, outline.bounds, outline.syntax);
        let data = outline.is_drawable().then(zigzag).unwrap_or_default();
        edits.push((outline.range.clone(), data));
    }
    xml::edited(root.document().input_text(), edits)
}

fn tree(text: &str, style_sheet: Option<&str>) -> Result<usvg::Tree, SvgError> {
    let options =
        usvg::Options { style_sheet: style_sheet.map(str::to_owned), ..markup::options() };
    usvg::Tree::from_str(text, &options, &markup::no_resources()).map_err(markup::layout_error)
}

fn view_box(element: Node) -> Option<ViewBox> {
    element.attribute("viewBox")?.parse().ok()
}

fn sides(root: Node) -> [Option<Length>; 2] {
    ["width", "height"].map(|name| root.attribute(name)?.parse().ok())
}

/// Whether `usvg` takes the size from the drawing, whose extent the zigzags do not quite keep.
fn is_sized_by_content(root: Node) -> bool {
    let is_relative =
        |side: &Option<Length>| side.is_none_or(|side| side.unit == LengthUnit::Percent);
    view_box(root).is_none() && sides(root).iter().any(is_relative)
}

/// Sprite sheets hide themselves with a size of zero, which `usvg` refuses.
fn without_zero_size<'a>(root: Node<'a, 'a>) -> impl Iterator<Item = Edit> {
    let is_zero = sides(root).iter().flatten().any(|side| side.number == 0.0);
    let attributes =
        ["width", "height"].into_iter().filter_map(move |name| xml::attribute(root, name));
    attributes.filter(move |_| is_zero).map(|attribute| (attribute.range(), String::new()))
}

/// Markup that draws each unused symbol `side` user units large.
fn unused_symbols(markup: &Markup, side: f64) -> String {
    let symbols = xml::elements(markup.document).filter(|&element| {
        xml::name(element) == "symbol"
            && view_box(element).is_some()
            && !markup.links.is_target(element)
    });
    let instance = |id: &str| {
        let id = id.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
        let namespace = xml::SVG_NAMESPACE;
        format!(r##"<use xmlns="{namespace}" href="#{id}" width="{side}" height="{side}"/>"##)
    };
    symbols.filter_map(|symbol| symbol.attribute("id")).map(instance).collect()
}

/// Adds `content` at the end of the root element.
fn appended(mut probe: String, markup: &Markup, content: &str) -> String {
    let epilogue = markup.document.input_text().len() - markup.document.root_element().range().end;
    if let Some(end_tag) = probe[..probe.len() - epilogue].rfind("</") {
        probe.insert_str(end_tag, content);
    }
    probe
}

/// How much the closest `view` element magnifies the picture.
fn view_zoom(markup: &Markup, size: Size, root_scale: f64) -> f64 {
    let views = xml::elements(markup.document).filter(|&element| xml::name(element) == "view");
    let scales =
        views.filter_map(view_box).map(|view| (size.width / view.w).max(size.height / view.h));
    scales.map(|scale| scale / root_scale).fold(1.0, f64::max)
}
