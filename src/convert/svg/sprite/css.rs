//! Confines a picture's CSS to that picture.
//!
//! Each selector is made to ask for an attribute that only this picture's elements have. All gain
//! the same specificity, so the cascade keeps its order. Ids, animations and embedded fonts have
//! names that hold across the document, and so take a prefix.

use std::collections::HashSet;
use std::ops::Range;

use cssparser::{ParseError, Parser, Token};

use crate::convert::svg::markup::xml::{Edit, edited};

/// The attribute that says which picture an element is of, and the one that marks its root.
pub(super) const PICTURE: &str = "data-picture";
pub(super) const ROOT: &str = "data-root";

/// Blocks that nest deeper than this are left as they are.
const DEPTH: usize = 32;

/// What sets one picture apart.
pub(super) struct Scope {
    /// An identifier that ends in a hyphen.
    pub prefix: String,
    animations: HashSet<String>,
    /// The first word of each embedded font's family, in lower case.
    fonts: HashSet<String>,
}

/// A token with its place in the text, and the tokens inside it if it opens a block.
struct Item<'a> {
    token: Token<'a>,
    range: Range<usize>,
    inside: Vec<Item<'a>>,
}

impl Scope {
    pub fn new(prefix: String, sheets: &[String]) -> Self {
        let mut scope = Self { prefix, animations: HashSet::new(), fonts: HashSet::new() };
        sheets.iter().for_each(|sheet| scope.collect_names(&parse(sheet)));
        scope
    }

    /// A style sheet, or the declarations of a `style` attribute.
    pub fn sheet(&self, css: &str) -> String {
        let mut edits = Vec::new();
        self.block(&parse(css), css, &mut edits);
        edited(css, edits)
    }

    /// The value of one property.
    pub fn value(&self, property: &str, css: &str) -> String {
        let mut edits = Vec::new();
        self.references(property, &parse(css), css, &mut edits);
        edited(css, edits)
    }

    fn collect_names(&mut self, items: &[Item]) {
        for statement in statements(items) {
            let [first, rest @ ..] = statement else { continue };
            let body = rest.last().map_or(&[][..], |block| &block.inside);
            match at_keyword(first).as_deref() {
                Some("keyframes") => {
                    self.animations.extend(rest.iter().find_map(name).map(str::to_owned))
                }
                Some("font-face") => {
                    let family = statements(body)
                        .find(|declaration| is_named(&declaration[0], "font-family"));
                    let family =
                        family.and_then(|declaration| declaration[1..].iter().find_map(name));
                    self.fonts.extend(family.map(first_word));
                }
                _ => self.collect_names(body),
            }
        }
    }

    fn block(&self, items: &[Item], css: &str, edits: &mut Vec<Edit>) {
        for statement in statements(items) {
            let (first, last) = (&statement[0], &statement[statement.len() - 1]);
            if last.token != Token::CurlyBracketBlock {
                let property = name(first).unwrap_or_default().to_ascii_lowercase();
                self.references(&property, &statement[1..], css, edits);
                continue;
            }
            let prelude = &statement[..statement.len() - 1];
            match at_keyword(first).as_deref() {
                Some("keyframes") => {
                    self.references("animation-name", prelude, css, edits);
                    // What stands before each frame is no selector.
                    last.inside.iter().for_each(|frame| self.block(&frame.inside, css, edits));
                    continue;
                }
                Some(_) => {}
                None => {
                    let selectors = prelude.split(|item| item.token == Token::Comma);
                    selectors.for_each(|selector| self.confine(selector, edits));
                    self.rename_in_selector(prelude, edits);
                }
            }
            self.block(&last.inside, css, edits);
        }
    }

    /// Adds the test for this picture to a selector's last compound, before any pseudo-element.
    fn confine(&self, selector: &[Item], edits: &mut Vec<Edit>) {
        let is_space = |item: &Item| matches!(item.token, Token::WhiteSpace(_));
        let Some(end) = selector.iter().rposition(|item| !is_space(item)) else { return };
        let is_combinator =
            |item: &Item| is_space(item) || matches!(item.token, Token::Delim('>' | '+' | '~'));
        let compound = selector[..=end].rsplit(is_combinator).next().unwrap_or_default();
        let colon = compound.iter().find(|item| item.token == Token::Colon);
        let at = colon.map_or(selector[end].range.end, |colon| colon.range.start);
        edits.push((at..at, format!("[{PICTURE}=\"{}\"]", self.prefix)));
    }

    fn rename_in_selector(&self, items: &[Item], edits: &mut Vec<Edit>) {
        for (index, item) in items.iter().enumerate() {
            match (&item.token, items.get(index + 1)) {
                (Token::IDHash(_), _) => self.prefix_at(item.range.start + 1, edits),
                (Token::Colon, Some(next)) if is_named(next, "root") => {
                    edits.push((item.range.start..next.range.end, format!("[{ROOT}]")));
                }
                (Token::SquareBracketBlock, _) => self.rename_in_test(&item.inside, edits),
                _ => self.rename_in_selector(&item.inside, edits),
            }
        }
    }

    /// `[id=a]`, `[id^="a"]` and `[href="#a"]`.
    fn rename_in_test(&self, test: &[Item], edits: &mut Vec<Edit>) {
        let is_from_start = |item: &Item| {
            matches!(item.token, Token::Delim('=') | Token::PrefixMatch | Token::DashMatch)
        };
        let Some((attribute, value)) =
            test.iter().position(is_from_start).map(|at| test.split_at(at))
        else {
            return;
        };
        let Some((item, text)) = value.iter().find_map(|item| Some((item, name(item)?))) else {
            return;
        };
        let tests = |wanted| attribute.iter().any(|item| is_named(item, wanted));
        if tests("id") {
            self.prefix_at(start_of_name(item), edits);
        } else if tests("href") && text.starts_with('#') {
            self.prefix_at(start_of_name(item) + 1, edits);
        }
    }

    /// Prefixes the ids, animations and fonts that a value names.
    fn references(&self, property: &str, value: &[Item], css: &str, edits: &mut Vec<Edit>) {
        // A custom property may end up as either.
        let is_custom = property.starts_with("--");
        let names_animation =
            is_custom || property.ends_with("animation") || property.ends_with("animation-name");
        let names_font = is_custom || matches!(property, "font" | "font-family");
        for item in value {
            let url = match &item.token {
                Token::UnquotedUrl(url) => Some(&**url),
                Token::Function(function) if function.eq_ignore_ascii_case("url") => {
                    item.inside.iter().find_map(name)
                }
                _ => None,
            };
            let is_own = |name: &str| {
                names_animation && self.animations.contains(name)
                    || names_font && self.fonts.contains(&first_word(name))
            };
            match (url, css[item.range.clone()].find('#')) {
                (Some(url), Some(hash)) if url.trim().starts_with('#') => {
                    self.prefix_at(item.range.start + hash + 1, edits);
                }
                (Some(_), _) => {}
                _ if name(item).is_some_and(is_own) => self.prefix_at(start_of_name(item), edits),
                _ => self.references(property, &item.inside, css, edits),
            }
        }
    }

    fn prefix_at(&self, at: usize, edits: &mut Vec<Edit>) {
        edits.push((at..at, self.prefix.clone()));
    }
}

fn parse(css: &str) -> Vec<Item<'_>> {
    read_items(&mut Parser::new(css), DEPTH)
}

fn read_items<'a>(parser: &mut Parser<'a>, depth: usize) -> Vec<Item<'a>> {
    let mut items = Vec::new();
    loop {
        let start = parser.position().byte_index();
        let Ok(token) = parser.next_including_whitespace_and_comments().cloned() else {
            return items;
        };
        let inside = match token {
            Token::Comment(_) | Token::CDO | Token::CDC => continue,
            Token::Function(_)
            | Token::ParenthesisBlock
            | Token::SquareBracketBlock
            | Token::CurlyBracketBlock => {
                let read = |parser: &mut Parser<'a>| {
                    Ok::<_, ParseError<()>>(
                        depth.checked_sub(1).map_or(Vec::new(), |depth| read_items(parser, depth)),
                    )
                };
                parser.parse_nested_block(read).unwrap_or_default()
            }
            _ => Vec::new(),
        };
        items.push(Item { token, range: start..parser.position().byte_index(), inside });
    }
}

/// The rules and declarations of a block. None is empty or starts with a space.
fn statements<'b, 'a>(items: &'b [Item<'a>]) -> impl Iterator<Item = &'b [Item<'a>]> {
    let pieces = items
        .split_inclusive(|item| matches!(item.token, Token::Semicolon | Token::CurlyBracketBlock));
    pieces.filter_map(|piece| {
        Some(&piece[piece.iter().position(|item| !matches!(item.token, Token::WhiteSpace(_)))?..])
    })
}

/// The name of an at-rule, in lower case and without a vendor's prefix.
fn at_keyword(item: &Item) -> Option<String> {
    let Token::AtKeyword(keyword) = &item.token else { return None };
    Some(keyword.to_ascii_lowercase().replace("-webkit-", "").replace("-moz-", ""))
}

/// The text of an identifier or a string.
fn name<'b>(item: &'b Item) -> Option<&'b str> {
    match &item.token {
        Token::Ident(name) | Token::QuotedString(name) => Some(name),
        _ => None,
    }
}

fn is_named(item: &Item, wanted: &str) -> bool {
    name(item).is_some_and(|name| name.eq_ignore_ascii_case(wanted))
}

fn start_of_name(item: &Item) -> usize {
    item.range.start + usize::from(matches!(item.token, Token::QuotedString(_)))
}

/// A family may be one string or several identifiers. Either way its first word takes the prefix.
fn first_word(family: &str) -> String {
    family.split(' ').next().unwrap_or_default().to_lowercase()
}
