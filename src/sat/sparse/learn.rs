//! Conflict analysis, cores, restarts, and the forgetting of learned clauses.

use super::propagate::Conflict;
use super::{Kind, Reason, Sparse};
use crate::sat::{Lit, Var};

const DECAY: f64 = 0.95;
const RESCALE: f64 = 1e100;

/// The Luby sequence 1, 1, 2, 1, 1, 2, 4, …, from index 1.
pub(super) fn luby(mut index: u64) -> u64 {
    while !(index + 1).is_power_of_two() {
        index -= (1 << index.ilog2()) - 1;
    }
    index.div_ceil(2)
}

impl Sparse {
    /// The false literals of a reason.
    fn antecedents<'a>(&'a self, reason: &'a Reason) -> &'a [Lit] {
        match reason {
            Reason::Decision => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Clause(id) => {
                let clause = self.clauses[id.index()];
                &self.literals[clause.start as usize..][1..clause.len as usize]
            }
        }
    }

    fn level(&self, lit: Lit) -> usize {
        self.variables[lit.var().index()].level as usize
    }

    /// Learns the clause of the first unique implication point, and jumps back to assert it.
    pub(super) fn learn(&mut self, (first, reason): Conflict) {
        if self.levels.is_empty() {
            self.contradictory = true;
            return;
        }
        self.increment = self.increment.max(1.0) / DECAY;
        let mut clause = vec![first];
        let mut next: Vec<Lit> = [&[first], self.antecedents(&reason)].concat();
        let (mut pending, mut position) = (0, self.trail.len());
        loop {
            self.ticks += 2 * next.len();
            for lit in next.drain(..) {
                if self.level(lit) > 0 && !self.variables[lit.var().index()].seen {
                    self.bump(lit.var());
                    if self.level(lit) == self.levels.len() {
                        pending += 1;
                    } else {
                        clause.push(lit);
                    }
                }
            }
            position -= 1;
            while !self.variables[self.trail[position].var().index()].seen {
                position -= 1;
            }
            let variable = &mut self.variables[self.trail[position].var().index()];
            variable.seen = false;
            pending -= 1;
            if pending == 0 {
                break;
            }
            let reason = variable.reason;
            next.extend_from_slice(self.antecedents(&reason));
        }
        clause[0] = !self.trail[position];
        let mut minimal = vec![clause[0]];
        minimal.extend(clause[1..].iter().filter(|&&lit| !self.is_redundant(lit, 3)));
        for lit in &clause {
            self.variables[lit.var().index()].seen = false;
        }
        self.assert_learned(minimal);
    }

    /// Whether the literals of the clause being learned imply this one, within `depth` steps.
    fn is_redundant(&self, lit: Lit, depth: u32) -> bool {
        let reason = &self.variables[lit.var().index()].reason;
        !matches!(reason, Reason::Decision)
            && self.antecedents(reason).iter().all(|&other| {
                let variable = &self.variables[other.var().index()];
                variable.seen
                    || variable.level == 0
                    || depth > 1 && self.is_redundant(other, depth - 1)
            })
    }

    fn assert_learned(&mut self, mut clause: Vec<Lit>) {
        clause[1..].sort_by_key(|&lit| std::cmp::Reverse(self.level(lit)));
        let glue = clause.chunk_by(|&one, &other| self.level(one) == self.level(other)).count();
        self.backtrack(clause.get(1).map_or(0, |&lit| self.level(lit)));
        self.learned += usize::from(clause.len() > 2);
        let reason = match clause.len() {
            1 => Reason::Decision,
            _ => self.attach(&clause, Kind::Learned { glue: glue as u32 }),
        };
        self.assign(clause[0], reason);
    }

    fn bump(&mut self, var: Var) {
        let variable = &mut self.variables[var.index()];
        variable.seen = true;
        variable.bumped = self.calls;
        variable.activity += self.increment;
        if variable.activity > RESCALE {
            self.variables.iter_mut().for_each(|variable| variable.activity /= RESCALE);
            self.increment /= RESCALE;
            self.refresh_active();
        }
    }

    /// Drops the stale entries of the heap.
    fn refresh_active(&mut self) {
        let mut vars: Vec<Var> = self.active.drain().map(|(_, var)| var).collect();
        vars.sort_unstable();
        vars.dedup();
        let entry = |var: Var| (self.variables[var.index()].activity.to_bits(), var);
        self.active = vars.into_iter().map(entry).collect();
    }

    /// Finds the assumptions that made this one false.
    pub(super) fn blame(&mut self, assumption: Lit) {
        self.core.push(assumption);
        if self.level(assumption) == 0 {
            return;
        }
        self.variables[assumption.var().index()].seen = true;
        let mut reached = vec![!assumption];
        let mut done = 0;
        while let Some(&lit) = reached.get(done) {
            done += 1;
            let reason = self.variables[lit.var().index()].reason;
            if matches!(reason, Reason::Decision) {
                self.core.push(lit);
            }
            for index in 0..self.antecedents(&reason).len() {
                let other = self.antecedents(&reason)[index];
                let variable = &mut self.variables[other.var().index()];
                if variable.level > 0 && !std::mem::replace(&mut variable.seen, true) {
                    reached.push(!other);
                }
            }
        }
        self.ticks += reached.len();
        for lit in reached {
            self.variables[lit.var().index()].seen = false;
        }
    }

    /// Takes back all decisions and, now and then, forgets the worse half of the learned clauses.
    pub(super) fn restart(&mut self) {
        self.backtrack(0);
        self.refresh_active();
        if self.learned < 2000 + 300 * self.reductions + self.clauses.len() / 8 {
            return;
        }
        self.reductions += 1;
        self.dormant.scanned = 0;
        let mut worst: Vec<(u32, u32, usize)> = (self.clauses.iter().enumerate())
            .filter_map(|(index, clause)| match clause.kind {
                Kind::Learned { glue } if glue > 2 => Some((glue, clause.len, index)),
                _ => None,
            })
            .collect();
        worst.sort_unstable();
        self.learned = worst.len() / 2;
        for &(_, _, index) in &worst[self.learned..] {
            self.clauses[index].len = 0;
        }
        self.watches.iter_mut().for_each(|watches| watches.retain(|watch| watch.clause.is_none()));
        let literals = std::mem::take(&mut self.literals);
        self.ticks += literals.len() / 4;
        for clause in std::mem::take(&mut self.clauses).into_iter().filter(|clause| clause.len > 0)
        {
            self.attach(&literals[clause.start as usize..][..clause.len as usize], clause.kind);
        }
    }
}
