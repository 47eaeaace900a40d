//! Reachability among the classes of a candidate core, through strongly connected components.

use petgraph::Direction;
use petgraph::graph::{DiGraph, EdgeReference, NodeIndex};
use petgraph::visit::EdgeRef;

use super::{Core, LinkId};
use crate::automaton::{Automaton, Channel, MemberId};
use crate::budget::{Budget, Stop};
use crate::graph::strong_components;
use crate::index::OrderedMap;
use crate::sat::Var;

/// A link that a walk takes, with the mark that it needs for that.
pub(super) type Stride = (LinkId, Option<Var>);

/// The graph of one kind of walk in a candidate.
pub(super) struct Walks {
    graph: DiGraph<(), Stride>,
    /// By member: its component. An edge never leads to one with a larger number.
    components: Vec<usize>,
    /// Whether every candidate has all these edges.
    pub is_fixed: bool,
}

impl Walks {
    /// The walks that take marked links either way, and, if `forward`, any link along the channel.
    pub fn new(
        core: &Core,
        channel: Channel,
        mark: Option<Var>,
        forward: bool,
        automaton: &Automaton,
    ) -> Self {
        let mut graph = DiGraph::new();
        core.members().for_each(|_| {
            graph.add_node(());
        });
        let mut is_fixed = core.partition.is_trivial();
        for first in
            core.members().filter(|member| core.partition.classes[member.index()] == *member)
        {
            for (_, end) in
                core.starts(first).filter(|&(_, end)| core.carries(end, channel, automaton))
            {
                let (from, to) = (
                    NodeIndex::new(first.index()),
                    NodeIndex::new(core.partition.classes[end.other.index()].index()),
                );
                is_fixed &= core.solver.is_fixed(core.link(end.link).1);
                if forward {
                    graph.add_edge(from, to, (end.link, None));
                }
                if let Some(mark) = mark.filter(|mark| core.has_mark(end.link, mark.positive())) {
                    is_fixed &= core.solver.is_fixed(core.marks[&(end.link, mark)]);
                    graph.add_edge(to, from, (end.link, Some(mark)));
                    if !forward {
                        graph.add_edge(from, to, (end.link, Some(mark)));
                    }
                }
            }
        }
        let ends =
            graph.edge_references().map(|edge| (edge.source().index(), edge.target().index()));
        let components = strong_components(graph.node_count(), ends);
        Self { graph, components, is_fixed }
    }

    /// Visits breadth first, until `goal` if there is one. Gives the edge by which each was reached.
    fn explore(
        &self,
        start: MemberId,
        direction: Direction,
        goal: Option<MemberId>,
        budget: &Budget,
    ) -> Result<OrderedMap<MemberId, Option<EdgeReference<'_, Stride>>>, Stop> {
        let lowest = goal.map_or(0, |goal| self.components[goal.index()]);
        let mut reached = OrderedMap::from_iter([(start, None)]);
        let mut done = 0;
        while let Some((&member, _)) =
            reached.get_index(done).filter(|_| goal.is_none_or(|goal| !reached.contains_key(&goal)))
        {
            done += 1;
            for edge in self.graph.edges_directed(NodeIndex::new(member.index()), direction) {
                budget.spend(3)?;
                let next =
                    if direction == Direction::Outgoing { edge.target() } else { edge.source() };
                if self.components[next.index()] >= lowest {
                    reached.entry(MemberId::new(next.index())).or_insert(Some(edge));
                }
            }
        }
        Ok(reached)
    }

    /// The classes that a walk reaches from the start, or that reach it if not `forward`.
    pub fn reachable(
        &self,
        start: MemberId,
        forward: bool,
        budget: &Budget,
    ) -> Result<Vec<MemberId>, Stop> {
        let direction = if forward { Direction::Outgoing } else { Direction::Incoming };
        Ok(self.explore(start, direction, None, budget)?.into_keys().collect())
    }

    pub fn reaches(&self, from: MemberId, to: MemberId, budget: &Budget) -> Result<bool, Stop> {
        let (source, target) = (self.components[from.index()], self.components[to.index()]);
        Ok(source == target
            || source > target
                && self.explore(from, Direction::Outgoing, Some(to), budget)?.contains_key(&to))
    }

    /// The links of a shortest walk.
    pub fn route(
        &self,
        from: MemberId,
        to: MemberId,
        budget: &Budget,
    ) -> Result<Vec<Stride>, Stop> {
        let reached = self.explore(from, Direction::Outgoing, Some(to), budget)?;
        let into = |member: MemberId| reached.get(&member).copied().flatten();
        let edges =
            std::iter::successors(into(to), |edge| into(MemberId::new(edge.source().index())));
        Ok(edges.map(|edge| *edge.weight()).collect())
    }
}
