//! Which groups of clauses, and which lemmas, leave no type for a cube.

use std::hash::Hash;

use super::{Emptiness, LemmaId};
use crate::budget::{Budget, Stop};
use crate::index::OrderedMap;
use crate::sat::{Lit, Solver, Sparse};

/// Something that a refutation uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Ground<Group> {
    Rules(Group),
    Lemma(LemmaId),
}

/// Literals that no type has together, and the grounds for that.
type Refutation<Group> = (Vec<Lit>, Vec<Ground<Group>>);

/// The clauses and lemmas of a test, each of which can be switched off.
pub struct Grounds<Group> {
    solver: Sparse,
    switches: OrderedMap<Ground<Group>, Lit>,
}

impl<Group: Copy + Ord + Hash> Grounds<Group> {
    /// A clause without a group is always on.
    pub fn new(
        test: &Emptiness,
        group_of: impl Fn(usize) -> Option<Group>,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let automaton = test.automaton();
        let (mut solver, mut switches) = (Sparse::default(), OrderedMap::default());
        automaton.subjects.iter().for_each(|_| _ = solver.new_var());
        let clauses = automaton
            .clauses
            .iter()
            .enumerate()
            .map(|(index, clause)| (clause, group_of(index).map(Ground::Rules)));
        let lemmas = test.learned().iter().enumerate();
        let lemmas = lemmas.map(|(at, it)| (&it.clause, Some(Ground::Lemma(LemmaId::new(at)))));
        for (clause, ground) in clauses.chain(lemmas) {
            budget.spend(10 + clause.len())?;
            let switch = ground.map(|ground| {
                !*switches.entry(ground).or_insert_with(|| solver.new_var().positive())
            });
            solver
                .add_clause(&switch.into_iter().chain(clause.iter().copied()).collect::<Vec<_>>());
        }
        Ok(Self { solver, switches })
    }

    /// A minimal part of the cube, and minimal grounds among the allowed ones, that have no type.
    pub fn refute(
        &mut self,
        cube: &[Lit],
        is_allowed: impl Fn(Ground<Group>) -> bool,
        budget: &Budget,
    ) -> Result<Option<Refutation<Group>>, Stop> {
        let allowed = self.switches.iter().filter(|(ground, _)| is_allowed(**ground));
        let mut core: Vec<Lit> = allowed.map(|(_, &on)| on).chain(cube.iter().copied()).collect();
        budget.spend(self.switches.len())?;
        if self.solver.solve(&core, budget)? {
            return Ok(None);
        }
        core = self.solver.core().to_vec();
        core.sort_unstable();
        for lit in core.clone().into_iter().rev() {
            budget.spend(core.len())?;
            let rest: Vec<Lit> = core.iter().copied().filter(|&other| other != lit).collect();
            if rest.len() < core.len() && !self.solver.solve(&rest, budget)? {
                core = rest;
            }
        }
        let used = self.switches.iter().filter(|(_, on)| core.binary_search(on).is_ok());
        let mut grounds: Vec<Ground<Group>> = used.map(|(&ground, _)| ground).collect();
        grounds.sort_unstable();
        core.retain(|lit| cube.contains(lit));
        Ok(Some((core, grounds)))
    }
}
