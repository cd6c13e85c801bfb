//! Drops comments, metadata and editor data.

use std::collections::HashSet;
use std::ops::Range;

use usvg::roxmltree::{Document, Node};

use super::Markup;
use super::xml;
use crate::convert::svg::SvgError;

/// Parts of the namespace names that editors and metadata vocabularies use.
///
/// Unknown namespaces stay, for they may mean something to whoever reads the file.
const EDITOR_NAMESPACES: [&str; 16] = [
    "inkscape.org/namespaces",
    "sodipodi.sourceforge.net",
    "inkscape.sourceforge.net",
    "ns.adobe.com/",
    "adobe:ns:meta",
    "bohemiancoding.com/sketch",
    "figma.com/figma",
    "serif.com/",
    "boxy-svg.com",
    "vectornator.io",
    "krita.org/namespaces",
    "corel.com/",
    "schemas.microsoft.com/visio",
    "creativecommons.org/ns",
    "purl.org/dc/",
    "w3.org/1999/02/22-rdf-syntax-ns",
];

/// Returns `text` without what does not bear on the picture. Titles and descriptions stay.
pub(crate) fn strip(text: &str) -> Result<String, SvgError> {
    let stripped = Markup::with(text, |markup| Ok(without(markup.document, editor_data(markup))))?;
    let document = xml::parse(&stripped)?;
    Ok(without(&document, unused_declarations(&document)))
}

/// Markup inside an entity is left alone.
fn without(document: &Document, ranges: Vec<Range<usize>>) -> String {
    let doctype = doctype_extent(document);
    let edits = ranges.into_iter().filter(|range| !doctype.contains(&range.start));
    xml::edited(document.input_text(), edits.map(|range| (range, String::new())).collect())
}

/// From the first entity declaration to the root element.
fn doctype_extent(document: &Document) -> Range<usize> {
    let root = document.root_element().range().start;
    let prolog = &document.input_text()[..root];
    prolog.find("<!ENTITY").unwrap_or(root)..root
}

fn is_editor(namespace: Option<&str>) -> bool {
    namespace.is_some_and(|uri| {
        uri == "http://web.resource.org/cc/"
            || EDITOR_NAMESPACES.iter().any(|part| uri.contains(part))
    })
}

fn editor_data(markup: &Markup) -> Vec<Range<usize>> {
    let text = markup.document.input_text();
    let comments_only = markup.sheet.selects_on_structure();
    let nodes = markup.document.descendants();
    let mut ranges = Vec::new();
    for node in nodes.filter(|node| node.is_comment() || !comments_only) {
        if is_dispensable(node) && !node.descendants().any(|inner| markup.links.is_target(inner)) {
            let spaces_matter = node.ancestors().skip(1).any(|outer| {
                matches!(
                    xml::name(outer),
                    "text" | "title" | "desc" | "style" | "script" | "foreignObject"
                )
            });
            ranges.push(if spaces_matter {
                node.range()
            } else {
                with_leading_space(text, node.range())
            });
        } else {
            let attributes = node.attributes().filter(|attribute| is_editor(attribute.namespace()));
            ranges.extend(attributes.map(|attribute| with_leading_space(text, attribute.range())));
        }
    }
    ranges
}

fn is_dispensable(node: Node) -> bool {
    // Illustrator's own copy of the drawing hangs on a branch that only Illustrator takes.
    let is_private_branch =
        xml::name(node) == "foreignObject" && is_editor(node.attribute("requiredExtensions"));
    node.is_comment()
        || node.pi().is_some_and(|instruction| instruction.target == "xpacket")
        || xml::name(node) == "metadata"
        || is_editor(node.tag_name().namespace())
        || is_private_branch
}

/// The declarations of editor namespaces that no name uses any more.
fn unused_declarations(document: &Document) -> Vec<Range<usize>> {
    let text = document.input_text();
    let used: HashSet<_> = xml::elements(document)
        .flat_map(|element| {
            element.attributes().map(|a| a.namespace()).chain([element.tag_name().namespace()])
        })
        .collect();
    let mut ranges = Vec::new();
    for element in xml::elements(document) {
        for (name, range) in written_attributes(text, element.range().start) {
            let uri = name
                .strip_prefix("xmlns:")
                .and_then(|prefix| element.lookup_namespace_uri(Some(prefix)));
            if is_editor(uri) && !used.contains(&uri) {
                ranges.push(with_leading_space(text, range));
            }
        }
    }
    ranges
}

/// The name and range of each attribute of the start tag at `start`. Unlike the parser's list,
/// this one has the namespace declarations.
fn written_attributes(text: &str, start: usize) -> impl Iterator<Item = (&str, Range<usize>)> {
    let mut done = start;
    std::iter::from_fn(move || {
        let open = done + text[done..].find(['"', '\'', '>'])?;
        let quote = text[open..].chars().next().filter(|&c| c != '>')?;
        let before_value = text[done..open].trim_end().strip_suffix('=')?.trim_end();
        let name = before_value.rsplit(|c: char| c.is_ascii_whitespace()).next()?;
        let name_start = done + before_value.len() - name.len();
        done = open + 1 + text[open + 1..].find(quote)? + 1;
        Some((name, name_start..done))
    })
}

fn with_leading_space(text: &str, range: Range<usize>) -> Range<usize> {
    text[..range.start].trim_ascii_end().len()..range.end
}
