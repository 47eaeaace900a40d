//! Turns functional syntax into any other syntax with horned-owl, within a budget.

use std::io::{self, Write};

use horned_owl::io::{omn, owx, rdf};
use horned_owl::model::{AnonymousIndividual, MutableOntology, RcStr};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::visitor::mutable::{VisitMut, WalkMut};

use super::{Error, MOST_MANCHESTER_NESTING, MOST_NESTING, Syntax, guard, structural};
use crate::budget::{Budget, Stop};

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
    String::from_utf8(sink.bytes).map_err(|error| failed(error.to_string()))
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
    let written = match syntax {
        // Given prefixes, this writer abbreviates inside `IRI=`, which other tools read as it stands.
        Syntax::OwlXml => owx::writer::write(sink, &ontology, None),
        Syntax::Manchester => omn::writer::write(sink, &ontology, Some(&prefixes)),
        Syntax::Turtle => rdf::writer::write_to_rdf_format(sink, &ontology, "ttl"),
        _ => {
            sink.budget.afford(RDF_XML_MEMORY * text.len())?;
            rdf::writer::write(sink, &ontology, None)
        }
    };
    written.map(drop).map_err(|error| Error::new(error.to_string(), None))
}

/// Collects what is written, and fails once the budget is spent.
struct Sink<'a> {
    bytes: Vec<u8>,
    budget: &'a Budget,
    stop: Option<Stop>,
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
