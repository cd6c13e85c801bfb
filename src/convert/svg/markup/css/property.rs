//! The properties that bear on an outline, and those of their values that layout understands.

use std::borrow::Cow;

use svgtypes::{Length, LengthListParser, LengthUnit, Paint, Transform};

/// Properties that begin so change neither the scale of an outline nor the shape of its stroke.
#[rustfmt::skip]
const INERT_PREFIXES: [&str; 44] = [
    "--", "-inkscape-", "-ms-", "-o-", "align", "animation", "backface", "background", "block-",
    "border", "box-", "color", "flex", "font", "gap", "glyph-", "grid", "inline-", "justify", "letter-", "line-",
    "list-", "margin", "max-", "min-", "object-", "outline", "overflow", "padding", "pointer-",
    "shape-", "solid-", "stop-", "tab-", "tap-", "text-", "touch-", "transition", "user-",
    "vertical-", "white-space", "will-", "word-", "writing-",
];

/// Nor do those that end so.
const INERT_SUFFIXES: [&str; 8] = [
    "-color",
    "-rendering",
    "-rule",
    "baseline",
    "baseline-shift",
    "href",
    "opacity",
    "-blend-mode",
];

/// Nor do these.
#[rustfmt::skip]
const INERT: [&str; 32] = [
    "bottom", "clip", "content", "cursor", "cx", "cy", "direction", "enable-background", "float",
    "isolation", "kerning", "left", "mask-type", "paint-order", "position", "right",
    "stroke-dashoffset", "top", "transform-box", "transform-origin", "transform-style",
    "translate", "unicode-bidi", "x", "x1", "x2", "y", "y1", "y2", "z-index", "display",
    "visibility",
];

/// What is known of a declaration.
#[derive(Debug, PartialEq)]
pub(super) enum Reading<'v> {
    /// No value of the property matters to an outline.
    Inert,
    /// `usvg` draws with this value as a browser does with the one that was written.
    Understood(Cow<'v, str>),
    Unknown,
}

/// Whether no value of a property changes the scale of an outline or the shape of its stroke.
pub(crate) fn is_inert(name: &str) -> bool {
    INERT.contains(&name)
        || INERT_PREFIXES.iter().any(|start| name.starts_with(start))
        || INERT_SUFFIXES.iter().any(|end| name.ends_with(end))
}

/// Reads a declaration from a style sheet if `in_css`, and else an attribute.
pub(super) fn read<'v>(name: &str, value: &'v str, in_css: bool) -> Reading<'v> {
    let is_one_of = |keywords: &[&str]| keywords.contains(&value) || value == "inherit";
    let is_understood = match name {
        // What layout cannot read may be any paint, so it counts as one.
        "fill" | "stroke" if Paint::from_str(value).is_err() => {
            return Reading::Understood("red".into());
        }
        "fill" | "stroke" => true,
        // These decide what is seen, and where. Hidden outlines are looked for anyway.
        "display" | "visibility" | "overflow" | "transform-origin" if !value.contains('(') => true,
        "clip-path" | "mask" | "filter" | "marker" | "marker-start" | "marker-mid"
        | "marker-end" => !value.contains("var("),
        "stroke-width" => is_one_of(&[]) || value.parse().is_ok_and(is_plain_length),
        "stroke-miterlimit" => is_one_of(&[]) || value.parse().is_ok_and(|limit: f64| limit >= 1.0),
        "stroke-linecap" => is_one_of(&["butt", "round", "square"]),
        "stroke-linejoin" => is_one_of(&["miter", "round", "bevel"]),
        "stroke-dasharray" => {
            is_one_of(&["none"])
                || LengthListParser::from(value).all(|l| l.is_ok_and(is_plain_length))
        }
        "transform" if in_css => {
            return as_attribute(value).map_or(Reading::Unknown, |v| Reading::Understood(v.into()));
        }
        "transform" | "patternTransform" => value.parse::<Transform>().is_ok(),
        "width" | "height" | "r" | "rx" | "ry" | "markerWidth" | "markerHeight" if !in_css => {
            value.parse().is_ok_and(is_plain_length)
        }
        "vector-effect" => is_one_of(&["none", "non-scaling-stroke"]),
        // An attribute is no property unless SVG lists it as one.
        _ if !in_css || is_inert(name) => return Reading::Inert,
        _ => false,
    };
    if is_understood { Reading::Understood(value.into()) } else { Reading::Unknown }
}

/// Lengths that follow a font are not: layout has no font, and another default size.
fn is_plain_length(length: Length) -> bool {
    length.number >= 0.0 && !matches!(length.unit, LengthUnit::Em | LengthUnit::Ex)
}

/// A CSS transform in the syntax of the attribute. Browsers drop one that lacks a comma or a unit.
fn as_attribute(value: &str) -> Option<String> {
    if value == "none" {
        return Some("scale(1)".to_owned());
    }
    let convert = |call: &str| {
        let (function, list) = call.trim_start().split_once('(')?;
        let (unit, counts) = match function {
            "matrix" => ("", 6..=6),
            "scale" => ("", 1..=2),
            "translate" => ("px", 1..=2),
            "rotate" => ("deg", 1..=1),
            _ => return None,
        };
        let number = |text: &str| match text.trim() {
            "0" => Some(0.0),
            text => text.strip_suffix(unit)?.parse().ok().filter(|n: &f64| n.is_finite()),
        };
        let numbers = list.split(',').map(|text| Some(number(text)?.to_string()));
        let numbers: Vec<String> = numbers.collect::<Option<_>>()?;
        counts.contains(&numbers.len()).then(|| format!("{function}({})", numbers.join(" ")))
    };
    value.strip_suffix(')')?.split(')').map(convert).collect()
}
