//! What can be told from a selector without matching it.

use cssparser::{ToCss, Token};
use usvg::roxmltree::Node;

use super::syntax::closing_of;

/// The subject of a selector that could match any element.
pub(super) const ANY: &str = "*";

/// One selector of a list.
#[derive(Clone, Debug)]
pub(super) struct Selector {
    /// A test that every element that it matches passes: one of that element's [`subjects`].
    pub subject: String,
    /// Its text, if it has only types, classes and ids, and descendant and child combinators.
    /// `usvg` matches those as browsers do.
    pub plain: Option<String>,
    /// No fewer than it has.
    pub combinators: usize,
    /// Whether it counts siblings or names a namespace.
    pub sees_structure: bool,
    /// Whether it tests the text of a `d` or `points` attribute.
    pub sees_data: bool,
}

/// The tests that `element` passes.
pub(super) fn subjects(element: Node) -> Vec<String> {
    let mut subjects = vec![ANY.to_owned(), element.tag_name().name().to_owned()];
    subjects.extend(element.parent_element().is_none().then(|| ":root".to_owned()));
    for attribute in element.attributes() {
        subjects.push(format!("[{}", attribute.name()));
        match (attribute.name(), attribute.value()) {
            ("id", id) => subjects.push(format!("#{id}")),
            ("class", list) => subjects.extend(list.split_whitespace().map(|c| format!(".{c}"))),
            _ => {}
        }
    }
    subjects
}

impl Selector {
    /// The selectors between the commas of a rule's prelude.
    pub fn list(tokens: &[Token]) -> Vec<Self> {
        let mut depth = Depth::default();
        let parts = tokens.split(|token| depth.is_outermost(token) && *token == Token::Comma);
        parts.map(|part| Self::new(trimmed(part))).collect()
    }

    fn new(tokens: &[Token]) -> Self {
        let compounds = tokens.split(is_combinator).filter(|compound| !compound.is_empty());
        let sees_structure = |token: &Token| match token {
            Token::Delim('+' | '~' | '|') => true,
            Token::Ident(name) | Token::Function(name) => {
                ["-child", "-of-type", "empty"].iter().any(|end| name.ends_with(end))
            }
            _ => false,
        };
        let mut tests = tokens.split(|token| *token == Token::SquareBracketBlock).skip(1);
        let mut depth = Depth::default();
        let last = tokens.split(|token| depth.is_outermost(token) && is_combinator(token)).last();
        Self {
            subject: subject(last.unwrap_or_default()),
            plain: is_plain(tokens).then(|| tokens.iter().map(ToCss::to_css_string).collect()),
            combinators: compounds.count().saturating_sub(1),
            sees_structure: tokens.iter().any(sees_structure),
            sees_data: tests.any(|test| matches!(attribute_name(test), Some("d" | "points"))),
        }
    }
}

/// Counts the brackets that are open.
#[derive(Default)]
struct Depth(usize);

impl Depth {
    /// Takes the next token, and tells whether no bracket was open before it.
    fn is_outermost(&mut self, token: &Token) -> bool {
        let before = self.0;
        let closes = matches!(token, Token::CloseParenthesis | Token::CloseSquareBracket);
        self.0 = (before + usize::from(closing_of(token).is_some())).saturating_sub(closes.into());
        before == 0
    }
}

fn is_combinator(token: &Token) -> bool {
    matches!(token, Token::WhiteSpace(_) | Token::Delim('>' | '+' | '~'))
}

fn trimmed<'t, 'i>(mut tokens: &'t [Token<'i>]) -> &'t [Token<'i>] {
    while let [Token::WhiteSpace(_), rest @ ..] | [rest @ .., Token::WhiteSpace(_)] = tokens {
        tokens = rest;
    }
    tokens
}

/// The local name that the tokens after a `[` test.
fn attribute_name<'t>(test: &'t [Token]) -> Option<&'t str> {
    match trimmed(test) {
        [_, Token::Delim('|'), Token::Ident(name), ..]
        | [Token::Delim('|'), Token::Ident(name), ..]
        | [Token::Ident(name), ..] => Some(name),
        _ => None,
    }
}

/// The most telling part of a compound selector.
fn subject(compound: &[Token]) -> String {
    let mut depth = Depth::default();
    let outermost = (0..compound.len()).filter(|&index| depth.is_outermost(&compound[index]));
    let ranked = outermost.filter_map(|index| match &compound[index..] {
        [Token::IDHash(id), ..] => Some((0, format!("#{id}"))),
        [Token::Delim('.'), Token::Ident(class), ..] => Some((1, format!(".{class}"))),
        [Token::SquareBracketBlock, test @ ..] => Some((2, format!("[{}", attribute_name(test)?))),
        [Token::Colon, Token::Ident(name), ..] if &**name == "root" => Some((2, ":root".into())),
        [Token::Ident(_), Token::Delim('|'), ..] => None,
        [Token::Ident(name), ..] if index == 0 => Some((3, name.to_string())),
        _ => None,
    });
    ranked.min().map_or(ANY.to_owned(), |(_, subject)| subject)
}

fn is_plain(tokens: &[Token]) -> bool {
    let is_simple = |name: &str| {
        let is_letter = |c: char| c.is_ascii_alphabetic() || c == '_';
        name.starts_with(is_letter)
            && name.chars().all(|c| is_letter(c) || c.is_ascii_digit() || c == '-')
    };
    let is_compound = |compound: &[Token]| {
        let mut rest = match compound {
            [Token::Delim('*'), rest @ ..] => rest,
            [Token::Ident(name), rest @ ..] if is_simple(name) => rest,
            rest => rest,
        };
        while let [Token::IDHash(name), after @ ..]
        | [Token::Delim('.'), Token::Ident(name), after @ ..] = rest
            && is_simple(name)
        {
            rest = after;
        }
        rest.is_empty()
    };
    tokens.split(|token| *token == Token::Delim('>')).map(trimmed).all(|part| {
        !part.is_empty() && part.split(|t| matches!(t, Token::WhiteSpace(_))).all(is_compound)
    })
}
