//! Writes a knowledge base, or a witness as an ABox, in OWL.

use horned_owl::io::{ofn, omn, owx, rdf};
use horned_owl::model::{AnonymousIndividual, MutableOntology, RcStr};
use horned_owl::ontology::component_mapped::RcComponentMappedOntology;
use horned_owl::visitor::mutable::{VisitMut, WalkMut};

use super::functional::{NAMESPACE, Writer, call, iri, literal, quoted};
use super::{Error, RDFS, STANDARD_PREFIXES, Syntax, guard, structural};
use crate::budget::Budget;
use crate::logic::{
    Axiom, ElementId, Interpretation, KnowledgeBase, Role, StatementId, Vocabulary,
};

/// An ontology as text.
#[derive(Debug)]
pub struct Exported {
    pub text: String,
    /// The statements that are left out, because OWL has no closure of a role.
    pub omitted: Vec<StatementId>,
}

/// The knowledge base in OWL. Unique names become an axiom.
pub fn export_knowledge_base<'a>(
    kb: &KnowledgeBase,
    labels: impl IntoIterator<Item = (&'a str, &'a str)>,
    syntax: Syntax,
    budget: &Budget,
) -> Result<Exported, Error> {
    let writer = Writer { vocabulary: &kb.vocabulary, syntax, budget };
    let (mut lines, mut omitted) = (writer.declarations(), Vec::new());
    for (name, label) in labels {
        lines.push(format!("AnnotationAssertion(<{RDFS}label> {} {})", iri(name), quoted(label)));
    }
    for (statement, axiom) in kb.axioms() {
        match writer.axiom(axiom) {
            Some(line) => lines.push(line),
            None => omitted.push(statement),
        }
        budget.spend(100)?;
    }
    let named: Vec<_> = kb.vocabulary.named_individuals().collect();
    if kb.unique_names && named.len() > 1 {
        lines.extend(writer.axiom(&Axiom::Different(named)));
    }
    Ok(Exported { text: document(&lines, syntax)?, omitted })
}

/// The facts of an interpretation as assertions about distinct individuals.
pub fn export_witness(
    vocabulary: &Vocabulary,
    witness: &Interpretation,
    syntax: Syntax,
    budget: &Budget,
) -> Result<String, Error> {
    let writer = Writer { vocabulary, syntax, budget };
    let mut lines = writer.declarations();
    let mut names = vec![String::new(); witness.size];
    for individual in vocabulary.named_individuals() {
        match witness.element_of(individual).map(|element| &mut names[element.index()]) {
            Some(name) if name.is_empty() => *name = writer.individual(individual),
            Some(name) => {
                lines.push(format!("SameIndividual({name} {})", writer.individual(individual)))
            }
            None => {}
        }
    }
    let is_taken = |name: &String| {
        [name.clone(), format!("{NAMESPACE}{name}")]
            .iter()
            .any(|name| vocabulary.find_individual(name).is_some())
    };
    let mut fresh = (1..).map(|number| format!("_{number}")).filter(|name| !is_taken(name));
    let mut objects = Vec::new();
    for (element, name) in witness.elements().zip(&mut names) {
        budget.spend(50)?;
        if let Some(value) = witness.values.get(&element) {
            *name = literal(value);
            continue;
        }
        if name.is_empty() {
            *name = iri(&fresh.next().unwrap_or_default());
            lines.push(format!("Declaration(NamedIndividual({name}))"));
        }
        objects.push(name.clone());
    }
    lines.extend((objects.len() > 1).then(|| call("DifferentIndividuals", objects)));
    let name = |element: &ElementId| &names[element.index()];
    for class in vocabulary.names() {
        budget.spend(30 * witness.members(class).len())?;
        let assertion = |member| format!("ClassAssertion({} {})", writer.name(class), name(member));
        lines.extend(witness.members(class).iter().map(assertion));
    }
    for role in vocabulary.roles().map(Role::forward) {
        budget.spend(30 * witness.edges(role.name).len())?;
        for (from, to) in witness.edges(role.name) {
            lines.push(format!(
                "{}PropertyAssertion({} {} {})",
                writer.kind(role),
                writer.role(role),
                name(from),
                name(to)
            ));
        }
    }
    document(&lines, syntax)
}

/// The axioms, which are in functional syntax, as a document in any syntax.
fn document(axioms: &[String], syntax: Syntax) -> Result<String, Error> {
    let prefixes = STANDARD_PREFIXES.into_iter().chain([("", NAMESPACE)]);
    let prefixes: String =
        prefixes.map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)\n")).collect();
    let text = format!(
        "{prefixes}\nOntology(<{}>\n{}\n)\n",
        NAMESPACE.trim_end_matches('#'),
        axioms.join("\n")
    );
    if syntax == Syntax::Functional {
        return Ok(text);
    }
    let failed = |reason: String| {
        Error::new(
            format!(
                "it cannot be written in {}, but can in functional syntax (.ofn): {reason}",
                syntax.name()
            ),
            None,
        )
    };
    let converted = guard::contained(|| {
        structural::check(&text)?;
        let convert = || {
            let (components, prefixes): (structural::Components, _) =
                ofn::reader::read(&mut text.as_bytes(), structural::configuration())?;
            let mut ontology = RcComponentMappedOntology::default();
            for mut component in components {
                WalkMut::new(BareLabels).annotated_component(&mut component);
                ontology.insert(component);
            }
            match syntax {
                // Given prefixes, this writer abbreviates inside `IRI=`, which other tools read as it stands.
                Syntax::OwlXml => owx::writer::write(Vec::new(), &ontology, None),
                Syntax::Manchester => omn::writer::write(Vec::new(), &ontology, Some(&prefixes)),
                Syntax::Turtle => rdf::writer::write_to_rdf_format(Vec::new(), &ontology, "ttl"),
                _ => rdf::writer::write(Vec::new(), &ontology, None),
            }
        };
        convert().map_err(|error| Error::new(error.to_string(), None))
    });
    String::from_utf8(converted.map_err(|error| failed(error.message))?)
        .map_err(|error| failed(error.to_string()))
}

/// Drops the `_:` that horned-owl's reader keeps in a blank node's label and its writers add again.
struct BareLabels;

impl VisitMut<RcStr> for BareLabels {
    fn visit_anonymous_individual(&mut self, individual: &mut AnonymousIndividual<RcStr>) {
        individual.0 = individual.0.trim_start_matches("_:").into();
    }
}
