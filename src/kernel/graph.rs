//! The graph of a role: neighbours, strongly connected components and walks.

use std::rc::Rc;

use petgraph::graph::{DiGraph, NodeIndex};

use super::Evaluator;
use crate::budget::Stop;
use crate::index::{OrderedMap, OrderedSet};
use crate::logic::{Closure, ElementId, Path, Role};

/// The edges of a role, sorted by source and then by target.
pub struct Adjacency {
    pub sources: Vec<ElementId>,
    pub targets: Vec<ElementId>,
    /// Where the edges of each element start; empty if the edges are too few to pay for it.
    starts: Vec<u32>,
}

impl Adjacency {
    fn new(mut edges: Vec<(ElementId, ElementId)>, size: usize) -> Self {
        edges.retain(|(from, to)| from.index() < size && to.index() < size);
        edges.sort_unstable();
        edges.dedup();
        let mut starts = Vec::new();
        if 16 * edges.len() >= size {
            starts = vec![0; size + 1];
            edges.iter().for_each(|(from, _)| starts[from.index() + 1] += 1);
            (0..size).for_each(|element| starts[element + 1] += starts[element]);
        }
        let (sources, targets) = edges.into_iter().unzip();
        Self { sources, targets, starts }
    }

    pub fn successors(&self, from: ElementId) -> &[ElementId] {
        if let Some(&[start, end]) = self.starts.get(from.index()..from.index() + 2) {
            return &self.targets[start as usize..end as usize];
        }
        let start = self.sources.partition_point(|&source| source < from);
        &self.targets[start..self.sources.partition_point(|&source| source <= from)]
    }

    pub fn has(&self, from: ElementId, to: ElementId) -> bool {
        self.successors(from).binary_search(&to).is_ok()
    }

    pub fn edges(&self) -> impl Iterator<Item = (ElementId, ElementId)> {
        self.sources.iter().copied().zip(self.targets.iter().copied())
    }
}

/// Strongly connected components, numbered so that no edge leads to a higher number.
pub struct Components {
    pub members: Vec<Vec<ElementId>>,
    numbers: Vec<usize>,
}

impl Components {
    pub fn new(size: usize, edges: impl Iterator<Item = (ElementId, ElementId)>) -> Self {
        let mut graph = DiGraph::<(), ()>::with_capacity(size, 0);
        for _ in 0..size {
            graph.add_node(());
        }
        for (from, to) in edges {
            graph.add_edge(NodeIndex::new(from.index()), NodeIndex::new(to.index()), ());
        }
        let members: Vec<Vec<_>> = petgraph::algo::kosaraju_scc(&graph)
            .into_iter()
            .map(|nodes| nodes.into_iter().map(|node| ElementId::new(node.index())).collect())
            .collect();
        let mut numbers = vec![0; size];
        for (number, component) in members.iter().enumerate() {
            component.iter().for_each(|element| numbers[element.index()] = number);
        }
        Self { members, numbers }
    }

    pub fn of(&self, element: ElementId) -> usize {
        self.numbers[element.index()]
    }
}

impl Evaluator<'_> {
    pub(super) fn adjacency(&mut self, role: Role) -> Result<Rc<Adjacency>, Stop> {
        if let Some(adjacency) = &self.adjacency[role.index()] {
            return Ok(Rc::clone(adjacency));
        }
        let edges = self.interpretation.edges(role.name);
        self.budget.spend(10 + 3 * edges.len())?;
        let directed = edges.iter().map(|&(a, b)| role.oriented(a, b));
        let adjacency = Adjacency::new(directed.collect(), self.interpretation.size);
        Ok(Rc::clone(self.adjacency[role.index()].insert(Rc::new(adjacency))))
    }

    pub(super) fn components(&mut self, role: Role) -> Result<Rc<Components>, Stop> {
        if let Some(components) = &self.components[role.index()] {
            return Ok(Rc::clone(components));
        }
        let adjacency = self.adjacency(role)?;
        self.budget.spend(10 * self.interpretation.size + 3 * adjacency.targets.len())?;
        let components = Components::new(self.interpretation.size, adjacency.edges());
        Ok(Rc::clone(self.components[role.index()].insert(Rc::new(components))))
    }

    /// The elements that the path leads to from any of `sources`, nearest first.
    pub(super) fn image(
        &mut self,
        path: Path,
        sources: impl IntoIterator<Item = ElementId>,
    ) -> Result<OrderedSet<ElementId>, Stop> {
        let adjacency = self.adjacency(path.role)?;
        let mut reached = OrderedSet::default();
        for source in sources {
            let first = match path.closure {
                Closure::Star => std::slice::from_ref(&source),
                Closure::Single | Closure::Plus => adjacency.successors(source),
            };
            self.budget.spend(1 + 2 * first.len())?;
            reached.extend(first.iter().copied());
        }
        let mut next = 0;
        while path.closure != Closure::Single && next < reached.len() {
            let successors = adjacency.successors(reached[next]);
            self.budget.spend(1 + 2 * successors.len())?;
            reached.extend(successors.iter().copied());
            next += 1;
        }
        Ok(reached)
    }

    /// Whether the path leads from one element to the other.
    pub(super) fn connects(
        &mut self,
        path: Path,
        from: ElementId,
        to: ElementId,
    ) -> Result<bool, Stop> {
        if path.closure == Closure::Single {
            return Ok(self.adjacency(path.role)?.has(from, to));
        }
        if from.max(to).index() >= self.interpretation.size {
            return Ok(false);
        }
        let components = self.components(path.role)?;
        if from != to && components.of(from) <= components.of(to) {
            return Ok(components.of(from) == components.of(to));
        }
        if from == to {
            return Ok(path.closure == Closure::Star
                || components.members[components.of(to)].len() > 1
                || self.adjacency(path.role)?.has(to, to));
        }
        let useful = |element| components.of(element) >= components.of(to);
        Ok(self.walk_through(path.role, from, to, useful)?.is_some())
    }

    /// A shortest walk along the path, both ends included.
    pub fn walk(
        &mut self,
        path: Path,
        from: ElementId,
        to: ElementId,
    ) -> Result<Option<Vec<ElementId>>, Stop> {
        match path.closure {
            Closure::Single => Ok(self.connects(path, from, to)?.then(|| vec![from, to])),
            Closure::Star if from == to => Ok(Some(vec![from])),
            Closure::Star | Closure::Plus => self.walk_through(path.role, from, to, |_| true),
        }
    }

    /// A shortest walk of at least one edge whose inner elements are all `allowed`.
    fn walk_through(
        &mut self,
        role: Role,
        from: ElementId,
        to: ElementId,
        allowed: impl Fn(ElementId) -> bool,
    ) -> Result<Option<Vec<ElementId>>, Stop> {
        let adjacency = self.adjacency(role)?;
        let mut parents = OrderedMap::from_iter([(from, from)]);
        let mut next = 0;
        while let Some((&element, _)) = parents.get_index(next) {
            if adjacency.has(element, to) {
                let back = |at: &ElementId| (*at != from).then(|| parents[at]);
                let mut walk: Vec<_> = std::iter::successors(Some(element), back).collect();
                walk.reverse();
                walk.push(to);
                return Ok(Some(walk));
            }
            for &successor in adjacency.successors(element) {
                self.budget.spend(3)?;
                if allowed(successor) {
                    parents.entry(successor).or_insert(element);
                }
            }
            next += 1;
        }
        Ok(None)
    }
}
