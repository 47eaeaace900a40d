//! OWL 2 in five syntaxes, and SPARQL: text to [`logic`](crate::logic) and back.
//!
//! [`parse`] gives a [`Document`], which names its imports. Once those are loaded, and so the kinds
//! of their properties are known, [`Document::lower`] turns it into statements.

mod builder;
mod convert;
mod detect;
mod entities;
mod export;
mod expressivity;
mod functional;
mod guard;
mod lower;
mod rdf;
mod scan;
mod sparql;
mod structural;
mod xml;

use std::borrow::Cow;
use std::sync::Arc;

use builder::Builder;
pub use builder::Declared;
pub use detect::{Syntax, decode_as_declared};
pub use export::{Exported, export_knowledge_base, export_witness};
pub use expressivity::logic_name;
pub use functional::percent_encoded;
pub use sparql::read_query;

use crate::budget::{Budget, Stop};
use crate::index::OrderedMap;
use crate::logic::namespace::{OWL, RDF, RDFS, STANDARD_PREFIXES, XSD};
use crate::logic::{NotUnderstood, Statement, Vocabulary};

/// How deep expressions may nest.
const MOST_NESTING: usize = 12_000;
/// How deep they may nest in Manchester syntax, whose parser takes far more stack for a level.
const MOST_MANCHESTER_NESTING: usize = 2_000;

/// Why a text cannot be read.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{message}")]
pub struct Error {
    pub message: String,
    pub line: Option<usize>,
    /// The limit that was reached, where the text itself is not at fault.
    pub stop: Option<Stop>,
}

impl Error {
    /// A fault of the text.
    pub fn new(message: impl Into<String>, line: Option<usize>) -> Self {
        Self { message: message.into(), line, stop: None }
    }

    fn at(text: &str, offset: usize, message: impl Into<String>) -> Self {
        Self::new(message, Some(Lines::new(text).of(offset)))
    }
}

impl From<Stop> for Error {
    fn from(stop: Stop) -> Self {
        Self { stop: Some(stop), ..Self::new(stop.to_string(), None) }
    }
}

/// Finds the lines of offsets that only grow.
struct Lines<'a> {
    text: &'a [u8],
    offset: usize,
    line: usize,
}

impl<'a> Lines<'a> {
    fn new(text: &'a str) -> Self {
        Self { text: text.trim_end().as_bytes(), offset: 0, line: 1 }
    }

    fn of(&mut self, offset: usize) -> usize {
        let offset = offset.clamp(self.offset, self.text.len());
        self.line += self.text[self.offset..offset].iter().filter(|&&byte| byte == b'\n').count();
        self.offset = offset;
        self.line
    }
}

/// What a document says about itself.
#[derive(Clone, Debug, Default)]
pub struct Header {
    /// The ontology's IRI and its version IRI, as far as it has them.
    pub iris: Vec<String>,
    pub imports: Vec<String>,
    pub prefixes: Vec<(String, String)>,
}

/// An ontology as parsed.
pub struct Document {
    pub syntax: Syntax,
    pub header: Header,
    body: Body,
}

enum Body {
    Graph(rdf::Graph),
    Components(structural::Components),
}

/// The content of a document.
#[derive(Debug, Default)]
pub struct Ontology {
    /// In the order of the text, without repeats.
    pub statements: Vec<Statement>,
    pub not_understood: Vec<NotUnderstood>,
    /// IRIs with their `rdfs:label`, an English one if there is a choice.
    pub labels: Vec<(String, String)>,
    /// How what is not quite OWL was read, each with its first line.
    pub repairs: OrderedMap<String, Option<usize>>,
    /// How many annotations were passed over.
    pub annotations: usize,
}

/// Parses an ontology. Relative IRIs are resolved against `base`.
pub fn parse(text: &str, syntax: Syntax, base: &str, budget: &Budget) -> Result<Document, Error> {
    let text = with_line_feeds(text);
    let (syntax, (header, body)) = guard::contained(|| match syntax {
        Syntax::RdfXml | Syntax::OwlXml => {
            let text = entities::expand_entities(&text, budget)?;
            let outline = xml::outline(&text, budget)?;
            if outline.is_owl_xml {
                Ok((Syntax::OwlXml, structural::parse_xml(&text, &outline.children, budget)?))
            } else {
                Ok((Syntax::RdfXml, rdf::parse_xml(&text, base, budget)?))
            }
        }
        Syntax::Turtle => Ok((syntax, rdf::parse_turtle(&text, base, budget)?)),
        Syntax::Functional => Ok((syntax, structural::parse_functional(&text, budget)?)),
        Syntax::Manchester => Ok((syntax, structural::parse_manchester(&text, budget)?)),
    })?;
    Ok(Document { syntax, header, body })
}

impl Document {
    /// Adds the document's names to the vocabulary, and returns its statements.
    pub fn lower(
        self,
        file: Arc<str>,
        vocabulary: &mut Vocabulary,
        declared: &mut Declared,
        budget: &Budget,
    ) -> Result<Ontology, Error> {
        let mut builder = Builder::new(file, vocabulary, declared, budget);
        guard::contained(|| match self.body {
            Body::Graph(graph) => rdf::lower(&graph, &mut builder),
            Body::Components(components) => lower::lower(&components, &mut builder),
        })?;
        Ok(builder.finish())
    }
}

/// A parser's prefixes, in an order that is the same on every run.
fn sorted_prefixes<T: Into<String>>(
    prefixes: impl Iterator<Item = (T, T)>,
) -> Vec<(String, String)> {
    let mut prefixes: Vec<_> = prefixes.map(|(prefix, iri)| (prefix.into(), iri.into())).collect();
    prefixes.sort();
    prefixes
}

fn with_line_feeds(text: &str) -> Cow<'_, str> {
    let text = text.trim_start_matches('\u{feff}');
    if text.contains('\r') {
        text.replace("\r\n", "\n").replace('\r', "\n").into()
    } else {
        text.into()
    }
}
