//! Picks a type for a cube, or refutes the cube.
//!
//! What a child asks of its parent is not in the cube. It is checked on the type, and only what
//! the parent then lacks is added to the cube, so cubes stay small.

use super::graph::{Given, Node, holds};
use super::{Automaton, Channel, DirectionId, Duty, Emptiness, Event, NodeId, Subject, TRUE};
use crate::budget::Stop;
use crate::sat::{Lit, Solver, Var};

/// Cores are made minimal for as long as this many tries, plus a few for each success, remain.
pub(super) const FREE_TRIES: usize = 4_000;

/// The node above a child, and the directions of the edge between them.
#[derive(Clone, Copy)]
pub(super) struct Parent<'a> {
    pub vars: &'a [Var],
    pub directions: &'a [DirectionId],
}

/// A literal that a child must have.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ask {
    pub lit: Lit,
    /// The literal of the parent, or the refusal by the core, that is the reason.
    pub cause: Lit,
    /// The channel that the reason needs.
    pub channel: Option<Channel>,
}

/// A refuted part of a cube, and the literals that the parent and the core added to it.
pub(super) struct Refusal {
    pub core: Vec<Lit>,
    pub added: Vec<Ask>,
}

impl Emptiness<'_> {
    /// A node for the sorted cube. With no parent, its duties are not checked.
    pub(super) fn pick(
        &mut self,
        cube: &[Lit],
        parent: Option<Parent>,
    ) -> Result<Result<NodeId, Refusal>, Stop> {
        self.budget.spend(20 + 2 * cube.len())?;
        let fits = |node: &Node, is_own: bool| {
            node.exports.iter().all(|&var| {
                (is_own
                    || !self.automaton.triggers[var.index()].pinned
                    || cube.binary_search(&var.positive()).is_ok())
                    && self.objection(var, parent).is_none()
            })
        };
        if let Some(node) = self.graph.find(cube, fits) {
            return Ok(Ok(node));
        }
        let mut required = cube.to_vec();
        let mut added: Vec<Ask> = Vec::new();
        let mut hopes: Vec<Lit> = self.top_rungs();
        let mut parked = false;
        loop {
            if !self.solver.solve(&[required.as_slice(), &hopes].concat(), self.budget)? {
                let core = self.solver.core().to_vec();
                let Some(failed) =
                    hopes.iter().rposition(|hope| core.contains(hope) && !required.contains(hope))
                else {
                    let core = self.minimal(core)?;
                    added.retain(|ask| core.contains(&ask.lit));
                    return Ok(Err(Refusal { core, added }));
                };
                hopes.remove(failed);
                parked = true;
                continue;
            }
            let known = added.len();
            added.extend(
                self.solver.true_vars().iter().filter_map(|&var| self.objection(var, parent)),
            );
            if added.len() == known {
                break;
            }
            required.extend(added[known..].iter().map(|ask| ask.lit));
        }
        let mut vars = self.solver.true_vars().to_vec();
        vars.sort_unstable();
        self.budget.spend(50 + 6 * vars.len())?;
        let node = self.intern(&vars, Given::default());
        self.graph.offer(node, cube);
        self.record(|| Event::Picked { node, cube: required, parked })?;
        Ok(Ok(node))
    }

    pub(super) fn intern(&mut self, vars: &[Var], given: Given) -> NodeId {
        let Automaton { triggers, subjects, .. } = &self.automaton;
        let known = self.graph.nodes.len();
        let node = self.graph.intern(vars.into(), given, |var| {
            let triggers = &triggers[var.index()];
            triggers.pinned
                || !triggers.up.is_empty()
                || matches!(subjects[var.index()], Subject::Request(..))
        });
        if node.index() == known {
            self.budget.monitor().types.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
            let is_request = |var: &&Var| matches!(subjects[var.index()], Subject::Request(..));
            for &request in self.graph[node].exports.iter().filter(is_request) {
                self.requesters.entry(request).or_default().push(node);
            }
        }
        node
    }

    /// Why a child of this parent cannot have the variable.
    fn objection(&self, var: Var, parent: Option<Parent>) -> Option<Ask> {
        let refuse = |cause, channel| Ask { lit: var.negative(), cause, channel };
        if self.is_refused(var) {
            return Some(refuse(var.negative(), None));
        }
        let parent = parent?;
        let carries = |channel| {
            parent.directions.iter().any(|&direction| self.automaton.carries(direction, channel))
        };
        self.automaton.triggers[var.index()].up.iter().find_map(|&duty| match duty {
            Duty::Has(channel, lit) => {
                (carries(channel) && !holds(parent.vars, lit)).then(|| refuse(!lit, Some(channel)))
            }
            Duty::Along(channel) => (!carries(channel)).then(|| refuse(TRUE.positive(), None)),
        })
    }

    /// Whether the variable is a request that the core's present choice does not grant.
    pub(super) fn is_refused(&self, var: Var) -> bool {
        let subject = &self.automaton.subjects[var.index()];
        matches!(*subject, Subject::Request(member, lit) if !self.core.grants(member, lit))
    }

    /// Drops the literals that a refuted cube can do without, while that pays.
    fn minimal(&mut self, mut core: Vec<Lit>) -> Result<Vec<Lit>, Stop> {
        core.sort_unstable();
        for lit in core.clone().into_iter().rev() {
            if self.tries == 0 || core.len() < 2 {
                break;
            }
            if core.contains(&lit) {
                self.tries -= 1;
                let rest: Vec<Lit> = core.iter().copied().filter(|&other| other != lit).collect();
                if self.budget.within(30_000, || self.solver.solve(&rest, self.budget))?
                    == Some(false)
                {
                    core.retain(|lit| self.solver.core().contains(lit));
                    self.tries += 2;
                }
            }
        }
        Ok(core)
    }
}
