//! A read-only view of an emptiness test, for those who explain it.

use super::graph::Status;
use super::{AnchorId, Automaton, Edge, Emptiness, Event, LadderId, Lemma, NodeId, Subject};
use crate::sat::{Lit, Var};

/// What a variable stands for that the automaton added for its own use.
#[derive(Clone, Debug)]
pub enum Purpose {
    /// If the edge from the parent has the guards, the node has the literal.
    Arrived(Vec<Lit>, Lit),
    /// The edge from the parent has the guards, and the node has the variable.
    Leaving(Vec<Lit>, Var),
    /// The parent stands on the rung with this number.
    Below(LadderId, usize),
    /// The guess that the anchor has the variable.
    Guess(AnchorId, Var),
    /// At most one child is the anchor.
    Once(AnchorId),
    /// The node is not the anchor that its parent knows by that name.
    Other(AnchorId),
}

impl Automaton {
    /// Adds a variable that speaks of the node, and notes what it stands for.
    pub(super) fn add_own(&mut self, purpose: Purpose) -> Var {
        let var = self.add_var(Subject::Node);
        self.purposes.insert(var, purpose);
        var
    }
}

/// How far the test has come with a node.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standing {
    /// Its children are still to be chosen.
    Open,
    Expanded,
    Refuted,
    /// It was dropped, unrefuted, when the automaton or the core changed.
    Retired,
}

/// A node of the graph of types.
#[derive(Clone, Copy)]
pub struct NodeView<'a> {
    /// The true variables, sorted.
    pub vars: &'a [Var],
    pub edges: &'a [Edge],
    pub standing: Standing,
}

impl Emptiness<'_> {
    /// The events so far, if they are recorded.
    pub fn events(&self) -> &[Event] {
        self.trace.as_ref().map_or(&[], |(events, _)| events)
    }

    /// The lemmas so far, in the order in which they were learned.
    pub fn learned(&self) -> &[Lemma] {
        &self.lemmas
    }

    pub fn node_ids(&self) -> impl ExactSizeIterator<Item = NodeId> + use<> {
        (0..self.graph.nodes.len()).map(NodeId::new)
    }

    pub fn node(&self, id: NodeId) -> NodeView<'_> {
        let node = &self.graph[id];
        let standing = match node.status {
            Status::Fresh => Standing::Open,
            Status::Expanded => Standing::Expanded,
            Status::Refuted(_) | Status::Crowded(_) => Standing::Refuted,
            Status::Retired => Standing::Retired,
        };
        NodeView { vars: &node.vars, edges: &node.edges, standing }
    }
}
