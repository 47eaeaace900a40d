//! Expands the entities of an XML document, within a limit.

use super::Error;
use crate::budget::Budget;
use crate::index::Map;

/// Entities may add this many bytes, and [`GROWTH`] times the size of the file.
const SPARE_BYTES: usize = 4 << 20;

const GROWTH: usize = 10;

/// How deep entities may refer to one another.
pub(super) const MOST_REFERENCES: usize = 32;

/// The text without its XML declaration and document type, and with the entities declared there
/// replaced. All else stays on its line.
pub fn expand_entities(text: &str, budget: &Budget) -> Result<String, Error> {
    let mut entities =
        Entities { values: Map::default(), room: SPARE_BYTES + GROWTH * text.len(), budget };
    let body = entities.read_prolog(text)?;
    let mut expanded = "\n".repeat(text[..body].matches('\n').count());
    expanded.reserve(text.len());
    if entities.values.is_empty() {
        return Ok(expanded + &text[body..]);
    }
    match entities.expand(&text[body..], 0, &mut expanded) {
        Ok(()) => Ok(expanded),
        Err(message) => Err(Error::at(&expanded, expanded.len(), message)),
    }
}

/// The declared entities, and the bytes that they may still add.
pub(super) struct Entities<'a> {
    /// `None` for an entity that lives in another file.
    pub(super) values: Map<&'a str, Option<String>>,
    pub(super) room: usize,
    pub(super) budget: &'a Budget,
}

/// The length up to the `>` that ends a declaration, or the `[` that opens those inside it.
pub(super) fn declaration_length(text: &str) -> Option<usize> {
    let mut quote = None;
    let ends = |byte: u8| {
        match quote {
            None if byte == b'"' || byte == b'\'' => quote = Some(byte),
            Some(open) if open == byte => quote = None,
            _ => {}
        }
        quote.is_none() && (byte == b'>' || byte == b'[')
    };
    text.bytes().position(ends).map(|end| end + 1)
}

/// The name and the value of a general entity, from what follows `<!ENTITY`.
pub(super) fn entity(declaration: &str) -> Option<(&str, Option<String>)> {
    let (name, rest) = declaration.trim_start().split_once(char::is_whitespace)?;
    if ["%", "lt", "gt", "amp", "quot", "apos"].contains(&name) {
        return None;
    }
    let rest = rest.trim_start();
    let value = rest
        .chars()
        .next()
        .filter(|quote| ['"', '\''].contains(quote))
        .and_then(|quote| rest.split(quote).nth(1));
    let inline = |value: &str| match value.contains('<') {
        true => value.replace('\n', " "),
        false => value.replace('\n', " ").replace('"', "&quot;").replace('\'', "&apos;"),
    };
    Some((name, value.map(inline)))
}
