//! The guesses of section 3 written out, and their choices.
//!
//! The decision procedure leaves this choice to a solver, and lists none.

use crate::automaton::{MemberId, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::OrderedSet;
use crate::reduce::labels::as_flow;
use crate::reduce::nominals::Anchored;
use crate::reduce::normalise::Member;
use crate::reduce::rule::{Meaning, Rule};
use crate::sat::{Lit, Solver, Sparse, Var};

/// For each shared member, the guessed names that it has.
pub type Choice = Vec<Vec<Var>>;

/// What is guessed about the members that several elements of an instance may stand for.
pub struct Guesses<'a> {
    pub(super) anchored: &'a Anchored,
    /// The anchors that are individuals, and the targets of asserted edges.
    pub members: Vec<MemberId>,
    /// The concept names that a restriction or the query reads.
    pub names: Vec<Var>,
}

impl<'a> Guesses<'a> {
    pub fn new(anchored: &'a Anchored) -> Self {
        let normal = anchored.normal();
        let homes = anchored.anchors.iter().filter_map(|anchor| anchor.home);
        let mut members: OrderedSet<MemberId> =
            homes.chain(normal.edges.iter().map(|edge| edge.to)).collect();
        members.retain(|member| matches!(normal.members[member.index()], Member::Individual(_)));
        members.sort_unstable();
        let restricted = anchored.sticky.rules().flat_map(|derived| match derived.rule {
            Rule::Clause(_) => [TRUE; 2],
            Rule::Forall { trigger, filler, .. } => [trigger.var(), filler.var()],
            Rule::AtLeast { trigger, filler, .. } | Rule::AtMost { trigger, filler, .. } => {
                [trigger, filler.var()]
            }
        });
        let asked = normal.forbidden.iter().flat_map(|it| &it.concepts).map(|&(name, _)| name);
        let mut names: OrderedSet<Var> = restricted.chain(asked).collect();
        names.retain(|name| {
            !matches!(anchored.symbols.meanings[name.index()], Meaning::Top | Meaning::Nominal(_))
        });
        names.sort_unstable();
        Self { anchored, members: Vec::from_iter(members), names: Vec::from_iter(names) }
    }

    /// The first `limit` choices that agree with the assertions and the role-free inclusions.
    pub fn choices(&self, limit: usize, budget: &Budget) -> Result<Vec<Choice>, Stop> {
        let width = self.anchored.sticky.symbols.meanings.len();
        let mut solver = self.solver(width, budget)?;
        let mut choices = Vec::new();
        while choices.len() < limit && solver.solve(&[], budget)? {
            budget.spend(self.members.len() * self.names.len())?;
            let (mut choice, mut other) = (vec![Vec::new(); self.members.len()], Vec::new());
            for (position, held) in choice.iter_mut().enumerate() {
                for &name in &self.names {
                    let lit = copied(name.positive(), position, width);
                    held.extend(solver.value(lit).then_some(name));
                    other.push(if solver.value(lit) { !lit } else { lit });
                }
            }
            solver.add_clause(&other);
            choices.push(choice);
        }
        Ok(choices)
    }

    /// A solver with a copy of all `width` names for each shared member.
    fn solver(&self, width: usize, budget: &Budget) -> Result<Sparse, Stop> {
        let (normal, mut solver) = (self.anchored.normal(), Sparse::default());
        for (position, &member) in self.members.iter().enumerate() {
            budget.spend(10 * (width + normal.rules.len()) + normal.facts.len())?;
            (0..width).for_each(|_| _ = solver.new_var());
            let facts = normal.facts.iter().filter(|fact| fact.0 == member).map(|fact| fact.1);
            let own = normal.nominals.get(&member).map(|marker| marker.positive());
            let groups = normal.apart.iter().filter(|group| group.contains(&member));
            let others = groups.flatten().filter(|&&other| other != member);
            let others = others.filter_map(|other| Some(normal.nominals.get(other)?.negative()));
            let at = |lit| copied(lit, position, width);
            for lit in facts.chain(own).chain(others).chain([TRUE.positive()]) {
                solver.add_clause(&[at(lit)]);
            }
            for derived in self.anchored.sticky.rules() {
                if let Rule::Clause(clause) = &derived.rule {
                    solver.add_clause(&clause.iter().copied().map(at).collect::<Vec<Lit>>());
                }
            }
        }
        for edge in &normal.edges {
            budget.spend(normal.rules.len())?;
            let ends = [edge.from, edge.to].map(|end| self.members.binary_search(&end));
            let [Ok(from), Ok(to)] = ends else { continue };
            let flows = self.anchored.sticky.rules().filter_map(|derived| as_flow(&derived.rule));
            for (trigger, role, _, filler) in flows.filter(|flow| flow.1.name == edge.role) {
                let (from, to) = role.oriented(from, to);
                let clause = [copied(trigger.negative(), from, width), copied(filler, to, width)];
                solver.add_clause(&clause);
            }
        }
        Ok(solver)
    }
}

fn copied(lit: Lit, position: usize, width: usize) -> Lit {
    let var = Var::new(position * width + lit.var().index());
    var.signed(lit.is_positive())
}
