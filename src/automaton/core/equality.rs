//! Members that are the same element, where names need not be unique.

use super::Core;
use crate::automaton::graph::holds;
use crate::automaton::{Automaton, MemberId, Subject, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::Map;
use crate::sat::{Lit, Var};

/// The classes of equal members in a candidate, each a tree under its first member.
#[derive(Default)]
pub(super) struct Partition {
    pub classes: Vec<MemberId>,
    /// For a member other than the first: the one above it, and their equality.
    above: Map<MemberId, (MemberId, Lit)>,
    /// For the first member of a class of several: the others.
    others: Map<MemberId, Vec<MemberId>>,
}

impl Partition {
    /// The members of the class that `first` heads.
    pub fn members(&self, first: MemberId) -> impl Iterator<Item = MemberId> {
        [first].into_iter().chain(self.others.get(&first).into_iter().flatten().copied())
    }

    /// The equalities that join the member to the first of its class.
    pub fn reasons(&self, member: MemberId) -> impl Iterator<Item = Lit> {
        let steps =
            std::iter::successors(self.above.get(&member), |(next, _)| self.above.get(next));
        steps.map(|&(_, equal)| equal)
    }

    pub fn is_trivial(&self) -> bool {
        self.above.is_empty()
    }
}

impl Core {
    /// The solver's literal that says that the two members are the same element.
    pub(super) fn equal(&mut self, one: MemberId, other: MemberId) -> Lit {
        if one == other {
            return TRUE.positive();
        }
        if self.apart[one.index()]
            .iter()
            .any(|set| self.apart[other.index()].binary_search(set).is_ok())
        {
            return TRUE.negative();
        }
        let pair = (one.min(other), one.max(other));
        let var = self.equalities.get(&pair).copied().unwrap_or_else(|| self.fresh(None));
        self.equalities.insert(pair, var);
        var.positive()
    }

    /// Forms the candidate's classes, and blocks those that join distinct members or unequal types.
    pub(super) fn merge_equals(
        &mut self,
        types: &[Vec<Var>],
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<(), Stop> {
        let mut equals: Map<MemberId, Vec<(MemberId, Lit)>> = Map::default();
        for (&(one, other), var) in
            self.equalities.iter().filter(|(_, var)| self.is_true(var.positive()))
        {
            equals.entry(one).or_default().push((other, var.positive()));
            equals.entry(other).or_default().push((one, var.positive()));
        }
        self.partition = Partition { classes: self.members().collect(), ..Partition::default() };
        for first in self.members().filter(|member| equals.contains_key(member)) {
            if self.partition.classes[first.index()] != first {
                continue;
            }
            let (mut class, mut done) = (vec![first], 0);
            while let Some(&member) = class.get(done) {
                done += 1;
                for &(next, equal) in &equals[&member] {
                    budget.spend(10 + 4 * types[member.index()].len())?;
                    if next != first && self.partition.classes[next.index()] == next {
                        self.partition.classes[next.index()] = first;
                        self.partition.above.insert(next, (member, equal));
                        class.push(next);
                        self.agree([member, next], equal, types, automaton);
                    }
                }
            }
            self.keep_apart(&class);
            self.partition.others.insert(first, class.split_off(1));
        }
        Ok(())
    }

    fn agree(
        &mut self,
        [left, right]: [MemberId; 2],
        equal: Lit,
        types: &[Vec<Var>],
        automaton: &Automaton,
    ) {
        for (one, other) in [(left, right), (right, left)] {
            for &var in
                types[one.index()].iter().filter(|var| holds(&types[other.index()], var.negative()))
            {
                if automaton.subjects[var.index()] == Subject::Element(Vec::new()) {
                    let clause = vec![
                        !equal,
                        self.ground(one, var.negative(), automaton),
                        self.ground(other, var.positive(), automaton),
                    ];
                    self.waiting.push(clause);
                }
            }
        }
    }

    fn keep_apart(&mut self, class: &[MemberId]) {
        let mut met: Map<usize, MemberId> = Map::default();
        for &member in class {
            for &set in &self.apart[member.index()] {
                if let Some(other) = met.insert(set, member) {
                    let reasons =
                        self.partition.reasons(member).chain(self.partition.reasons(other));
                    self.waiting.push(reasons.map(|equal| !equal).collect());
                }
            }
        }
    }
}
