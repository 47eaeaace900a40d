//! Checks that XML is whole, and of an ontology, before a parser gets it.

use quick_xml::events::{BytesStart, Event};

use super::{Error, Lines, MOST_NESTING, scan};
use crate::budget::Budget;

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
