//! A solver whose cost follows the variables that become true, not all variables.
//!
//! The automaton asks for thousands of small types over one large set of clauses. General solvers
//! assign every variable on every call. This one leaves a variable false until a clause needs it:
//! Horn clauses are settled by forward chaining, and it decides only in a disjunction whose
//! negative literals have all failed. Conflicts are analysed and learned from as usual.

mod dormant;
mod learn;
mod propagate;
mod search;

use std::collections::BinaryHeap;

use super::{Lit, Solver, Var};
use crate::budget::{Budget, Stop};
use crate::index::{Set, index_type};

index_type!(ClauseId);
index_type!(ChoiceId);

#[derive(Clone, Copy, PartialEq, Eq)]
enum Kind {
    Given,
    /// A long Horn lemma, which may go to sleep.
    Lemma,
    Learned {
        glue: u32,
    },
}

#[derive(Clone, Copy)]
struct Clause {
    start: u32,
    len: u32,
    /// Where the last search for a new watch ended.
    cursor: u32,
    kind: Kind,
}

#[derive(Clone, Copy)]
struct Watch {
    /// `None` for a clause of two literals.
    clause: Option<ClauseId>,
    /// Another literal of the clause: if it is true, there is nothing to do.
    blocker: Lit,
}

#[derive(Clone, Copy)]
enum Reason {
    Decision,
    /// The other literal of a clause of two.
    Binary(Lit),
    Clause(ClauseId),
}

#[derive(Clone, Copy)]
struct Variable {
    level: u32,
    reason: Reason,
    activity: f64,
    /// The value that it last had.
    phase: bool,
    seen: bool,
    /// The last call in which it took part in a conflict.
    bumped: u64,
}

/// The heights of the stacks when a decision level began.
#[derive(Clone, Copy)]
struct Level {
    trail: usize,
    trues: usize,
    open: usize,
    settled: usize,
}

/// The solver. A variable that it leaves unassigned is false.
#[derive(Default)]
pub struct Sparse {
    /// By literal: `Some(true)`, `Some(false)` or unassigned.
    values: Vec<Option<bool>>,
    variables: Vec<Variable>,
    literals: Vec<Lit>,
    clauses: Vec<Clause>,
    /// By literal: the clauses to visit when it becomes false.
    watches: Vec<Vec<Watch>>,
    /// The clauses with several positive literals, in their order of preference.
    choices: Vec<Box<[Lit]>>,
    /// By variable: the choices that hold for as long as it is not true.
    guards: Vec<Vec<ChoiceId>>,
    /// The choices that have no guard left. The first `settled` of them have a true literal.
    open: Vec<ChoiceId>,
    settled: usize,
    trail: Vec<Lit>,
    propagated: usize,
    trues: Vec<Var>,
    levels: Vec<Level>,
    /// Variables by activity. Entries may be stale.
    active: BinaryHeap<(u64, Var)>,
    increment: f64,
    calls: u64,
    learned: usize,
    reductions: usize,
    ticks: usize,
    contradictory: bool,
    keeps_choices: bool,
    dormant: dormant::Dormant,
    core: Vec<Lit>,
}

impl Sparse {
    /// A solver that, given a choice, repeats the one that it made before.
    pub fn keeping_choices() -> Self {
        Self { keeps_choices: true, ..Self::default() }
    }

    pub fn var_count(&self) -> usize {
        self.variables.len()
    }

    /// The true variables of the last model, in the order in which they were derived.
    pub fn true_vars(&self) -> &[Var] {
        &self.trues
    }

    /// After a failed call: assumptions that suffice for the failure.
    pub fn core(&self) -> &[Lit] {
        &self.core
    }

    /// Whether unit propagation has shown that the literal holds in every model.
    pub fn is_fixed(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.variables[lit.var().index()].level == 0
    }

    /// Adds one of a long series of similar clauses.
    pub fn add_lemma(&mut self, clause: &[Lit]) {
        self.backtrack(0);
        self.lull();
        let is_horn = clause.iter().filter(|lit| lit.is_positive()).count() < 2;
        let may_sleep = is_horn && clause.len() >= dormant::LONG;
        self.dormant.awake += usize::from(may_sleep);
        self.add(clause, if may_sleep { Kind::Lemma } else { Kind::Given });
    }

    fn add(&mut self, clause: &[Lit], kind: Kind) {
        self.backtrack(0);
        let mut kept: Vec<Lit> = Vec::with_capacity(clause.len());
        let mut satisfied = false;
        for &lit in clause {
            if self.is_true(lit) {
                satisfied = true;
            } else if !self.is_false(lit) {
                if std::mem::replace(&mut self.variables[lit.var().index()].seen, true) {
                    satisfied |= kept.contains(&!lit);
                } else {
                    kept.push(lit);
                }
            }
        }
        for lit in &kept {
            self.variables[lit.var().index()].seen = false;
        }
        if satisfied {
            return;
        }
        let positives = kept.iter().filter(|lit| lit.is_positive()).count();
        if positives > 1 {
            let choice = ChoiceId::new(self.choices.len());
            match kept.iter().find(|lit| !lit.is_positive()) {
                Some(guard) => self.guards[guard.var().index()].push(choice),
                None => self.open.push(choice),
            }
            self.choices.push(kept.as_slice().into());
        }
        match *kept.as_slice() {
            [] => self.contradictory = true,
            [unit] => self.assign(unit, Reason::Decision),
            // An implication fires forwards only: backwards it would visit every subclass.
            [one, other] if positives == 1 => {
                let (body, head) = if one.is_positive() { (other, one) } else { (one, other) };
                self.watches[body.index()].push(Watch { clause: None, blocker: head });
            }
            _ => {
                self.attach(&kept, kind);
            }
        }
    }

    /// Watches the first two literals, and returns the clause as the reason for its first.
    fn attach(&mut self, literals: &[Lit], kind: Kind) -> Reason {
        let clause = (literals.len() > 2).then(|| ClauseId::new(self.clauses.len()));
        if clause.is_some() {
            let (start, len) = (self.literals.len() as u32, literals.len() as u32);
            self.clauses.push(Clause { start, len, cursor: 2, kind });
            self.literals.extend_from_slice(literals);
        }
        for (watched, other) in [(literals[0], literals[1]), (literals[1], literals[0])] {
            self.watches[watched.index()].push(Watch { clause, blocker: other });
        }
        clause.map_or(Reason::Binary(literals[1]), Reason::Clause)
    }

    fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] == Some(true)
    }

    fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] == Some(false)
    }

    fn assign(&mut self, lit: Lit, reason: Reason) {
        self.values[lit.index()] = Some(true);
        self.values[(!lit).index()] = Some(false);
        let variable = &mut self.variables[lit.var().index()];
        variable.level = self.levels.len() as u32;
        variable.reason = reason;
        self.trail.push(lit);
        if lit.is_positive() {
            self.trues.push(lit.var());
        }
    }

    fn new_level(&mut self) {
        self.levels.push(Level {
            trail: self.trail.len(),
            trues: self.trues.len(),
            open: self.open.len(),
            settled: self.settled,
        });
    }

    fn backtrack(&mut self, level: usize) {
        let Some(&saved) = self.levels.get(level) else { return };
        for lit in self.trail.drain(saved.trail..) {
            self.values[lit.index()] = None;
            self.values[(!lit).index()] = None;
            let variable = &mut self.variables[lit.var().index()];
            variable.phase = lit.is_positive();
            if variable.bumped == self.calls {
                self.active.push((variable.activity.to_bits(), lit.var()));
            }
        }
        self.propagated = saved.trail;
        self.trues.truncate(saved.trues);
        self.open.truncate(saved.open);
        self.settled = saved.settled;
        self.levels.truncate(level);
    }
}

impl Solver for Sparse {
    fn new_var(&mut self) -> Var {
        self.values.extend([None, None]);
        self.watches.extend([Vec::new(), Vec::new()]);
        self.guards.push(Vec::new());
        self.variables.push(Variable {
            level: 0,
            reason: Reason::Decision,
            activity: 0.0,
            phase: false,
            seen: false,
            bumped: u64::MAX,
        });
        Var::new(self.variables.len() - 1)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.add(clause, Kind::Given);
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool, Stop> {
        let keeps = self.keeps_choices;
        loop {
            let (found, hard) =
                self.search(assumptions, |_, variable| keeps && variable.phase, budget)?;
            if hard {
                // Decisions by activity make needless variables true. Retrace the model without them.
                let model: Set<Var> = self.trues.iter().copied().collect();
                self.search(assumptions, |var, _| model.contains(&var), budget)?;
            }
            if !found || !self.wake() {
                return Ok(found);
            }
        }
    }

    fn value(&self, lit: Lit) -> bool {
        self.is_true(lit.var().positive()) == lit.is_positive()
    }
}

#[cfg(test)]
mod tests;
