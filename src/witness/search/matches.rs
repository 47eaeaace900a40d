//! Clauses that forbid matches of the query.

use super::circuit::{FALSE, Halt, constant};
use super::structure::Encoding;
use crate::index::OrderedSet;
use crate::kernel::Match;
use crate::logic::{Atom, ElementId, Interpretation, Term};
use crate::sat::Lit;

/// A disjunct with at most this many bindings has all of them forbidden up front.
const FEW_BINDINGS: usize = 3_000;

impl Encoding<'_> {
    /// Forbids every match of the disjuncts that have few bindings and no data.
    pub fn forbid_easy_matches(&mut self) -> Result<(), Halt> {
        let vocabulary = &self.survey.kb.vocabulary;
        for atoms in &self.survey.query.disjuncts {
            // The roles of these concepts must be known before the elements are ordered.
            for atom in atoms {
                if let Atom::Concept(concept, _) = *atom {
                    self.concept(concept, false)?;
                }
            }
            if atoms.iter().any(
                |atom| matches!(atom, Atom::Role(path, ..) if vocabulary.is_data(path.role.name)),
            ) {
                continue;
            }
            let terms: OrderedSet<_> = atoms.iter().flat_map(|atom| atom.terms()).collect();
            let count = terms.iter().try_fold(1, |count: usize, term| match term {
                Term::Variable(_) => count.checked_mul(self.size),
                Term::Individual(individual) => {
                    count.checked_mul(self.places[individual.index()].len())
                }
                Term::Value(_) => None,
            });
            for mut number in 0..count.filter(|&count| count <= FEW_BINDINGS).unwrap_or(0) {
                let mut digit = |base: usize| {
                    let digit = number % base;
                    number /= base;
                    digit
                };
                let choose = |term: &Term| match term {
                    Term::Individual(individual) => {
                        let places = &self.places[individual.index()];
                        places[digit(places.len())].0
                    }
                    _ => digit(self.size),
                };
                let elements: Vec<_> = terms.iter().map(choose).collect();
                self.forbid(atoms, |term| terms.get_index_of(&term).map(|index| elements[index]))?;
            }
        }
        Ok(())
    }

    /// Forbids a match that the kernel found in the candidate.
    pub fn forbid_match(&mut self, found: &Match, candidate: &Interpretation) -> Result<(), Halt> {
        let survey = self.survey;
        let value_numbers = std::mem::take(&mut self.value_numbers);
        let outcome = self.forbid(&survey.query.disjuncts[found.disjunct], |term| match term {
            Term::Value(value) => value_numbers.get(&survey.kb.vocabulary[value]).copied(),
            _ => found.element(term, candidate).map(ElementId::index),
        });
        self.value_numbers = value_numbers;
        outcome
    }

    /// Adds the clause that some atom fails, or some individual is elsewhere.
    fn forbid(
        &mut self,
        atoms: &[Atom],
        element: impl Fn(Term) -> Option<usize>,
    ) -> Result<(), Halt> {
        self.circuit.budget.spend(5 * atoms.len())?;
        let mut clause: Vec<Lit> = Vec::new();
        for &atom in atoms {
            for term in atom.terms() {
                if let Term::Individual(individual) = term {
                    let places = self.places[individual.index()].iter();
                    clause.extend(
                        places.filter(|place| Some(place.0) == element(term)).map(|place| !place.1),
                    );
                }
            }
            // What holds of a data value alone holds in every candidate.
            clause.push(match atom {
                Atom::Concept(concept, term) => {
                    let table = self.concept(concept, false)?;
                    element(term).and_then(|at| table.get(at).copied()).unwrap_or(FALSE)
                }
                Atom::Role(path, from, to) => {
                    let links = self.path(path, false)?;
                    element(from).zip(element(to)).map_or(FALSE, |(from, to)| !links.at(from, to))
                }
                Atom::Equal(left, right) => constant(element(left) != element(right)),
            });
        }
        self.circuit.clause(clause)
    }
}
