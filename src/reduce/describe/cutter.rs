//! The query of an instance, with a disjunct for each way in which a match can come apart at a
//! member that several elements stand for.

use super::choices::Guesses;
use super::fresh::add_variable;
use crate::budget::{Budget, Stop};
use crate::index::{OrderedSet, Set};
use crate::logic::{Atom, Closure, ConceptId, IndividualId, Path, Query, Term};
use crate::reduce::normalise::Normal;

/// Rewrites a query so that it finds the matches that merging the shared members would close.
pub(super) struct Cutter<'a> {
    pub guesses: &'a Guesses<'a>,
    pub markers: &'a [ConceptId],
    pub query: Query,
    pub budget: &'a Budget,
}

impl Cutter<'_> {
    fn shared(&self) -> impl Iterator<Item = Term> {
        self.guesses.members.iter().map(|it| Term::Individual(IndividualId::new(it.index())))
    }

    /// Adds a disjunct for each way to put variables, and stops on paths, at shared members.
    pub(super) fn add_disjunct(&mut self, atoms: &[Atom]) -> Result<(), Stop> {
        let binary = atoms.iter().filter(|atom| !matches!(atom, Atom::Concept(..)));
        let mut seen = Set::default();
        let ends = binary.flat_map(|atom| atom.terms());
        let joints: OrderedSet<Term> =
            ends.filter(|&term| matches!(term, Term::Variable(_)) && !seen.insert(term)).collect();
        let mut variants = vec![atoms.to_vec()];
        for joint in joints {
            for index in 0..variants.len() {
                for member in self.shared() {
                    self.budget.spend(20 * atoms.len())?;
                    let put = |term| if term == joint { member } else { term };
                    variants.push(variants[index].iter().map(|it| it.map_terms(put)).collect());
                }
            }
        }
        for walk in (0..atoms.len()).rev() {
            // Each variant with the stops that the walk has so far. Its rest stays at `walk`.
            let mut pending: Vec<_> = variants.drain(..).rev().map(|it| (it, Vec::new())).collect();
            while let Some((variant, stops)) = pending.pop() {
                if let Atom::Role(path @ Path { closure: Closure::Star, .. }, from, to) =
                    variant[walk]
                {
                    for stop in self.shared().filter(|stop| !stops.contains(stop)) {
                        self.budget.spend(20 * variant.len())?;
                        let mut longer = variant.clone();
                        longer[walk] = Atom::Role(path, stop, to);
                        longer.push(Atom::Role(path, from, stop));
                        pending.push((longer, [&stops[..], &[stop]].concat()));
                    }
                }
                variants.push(variant);
            }
        }
        let own = self.query.variables.len();
        let mut spare: Vec<Term> = Vec::new();
        for variant in variants {
            self.budget.spend(50 * variant.len() + own)?;
            let detached = self.detached(&variant, &mut spare);
            self.query.disjuncts.push(detached);
        }
        Ok(())
    }

    /// The atoms with a variable of its own, and the marker, for each use of an individual.
    fn detached(&mut self, atoms: &[Atom], spare: &mut Vec<Term>) -> Vec<Atom> {
        let (mut detached, mut used) = (Vec::new(), 0);
        for atom in atoms {
            let mut marked = Vec::new();
            detached.push(atom.map_terms(|term| {
                let Term::Individual(individual) = term else { return term };
                spare.extend((used == spare.len()).then(|| add_variable(&mut self.query)));
                used += 1;
                let marker = self.markers[Normal::member(individual).index()];
                marked.push(Atom::Concept(marker, spare[used - 1]));
                spare[used - 1]
            }));
            detached.append(&mut marked);
        }
        detached
    }
}
