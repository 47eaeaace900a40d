//! Unions of conjunctive queries with transitive atoms (paper, section 2.3).

use super::{ConceptId, IndividualId, Path, ValueId, Vocabulary};
use crate::index::{Map, OrderedSet, index_type};

index_type! {
    /// A position in [`Query::variables`].
    VariableId
}

/// What stands in an atom.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Term {
    Variable(VariableId),
    Individual(IndividualId),
    Value(ValueId),
}

/// An atom. A variable denotes a data value exactly where it is, or equals, the second term of a
/// data property or a value; elsewhere it denotes an object. A value is in no concept and on no
/// path, not even on an empty one.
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

/// The terms that the atoms need to be data values.
pub fn value_terms(atoms: &[Atom], vocabulary: &Vocabulary) -> OrderedSet<Term> {
    let terms = atoms.iter().flat_map(|atom| atom.terms());
    let mut values: OrderedSet<Term> = terms.filter(|it| matches!(it, Term::Value(_))).collect();
    let mut equals: Map<Term, Vec<Term>> = Map::default();
    for &atom in atoms {
        match atom {
            Atom::Role(path, from, to) if vocabulary.is_data(path.role.name) => {
                values.insert(path.role.oriented(from, to).1);
            }
            Atom::Equal(left, right) => {
                equals.entry(left).or_default().push(right);
                equals.entry(right).or_default().push(left);
            }
            _ => {}
        }
    }
    let mut done = 0;
    while let Some(value) = values.get_index(done) {
        done += 1;
        values.extend(equals.remove(value).unwrap_or_default());
    }
    values
}

/// A term that the atoms need to be both a data value and an object, so that they never match.
pub fn missorted_term(atoms: &[Atom], vocabulary: &Vocabulary) -> Option<Term> {
    let values = value_terms(atoms, vocabulary);
    let may_be_value = |atom: Atom, term: Term| match atom {
        _ if matches!(term, Term::Individual(_)) => false,
        Atom::Role(path, from, to) => {
            vocabulary.is_data(path.role.name) && path.role.oriented(from, to).0 != term
        }
        Atom::Concept(..) => false,
        Atom::Equal(..) => true,
    };
    let misfit =
        |&atom: &Atom| atom.terms().find(|&it| values.contains(&it) && !may_be_value(atom, it));
    atoms.iter().find_map(misfit)
}
