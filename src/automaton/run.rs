//! A closed graph of types under the core: a regular run of the automaton.

use std::rc::Rc;

use super::graph::holds;
use super::{Edge, Emptiness, Link, MemberId, NodeId};
use crate::budget::Stop;
use crate::index::OrderedSet;
use crate::sat::{Lit, Var};

/// A type with its children.
#[derive(Clone, Debug)]
pub struct RunNode {
    /// The true variables, sorted.
    pub vars: Rc<[Var]>,
    pub edges: Vec<Edge>,
}

impl RunNode {
    pub fn has(&self, lit: Lit) -> bool {
        holds(&self.vars, lit)
    }
}

/// The nodes that the core and the goals reach.
#[derive(Clone, Debug)]
pub struct Run {
    pub nodes: Vec<RunNode>,
    /// The node of each member of the core.
    pub members: Vec<NodeId>,
    /// For each member, the first one that is the same element.
    pub classes: Vec<MemberId>,
    /// The links of the core, those that it chose included.
    pub links: Vec<Link>,
    /// The node of each goal that asks for an element.
    pub roots: Vec<NodeId>,
}

impl Emptiness<'_> {
    /// The part of the graph under these closed nodes, numbered breadth first.
    pub(super) fn run(&self, members: &[NodeId], roots: &[NodeId]) -> Result<Run, Stop> {
        let mut reached: OrderedSet<NodeId> = OrderedSet::default();
        let mut renumber = |nodes: &[NodeId]| {
            nodes.iter().map(|&node| NodeId::new(reached.insert_full(node).0)).collect()
        };
        let (members, roots) = (renumber(members), renumber(roots));
        let mut nodes = Vec::new();
        while let Some(&id) = reached.get_index(nodes.len()) {
            let mut edges = self.graph[id].edges.clone();
            self.budget.spend(10 + 8 * edges.len())?;
            edges
                .iter_mut()
                .for_each(|edge| edge.target = NodeId::new(reached.insert_full(edge.target).0));
            nodes.push(RunNode { vars: Rc::clone(&self.graph[id].vars), edges });
        }
        Ok(Run {
            nodes,
            members,
            classes: self.core.classes().to_vec(),
            links: self.core.links(),
            roots,
        })
    }
}
