//! Long lemmas that have gone to sleep.
//!
//! A proof may need many thousands of similar lemmas, each for a moment only. Watched, they would
//! slow down every call. So the older ones move to a trie, against which each model is checked, and
//! one that a model breaks is woken for good.

use super::{Kind, Sparse};
use crate::sat::{Lit, Var};

/// Lemmas with fewer literals never sleep, and the others do so in batches of this size.
pub(super) const LONG: usize = 7;
const BATCH: usize = 48;

#[derive(Default)]
struct Branch {
    /// Sorted.
    next: Vec<(Var, usize)>,
    /// The clauses whose negative variables lead here.
    clauses: Vec<Vec<Lit>>,
}

/// The sleeping lemmas, in a trie of their negative variables.
#[derive(Default)]
pub(super) struct Dormant {
    /// The first is the root.
    branches: Vec<Branch>,
    /// No clause of the solver before this one is a lemma that may sleep.
    pub scanned: usize,
    pub awake: usize,
}

impl Dormant {
    fn insert(&mut self, clause: Vec<Lit>) {
        let mut body: Vec<Var> =
            clause.iter().filter(|lit| !lit.is_positive()).map(|lit| lit.var()).collect();
        body.sort_unstable();
        self.branches.resize_with(self.branches.len().max(1), Branch::default);
        let mut at = 0;
        for var in body {
            let fresh = self.branches.len();
            let next = &mut self.branches[at].next;
            let position = next.binary_search_by_key(&var, |&(var, _)| var);
            at = position.map_or(fresh, |position| next[position].1);
            if let Err(position) = position {
                next.insert(position, (var, fresh));
            }
            self.branches.resize_with(fresh.max(at + 1), Branch::default);
        }
        self.branches[at].clauses.push(clause);
    }
}

impl Sparse {
    /// Sends a full batch of lemmas to sleep. There must be no decision.
    pub(super) fn lull(&mut self) {
        if self.dormant.awake < BATCH {
            return;
        }
        let mut watched = Vec::new();
        for clause in self.clauses[self.dormant.scanned..]
            .iter_mut()
            .filter(|clause| clause.kind == Kind::Lemma && clause.len > 0)
        {
            let literals =
                &self.literals[clause.start as usize..][..std::mem::take(&mut clause.len) as usize];
            self.ticks += 10 * literals.len();
            watched.extend_from_slice(&literals[..2]);
            self.dormant.insert(literals.to_vec());
        }
        watched.sort_unstable();
        watched.dedup();
        for lit in watched {
            self.watches[lit.index()].retain(|watch| {
                watch.clause.is_none_or(|clause| self.clauses[clause.index()].len > 0)
            });
        }
        (self.dormant.scanned, self.dormant.awake) = (self.clauses.len(), 0);
    }

    /// Wakes the lemmas that the model breaks, and says whether there were any.
    pub(super) fn wake(&mut self) -> bool {
        let is_true = |var: Var| self.values[var.positive().index()] == Some(true);
        let mut pending = Vec::from_iter((!self.dormant.branches.is_empty()).then_some(0));
        let mut broken = Vec::new();
        while let Some(at) = pending.pop() {
            let Branch { next, clauses } = &mut self.dormant.branches[at];
            self.ticks += 1 + clauses.len() + next.len().min(self.trues.len());
            broken.extend(clauses.extract_if(.., |clause| {
                !clause.iter().any(|lit| lit.is_positive() && is_true(lit.var()))
            }));
            if next.len() <= self.trues.len() {
                pending.extend(
                    next.iter().filter(|&&(var, _)| is_true(var)).map(|&(_, branch)| branch),
                );
            } else {
                let positions = self
                    .trues
                    .iter()
                    .filter_map(|var| next.binary_search_by_key(var, |&(var, _)| var).ok());
                pending.extend(positions.map(|position| next[position].1));
            }
        }
        broken.iter().for_each(|clause| self.add(clause, Kind::Given));
        !broken.is_empty()
    }
}
