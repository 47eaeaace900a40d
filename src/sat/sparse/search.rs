//! The search loop, and its decisions: in an open choice, or on a variable of recent conflicts.

use super::learn::luby;
use super::{Reason, Sparse, Variable};
use crate::budget::{Budget, Stop};
use crate::sat::{Lit, Var};

/// After this many conflicts in one call, decisions go to the variables of recent conflicts.
const HARD: u64 = 12;

impl Sparse {
    /// A positive literal of the first open choice that has no true one, `preferred` if possible.
    fn choose(&mut self, preferred: impl Fn(Var, &Variable) -> bool) -> Option<Lit> {
        while let Some(choice) = self.open.get(self.settled) {
            let literals = &self.choices[choice.index()];
            self.ticks += 1 + literals.len() / 4;
            if !literals.iter().any(|&lit| self.is_true(lit)) {
                let mut free = literals.iter().copied().filter(|&lit| !self.is_false(lit));
                let first = free.clone().next();
                let is_preferred =
                    |lit: &Lit| preferred(lit.var(), &self.variables[lit.var().index()]);
                return free.find(is_preferred).or(first);
            }
            self.settled += 1;
        }
        None
    }

    fn most_active(&mut self) -> Option<Lit> {
        while let Some((_, var)) = self.active.pop() {
            self.ticks += 3;
            if self.values[var.positive().index()].is_none() {
                let phase = self.variables[var.index()].phase;
                return Some(var.signed(phase));
            }
        }
        None
    }

    /// Searches for a model, choosing `preferred` variables. Also says whether it was hard.
    pub(super) fn search(
        &mut self,
        assumptions: &[Lit],
        preferred: impl Fn(Var, &Variable) -> bool,
        budget: &Budget,
    ) -> Result<(bool, bool), Stop> {
        self.backtrack(0);
        self.calls += 1;
        self.active.clear();
        self.core.clear();
        let (mut conflicts, mut restarts, mut next_restart) = (0, 0, 100);
        while !self.contradictory {
            let conflict = self.propagate();
            if let Some(conflict) = conflict {
                conflicts += 1;
                self.learn(conflict);
            } else if conflicts >= next_restart {
                restarts += 1;
                next_restart = conflicts + 100 * luby(restarts);
                self.restart();
            } else if let Some(&assumption) = assumptions.get(self.levels.len()) {
                if self.is_false(assumption) {
                    self.blame(assumption);
                    break;
                }
                self.new_level();
                if !self.is_true(assumption) {
                    self.assign(assumption, Reason::Decision);
                }
            } else {
                let active = if conflicts >= HARD { self.most_active() } else { None };
                let Some(decision) = active.or_else(|| self.choose(&preferred)) else {
                    budget.spend(std::mem::take(&mut self.ticks))?;
                    return Ok((true, conflicts >= HARD));
                };
                self.new_level();
                self.assign(decision, Reason::Decision);
            }
            budget.spend(1 + std::mem::take(&mut self.ticks))?;
        }
        Ok((false, false))
    }
}
