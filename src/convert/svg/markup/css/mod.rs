//! Finds the CSS declarations that may apply to an element.
//!
//! `usvg` runs the cascade, but knows little of CSS. So it is given only what it is sure to read as
//! a browser does, in one spelling. All the rest counts as something that may or may not apply.

mod property;
mod selector;
mod syntax;

use std::borrow::Cow;
use std::collections::HashMap;
use std::fmt::Write;

use usvg::roxmltree::{Attribute, Document, Node};

pub(crate) use property::is_inert;

use super::xml::{self, Edit};
use crate::limits::{self, LimitError};
use property::Reading;
use selector::{Selector, subjects};
use syntax::Statement;

/// The subject of the steps of every animation.
const KEYFRAME: &str = "@keyframes";

/// A property with its value, from an attribute or from CSS.
#[derive(Clone, Debug)]
pub(crate) struct Declaration<'a> {
    pub name: Cow<'a, str>,
    pub value: Cow<'a, str>,
    pub certainty: Certainty,
}

/// How well layout shows what a declaration does.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Certainty {
    /// As a browser does.
    Sure,
    /// As a browser does, except under a `use`: the selector looks at ancestors, and a browser's
    /// copy has others.
    OutsideCopies,
    /// Not at all: it applies only at times, or is not understood.
    Unsure,
}

impl<'a> Declaration<'a> {
    /// `None` if it cannot matter. `context` is the certainty of the rule around it.
    fn in_css(statement: &Statement, context: Certainty) -> Option<Self> {
        let (name, value) = statement.declaration()?;
        let name = name.trim_start_matches("-webkit-").trim_start_matches("-moz-").to_owned();
        let plain = value.strip_suffix("important").and_then(|v| v.trim_end().strip_suffix('!'));
        // Layout is not told what is important, since `usvg` lets the first of two such win.
        let is_misranked = plain.is_some() && !matches!(&*name, "fill" | "display" | "visibility");
        let value = plain.unwrap_or(&value).trim_end();
        let (value, certainty) = match property::read(&name, value, true) {
            Reading::Inert if !(value.contains("url(") || name.starts_with("animation")) => {
                return None;
            }
            Reading::Understood(read) if !is_misranked && !value.contains("var(") => {
                (read, context)
            }
            // It is laid out as a plain colour, and a custom property's links count by themselves.
            Reading::Understood(read) if !is_misranked && matches!(&*name, "fill" | "stroke") => {
                (read, context)
            }
            _ => (value.into(), Certainty::Unsure),
        };
        Some(Self { value: value.into_owned().into(), name: name.into(), certainty })
    }

    fn of_attribute(attribute: Attribute<'a, 'a>) -> Option<Self> {
        let (name, written) = (attribute.name(), attribute.value().trim());
        // Some editors write these for what is not set, and every renderer passes over them.
        if attribute.namespace().is_some() || matches!(written, "" | "null" | "undefined") {
            return None;
        }
        let (value, certainty) = match property::read(name, written, false) {
            Reading::Inert => return None,
            Reading::Understood(value) => (value, Certainty::Sure),
            Reading::Unknown => (written.into(), Certainty::Unsure),
        };
        Some(Self { name: name.into(), value, certainty })
    }

    fn borrowed(&self) -> Declaration<'_> {
        Declaration { name: (&*self.name).into(), value: (&*self.value).into(), ..*self }
    }
}

/// The declarations that layout is sure of, as the text of a block or a `style` attribute.
fn for_layout<'d>(declarations: impl IntoIterator<Item = &'d Declaration<'d>>) -> String {
    let mut text = String::new();
    for Declaration { name, value, certainty } in declarations {
        if *certainty != Certainty::Unsure && !value.contains(['<', '&', '"', '\'', ';', '}']) {
            _ = write!(text, "{name}:{value};");
        }
    }
    text
}

fn inline_style(element: Node) -> Vec<Declaration<'static>> {
    let Some(style) = xml::value(element, "style") else { return Vec::new() };
    let Some(statements) = syntax::block(style) else {
        let (name, value) = ("all".into(), style.to_owned().into());
        return vec![Declaration { name, value, certainty: Certainty::Unsure }];
    };
    statements.iter().filter_map(|own| Declaration::in_css(own, Certainty::Sure)).collect()
}

/// A `{}` block of a style sheet.
struct Rule {
    selectors: Vec<Selector>,
    declarations: Vec<Declaration<'static>>,
    /// The number of its statements, whether or not they matter.
    size: usize,
}

/// The style sheets of one document.
#[derive(Default)]
pub(crate) struct Sheet {
    rules: Vec<Rule>,
    by_subject: HashMap<String, Vec<usize>>,
    /// Whether there are more rules than these: imported ones, or some that cannot be read.
    pub is_partial: bool,
}

fn style_elements<'a>(document: &'a Document<'a>) -> impl Iterator<Item = Node<'a, 'a>> {
    xml::elements(document).filter(|element| element.tag_name().name() == "style")
}

impl Sheet {
    /// Reads every `style` element.
    pub fn of(document: &Document) -> Self {
        let mut sheet = Self::default();
        for style in style_elements(document) {
            let texts = style.children().filter(Node::is_text).filter_map(|node| node.text());
            let text: String = texts.collect();
            let is_one_of = |name, usual: &[&str]| {
                xml::value(style, name).is_none_or(|value| usual.contains(&value.trim()))
            };
            let always_applies =
                is_one_of("media", &["", "all"]) && is_one_of("type", &["", "text/css"]);
            let statements = syntax::sheet(&text);
            sheet.is_partial |= statements.is_none();
            let mut context = if always_applies { Certainty::Sure } else { Certainty::Unsure };
            for statement in statements.iter().flatten() {
                match statement.at_keyword().as_deref() {
                    // Web fonts, by far the most common import, do not touch paths.
                    Some("import") => {
                        sheet.is_partial |= !syntax::spelling(&statement.tokens).contains("font")
                    }
                    Some("namespace") => context = Certainty::Unsure,
                    _ => sheet.add(statement, None, context),
                }
            }
        }
        sheet
    }

    /// Adds a statement if it has a block. `around` is the subject that an at-rule hands on.
    fn add(&mut self, statement: &Statement, around: Option<&str>, context: Certainty) {
        let Some(body) = &statement.body else { return };
        let keyword = statement.at_keyword();
        let selectors = if keyword.is_none() { Selector::list(&statement.tokens) } else { vec![] };
        let certainty_of = |selector: &Selector| match selector {
            Selector { plain: None, .. } => Certainty::Unsure,
            Selector { combinators: 0, .. } => Certainty::Sure,
            _ => Certainty::OutsideCopies,
        };
        let certainty = selectors.iter().map(certainty_of).max().unwrap_or(Certainty::Unsure);
        let subjects: Vec<&str> = match (keyword.as_deref(), around) {
            (Some(name), _) if name.ends_with("keyframes") => vec![KEYFRAME],
            (_, Some(KEYFRAME)) => vec![KEYFRAME],
            (Some("scope"), _) => vec![selector::ANY],
            (Some(_), _) => Vec::from_iter(around),
            (None, _) => selectors.iter().map(|selector| &*selector.subject).collect(),
        };
        for &subject in &subjects {
            self.by_subject.entry(subject.to_owned()).or_default().push(self.rules.len());
        }
        let inner = match subjects[..] {
            [] => None,
            [only] => Some(only.to_owned()),
            _ => Some(selector::ANY.to_owned()),
        };
        let declare = |own| Declaration::in_css(own, context.max(certainty));
        let declarations = body.iter().filter_map(declare).collect();
        self.rules.push(Rule { selectors, declarations, size: body.len() });
        body.iter().for_each(|nested| self.add(nested, inner.as_deref(), Certainty::Unsure));
    }

    /// Every declaration that may apply to `element` itself and may matter, inheritance aside.
    pub fn declarations<'a>(&'a self, element: Node<'a, 'a>) -> Vec<Declaration<'a>> {
        let mut found: Vec<_> =
            element.attributes().filter_map(Declaration::of_attribute).collect();
        found.extend(inline_style(element));
        if !self.rules.is_empty() {
            for subject in subjects(element) {
                found.extend(self.declared_for(&subject));
            }
            if found.iter().any(|declaration| declaration.name.starts_with("animation")) {
                found.extend(self.declared_for(KEYFRAME));
            }
        }
        found
    }

    fn declared_for<'a>(
        &'a self,
        subject: &str,
    ) -> impl Iterator<Item = Declaration<'a>> + use<'a> {
        let rules = self.by_subject.get(subject).into_iter().flatten();
        rules.flat_map(|&index| self.rules[index].declarations.iter().map(Declaration::borrowed))
    }

    /// The edits that leave in `document` only the style that layout is sure of, and the style
    /// sheet that takes the place of its own.
    pub fn for_layout<'a>(&self, document: &'a Document<'a>) -> (Vec<Edit>, String) {
        let mut edits: Vec<Edit> =
            style_elements(document).map(|style| (style.range(), String::new())).collect();
        for element in xml::elements(document) {
            let style = xml::attribute(element, "style");
            edits.extend(style.map(|own| (own.range_value(), for_layout(&inline_style(element)))));
            for paint in ["fill", "stroke"].iter().filter_map(|name| xml::attribute(element, name))
            {
                let read = Declaration::of_attribute(paint).map(|own| own.value);
                let changed = read.filter(|read| read != paint.value().trim());
                edits.extend(changed.map(|read| (paint.range_value(), read.into_owned())));
            }
        }
        let mut css = String::new();
        for rule in &self.rules {
            let block = for_layout(&rule.declarations);
            if !block.is_empty() {
                let plain = rule.selectors.iter().filter_map(|own| own.plain.as_deref());
                _ = write!(css, "{}{{{block}}}", Vec::from_iter(plain).join(","));
            }
        }
        (edits, css)
    }

    fn selectors(&self) -> impl Iterator<Item = &Selector> {
        self.rules.iter().flat_map(|rule| &rule.selectors)
    }

    /// Whether a selector counts siblings or names a namespace, and so may see editor data.
    pub fn selects_on_structure(&self) -> bool {
        self.selectors().any(|selector| selector.sees_structure)
    }

    /// Whether a selector tests the text of a `d` or `points` attribute.
    pub fn selects_on_data(&self) -> bool {
        self.selectors().any(|selector| selector.sees_data)
    }

    /// Fails if matching the rules would take too long.
    ///
    /// `usvg` tries every selector on each of the `expanded` elements, and backtracks: k
    /// descendant combinators can be placed among n ancestors in (n choose k) ways.
    pub fn check_work<'a>(
        &self,
        document: &'a Document<'a>,
        expanded: usize,
    ) -> Result<(), LimitError> {
        if self.rules.is_empty() {
            return Ok(());
        }
        let mut candidates: HashMap<String, f64> = HashMap::new();
        let (mut elements, mut depth) = (0.0, 0);
        for element in xml::elements(document) {
            elements += 1.0;
            depth = depth.max(element.ancestors().count());
            for subject in subjects(element) {
                *candidates.entry(subject).or_default() += 1.0;
            }
        }
        let mut steps = 0.0;
        for rule in &self.rules {
            for selector in &rule.selectors {
                let ways = binomial(depth, selector.combinators.min(depth / 2));
                let known = selector.plain.as_ref().map(|_| candidates.get(&selector.subject));
                let matches = known.map_or(elements, |count| count.copied().unwrap_or_default());
                steps += elements + matches * (ways + rule.size as f64);
            }
            steps += if rule.selectors.is_empty() { elements * rule.size as f64 } else { 0.0 };
        }
        steps *= (expanded as f64 / elements).max(1.0);
        limits::check(steps as usize, limits::CSS_STEPS, "steps of CSS matching")
    }
}

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()
}

/// The ids in each `url(#id)` of a value.
pub(crate) fn url_ids(value: &str) -> impl Iterator<Item = &str> {
    value.split("url(").skip(1).filter_map(|rest| {
        let url = rest.split(')').next()?.trim().trim_matches(['"', '\'']);
        url.trim().strip_prefix('#')
    })
}
