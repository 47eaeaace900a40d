//! Closes the graph under a node: gives children to all that it reaches, and learns from refutations.

use super::emptiness::Emptiness;
use super::graph::{Failure, Status};
use super::pick::Parent;
use super::{Basis, Event, Lemma, LemmaId, NodeId};
use crate::budget::Stop;
use crate::sat::Lit;

impl<'a> Emptiness<'a> {
    /// A closed node for the cube, or a refuted part of the cube and of the core's refusals.
    pub(super) fn close_cube(
        &mut self,
        cube: &[Lit],
        is_root: bool,
    ) -> Result<Result<NodeId, Vec<Lit>>, Stop> {
        let mut cube = cube.to_vec();
        cube.sort_unstable();
        loop {
            match self.pick(&cube, is_root.then_some(Parent { vars: &[], directions: &[] }))? {
                Ok(node) => {
                    self.close(node)?;
                    if self.graph[node].is_alive() {
                        return Ok(Ok(node));
                    }
                }
                Err(mut refusal) => {
                    refusal.core.retain(|lit| cube.contains(lit) || self.is_refused(lit.var()));
                    return Ok(Err(refusal.core));
                }
            }
        }
    }

    /// Expands nodes until all that the root reaches have children, or the root is refuted.
    pub(super) fn close(&mut self, root: NodeId) -> Result<(), Stop> {
        self.reach(root);
        while self.graph[root].is_alive()
            && let Some(node) = self.pending.pop()
        {
            let is_active = |parent: &NodeId| {
                self.graph[*parent].is_alive() && self.graph[*parent].pass == self.pass
            };
            if node != root && !self.graph[node].parents.iter().rev().any(is_active) {
                self.graph[node].pass = 0;
            } else if self.graph[node].is_alive() {
                self.expand(node)?;
            }
        }
        Ok(())
    }

    fn reach(&mut self, node: NodeId) {
        if std::mem::replace(&mut self.graph[node].pass, self.pass) != self.pass {
            self.pending.push(node);
        }
    }

    fn expand(&mut self, id: NodeId) -> Result<(), Stop> {
        let node = &self.graph[id];
        self.budget.spend(5 + node.edges.len())?;
        if matches!(node.status, Status::Fresh)
            || node.edges.iter().any(|edge| !self.graph[edge.target].is_alive())
        {
            let (vars, given) = (node.vars.clone(), node.given.clone());
            match self.children(&vars, &given)? {
                Ok(edges) => {
                    let old = std::mem::take(&mut self.graph[id].edges);
                    for (index, edge) in edges.iter().enumerate() {
                        if old.get(index).is_none_or(|old| old.target != edge.target) {
                            self.graph[edge.target].parents.push(id);
                        }
                    }
                    self.graph[id].edges = edges;
                    self.graph[id].status = Status::Expanded;
                }
                Err(failure) => return self.refute(id, failure),
            }
        }
        for index in (0..self.graph[id].edges.len()).rev() {
            self.reach(self.graph[id].edges[index].target);
        }
        Ok(())
    }

    fn refute(&mut self, id: NodeId, failure: Failure) -> Result<(), Stop> {
        let mut lemma = None;
        self.graph[id].status =
            if self.graph[id].given.counted.iter().any(|(limit, _)| failure.limits.contains(limit))
            {
                Status::Crowded(Box::new(failure))
            } else {
                let Failure { clause, demands, limits, refuted } = failure;
                Status::Refuted(
                    *lemma.insert(self.learn(clause, Basis::Children { demands, limits, refuted })),
                )
            };
        for parent in std::mem::take(&mut self.graph[id].parents) {
            if self.graph[parent].is_alive() && self.graph[parent].pass == self.pass {
                self.pending.push(parent);
            }
        }
        self.record(|| Event::Refuted { node: id, lemma })
    }

    pub(super) fn learn(&mut self, clause: Vec<Lit>, basis: Basis) -> LemmaId {
        let id = LemmaId::new(self.lemmas.len());
        self.budget.monitor().lemmas.fetch_add(1, std::sync::atomic::Ordering::Relaxed);
        self.solver.add_lemma(&clause);
        self.lemmas.push(Lemma { clause, basis, raised: None });
        self.put_on_ladders(id);
        id
    }
}
