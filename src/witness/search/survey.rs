//! What the encodings of all sizes need to know about a problem.

use fixedbitset::FixedBitSet;

use crate::budget::{Budget, Stop};
use crate::index::OrderedSet;
use crate::logic::{
    Atom, Axiom, Concept, ConceptId, IndividualId, KnowledgeBase, Query, Region, Term, Value,
    regions,
};

/// The most values that are taken from one region.
const MOST_VALUES: u64 = 1024;

/// A problem, with what its statements and its query use.
pub struct Survey<'a> {
    pub kb: &'a KnowledgeBase,
    pub query: &'a Query,
    /// How many individuals have an element of their own.
    pub fixed: usize,
    /// The most individuals that one axiom sets apart, and at least one.
    pub different: usize,
    /// Whether some concept looks along an edge backward.
    pub has_inverses: bool,
    concepts: usize,
    regions: Vec<Region>,
    /// How many values of one region an object may need.
    values_needed: u64,
}

impl<'a> Survey<'a> {
    pub fn new(kb: &'a KnowledgeBase, query: &'a Query, budget: &Budget) -> Result<Self, Stop> {
        let vocabulary = &kb.vocabulary;
        budget.spend(2 * kb.statements.len() + vocabulary.individuals().len())?;
        let (mut pending, mut values) = (Vec::<ConceptId>::new(), OrderedSet::default());
        let (mut disjoint, mut largest, mut different) = (0, 1, 1);
        for (_, axiom) in kb.axioms() {
            pending.extend(axiom.concepts());
            match *axiom {
                Axiom::Different(ref individuals) => different = different.max(individuals.len()),
                Axiom::HasValue(_, _, value) | Axiom::NotHasValue(_, _, value) => {
                    values.extend([value])
                }
                Axiom::DisjointRoles(ref roles) => {
                    disjoint +=
                        roles.iter().filter(|role| vocabulary.is_data(role.name)).count() as u64;
                }
                _ => {}
            }
        }
        for &atom in query.disjuncts.iter().flatten() {
            if let Atom::Concept(concept, _) = atom {
                pending.push(concept);
            }
            values.extend(atom.terms().filter_map(|term| match term {
                Term::Value(value) => Some(value),
                _ => None,
            }));
        }
        let mut seen = FixedBitSet::with_capacity(vocabulary.concept_count());
        let (mut datatypes, mut has_inverses) = (Vec::new(), false);
        while let Some(concept) = pending.pop() {
            budget.spend(2)?;
            if seen.put(concept.index()) {
                continue;
            }
            pending.extend(vocabulary[concept].parts());
            has_inverses |= vocabulary[concept].path().is_some_and(|path| path.role.inverse);
            match vocabulary[concept] {
                Concept::AtLeast(number, path, _)
                | Concept::AtMost(number, path, _)
                | Concept::Exactly(number, path, _)
                    if vocabulary.is_data(path.role.name) =>
                {
                    largest = largest.max(number.saturating_add(1));
                }
                Concept::Datatype(datatype) => datatypes.push(datatype),
                Concept::Values(ref listed) => values.extend(listed),
                _ => {}
            }
        }
        let has_data =
            !values.is_empty() || vocabulary.roles().any(|role| vocabulary.is_data(role));
        let values: Vec<_> = values.iter().map(|&value| vocabulary[value].clone()).collect();
        Ok(Self {
            kb,
            query,
            fixed: vocabulary.individuals().filter(|&individual| is_fixed(kb, individual)).count(),
            different,
            has_inverses,
            concepts: seen.count_ones(..),
            regions: if has_data { regions(&datatypes, &values) } else { Vec::new() },
            values_needed: largest.saturating_add(disjoint),
        })
    }

    /// Whether the first encoding is surely far below the memory limit.
    pub fn is_small(&self) -> bool {
        self.fixed.max(self.different) <= 8
            && self.concepts + self.kb.statements.len() + self.regions.len() <= 2_000
    }

    /// The data values to choose from in a model with `size` objects.
    pub fn values(&self, size: usize) -> Vec<Value> {
        let count = self.values_needed.saturating_mul(size as u64).min(MOST_VALUES) as usize;
        self.regions.iter().flat_map(|region| region.values().take(count)).collect()
    }
}

/// Whether the individual differs from all others of which this holds.
pub fn is_fixed(kb: &KnowledgeBase, individual: IndividualId) -> bool {
    kb.unique_names && !kb.vocabulary.is_anonymous(individual)
}
