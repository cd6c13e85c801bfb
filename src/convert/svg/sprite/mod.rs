//! Several SVGs as the `symbol`s of one, in which their ids and styles do not meet.

mod css;

use std::fmt::Write;

use rayon::prelude::*;
use usvg::roxmltree::{Attribute, NS_XML_URI, Node, NodeType};

use super::markup::xml::{self, SVG_NAMESPACE, XLINK_NAMESPACE};
use super::{SvgError, displayed_size};
use crate::error::Error;
use crate::file::document::Pack;
use crate::restore::svg::restore;
use css::Scope;

/// Attributes of a root that place it, or that only a root can have.
const OF_THE_ROOT: [&str; 8] =
    ["x", "y", "width", "height", "viewBox", "preserveAspectRatio", "version", "baseProfile"];

/// Attributes that hold a list of ids.
const ID_LISTS: [&str; 6] = [
    "aria-controls",
    "aria-describedby",
    "aria-details",
    "aria-flowto",
    "aria-labelledby",
    "aria-owns",
];

/// A sheet with a `symbol` for each picture, whose id is the picture's name.
pub(crate) fn sprite_sheet(pack: &Pack) -> Result<String, Error> {
    // No name starts as the other ids do.
    let underscores = |name: &str| name.len() - name.trim_start_matches('_').len();
    let longest = pack.pictures.iter().map(|(name, _)| underscores(name)).max().unwrap_or(0);
    let stem = "_".repeat(longest + 1);
    let symbols = pack.pictures.par_iter().enumerate().map(|(number, (name, picture))| {
        symbol(name, &restore(picture), format!("{stem}{number}-"))
            .map_err(|error| Error::from(error).in_picture(name))
    });
    let symbols: Vec<Result<String, Error>> = symbols.collect();
    let symbols: String = symbols.into_iter().collect::<Result<_, _>>()?;
    Ok(format!("<svg xmlns=\"{SVG_NAMESPACE}\">\n{symbols}</svg>\n"))
}

fn symbol(name: &str, svg: &str, prefix: String) -> Result<String, SvgError> {
    let document = xml::parse(svg)?;
    let root = document.root_element();
    let stated = xml::value(root, "viewBox").and_then(|text| text.parse().ok());
    let svgtypes::ViewBox { x, y, w, h } = match stated {
        Some(view) => view,
        None => displayed_size(svg)
            .map(|size| svgtypes::ViewBox::new(0.0, 0.0, size.width, size.height))?,
    };
    let sheets: Vec<String> = xml::elements(&document).filter_map(style_sheet).collect();
    let mut writer = Writer {
        text: String::new(),
        scope: Scope::new(prefix, &sheets),
        is_styled: !sheets.is_empty(),
    };
    let view = format!("{x} {y} {w} {h}");
    writer.text += "<symbol";
    writer.attribute("id", name);
    writer.attribute("viewBox", &view);
    if let Some(fit) = xml::value(root, "preserveAspectRatio") {
        writer.attribute("preserveAspectRatio", fit);
    }
    // Selectors and references may name the root, and then it must stay an element of its own.
    let is_named = |id| svg.contains(&format!("#{id}")) || svg.contains(&format!("{id}."));
    if writer.is_styled || xml::value(root, "id").is_some_and(is_named) {
        _ = write!(
            writer.text,
            r#"><svg x="{x}" y="{y}" width="{w}" height="{h}" viewBox="{view}""#
        );
        writer.attribute(css::ROOT, "");
        if xml::value(root, "overflow").is_none() {
            writer.attribute("overflow", "visible");
        }
        writer.rest_of(root, "svg", |name| !OF_THE_ROOT.contains(&name));
        writer.text += "</symbol>";
    } else {
        writer.rest_of(root, "symbol", |name| !OF_THE_ROOT.contains(&name) && name != "id");
    }
    Ok(writer.text + "\n")
}

/// The text of a `style` element.
fn style_sheet(element: Node) -> Option<String> {
    let texts = element.children().filter(Node::is_text).filter_map(|child| child.text());
    (element.tag_name().name() == "style").then(|| texts.collect())
}

/// Writes one picture anew, since its entities and prefixes mean nothing in the sheet.
struct Writer {
    text: String,
    scope: Scope,
    is_styled: bool,
}

impl Writer {
    fn node(&mut self, node: Node) {
        match node.node_type() {
            NodeType::Element => {
                let tag = node.tag_name().name();
                _ = write!(self.text, "<{tag}");
                if node.parent_element().is_some_and(|parent| namespace(parent) != namespace(node))
                {
                    self.attribute("xmlns", namespace(node));
                }
                self.rest_of(node, tag, |_| true);
            }
            NodeType::Text => self.text += &escaped(node.text().unwrap_or_default()),
            NodeType::Comment => {
                _ = write!(self.text, "<!--{}-->", node.text().unwrap_or_default())
            }
            NodeType::Root | NodeType::PI => {}
        }
    }

    /// What follows the name in an element's opening tag.
    fn rest_of(&mut self, element: Node, tag: &str, is_kept: impl Fn(&str) -> bool) {
        let mut prefixes = Vec::new();
        let is_ours = |name: &str| [css::ROOT, css::PICTURE].contains(&name);
        for attribute in element.attributes().filter(|attribute| !is_ours(attribute.name())) {
            let (name, value) = (attribute.name(), attribute.value());
            match attribute.namespace() {
                None if is_kept(name) => self.attribute(name, &self.scoped(element, attribute)),
                None => {}
                Some(XLINK_NAMESPACE) if name == "href" && xml::value(element, name).is_none() => {
                    self.attribute(name, &self.scoped(element, attribute));
                }
                Some(NS_XML_URI) => self.attribute(&format!("xml:{name}"), value),
                Some(uri) => {
                    let mut known = element.namespaces().filter(|known| known.uri() == uri);
                    let Some(prefix) = known.find_map(|known| known.name()) else { continue };
                    if !prefixes.contains(&prefix) {
                        prefixes.push(prefix);
                        self.attribute(&format!("xmlns:{prefix}"), uri);
                    }
                    self.attribute(&format!("{prefix}:{name}"), value);
                }
            }
        }
        if self.is_styled {
            self.attribute(css::PICTURE, &self.scope.prefix.clone());
        }
        if !element.has_children() {
            return self.text += "/>";
        }
        self.text += ">";
        match style_sheet(element) {
            Some(sheet) => self.text += &escaped(&self.scope.sheet(&sheet)),
            None => element.children().for_each(|child| self.node(child)),
        }
        _ = write!(self.text, "</{tag}>");
    }

    fn attribute(&mut self, name: &str, value: &str) {
        let value = escaped(value).replace('"', "&quot;").replace('\n', "&#10;");
        _ = write!(self.text, " {name}=\"{value}\"");
    }

    /// An attribute's value with the picture's prefix on each id in it.
    fn scoped(&self, element: Node, attribute: Attribute) -> String {
        let (prefix, value) = (&self.scope.prefix, attribute.value());
        let link = |link: &str| match link.trim().strip_prefix('#') {
            Some(id) => format!("#{prefix}{id}"),
            None => link.to_owned(),
        };
        // `blink.end+1s` names an element, and `1.5s` or `click` does not.
        let time = |time: &str| match time.trim().split(['+', '(']).next().unwrap_or_default() {
            base if base
                .match_indices('.')
                .any(|(at, _)| base[at + 1..].starts_with(char::is_alphabetic)) =>
            {
                format!("{prefix}{}", time.trim())
            }
            _ => time.to_owned(),
        };
        let each = |item: &dyn Fn(&str) -> String| {
            value.split(';').map(item).collect::<Vec<_>>().join(";")
        };
        let animates_link =
            xml::value(element, "attributeName").is_some_and(|name| name.ends_with("href"));
        match attribute.name() {
            "id" => format!("{prefix}{value}"),
            "href" => link(value),
            "begin" | "end" => each(&time),
            "from" | "to" | "values" if animates_link => each(&link),
            name if ID_LISTS.contains(&name) => {
                let ids = value.split_whitespace().map(|id| format!("{prefix}{id}"));
                ids.collect::<Vec<_>>().join(" ")
            }
            "style" => self.scope.sheet(value),
            name if name == "font-family" || value.contains('#') => self.scope.value(name, value),
            _ => value.to_owned(),
        }
    }
}

fn namespace<'a>(element: Node<'a, '_>) -> &'a str {
    element.tag_name().namespace().filter(|uri| !uri.is_empty()).unwrap_or(SVG_NAMESPACE)
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
