//! The names in use, and the arena in which concepts are interned.

use std::ops::Index;
use std::sync::Arc;

use super::{Concept, ConceptId, Value, composed};
use crate::index::{OrderedMap, OrderedSet, index_type};

index_type! {
    /// A concept name.
    NameId
}
index_type! {
    /// A role name or a data property.
    RoleId
}
index_type! {
    /// An individual name.
    IndividualId
}
index_type! {
    /// A literal value.
    ValueId
}

/// Names by kind, each under its full spelling (for OWL, the IRI), and interned concepts.
///
/// Spellings are [`composed`]. It only grows, so an index stays valid in every later clone.
#[derive(Clone, Debug, Default)]
pub struct Vocabulary {
    names: OrderedSet<Arc<str>>,
    /// Whether each role is a data property.
    roles: OrderedMap<Arc<str>, bool>,
    individuals: OrderedSet<Arc<str>>,
    values: OrderedSet<Value>,
    concepts: OrderedSet<Concept>,
    /// The [`Vocabulary::text_length`] of each concept.
    text_lengths: Vec<u32>,
}

/// How large a [`Vocabulary`] was at some time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct VocabularySize([usize; 5]);

impl Vocabulary {
    pub fn size(&self) -> VocabularySize {
        let Self { names, roles, individuals, values, concepts, .. } = self;
        VocabularySize([names.len(), roles.len(), individuals.len(), values.len(), concepts.len()])
    }

    /// Takes back all that was added since the vocabulary had this size.
    pub fn truncate(&mut self, size: VocabularySize) {
        let VocabularySize([names, roles, individuals, values, concepts]) = size;
        self.names.truncate(names);
        self.roles.truncate(roles);
        self.individuals.truncate(individuals);
        self.values.truncate(values);
        self.concepts.truncate(concepts);
        self.text_lengths.truncate(concepts);
    }

    pub fn add_name(&mut self, text: &str) -> NameId {
        self.find_name(text)
            .unwrap_or_else(|| NameId::new(self.names.insert_full(composed(text).into()).0))
    }

    /// Adds a role. One that exists keeps its kind.
    pub fn add_role(&mut self, text: &str, is_data: bool) -> RoleId {
        self.find_role(text).unwrap_or_else(|| {
            RoleId::new(self.roles.insert_full(composed(text).into(), is_data).0)
        })
    }

    /// Adds an individual. One that is spelled `_:name` is anonymous.
    pub fn add_individual(&mut self, text: &str) -> IndividualId {
        self.find_individual(text).unwrap_or_else(|| {
            IndividualId::new(self.individuals.insert_full(composed(text).into()).0)
        })
    }

    pub fn add_value(&mut self, value: Value) -> ValueId {
        ValueId::new(self.values.insert_full(value).0)
    }

    pub fn add_concept(&mut self, concept: Concept) -> ConceptId {
        let (index, is_new) = self.concepts.insert_full(concept);
        if is_new {
            let length = self.measure(&self.concepts[index]);
            self.text_lengths.push(length.try_into().unwrap_or(u32::MAX));
        }
        ConceptId::new(index)
    }

    /// Roughly the bytes of a concept as text with full names, up to 4 GB. A part counts each time
    /// that it occurs, so this can be exponential in the number of concepts.
    pub fn text_length(&self, concept: ConceptId) -> usize {
        self.text_lengths[concept.index()] as usize
    }

    fn measure(&self, concept: &Concept) -> usize {
        const CONSTRUCTOR: usize = 6;
        // A copy made for a reduction keeps its concepts, but may lack their individuals and values.
        let individual = |id: &IndividualId| Some(self.individuals.get_index(id.index())?.len());
        let value = |id: &ValueId| Some(self.values.get_index(id.index())?.lexical().len());
        let names = match concept {
            Concept::Name(name) => self[*name].len(),
            Concept::OneOf(members) => members.iter().filter_map(individual).sum(),
            Concept::Values(values) => values.iter().filter_map(value).sum(),
            Concept::HasSelf(role) => self[role.name].len(),
            _ => concept.path().map_or(0, |path| self[path.role.name].len()),
        };
        let parts = concept.parts().iter().map(|&part| self.text_length(part));
        parts.fold(CONSTRUCTOR + names, usize::saturating_add)
    }

    pub fn find_name(&self, text: &str) -> Option<NameId> {
        self.names.get_index_of(&*composed(text)).map(NameId::new)
    }

    pub fn find_role(&self, text: &str) -> Option<RoleId> {
        self.roles.get_index_of(&*composed(text)).map(RoleId::new)
    }

    pub fn find_individual(&self, text: &str) -> Option<IndividualId> {
        self.individuals.get_index_of(&*composed(text)).map(IndividualId::new)
    }

    pub fn find_value(&self, value: &Value) -> Option<ValueId> {
        self.values.get_index_of(value).map(ValueId::new)
    }

    pub fn is_data(&self, role: RoleId) -> bool {
        self.roles[role.index()]
    }

    /// An anonymous individual may denote any element, even under unique names, and is no answer.
    pub fn is_anonymous(&self, individual: IndividualId) -> bool {
        self[individual].starts_with("_:")
    }

    pub fn names(&self) -> impl ExactSizeIterator<Item = NameId> + Clone + use<> {
        (0..self.names.len()).map(NameId::new)
    }

    pub fn roles(&self) -> impl ExactSizeIterator<Item = RoleId> + Clone + use<> {
        (0..self.roles.len()).map(RoleId::new)
    }

    pub fn individuals(&self) -> impl ExactSizeIterator<Item = IndividualId> + Clone + use<> {
        (0..self.individuals.len()).map(IndividualId::new)
    }

    /// The individuals that are not anonymous.
    pub fn named_individuals(&self) -> impl Iterator<Item = IndividualId> + Clone {
        self.individuals().filter(|&individual| !self.is_anonymous(individual))
    }

    pub fn values(&self) -> impl ExactSizeIterator<Item = ValueId> + Clone + use<> {
        (0..self.values.len()).map(ValueId::new)
    }

    pub fn concept_count(&self) -> usize {
        self.concepts.len()
    }
}

impl Index<NameId> for Vocabulary {
    type Output = str;

    fn index(&self, name: NameId) -> &str {
        &self.names[name.index()]
    }
}

impl Index<RoleId> for Vocabulary {
    type Output = str;

    fn index(&self, role: RoleId) -> &str {
        self.roles.get_index(role.index()).map_or("", |(text, _)| text)
    }
}

impl Index<IndividualId> for Vocabulary {
    type Output = str;

    fn index(&self, individual: IndividualId) -> &str {
        &self.individuals[individual.index()]
    }
}

impl Index<ValueId> for Vocabulary {
    type Output = Value;

    fn index(&self, value: ValueId) -> &Value {
        &self.values[value.index()]
    }
}

impl Index<ConceptId> for Vocabulary {
    type Output = Concept;

    fn index(&self, concept: ConceptId) -> &Concept {
        &self.concepts[concept.index()]
    }
}
