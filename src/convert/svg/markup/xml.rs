//! Parses XML within the limits, and edits it in place.

use std::ops::Range;

use usvg::roxmltree::{Attribute, Document, Error, Node, ParsingOptions};

use super::entities;
use crate::convert::svg::SvgError;
use crate::convert::text;
use crate::limits;

pub(crate) const SVG_NAMESPACE: &str = "http://www.w3.org/2000/svg";
pub(crate) const XLINK_NAMESPACE: &str = "http://www.w3.org/1999/xlink";

/// Elements, runs of text and comments: room for one of each, with spaces between, per element.
const NODES: usize = 4 * limits::SVG_ELEMENTS;

/// The parser's own limit on the attributes of one element, and on namespaces.
const PARSER_NAMES: usize = u16::MAX as usize;

/// Parses a document whose root is `svg`. Nothing external is fetched.
pub(crate) fn parse(text: &str) -> Result<Document<'_>, SvgError> {
    // The parser lets these through inside a DOCTYPE.
    if let Some(offset) = text.bytes().position(|byte| byte < b'\t') {
        return Err(malformed_after(&text[..offset], "a control character"));
    }
    entities::check(text)?;
    let document = parse_any(text).map_err(|error| explain(&error, text))?;
    let root = document.root_element();
    if name(root) != "svg" {
        let tag = root.tag_name();
        return Err(SvgError::NotSvg(match tag.namespace() {
            Some(namespace) if tag.name() == "svg" => format!("{{{namespace}}}svg"),
            _ => tag.name().to_owned(),
        }));
    }
    check_depth(&document)?;
    Ok(document)
}

fn parse_any(text: &str) -> Result<Document<'_>, Error> {
    let options =
        ParsingOptions { allow_dtd: true, nodes_limit: NODES as u32, entity_resolver: None };
    Document::parse_with_options(text, options)
}

fn explain(error: &Error, text: &str) -> SvgError {
    let passed = match error {
        Error::NodesLimitReached => Some((NODES, "XML nodes")),
        Error::AttributesLimitReached => Some((PARSER_NAMES, "attributes on one element")),
        Error::NamespacesLimitReached => Some((PARSER_NAMES, "XML namespaces")),
        _ => None,
    };
    if let Some(Err(limit)) = passed.map(|(limit, unit)| limits::check(limit + 1, limit, unit)) {
        return limit.into();
    }
    if matches!(error, Error::UnclosedRootNode | Error::UnexpectedEndOfStream) {
        return malformed_after(text, "the document is cut off");
    }
    let position = error.pos();
    SvgError::Xml {
        line: position.row as usize,
        column: position.col as usize,
        cause: error.to_string().replace(&format!(" at {position}"), ""),
    }
}

fn malformed_after(valid: &str, cause: &str) -> SvgError {
    let (line, column) = text::end_position(valid);
    SvgError::Xml { line, column, cause: cause.to_owned() }
}

fn check_depth(document: &Document) -> Result<(), SvgError> {
    let mut depths = vec![0; node_count(document)];
    for element in elements(document) {
        let depth = element.parent().map_or(0, |parent| depths[index(parent)]) + 1;
        limits::check(depth, limits::XML_DEPTH, "levels of nested elements")?;
        depths[index(element)] = depth;
    }
    Ok(())
}

/// The length of a table with one entry for each node.
pub(crate) fn node_count(document: &Document) -> usize {
    document.descendants().len()
}

/// The place of `node` in a table with one entry for each node.
pub(crate) fn index(node: Node) -> usize {
    node.id().get_usize()
}

/// All elements, in document order.
pub(crate) fn elements<'a>(document: &'a Document<'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    document.descendants().filter(Node::is_element)
}

/// The local name of an SVG element, or "" for any other node. No namespace counts as SVG.
pub(crate) fn name<'a>(node: Node<'a, 'a>) -> &'a str {
    match node.tag_name().namespace() {
        None | Some(SVG_NAMESPACE) => node.tag_name().name(),
        Some(_) => "",
    }
}

/// The attribute `name` without a prefix, so that `d` never finds `editor:d`.
pub(crate) fn attribute<'a>(node: Node<'a, 'a>, name: &str) -> Option<Attribute<'a, 'a>> {
    node.attributes().find(|a| a.name() == name && a.namespace().is_none())
}

/// The value of [`attribute`].
pub(crate) fn value<'a>(node: Node<'a, 'a>, name: &str) -> Option<&'a str> {
    attribute(node, name).map(|attribute| attribute.value())
}

/// The id that the element's `href` points to within this document.
pub(crate) fn href<'a>(node: Node<'a, 'a>) -> Option<&'a str> {
    let link = value(node, "href").or_else(|| node.attribute((XLINK_NAMESPACE, "href")))?;
    link.trim().strip_prefix('#')
}

/// New text for a range of the old.
pub(crate) type Edit = (Range<usize>, String);

/// Applies `edits` in any order. One that starts inside an earlier one is left out.
pub(crate) fn edited(text: &str, mut edits: Vec<Edit>) -> String {
    edits.sort_by_key(|(range, _)| range.start);
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for (range, replacement) in edits {
        if range.start >= done {
            result.push_str(&text[done..range.start]);
            result.push_str(&replacement);
            done = range.end;
        }
    }
    result + &text[done..]
}
