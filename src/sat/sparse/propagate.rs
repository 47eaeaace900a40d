//! Unit propagation with two watched literals, and the opening of choices.

use super::{Reason, Sparse, Watch};
use crate::sat::{Lit, Var};

/// A clause whose literals are all false: one of them, and the clause as its reason.
pub(super) type Conflict = (Lit, Reason);

impl Sparse {
    pub(super) fn propagate(&mut self) -> Option<Conflict> {
        while let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            self.ticks += 1;
            if !self.watches[(!lit).index()].is_empty()
                && let Some(conflict) = self.visit_watches(!lit)
            {
                return Some(conflict);
            }
            if lit.is_positive() {
                self.open_choices(lit.var());
            }
        }
        None
    }

    fn visit_watches(&mut self, falsified: Lit) -> Option<Conflict> {
        let mut watches = std::mem::take(&mut self.watches[falsified.index()]);
        self.ticks += watches.len() / 2;
        let (mut kept, mut conflict) = (0, None);
        for index in 0..watches.len() {
            let mut watch = watches[index];
            if conflict.is_none() && !self.is_true(watch.blocker) {
                let Some((implied, reason)) = self.rewatch(&mut watch, falsified) else { continue };
                if self.is_false(implied) {
                    conflict = Some((implied, reason));
                } else if !self.is_true(implied) {
                    self.assign(implied, reason);
                }
            }
            watches[kept] = watch;
            kept += 1;
        }
        watches.truncate(kept);
        self.watches[falsified.index()] = watches;
        conflict
    }

    /// Moves the watch to another literal, or returns the literal that the clause now rests on.
    #[inline]
    fn rewatch(&mut self, watch: &mut Watch, falsified: Lit) -> Option<(Lit, Reason)> {
        let Some(id) = watch.clause else {
            return Some((watch.blocker, Reason::Binary(falsified)));
        };
        self.ticks += 1;
        let clause = &mut self.clauses[id.index()];
        let literals = &mut self.literals[clause.start as usize..][..clause.len as usize];
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        let first = literals[0];
        watch.blocker = first;
        if self.values[first.index()] != Some(true) {
            let cursor = clause.cursor as usize;
            let mut positions = (cursor..literals.len()).chain(2..cursor);
            if let Some(next) =
                positions.find(|&at| self.values[literals[at].index()] != Some(false))
            {
                literals.swap(1, next);
                clause.cursor = next as u32 + 1;
                self.watches[literals[1].index()].push(*watch);
                return None;
            }
        }
        Some((first, Reason::Clause(id)))
    }

    /// Finds a new guard for each choice that `var` guarded, and opens those that have none.
    fn open_choices(&mut self, var: Var) {
        let mut index = 0;
        while let Some(&choice) = self.guards[var.index()].get(index) {
            self.ticks += 1;
            let literals = &self.choices[choice.index()];
            match literals.iter().find(|&&lit| !lit.is_positive() && !self.is_false(lit)) {
                Some(guard) => {
                    self.guards[guard.var().index()].push(choice);
                    self.guards[var.index()].swap_remove(index);
                }
                None => {
                    self.open.push(choice);
                    index += 1;
                }
            }
        }
    }
}
