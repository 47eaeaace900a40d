//! A finite interpretation, unravelled into the paper's hybrid decomposition (section 5.1).
//!
//! The tree of bags may be infinite, but it is regular: a bag depends only on its root, on the
//! edges of the root that the parent has, and on the part of Γ that the parent has. So each kind of
//! bag is kept once, in terms of the elements that it copies. Each role has bags of its own
//! (section 4).

mod relevance;
#[cfg(test)]
mod tests;
mod types;

use std::collections::BTreeSet;

use fixedbitset::FixedBitSet;
use petgraph::algo::is_cyclic_directed;
use petgraph::graph::{DiGraph, NodeIndex};

use crate::budget::{Budget, Stop};
use crate::graph::strong_components;
use crate::index::{Map, OrderedSet, Set, index_type};
use crate::logic::{ElementId, Interpretation, RoleId};
use crate::reduce::Sticky;
use relevance::Relevance;
pub use types::{Entry, Typer};

index_type! {
    /// A position in [`Decomposition::bags`].
    BagId
}

/// An edge, by its source and its target.
type Pair = (ElementId, ElementId);

/// Why an element of a bag is the root of a child.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Port {
    Sink,
    Source,
    /// It is in Γ, and the parent does not have it.
    Relevant,
}

/// One kind of bag, in the elements that it copies.
#[derive(Clone, Debug)]
pub struct Bag {
    pub role: RoleId,
    pub root: ElementId,
    /// The root comes first.
    pub elements: Vec<ElementId>,
    pub edges: Vec<Pair>,
    /// The paper's Γ: the relevant successors of the root.
    pub shared: Vec<ElementId>,
    /// The children that have an edge.
    pub children: Vec<(Port, BagId)>,
    pub is_top: bool,
}

/// The kinds of bag of all roles.
pub struct Decomposition {
    pub bags: Vec<Bag>,
}

/// What a bag depends on.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Seed {
    root: ElementId,
    /// The edges of the root that the parent has.
    covered: Vec<Pair>,
    inherited: Vec<ElementId>,
}

/// The edges of one role, by their source and by their target.
struct Adjacency([Map<ElementId, Vec<ElementId>>; 2]);

impl Adjacency {
    fn new(edges: &[Pair]) -> Self {
        let [mut forward, mut backward]: [Map<_, Vec<_>>; 2] = Default::default();
        for &(from, to) in edges {
            forward.entry(from).or_default().push(to);
            backward.entry(to).or_default().push(from);
        }
        Self([forward, backward])
    }

    fn next(&self, element: ElementId, is_backward: bool) -> &[ElementId] {
        self.0[usize::from(is_backward)].get(&element).map_or(&[], Vec::as_slice)
    }

    /// All that the starts reach through allowed elements, the starts included.
    fn reach(
        &self,
        starts: impl IntoIterator<Item = ElementId>,
        is_backward: bool,
        is_allowed: impl Fn(&ElementId) -> bool,
        budget: &Budget,
    ) -> Result<OrderedSet<ElementId>, Stop> {
        let (mut reached, mut done) = (OrderedSet::from_iter(starts), 0);
        while let Some(&element) = reached.get_index(done) {
            done += 1;
            let next = self.next(element, is_backward);
            budget.spend(5 + 5 * next.len())?;
            reached.extend(next.iter().copied().filter(&is_allowed));
        }
        Ok(reached)
    }
}

/// Unravels along one role.
struct Unraveller<'a> {
    role: RoleId,
    graph: Adjacency,
    /// By element: the number of its strongly connected component.
    components: Vec<usize>,
    relevance: Relevance,
    has_inverses: bool,
    /// The number of the first bag of this role.
    first: usize,
    seeds: OrderedSet<Seed>,
    /// The elements whose edges some bag has.
    done: FixedBitSet,
    budget: &'a Budget,
}

/// Decomposes a model of the problem. Without inverses, bags follow edges only forwards.
pub fn decompose(
    model: &Interpretation,
    sticky: &Sticky,
    has_inverses: bool,
    budget: &Budget,
) -> Result<Decomposition, Stop> {
    let (vocabulary, mut bags) = (&sticky.normal.vocabulary, Vec::new());
    for role in
        vocabulary.roles().filter(|&it| !vocabulary.is_data(it) && !model.edges(it).is_empty())
    {
        budget.spend(20 * (model.size + model.edges(role).len()))?;
        let graph = Adjacency::new(model.edges(role));
        let mut unraveller = Unraveller {
            role,
            components: components(model, role),
            relevance: Relevance::new(model, sticky, role, budget)?,
            graph,
            has_inverses,
            first: bags.len(),
            seeds: OrderedSet::default(),
            done: FixedBitSet::with_capacity(model.size),
            budget,
        };
        for root in model.individuals.iter().copied().chain(model.elements()) {
            let seed = Seed { root, covered: Vec::new(), inherited: Vec::new() };
            if !unraveller.done[root.index()] && unraveller.has_edges(&seed) {
                let top = unraveller.first + unraveller.seeds.insert_full(seed).0;
                while let Some(seed) = unraveller.seeds.get_index(bags.len() - unraveller.first) {
                    bags.push(unraveller.bag(&seed.clone())?);
                }
                bags[top].is_top = true;
            }
        }
    }
    Ok(Decomposition { bags })
}

fn node(index: usize) -> NodeIndex {
    NodeIndex::new(index)
}

fn components(model: &Interpretation, role: RoleId) -> Vec<usize> {
    strong_components(
        model.size,
        model.edges(role).iter().map(|(from, to)| (from.index(), to.index())),
    )
}

impl Unraveller<'_> {
    /// The edges at the element that a bag follows.
    fn edges_at(&self, element: ElementId) -> impl Iterator<Item = Pair> {
        let outgoing = self.graph.next(element, false).iter().map(move |&to| (element, to));
        let incoming = self.graph.next(element, true).iter().map(move |&from| (from, element));
        outgoing.chain(incoming.filter(|_| self.has_inverses))
    }

    fn has_edges(&self, seed: &Seed) -> bool {
        self.edges_at(seed.root).any(|edge| seed.covered.binary_search(&edge).is_err())
    }

    /// The strongly connected component of the root once the shared elements are taken out.
    fn component(&self, root: ElementId, shared: &[ElementId]) -> Result<Vec<ElementId>, Stop> {
        let is_allowed = |element: &ElementId| {
            self.components[element.index()] == self.components[root.index()]
                && !shared.contains(element)
                && !shared.contains(&root)
        };
        let before = self.graph.reach([root], true, is_allowed, self.budget)?;
        let after = self.graph.reach([root], false, is_allowed, self.budget)?;
        Ok(after.into_iter().filter(|element| before.contains(element)).collect())
    }

    fn bag(&mut self, seed: &Seed) -> Result<Bag, Stop> {
        let shared = self.relevance.successors(seed.root, &self.graph, self.budget)?;
        let component = self.component(seed.root, &shared)?;
        self.done.extend(component.iter().map(|element| element.index()));
        let edges: BTreeSet<Pair> = component.iter().flat_map(|&it| self.edges_at(it)).collect();
        let edges: Vec<Pair> =
            edges.into_iter().filter(|edge| seed.covered.binary_search(edge).is_err()).collect();
        self.budget.spend(50 * edges.len())?;
        let ends = edges.iter().flat_map(|&(from, to)| [from, to]);
        let elements: OrderedSet<ElementId> =
            component.iter().copied().chain(ends).chain(shared.iter().copied()).collect();
        let (own, mut children) = (Adjacency::new(&edges), Vec::new());
        for &root in elements.iter().skip(component.len()) {
            let (after, before) = (own.next(root, false), own.next(root, true));
            let port = match () {
                () if seed.inherited.contains(&root) => continue,
                () if shared.contains(&root) => Port::Relevant,
                () if after.is_empty() => Port::Sink,
                () => Port::Source,
            };
            let outgoing = after.iter().map(|&to| (root, to));
            let mut covered: Vec<Pair> =
                outgoing.chain(before.iter().map(|&it| (it, root))).collect();
            covered.retain(|_| self.has_inverses);
            covered.sort_unstable();
            let child = Seed { root, covered, inherited: shared.clone() };
            if self.has_edges(&child) {
                children.push((port, BagId::new(self.first + self.seeds.insert_full(child).0)));
            } else {
                self.done.insert(root.index());
            }
        }
        let (role, root, elements) = (self.role, seed.root, Vec::from_iter(elements));
        Ok(Bag { role, root, elements, edges, shared, children, is_top: false })
    }
}

/// Whether each element that is no sink reaches each that is no source.
pub fn is_well_connected(edges: &[Pair], budget: &Budget) -> Result<bool, Stop> {
    let graph = Adjacency::new(edges);
    let [starts, ends] = &graph.0;
    let Some(&(internal, _)) = edges.iter().find(|(from, _)| ends.contains_key(from)) else {
        return Ok(edges.iter().collect::<Set<_>>().len() == starts.len() * ends.len());
    };
    let reached = |is_backward| graph.reach([internal], is_backward, |_| true, budget);
    Ok(reached(false)?.len() == ends.len() && reached(true)?.len() == starts.len())
}

impl Decomposition {
    /// Whether no branch goes on for ever from sink to sink, or from source to source.
    pub fn is_safe(&self) -> bool {
        [false, true].into_iter().all(|is_backward| {
            let steps = self.bags.iter().enumerate().flat_map(|(parent, bag)| {
                let children =
                    bag.children.iter().filter(|(port, _)| (*port == Port::Source) == is_backward);
                children.map(move |(_, child)| (node(parent), node(child.index())))
            });
            !is_cyclic_directed(&DiGraph::<(), ()>::from_edges(steps))
        })
    }

    /// The size of the largest Γ.
    pub fn width(&self) -> usize {
        self.bags.iter().map(|bag| bag.shared.len()).max().unwrap_or(0)
    }
}
