//! Unions of conjunctive queries with transitive atoms (paper, section 2.3).

use super::{ConceptId, IndividualId, Path, ValueId};
use crate::index::index_type;

index_type! {
    /// A position in [`Query::variables`].
    VariableId
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Variable(VariableId),
    Individual(IndividualId),
    Value(ValueId),
}

/// An atom. A variable denotes a data value exactly where it is, or equals, the second term of a
/// data property or a value; elsewhere it denotes an object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Atom {
    Concept(ConceptId, Term),
    Role(Path, Term, Term),
    Equal(Term, Term),
}

impl Atom {
    pub fn terms(self) -> impl Iterator<Item = Term> {
        let (first, second) = match self {
            Self::Concept(_, term) => (term, None),
            Self::Role(_, first, second) | Self::Equal(first, second) => (first, Some(second)),
        };
        std::iter::once(first).chain(second)
    }

    pub fn map_terms(self, mut replace: impl FnMut(Term) -> Term) -> Self {
        match self {
            Self::Concept(concept, term) => Self::Concept(concept, replace(term)),
            Self::Role(path, from, to) => Self::Role(path, replace(from), replace(to)),
            Self::Equal(left, right) => Self::Equal(replace(left), replace(right)),
        }
    }
}

/// A union of conjunctions. The default has no disjunct and never matches, so it is entailed
/// exactly by an inconsistent knowledge base.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Query {
    /// The names of the variables, without `?`.
    pub variables: Vec<String>,
    /// The answer variables, each of which occurs in every disjunct. Entailment reads them as
    /// existential.
    pub answers: Vec<VariableId>,
    pub disjuncts: Vec<Vec<Atom>>,
}
