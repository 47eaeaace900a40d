//! Writes a knowledge base, or a witness as an ABox, in OWL.

use super::functional::{NAMESPACE, Writer, call, iri, literal, quoted};
use super::{Error, MOST_NESTING, RDFS, STANDARD_PREFIXES, Syntax, convert, structural};
use crate::budget::{Budget, Stop};
use crate::logic::{
    Axiom, ElementId, Interpretation, KnowledgeBase, Role, StatementId, Vocabulary,
};

/// An ontology as text.
#[derive(Debug)]
pub struct Exported {
    pub text: String,
    /// The statements that are left out, because OWL has no closure of a role.
    pub omitted: Vec<StatementId>,
    /// The limit of reading that the text is past, if any.
    pub unloadable: Option<Error>,
}

/// A document in functional syntax that grows within a budget.
struct Draft<'a> {
    text: String,
    budget: &'a Budget,
}

impl<'a> Draft<'a> {
    fn new(budget: &'a Budget) -> Self {
        let prefixes = STANDARD_PREFIXES.into_iter().chain([("", NAMESPACE)]);
        let prefixes: String =
            prefixes.map(|(prefix, iri)| format!("Prefix({prefix}:=<{iri}>)\n")).collect();
        Self {
            text: format!("{prefixes}\nOntology(<{}>\n", NAMESPACE.trim_end_matches('#')),
            budget,
        }
    }

    fn add(&mut self, lines: impl IntoIterator<Item = String>) -> Result<(), Stop> {
        lines.into_iter().try_for_each(|line| {
            self.text.extend([&line, "\n"]);
            self.budget.spend(line.len())
        })
    }

    /// The whole document in any syntax.
    fn finish(self, syntax: Syntax, omitted: Vec<StatementId>) -> Result<Exported, Error> {
        let text = self.text + ")\n";
        if syntax == Syntax::Functional {
            return Ok(Exported {
                unloadable: structural::check(&text, MOST_NESTING).err(),
                text,
                omitted,
            });
        }
        let text = convert::convert(&text, syntax, self.budget)?;
        Ok(Exported { text, omitted, unloadable: None })
    }
}

/// The knowledge base in OWL. Unique names become an axiom.
pub fn export_knowledge_base<'a>(
    kb: &KnowledgeBase,
    labels: impl IntoIterator<Item = (&'a str, &'a str)>,
    syntax: Syntax,
    budget: &Budget,
) -> Result<Exported, Error> {
    let writer = Writer::new(&kb.vocabulary, syntax, budget);
    let (mut draft, mut omitted) = (Draft::new(budget), Vec::new());
    draft.add(writer.declarations())?;
    draft.add(labels.into_iter().map(|(name, label)| {
        format!("AnnotationAssertion(<{RDFS}label> {} {})", iri(name), quoted(label))
    }))?;
    for (statement, axiom) in kb.axioms() {
        match writer.statement(axiom)? {
            Some(line) => draft.add([line])?,
            None => omitted.push(statement),
        }
    }
    let named: Vec<_> = kb.vocabulary.named_individuals().collect();
    if kb.unique_names && named.len() > 1 {
        draft.add(writer.statement(&Axiom::Different(named))?)?;
    }
    draft.finish(syntax, omitted)
}

/// The facts of an interpretation as assertions about distinct individuals.
pub fn export_witness(
    vocabulary: &Vocabulary,
    witness: &Interpretation,
    syntax: Syntax,
    budget: &Budget,
) -> Result<Exported, Error> {
    let (writer, mut draft) = (Writer::new(vocabulary, syntax, budget), Draft::new(budget));
    draft.add(writer.declarations())?;
    let mut names = vec![String::new(); witness.size];
    for individual in vocabulary.named_individuals() {
        match witness.element_of(individual).map(|element| &mut names[element.index()]) {
            Some(name) if name.is_empty() => *name = writer.individual(individual),
            Some(name) => {
                draft.add([format!("SameIndividual({name} {})", writer.individual(individual))])?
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
            draft.add([format!("Declaration(NamedIndividual({name}))")])?;
        }
        objects.push(name.clone());
    }
    draft.add((objects.len() > 1).then(|| call("DifferentIndividuals", objects)))?;
    let name = |element: &ElementId| &names[element.index()];
    for class in vocabulary.names() {
        let assertion = |member| format!("ClassAssertion({} {})", writer.name(class), name(member));
        draft.add(witness.members(class).iter().map(assertion))?;
    }
    for role in vocabulary.roles().map(Role::forward) {
        let (kind, property) = (writer.kind(role), writer.role(role));
        draft.add(witness.edges(role.name).iter().map(|(from, to)| {
            format!("{kind}PropertyAssertion({property} {} {})", name(from), name(to))
        }))?;
    }
    draft.finish(syntax, Vec::new())
}
