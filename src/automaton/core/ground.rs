//! Copies the automaton's clauses and flows to the members that can use them.
//!
//! A member gets a variable only once some copied clause mentions it, and a clause only once it has
//! all the clause's negative variables. Each member thus pays for its own module alone.

use super::{Core, End, Link, LinkId};
use crate::automaton::{Automaton, Channel, Duty, Flow, MemberId, Subject, TRUE};
use crate::budget::{Budget, Stop};
use crate::sat::{Lit, Solver, Var};

/// The automaton's clauses and flows by the variable that sets them off.
#[derive(Default)]
pub(super) struct Index {
    clauses: Vec<Vec<u32>>,
    flows: Vec<Vec<u32>>,
    /// By variable: the members that have it, with their clauses copied.
    holders: Vec<Vec<MemberId>>,
    /// How many clauses and links have been dealt with.
    indexed: usize,
    linked: usize,
}

/// The variables that the clause needs to be true before it says anything.
fn body(clause: &[Lit]) -> impl Iterator<Item = Var> {
    let always = clause.iter().all(|lit| lit.is_positive()).then_some(TRUE);
    clause.iter().filter(|lit| !lit.is_positive()).map(|lit| lit.var()).chain(always)
}

impl Core {
    /// States the facts and links of the definition, once.
    pub(super) fn start(&mut self, automaton: &Automaton) {
        if !self.owners.is_empty() {
            return;
        }
        let truth = self.fresh(None);
        self.waiting.push(vec![truth.positive()]);
        self.index.flows = vec![Vec::new(); automaton.subjects.len()];
        for (index, flow) in automaton.flows.iter().enumerate() {
            self.index.flows[flow.from.index()].push(index as u32);
        }
        let mut facts: Vec<(MemberId, Lit)> =
            self.members().map(|member| (member, TRUE.positive())).collect();
        facts.extend(self.definition.names.iter().map(|&(name, home)| (home, name.positive())));
        facts.append(&mut self.definition.facts);
        for (member, lit) in facts {
            self.add_at(member, &[lit], automaton);
        }
        for (link, marks) in std::mem::take(&mut self.definition.links) {
            let id = self.add_link(link, TRUE.positive());
            self.marks.extend(marks.into_iter().map(|mark| ((id, mark), TRUE.positive())));
        }
        for (one, other) in std::mem::take(&mut self.definition.same) {
            let equal = self.equal(one, other);
            self.waiting.push(vec![equal]);
        }
        for vars in std::mem::take(&mut self.definition.exclusions) {
            let clause =
                vars.iter().map(|var| self.ground_fact(None, var.negative(), automaton)).collect();
            self.waiting.push(clause);
        }
    }

    pub(super) fn fresh(&mut self, owner: Option<(MemberId, Var)>) -> Var {
        self.owners.push(owner);
        self.solver.new_var()
    }

    pub(super) fn add_link(&mut self, link: Link, exists: Lit) -> LinkId {
        let (index, old) = self.links.insert_full(link, exists);
        let id = LinkId::new(index);
        if old.is_none() {
            self.ends[link.from.index()].push(End { link: id, other: link.to, reversed: false });
            self.ends[link.to.index()].push(End { link: id, other: link.from, reversed: true });
        }
        id
    }

    /// The solver's literal for a literal of the automaton at a member.
    pub(super) fn ground(&mut self, member: MemberId, lit: Lit, automaton: &Automaton) -> Lit {
        match automaton.subjects[lit.var().index()] {
            Subject::Request(subject, fact) => {
                self.ground_fact(subject, fact, automaton).signed(lit.is_positive())
            }
            _ => self.ground_fact(Some(member), lit, automaton),
        }
    }

    pub(super) fn ground_fact(
        &mut self,
        member: Option<MemberId>,
        lit: Lit,
        automaton: &Automaton,
    ) -> Lit {
        let var = lit.var();
        if let Some(known) = self.ground.get(&(member, var)) {
            return known.signed(lit.is_positive());
        }
        let needs_parent =
            automaton.triggers[var.index()].up.iter().any(|duty| matches!(duty, Duty::Along(_)));
        let named = member.zip(self.homes.get(&var).copied());
        let is_named = named.map_or(TRUE.positive(), |(member, home)| self.equal(member, home));
        if needs_parent || is_named == TRUE.negative() {
            return TRUE.negative().signed(lit.is_positive());
        }
        let ground = self.fresh(member.map(|member| (member, var)));
        self.ground.insert((member, var), ground);
        if is_named != TRUE.positive() {
            self.waiting.push(vec![ground.negative(), is_named]);
        }
        ground.signed(lit.is_positive())
    }

    /// The solver's literal for a literal of the edge that a link is.
    pub(super) fn mark(&mut self, link: LinkId, lit: Lit) -> Lit {
        let mut mark = self.marks.get(&(link, lit.var())).copied().unwrap_or(TRUE.negative());
        if mark == TRUE.negative() && self.definition.marks.contains(&lit.var()) {
            mark = self.fresh(None).positive();
            self.marks.insert((link, lit.var()), mark);
        }
        mark.signed(lit.is_positive())
    }

    /// Whether the link has the literal of an edge in the candidate.
    pub(super) fn has_mark(&self, link: LinkId, lit: Lit) -> bool {
        self.marks.get(&(link, lit.var())).is_some_and(|&mark| self.is_true(mark))
            == lit.is_positive()
    }

    /// The link of an end, and the literal that says that it exists.
    pub(super) fn link(&self, id: LinkId) -> (Link, Lit) {
        let (link, exists) = self.links.get_index(id.index()).expect("links are never removed");
        (*link, *exists)
    }

    pub(super) fn carries(&self, end: End, channel: Channel, automaton: &Automaton) -> bool {
        automaton.carries(
            self.link(end.link).0.direction,
            if end.reversed { channel.reversed() } else { channel },
        )
    }

    /// Copies all that new clauses, links and variables call for, and hands it to the solver.
    pub(super) fn complete(&mut self, automaton: &Automaton, budget: &Budget) -> Result<(), Stop> {
        self.index.clauses.resize(automaton.subjects.len(), Vec::new());
        self.index.flows.resize(automaton.subjects.len(), Vec::new());
        self.index.holders.resize(automaton.subjects.len(), Vec::new());
        for (index, clause) in automaton.clauses.iter().enumerate().skip(self.index.indexed) {
            budget.spend(2 + clause.len())?;
            body(clause).for_each(|var| self.index.clauses[var.index()].push(index as u32));
            let holders = body(clause)
                .map(|var| &self.index.holders[var.index()])
                .min_by_key(|holders| holders.len());
            for member in holders.cloned().unwrap_or_default() {
                self.copy_clause(member, clause, automaton);
            }
        }
        self.index.indexed = automaton.clauses.len();
        for id in (self.index.linked..self.links.len())
            .map(LinkId::new)
            .filter(|_| self.grounded > 0)
            .collect::<Vec<_>>()
        {
            let Link { from, to, .. } = self.link(id).0;
            budget.spend(3 * automaton.flows.len())?;
            for (member, end) in [
                (from, End { link: id, other: to, reversed: false }),
                (to, End { link: id, other: from, reversed: true }),
            ] {
                automaton
                    .flows
                    .iter()
                    .for_each(|flow| self.copy_flow(member, end, flow, automaton));
            }
        }
        self.index.linked = self.links.len();
        loop {
            for clause in self.waiting.drain(..) {
                budget.spend(10 + clause.len())?;
                self.solver.add_clause(&clause);
            }
            let Some(&owner) = self.owners.get(self.grounded) else { return Ok(()) };
            self.grounded += 1;
            let Some((member, var)) = owner else { continue };
            self.index.holders[var.index()].push(member);
            let (clauses, flows) =
                (self.index.clauses[var.index()].len(), self.index.flows[var.index()].len());
            budget.spend(10 + 2 * clauses + flows * self.ends[member.index()].len())?;
            for index in 0..clauses {
                self.copy_clause(
                    member,
                    &automaton.clauses[self.index.clauses[var.index()][index] as usize],
                    automaton,
                );
            }
            for index in 0..flows {
                let flow = &automaton.flows[self.index.flows[var.index()][index] as usize];
                for end in 0..self.ends[member.index()].len() {
                    self.copy_flow(member, self.ends[member.index()][end], flow, automaton);
                }
            }
        }
    }

    fn is_grounded(&self, member: MemberId, var: Var) -> bool {
        self.ground.get(&(Some(member), var)).is_some_and(|ground| ground.index() < self.grounded)
    }

    fn copy_clause(&mut self, member: MemberId, clause: &[Lit], automaton: &Automaton) {
        if body(clause).all(|var| self.is_grounded(member, var)) {
            self.add_at(member, clause, automaton);
        }
    }

    fn copy_flow(&mut self, member: MemberId, end: End, flow: &Flow, automaton: &Automaton) {
        if !self.carries(end, flow.channel, automaton) || !self.is_grounded(member, flow.from) {
            return;
        }
        let mut clause: Vec<Lit> =
            flow.guards.iter().map(|&guard| !self.mark(end.link, guard)).collect();
        if !clause.contains(&TRUE.positive()) {
            clause.push(!self.link(end.link).1);
            clause.push(self.ground(member, flow.from.negative(), automaton));
            clause.push(self.ground(end.other, flow.to, automaton));
            self.waiting.push(clause);
        }
    }
}
