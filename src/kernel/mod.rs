//! Evaluates concepts, axioms and queries in a finite interpretation (paper, sections 2.2 and 2.3).
//!
//! This is the trusted part. It shares no code with any reduction, and only [`certify`] can make a
//! [`CounterModel`].

mod axioms;
mod candidates;
mod closures;
mod concepts;
mod graph;
mod join;
mod pattern;
mod plan;
mod shape;
#[cfg(test)]
mod tests;

use std::rc::Rc;

use fixedbitset::FixedBitSet;

use crate::budget::{Budget, Stop};
use crate::index::Map;
use crate::logic::{
    ConceptId, ElementId, Interpretation, KnowledgeBase, NameId, Query, StatementId, Term,
    Vocabulary,
};

/// A finite model of a knowledge base in which a query has no match.
#[derive(Clone, Debug)]
pub struct CounterModel(Interpretation);

impl CounterModel {
    pub fn interpretation(&self) -> &Interpretation {
        &self.0
    }
}

/// Why an interpretation is no counter-model.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    Malformed(String),
    /// All else holds, but the knowledge base has axioms that cannot be checked.
    NotUnderstood,
    Axiom {
        statement: StatementId,
        elements: Vec<ElementId>,
    },
    Match(Match),
}

/// A way to satisfy one disjunct of a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    pub disjunct: usize,
    /// The element of each variable that the disjunct uses.
    pub binding: Vec<Option<ElementId>>,
}

impl Match {
    /// The element of a variable or of an individual, in the interpretation that has the match.
    pub fn element(&self, term: Term, interpretation: &Interpretation) -> Option<ElementId> {
        match term {
            Term::Variable(variable) => self.binding[variable.index()],
            Term::Individual(individual) => interpretation.element_of(individual),
            Term::Value(_) => None,
        }
    }
}

/// Checks that the interpretation is a model of the knowledge base without a match of the query.
pub fn certify(
    kb: &KnowledgeBase,
    query: &Query,
    mut interpretation: Interpretation,
    budget: &Budget,
) -> Result<Result<CounterModel, Flaw>, Stop> {
    let members = interpretation.concepts.iter().map(|members| members.len() + 1);
    let edges = interpretation.roles.iter().map(|edges| edges.len() + 1);
    budget.spend(members.chain(edges).sum::<usize>() + interpretation.individuals.len())?;
    if let Err(fault) = shape::check(kb, &interpretation) {
        return Ok(Err(Flaw::Malformed(fault)));
    }
    interpretation.concepts.resize(kb.vocabulary.names().len(), Vec::new());
    interpretation.roles.resize(kb.vocabulary.roles().len(), Vec::new());
    interpretation.sort();
    let mut evaluator = Evaluator::new(&kb.vocabulary, &interpretation, budget);
    for (statement, axiom) in kb.axioms() {
        if let Some(elements) = evaluator.violation(axiom)? {
            return Ok(Err(Flaw::Axiom { statement, elements }));
        }
    }
    if let Some(found) = evaluator.matches(query, 1)?.pop() {
        return Ok(Err(Flaw::Match(found)));
    }
    if !kb.not_understood.is_empty() {
        return Ok(Err(Flaw::NotUnderstood));
    }
    Ok(Ok(CounterModel(interpretation)))
}

/// Answers questions about one interpretation, and indexes it as far as they need.
pub struct Evaluator<'a> {
    vocabulary: &'a Vocabulary,
    interpretation: &'a Interpretation,
    budget: &'a Budget,
    objects: FixedBitSet,
    members: Map<NameId, concepts::Members>,
    /// By [`Role::index`](crate::logic::Role::index).
    adjacency: Vec<Option<Rc<graph::Adjacency>>>,
    /// By [`Role::index`](crate::logic::Role::index).
    components: Vec<Option<Rc<graph::Components>>>,
    /// Truth values that were costly to find.
    known: Map<(ConceptId, ElementId), bool>,
    /// The concepts that have an entry in `known`.
    has_known: FixedBitSet,
    /// For a number restriction over a closure, the capped count at each component.
    counts: Map<ConceptId, Vec<u64>>,
}

impl<'a> Evaluator<'a> {
    pub fn new(
        vocabulary: &'a Vocabulary,
        interpretation: &'a Interpretation,
        budget: &'a Budget,
    ) -> Self {
        let mut objects = FixedBitSet::with_capacity(interpretation.size);
        objects.insert_range(..);
        for value in interpretation.values.range(..ElementId::new(interpretation.size)) {
            objects.remove(value.0.index());
        }
        Self {
            vocabulary,
            interpretation,
            budget,
            objects,
            members: Map::default(),
            adjacency: vec![None; 2 * vocabulary.roles().len()],
            components: vec![None; 2 * vocabulary.roles().len()],
            known: Map::default(),
            has_known: FixedBitSet::with_capacity(vocabulary.concept_count()),
            counts: Map::default(),
        }
    }

    fn all_objects(&self) -> Vec<ElementId> {
        self.objects.ones().map(ElementId::new).collect()
    }
}
