//! Finds the CSS declarations that may apply to an element.
//!
//! `usvg` runs the cascade for a still picture. This scan covers what it skips (`@media`,
//! `:hover`, animations) and errs on the side of applying too much.

use std::collections::HashMap;

use usvg::roxmltree::{Document, Node};

use super::xml;
use crate::limits::{self, LimitError};

/// A property with its value, from an attribute or from CSS.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Declaration<'a> {
    pub name: &'a str,
    pub value: &'a str,
    pub origin: Origin,
}

impl<'a> Declaration<'a> {
    fn new(name: &'a str, value: &'a str, origin: Origin) -> Self {
        let is_computed = value.contains("var(") || value.contains("calc(");
        Self {
            name: name.trim(),
            value: value.trim().trim_end_matches("!important").trim_end(),
            origin: if is_computed { Origin::Conditional } else { origin },
        }
    }

    /// Reads `name: value` and moves `origin` on to that of the next declaration in the block.
    fn parse(text: &'a str, origin: &mut Origin) -> Option<Self> {
        let text = text.trim_start();
        let text = if text.starts_with("/*") { text.split_once("*/")?.1 } else { text };
        let (name, value) = text.split_once(':')?;
        let declaration = Self::new(name, value, *origin);
        // `usvg` gives up on the rest of a block at a custom property or at a bare slash.
        if declaration.name.starts_with("--") || (value.contains('/') && !value.contains('(')) {
            *origin = Origin::Conditional;
        }
        Some(declaration)
    }
}

/// Where a declaration was written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Origin {
    Attribute,
    /// CSS that always applies.
    Css,
    /// CSS or animation that applies only at times, or in a way that `usvg` does not follow.
    Conditional,
}

/// A test that every element matched by a selector passes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Subject<'a> {
    Id(&'a str),
    Class(&'a str),
    Type(&'a str),
    Any,
    /// Not a selector but a step of an animation.
    Keyframe,
}

/// A `{}` block of a style sheet.
struct Block<'a> {
    selectors: Vec<&'a str>,
    origin: Origin,
    keyframes: bool,
    declarations: Vec<Declaration<'a>>,
}

/// The style sheets of one document.
#[derive(Default)]
pub(crate) struct Sheet<'a> {
    blocks: Vec<Block<'a>>,
    by_subject: HashMap<Subject<'a>, Vec<usize>>,
}

/// The text of all `style` elements, without comments.
pub(crate) fn source(document: &Document) -> String {
    let styles = document.descendants().filter(|node| node.tag_name().name() == "style");
    let mut css = String::new();
    for style in styles {
        let text: String =
            style.children().filter(Node::is_text).filter_map(|n| n.text()).collect();
        let mut rest = text.as_str();
        while let Some((before, comment)) = rest.split_once("/*") {
            css.push_str(before);
            rest = comment.split_once("*/").map_or("", |(_, after)| after);
        }
        css.push_str(rest);
        css.push('\n');
    }
    css
}

impl<'a> Sheet<'a> {
    /// Reads the text that [`source`] gives. What is not CSS is passed over.
    pub fn parse(css: &'a str) -> Self {
        let mut sheet = Self::default();
        let mut open: Vec<usize> = Vec::new();
        for piece in css.split_inclusive(['{', '}', ';']) {
            if let Some(prelude) = piece.strip_suffix('{') {
                open.push(sheet.open_block(prelude.trim(), open.last().copied()));
            } else if let Some(block) = open.last().map(|&i| &mut sheet.blocks[i]) {
                let text = piece.trim_end_matches(['}', ';']);
                block.declarations.extend(Declaration::parse(text, &mut block.origin));
                open.pop_if(|_| piece.ends_with('}'));
            }
        }
        sheet
    }

    fn open_block(&mut self, prelude: &'a str, parent: Option<usize>) -> usize {
        let index = self.blocks.len();
        let at_rule = prelude.starts_with('@');
        let in_keyframes = parent.is_some_and(|i| self.blocks[i].keyframes);
        let selectors = match at_rule {
            // Declarations directly inside a nested at-rule belong to the selector around it.
            true if parent.is_some() => vec!["*"],
            true => Vec::new(),
            false => prelude.split(',').map(str::trim).collect(),
        };
        for selector in &selectors {
            let subject = if in_keyframes { Subject::Keyframe } else { subject(selector) };
            self.by_subject.entry(subject).or_default().push(index);
        }
        let is_conditional = parent.is_some() || prelude.contains([':', '~', '|', '\\']);
        self.blocks.push(Block {
            selectors,
            origin: if is_conditional { Origin::Conditional } else { Origin::Css },
            keyframes: at_rule && prelude.contains("keyframes"),
            declarations: Vec::new(),
        });
        index
    }

    /// Every declaration that may apply to `element` itself, inheritance aside.
    pub fn declarations(&self, element: Node<'a, 'a>) -> Vec<Declaration<'a>> {
        let attributes = element.attributes().filter(|a| a.namespace().is_none());
        let mut found: Vec<_> = attributes
            .filter(|a| !matches!(a.name(), "style" | "d" | "points" | "href"))
            .map(|a| Declaration::new(a.name(), a.value(), Origin::Attribute))
            .collect();
        let inline = xml::value(element, "style").unwrap_or_default().split(';');
        let mut origin = Origin::Css;
        found.extend(inline.filter_map(|text| Declaration::parse(text, &mut origin)));
        if !self.blocks.is_empty() {
            found.extend(subjects(element).flat_map(|subject| self.declared_for(subject)));
            if found.iter().any(|declaration| declaration.name.contains("animation")) {
                found.extend(self.declared_for(Subject::Keyframe));
            }
        }
        found
    }

    fn declared_for(&self, subject: Subject<'a>) -> impl Iterator<Item = Declaration<'a>> {
        let blocks = self.by_subject.get(&subject).into_iter().flatten();
        blocks.flat_map(|&i| self.blocks[i].declarations.iter().copied())
    }

    fn selectors(&self) -> impl Iterator<Item = &'a str> {
        self.blocks.iter().flat_map(|block| block.selectors.iter().copied())
    }

    /// Whether a selector counts siblings or names a namespace, and so may see editor data.
    pub fn selects_on_structure(&self) -> bool {
        self.selectors()
            .any(|selector| selector.contains(['+', '~', '|']) || selector.contains("-child"))
    }

    /// Whether a selector tests the text of a `d` or `points` attribute.
    pub fn selects_on_data(&self) -> bool {
        let mut tests = self.selectors().flat_map(|selector| selector.split('[').skip(1));
        tests.any(|test| {
            matches!(identifier(test.trim_start_matches([' ', '*', '|'])), "d" | "points")
        })
    }

    /// Fails if matching the rules would take too long.
    ///
    /// `usvg` tries every selector on each of the `expanded` elements, and backtracks: k
    /// descendant combinators can be placed among n ancestors in (n choose k) ways.
    pub fn check_work(
        &self,
        document: &'a Document<'a>,
        expanded: usize,
    ) -> Result<(), LimitError> {
        if self.blocks.is_empty() {
            return Ok(());
        }
        let mut candidates: HashMap<Subject, f64> = HashMap::new();
        let (mut elements, mut depth) = (0.0, 0);
        for element in xml::elements(document) {
            elements += 1.0;
            depth = depth.max(element.ancestors().count());
            subjects(element).for_each(|subject| *candidates.entry(subject).or_default() += 1.0);
        }
        let mut steps = 0.0;
        for block in &self.blocks {
            for selector in &block.selectors {
                let combinators = selector.split_whitespace().count().saturating_sub(1);
                let ways = binomial(depth, combinators.min(depth / 2));
                let subject = if block.origin == Origin::Conditional {
                    Subject::Any
                } else {
                    subject(selector)
                };
                let matches = candidates.get(&subject).copied().unwrap_or_default();
                steps += elements + matches * (ways + block.declarations.len() as f64);
            }
        }
        steps *= (expanded as f64 / elements).max(1.0);
        limits::check(steps as usize, limits::CSS_STEPS, "steps of CSS matching")
    }
}

fn binomial(n: usize, k: usize) -> f64 {
    (0..k).map(|i| (n - i) as f64 / (i + 1) as f64).product()
}

/// The most telling part of the selector's last compound.
fn subject(selector: &str) -> Subject<'_> {
    if selector.contains(['(', ')', '[', ']', '\\', '|', '&']) {
        return Subject::Any;
    }
    let last = selector.rsplit(|c: char| c.is_whitespace() || ">+~".contains(c)).next();
    let last = last.unwrap_or_default();
    match (last.split_once('#'), last.split_once('.'), identifier(last)) {
        (Some((_, id)), ..) => Subject::Id(identifier(id)),
        (_, Some((_, class)), _) => Subject::Class(identifier(class)),
        (.., "") => Subject::Any,
        (.., name) => Subject::Type(name),
    }
}

fn subjects<'a>(element: Node<'a, 'a>) -> impl Iterator<Item = Subject<'a>> {
    let classes = element.attribute("class").unwrap_or_default().split_whitespace();
    [Subject::Any, Subject::Type(element.tag_name().name())]
        .into_iter()
        .chain(element.attribute("id").map(Subject::Id))
        .chain(classes.map(Subject::Class))
}

/// The CSS identifier that `text` starts with.
fn identifier(text: &str) -> &str {
    let ends = |c: char| c.is_ascii() && !c.is_ascii_alphanumeric() && !"-_".contains(c);
    text.split(ends).next().unwrap_or_default()
}

/// The ids in each `url(#id)` of a value.
pub(crate) fn url_ids(value: &str) -> impl Iterator<Item = &str> {
    value.split("url(").skip(1).filter_map(|rest| {
        let url = rest.split(')').next()?.trim().trim_matches(['"', '\'']);
        url.trim().strip_prefix('#')
    })
}
