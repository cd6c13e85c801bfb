//! Splits CSS into statements, with the tokeniser of a browser.

use cssparser::{ParseError, Parser, ToCss, Token};

/// A declaration, a rule or an at-rule.
#[derive(Debug, Default)]
pub(super) struct Statement<'i> {
    /// What comes before its `;` or `{`, without comments. Brackets are followed by their content.
    pub tokens: Vec<Token<'i>>,
    /// What its braces hold.
    pub body: Option<Vec<Self>>,
}

/// The statements of a style sheet, or `None` if it nests too deeply to be read.
pub(super) fn sheet(css: &str) -> Option<Vec<Statement<'_>>> {
    statements(&mut Parser::new(css), true).ok()
}

/// The same for a `style` attribute.
pub(super) fn block(css: &str) -> Option<Vec<Statement<'_>>> {
    statements(&mut Parser::new(css), false).ok()
}

fn statements<'i>(
    parser: &mut Parser<'i>,
    is_sheet: bool,
) -> Result<Vec<Statement<'i>>, ParseError<()>> {
    let (mut all, mut open) = (Vec::new(), Statement::default());
    while let Ok(token) = parser.next_including_whitespace().cloned() {
        match token {
            Token::WhiteSpace(_) | Token::CDO | Token::CDC if open.tokens.is_empty() => {}
            // Between rules a stray semicolon is part of the next selector, and spoils it.
            Token::Semicolon if !is_sheet || open.at_keyword().is_some() => {
                all.push(std::mem::take(&mut open))
            }
            Token::CurlyBracketBlock => {
                open.body = Some(parser.parse_nested_block(|inner| statements(inner, false))?);
                all.push(std::mem::take(&mut open));
            }
            token => push_with_content(token, parser, &mut open.tokens)?,
        }
    }
    all.push(open);
    Ok(all)
}

fn push_with_content<'i>(
    token: Token<'i>,
    parser: &mut Parser<'i>,
    tokens: &mut Vec<Token<'i>>,
) -> Result<(), ParseError<()>> {
    let closing = closing_of(&token);
    tokens.push(token);
    if let Some(closing) = closing {
        parser.parse_nested_block(|inner| {
            while let Ok(token) = inner.next_including_whitespace().cloned() {
                push_with_content(token, inner, tokens)?;
            }
            Ok(())
        })?;
        tokens.push(closing);
    }
    Ok(())
}

/// The token that ends what `token` opens.
pub(super) fn closing_of(token: &Token) -> Option<Token<'static>> {
    match token {
        Token::Function(_) | Token::ParenthesisBlock => Some(Token::CloseParenthesis),
        Token::SquareBracketBlock => Some(Token::CloseSquareBracket),
        Token::CurlyBracketBlock => Some(Token::CloseCurlyBracket),
        _ => None,
    }
}

impl Statement<'_> {
    /// The name of an at-rule, in lower case.
    pub fn at_keyword(&self) -> Option<String> {
        match self.tokens.first()? {
            Token::AtKeyword(name) => Some(name.to_ascii_lowercase()),
            _ => None,
        }
    }

    /// The name and the value of a declaration, in one spelling: see [`spelling`].
    pub fn declaration(&self) -> Option<(String, String)> {
        let colon = self.tokens.iter().position(|token| *token == Token::Colon)?;
        let (name, value) = (&self.tokens[..colon], &self.tokens[colon + 1..]);
        self.body.is_none().then(|| (spelling(name), spelling(value)))
    }
}

/// The tokens with single spaces, without escapes, and in lower case apart from addresses.
pub(super) fn spelling(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        match token {
            Token::WhiteSpace(_) if text.ends_with(' ') => {}
            Token::WhiteSpace(_) => text.push(' '),
            Token::UnquotedUrl(url) | Token::BadUrl(url) => text.extend(["url(", url, ")"]),
            Token::QuotedString(url) if text.trim_end().ends_with("url(") => text.push_str(url),
            _ => {
                let start = text.len();
                _ = token.to_css(&mut text);
                text[start..].make_ascii_lowercase();
            }
        }
    }
    text.trim().to_owned()
}
