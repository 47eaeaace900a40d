//! RDF/XML and Turtle: triples to statements, after "OWL 2 Mapping to RDF Graphs".
//!
//! The mapping is done here, not by horned-owl, whose reader drops what is not declared and
//! loses the order and the lines of the text.

mod axioms;
mod expressions;
mod graph;
mod kinds;
mod words;

use oxrdfxml::RdfXmlParser;
use oxttl::TurtleParser;

pub use axioms::lower;
pub use graph::Graph;
use words::Word;

use super::{Body, Error, Header, Lines, sorted_prefixes};
use crate::budget::Budget;

const TICKS_PER_TRIPLE: usize = 100;

pub fn parse_xml(text: &str, base: &str, budget: &Budget) -> Result<(Header, Body), Error> {
    let parser = RdfXmlParser::new().lenient();
    let mut triples = parser.clone().with_base_iri(base).unwrap_or(parser).for_slice(text);
    let (mut graph, mut lines, mut prefixes) = (Graph::new(), Lines::new(text), None);
    while let Some(triple) = triples.next() {
        budget.spend(TICKS_PER_TRIPLE)?;
        let line = lines.of(triples.buffer_position() as usize);
        graph.add(triple.map_err(|error| Error::new(error.to_string(), Some(line)))?, line);
        prefixes.get_or_insert_with(|| sorted_prefixes(triples.prefixes()));
    }
    Ok(with_header(graph, prefixes.unwrap_or_default()))
}

pub fn parse_turtle(text: &str, base: &str, budget: &Budget) -> Result<(Header, Body), Error> {
    let parser = TurtleParser::new().lenient();
    let mut triples = parser.clone().with_base_iri(base).unwrap_or(parser).low_level();
    let mut graph = Graph::new();
    let mut lines = text.trim_end().split_inclusive('\n').peekable();
    let mut line = 0;
    while let Some(content) = lines.next() {
        line += 1;
        triples.extend_from_slice(content.as_bytes());
        if lines.peek().is_none() {
            triples.end();
        }
        budget.spend(content.len())?;
        while let Some(triple) = triples.parse_next() {
            budget.spend(TICKS_PER_TRIPLE)?;
            let place =
                |error: &oxttl::TurtleSyntaxError| Some(error.location().start.line as usize + 1);
            graph.add(triple.map_err(|error| Error::new(error.message(), place(&error)))?, line);
        }
    }
    Ok(with_header(graph, sorted_prefixes(triples.prefixes())))
}

fn with_header(mut graph: Graph, prefixes: Vec<(String, String)>) -> (Header, Body) {
    graph.index();
    let mut header = Header { prefixes, ..Header::default() };
    let mut ontologies = Vec::new();
    for triple in &graph.triples {
        match Word::of(triple.predicate) {
            Some(Word::Imports) => {
                header.imports.extend(graph.iri(triple.object).map(String::from))
            }
            Some(Word::Type) if triple.object == Word::Ontology.node() => {
                ontologies.push(triple.subject)
            }
            _ => {}
        }
    }
    // An ontology that is mentioned by another is not this one.
    let is_mentioned = |node| {
        graph.triples.iter().any(|triple| {
            triple.object == node && triple.subject != node && ontologies.contains(&triple.subject)
        })
    };
    if let Some(&own) = ontologies.iter().take(100).find(|&&node| !is_mentioned(node)) {
        let names = std::iter::once(own).chain(graph.objects(own, Word::VersionIri));
        header.iris = names.filter_map(|node| graph.iri(node)).map(String::from).collect();
    }
    (header, Body::Graph(graph))
}
