//! The Q-type and the weak Q-type of a bag, with its root and Γ as parameters (sections 5.2, 5.3).
//!
//! A type is closed under dropping atoms and forgetting values, so only its maximal pairs are kept.

use fixedbitset::FixedBitSet;

use super::Bag;
use crate::budget::{Budget, Stop, deeper};
use crate::index::{Map, OrderedMap, OrderedSet};
use crate::kernel::Evaluator;
use crate::logic::{
    Atom, Concept, ConceptId, ElementId, IndividualId, Interpretation, Query, Term, VariableId,
    Vocabulary,
};
use crate::reduce::{fragments, localizations, without_plus};

/// A fragment, with the parameters that some of its variables stand for in a match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub disjunct: usize,
    /// Positions in the disjunct, sorted.
    pub atoms: Vec<usize>,
    pub values: Vec<(VariableId, ElementId)>,
}

impl Entry {
    fn is_within(&self, other: &Self) -> bool {
        self.disjunct == other.disjunct
            && self.atoms.iter().all(|atom| other.atoms.contains(atom))
            && self.values.iter().all(|value| other.values.contains(value))
    }
}

/// Finds the types of bags, for one query.
pub struct Typer<'a> {
    /// The query without `r+`, to which entries refer.
    pub query: Query,
    model: &'a Interpretation,
    vocabulary: &'a Vocabulary,
    /// The members, in the whole model, of each concept of the query.
    extensions: OrderedMap<ConceptId, FixedBitSet>,
    budget: &'a Budget,
}

/// A bag as an interpretation of its own, in which each element is an individual.
struct Probe<'a> {
    evaluator: Evaluator<'a>,
    parameters: Vec<(ElementId, Term)>,
    is_weak: bool,
}

impl<'a> Typer<'a> {
    pub fn new(
        vocabulary: &'a Vocabulary,
        model: &'a Interpretation,
        query: &Query,
        budget: &'a Budget,
    ) -> Result<Self, Stop> {
        let mut evaluator = Evaluator::new(vocabulary, model, budget);
        let mut extensions = OrderedMap::default();
        for atom in query.disjuncts.iter().flatten() {
            if let &Atom::Concept(concept, _) = atom {
                extensions.insert(concept, evaluator.extension(concept)?);
            }
        }
        Ok(Self { query: without_plus(query), model, vocabulary, extensions, budget })
    }

    /// The maximal pairs of the bag's Q-type, or of its weak Q-type.
    pub fn type_of(&self, bag: &Bag, is_weak: bool) -> Result<Vec<Entry>, Stop> {
        let local: Map<ElementId, usize> = bag.elements.iter().copied().zip(0..).collect();
        let (vocabulary, interpretation) = self.alone(bag, &local)?;
        let name =
            |element: ElementId| Some(Term::Individual(IndividualId::new(*local.get(&element)?)));
        let parameters: OrderedSet<ElementId> =
            [bag.root].into_iter().chain(bag.shared.clone()).collect();
        let mut probe = Probe {
            evaluator: Evaluator::new(&vocabulary, &interpretation, self.budget),
            parameters: parameters.into_iter().filter_map(|it| Some((it, name(it)?))).collect(),
            is_weak,
        };
        let mut maximal: Vec<Entry> = Vec::new();
        for (disjunct, atoms) in self.query.disjuncts.iter().enumerate() {
            // Atoms that do not match alone are in no pair.
            let mut usable: Vec<(usize, Atom)> = Vec::new();
            for (position, &atom) in atoms.iter().enumerate() {
                if let Some(atom) = self.translated(atom, name)
                    && self.matches(&mut probe, &[atom])?
                {
                    usable.push((position, atom));
                }
            }
            let (positions, atoms): (Vec<usize>, Vec<Atom>) = usable.into_iter().unzip();
            for chosen in fragments(&atoms, usize::MAX, self.budget)?.into_iter().rev() {
                let fragment: Vec<Atom> = chosen.iter().map(|&at| atoms[at]).collect();
                let atoms = chosen.iter().map(|&at| positions[at]).collect();
                let entry = Entry { disjunct, atoms, values: Vec::new() };
                self.bind(&mut probe, &fragment, entry, 0, &mut maximal)?;
            }
        }
        Ok(maximal)
    }

    /// The bag with one concept name for each concept of the query, at the same position.
    fn alone(
        &self,
        bag: &Bag,
        local: &Map<ElementId, usize>,
    ) -> Result<(Vocabulary, Interpretation), Stop> {
        self.budget.spend(30 * (bag.elements.len() + bag.edges.len()))?;
        let mut vocabulary = Vocabulary::default();
        self.vocabulary.roles().for_each(|it| _ = vocabulary.add_role(&self.vocabulary[it], false));
        for number in 0..self.extensions.len() {
            let name = vocabulary.add_name(&number.to_string());
            vocabulary.add_concept(Concept::Name(name));
        }
        (0..local.len()).for_each(|number| _ = vocabulary.add_individual(&number.to_string()));
        let copy = |element: &ElementId| ElementId::new(local[element]);
        let mut alone = Interpretation { size: local.len(), ..Interpretation::empty(&vocabulary) };
        alone.individuals = alone.elements().collect();
        for (members, extension) in alone.concepts.iter_mut().zip(self.extensions.values()) {
            members
                .extend(bag.elements.iter().filter(|it| extension.contains(it.index())).map(copy));
        }
        alone.roles[bag.role.index()].extend(bag.edges.iter().map(|(it, to)| (copy(it), copy(to))));
        alone.sort();
        Ok((vocabulary, alone))
    }

    /// The atom in the bag's own vocabulary, unless it names something that the bag lacks.
    fn translated(&self, atom: Atom, name: impl Fn(ElementId) -> Option<Term>) -> Option<Atom> {
        let term = |term| match term {
            Term::Variable(_) => Some(term),
            Term::Individual(individual) => name(self.model.element_of(individual)?),
            Term::Value(_) => None,
        };
        Some(match atom {
            Atom::Concept(concept, at) => {
                Atom::Concept(ConceptId::new(self.extensions.get_index_of(&concept)?), term(at)?)
            }
            Atom::Role(path, from, to) => Atom::Role(path, term(from)?, term(to)?),
            Atom::Equal(left, right) => Atom::Equal(term(left)?, term(right)?),
        })
    }

    fn matches(&self, probe: &mut Probe, atoms: &[Atom]) -> Result<bool, Stop> {
        let mut query = Query { variables: self.query.variables.clone(), ..Query::default() };
        let candidates: Box<dyn Iterator<Item = Vec<Atom>>> = match probe.is_weak {
            true => Box::new(localizations(atoms, &mut query)),
            false => Box::new(std::iter::once(atoms.to_vec())),
        };
        for candidate in candidates {
            self.budget.spend(100 + 10 * candidate.len())?;
            query.disjuncts = vec![candidate];
            if !probe.evaluator.matches(&query, 1)?.is_empty() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Keeps the maximal entries that extend this one by values for variables from `next` on.
    fn bind(
        &self,
        probe: &mut Probe,
        atoms: &[Atom],
        entry: Entry,
        next: usize,
        maximal: &mut Vec<Entry>,
    ) -> Result<(), Stop> {
        if !self.matches(probe, atoms)? {
            return Ok(());
        }
        for variable in (next..self.query.variables.len()).map(VariableId::new) {
            let own = Term::Variable(variable);
            if !atoms.iter().flat_map(|atom| atom.terms()).any(|term| term == own) {
                continue;
            }
            for (element, value) in probe.parameters.clone() {
                let put = |term| if term == own { value } else { term };
                let bound: Vec<Atom> = atoms.iter().map(|atom| atom.map_terms(put)).collect();
                let mut larger = entry.clone();
                larger.values.push((variable, element));
                deeper(|| self.bind(probe, &bound, larger, variable.index() + 1, maximal))?;
            }
        }
        self.budget.spend(10 * maximal.len())?;
        if !maximal.iter().any(|known| entry.is_within(known)) {
            maximal.retain(|known| !known.is_within(&entry));
            maximal.push(entry);
        }
        Ok(())
    }
}
