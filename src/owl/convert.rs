//! Turns functional syntax into any other syntax with horned-owl, within a budget.

use std::io::{self, Write};

use horned_owl::error::HornedError;
use horned_owl::io::{omn, owx, rdf};
use horned_owl::model::{AnonymousIndividual, MutableOntology, RcStr};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::visitor::mutable::{VisitMut, WalkMut};
use oxrdf::{BlankNode, NamedOrBlankNode, Term};
use oxrdfxml::RdfXmlSerializer;
use oxttl::TurtleParser;

use super::{Error, MOST_MANCHESTER_NESTING, MOST_NESTING, Syntax, guard, scan, structural};
use crate::budget::{Budget, Stop};
use crate::index::OrderedSet;

/// How deep expressions may nest when XML is written, whose indentation grows with the square.
const MOST_XML_NESTING: usize = 2_000;
/// The memory that the writer of RDF/XML takes before it writes, by byte of functional syntax.
const RDF_XML_MEMORY: usize = 6;

/// The same document in another syntax.
pub fn convert(text: &str, syntax: Syntax, budget: &Budget) -> Result<String, Error> {
    let mut sink = Sink { bytes: Vec::new(), budget, stop: None };
    let written = guard::contained(|| write(text, syntax, &mut sink));
    sink.stop.map_or(Ok(()), Err)?;
    let failed = |reason: String| {
        let name = syntax.name();
        Error::new(
            format!(
                "it cannot be written in {name}, but can in functional syntax (.ofn): {reason}"
            ),
            None,
        )
    };
    written.map_err(|error| if error.stop.is_some() { error } else { failed(error.message) })?;
    let written = String::from_utf8(sink.bytes).map_err(|error| failed(error.to_string()))?;
    // XML reads a carriage return as a line feed, unless it is a reference.
    let is_xml = matches!(syntax, Syntax::RdfXml | Syntax::OwlXml);
    Ok(if is_xml && written.contains('\r') { written.replace('\r', "&#13;") } else { written })
}

fn write(text: &str, syntax: Syntax, sink: &mut Sink) -> Result<(), Error> {
    let most_nesting = match syntax {
        Syntax::Manchester => MOST_MANCHESTER_NESTING,
        Syntax::Turtle => MOST_NESTING,
        _ => MOST_XML_NESTING,
    };
    structural::check(text, most_nesting)?;
    let mut ontology = RcComponentMappedOntology::default();
    let prefixes = structural::parse_in_batches(text, sink.budget, |batch| {
        for mut component in batch {
            WalkMut::new(BareLabels).annotated_component(&mut component);
            ontology.insert(component);
        }
    })?;
    let failed = |error: HornedError| Error::new(error.to_string(), None);
    match syntax {
        // Given prefixes, this writer abbreviates inside `IRI=`, which other tools read as it stands.
        Syntax::OwlXml => _ = owx::writer::write(sink, &ontology, None).map_err(failed)?,
        Syntax::Manchester => {
            // Without its namespace, a name may pass for a keyword or for a truth value.
            let has_truth = ["#true>", "#false>"].iter().any(|name| text.contains(name));
            omn::writer::write(&mut *sink, &ontology, Some(&prefixes)).map_err(failed)?;
            if has_truth || sink.read_back(syntax).is_err() {
                sink.bytes.clear();
                omn::writer::write(&mut *sink, &ontology, None).map_err(failed)?;
                sink.read_back(syntax)?;
            }
        }
        // The writer of nested XML loses anonymous individuals, or never ends on a cycle of them.
        Syntax::RdfXml if !scan::tokens(text).any(|(_, word)| word.starts_with("_:")) => {
            sink.budget.afford(RDF_XML_MEMORY * text.len())?;
            rdf::writer::write(sink, &ontology, None).map_err(failed)?;
        }
        _ => {
            rdf::writer::write_to_rdf_format(&mut *sink, &ontology, "ttl").map_err(failed)?;
            if syntax == Syntax::RdfXml {
                let turtle = std::mem::take(&mut sink.bytes);
                write_flat_xml(&turtle, sink).map_err(|it| Error::new(it.to_string(), None))?;
            }
        }
    }
    Ok(())
}

/// Writes each triple of the Turtle by itself, in RDF/XML.
fn write_flat_xml(turtle: &[u8], sink: &mut Sink) -> io::Result<()> {
    let mut serializer = RdfXmlSerializer::new().for_writer(sink);
    // The parser would name some blank nodes at random.
    let mut blanks = OrderedSet::default();
    let mut rename = |blank: &mut BlankNode| {
        *blank = BlankNode::new_unchecked(format!("b{}", blanks.insert_full(blank.clone()).0));
    };
    for triple in TurtleParser::new().lenient().for_slice(turtle) {
        let mut triple = triple.map_err(io::Error::other)?;
        if let NamedOrBlankNode::BlankNode(blank) = &mut triple.subject {
            rename(blank);
        }
        if let Term::BlankNode(blank) = &mut triple.object {
            rename(blank);
        }
        serializer.serialize_triple(&triple)?;
    }
    serializer.finish().map(drop)
}

/// Collects what is written, and fails once the budget is spent.
struct Sink<'a> {
    bytes: Vec<u8>,
    budget: &'a Budget,
    stop: Option<Stop>,
}

impl Sink<'_> {
    /// Fails if what was written does not parse.
    fn read_back(&self, syntax: Syntax) -> Result<(), Error> {
        super::parse(&String::from_utf8_lossy(&self.bytes), syntax, "", self.budget).map(drop)
    }
}

impl Write for Sink<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.budget.spend(bytes.len()).map_err(|stop| io::Error::other(*self.stop.insert(stop)))?;
        self.bytes.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Drops the `_:` that horned-owl's reader keeps in a blank node's label and its writers add again.
struct BareLabels;

impl VisitMut<RcStr> for BareLabels {
    fn visit_anonymous_individual(&mut self, individual: &mut AnonymousIndividual<RcStr>) {
        individual.0 = individual.0.trim_start_matches("_:").into();
    }
}
