//! Collects the names and statements of one document, whatever its syntax.

use std::sync::Arc;

use super::{Error, OWL, Ontology, RDF, RDFS, STANDARD_PREFIXES, XSD};
use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedMap, Set};
use crate::logic::{
    Axiom, Characteristic, Concept, ConceptId, Datatype, IndividualId, NotUnderstood, Origin, Path,
    Role, Statement, Value, ValueId, Vocabulary,
};

pub const TOP_OBJECT_PROPERTY: &str = "http://www.w3.org/2002/07/owl#topObjectProperty";
pub const TOP_DATA_PROPERTY: &str = "http://www.w3.org/2002/07/owl#topDataProperty";
/// How many characters of an axiom that is not understood are kept.
const LONGEST_TEXT: usize = 300;

/// What earlier documents declared, beyond what a vocabulary holds.
#[derive(Clone, Debug, Default)]
pub struct Declared {
    pub(super) annotation_properties: Set<String>,
    /// The data range that each defined datatype stands for.
    pub(super) datatypes: Map<String, ConceptId>,
    /// The datatypes that have a definition, understood or not.
    pub(super) defined: Set<String>,
}

/// Why an axiom gave no statement.
#[derive(Clone)]
pub enum Refusal {
    /// It has this construct, which is not understood.
    Construct(String),
    Fatal(Error),
}

impl From<Stop> for Refusal {
    fn from(stop: Stop) -> Self {
        Self::Fatal(stop.into())
    }
}

pub type Lowered<T> = Result<T, Refusal>;

pub fn refuse<T>(construct: impl Into<String>) -> Lowered<T> {
    Err(Refusal::Construct(construct.into()))
}

/// An IRI with a standard prefix, or else in angle brackets.
pub fn abbreviated(iri: &str) -> String {
    let with_prefix =
        |(prefix, namespace)| Some(format!("{prefix}:{}", iri.strip_prefix(namespace)?));
    STANDARD_PREFIXES.into_iter().find_map(with_prefix).unwrap_or_else(|| format!("<{iri}>"))
}

/// Whether the IRI names one of the datatypes of the standards, understood or not.
pub fn is_standard_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || Datatype::from_iri(iri).is_some()
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
}

/// The value of a literal that has a datatype, or a language, or neither.
pub fn literal_value(text: &str, datatype: Option<&str>, language: Option<&str>) -> Lowered<Value> {
    let value = match (language, datatype) {
        (Some(language), _) if !language.is_empty() => Value::tagged(text, language),
        (None, Some(iri)) => match Datatype::from_iri(iri) {
            // OWL/XML writes such a literal without the closing `@`.
            Some(Datatype::PlainLiteral) if !text.contains('@') => {
                Value::parse(text, Datatype::String)
            }
            Some(datatype) => Value::parse(text, datatype),
            None => return refuse(format!("datatype {}", abbreviated(iri))),
        },
        _ => Value::parse(text, Datatype::String),
    };
    value.map_or_else(
        || {
            refuse(format!(
                "literal that is no {}",
                datatype.map_or("tagged string".into(), abbreviated)
            ))
        },
        Ok,
    )
}

/// One document's statements so far, over the session's vocabulary.
pub struct Builder<'a> {
    pub vocabulary: &'a mut Vocabulary,
    pub declared: &'a mut Declared,
    pub budget: &'a Budget,
    /// The line of the axiom at hand.
    pub line: Option<usize>,
    pub ontology: Ontology,
    file: Arc<str>,
    stated: Set<Axiom>,
    anonymous: Map<String, IndividualId>,
    /// By IRI: whether the label is in English or in no language, and the label.
    labels: OrderedMap<String, (bool, String)>,
}

impl<'a> Builder<'a> {
    pub fn new(
        file: Arc<str>,
        vocabulary: &'a mut Vocabulary,
        declared: &'a mut Declared,
        budget: &'a Budget,
    ) -> Self {
        Self {
            vocabulary,
            declared,
            budget,
            line: None,
            ontology: Ontology::default(),
            file,
            stated: Set::default(),
            anonymous: Map::default(),
            labels: OrderedMap::default(),
        }
    }

    pub fn finish(self) -> Ontology {
        let labels = self.labels.into_iter().map(|(iri, (_, label))| (iri, label)).collect();
        Ontology { labels, ..self.ontology }
    }

    fn origin(&self) -> Option<Origin> {
        Some(Origin { file: Arc::clone(&self.file), line: self.line })
    }

    pub fn state(&mut self, axiom: Axiom) {
        let mut key = axiom.clone();
        if let Axiom::Disjoint(concepts) = &mut key {
            concepts.sort_unstable();
        }
        if self.stated.insert(key) {
            self.ontology.statements.push(Statement { origin: self.origin(), ..axiom.into() });
        }
    }

    /// States that each item is related to the next.
    pub fn state_linked<T: Copy>(&mut self, items: &[T], relation: fn(T, T) -> Axiom) {
        items.windows(2).for_each(|pair| self.state(relation(pair[0], pair[1])));
    }

    /// Records the axiom, which `text` spells, as not understood if it was refused.
    pub fn settle(
        &mut self,
        outcome: Lowered<()>,
        text: impl FnOnce() -> String,
    ) -> Result<(), Error> {
        match outcome {
            Ok(()) => {}
            Err(Refusal::Fatal(error)) => {
                return Err(Error { line: error.line.or(self.line), ..error });
            }
            Err(Refusal::Construct(construct)) => {
                let mut text = text();
                if let Some((end, _)) = text.char_indices().nth(LONGEST_TEXT) {
                    text.replace_range(end.., "...");
                }
                self.ontology.not_understood.push(NotUnderstood {
                    construct,
                    text,
                    origin: self.origin(),
                });
            }
        }
        Ok(self.budget.spend(30)?)
    }

    fn repair(&mut self, message: String) {
        self.ontology.repairs.entry(message).or_insert(self.line);
    }

    pub fn label(&mut self, iri: &str, label: &str, language: Option<&str>) {
        let is_english = language.is_none_or(|tag| {
            tag.split('-').next().is_some_and(|tag| tag.eq_ignore_ascii_case("en"))
        });
        if self.labels.get(iri).is_none_or(|(was_english, _)| is_english && !was_english) {
            self.labels.insert(iri.into(), (is_english, label.trim().into()));
        }
    }

    pub fn concept(&mut self, concept: Concept) -> ConceptId {
        self.vocabulary.add_concept(match concept {
            Concept::And(parts) | Concept::Or(parts) if parts.len() == 1 => return parts[0],
            Concept::And(parts) if parts.is_empty() => Concept::Top,
            Concept::Or(parts) if parts.is_empty() => Concept::Bottom,
            Concept::OneOf(individuals) if individuals.is_empty() => Concept::Bottom,
            Concept::Values(values) if values.is_empty() => Concept::Bottom,
            other => other,
        })
    }

    pub fn class(&mut self, iri: &str) -> Lowered<ConceptId> {
        if self.declared.datatypes.contains_key(iri) {
            return refuse("datatype used as a class");
        }
        if is_standard_datatype(iri) {
            self.repair(format!(
                "{} stands where a class must, and is read as one",
                abbreviated(iri)
            ));
        }
        let concept = match (iri.strip_prefix(OWL), iri.strip_prefix(RDFS)) {
            (Some("Thing"), _) | (_, Some("Resource")) => Concept::Top,
            (Some("Nothing"), _) => Concept::Bottom,
            _ => Concept::Name(self.vocabulary.add_name(iri)),
        };
        Ok(self.concept(concept))
    }

    /// A class that no other name stands for.
    pub fn anonymous_class(&mut self) -> ConceptId {
        let name = unused("_:class", self.vocabulary.names().len(), |name| {
            self.vocabulary.find_name(name).is_some()
        });
        let name = self.vocabulary.add_name(&name);
        self.concept(Concept::Name(name))
    }

    /// The individual that a blank node's label stands for in this document.
    pub fn anonymous(&mut self, label: &str) -> IndividualId {
        *self.anonymous.entry(label.into()).or_insert_with(|| {
            let count = self.vocabulary.individuals().len();
            let name = unused("_:b", count, |name| self.vocabulary.find_individual(name).is_some());
            self.vocabulary.add_individual(&name)
        })
    }

    pub fn declare_property(&mut self, iri: &str, is_data: bool) {
        if !iri.starts_with(OWL) {
            self.vocabulary.add_role(iri, is_data);
        }
    }

    pub fn property(&mut self, iri: &str, is_data: bool) -> Lowered<Role> {
        if iri == TOP_DATA_PROPERTY || iri.strip_prefix(RDF) == Some("type") {
            return refuse(abbreviated(iri));
        }
        let role = Role::forward(self.vocabulary.add_role(iri, is_data));
        if self.vocabulary.is_data(role.name) != is_data {
            return refuse("property used both for objects and for data");
        }
        match iri.strip_prefix(OWL) {
            Some("topObjectProperty") => self.make_universal(role),
            Some("bottomObjectProperty" | "bottomDataProperty") => {
                let nothing = self.concept(Concept::Bottom);
                self.state(Axiom::Domain(role, nothing));
            }
            _ => {}
        }
        Ok(role)
    }

    /// A symmetric and transitive role that links everything to one element links all pairs.
    fn make_universal(&mut self, role: Role) {
        let hub = self.vocabulary.add_individual("_:hub");
        let (top, hub) = (self.concept(Concept::Top), self.concept(Concept::OneOf(vec![hub])));
        let linked = self.concept(Concept::Exists(Path::single(role), hub));
        self.state(Axiom::Inclusion(top, linked));
        self.state(Axiom::Characteristic(Characteristic::Symmetric, role));
        self.state(Axiom::Characteristic(Characteristic::Transitive, role));
    }

    pub fn datatype(&mut self, iri: &str) -> Lowered<ConceptId> {
        match (Datatype::from_iri(iri), self.declared.datatypes.get(iri)) {
            (Some(Datatype::Literal), _) => Ok(self.concept(Concept::Top)),
            (Some(datatype), _) => Ok(self.concept(Concept::Datatype(datatype))),
            (None, Some(&range)) => Ok(range),
            (None, None) => refuse(format!("datatype {}", abbreviated(iri))),
        }
    }

    /// The datatype of a range axiom. One that nothing defines may be any set of values, and
    /// there the largest gives every model that another does.
    pub fn datatype_as_range(&mut self, iri: &str) -> Lowered<ConceptId> {
        if is_standard_datatype(iri) || self.declared.defined.contains(iri) {
            return self.datatype(iri);
        }
        self.repair(format!(
            "the datatype <{iri}> has no definition, so as a range it allows any value"
        ));
        Ok(self.concept(Concept::Top))
    }

    /// Lets a datatype stand for a data range. It cannot stand for two.
    pub fn define_datatype(&mut self, iri: &str, range: ConceptId) -> Lowered<()> {
        if is_standard_datatype(iri)
            || *self.declared.datatypes.entry(iri.into()).or_insert(range) != range
        {
            return refuse("second definition of a datatype");
        }
        Ok(())
    }

    pub fn value(
        &mut self,
        text: &str,
        datatype: Option<&str>,
        language: Option<&str>,
    ) -> Lowered<ValueId> {
        Ok(self.vocabulary.add_value(literal_value(text, datatype, language)?))
    }
}

/// The stem with the first number past `count` that makes a name not taken.
fn unused(stem: &str, count: usize, is_taken: impl Fn(&str) -> bool) -> String {
    (count + 1..)
        .map(|number| format!("{stem}{number}"))
        .find(|name| !is_taken(name))
        .unwrap_or_default()
}

/// Tries the definitions again while that makes more of them succeed, as they may use one another.
pub fn define_all<T>(mut definitions: Vec<T>, mut define: impl FnMut(&T) -> bool) {
    loop {
        let count = definitions.len();
        definitions.retain(|definition| !define(definition));
        if definitions.len() == count {
            return;
        }
    }
}
