//! Conjunctions in normal form: concept names, role names and their closures.

use super::Normaliser;
use crate::automaton::TRUE;
use crate::budget::Stop;
use crate::logic::{Atom, Closure, Concept, ConceptId, Role, RoleId, Term, missorted_term};
use crate::reduce::normalise::Normal;
use crate::reduce::rule::{Meaning, Source};
use crate::sat::Var;

/// A term of a conjunction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    /// The query's own variables keep their numbers.
    Variable(usize),
    /// The one element that has this name: a nominal, or the region of a single value.
    Constant(Var),
}

/// Atoms that must not match together.
#[derive(Clone, Debug)]
pub struct Conjunction {
    pub concepts: Vec<(Var, Place)>,
    /// Each with whether it is a transitive atom.
    pub roles: Vec<(RoleId, bool, Place, Place)>,
    pub equalities: Vec<(Place, Place)>,
    pub source: Source,
}

impl Conjunction {
    fn new(source: Source) -> Self {
        Self { concepts: Vec::new(), roles: Vec::new(), equalities: Vec::new(), source }
    }

    /// Edges between numbered variables, the first of which has the name.
    pub(super) fn of_edges(
        edges: &[(Role, usize, usize)],
        name: Option<Var>,
        source: Source,
    ) -> Self {
        let mut conjunction = Self::new(source);
        conjunction.concepts.extend(name.map(|name| (name, Place::Variable(0))));
        edges.iter().for_each(|&(role, from, to)| {
            conjunction.link(role, false, Place::Variable(from), Place::Variable(to))
        });
        conjunction
    }

    fn link(&mut self, role: Role, star: bool, from: Place, to: Place) {
        let (from, to) = role.oriented(from, to);
        self.roles.push((role.name, star, from, to));
    }
}

impl Normaliser<'_> {
    pub(super) fn add_disjunct(
        &mut self,
        atoms: &[Atom],
        mut variables: usize,
    ) -> Result<(), Stop> {
        let mut conjunction = Conjunction::new(self.source);
        for &atom in atoms {
            match atom {
                Atom::Concept(concept, term) => {
                    conjunction.concepts.push((self.name_from_below(concept)?, self.place(term)))
                }
                Atom::Equal(left, right) => {
                    conjunction.equalities.push((self.place(left), self.place(right)))
                }
                Atom::Role(path, from, to) => {
                    let (mut from, to) = (self.place(from), self.place(to));
                    if path.closure == Closure::Plus {
                        conjunction.link(path.role, false, from, Place::Variable(variables));
                        from = Place::Variable(variables);
                        variables += 1;
                    }
                    conjunction.link(path.role, path.closure != Closure::Single, from, to);
                }
            }
        }
        if missorted_term(atoms, &self.normal.vocabulary).is_some() {
            let nothing = self.intern(Concept::Bottom);
            let place = Place::Variable(variables);
            conjunction.concepts.push((self.name_from_below(nothing)?, place));
        }
        self.normal.forbidden.push(conjunction);
        Ok(())
    }

    fn place(&mut self, term: Term) -> Place {
        match term {
            Term::Variable(variable) => Place::Variable(variable.index()),
            Term::Individual(individual) => Place::Constant(self.nominal(individual)),
            Term::Value(value) => Place::Constant(self.region_of(value)),
        }
    }

    /// A concept name that every object in the concept has.
    fn name_from_below(&mut self, concept: ConceptId) -> Result<Var, Stop> {
        if let Concept::Name(name) = self.normal.vocabulary[concept] {
            return Ok(Normal::name(name));
        }
        let mut clause = self.outside((concept, true))?;
        if let [only] = clause[..]
            && !only.is_positive()
            && only.var() != TRUE
        {
            return Ok(only.var());
        }
        let name = self.normal.symbols.concept(Meaning::Concept(concept, true));
        clause.push(name.positive());
        self.add_clause(clause);
        Ok(name)
    }
}
