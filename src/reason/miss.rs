//! How near a counter-model comes to a match.

use super::justify::with_disjuncts;
use crate::budget::{Budget, Stop};
use crate::kernel::Evaluator;
use crate::logic::{Atom, ElementId, Interpretation, Query, Vocabulary};

/// A match of all atoms of a disjunct but a few, none of which can be added.
#[derive(Clone, Debug)]
pub struct Miss {
    /// By variable. One that only failing atoms have is `None`.
    pub binding: Vec<Option<ElementId>>,
    pub held: Vec<Atom>,
    pub failing: Vec<Atom>,
}

/// The nearest miss of each disjunct.
pub fn nearest_misses(
    vocabulary: &Vocabulary,
    interpretation: &Interpretation,
    query: &Query,
    budget: &Budget,
) -> Result<Vec<Miss>, Stop> {
    let mut evaluator = Evaluator::new(vocabulary, interpretation, budget);
    let mut binding = |atoms: &[Atom]| -> Result<Option<Vec<Option<ElementId>>>, Stop> {
        let part = Query {
            answers: Vec::new(),
            disjuncts: vec![atoms.to_vec()],
            ..with_disjuncts(query, &[])
        };
        Ok(evaluator.matches(&part, 1)?.pop().map(|found| found.binding))
    };
    let mut misses = Vec::new();
    'disjuncts: for atoms in &query.disjuncts {
        for index in (0..atoms.len()).rev() {
            let held = [&atoms[..index], &atoms[index + 1..]].concat();
            if let Some(binding) = binding(&held)? {
                misses.push(Miss { binding, held, failing: vec![atoms[index]] });
                continue 'disjuncts;
            }
        }
        let mut miss = Miss {
            binding: vec![None; query.variables.len()],
            held: Vec::new(),
            failing: Vec::new(),
        };
        for &atom in atoms {
            miss.held.push(atom);
            match binding(&miss.held)? {
                Some(binding) => miss.binding = binding,
                None => miss.failing.extend(miss.held.pop()),
            }
        }
        misses.push(miss);
    }
    Ok(misses)
}
