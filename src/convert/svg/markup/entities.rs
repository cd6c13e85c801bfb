//! Bounds the expansion of XML entities before the parser does any.

use std::collections::HashMap;

use crate::limits::{self, LimitError};

/// The parser follows references inside entities no deeper than this.
const PARSER_DEPTH: usize = 10;

/// Fails if `text` declares too many entities, or if its references expand to too many bytes.
///
/// The scan does not know comments from markup, so it can count too much but never too little.
pub(crate) fn check(text: &str) -> Result<(), LimitError> {
    let declared: Vec<_> = declarations(text).take(limits::XML_ENTITIES + 1).collect();
    limits::check(declared.len(), limits::XML_ENTITIES, "XML entities")?;
    if declared.is_empty() {
        return Ok(());
    }
    let within_limit =
        |bytes| limits::check(bytes, limits::XML_ENTITY_BYTES, "bytes of entity expansion");
    within_limit(declared.iter().map(|(_, value)| value.len()).fold(0, usize::saturating_add))?;
    let mut sizes = HashMap::new();
    for _ in 0..=PARSER_DEPTH {
        let mut deeper = HashMap::new();
        for &(name, value) in &declared {
            let size = deeper.entry(name).or_insert(0);
            *size = expansion(value, &sizes).saturating_add(value.len()).max(*size);
        }
        sizes = deeper;
    }
    within_limit(expansion(text, &sizes))
}

/// The name and value of each internal entity.
fn declarations(text: &str) -> impl Iterator<Item = (&str, &str)> {
    text.match_indices("<!ENTITY").filter_map(|(start, keyword)| {
        let rest = text[start + keyword.len()..].trim_start();
        let (name, rest) = rest.split_at(rest.find(|c: char| c.is_ascii_whitespace() || c == '<')?);
        let rest = rest.trim_start();
        let quote = rest.chars().next().filter(|c| matches!(c, '"' | '\''))?;
        Some((name, rest[1..].split(quote).next()?))
    })
}

/// The bytes that the references in `text` stand for.
fn expansion(text: &str, sizes: &HashMap<&str, usize>) -> usize {
    let references = text.split('&').skip(1).filter_map(|rest| rest.split_once(';'));
    references.filter_map(|(name, _)| sizes.get(name).copied()).fold(0, usize::saturating_add)
}
