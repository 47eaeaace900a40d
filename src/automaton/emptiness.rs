//! The emptiness test: close the graph of types under the core, or refute the core.

use super::core::Core;
use super::graph::{Graph, Status};
use super::ladder::Ranks;
use super::pick::FREE_TRIES;
use super::proof::Handed;
use super::{
    AnchorId, Automaton, CoreDefinition, DemandId, Event, LadderId, Lemma, LemmaId, MemberId,
    NodeId, Run,
};
use crate::budget::{Budget, Stop};
use crate::index::{Map, Set};
use crate::sat::{Lit, Solver, Sparse, Var};

/// Something that the accepted structure must have, besides what the automaton asks.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Goal {
    /// Some element has these literals.
    Element(Vec<Lit>),
    /// The member has the literal.
    Fact(MemberId, Lit),
}

/// How a test ended.
pub enum Outcome {
    Accepted(Run),
    /// No accepted structure meets all the goals at these positions.
    Empty(Vec<usize>),
}

/// The state of the test. Its lemmas serve all later questions; after a [`Stop`], ask no more.
pub struct Emptiness<'a> {
    pub(super) automaton: Automaton,
    pub(super) budget: &'a Budget,
    pub(super) solver: Sparse,
    /// How many of the automaton's clauses the solver has.
    loaded: usize,
    pub(super) core: Core,
    pub(super) graph: Graph,
    /// Nodes whose children are to be chosen or checked again.
    pub(super) pending: Vec<NodeId>,
    pub(super) pass: u32,
    pub(super) requesters: Map<Var, Vec<NodeId>>,
    pub(super) lemmas: Vec<Lemma>,
    pub(super) ranks: Vec<Ranks>,
    /// By variable: the ladder and the number of a rung.
    pub(super) rungs: Vec<Option<(LadderId, usize)>>,
    /// The lemmas that others have replaced on their ladders.
    pub(super) superseded: Set<LemmaId>,
    pub(super) induced: Set<Vec<Lit>>,
    pub(super) guessed: Set<(AnchorId, Var)>,
    pub(super) counted_once: Set<(AnchorId, DemandId)>,
    pub(super) tries: usize,
    /// What has been handed to the core, if a proof is wanted.
    pub(super) handed: Option<Vec<Handed>>,
    /// The events so far, and how many may happen, if they are recorded.
    pub(super) trace: Option<(Vec<Event>, usize)>,
}

impl<'a> Emptiness<'a> {
    pub fn new(automaton: Automaton, core: CoreDefinition, budget: &'a Budget) -> Self {
        Self {
            core: Core::new(core),
            ranks: automaton.ladders.iter().map(|_| Ranks::default()).collect(),
            automaton,
            budget,
            solver: Sparse::default(),
            loaded: 0,
            graph: Graph::default(),
            pending: Vec::new(),
            pass: 1,
            requesters: Map::default(),
            lemmas: Vec::new(),
            rungs: Vec::new(),
            superseded: Set::default(),
            induced: Set::default(),
            guessed: Set::default(),
            counted_once: Set::default(),
            tries: FREE_TRIES,
            handed: None,
            trace: None,
        }
    }

    /// Given a limit, records events, and stops with [`Stop::Work`] at the last of so many.
    pub fn tracing(self, limit: Option<usize>) -> Self {
        Self { trace: limit.map(|limit| (Vec::new(), limit)), ..self }
    }

    /// The automaton, with the rungs and guesses added so far.
    pub fn automaton(&self) -> &Automaton {
        &self.automaton
    }

    /// Whether the lemmas so far show that the member has the variable in every accepted structure.
    pub fn is_certain(&self, member: MemberId, var: Var) -> bool {
        self.core.is_certain(member, var)
    }

    pub fn test(&mut self, goals: &[Goal]) -> Result<Outcome, Stop> {
        loop {
            self.load()?;
            let mut assumptions: Vec<Lit> =
                goals.iter().map(|goal| self.core.assumption(goal, &self.automaton)).collect();
            assumptions.extend(self.handed.iter().flatten().map(|handed| handed.selector));
            if !self.core.choose(&assumptions, &self.automaton, self.budget)? {
                let failed = self.core.failed();
                return Ok(Outcome::Empty(
                    (0..goals.len()).filter(|&goal| failed.contains(&assumptions[goal])).collect(),
                ));
            }
            self.revoke();
            let Some(members) = self.close_core()? else { continue };
            let Some(roots) = self.close_goals(goals)? else { continue };
            let run = self.run(&members, &roots)?;
            // Ladders come first, as an induction under guesses has to be repeated for each choice.
            if !self.extend_ladders(&run)? && !self.unite_anchors(&run)? {
                return Ok(Outcome::Accepted(run));
            }
        }
    }

    /// After an accepting [`Emptiness::test`]: whether the cube is refuted whatever the core is.
    /// A quick look that adds no rung and no guess, so `false` says nothing.
    pub fn refutes(&mut self, cube: &[Lit]) -> Result<bool, Stop> {
        let refuted = self.close_cube(cube, true)?.err();
        Ok(refuted.is_some_and(|core| core.iter().all(|lit| cube.contains(lit))))
    }

    /// Hands new variables and clauses to the solver.
    pub(super) fn load(&mut self) -> Result<(), Stop> {
        while self.solver.var_count() < self.automaton.subjects.len() {
            self.solver.new_var();
        }
        for clause in &self.automaton.clauses[self.loaded..] {
            self.budget.spend(5 + clause.len())?;
            self.solver.add_clause(clause);
        }
        self.loaded = self.automaton.clauses.len();
        Ok(())
    }

    /// Forgets the graph, whose types may not satisfy what has been added to the automaton.
    pub(super) fn start_afresh(&mut self) -> Result<(), Stop> {
        self.graph.clear(self.trace.is_some());
        self.pending.clear();
        self.requesters.clear();
        self.load()
    }

    /// Retires the nodes that asked for something that the core no longer grants.
    fn revoke(&mut self) {
        let refused: Vec<Var> =
            self.requesters.keys().copied().filter(|&var| self.is_refused(var)).collect();
        for node in refused.iter().filter_map(|request| self.requesters.remove(request)).flatten() {
            if self.graph[node].is_alive() {
                self.graph[node].status = Status::Retired;
                self.pass += 1;
                self.pending.clear();
            }
        }
    }

    /// The closed node of each member, or `None` if the core has to choose again.
    fn close_core(&mut self) -> Result<Option<Vec<NodeId>>, Stop> {
        let Some(types) = self.core.types(&self.automaton, self.budget)? else {
            self.record(|| Event::CoreBlocked)?;
            return Ok(None);
        };
        let members: Vec<NodeId> =
            types.into_iter().map(|(vars, given)| self.intern(&vars, given)).collect();
        self.record(|| Event::CoreChosen(members.clone()))?;
        for &node in &members {
            self.close(node)?;
        }
        let mut closed = true;
        for (member, &node) in members.iter().enumerate() {
            let member = MemberId::new(member);
            let status = &self.graph[node].status;
            let mut clause = match status {
                Status::Refuted(lemma) => self.core.ground_clause(
                    member,
                    &self.lemmas[lemma.index()].clause,
                    &self.automaton,
                ),
                Status::Crowded(failure) if self.core.classes()[member.index()] == member => {
                    self.core.crowded_clause(member, failure, &self.automaton)
                }
                _ => continue,
            };
            if let Some(handed) = &mut self.handed {
                let selector = self.core.selector();
                clause.push(!selector);
                handed.push(Handed {
                    selector,
                    member,
                    status: status.clone(),
                    known: self.lemmas.len(),
                });
            }
            self.core.add(clause);
            closed = false;
        }
        Ok(closed.then_some(members))
    }

    /// The closed node of each goal that asks for an element, or `None` if one is refuted.
    fn close_goals(&mut self, goals: &[Goal]) -> Result<Option<Vec<NodeId>>, Stop> {
        let (mut roots, mut closed) = (Vec::new(), true);
        for goal in goals {
            let Goal::Element(cube) = goal else { continue };
            match self.close_cube(cube, true)? {
                Ok(node) => roots.push(node),
                Err(core) => {
                    let requests =
                        core.iter().filter(|lit| !cube.contains(lit)).map(|lit| lit.var());
                    self.core.add_unless(goal, requests, &self.automaton);
                    closed = false;
                }
            }
        }
        Ok(closed.then_some(roots))
    }

    pub(super) fn record(&mut self, event: impl FnOnce() -> Event) -> Result<(), Stop> {
        let Some((events, limit)) = &mut self.trace else { return Ok(()) };
        events.push(event());
        if events.len() < *limit { Ok(()) } else { Err(Stop::Work) }
    }
}
