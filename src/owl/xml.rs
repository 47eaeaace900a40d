//! Checks that XML is whole, and of an ontology, before a parser gets it.

use quick_xml::events::{BytesStart, Event};

use super::entities::{Entities, MOST_REFERENCES, declaration_length, entity};
use super::{Error, Lines, MOST_NESTING, scan};
use crate::budget::Budget;

impl<'a> Entities<'a> {
    /// Reads the declarations before the root element, and returns the offset of that.
    pub(super) fn read_prolog(&mut self, text: &'a str) -> Result<usize, Error> {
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

    pub(super) fn expand(
        &mut self,
        mut text: &str,
        depth: usize,
        output: &mut String,
    ) -> Result<(), String> {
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

/// The top of an XML tree.
pub struct Outline {
    pub is_owl_xml: bool,
    /// The lines of the root element and of each of its children.
    pub children: Vec<usize>,
}

/// Checks that the text is one whole element, of an ontology, and not too deep.
pub fn outline(text: &str, budget: &Budget) -> Result<Outline, Error> {
    // A restriction takes two elements in RDF/XML.
    const MOST_ELEMENTS: usize = 2 * MOST_NESTING;
    let mut reader = quick_xml::Reader::from_str(text);
    let (mut lines, mut open) = (Lines::new(text), Vec::new());
    let mut outline = Outline { is_owl_xml: false, children: Vec::new() };
    loop {
        budget.spend(5)?;
        let offset = reader.buffer_position() as usize;
        let event = reader.read_event().map_err(|error| {
            Error::at(text, reader.error_position() as usize, error.to_string())
        })?;
        match event {
            Event::Start(ref tag) | Event::Empty(ref tag) => {
                if open.is_empty() {
                    let kind = if outline.children.is_empty() {
                        is_owl_xml(tag)
                    } else {
                        Err("a second root element starts here".into())
                    };
                    outline.is_owl_xml =
                        kind.map_err(|message| Error::at(text, offset, message))?;
                }
                if open.len() <= 1 {
                    outline.children.push(lines.of(offset));
                }
                if open.len() >= if outline.is_owl_xml { MOST_NESTING } else { MOST_ELEMENTS } {
                    return Err(scan::too_deep(MOST_NESTING, Some(lines.of(offset))));
                }
                open.extend(matches!(event, Event::Start(_)).then_some(offset));
            }
            Event::End(_) => drop(open.pop()),
            Event::DocType(_) => {
                return Err(Error::at(
                    text,
                    offset,
                    "a document type must come before the root element",
                ));
            }
            Event::Eof => break,
            _ => {}
        }
    }
    match open.last() {
        Some(&start) => {
            let message = format!(
                "the file ends inside the element that opens on line {}",
                Lines::new(text).of(start)
            );
            Err(Error::at(text, text.len(), message))
        }
        None if outline.children.is_empty() => {
            Err(Error::at(text, text.len(), "the file ends before its first element"))
        }
        None => Ok(outline),
    }
}

/// Whether the root element is that of OWL/XML rather than of RDF/XML.
fn is_owl_xml(root: &BytesStart) -> Result<bool, String> {
    let name = String::from_utf8_lossy(root.local_name().into_inner());
    let attributes: Vec<_> = root.attributes().flatten().collect();
    let is_rdf_node =
        attributes.iter().any(|attribute| attribute.key.local_name().as_ref() == b"about");
    if name == "Ontology" && !is_rdf_node {
        return Ok(true);
    }
    let knows_rdf = attributes.iter().any(|attribute| *attribute.value == *super::RDF.as_bytes());
    if name == "RDF" || knows_rdf && name != "html" {
        return Ok(false);
    }
    Err(format!("this is no ontology: its root element is <{name}>, not <rdf:RDF> or <Ontology>"))
}
