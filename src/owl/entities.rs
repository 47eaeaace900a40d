//! Expands the entities of an XML document, within a limit.

use super::Error;
use crate::budget::Budget;
use crate::index::Map;

/// Entities may add this many bytes, and [`GROWTH`] times the size of the file.
const SPARE_BYTES: usize = 4 << 20;

const GROWTH: usize = 10;

/// How deep entities may refer to one another.
const MOST_REFERENCES: usize = 32;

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
struct Entities<'a> {
    /// `None` for an entity that lives in another file.
    values: Map<&'a str, Option<String>>,
    room: usize,
    budget: &'a Budget,
}

impl<'a> Entities<'a> {
    /// Reads the declarations before the root element, and returns the offset of that.
    fn read_prolog(&mut self, text: &'a str) -> Result<usize, Error> {
        let mut rest = text.trim_start();
        loop {
            let offset = text.len() - rest.len();
            let length = if rest.starts_with("<!--") {
                rest.find("-->").map(|end| end + 3)
            } else if rest.starts_with("<?") || rest.starts_with(']') {
                rest.find('>').map(|end| end + 1)
            } else if rest.starts_with('%') {
                rest.find(';').map(|end| end + 1)
            } else if rest.starts_with("<!") {
                declaration_length(rest)
            } else if rest.is_empty() || rest.starts_with('<') {
                return Ok(offset);
            } else {
                return Err(Error::at(text, offset, "text cannot stand before the root element"));
            };
            let length = length
                .ok_or_else(|| Error::at(text, offset, "the file ends inside this declaration"))?;
            if let Some((name, value)) = rest[..length].strip_prefix("<!ENTITY").and_then(entity) {
                self.values.entry(name).or_insert(value);
            }
            rest = rest[length..].trim_start();
        }
    }

    fn expand(&mut self, mut text: &str, depth: usize, output: &mut String) -> Result<(), String> {
        while let Some(start) = text.bytes().position(|byte| byte == b'&' || byte == b'!') {
            let (before, rest) = text.split_at(start);
            output.push_str(before);
            let name = rest.strip_prefix('&').and_then(|rest| {
                let end = rest.find(|c: char| c == ';' || c == '&' || c.is_whitespace())?;
                rest[end..].starts_with(';').then(|| &rest[..end])
            });
            let Some((name, value)) =
                name.and_then(|name| Some((name, self.values.get(name)?.clone())))
            else {
                let is_opening = |opening| before.ends_with('<') && rest.starts_with(opening);
                let section = [("!--", "-->"), ("![CDATA[", "]]>")]
                    .into_iter()
                    .find(|(opening, _)| is_opening(*opening));
                let length =
                    section.map_or(1, |(_, closing)| rest.find(closing).unwrap_or(rest.len()));
                output.push_str(&rest[..length]);
                text = &rest[length..];
                continue;
            };
            let value = value.ok_or_else(|| {
                format!("the entity &{name}; lies in another file, which is never read")
            })?;
            match self.room.checked_sub(16 + value.len()).filter(|_| depth < MOST_REFERENCES) {
                Some(room) => self.room = room,
                None => {
                    return Err(
                        "XML entities expand past the limit of ten times the file's size".into()
                    );
                }
            }
            self.budget.spend(10 + value.len() / 16).map_err(|stop| stop.to_string())?;
            self.expand(&value, depth + 1, output)?;
            text = &rest[name.len() + 2..];
        }
        output.push_str(text);
        Ok(())
    }
}

/// The length up to the `>` that ends a declaration, or the `[` that opens those inside it.
fn declaration_length(text: &str) -> Option<usize> {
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
fn entity(declaration: &str) -> Option<(&str, Option<String>)> {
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
