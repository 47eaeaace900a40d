//! The core: the members that have names, in a solver of their own (paper, section 3).
//!
//! Each member has a type, and links obey the same flows as tree edges. Equalities, limits on
//! neighbours and cyclic matches are checked on a candidate, and blocked by a clause.

mod equality;
mod ground;
mod neighbours;
mod pattern;
mod walks;

use super::graph::Given;
use super::{Automaton, DirectionId, Goal, MemberId, Subject, TRUE};
use crate::budget::{Budget, Stop};
use crate::index::{Map, OrderedMap, Set, index_type};
use crate::sat::{Lit, Solver, Sparse, Var};
pub use pattern::{Connection, Pattern, Piece};

index_type! {
    /// A link of the core.
    LinkId
}

/// An edge of the core.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Link {
    pub from: MemberId,
    pub to: MemberId,
    pub direction: DirectionId,
}

/// The members, with all that is given about them.
#[derive(Clone, Debug, Default)]
pub struct CoreDefinition {
    pub members: usize,
    pub facts: Vec<(MemberId, Lit)>,
    /// Each link with the marks that it is known to have.
    pub links: Vec<(Link, Vec<Var>)>,
    /// The variables of edges that a link may have.
    pub marks: Vec<Var>,
    /// The variables that hold at one member, and at those equal to it.
    pub names: Vec<(Var, MemberId)>,
    pub same: Vec<(MemberId, MemberId)>,
    /// Sets of members of which no two are equal.
    pub apart: Vec<Vec<MemberId>>,
    /// Sets of variables, requested at no member, that are not granted all together.
    pub exclusions: Vec<Vec<Var>>,
    pub patterns: Vec<Pattern>,
}

/// A link as one of its ends sees it.
#[derive(Clone, Copy)]
struct End {
    link: LinkId,
    other: MemberId,
    reversed: bool,
}

/// The members' types, each with what its neighbours give it.
type Types = Vec<(Vec<Var>, Given)>;

/// The solver that chooses the members' types, and its latest candidate.
pub(super) struct Core {
    definition: CoreDefinition,
    solver: Sparse,
    /// The solver's variable for each variable of the automaton that a member may have.
    ground: Map<(Option<MemberId>, Var), Var>,
    /// By variable of the solver: what it stands for at a member.
    owners: Vec<Option<(MemberId, Var)>>,
    /// The solver's variables below this have had their clauses and flows copied.
    grounded: usize,
    index: ground::Index,
    homes: Map<Var, MemberId>,
    /// Each link with the literal that says that it exists.
    links: OrderedMap<Link, Lit>,
    ends: Vec<Vec<End>>,
    marks: Map<(LinkId, Var), Lit>,
    equalities: OrderedMap<(MemberId, MemberId), Var>,
    /// By member: the sets of `apart` that it is in.
    apart: Vec<Vec<usize>>,
    selectors: Map<Goal, Lit>,
    /// Clauses that wait for the next choice, so that the candidate stays as it is till then.
    waiting: Vec<Vec<Lit>>,
    /// By variable of the solver: its value in the candidate.
    candidate: Vec<bool>,
    partition: equality::Partition,
}

impl Core {
    pub fn new(definition: CoreDefinition) -> Self {
        let mut apart = vec![Vec::new(); definition.members];
        for (index, members) in definition.apart.iter().enumerate() {
            members.iter().for_each(|member| apart[member.index()].push(index));
        }
        Self {
            solver: Sparse::keeping_choices(),
            ground: Map::default(),
            owners: Vec::new(),
            grounded: 0,
            index: ground::Index::default(),
            homes: definition.names.iter().copied().collect(),
            links: OrderedMap::default(),
            ends: vec![Vec::new(); definition.members],
            marks: Map::default(),
            equalities: OrderedMap::default(),
            apart,
            selectors: Map::default(),
            waiting: Vec::new(),
            candidate: Vec::new(),
            partition: equality::Partition::default(),
            definition,
        }
    }

    fn members(&self) -> impl Iterator<Item = MemberId> + use<> {
        (0..self.definition.members).map(MemberId::new)
    }

    /// The literal to assume for a goal.
    pub fn assumption(&mut self, goal: &Goal, automaton: &Automaton) -> Lit {
        self.start(automaton);
        match goal {
            Goal::Fact(member, lit) => self.ground(*member, *lit, automaton),
            Goal::Element(_) => self.selectors.get(goal).copied().unwrap_or(TRUE.positive()),
        }
    }

    /// Chooses a candidate, if there is one.
    pub fn choose(
        &mut self,
        assumptions: &[Lit],
        automaton: &Automaton,
        budget: &Budget,
    ) -> Result<bool, Stop> {
        self.start(automaton);
        self.complete(automaton, budget)?;
        let assumptions: Vec<Lit> =
            assumptions.iter().copied().filter(|&lit| lit != TRUE.positive()).collect();
        if !self.solver.solve(&assumptions, budget)? {
            return Ok(false);
        }
        self.candidate = vec![false; self.owners.len()];
        self.solver.true_vars().iter().for_each(|var| self.candidate[var.index()] = true);
        Ok(true)
    }

    /// The assumptions that left no candidate.
    pub fn failed(&self) -> Set<Lit> {
        self.solver.core().iter().copied().collect()
    }

    /// The candidate's types, or `None` if it is blocked.
    pub fn types(&mut self, automaton: &Automaton, budget: &Budget) -> Result<Option<Types>, Stop> {
        let mut types = vec![Vec::new(); self.definition.members];
        budget.spend(10 * types.len() + 5 * self.solver.true_vars().len())?;
        for (member, var) in
            self.solver.true_vars().iter().filter_map(|var| self.owners[var.index()])
        {
            types[member.index()].push(var);
        }
        types.iter_mut().for_each(|vars| vars.sort_unstable());
        self.merge_equals(&types, automaton, budget)?;
        if !self.waiting.is_empty() {
            return Ok(None);
        }
        let mut described: Types = Vec::with_capacity(types.len());
        for member in self.members() {
            let first = self.partition.classes[member.index()];
            described.push(match described.get(first.index()) {
                Some(same) => same.clone(),
                None => {
                    let vars = std::mem::take(&mut types[member.index()]);
                    let given = self.given(member, &vars, automaton, budget)?;
                    (vars, given)
                }
            });
        }
        self.block_matches(automaton, budget)?;
        Ok(self.waiting.is_empty().then_some(described))
    }

    /// Whether the candidate has the literal at the member, or at none.
    pub fn grants(&self, member: Option<MemberId>, lit: Lit) -> bool {
        self.ground.get(&(member, lit.var())).is_some_and(|var| self.is_true(var.positive()))
            == lit.is_positive()
    }

    pub fn is_certain(&self, member: MemberId, var: Var) -> bool {
        self.ground
            .get(&(Some(member), var))
            .is_some_and(|var| self.solver.is_fixed(var.positive()))
    }

    /// Whether a literal of the solver holds in the candidate.
    fn is_true(&self, lit: Lit) -> bool {
        self.candidate.get(lit.var().index()).is_some_and(|&value| value) == lit.is_positive()
    }

    pub fn classes(&self) -> &[MemberId] {
        &self.partition.classes
    }

    /// The links of the candidate.
    pub fn links(&self) -> Vec<Link> {
        self.links
            .iter()
            .filter(|(_, exists)| self.is_true(**exists))
            .map(|(&link, _)| link)
            .collect()
    }

    /// A clause of the automaton, as it reads at a member.
    pub fn ground_clause(
        &mut self,
        member: MemberId,
        clause: &[Lit],
        automaton: &Automaton,
    ) -> Vec<Lit> {
        clause.iter().map(|&lit| self.ground(member, lit, automaton)).collect()
    }

    fn add_at(&mut self, member: MemberId, clause: &[Lit], automaton: &Automaton) {
        let clause = self.ground_clause(member, clause, automaton);
        self.add(clause);
    }

    /// Adds a clause of the solver, from the next choice on.
    pub fn add(&mut self, clause: Vec<Lit>) {
        self.waiting.push(clause);
    }

    /// A new literal by which to assume a clause.
    pub fn selector(&mut self) -> Lit {
        self.fresh(None).positive()
    }

    /// Rules out the goal unless one of the requests is granted.
    pub fn add_unless(
        &mut self,
        goal: &Goal,
        requests: impl Iterator<Item = Var>,
        automaton: &Automaton,
    ) {
        let selector = self.selectors.get(goal).copied().unwrap_or_else(|| self.selector());
        self.selectors.insert(goal.clone(), selector);
        let granted = requests.filter_map(|request| match automaton.subjects[request.index()] {
            Subject::Request(member, lit) => Some(self.ground_fact(member, lit, automaton)),
            _ => None,
        });
        let clause = granted.chain([!selector]).collect();
        self.waiting.push(clause);
    }
}
